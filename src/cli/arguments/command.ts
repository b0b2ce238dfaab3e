// What a command is, and what it receives. The commands themselves are listed in ../registry.ts.
import type { Options as Flag } from "yargs";
import { UsageError } from "../../system/usage.ts";
import type { CommandOptions } from "../shared/options.ts";
import { limitsGiven } from "./limits.ts";

/** A command line that has been parsed: its flags, and the words that are none. */
export interface Given extends Partial<CommandOptions> {
  readonly words: readonly string[];
  readonly folders: readonly string[];
  readonly e?: string;
}

export interface Command {
  readonly name: string;
  /** The words that it takes, each with what it is. `..` marks one that may be repeated. */
  readonly operands: Readonly<Record<string, string>>;
  readonly summary: string;
  readonly flags: Readonly<Record<string, Flag>>;
  readonly examples: readonly (readonly [command: string, meaning: string])[];
  /** Loads only what this command needs. */
  perform(given: Given): Promise<void>;
  /** Whether it may go on with long work once it has written a file. It then runs in a worker thread. */
  worksAfterWriting?(given: Given): boolean;
}

export interface Invocation {
  readonly command: Command;
  readonly given: Given;
}

/** The options of a command that takes a term: either `-e` gives the term, or the first operand names its file. */
export function withTerm({ words, e, ...flags }: Given): CommandOptions {
  if (e === undefined && words.length === 0) throw new UsageError("give a term: a file, or -e 'term'");
  const [term, inputs] = e === undefined ? [{ file: words[0] }, words.slice(1)] : [{ text: e }, words];
  return { ...flags, term, inputs, limits: limitsGiven(flags), quiet: Boolean(flags.quiet) };
}
