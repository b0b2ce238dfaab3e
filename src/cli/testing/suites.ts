// Finds and reads example files, with what their project says about them.
import fs from "node:fs";
import path from "node:path";
import { noExampleFiles, termForExamples } from "../../examples/errors.ts";
import { type Example, readExamples } from "../../examples/file.ts";
import type { ProjectTerm } from "../../examples/run.ts";
import { filesBelow, isFile, isFolder, joinable } from "../../system/files.ts";
import { realPath } from "../../system/io.ts";
import { isWithin } from "../../system/programs.ts";
import { findProjectFile } from "../../system/project-lookup.ts";
import { entryFor, findProject, type Project } from "../../system/projects.ts";
import { SHIPPED_FOLDERS } from "../../system/shipped-files.ts";
import { Failure } from "../../text/diagnostic.ts";
import type { Source, Span } from "../../text/source.ts";
import { wordsOf } from "../exec/command-line.ts";

/** One example file. */
export interface Suite {
  readonly source: Source;
  readonly examples: readonly Example[];
  /** The entries of its project, if it needs them. */
  readonly entries: readonly SuiteEntry[];
  /** With `--each`, its folder's path below the folder in which it was found. A graded folder may have the same layout. */
  readonly subfolder?: string;
}

/** It is plain data, so that it can go to another process. */
export interface SuiteEntry extends ProjectTerm {
  /** The words of its "exec". */
  readonly command?: readonly string[];
}

/** Drops each path that leads to the same file or folder as an earlier one. */
export function distinct(places: readonly string[]): string[] {
  const real = places.map((place) => (isFile(place) || isFolder(place) ? fs.realpathSync(place) : path.resolve(place)));
  return places.filter((_, i) => real.indexOf(real[i]) === i);
}

/** The search of a folder does not enter the `graded` folders, since a student's own examples earn no points. */
export function exampleFilesAt(place: string, graded: readonly string[] = []): string[] {
  if (!isFolder(place)) {
    const examples = place.replace(/\.(x|l|cata)$/, ".test");
    if (examples !== place) throw new Failure(termForExamples(place, examples, isFile(examples)));
    return [place];
  }
  const root = joinable(place);
  const skipped = new Set(graded.filter(isFolder).map((folder) => path.relative(realPath(root), realPath(folder))));
  const files = filesBelow(
    root,
    (entry) => path.basename(entry) !== "node_modules" && !path.basename(entry).startsWith(".") && !skipped.has(entry),
  );
  const found = files.filter((file) => file.endsWith(".test")).map((file) => path.join(root, file));
  if (found.length === 0) throw new Failure(noExampleFiles(place));
  return found;
}

/** `needsCommand` says whether programs will be run in the project's way. `graded` are the folders of `--each`. */
export function suiteOf(source: Source, needsCommand: boolean, graded?: readonly string[]): Suite {
  const examples = readExamples(source);
  const runs = needsCommand && examples.some(({ expectations }) => expectations.some(({ kind }) => kind === "prints"));
  const project = runs || examples.some(({ term }) => !term) ? projectOutside(source.name, graded ?? []) : undefined;
  if (!project) return { source, examples, entries: [] };
  const root = path.dirname(project.file);
  const own = entryFor(project, source.name);
  const entries = (own ? [own] : project.entries).map(({ term, start, exec, placeOf }) => {
    // A graded folder stands in for the folder of the project, and any other name is opened from the example file's.
    const isShipped = SHIPPED_FOLDERS.some((folder) => isWithin(term, folder));
    const from = graded ? root : path.dirname(source.name);
    const file = graded && isShipped ? path.basename(term) : isShipped ? term : path.relative(from, term);
    return { file, start, command: runs && exec !== undefined ? commandIn(exec, root, placeOf("exec")) : undefined };
  });
  return { source, examples, entries };
}

/** The nearest project at or above a file, not counting any inside the `graded` folders. */
function projectOutside(from: string, graded: readonly string[]): Project | undefined {
  const roots = graded.filter(isFolder).map((folder) => realPath(folder));
  const isGraded = (file: string): boolean => roots.some((root) => isWithin(realPath(path.dirname(file)), root));
  const file = findProjectFile(from, (candidate) => isFile(candidate) && !isGraded(candidate));
  return file === undefined ? undefined : findProject(file);
}

/**
 * The words of a command that was written in `folder`. It will run in a temporary folder, so each word that is the path
 * of a file there, such as `./run.sh` or `interpreter.py`, is made absolute. A program's bare name is left to the PATH.
 */
export function commandIn(command: string, folder: string, at?: Span): string[] {
  return wordsOf(command, at).map((word, i) => {
    const isPath = (i === 0 ? /[/\\]/ : /[./\\]/).test(word) && isFile(path.resolve(folder, word));
    return isPath ? path.resolve(folder, word) : word;
  });
}
