import { rulesAsTerm } from "../../algebra/errors.ts";
import { type Reduced, reduce } from "../../algebra/evaluate.ts";
import { report } from "../../system/io.ts";
import { DiskAndShippedFiles, openOrFail } from "../../system/shipped-files.ts";
import { Failure } from "../../text/diagnostic.ts";
import { Source } from "../../text/source.ts";
import type { TermOptions } from "./options.ts";
import { withOrderHint } from "./order-hint.ts";

export interface LoadedTerm extends Reduced {
  /** The real paths of the files that were read. */
  readonly files: readonly string[];
}

export function load(options: TermOptions, onLookup?: (file: string) => void): LoadedTerm {
  const { source, files } = openTerm(options, onLookup);
  if (source.name.endsWith(".rw")) throw new Failure(rulesAsTerm(source.span(0)));
  const reduced = withOrderHint(options, () => reduce(source, files), source);
  if (!options.quiet && !options.isTermReported) report(reduced.warnings);
  return { ...reduced, files: [...files.opened.keys()] };
}

/**
 * Opens the term without reducing it. `onLookup` is called with each path that is tried, for the term or for an
 * include.
 */
export function openTerm(
  options: TermOptions,
  onLookup?: (file: string) => void,
): { source: Source; files: DiskAndShippedFiles } {
  const { term, folders, quiet, isTermReported } = options;
  const files = new DiskAndShippedFiles(folders, ".", onLookup);
  if (!quiet && !isTermReported) files.warn = report;
  if ("text" in term) return { source: new Source("<term>", term.text), files };
  return { source: withOrderHint(options, () => openOrFail(term.file, files, isTermReported)), files };
}

export function namesRules({ term }: TermOptions): boolean {
  return "file" in term && term.file.endsWith(".rw");
}
