// The languages, transformations and rule sets that come with the package.
import fs from "node:fs";
import path from "node:path";
import { fileNotFound } from "../algebra/errors.ts";
import { restoreSyntax, SHORTEST_SAVED } from "../notation/saved-syntax.ts";
import type { TermSyntax } from "../notation/syntax.ts";
import { Failure } from "../text/diagnostic.ts";
import type { Source } from "../text/source.ts";
import { DiskFiles, isFile, isFolder } from "./files.ts";
import { read } from "./io.ts";

/** The bundle lies in `dist`, beside these. */
export const LIBRARY: readonly string[] = ["languages", "transformations", "rules"].map((folder) =>
  path.join(__dirname, "..", folder),
);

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
    return openOrFail(LIBRARY.map((folder) => path.join(folder, name)).find(isFile) ?? name, this);
  }
}

export function isShipped({ name }: Source): boolean {
  return LIBRARY.some((folder) => path.resolve(name).startsWith(folder + path.sep));
}

/** Also reads a pipe, as in `banana run <(…)`, unless `wasRead` says that another thread has emptied it. */
export function openOrFail(file: string, files: DiskFiles, wasRead: boolean = false): Source {
  const source = files.open(file) ?? (!wasRead && fs.existsSync(file) && read(file).source);
  if (!source) throw new Failure(fileNotFound(undefined, file, files.namesNear(file)));
  return source;
}
