import fs from "node:fs";
import path from "node:path";
import type { Files } from "../algebra/evaluate.ts";
import { type Diagnostic, error, Failure, resultOrFailure } from "../text/diagnostic.ts";
import type { Source } from "../text/source.ts";
import { compareTexts } from "../text/words.ts";
import { attempt, read, realPath } from "./io.ts";

/** Finds included files on disk: beside the file that names them, then in each of `folders`. */
export class DiskFiles implements Files {
  /** The files that have been opened, by their real paths. */
  readonly opened: Map<string, Source> = new Map();
  /** Called with the warnings about the encoding of each file. */
  warn?: (warnings: readonly Diagnostic[]) => void;
  private readonly folderOf: Map<Source, string> = new Map();

  constructor(
    private readonly folders: readonly string[],
    private readonly home: string = ".",
    /** Called with each path before it is tried, whether or not there is a file. */
    private readonly onLookup?: (file: string) => void,
  ) {
    const absent = folders.find((folder) => !isFolder(folder));
    if (absent !== undefined) throw new Failure(error(undefined, `-I ${absent}: there is no such folder`));
  }

  /** The search begins beside `from`. If `from` is absent or is not a file, it begins in `home`. */
  open(name: string, from?: Source): Source | undefined {
    const file = this.searchPath(from)
      .map((folder) => (path.isAbsolute(name) ? name : path.join(folder, name)))
      .find((candidate) => {
        this.onLookup?.(candidate);
        return isFile(candidate);
      });
    if (file === undefined) return undefined;
    const real = fs.realpathSync(file);
    let source = this.opened.get(real);
    if (!source) {
      const decoded = read(file);
      source = decoded.source;
      this.warn?.(decoded.warnings ?? []);
      this.opened.set(real, source);
      this.folderOf.set(source, path.dirname(file));
    }
    return source;
  }

  namesNear(name: string, from?: Source): string[] {
    const below = path.dirname(name);
    return this.searchPath(from).flatMap((folder) =>
      entriesOf(path.resolve(folder, below)).map((entry) => path.join(below, entry.name)),
    );
  }

  private searchPath(from: Source | undefined): string[] {
    return [(from && this.folderOf.get(from)) ?? this.home, ...this.folders];
  }
}

/**
 * The files below `root`, as sorted relative paths. A folder that `isWanted` rejects is not entered. One that cannot be
 * read is an error or, with `listsUnreadable`, is listed among the files.
 */
export function filesBelow(
  root: string,
  isWanted: (relative: string, isFolder: boolean) => boolean,
  { listsUnreadable = false }: { readonly listsUnreadable?: boolean } = {},
): string[] {
  const filesIn = (folder: string): string[] => {
    const place = path.join(root, folder);
    const entries = resultOrFailure(() =>
      attempt(`read ${place}`, () => fs.readdirSync(place, { withFileTypes: true })),
    );
    if (entries instanceof Failure) {
      if (listsUnreadable) return [folder];
      throw entries;
    }
    return entries
      .sort((a, b) => compareTexts(a.name, b.name))
      .flatMap((entry) => {
        const file = folder ? folder + path.sep + entry.name : entry.name;
        if (!isWanted(file, entry.isDirectory())) return [];
        if (entry.isDirectory()) return filesIn(file);
        return entry.isFile() || isFile(path.join(root, file)) ? [file] : [];
      });
  };
  return filesIn("");
}

/**
 * A path to the same place that is safe to pass to `path.join`. That function simplifies `link/..` away, whereas the
 * system goes to the parent of the link's target.
 */
export function joinable(place: string): string {
  const [, head, tail = ""] = /^(.*\/\.\.)(\/.*)?$/s.exec(place) ?? [];
  if (head === undefined || !isFolder(head)) return place;
  const real = fs.realpathSync.native(head);
  return real === realPath(head) ? place : path.join(real, tail);
}

/** The extension may lack its dot. Without one, the name stays as it is. */
export function withExtension(file: string, extension: string | undefined): string {
  if (extension === undefined) return file;
  return file.slice(0, file.length - path.extname(file).length) + extension.replace(/^(?=[^.])/, ".");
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

/** A text that differs after any change to the file. */
export function stampOf(file: string): string {
  try {
    const { ino, size, mtimeNs, ctimeNs } = fs.statSync(file, { bigint: true });
    return `${ino} ${size} ${mtimeNs} ${ctimeNs}`;
  } catch {
    return "absent";
  }
}

export function entriesOf(folder: string): fs.Dirent[] {
  try {
    return fs.readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}
