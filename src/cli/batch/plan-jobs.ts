// Turns the inputs of `run` and `rewrite` into jobs, each with one input and one output.
import path from "node:path";
import { extensionOf, type Language } from "../../grammar/language.ts";
import { filesBelow, isFolder, joinable, withExtension } from "../../system/files.ts";
import { attempt, realPath } from "../../system/io.ts";
import { programsOf } from "../../system/programs.ts";
import { UsageError } from "../../system/usage.ts";
import { isStream } from "../../system/write.ts";
import { error, Failure } from "../../text/diagnostic.ts";
import type { Job } from "../shared/jobs.ts";
import type { CommandOptions, Destination } from "../shared/options.ts";
import { fileFilter } from "./globs.ts";

/** The outputs of a project get an extension of the term's `target`. */
export function jobsFor(options: CommandOptions, target?: Language): Job[] {
  const { programs, outDir = "", ext } = options;
  if (programs) {
    return programsOf(programs).map(({ file, relative }) => ({
      input: path.relative(".", file),
      output: path.join(outDir, withExtension(relative, ext ?? (target && extensionOf(target, relative)))),
    }));
  }
  const jobs = planJobs(options.inputs, options);
  const [{ output }] = jobs;
  if (options.sourceMap && (output === undefined || attempt(`write ${output}`, () => isStream(output)))) {
    throw new UsageError("--source-map writes a map beside each output file, so it needs -o FILE or --out-dir");
  }
  return jobs;
}

/** Pairs each input with its output. */
function planJobs(inputs: readonly string[], { output, outDir, include, ext }: Destination): Job[] {
  if (outDir === undefined) {
    if (include) throw new UsageError("--include needs --out-dir, --in-place, --diff or --check");
    if (ext !== undefined) throw new UsageError("--ext needs --out-dir");
    const folder = inputs.find(isFolder);
    if (folder !== undefined)
      throw new UsageError(
        `${folder} is a folder, so say with --out-dir where its results go, or give --in-place, --diff or --check`,
      );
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
