import type { Bundle } from "../../rewrite/bundle.ts";

/** What `banana build` embeds in its file: a reduced term or the files of a rule set, and the defaults for a run. */
export interface BuiltProgram {
  readonly constant?: string;
  readonly bundle?: Bundle;
  readonly start?: string;
  readonly main?: string;
}
