import { rulesAsTerm } from "../../algebra/errors.ts";
import { type Reduced, reduce } from "../../algebra/evaluate.ts";
import { report } from "../../system/io.ts";
import { LibraryFiles, openOrFail } from "../../system/shipped-files.ts";
import { Failure } from "../../text/diagnostic.ts";
import { Source } from "../../text/source.ts";
import type { TermOptions } from "./options.ts";
import { withOrderHint } from "./order-hint.ts";

export interface Loaded extends Reduced {
  /** The real paths of the files that were read. */
  readonly files: readonly string[];
}

export function load(options: TermOptions, notice?: (file: string) => void): Loaded {
  const { source, files } = openTerm(options, notice);
  if (source.name.endsWith(".rw")) throw new Failure(rulesAsTerm(source.span(0)));
  const reduced = withOrderHint(options, () => reduce(source, files), source);
  if (!options.quiet && !options.isTermKnown) report(reduced.warnings);
  return { ...reduced, files: [...files.opened.keys()] };
}

/** `notice` is told of each file that is looked for. */
export function openTerm(
  options: TermOptions,
  notice?: (file: string) => void,
): { source: Source; files: LibraryFiles } {
  const { term, folders, quiet, isTermKnown } = options;
  const files = new LibraryFiles(folders, ".", notice);
  if (!quiet && !isTermKnown) files.warn = report;
  if ("text" in term) return { source: new Source("<term>", term.text), files };
  return { source: withOrderHint(options, () => openOrFail(term.file, files, isTermKnown)), files };
}

export function namesRules({ term }: TermOptions): boolean {
  return "file" in term && term.file.endsWith(".rw");
}
