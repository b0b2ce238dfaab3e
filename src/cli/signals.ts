// Ctrl-C must not leave a file half written, so it is held from the first write on, and heard between two writes.
import { setImmediate } from "node:timers/promises";
import { isMainThread } from "node:worker_threads";
import { Gate } from "./gate.ts";

const SIGNALS: readonly NodeJS.Signals[] = ["SIGINT", "SIGTERM", "SIGHUP"];
/** After a job that took so long, the next may take long too. */
const SLOW_MS: number = 200;
/** To listen after each small file would cost as much as to read it. */
const DEAF_MS: number = 50;

/** Open while signals are held, which only the main thread can see to. */
export const writeGate: Gate = new Gate();

export function holdSignals(): void {
  if (!isMainThread || writeGate.isOpen) return;
  for (const signal of SIGNALS) process.on(signal, end);
  writeGate.open();
}

/** Signals and messages are heard in the event loop's poll phase, which surely lies between two immediates. */
async function listen(): Promise<void> {
  await setImmediate();
  await setImmediate();
}

/**
 * Must come before work that may take long, during which a held signal would not be heard. Node drops one that comes in
 * the very instant of the release, so this is not done more often.
 */
export async function releaseSignals(): Promise<void> {
  if (!writeGate.isOpen) return;
  writeGate.close();
  await listen();
  for (const signal of SIGNALS) process.off(signal, end);
}

/** Sees to it, between the jobs of a batch, that signals and messages do not wait for long. */
export class Hearing {
  private heard: number = performance.now();

  /** Whether to `attend` ahead of the next job. */
  isDue(mayTakeLong: boolean): boolean {
    return mayTakeLong || performance.now() - this.heard > DEAF_MS;
  }

  async attend(mayTakeLong: boolean): Promise<void> {
    if (mayTakeLong || performance.now() - this.heard > SLOW_MS) await releaseSignals();
    await listen();
    this.heard = performance.now();
  }
}

function end(signal: NodeJS.Signals): void {
  writeGate.close();
  process.off(signal, end);
  process.kill(process.pid, signal);
}
