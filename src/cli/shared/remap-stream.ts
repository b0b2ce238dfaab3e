import type { Readable } from "node:stream";
import { error, Failure } from "../../text/diagnostic.ts";
import type { Remapper } from "../../unparser/source-maps/remap.ts";

/** Text without a line end is passed on after this time, since it may be a prompt. */
const SHORT_PAUSE_MS: number = 100;
/** After this time, the rest of a message or of a file's name is no longer waited for. */
const LONG_PAUSE_MS: number = 1500;

/**
 * Passes on what comes from a pipe or a terminal, which may pause. A pause is counted from the first text after the last
 * line end. The result is false if `pass` has said that the reader is gone. `remapper.end` is left to the caller.
 */
export function remapStream(
  input: Readable,
  remapper: Remapper,
  pass: (text: string) => boolean,
  onLongPause?: () => void,
): Promise<boolean> {
  const timers = new Map<number, NodeJS.Timeout>();
  const stopTimers = (): void => {
    for (const timer of timers.values()) clearTimeout(timer);
    timers.clear();
  };
  const after = (ms: number, action: () => void): void => {
    if (timers.has(ms)) return;
    // Input that came while this process was busy is read before an immediate runs, and may call the pause off.
    const timer = setTimeout(() => setImmediate(() => timers.get(ms) === timer && timers.delete(ms) && action()), ms);
    timers.set(ms, timer);
  };
  return new Promise<boolean>((resolve, reject) => {
    const step = (textToPass: () => string): void => {
      try {
        if (!pass(textToPass())) resolve(false);
      } catch (thrown) {
        reject(thrown);
      }
    };
    input.on("data", (chunk: Buffer) => {
      if (chunk.includes("\n")) stopTimers();
      step(() => remapper.write(chunk.toString("latin1")));
      after(SHORT_PAUSE_MS, () => step(() => remapper.pause()));
      after(LONG_PAUSE_MS, () => {
        step(() => remapper.flush());
        onLongPause?.();
      });
    });
    for (const event of ["end", "close"]) input.on(event, () => resolve(true));
    input.on("error", ({ message }: Error) =>
      reject(new Failure(error(undefined, `cannot read the text to remap: ${message}`))),
    );
  }).finally(() => {
    stopTimers();
    input.destroy();
  });
}
