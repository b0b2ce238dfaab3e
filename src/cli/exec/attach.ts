// Runs a program as if the user had started it: input, output, signals and the exit status are its own. Only its
// standard error passes through here, so that its places can be brought back to the user's lines.
import { spawn } from "node:child_process";
import { setTimeout } from "node:timers/promises";
import tty from "node:tty";
import { writeStream } from "../../system/io.ts";
import { divertSignals } from "../../system/signals.ts";
import { Failure } from "../../text/diagnostic.ts";
import { remapStream } from "../shared/remap-stream.ts";
import { cannotStart } from "./errors.ts";
import type { Launch, Step } from "./launcher.ts";
import { remapperFor } from "./program.ts";

export interface Ending {
  /** The exit status, or the signal that ended the last process. */
  readonly end: number | NodeJS.Signals;
  /** A signal that this process has received meanwhile. */
  readonly received?: NodeJS.Signals;
}

/** How long a process that the program has left running may go on writing to standard error. */
const LINGER_MS: number = 500;
/** How long a program that is asked to stop may take. */
const STOP_MS: number = 2000;

/** Takes the steps until one fails. `stop` ends the program, as for a restart. */
export async function attach({ files, steps }: Launch, stop?: AbortSignal): Promise<Ending> {
  let ending: Ending = { end: 0 };
  for (const step of steps) {
    ending = await runStep(step, files, stop);
    if (ending.end !== 0 || stop?.aborted) break;
    // A compiler that a signal has missed must not go on to the program.
    if (ending.received && !step.isProgram) return { ...ending, end: ending.received };
  }
  return ending;
}

async function runStep(
  { words: [program, ...args], isProgram }: Step,
  files: Launch["files"],
  stop?: AbortSignal,
): Promise<Ending> {
  const child = spawn(program, args, { stdio: isProgram ? ["inherit", "inherit", "pipe"] : ["ignore", 2, "pipe"] });
  const stderr = child.stderr as NodeJS.ReadStream;
  let received: NodeJS.Signals | undefined;
  divertSignals((signal) => {
    received = signal;
    // A terminal sends Ctrl-C to the program itself, which should not get it twice.
    if (signal !== "SIGINT" || ![0, 1, 2].some(tty.isatty)) child.kill(signal);
  });
  const end = (): void => {
    child.kill();
    void setTimeout(STOP_MS, undefined, { ref: false }).then(() => child.kill("SIGKILL"));
  };
  stop?.addEventListener("abort", end);
  const remapper = remapperFor(files);
  const pass = (text: string): boolean => writeStream(2, Buffer.from(text, "latin1"));
  const passing = remapStream(stderr, remapper, pass);
  try {
    const status = await new Promise<Ending["end"]>((resolve, reject) => {
      child.on("error", ({ code, message }: NodeJS.ErrnoException) =>
        reject(new Failure(cannotStart(program, code, message))),
      );
      child.on("exit", (code, signal) => resolve(signal ?? (code as number)));
    });
    // What the program itself wrote last is in the pipe already, and is read before the timer is looked at again.
    await Promise.race([passing, setTimeout(LINGER_MS, undefined, { ref: false }).then(() => setTimeout(10))]);
    pass(remapper.end());
    return { end: status, received };
  } finally {
    stderr.destroy();
    stop?.removeEventListener("abort", end);
    divertSignals(undefined);
  }
}
