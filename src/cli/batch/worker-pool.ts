import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import { setImmediate } from "node:timers/promises";
import { type MessagePort, parentPort, Worker } from "node:worker_threads";
import { betweenWrites, writeBarrier } from "../../system/signals.ts";
import { writeTogether } from "../../system/write.ts";
import { setLimits } from "../../text/limits.ts";
import type { Job } from "../shared/jobs.ts";
import { type CommandOptions, hasOnlyInputs } from "../shared/options.ts";
import { type JobResult, type JobRunner, jobRunnerFor, orFailed } from "./job-runner.ts";
import { requestedThreads, worthwhileThreads } from "./thread-count.ts";

/** What a worker receives at its start. The list of jobs follows in a message. */
export interface WorkerSetup {
  readonly options: CommandOptions;
  /** Its one element is shared by all threads, and is the index of the first job that no thread has claimed. */
  readonly next: Int32Array;
}

/**
 * Spreads jobs over this thread and some workers. The workers that `--jobs` asks for start at once. Without that
 * option, they start when the measured throughput shows that they are worthwhile.
 */
export class WorkerPool {
  private readonly setup: WorkerSetup;
  private readonly workers: Worker[] = [];
  private readonly exits: Promise<unknown>[] = [];
  /** The results that have arrived from any thread and have not been handled yet. */
  private readonly inbox: [index: number, result: JobResult][] = [];
  private onMessage: (() => void) | undefined;
  private fault: unknown;

  constructor(options: CommandOptions) {
    this.setup = { options, next: new Int32Array(new SharedArrayBuffer(4)) };
  }

  /** Starts one worker before the jobs are known, if `--jobs` asks for several threads. */
  warmUp(): void {
    const { options } = this.setup;
    if (Number(options.jobs) > 1 && (options.outDir !== undefined || hasOnlyInputs(options))) this.spawnWorker();
  }

  /** Runs the jobs, and calls `onResult` with each result, in the order of the jobs. A pool can do this only once. */
  async runAll(jobs: readonly Job[], { runJob }: JobRunner, onResult: (result: JobResult) => void): Promise<void> {
    const { inbox } = this;
    const outOfOrder = new Map<number, JobResult>();
    let reported = 0;
    const deliverInOrder = (): void => {
      for (const [index, result] of inbox.splice(0)) outOfOrder.set(index, result);
      for (let next = outOfOrder.get(reported); next; next = outOfOrder.get(reported)) {
        outOfOrder.delete(reported++);
        onResult(next);
      }
    };
    for (const index of this.ownJobs(jobs)) {
      inbox.push([index, writeFiles(runJob(jobs[index]))]);
      // The other threads' messages arrive through the event loop.
      if (this.workers.length > 0) await setImmediate();
      deliverInOrder();
    }
    // The loop ends with the last result, so it does not wait for a worker that is still starting and has no job.
    const allExited = Promise.all(this.exits).then(() => true);
    for (let isOver = false; reported < jobs.length && !isOver; deliverInOrder()) {
      isOver = inbox.length === 0 && (await Promise.race([allExited, this.nextMessage()]));
    }
    if (reported < jobs.length) throw this.fault;
  }

  /** Stops the workers, but never in the middle of a write. */
  async terminate(): Promise<void> {
    if (this.workers.length > 0) await betweenWrites(() => Promise.all(this.workers.map((each) => each.terminate())));
  }

  /** Claims jobs for this thread, and starts workers once its throughput calls for them. */
  private *ownJobs(jobs: readonly Job[]): Generator<number> {
    const { workers, setup } = this;
    const wanted = requestedThreads(jobs, setup.options.jobs);
    this.distribute(wanted ?? 1, jobs);
    const sizes = wanted === undefined ? jobs.map(sizeOf) : undefined;
    const bytes = sizes?.reduce((sum, size) => sum + size, 0) ?? 0;
    const cores = os.availableParallelism();
    const startTime = performance.now();
    let bytesDone = 0;
    for (const index of claimJobs(jobs, setup)) {
      if (sizes && workers.length === 0) {
        const elapsedMs = performance.now() - startTime;
        const throughput = { elapsedMs, bytesDone, bytesLeft: bytes - bytesDone, jobsLeft: jobs.length - index };
        this.distribute(worthwhileThreads(throughput, cores), jobs);
      }
      bytesDone += sizes?.[index] ?? 0;
      yield index;
    }
  }

  private distribute(threads: number, jobs: readonly Job[]): void {
    while (this.workers.length < threads - 1) this.spawnWorker();
    for (const worker of this.workers) worker.postMessage(jobs);
  }

  private spawnWorker(): void {
    const worker = new Worker(__filename, { workerData: { setup: this.setup, writeBarrier } });
    worker.on("message", (message: [number, JobResult]) => {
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

/** The main function of a worker. */
export async function runPoolWorker(setup: WorkerSetup): Promise<void> {
  const { options } = setup;
  setLimits(options.limits);
  // The main thread has shown the term's warnings.
  const { runJob } = await jobRunnerFor({ ...options, isTermReported: true });
  const port = parentPort as MessagePort;
  const [jobs]: Job[][] = await once(port, "message");
  for (const index of claimJobs(jobs, setup)) port.postMessage([index, writeFiles(runJob(jobs[index]))]);
}

/** Writes a job's files, and returns the rest of its result. */
function writeFiles({ files = [], ...rest }: JobResult): JobResult {
  return orFailed(() => {
    writeTogether(files);
    return rest;
  });
}

function* claimJobs(jobs: readonly Job[], { next }: WorkerSetup): Generator<number> {
  for (let index = Atomics.add(next, 0, 1); index < jobs.length; index = Atomics.add(next, 0, 1)) yield index;
}

function sizeOf({ input = "" }: Job): number {
  try {
    return fs.statSync(input).size;
  } catch {
    return 0;
  }
}
