// Ctrl-C must not leave a file half written, and must never be lost.
//
// Node drops a signal that arrives while its listener is being removed, so the listeners stay once they are added.
// From then on a signal waits for the main thread's event loop. That thread may therefore write only at the end of its
// work; a command that goes on after a write runs in a worker, while the main thread just listens (see launch.ts).
import { setImmediate } from "node:timers/promises";
import { isMainThread, workerData } from "node:worker_threads";

const SIGNALS: readonly NodeJS.Signals[] = ["SIGINT", "SIGTERM", "SIGHUP"];

/**
 * `writeBarrier` is two counters that all threads share. The one at WRITERS is the number of threads that are writing a
 * file. The one at BLOCKERS is the number of callers that want no write to begin.
 */
const WRITERS = 0;
const BLOCKERS = 1;
export const writeBarrier: Int32Array = isMainThread
  ? new Int32Array(new SharedArrayBuffer(8))
  : (workerData?.writeBarrier ?? new Int32Array(new SharedArrayBuffer(8)));

/** The wait for writers is limited, since a thread that dies in the middle of a write never decrements the counter. */
const LONGEST_WRITE_MS: number = 10_000;

let isListening: boolean = false;

/** From now on, a signal ends the process only between two writes. */
export function listenForSignals(): void {
  if (!isMainThread || isListening) return;
  isListening = true;
  for (const signal of SIGNALS) process.on(signal, onSignal);
}

/** For code that runs within the user's own program, to which the signals belong. */
export function leaveSignalsAlone(): void {
  isListening = true;
}

const cleanups: Set<() => void> = new Set();
let diverted: ((signal: NodeJS.Signals) => void) | undefined;

/** Has `cleanup` run if a signal ends the process, the latest first. The function returned calls that off. */
export function beforeExit(cleanup: () => void): () => void {
  listenForSignals();
  cleanups.add(cleanup);
  return (): void => void cleanups.delete(cleanup);
}

/** While there is a `handler`, a signal goes to it and does not end the process. */
export function divertSignals(handler: ((signal: NodeJS.Signals) => void) | undefined): void {
  listenForSignals();
  diverted = handler;
}

/** Lets a signal that came during the last write end the process. The event loop polls between two immediates. */
export async function pollSignals(): Promise<void> {
  if (!isListening) return;
  await setImmediate();
  await setImmediate();
}

/** Runs `write` to its end, even if a signal comes or its thread is to be stopped meanwhile. */
export function uninterrupted(write: () => void): void {
  listenForSignals();
  Atomics.add(writeBarrier, WRITERS, 1);
  while (Atomics.load(writeBarrier, BLOCKERS) > 0) {
    endWrite();
    waitForZero(BLOCKERS, Infinity);
    Atomics.add(writeBarrier, WRITERS, 1);
  }
  try {
    write();
  } finally {
    endWrite();
  }
}

/** Waits for the writes that are under way, and lets none begin until `stop` has finished. */
export async function betweenWrites(stop: () => Promise<unknown>): Promise<void> {
  blockWrites();
  await stop();
  Atomics.sub(writeBarrier, BLOCKERS, 1);
  Atomics.notify(writeBarrier, BLOCKERS);
}

function onSignal(signal: NodeJS.Signals): void {
  (diverted ?? exitBySignal)(signal);
}

export function exitBySignal(signal: NodeJS.Signals): void {
  // Without its listener the signal has its usual effect, so a second Ctrl-C does not wait for a slow disk.
  process.off(signal, onSignal);
  blockWrites();
  for (const cleanup of [...cleanups].reverse()) cleanup();
  process.kill(process.pid, signal);
}

function blockWrites(): void {
  Atomics.add(writeBarrier, BLOCKERS, 1);
  waitForZero(WRITERS, LONGEST_WRITE_MS);
}

function endWrite(): void {
  Atomics.sub(writeBarrier, WRITERS, 1);
  Atomics.notify(writeBarrier, WRITERS);
}

function waitForZero(counter: number, timeoutMs: number): void {
  for (let value = Atomics.load(writeBarrier, counter); value > 0; value = Atomics.load(writeBarrier, counter)) {
    if (Atomics.wait(writeBarrier, counter, value, timeoutMs) === "timed-out") return;
  }
}
