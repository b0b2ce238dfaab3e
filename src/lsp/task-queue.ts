import { Worker } from "node:worker_threads";
import type { Diagnostic } from "vscode-languageserver";
import type { AnalysisJob, AnalysisReply, ThreadSetup } from "./analysis-thread.ts";
import { analysisFailed } from "./errors.ts";

/** How long a thread may take to cancel a job. After that it is replaced, and its caches are lost. */
const CANCEL_TIMEOUT_MS: number = 1500;

export interface Task extends AnalysisJob {
  /** The task with the highest priority runs first. */
  readonly priority: number;
  receive(diagnostics: Diagnostic[]): void;
}

/** A priority queue of tasks for one analysis thread. It holds at most one task for each buffer. */
export class TaskQueue {
  private readonly cancelFlag: Int32Array = new Int32Array(new SharedArrayBuffer(4));
  /** The tasks that are still wanted, the running one included. */
  private readonly pending: Map<string, Task> = new Map();
  private worker: Worker | undefined;
  private running: Task | undefined;
  private deadline: NodeJS.Timeout | undefined;

  constructor(private readonly setup: Omit<ThreadSetup, "cancelFlag">) {}

  add(task: Task): void {
    this.cancel(task.uri);
    this.pending.set(task.uri, task);
    if (this.running && this.running.priority < task.priority) this.interrupt();
    // The start is deferred, since the same edit may add more tasks, of a higher priority.
    queueMicrotask(() => this.startNext());
  }

  cancel(uri: string): void {
    this.pending.delete(uri);
    if (this.running?.uri === uri) this.interrupt();
  }

  private interrupt(): void {
    Atomics.store(this.cancelFlag, 0, 1);
    this.deadline ??= setTimeout(() => {
      void this.worker?.terminate();
      this.worker = undefined;
      this.handleReply("stopped");
    }, CANCEL_TIMEOUT_MS);
  }

  private startNext(): void {
    const [task] = [...this.pending.values()].sort((a, b) => b.priority - a.priority);
    if (this.running || !task) return;
    this.running = task;
    Atomics.store(this.cancelFlag, 0, 0);
    this.worker ??= this.spawn();
    this.worker.postMessage({ uri: task.uri, snapshot: task.snapshot } satisfies AnalysisJob);
  }

  private spawn(): Worker {
    const worker = new Worker(__filename, {
      workerData: { ...this.setup, cancelFlag: this.cancelFlag } satisfies ThreadSetup,
    });
    worker.on("message", (reply: AnalysisReply) => worker === this.worker && this.handleReply(reply));
    worker.on("error", (thrown: unknown) => {
      if (worker !== this.worker) return;
      this.worker = undefined;
      this.handleReply([analysisFailed(thrown)]);
      this.handleReply("done");
    });
    return worker;
  }

  /** Handles a message from the thread. A task that was stopped only to make way for another stays in the queue. */
  private handleReply(reply: AnalysisReply): void {
    const task = this.running && this.pending.get(this.running.uri) === this.running ? this.running : undefined;
    if (Array.isArray(reply)) {
      task?.receive(reply);
      return;
    }
    if (task && reply === "done") this.pending.delete(task.uri);
    clearTimeout(this.deadline);
    this.deadline = undefined;
    this.running = undefined;
    this.startNext();
  }
}
