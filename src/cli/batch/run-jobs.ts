import { print, printToStderr } from "../../system/io.ts";
import { checkOutputs, type Job } from "../shared/jobs.ts";
import type { CommandOptions } from "../shared/options.ts";
import { Progress } from "../shared/progress.ts";
import type { JobResult, JobRunner } from "./job-runner.ts";
import type { WorkerPool } from "./worker-pool.ts";

/** Fails if an output or its source map would overwrite a file that the run needs. */
export function checkJobs(jobs: readonly Job[], { files }: JobRunner, { sourceMap }: CommandOptions): void {
  const maps = sourceMap ? jobs.map((job) => ({ ...job, output: `${job.output}.map` })) : [];
  checkOutputs([...jobs, ...maps], files);
}

/** Runs the jobs, prints their messages and outputs in order, and returns the number of jobs that failed. */
export async function runJobs(
  jobs: readonly Job[],
  pool: WorkerPool,
  runner: JobRunner,
  options: CommandOptions,
): Promise<number> {
  const progress = new Progress();
  let reported = 0;
  let failures = 0;
  const onResult = ({ messages, printed, failed }: JobResult): void => {
    if (messages || printed) progress.clear();
    if (messages) printToStderr(messages);
    if (printed) print(printed);
    if (failed) failures++;
    if (++reported < jobs.length && options.outDir !== undefined)
      progress.update(() => `${reported} of ${jobs.length} files`);
  };
  try {
    await pool.runAll(jobs, runner, onResult);
  } finally {
    progress.clear();
  }
  runner.saveTables();
  return failures;
}
