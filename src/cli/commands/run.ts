import { attempt, complain, print } from "../../system/io.ts";
import { UsageError } from "../../system/usage.ts";
import { isStream } from "../../system/write.ts";
import { type Done, type Performer, performerFor } from "../batch/job-runner.ts";
import { WorkerPool } from "../batch/worker-pool.ts";
import { checkOutputs, type Job, planJobs } from "../shared/jobs.ts";
import { Progress } from "../shared/progress.ts";
import type { CommandOptions } from "./commands.ts";

export async function run(options: CommandOptions): Promise<void> {
  const crew = new WorkerPool(options);
  crew.anticipate();
  try {
    const jobs = jobsFor(options);
    const performer = await performerFor(options);
    checkJobs(jobs, performer, options);
    if ((await runJobs(jobs, crew, performer, options)) > 0) process.exitCode = 1;
  } finally {
    await crew.dismiss();
  }
}

export function jobsFor(options: CommandOptions): Job[] {
  const jobs = planJobs(options.inputs, options);
  const [{ output }] = jobs;
  if (options.sourceMap && (output === undefined || attempt(`write ${output}`, () => isStream(output)))) {
    throw new UsageError("--source-map writes a map beside each output file, so it needs -o FILE or --out-dir");
  }
  return jobs;
}

export function checkJobs(jobs: readonly Job[], { files }: Performer, { sourceMap }: CommandOptions): void {
  const maps = sourceMap ? jobs.map((job) => ({ ...job, output: `${job.output}.map` })) : [];
  checkOutputs([...jobs, ...maps], files);
}

/** Returns how many failed. */
export async function runJobs(
  jobs: readonly Job[],
  crew: WorkerPool,
  performer: Performer,
  options: CommandOptions,
): Promise<number> {
  const progress = new Progress();
  let settled = 0;
  let failures = 0;
  const settle = ({ messages, printed, failed }: Done): void => {
    if (messages || printed) progress.clear();
    if (messages) complain(messages);
    if (printed) print(printed);
    if (failed) failures++;
    if (++settled < jobs.length && options.outDir !== undefined)
      progress.update(() => `${settled} of ${jobs.length} files`);
  };
  try {
    await crew.performAll(jobs, performer, settle);
  } finally {
    progress.clear();
  }
  performer.saveTables();
  return failures;
}
