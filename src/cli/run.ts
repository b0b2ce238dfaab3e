import path from "node:path";
import { identity, Transformation } from "../cata/transformation.ts";
import { transpiler } from "../cata/transpiler.ts";
import { chooseStart } from "../grammar/start.ts";
import { Failure } from "../text/diagnostic.ts";
import type { Options } from "./commands.ts";
import { print, read, report, writeWhole } from "./io.ts";
import { checkOutputs, type Job, planJobs } from "./jobs.ts";
import { load } from "./term.ts";
import { UsageError } from "./usage.ts";

export async function run(options: Options): Promise<void> {
  const jobs = planJobs(options.inputs, options);
  if (options.sourceMap && jobs[0].output === undefined) {
    throw new UsageError("--source-map writes a map beside each output, so it needs -o or --out-dir");
  }
  const { constant, span, files } = load(options);
  const maps = options.sourceMap ? jobs.map((job) => ({ ...job, output: `${job.output}.map` })) : [];
  checkOutputs([...jobs, ...maps], files);
  const transformation = constant instanceof Transformation ? constant : identity(constant);
  const transpile = transpiler(transformation, {
    start: chooseStart(transformation.source, options.start, span),
    layout: options.layout ?? "keep",
    warns: !options.quiet,
    verifies: options.verify,
    tracksOrigins: options.sourceMap,
  });
  const mapper = options.sourceMap ? await import("../unparser/source-map.ts") : undefined;
  for (const job of jobs) {
    try {
      const { source, mark } = read(job.input);
      const { output, warnings, origins } = transpile(source);
      report(warnings);
      if (job.output === undefined) print(output);
      else writeWhole(job.output, mark + output);
      if (mapper && origins)
        writeWhole(`${job.output}.map`, mapper.sourceMap(source, output, origins, pathsInMap(job)));
    } catch (thrown) {
      if (!(thrown instanceof Failure)) throw thrown;
      report(thrown.diagnostics);
      process.exitCode = 1;
    }
  }
}

function pathsInMap({ input = "-", output = "" }: Job): { file: string; source: string } {
  const source = input === "-" ? "<stdin>" : path.relative(path.dirname(output), input).replaceAll(path.sep, "/");
  return { file: path.basename(output), source };
}
