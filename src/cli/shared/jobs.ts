import fs from "node:fs";
import path from "node:path";
import { attempt, realPath } from "../../system/io.ts";
import { UsageError } from "../../system/usage.ts";
import { error, Failure } from "../../text/diagnostic.ts";

/** One text to transform. Absent names stand for standard input and standard output. */
export interface Job {
  readonly input?: string;
  readonly output?: string;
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
    const place = identity ?? attempt(`write ${output}`, () => canonicalPath(output, folder));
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
  /** If the folder does not exist, its files need not be looked up on disk. */
  readonly exists: boolean;
}

function folderAt(folder: string, known: Map<string, Folder>): Folder {
  let found = known.get(folder);
  if (!found) {
    const above = known.get(path.dirname(folder));
    const name = path.basename(folder);
    const isParentMissing = above?.exists === false && name !== "..";
    const real = isParentMissing ? path.join(above.real, name) : realPath(folder);
    found = { real, exists: !isParentMissing && (fs.existsSync(real) || fs.existsSync(folder)) };
    known.set(folder, found);
  }
  return found;
}

/**
 * A key that is the same for every path to a file that does not exist yet. The usual file systems of macOS and Windows
 * ignore letter case.
 */
function canonicalPath(file: string, { real, exists }: Folder): string {
  const isLink = exists && fs.lstatSync(file, { throwIfNoEntry: false })?.isSymbolicLink();
  // A link whose target exists can only lead to a stream here, and a stream may have no path.
  const place = isLink && !fs.existsSync(file) ? realPath(file) : path.join(real, path.basename(file));
  return ["darwin", "win32"].includes(process.platform) ? place.toLowerCase() : place;
}

/** A key that is the same for every path and link to one existing file. Undefined if there is no such file. */
function identityOf(file: string): string | undefined {
  try {
    const stats =
      file === "-" ? fs.fstatSync(0, { bigint: true }) : fs.statSync(file, { bigint: true, throwIfNoEntry: false });
    return stats?.isFile() ? `${stats.dev}:${stats.ino}` : undefined;
  } catch {
    return undefined;
  }
}
