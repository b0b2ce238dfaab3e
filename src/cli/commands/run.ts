import { checkEditOptions } from "../batch/edit-modes.ts";
import { inputJobs } from "../batch/input-files.ts";
import { jobRunnerFor } from "../batch/job-runner.ts";
import { jobsFor } from "../batch/plan-jobs.ts";
import { checkJobs, runJobs } from "../batch/run-jobs.ts";
import { WorkerPool } from "../batch/worker-pool.ts";
import { type CommandOptions, hasOnlyInputs } from "../shared/options.ts";

/** The entries of a project are run in turn, or all watched at once. */
export async function runAll(all: readonly CommandOptions[]): Promise<void> {
  if (all[0].watch) await Promise.all(all.map(run));
  else for (const options of all) await run(options);
}

export async function run(options: CommandOptions): Promise<void> {
  checkEditOptions(options);
  if (options.watch) return (await import("../batch/watch.ts")).watch(options);
  const pool = new WorkerPool(options);
  pool.warmUp();
  try {
    // Wrong usage is reported before the faults of the term.
    const hasNoOutputs = hasOnlyInputs(options);
    const given = options.programs || hasNoOutputs ? undefined : jobsFor(options);
    const runner = await jobRunnerFor(options);
    const jobs = given ?? (hasNoOutputs ? inputJobs(options, runner) : jobsFor(options, runner.target));
    checkJobs(jobs, runner, options);
    if ((await runJobs(jobs, pool, runner, options)) > 0) process.exitCode = 1;
  } finally {
    await pool.terminate();
  }
}
