// The inputs of a run that has no output files of its own: one with --in-place, --diff or --check, or a search.
import fs from "node:fs";
import path from "node:path";
import { filesBelow, isFolder, joinable } from "../../system/files.ts";
import { gitIgnoreTest } from "../../system/gitignore.ts";
import { programsOf } from "../../system/programs.ts";
import { error, Failure } from "../../text/diagnostic.ts";
import { enumerate } from "../../text/words.ts";
import type { Job } from "../shared/jobs.ts";
import type { CommandOptions } from "../shared/options.ts";
import { fileFilter } from "./globs.ts";

/** What the term says about the files that a folder gives. */
export interface InputKind {
  /** The real paths of the term's own files, which a folder never gives. */
  readonly files: readonly string[];
  /** Those of the source language's files. If there are none, any file may be a program. */
  readonly inputExtensions: readonly string[];
}

/**
 * One job without an output for each input file, or one for standard input if there is no input. A file that several
 * paths lead to gets one job, under the first of them.
 */
export function inputJobs(options: CommandOptions, kind: InputKind): Job[] {
  const { inputs, programs } = options;
  if (inputs.length === 0 && !programs) return [{}];
  const files = programs
    ? programsOf(programs).map(({ file }) => path.relative(".", file))
    : inputs.flatMap((input) => (isFolder(input) ? filesIn(input, options, kind) : [input]));
  if (files.length === 0 && !programs) throw noFiles(options, kind);
  const named = new Set(inputs);
  const own = new Set([realName(__filename), ...kind.files]);
  const jobs = new Map<string, Job>();
  for (const input of files) {
    const real = realName(input);
    if (!jobs.has(real) && (named.has(input) || !own.has(real))) jobs.set(real, { input });
  }
  return [...jobs.values()];
}

function filesIn(input: string, { include = [], ignore }: CommandOptions, { inputExtensions }: InputKind): string[] {
  const folder = joinable(input);
  const filter = fileFilter(include, inputExtensions);
  const isIgnored = ignore === false ? undefined : gitIgnoreTest(folder);
  const isWanted = (entry: string, isFolder: boolean): boolean =>
    path.basename(entry) !== ".git" &&
    !filter.excludes(entry) &&
    (isFolder || filter.includes(entry)) &&
    !isIgnored?.(entry, isFolder);
  // A folder that cannot be read becomes a job, which fails in its turn and so does not stop the others.
  return filesBelow(folder, isWanted, { listsUnreadable: true }).map((file) => path.join(folder, file));
}

/** A name that leads to no file stays as it is, and its job says what is wrong. */
export function realName(file: string): string {
  try {
    return file === "-" ? file : fs.realpathSync.native(file);
  } catch {
    return file;
  }
}

function noFiles(options: CommandOptions, kind: InputKind): Failure {
  const { inputs, include } = options;
  const subject = `${enumerate(inputs, "and")} ${inputs.length > 1 ? "hold" : "holds"}`;
  if (inputs.some((input) => filesIn(input, { ...options, ignore: false }, kind).length > 0))
    return new Failure(error(undefined, `${subject} only inputs that git ignores`, { help: "--no-ignore takes them" }));
  if (include) return new Failure(error(undefined, `${subject} no file that --include picks`));
  if (kind.inputExtensions.length === 0) return new Failure(error(undefined, `${subject} no files`));
  return new Failure(
    error(undefined, `${subject} no ${enumerate(kind.inputExtensions, "or")} file`, {
      help: "pick files of other names with --include GLOB",
    }),
  );
}
