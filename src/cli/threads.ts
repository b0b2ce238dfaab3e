import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import { parentPort, Worker } from "node:worker_threads";
import { setLimits } from "../text/limits.ts";
import { type Done, orFailed, type Performer, performerFor } from "./batch.ts";
import type { Options } from "./commands.ts";
import { Gate } from "./gate.ts";
import { writeTogether } from "./io.ts";
import type { Job } from "./jobs.ts";
import { listen, releaseSignals, writeGate } from "./signals.ts";
import { UsageError } from "./usage.ts";

/** A thread reduces the term again and begins with cold code, which this much input pays for. */
const BYTES_PER_THREAD: number = 8_000_000;
const MOST_THREADS: number = 8;
const DEAF_MS: number = 50;
const SLOW_MS: number = 200;
const SMALL_FILE: number = 500_000;

/** What every thread is told. Each takes the job at `next[0]` when it is free. */
export interface Assignment {
  readonly options: Options;
  readonly jobs: readonly Job[];
  readonly next: Int32Array;
  /** Of the main thread's `writeGate`. While that is closed, the files are sent to that thread. */
  readonly gateCells: Int32Array;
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

/** This thread and `threads - 1` others, which start at once. */
export class Crew {
  private readonly assignment: Assignment;
  private readonly workers: readonly Worker[];
  private readonly exits: readonly Promise<unknown>[];
  /** What has been done and not yet settled. */
  private readonly inbox: [index: number, done: Done][] = [];
  private onMessage: (() => void) | undefined;
  private fault: unknown;

  constructor(
    options: Options,
    readonly jobs: readonly Job[],
    threads: number,
  ) {
    this.assignment = { options, jobs, next: new Int32Array(new SharedArrayBuffer(4)), gateCells: writeGate.cells };
    this.workers = Array.from({ length: threads - 1 }, () => new Worker(__filename, { workerData: this.assignment }));
    this.exits = this.workers.map((worker) => {
      worker.on("message", (message: [number, Done]) => {
        this.inbox.push(message);
        this.onMessage?.();
      });
      return once(worker, "exit").catch((thrown) => (this.fault = thrown));
    });
  }

  /** `settle` is told of each job, in their order. */
  async performAll({ perform }: Performer, settle: (done: Done) => void): Promise<void> {
    const { jobs, inbox } = this;
    const early = new Map<number, Done>();
    let settled = 0;
    const empty = (): void => {
      for (const [index, done] of inbox.splice(0)) early.set(index, written(done));
      for (let next = early.get(settled); next; next = early.get(settled)) {
        early.delete(settled++);
        settle(next);
      }
    };
    let heard = performance.now();
    let wasSlow = false;
    for (const index of claims(this.assignment)) {
      const { input = "-" } = jobs[index];
      if (wasSlow || input === "-" || sizeOf(input) > SMALL_FILE) await releaseSignals();
      // To listen after each small file would cost as much as to read it.
      if (performance.now() - heard > DEAF_MS) {
        await listen();
        heard = performance.now();
      }
      const begun = performance.now();
      inbox.push([index, perform(jobs[index])]);
      wasSlow = performance.now() - begun > SLOW_MS;
      empty();
    }
    // A thread that is still starting has no job to finish.
    const allGone = Promise.all(this.exits).then(() => true);
    for (let isOver = false; settled < jobs.length && !isOver; empty()) {
      isOver = inbox.length === 0 && (await Promise.race([allGone, this.nextMessage()]));
    }
    if (settled < jobs.length) throw this.fault;
  }

  /** No thread is ended in the middle of a write. */
  async dismiss(): Promise<void> {
    if (this.workers.length > 0) await releaseSignals();
    for (const worker of this.workers) void worker.terminate();
  }

  private nextMessage(): Promise<false> {
    return new Promise((resolve) => {
      this.onMessage = (): void => resolve(false);
    });
  }
}

/** The whole life of a thread other than the main one. */
export async function assist(assignment: Assignment): Promise<void> {
  const { options, jobs, gateCells } = assignment;
  setLimits(options.limits);
  // The main thread has shown the term's warnings.
  const { perform } = await performerFor({ ...options, isTermKnown: true });
  const gate = new Gate(gateCells);
  for (const index of claims(assignment)) {
    const done = perform(jobs[index]);
    parentPort?.postMessage([index, gate.pass(() => written(done)) ?? done]);
  }
}

/** What is left of a job once its files are written. */
function written({ files = [], ...rest }: Done): Done {
  return orFailed(() => {
    writeTogether(files);
    return rest;
  });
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
