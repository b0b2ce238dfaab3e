import { setImmediate } from "node:timers/promises";

const SIGNALS: readonly NodeJS.Signals[] = ["SIGINT", "SIGTERM", "SIGHUP"];

let holds: number = 0;

/**
 * Makes Ctrl-C wait until the synchronous work at hand is done, so that no file is left half written. At all other
 * times there is no listener, since one would not be heard during a long parse. Node drops a signal that
 * comes just as the listener is removed, so now and then it takes a second Ctrl-C.
 */
export function holdSignals(): void {
  if (holds++ === 0) for (const signal of SIGNALS) process.on(signal, end);
  void nextPoll().then(() => --holds === 0 && release());
}

/** Lets signals and messages from other threads be heard. */
export async function signalsReleased(): Promise<void> {
  do await setImmediate();
  while (holds > 0);
}

/** Signals are heard in the event loop's poll phase, which surely lies between two immediates. */
async function nextPoll(): Promise<void> {
  await setImmediate();
  await setImmediate();
}

function release(): void {
  for (const signal of SIGNALS) process.off(signal, end);
}

function end(signal: NodeJS.Signals): void {
  release();
  process.kill(process.pid, signal);
}
