import type { Answer, Kind, Question, Reply } from "../protocol.ts";

/** The build fills it in. */
declare const WORKER_SCRIPT: string;
declare const trustedTypes: {
  createPolicy(name: string, rules: { createScriptURL(): string }): { createScriptURL(input: string): string };
};

const SCRIPT: string = workerAddress();

/** How long a question that is no longer wanted may run on. Ending a worker loses the term that it has reduced. */
const GRACE_MS: number = 600;

/** A question that was stopped, or that a later one has replaced. */
export class Abandoned extends Error {}

interface Job {
  readonly message: { readonly kind: Kind; readonly question: unknown };
  resolve(answer: never): void;
  reject(reason: Error): void;
}

/** A worker that answers the latest question put to it. */
export class Lane {
  private worker: Worker | undefined;
  private running: Job | undefined;
  private waiting: Job | undefined;
  private deadline: number | undefined;

  constructor(private readonly onChange: () => void) {}

  get isBusy(): boolean {
    return this.running !== undefined;
  }

  ask<K extends Kind>(kind: K, question: Question<K>): Promise<Answer<K>> {
    return new Promise((resolve, reject) => {
      const job: Job = { message: { kind, question }, resolve, reject };
      this.abandon();
      if (this.running && JSON.stringify(this.running.message) === JSON.stringify(job.message)) {
        this.running = job;
        this.reprieve();
      } else {
        this.waiting = job;
        if (!this.running) this.next();
      }
    });
  }

  /** No answer is wanted any more. */
  abandon(): void {
    for (const job of [this.running, this.waiting]) job?.reject(new Abandoned());
    this.waiting = undefined;
    if (this.running) this.deadline ??= setTimeout(() => this.restart(), GRACE_MS);
  }

  stop(): void {
    this.abandon();
    if (this.running) this.restart();
  }

  private reprieve(): void {
    clearTimeout(this.deadline);
    this.deadline = undefined;
  }

  private restart(): void {
    this.worker?.terminate();
    this.worker = undefined;
    this.next();
  }

  private next(): void {
    this.reprieve();
    [this.running, this.waiting] = [this.waiting, undefined];
    if (this.running) {
      this.worker ??= this.spawn();
      this.worker.postMessage(this.running.message);
    }
    this.onChange();
  }

  private spawn(): Worker {
    const worker = new Worker(SCRIPT);
    worker.onmessage = ({ data }: MessageEvent<Reply>): void => {
      if (worker !== this.worker) return;
      if ("fault" in data) this.running?.reject(new Error(data.fault));
      else this.running?.resolve(data.answer as never);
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

/** The page's policy lets only this one address become a script. */
function workerAddress(): string {
  const address = URL.createObjectURL(new Blob([WORKER_SCRIPT], { type: "text/javascript" }));
  if (typeof trustedTypes === "undefined") return address;
  return trustedTypes.createPolicy("worker", { createScriptURL: (): string => address }).createScriptURL("");
}
