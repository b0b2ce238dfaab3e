// What a command is, and what it receives. The commands themselves are listed in ../registry.ts.
import type { Options as Flag } from "yargs";
import { UsageError } from "../../system/usage.ts";
import type { CommandOptions } from "../shared/options.ts";
import { limitsGiven } from "./limits.ts";

export const TERM_FILE: RegExp = /\.(l|x|cata|rw)$/;

/** A parsed command line: the values of its flags, and its operands as `words`. */
export interface ParsedArgs extends Partial<CommandOptions> {
  readonly words: readonly string[];
  readonly folders: readonly string[];
  readonly e?: string;
  /** The words after `--`, for a command that passes them on. */
  readonly rest: readonly string[];
}

export interface Command {
  readonly name: string;
  /** The name and the description of each operand. `..` after a name marks one that may be repeated. */
  readonly operands: Readonly<Record<string, string>>;
  readonly summary: string;
  readonly flags: Readonly<Record<string, Flag>>;
  /** A repeatable flag that takes all the words up to the next option, so that a shell's glob can follow it. */
  readonly greedyFlag?: string;
  readonly examples: readonly (readonly [command: string, meaning: string])[];
  /** Whether the words after `--` are for another program, and no operands. */
  readonly passesOn?: boolean;
  /** Imports the command's file and runs the command. */
  execute(argv: ParsedArgs): Promise<void>;
  /**
   * Whether the command may do long work after it has written a file. It then runs in a worker thread, so that the main
   * thread can react to a signal at once (see system/signals.ts).
   */
  worksAfterWriting?(argv: ParsedArgs): boolean;
}

export interface Invocation {
  readonly command: Command;
  readonly argv: ParsedArgs;
}

/** False if the command line plainly has a term, so that no banana.json need be looked for. */
export function mayUseProject({ e, words: [first = ""] }: ParsedArgs): boolean {
  return e === undefined && !TERM_FILE.test(first);
}

/** The options of a command that takes a term: either `-e` gives the term, or the first operand names its file. */
export function withTerm({ words, e, ...flags }: ParsedArgs): CommandOptions {
  if (e === undefined && words.length === 0) throw new UsageError("give a term: a file, or -e 'term'");
  const [term, inputs] = e === undefined ? [{ file: words[0] }, words.slice(1)] : [{ text: e }, words];
  return { ...flags, term, inputs, limits: limitsGiven(flags), quiet: Boolean(flags.quiet) };
}
