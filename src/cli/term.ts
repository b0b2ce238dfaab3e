import fs from "node:fs";
import path from "node:path";
import { fileNotFound } from "../algebra/errors.ts";
import { type Reduced, reduce } from "../algebra/evaluate.ts";
import { Failure } from "../text/diagnostic.ts";
import { Source } from "../text/source.ts";
import { DiskFiles, isFolder } from "./files.ts";
import { read, report } from "./io.ts";

/** The bundle lies in `dist`, beside these. */
export const LIBRARY: readonly string[] = ["languages", "transformations"].map((folder) =>
  path.join(__dirname, "..", folder),
);

/** A term as the command line gives it: in a file, or as text. */
export interface TermOptions {
  readonly term: { readonly file: string } | { readonly text: string };
  readonly folders: readonly string[];
  readonly quiet: boolean;
  readonly isTermKnown?: boolean;
}

export interface Loaded extends Reduced {
  /** The real paths of the files that were read. */
  readonly files: readonly string[];
}

export function load({ term, folders, quiet, isTermKnown }: TermOptions, notice?: (file: string) => void): Loaded {
  const files = new DiskFiles([...folders, ...LIBRARY.filter(isFolder)], ".", notice);
  const reduced = reduce("text" in term ? new Source("<term>", term.text) : open(term.file, files, isTermKnown), files);
  if (!quiet && !isTermKnown) report(reduced.warnings);
  return { ...reduced, files: [...files.opened.keys()] };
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
