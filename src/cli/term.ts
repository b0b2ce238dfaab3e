import path from "node:path";
import { fileNotFound } from "../algebra/errors.ts";
import { type Reduced, reduce } from "../algebra/evaluate.ts";
import { Transformation } from "../cata/transformation.ts";
import type { Language } from "../grammar/language.ts";
import { Failure } from "../text/diagnostic.ts";
import { Source } from "../text/source.ts";
import { DiskFiles } from "./files.ts";
import { report } from "./io.ts";

/** The bundle lies in `dist`, beside these. */
export const LIBRARY: readonly string[] = ["languages", "transformations"].map((folder) =>
  path.join(__dirname, "..", folder),
);

/** A term as the command line gives it: in a file, or as text. */
export interface TermOptions {
  readonly term: { readonly file: string } | { readonly text: string };
  readonly folders: readonly string[];
  readonly quiet: boolean;
}

export interface Loaded extends Reduced {
  /** The real paths of the files that were read. */
  readonly files: readonly string[];
}

export function load({ term, folders, quiet }: TermOptions): Loaded {
  const files = new DiskFiles([...folders, ...LIBRARY]);
  const reduced = reduce("text" in term ? new Source("<term>", term.text) : open(term.file, files), files);
  if (!quiet) report(reduced.warnings);
  return { ...reduced, files: [...files.opened.keys()] };
}

/** What `parse` reads is a transformation's source; so that `unparse` is its way back, that writes the source too. */
export function languageOf({ constant }: Reduced): Language {
  return constant instanceof Transformation ? constant.source : constant;
}

export function isShipped({ name }: Source): boolean {
  return LIBRARY.some((folder) => path.resolve(name).startsWith(folder + path.sep));
}

function open(file: string, files: DiskFiles): Source {
  const source = files.open(file);
  if (!source) throw new Failure(fileNotFound(undefined, file, files.namesNear(file)));
  return source;
}
