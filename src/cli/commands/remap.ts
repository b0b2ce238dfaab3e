import fs from "node:fs";
import { attempt, print, readSome } from "../../system/io.ts";
import { SourceMapFinder } from "../../system/source-map-files.ts";
import { error, Failure } from "../../text/diagnostic.ts";
import { Remapper } from "../../unparser/source-maps/remap.ts";

/** Text without a line end is passed on after this time, since it may be a prompt. */
const SHORT_PAUSE_MS: number = 100;
/** After this time, the rest of a message or of a file's name is no longer waited for. */
const LONG_PAUSE_MS: number = 1500;

/**
 * Copies standard input to standard output, and rewrites the places in it. Text is passed on as soon as possible. The
 * command ends with its input, or when the reader closes the pipe.
 */
export async function remap(names: readonly string[]): Promise<void> {
  const maps = new SourceMapFinder(names);
  const remapper = new Remapper((file, framePackage) => maps.find(file, framePackage));
  const input = attempt("read <stdin>", () => fs.fstatSync(0));
  const hasReader = input.isFile() || input.isDirectory() ? filterFile(remapper) : await filterStream(remapper, maps);
  if (hasReader && pass(remapper.end())) maps.warnIfTraceUnmapped();
}

/** Prints `text`, and returns false if the reader has closed the pipe. */
function pass(text: string): boolean {
  return print(Buffer.from(text, "latin1"));
}

function filterFile(remapper: Remapper): boolean {
  const buffer = Buffer.allocUnsafe(1 << 16);
  for (let size = readSome(0, "<stdin>", buffer); size > 0; size = readSome(0, "<stdin>", buffer))
    if (!pass(remapper.write(buffer.toString("latin1", 0, size)))) return false;
  return true;
}

/** A pipe or a terminal may pause. A pause is counted from the first text after the last line end. */
function filterStream(remapper: Remapper, maps: SourceMapFinder): Promise<boolean> {
  const { stdin } = process;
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
    stdin.on("data", (chunk: Buffer) => {
      if (chunk.includes("\n")) stopTimers();
      step(() => remapper.write(chunk.toString("latin1")));
      after(SHORT_PAUSE_MS, () => step(() => remapper.pause()));
      after(LONG_PAUSE_MS, () => {
        step(() => remapper.flush());
        maps.warnIfTraceUnmapped();
      });
    });
    stdin.on("end", () => resolve(true));
    stdin.on("error", ({ message }: Error) => reject(new Failure(error(undefined, `cannot read <stdin>: ${message}`))));
  }).finally(() => {
    stopTimers();
    stdin.destroy();
  });
}
