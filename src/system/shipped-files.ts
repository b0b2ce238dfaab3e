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

/** These folders are siblings of `dist`, in which the running bundle lies. */
export const SHIPPED_FOLDERS: readonly string[] = ["languages", "transformations", "rules"].map((folder) =>
  path.join(__dirname, "..", folder),
);

/** Looks for a file in the user's folders first, and then among the shipped files. */
export class DiskAndShippedFiles extends DiskFiles {
  constructor(folders: readonly string[], home?: string, onLookup?: (file: string) => void) {
    super([...folders, ...SHIPPED_FOLDERS.filter(isFolder)], home, onLookup);
  }

  /**
   * The syntax tree that the build has saved for a shipped file. It also serves for a user's identical copy of that
   * file.
   */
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
    return openOrFail(SHIPPED_FOLDERS.map((folder) => path.join(folder, name)).find(isFile) ?? name, this);
  }
}

export function isShipped({ name }: Source): boolean {
  return SHIPPED_FOLDERS.some((folder) => path.resolve(name).startsWith(folder + path.sep));
}

/** Also reads a pipe, as in `banana run <(…)`, unless `wasRead` says that another thread has emptied it. */
export function openOrFail(file: string, files: DiskFiles, wasRead: boolean = false): Source {
  const source = files.open(file) ?? (!wasRead && fs.existsSync(file) && read(file).source);
  if (!source) throw new Failure(fileNotFound(undefined, file, files.namesNear(file)));
  return source;
}
