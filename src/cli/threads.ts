import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import { parentPort, Worker } from "node:worker_threads";
import { setLimits } from "../text/limits.ts";
import { type Done, orFailed, type Performer, performerFor } from "./batch.ts";
import type { Options } from "./commands.ts";
import { writeTogether } from "./io.ts";
import type { Job } from "./jobs.ts";
import { signalsReleased } from "./signals.ts";
import { UsageError } from "./usage.ts";

/** A thread reduces the term again and begins with cold code, which this much input pays for. */
const BYTES_PER_THREAD: number = 8_000_000;
const MOST_THREADS: number = 8;
const DEAF_MS: number = 50;
const SMALL_FILE: number = 500_000;

/** What every thread is told. Each takes the job at `next[0]` when it is free. */
export interface Assignment {
  readonly options: Options;
  readonly jobs: readonly Job[];
  readonly next: Int32Array;
}

export function threadsFor(jobs: readonly Job[], wanted: string | undefined): number {
  if (wanted !== undefined && !/^[1-9]\d*$/.test(wanted))
    throw new UsageError(`--jobs takes a whole number above 0, not ${wanted}`);
  // Standard input belongs to the main thread.
  if (jobs.length < 2 || jobs.some(({ input }) => input === "-")) return 1;
  if (wanted !== undefined) return Math.min(Number(wanted), jobs.length, 4 * os.availableParallelism());
  const bytes = jobs.reduce((sum, { input }) => sum + sizeOf(input as string), 0);
  return Math.max(
    1,
    Math.min(Math.floor(bytes / BYTES_PER_THREAD), os.availableParallelism(), MOST_THREADS, jobs.length),
  );
}

/**
 * Performs the jobs on this thread and `threads - 1` others. Only this one writes, since only it can hold off Ctrl-C.
 * `settle` is told of each job, in their order.
 */
export async function performAll(
  { options, jobs }: Omit<Assignment, "next">,
  threads: number,
  { perform }: Performer,
  settle: (done: Done) => void,
): Promise<void> {
  const assignment: Assignment = { options, jobs, next: new Int32Array(new SharedArrayBuffer(4)) };
  const early = new Map<number, Done>();
  let settled = 0;
  const take = (index: number, { files = [], ...done }: Done): void => {
    const written = (): Done => {
      writeTogether(files);
      return done;
    };
    early.set(index, orFailed(written));
    for (let next = early.get(settled); next; next = early.get(settled)) {
      early.delete(settled++);
      settle(next);
    }
  };
  const workers = Array.from({ length: threads - 1 }, () => new Worker(__filename, { workerData: assignment }));
  let fault: unknown;
  const exits = workers.map(async (worker) => {
    worker.on("message", ([index, done]: [number, Done]) => take(index, done));
    await once(worker, "exit").catch((thrown) => (fault = thrown));
  });
  try {
    let heard = performance.now();
    for (const index of claims(assignment)) {
      // To listen after each small file would cost as much as to read it.
      if (
        performance.now() - heard > DEAF_MS ||
        jobs[index].input === "-" ||
        sizeOf(jobs[index].input ?? "") > SMALL_FILE
      ) {
        await signalsReleased();
        heard = performance.now();
      }
      take(index, perform(jobs[index]));
    }
    // A thread that is still starting has no job to finish.
    if (settled < jobs.length) await Promise.all(exits);
  } finally {
    for (const worker of workers) void worker.terminate();
  }
  if (settled < jobs.length) throw fault;
}

/** The whole life of a thread other than the main one. */
export async function assist(assignment: Assignment): Promise<void> {
  const { options, jobs } = assignment;
  setLimits(options.limits);
  // The main thread has shown the term's warnings.
  const { perform } = await performerFor({ ...options, isTermKnown: true });
  for (const index of claims(assignment)) parentPort?.postMessage([index, perform(jobs[index])]);
}

function* claims({ jobs, next }: Assignment): Generator<number> {
  for (let index = Atomics.add(next, 0, 1); index < jobs.length; index = Atomics.add(next, 0, 1)) yield index;
}

/** A pipe counts as large, since reading it may take long. */
function sizeOf(file: string): number {
  try {
    const stats = fs.statSync(file);
    return stats.isFile() ? stats.size : SMALL_FILE + 1;
  } catch {
    return 0;
  }
}
