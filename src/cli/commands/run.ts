import { jobRunnerFor } from "../batch/job-runner.ts";
import { jobsFor } from "../batch/plan-jobs.ts";
import { checkJobs, runJobs } from "../batch/run-jobs.ts";
import { WorkerPool } from "../batch/worker-pool.ts";
import type { CommandOptions } from "../shared/options.ts";

export async function run(options: CommandOptions): Promise<void> {
  if (options.watch) return (await import("../batch/watch.ts")).watch(options);
  const pool = new WorkerPool(options);
  pool.warmUp();
  try {
    const jobs = jobsFor(options);
    const runner = await jobRunnerFor(options);
    checkJobs(jobs, runner, options);
    if ((await runJobs(jobs, pool, runner, options)) > 0) process.exitCode = 1;
  } finally {
    await pool.terminate();
  }
}
