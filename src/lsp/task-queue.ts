import { Worker } from "node:worker_threads";
import type { Diagnostic } from "vscode-languageserver";
import type { AnalysisJob, AnalysisReply, Setup } from "./analysis-thread.ts";
import { notExamined } from "./errors.ts";

/** How long a thread has to give up a job, before it is replaced and what it remembers is lost. */
const PATIENCE_MS: number = 1500;

export interface Task extends AnalysisJob {
  /** The highest goes first. */
  readonly rank: number;
  receive(diagnostics: Diagnostic[]): void;
}

/** Feeds one thread with tasks, at most one for each buffer. */
export class Queue {
  private readonly stop: Int32Array = new Int32Array(new SharedArrayBuffer(4));
  /** The tasks that are still wanted, the running one included. */
  private readonly wanted: Map<string, Task> = new Map();
  private worker: Worker | undefined;
  private running: Task | undefined;
  private deadline: NodeJS.Timeout | undefined;

  constructor(private readonly setup: Omit<Setup, "stop">) {}

  add(task: Task): void {
    this.cancel(task.uri);
    this.wanted.set(task.uri, task);
    if (this.running && this.running.rank < task.rank) this.interrupt();
    // One edit may cause more tasks, of a higher rank.
    queueMicrotask(() => this.startNext());
  }

  cancel(uri: string): void {
    this.wanted.delete(uri);
    if (this.running?.uri === uri) this.interrupt();
  }

  private interrupt(): void {
    Atomics.store(this.stop, 0, 1);
    this.deadline ??= setTimeout(() => {
      void this.worker?.terminate();
      this.worker = undefined;
      this.hear("stopped");
    }, PATIENCE_MS);
  }

  private startNext(): void {
    const [task] = [...this.wanted.values()].sort((a, b) => b.rank - a.rank);
    if (this.running || !task) return;
    this.running = task;
    Atomics.store(this.stop, 0, 0);
    this.worker ??= this.spawn();
    this.worker.postMessage({ uri: task.uri, snapshot: task.snapshot } satisfies AnalysisJob);
  }

  private spawn(): Worker {
    const worker = new Worker(__filename, { workerData: { ...this.setup, stop: this.stop } satisfies Setup });
    worker.on("message", (reply: AnalysisReply) => worker === this.worker && this.hear(reply));
    worker.on("error", (thrown: unknown) => {
      if (worker !== this.worker) return;
      this.worker = undefined;
      this.hear([notExamined(thrown)]);
      this.hear("done");
    });
    return worker;
  }

  /** A task that was stopped only to make way for another is run again later. */
  private hear(reply: AnalysisReply): void {
    const task = this.running && this.wanted.get(this.running.uri) === this.running ? this.running : undefined;
    if (Array.isArray(reply)) {
      task?.receive(reply);
      return;
    }
    if (task && reply === "done") this.wanted.delete(task.uri);
    clearTimeout(this.deadline);
    this.deadline = undefined;
    this.running = undefined;
    this.startNext();
  }
}
