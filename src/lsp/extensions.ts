// The messages that banana adds to the protocol. The VS Code extension imports this file too.

/** A request with a `textDocument`, which need not be open. The result says whether a banana.json ties it to a term. */
export const IS_PROGRAM: string = "banana/isProgram";

/** A request with an open `textDocument`. The result is an `OutputResult`, or null if the file is no program. */
export const OUTPUT: string = "banana/output";

/** A notification with a `textDocument`. It is sent once after each `OUTPUT`, as soon as that result may be stale. */
export const OUTPUT_CHANGED: string = "banana/outputChanged";

export interface DocumentParams {
  readonly textDocument: { readonly uri: string };
}

export interface OutputResult {
  /** The output, or else `errors`, which holds the messages as the command prints them. */
  readonly text?: string;
  readonly errors?: string;
  /** That of the target language's files, such as `.java`, if its grammar declares one. */
  readonly extension?: string;
}
