import { nameOfInput, print, printToStderr, terminalAt } from "../../system/io.ts";
import { count } from "../../text/words.ts";
import { MatchPrinter } from "../search/match-printer.ts";
import { checkOutputs, type Job } from "../shared/jobs.ts";
import { type CommandOptions, hasOnlyInputs, listsMatches } from "../shared/options.ts";
import { Progress } from "../shared/progress.ts";
import { checkInPlace } from "./edit-modes.ts";
import type { JobResult, JobRunner } from "./job-runner.ts";
import type { WorkerPool } from "./worker-pool.ts";

/** Fails if an output or its source map would overwrite a file that the run needs. */
export function checkJobs(jobs: readonly Job[], runner: JobRunner, { sourceMap, inPlace }: CommandOptions): void {
  if (inPlace) checkInPlace(jobs, runner);
  const maps = sourceMap ? jobs.map((job) => ({ ...job, output: `${job.output}.map` })) : [];
  checkOutputs([...jobs, ...maps], runner.files);
}

/**
 * Runs the jobs, prints their messages and outputs in order, and returns the number of jobs that failed. Under
 * `--check`, a file that would change counts as failed, and so does a search without any match.
 */
export async function runJobs(
  jobs: readonly Job[],
  pool: WorkerPool,
  runner: JobRunner,
  options: CommandOptions,
): Promise<number> {
  const progress = new Progress();
  const showsProgress = options.outDir !== undefined || hasOnlyInputs(options);
  const patch = options.diff
    ? new (await import("../diff/patch-printer.ts")).PatchPrinter(jobs, options.quiet)
    : undefined;
  const list = listsMatches(options) ? new MatchPrinter(Boolean(options.json)) : undefined;
  let reported = 0;
  let failures = 0;
  let changes = 0;
  const onResult = ({ messages, printed, isChanged, hunks, matches, failed }: JobResult): void => {
    const job = jobs[reported];
    if (messages || printed || matches?.length || (isChanged && !options.inPlace)) progress.clear();
    if (messages) printToStderr(messages);
    if (printed) print(printed);
    if (matches) list?.add(matches);
    if (hunks) patch?.add(job, hunks);
    else if (isChanged && options.check) print(`${nameOfInput(job.input)}\n`);
    if (isChanged) changes++;
    if (failed || (isChanged && options.check)) failures++;
    if (++reported < jobs.length && showsProgress) progress.update(() => `${reported} of ${jobs.length} files`);
  };
  try {
    await pool.runAll(jobs, runner, onResult);
  } finally {
    progress.clear();
  }
  patch?.finish();
  list?.finish();
  if (options.inPlace && !options.quiet && terminalAt(2))
    printToStderr(`${changes} of ${count(jobs.length, "file")} changed\n`);
  runner.saveTables();
  return failures + Number(list?.count === 0);
}
