import type { RequestKind, RequestOf, ResponseOf, WorkerReply } from "../protocol.ts";

/** The code of the worker, which scripts/build.ts defines. */
declare const WORKER_SCRIPT: string;
declare const trustedTypes: {
  createPolicy(name: string, rules: { createScriptURL(): string }): { createScriptURL(input: string): string };
};

const SCRIPT: string = workerAddress();

/**
 * How long a cancelled request may keep running before its worker is terminated, which loses the worker's reduced term.
 */
const GRACE_MS: number = 600;

/** The rejection of a request that was stopped, or that a later one has replaced. */
export class Cancelled extends Error {}

interface Job {
  readonly message: { readonly kind: RequestKind; readonly request: unknown };
  resolve(response: never): void;
  reject(reason: Error): void;
}

/** Sends requests to one web worker. Only the latest request is answered, and it cancels all earlier ones. */
export class WorkerClient {
  private worker: Worker | undefined;
  private running: Job | undefined;
  private waiting: Job | undefined;
  private deadline: number | undefined;

  constructor(private readonly onChange: () => void) {}

  get isBusy(): boolean {
    return this.running !== undefined;
  }

  send<K extends RequestKind>(kind: K, request: RequestOf<K>): Promise<ResponseOf<K>> {
    return new Promise((resolve, reject) => {
      const job: Job = { message: { kind, request }, resolve, reject };
      this.cancel();
      if (this.running && JSON.stringify(this.running.message) === JSON.stringify(job.message)) {
        this.running = job;
        this.clearDeadline();
      } else {
        this.waiting = job;
        if (!this.running) this.next();
      }
    });
  }

  /** Rejects the running request and the waiting one. */
  cancel(): void {
    for (const job of [this.running, this.waiting]) job?.reject(new Cancelled());
    this.waiting = undefined;
    if (this.running) this.deadline ??= setTimeout(() => this.restart(), GRACE_MS);
  }

  stop(): void {
    this.cancel();
    if (this.running) this.restart();
  }

  private clearDeadline(): void {
    clearTimeout(this.deadline);
    this.deadline = undefined;
  }

  private restart(): void {
    this.worker?.terminate();
    this.worker = undefined;
    this.next();
  }

  private next(): void {
    this.clearDeadline();
    [this.running, this.waiting] = [this.waiting, undefined];
    if (this.running) {
      this.worker ??= this.spawn();
      this.worker.postMessage(this.running.message);
    }
    this.onChange();
  }

  private spawn(): Worker {
    const worker = new Worker(SCRIPT);
    worker.onmessage = ({ data }: MessageEvent<WorkerReply>): void => {
      if (worker !== this.worker) return;
      if ("fault" in data) this.running?.reject(new Error(data.fault));
      else this.running?.resolve(data.response as never);
      this.next();
    };
    worker.onerror = ({ message }: ErrorEvent): void => {
      if (worker !== this.worker) return;
      this.running?.reject(new Error(message ?? "the browser did not start the page's worker"));
      this.restart();
    };
    return worker;
  }
}

/** The page's Trusted Types policy lets only this one address become a script. */
function workerAddress(): string {
  const address = URL.createObjectURL(new Blob([WORKER_SCRIPT], { type: "text/javascript" }));
  if (typeof trustedTypes === "undefined") return address;
  return trustedTypes.createPolicy("worker", { createScriptURL: (): string => address }).createScriptURL("");
}
