/** An invalid command line, as opposed to an error in the user's files. */
export class UsageError extends Error {}
