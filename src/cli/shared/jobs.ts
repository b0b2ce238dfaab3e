import fs from "node:fs";
import path from "node:path";
import { filesBelow, isFolder, joinable } from "../../system/files.ts";
import { attempt, realPath } from "../../system/io.ts";
import { UsageError } from "../../system/usage.ts";
import { error, Failure } from "../../text/diagnostic.ts";
import { fileFilter } from "../batch/globs.ts";

/** One text to transform. Absent names stand for standard input and standard output. */
export interface Job {
  readonly input?: string;
  readonly output?: string;
}

export interface Destination {
  readonly output?: string;
  readonly outDir?: string;
  readonly include?: readonly string[];
  readonly ext?: string;
}

/** Pairs each input with its output. */
export function planJobs(inputs: readonly string[], { output, outDir, include, ext }: Destination): Job[] {
  if (outDir === undefined) {
    if (include || ext !== undefined) throw new UsageError(`${include ? "--include" : "--ext"} needs --out-dir`);
    const folder = inputs.find(isFolder);
    if (folder !== undefined) throw new UsageError(`${folder} is a folder, so say with --out-dir where its results go`);
    if (output !== undefined && inputs.length > 1)
      throw new UsageError("-o takes one input; use --out-dir for several");
    return inputs.length === 0 ? [{ output }] : inputs.map((input) => ({ input, output }));
  }
  if (output !== undefined) throw new UsageError("give either -o or --out-dir");
  if (inputs.length === 0 || inputs.includes("-"))
    throw new UsageError("--out-dir needs files or folders; use -o for standard input");
  const filter = fileFilter(include ?? []);
  const job = (input: string, relative: string): Job => ({
    input,
    output: path.join(outDir, withExtension(relative, ext)),
  });
  const jobs = inputs.flatMap((input) => {
    if (!isFolder(input)) return [job(input, path.basename(input))];
    const folder = joinable(input);
    const ownOutput = attempt(`write ${outDir}`, () => path.relative(realPath(folder), realPath(outDir)));
    const files = filesBelow(folder, (entry) => entry !== ownOutput && !filter.excludes(entry)).filter(filter.includes);
    if (files.length === 0)
      throw new Failure(error(undefined, `${input} holds no file${include ? " that --include picks" : "s"}`));
    return files.map((file) => job(path.join(folder, file), file));
  });
  if (inputs.length === 1) return jobs;
  // A file that is named twice is no conflict.
  return [...new Map(jobs.map((each) => [`${path.resolve(each.input as string)}\0${each.output}`, each])).values()];
}

/** Fails if an output would replace an input, one of the term's files, the running program, or another output. */
export function checkOutputs(jobs: readonly Job[], termFiles: readonly string[]): void {
  let inputs: Set<string | undefined> | undefined;
  const isInput = (identity: string): boolean => {
    inputs ??= new Set([__filename, ...termFiles, ...jobs.map(({ input }) => input ?? "-")].map(identityOf));
    return inputs.has(identity);
  };
  const writers = new Map<string, Job>();
  const folders = new Map<string, Folder>();
  for (const job of jobs) {
    if (job.output === undefined) continue;
    if (job.output === "" || ["/", path.sep].includes(job.output.slice(-1)))
      throw new UsageError(`-o takes the name of a file, not ${job.output || "nothing"}`);
    const { output } = job;
    const folder = attempt(`write ${output}`, () => folderAt(path.dirname(output), folders));
    const identity = folder.exists ? identityOf(output) : undefined;
    if (identity !== undefined && isInput(identity)) {
      throw new Failure(
        error(undefined, `${job.output} is an input, and is not overwritten`, {
          help: "choose another place for the output",
        }),
      );
    }
    const place = identity ?? attempt(`write ${output}`, () => placeOf(output, folder));
    const other = writers.get(place);
    if (other) {
      const help =
        path.dirname(other.input ?? "") === path.dirname(job.input ?? "")
          ? "rename one of them, or leave it out"
          : "give the folder that holds both as the input, so that their paths are kept";
      throw new Failure(
        error(undefined, `${other.input} and ${job.input} would both be written to ${job.output}`, { help }),
      );
    }
    writers.set(place, job);
  }
}

interface Folder {
  readonly real: string;
  /** If not, the disk need not be asked about its files. */
  readonly exists: boolean;
}

function folderAt(folder: string, known: Map<string, Folder>): Folder {
  let found = known.get(folder);
  if (!found) {
    const above = known.get(path.dirname(folder));
    const name = path.basename(folder);
    const isBelowNothing = above?.exists === false && name !== "..";
    const real = isBelowNothing ? path.join(above.real, name) : realPath(folder);
    found = { real, exists: !isBelowNothing && (fs.existsSync(real) || fs.existsSync(folder)) };
    known.set(folder, found);
  }
  return found;
}

/** The same for every path to a file that does not exist yet. The usual disks of macOS and Windows ignore letter case. */
function placeOf(file: string, { real, exists }: Folder): string {
  const isLink = exists && fs.lstatSync(file, { throwIfNoEntry: false })?.isSymbolicLink();
  // A link that leads somewhere leads to a stream here, which may have no path.
  const place = isLink && !fs.existsSync(file) ? realPath(file) : path.join(real, path.basename(file));
  return ["darwin", "win32"].includes(process.platform) ? place.toLowerCase() : place;
}

/** The same for every path and link to one file; undefined if there is no such file. */
function identityOf(file: string): string | undefined {
  try {
    const stats =
      file === "-" ? fs.fstatSync(0, { bigint: true }) : fs.statSync(file, { bigint: true, throwIfNoEntry: false });
    return stats?.isFile() ? `${stats.dev}:${stats.ino}` : undefined;
  } catch {
    return undefined;
  }
}

function withExtension(file: string, extension: string | undefined): string {
  if (extension === undefined) return file;
  return file.slice(0, file.length - path.extname(file).length) + extension.replace(/^(?=[^.])/, ".");
}
