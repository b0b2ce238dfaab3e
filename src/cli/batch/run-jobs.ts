import { complain, print } from "../../system/io.ts";
import { checkOutputs, type Job } from "../shared/jobs.ts";
import type { CommandOptions } from "../shared/options.ts";
import { Progress } from "../shared/progress.ts";
import type { Done, Performer } from "./job-runner.ts";
import type { WorkerPool } from "./worker-pool.ts";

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
