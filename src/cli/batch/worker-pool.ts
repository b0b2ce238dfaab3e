import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import { setImmediate } from "node:timers/promises";
import { type MessagePort, parentPort, Worker } from "node:worker_threads";
import { betweenWrites, writeBarrier } from "../../system/signals.ts";
import { writeTogether } from "../../system/write.ts";
import { setLimits } from "../../text/limits.ts";
import type { Job } from "../shared/jobs.ts";
import type { CommandOptions } from "../shared/options.ts";
import { type Done, orFailed, type Performer, performerFor } from "./job-runner.ts";
import { threadsThatPay, threadsWanted } from "./thread-count.ts";

/** What every thread is told at its start. The jobs follow in a message, and it takes the one at `next[0]` when it is free. */
export interface Assignment {
  readonly options: CommandOptions;
  readonly next: Int32Array;
}

/** This thread and some others. Those that `--jobs` asks for start at once, and else they come when they would pay. */
export class WorkerPool {
  private readonly assignment: Assignment;
  private readonly workers: Worker[] = [];
  private readonly exits: Promise<unknown>[] = [];
  /** What has been done and not yet settled. */
  private readonly inbox: [index: number, done: Done][] = [];
  private onMessage: (() => void) | undefined;
  private fault: unknown;

  constructor(options: CommandOptions) {
    this.assignment = { options, next: new Int32Array(new SharedArrayBuffer(4)) };
  }

  /** Lets a second thread get ready before the jobs are known, if `--jobs` will want one. */
  anticipate(): void {
    const { jobs, outDir } = this.assignment.options;
    if (Number(jobs) > 1 && outDir !== undefined) this.hire();
  }

  /** `settle` is told of each job, in their order. A crew does this once. */
  async performAll(jobs: readonly Job[], { perform }: Performer, settle: (done: Done) => void): Promise<void> {
    const { inbox } = this;
    const early = new Map<number, Done>();
    let settled = 0;
    const empty = (): void => {
      for (const [index, done] of inbox.splice(0)) early.set(index, done);
      for (let next = early.get(settled); next; next = early.get(settled)) {
        early.delete(settled++);
        settle(next);
      }
    };
    for (const index of this.ownJobs(jobs)) {
      inbox.push([index, written(perform(jobs[index]))]);
      // The other threads' messages arrive through the event loop.
      if (this.workers.length > 0) await setImmediate();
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
    if (this.workers.length > 0) await betweenWrites(() => Promise.all(this.workers.map((each) => each.terminate())));
  }

  /** Claims jobs for this thread, and hires others as it sees its pace. */
  private *ownJobs(jobs: readonly Job[]): Generator<number> {
    const { workers, assignment } = this;
    const wanted = threadsWanted(jobs, assignment.options.jobs);
    this.shareAmong(wanted ?? 1, jobs);
    const sizes = wanted === undefined ? jobs.map(sizeOf) : undefined;
    const bytes = sizes?.reduce((sum, size) => sum + size, 0) ?? 0;
    const cores = os.availableParallelism();
    const begun = performance.now();
    let bytesDone = 0;
    for (const index of claims(jobs, assignment)) {
      if (sizes && workers.length === 0) {
        const elapsedMs = performance.now() - begun;
        const pace = { elapsedMs, bytesDone, bytesLeft: bytes - bytesDone, jobsLeft: jobs.length - index };
        this.shareAmong(threadsThatPay(pace, cores), jobs);
      }
      bytesDone += sizes?.[index] ?? 0;
      yield index;
    }
  }

  private shareAmong(threads: number, jobs: readonly Job[]): void {
    while (this.workers.length < threads - 1) this.hire();
    for (const worker of this.workers) worker.postMessage(jobs);
  }

  private hire(): void {
    const worker = new Worker(__filename, { workerData: { assignment: this.assignment, writeBarrier } });
    worker.on("message", (message: [number, Done]) => {
      this.inbox.push(message);
      this.onMessage?.();
    });
    this.workers.push(worker);
    this.exits.push(once(worker, "exit").catch((thrown) => (this.fault = thrown)));
  }

  private nextMessage(): Promise<false> {
    return new Promise((resolve) => {
      this.onMessage = (): void => resolve(false);
    });
  }
}

/** The whole life of a thread other than the main one. */
export async function assist(assignment: Assignment): Promise<void> {
  const { options } = assignment;
  setLimits(options.limits);
  // The main thread has shown the term's warnings.
  const { perform } = await performerFor({ ...options, isTermKnown: true });
  const port = parentPort as MessagePort;
  const [jobs]: Job[][] = await once(port, "message");
  for (const index of claims(jobs, assignment)) port.postMessage([index, written(perform(jobs[index]))]);
}

/** What is left of a job once its files are written. */
function written({ files = [], ...rest }: Done): Done {
  return orFailed(() => {
    writeTogether(files);
    return rest;
  });
}

function* claims(jobs: readonly Job[], { next }: Assignment): Generator<number> {
  for (let index = Atomics.add(next, 0, 1); index < jobs.length; index = Atomics.add(next, 0, 1)) yield index;
}

function sizeOf({ input = "" }: Job): number {
  try {
    return fs.statSync(input).size;
  } catch {
    return 0;
  }
}
