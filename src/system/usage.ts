/** A command line that makes no sense, as opposed to a fault in the user's files. */
export class UsageError extends Error {}
