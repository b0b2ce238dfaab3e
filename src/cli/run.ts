import { type Done, performerFor } from "./batch.ts";
import type { Options } from "./commands.ts";
import { print } from "./io.ts";
import { checkOutputs, planJobs } from "./jobs.ts";
import { Progress } from "./progress.ts";
import { load } from "./term.ts";
import { performAll, threadsFor } from "./threads.ts";
import { UsageError } from "./usage.ts";

export async function run(options: Options): Promise<void> {
  const jobs = planJobs(options.inputs, options);
  if (options.sourceMap && jobs[0].output === undefined) {
    throw new UsageError("--source-map writes a map beside each output, so it needs -o or --out-dir");
  }
  const threads = threadsFor(jobs, options.jobs);
  const loaded = load(options);
  const maps = options.sourceMap ? jobs.map((job) => ({ ...job, output: `${job.output}.map` })) : [];
  checkOutputs([...jobs, ...maps], loaded.files);

  const progress = new Progress();
  let settled = 0;
  const settle = ({ messages, printed, failed }: Done): void => {
    if (messages || printed) progress.clear();
    if (messages) process.stderr.write(messages);
    if (printed) print(printed);
    if (failed) process.exitCode = 1;
    if (++settled < jobs.length && options.outDir !== undefined)
      progress.update(() => `${settled} of ${jobs.length} files`);
  };
  try {
    await performAll({ options, jobs }, threads, await performerFor(loaded, options), settle);
  } finally {
    progress.clear();
  }
}
