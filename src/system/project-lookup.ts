// This is apart from reading a project, so that `banana-algebra/register` starts without the engine.
import path from "node:path";
import { PROJECT_FILE } from "../project/file-name.ts";
import { isFile, isFolder } from "./files.ts";

/** The nearest banana.json at or above a file or a folder. `exists` may know of files that are not saved yet. */
export function findProjectFile(from: string, exists: (file: string) => boolean = isFile): string | undefined {
  const start = path.resolve(from);
  for (let folder = isFolder(start) ? start : path.dirname(start); ; folder = path.dirname(folder)) {
    if (exists(path.join(folder, PROJECT_FILE))) return path.join(folder, PROJECT_FILE);
    if (folder === path.dirname(folder)) return undefined;
  }
}
