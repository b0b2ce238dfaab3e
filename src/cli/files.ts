import fs from "node:fs";
import path from "node:path";
import type { Files } from "../algebra/evaluate.ts";
import type { Source } from "../text/source.ts";
import { read } from "./io.ts";

/** Finds included files on disk: beside the file that names them, then in each of `folders`. */
export class DiskFiles implements Files {
  /** By real path. */
  readonly opened: Map<string, Source> = new Map();
  private readonly folderOf: Map<Source, string> = new Map();

  constructor(private readonly folders: readonly string[]) {}

  /** Without `from`, or from a term on the command line, the search begins in the current folder. */
  open(name: string, from?: Source): Source | undefined {
    const file = this.searchPath(from)
      .map((folder) => (path.isAbsolute(name) ? name : path.join(folder, name)))
      .find(isFile);
    if (file === undefined) return undefined;
    const real = fs.realpathSync(file);
    let source = this.opened.get(real);
    if (!source) {
      source = read(file).source;
      this.opened.set(real, source);
      this.folderOf.set(source, path.dirname(file));
    }
    return source;
  }

  namesNear(name: string, from?: Source): string[] {
    const below = path.dirname(name);
    return this.searchPath(from).flatMap((folder) =>
      entriesOf(path.resolve(folder, below)).map((entry) => path.join(below, entry)),
    );
  }

  private searchPath(from: Source | undefined): string[] {
    return [(from && this.folderOf.get(from)) ?? ".", ...this.folders];
  }
}

export function isFolder(file: string): boolean {
  try {
    return fs.statSync(file).isDirectory();
  } catch {
    return false;
  }
}

export function isFile(file: string): boolean {
  try {
    return fs.statSync(file).isFile();
  } catch {
    return false;
  }
}

function entriesOf(folder: string): string[] {
  try {
    return fs.readdirSync(folder);
  } catch {
    return [];
  }
}
