// How many threads a run gets.
import os from "node:os";
import { UsageError } from "../../system/usage.ts";
import type { Job } from "../shared/jobs.ts";

/** A thread reduces the term again and begins with cold code, so it pays only for this much work. */
const WORK_PER_THREAD_MS: number = 700;
/** No input is faster than this. */
const BYTES_PER_MS: number = 50_000;
/** Until then, the pace says more about the warming up than about the work. */
const SAMPLE_MS: number = 400;
const MOST_THREADS: number = 8;

/** What `--jobs` says, as far as the jobs allow it. Undefined leaves it to `threadsThatPay`. */
export function threadsWanted(jobs: readonly Job[], wanted: string | undefined): number | undefined {
  if (wanted !== undefined && !/^[1-9]\d*$/.test(wanted))
    throw new UsageError(`--jobs takes a whole number above 0, not ${wanted}`);
  // Standard input belongs to the main thread.
  if (jobs.length < 2 || jobs.some(({ input }) => input === "-")) return 1;
  return wanted === undefined ? undefined : Math.min(Number(wanted), jobs.length, 4 * os.availableParallelism());
}

/** How far one thread has come by itself. */
export interface Pace {
  readonly elapsedMs: number;
  readonly bytesDone: number;
  readonly bytesLeft: number;
  readonly jobsLeft: number;
}

export function threadsThatPay({ elapsedMs, bytesDone, bytesLeft, jobsLeft }: Pace, cores: number): number {
  const msLeft = elapsedMs < SAMPLE_MS ? bytesLeft / BYTES_PER_MS : (elapsedMs * bytesLeft) / Math.max(bytesDone, 1);
  return Math.max(1, Math.min(Math.floor(msLeft / WORK_PER_THREAD_MS), cores, MOST_THREADS, jobsLeft));
}
