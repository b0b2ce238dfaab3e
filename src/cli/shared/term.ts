import fs from "node:fs";
import path from "node:path";
import { fileNotFound, rulesAsTerm } from "../../algebra/errors.ts";
import { type Reduced, reduce } from "../../algebra/evaluate.ts";
import { restoreSyntax, SHORTEST_SAVED } from "../../notation/saved-syntax.ts";
import type { TermSyntax } from "../../notation/syntax.ts";
import { DiskFiles, isFile, isFolder } from "../../system/files.ts";
import { read, report } from "../../system/io.ts";
import { Failure } from "../../text/diagnostic.ts";
import { Source } from "../../text/source.ts";
import { withOrderHint } from "./order-hint.ts";

/** The bundle lies in `dist`, beside these. */
export const LIBRARY: readonly string[] = ["languages", "transformations", "rules"].map((folder) =>
  path.join(__dirname, "..", folder),
);

/** A term as the command line gives it: in a file, or as text. */
export interface TermOptions {
  readonly term: { readonly file: string } | { readonly text: string };
  readonly inputs?: readonly string[];
  readonly folders: readonly string[];
  readonly quiet: boolean;
  readonly isTermKnown?: boolean;
}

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
  return { source: withOrderHint(options, () => open(term.file, files, isTermKnown)), files };
}

/** The user's files, and behind them the shipped library. */
export class LibraryFiles extends DiskFiles {
  constructor(folders: readonly string[], home?: string, notice?: (file: string) => void) {
    super([...folders, ...LIBRARY.filter(isFolder)], home, notice);
  }

  /** A user's copy of a shipped file is served too. */
  syntaxOf(source: Source): TermSyntax | undefined {
    if (source.text.length < SHORTEST_SAVED) return undefined;
    try {
      const file = path.join(__dirname, "syntax", `${path.basename(source.name)}.json`);
      return restoreSyntax(fs.readFileSync(file, "utf8"), source);
    } catch {
      return undefined;
    }
  }

  shipped(name: string): Source {
    return open(LIBRARY.map((folder) => path.join(folder, name)).find(isFile) ?? name, this);
  }
}

export function namesRules({ term }: TermOptions): boolean {
  return "file" in term && term.file.endsWith(".rw");
}

export function isShipped({ name }: Source): boolean {
  return LIBRARY.some((folder) => path.resolve(name).startsWith(folder + path.sep));
}

/** A pipe, as in `banana run <(…)`, can be read only once. */
function open(file: string, files: DiskFiles, wasRead: boolean = false): Source {
  const source = files.open(file) ?? (!wasRead && fs.existsSync(file) && read(file).source);
  if (!source) throw new Failure(fileNotFound(undefined, file, files.namesNear(file)));
  return source;
}
