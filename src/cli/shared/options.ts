// The options that several commands share. A command declares the rest of its options in its own file.
import type { Bundle } from "../../rewrite/bundle.ts";
import type { ProgramSet } from "../../system/programs.ts";
import type { Limits } from "../../text/limits.ts";
import type { Layout } from "../../unparser/writer/writer.ts";

/** A term as the command line gives it: in a file, or as text. */
export interface TermOptions {
  readonly term: { readonly file: string } | { readonly text: string };
  readonly inputs?: readonly string[];
  readonly folders: readonly string[];
  readonly quiet: boolean;
  /** Set in a worker thread. The main thread has already read the term and reported its warnings. */
  readonly isTermReported?: boolean;
}

export interface Destination {
  readonly output?: string;
  readonly outDir?: string;
  readonly include?: readonly string[];
  readonly ext?: string;
}

/** The modes in which a result is a new version of its input. */
export interface EditMode {
  readonly inPlace?: boolean;
  readonly diff?: boolean;
  readonly check?: boolean;
}

/** The flag that puts a run in an edit mode, if there is one. */
export function editFlagOf({ inPlace, diff, check }: EditMode): string | undefined {
  return inPlace ? "--in-place" : diff ? "--diff" : check ? "--check" : undefined;
}

export interface CommandOptions extends TermOptions, Destination, EditMode {
  readonly inputs: readonly string[];
  /** The programs of a project's entry, which then take the place of the inputs. */
  readonly programs?: ProgramSet;
  readonly limits: Partial<Limits>;
  readonly encoding?: string;
  readonly start?: string;
  readonly cache?: boolean;
  readonly watch?: boolean;
  /** False if folders are not to follow `.gitignore`. */
  readonly ignore?: boolean;
  /** Whether the term is a rule set. */
  readonly rewrites?: boolean;
  /** The files of the rule set that a built program carries. */
  readonly bundle?: Bundle;
  readonly main?: string;
  readonly trace?: boolean;
  /** These four are those of `search`. */
  readonly pattern?: string;
  readonly replace?: string;
  readonly as?: string;
  readonly json?: boolean;
  readonly layout?: Layout;
  readonly jobs?: string;
  readonly verify?: boolean;
  readonly sourceMap?: boolean;
}

/** Whether the run only lists the matches of a pattern. */
export function listsMatches({ pattern, replace }: CommandOptions): boolean {
  return pattern !== undefined && replace === undefined;
}

/** Whether the run takes files and folders, and has no output files of its own. */
export function hasOnlyInputs(options: CommandOptions): boolean {
  return editFlagOf(options) !== undefined || listsMatches(options);
}

/**
 * Whether a run must track where its output comes from. Source maps need that. So does an encoding with several codes
 * for one character, in order to keep the code that a copied character had.
 */
export function needsOrigins({ sourceMap, encoding }: CommandOptions): boolean {
  return Boolean(sourceMap) || encoding !== undefined;
}
