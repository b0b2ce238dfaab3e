// Reads a banana.json, and gives its paths their meaning.
import path from "node:path";
import { badGlob, escapeInPath, mainNotIncluded, noSuchFile, outDirHoldsPrograms } from "../project/errors.ts";
import { type PlacedEntry, readProject } from "../project/project-file.ts";
import { Failure, Faults, mapAll } from "../text/diagnostic.ts";
import type { Source, Span } from "../text/source.ts";
import { entriesOf, isFile, isFolder } from "./files.ts";
import { read } from "./io.ts";
import { isExclusion, isWithin, matcher, type ProgramSet, programTest, rootOf } from "./programs.ts";
import { findProjectFile } from "./project-lookup.ts";
import { SHIPPED_FOLDERS } from "./shipped-files.ts";

export interface Project {
  /** The absolute path of its banana.json. */
  readonly file: string;
  readonly entries: readonly ProjectEntry[];
}

/** `term`, `outDir` and `main` are absolute paths. The files need not exist; `checkFiles` sees to that. */
export interface ProjectEntry extends Omit<PlacedEntry, "include"> {
  readonly programs: ProgramSet;
}

export function findProject(from: string): Project | undefined {
  const file = findProjectFile(from);
  return file === undefined ? undefined : projectIn(read(shown(file)).source, file);
}

/** The project whose banana.json lies at `file` and has this text. */
export function projectIn(source: Source, file: string): Project {
  const folder = path.dirname(file);
  const written = readProject(source);
  const globs = mapAll(written, (entry) =>
    mapAll(entry.include, (glob, i) => globOf(glob, folder, entry.placeOf("include", i))),
  );
  const paths = mapAll(written, (entry) => {
    const [term, outDir, main] = mapAll(["term", "outDir", "main"] as const, (key) => {
      const name = entry[key];
      return name && withSlashes(name, entry.placeOf(key));
    });
    const terms = [folder, ...SHIPPED_FOLDERS].map((each) => path.resolve(each, term as string));
    return {
      term: terms.find(isFile) ?? terms[0],
      outDir: outDir && path.resolve(folder, outDir),
      main: main && path.resolve(folder, main),
    };
  });
  const roots = globs.flat().flatMap((glob) => (isExclusion(glob) ? [] : rootOf({ folder }, glob)));
  const outDirs = paths.flatMap(({ outDir }) => outDir ?? []);
  const entries = mapAll(written, ({ include, ...entry }, i): ProjectEntry => {
    const { outDir } = paths[i];
    if (outDir && roots.some((root) => isWithin(root, outDir)))
      throw new Failure(outDirHoldsPrograms(entry.placeOf("outDir")));
    return { ...entry, ...paths[i], programs: { folder, include: globs[i], earlier: globs.slice(0, i), outDirs } };
  });
  return { file, entries };
}

/** The first entry that includes a file. */
export function entryFor({ entries }: Project, file: string): ProjectEntry | undefined {
  return entries.find(({ programs }) => programTest(programs)(path.resolve(file)));
}

/** Fails if the term or the main program of an entry is not there. */
export function checkFiles(entries: readonly ProjectEntry[]): void {
  const faults = new Faults();
  for (const { term, main, programs, placeOf } of entries) {
    const nameOf = (file: string): string => path.relative(programs.folder, file);
    const missing = (key: string, what: string, file: string, library: readonly string[]): void => {
      const near = entriesOf(path.dirname(file)).map(({ name }) => nameOf(path.join(path.dirname(file), name)));
      faults.add(
        noSuchFile(placeOf(key), what, nameOf(file), [...near, ...library.flatMap(entriesOf).map(({ name }) => name)]),
      );
    };
    if (!isFile(term)) missing("term", "term", term, SHIPPED_FOLDERS);
    if (main !== undefined && !isFile(main)) missing("main", "program", main, []);
    else if (main !== undefined && !programTest(programs)(main))
      faults.add(mainNotIncluded(placeOf("main"), nameOf(main)));
  }
  faults.throwIfAny();
}

/** A path as messages give it. */
export function shown(file: string): string {
  return SHIPPED_FOLDERS.some((folder) => isWithin(file, folder)) ? file : path.relative(".", file) || ".";
}

/** A project may have been written on Windows, and be used anywhere. */
function withSlashes(name: string, at: Span): string {
  if (/\p{Cc}/u.test(name)) throw new Failure(escapeInPath(at));
  return name.replaceAll("\\", "/");
}

/** The name of a folder stands for all its files. */
function globOf(written: string, folder: string, at: Span): string {
  const [, mark, name] = /^(!(?!\())?(.*)$/s.exec(withSlashes(written, at)) as string[];
  const relative = path.isAbsolute(name) ? path.relative(folder, name).replaceAll(path.sep, "/") : name;
  const isWholeFolder = !mark && isFolder(path.resolve(folder, name));
  const glob = (mark ?? "") + path.posix.join(relative, isWholeFolder ? "**" : "");
  try {
    matcher([glob]);
  } catch (thrown) {
    throw new Failure(badGlob(at, (thrown as Error).message));
  }
  return glob;
}
