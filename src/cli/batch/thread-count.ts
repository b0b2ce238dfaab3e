// Decides how many threads a run uses.
import os from "node:os";
import { UsageError } from "../../system/usage.ts";
import type { Job } from "../shared/jobs.ts";

/**
 * A new thread reduces the term again and starts with unoptimised code, so it is worthwhile only for this much work.
 */
const WORK_PER_THREAD_MS: number = 700;
/** The highest throughput that any input reaches. It gives a safe estimate until there is a measurement. */
const BYTES_PER_MS: number = 50_000;
/** A shorter measurement says more about the warm-up of the JIT compiler than about the work. */
const SAMPLE_MS: number = 400;
const MAX_THREADS: number = 8;

/**
 * The number of threads that `--jobs` asks for, limited by what the jobs allow. Undefined leaves the choice to
 * `worthwhileThreads`.
 */
export function requestedThreads(jobs: readonly Job[], wanted: string | undefined): number | undefined {
  if (wanted !== undefined && !/^[1-9]\d*$/.test(wanted))
    throw new UsageError(`--jobs takes a whole number above 0, not ${wanted}`);
  // Standard input belongs to the main thread.
  if (jobs.length < 2 || jobs.some(({ input }) => input === "-")) return 1;
  return wanted === undefined ? undefined : Math.min(Number(wanted), jobs.length, 4 * os.availableParallelism());
}

/** The progress of the main thread, while it is the only one. */
export interface Throughput {
  readonly elapsedMs: number;
  readonly bytesDone: number;
  readonly bytesLeft: number;
  readonly jobsLeft: number;
}

export function worthwhileThreads({ elapsedMs, bytesDone, bytesLeft, jobsLeft }: Throughput, cores: number): number {
  const msLeft = elapsedMs < SAMPLE_MS ? bytesLeft / BYTES_PER_MS : (elapsedMs * bytesLeft) / Math.max(bytesDone, 1);
  return Math.max(1, Math.min(Math.floor(msLeft / WORK_PER_THREAD_MS), cores, MAX_THREADS, jobsLeft));
}
