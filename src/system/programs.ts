// The files that an entry of banana.json includes.
import path from "node:path";
import picomatch from "picomatch";
import { filesBelow, isFile, isFolder } from "./files.ts";

/** It is plain data, so that it can go to another thread. All paths are absolute, and all globs have forward slashes. */
export interface ProgramSet {
  readonly folder: string;
  readonly include: readonly string[];
  /** The globs of the earlier entries, which keep their files. */
  readonly earlier: readonly (readonly string[])[];
  /** The `outDir` of every entry. */
  readonly outDirs: readonly string[];
}

export interface ProgramFile {
  readonly file: string;
  /** Its path below the fixed folders of its glob, which is that of its output below `outDir`. */
  readonly relative: string;
}

export function programsOf(set: ProgramSet): ProgramFile[] {
  const isProgram = programTest(set);
  const found = new Map<string, ProgramFile>();
  for (const glob of set.include.filter((each) => !isExclusion(each))) {
    const root = rootOf(set, glob);
    const matches = matcher([glob]);
    const { isGlob } = picomatch.scan(glob);
    const isEntered = (entry: string): boolean => !isSkipped(path.join(root, entry), set);
    const names = !isGlob ? [path.basename(glob)] : isFolder(root) ? filesBelow(root, isEntered) : [];
    for (const relative of names) {
      const file = path.join(root, relative);
      if (!found.has(file) && matches(globPath(set, file)) && isProgram(file) && isFile(file))
        found.set(file, { file, relative });
    }
  }
  return [...found.values()];
}

/** Tells whether a file, which need not exist, is one of the programs. */
export function programTest(set: ProgramSet): (file: string) => boolean {
  const [isOwn, ...earlier] = [set.include, ...set.earlier].map(matcher);
  return (file: string): boolean => {
    const name = globPath(set, file);
    const isOutput = set.outDirs.some((outDir) => isWithin(file, outDir));
    return isOwn(name) && !isOutput && !earlier.some((isTaken) => isTaken(name));
  };
}

/** The folder that the fixed part of a glob leads to. */
export function rootOf({ folder }: Pick<ProgramSet, "folder">, glob: string): string {
  const { base, isGlob } = picomatch.scan(glob);
  return path.resolve(folder, isGlob ? base : path.posix.dirname(base));
}

export function isWithin(file: string, folder: string): boolean {
  return file === folder || file.startsWith(path.join(folder, path.sep));
}

export function isExclusion(glob: string): boolean {
  return /^!(?!\()/.test(glob);
}

/** It throws if a glob cannot be used. */
export function matcher(globs: readonly string[]): (name: string) => boolean {
  const [wanted, unwanted] = [false, true].map((kind) => globs.filter((glob) => isExclusion(glob) === kind));
  const isWanted = wanted.map((glob) => picomatch(glob, { strictBrackets: true }));
  // To leave out a folder is to leave out all that is in it.
  const isUnwanted = unwanted.map((glob) =>
    picomatch([glob.slice(1), `${glob.slice(1).replace(/\/$/, "")}/**`], { dot: true }),
  );
  return (name: string): boolean => isWanted.some((test) => test(name)) && !isUnwanted.some((test) => test(name));
}

function globPath({ folder }: ProgramSet, file: string): string {
  return path.relative(folder, file).replaceAll(path.sep, "/");
}

function isSkipped(entry: string, { outDirs }: ProgramSet): boolean {
  return /^(\.|node_modules$)/.test(path.basename(entry)) || outDirs.includes(entry);
}
