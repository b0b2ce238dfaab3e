import { performerFor } from "../batch/job-runner.ts";
import { jobsFor } from "../batch/plan-jobs.ts";
import { checkJobs, runJobs } from "../batch/run-jobs.ts";
import { WorkerPool } from "../batch/worker-pool.ts";
import type { CommandOptions } from "../shared/options.ts";

export async function run(options: CommandOptions): Promise<void> {
  if (options.watch) return (await import("../batch/watch.ts")).watch(options);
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
