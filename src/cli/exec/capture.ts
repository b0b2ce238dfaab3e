// Runs a program for what it prints, under limits, so that it cannot hold up or flood the caller.
import { type ChildProcess, spawn } from "node:child_process";
import { beforeExit } from "../../system/signals.ts";
import { Failure, resultOrFailure } from "../../text/diagnostic.ts";
import { cannotStart } from "./errors.ts";
import type { Launcher } from "./launcher.ts";
import { remapperFor, Scratch, type Unit } from "./program.ts";

export interface CaptureLimits {
  /** For the program itself. A compiler gets `COMPILER_SECONDS`. */
  readonly seconds: number;
  /** For each of the two streams. */
  readonly bytes: number;
}

export interface Captured {
  readonly stdout: string;
  /** With its places at the input's lines. */
  readonly stderr: string;
  /** Whether the last process was the program itself, and not its compiler. */
  readonly hasStarted: boolean;
  /** The exit status, the signal that ended it, or the limit that it passed. */
  readonly end: number | NodeJS.Signals | "time" | "output";
  /** Why a program that has been compiled cannot be started, such as that it has no main method. */
  readonly fault?: string;
}

const COMPILER_SECONDS: number = 120;

/**
 * The program has an empty input and a folder of its own. This throws a `Failure` only for a fault of the machine, such
 * as a missing compiler, and never for one of the program.
 */
export async function capture(unit: Unit, launcher: Launcher, limits: CaptureLimits): Promise<Captured> {
  launcher.check?.();
  const scratch = new Scratch();
  try {
    const { files, steps } = launcher.launch([unit], scratch, [], { isCaptured: true });
    let last: Captured = { stdout: "", stderr: "", hasStarted: false, end: 0 };
    for (const pending = steps[Symbol.iterator](); last.end === 0; ) {
      const next = resultOrFailure(() => pending.next());
      if (next instanceof Failure) return { ...last, fault: next.message };
      if (next.done) break;
      const { words, isProgram } = next.value;
      const { stdout, stderr, end } = await run(
        words,
        scratch.folder,
        isProgram ? limits : { ...limits, seconds: COMPILER_SECONDS },
      );
      const remapper = remapperFor(files);
      const remapped = Buffer.from(remapper.write(stderr.toString("latin1")) + remapper.end(), "latin1");
      last = { stdout: stdout.toString(), stderr: remapped.toString(), hasStarted: isProgram, end };
    }
    return last;
  } finally {
    scratch.remove();
  }
}

interface Finished {
  readonly stdout: Buffer;
  readonly stderr: Buffer;
  readonly end: Captured["end"];
}

function run([program, ...args]: readonly string[], cwd: string, { seconds, bytes }: CaptureLimits): Promise<Finished> {
  // In a process group of its own, the program can be stopped together with all that it has started.
  const child = spawn(program, args, {
    cwd,
    stdio: ["ignore", "pipe", "pipe"],
    detached: process.platform !== "win32",
  });
  const forget = beforeExit(() => killGroup(child));
  let passed: "time" | "output" | undefined;
  const stop = (limit: typeof passed): void => {
    passed ??= limit;
    killGroup(child);
    // A process that has left the group may still hold the pipes.
    for (const stream of [child.stdout, child.stderr]) stream.destroy();
  };
  const timer = setTimeout(() => stop("time"), Math.min(seconds * 1000, 2 ** 31 - 1));
  const [stdout, stderr] = [child.stdout, child.stderr].map((stream) => {
    const chunks: Buffer[] = [];
    let size = 0;
    stream.on("data", (chunk: Buffer) => {
      chunks.push(chunk.subarray(0, Math.max(0, bytes - size)));
      size += chunk.length;
      if (size > bytes) stop("output");
    });
    return chunks;
  });
  return new Promise<Finished>((resolve, reject) => {
    child.on("error", ({ code, message }: NodeJS.ErrnoException) =>
      reject(new Failure(cannotStart(program, code, message))),
    );
    child.on("exit", () => killGroup(child));
    child.on("close", (status, signal) =>
      resolve({
        stdout: Buffer.concat(stdout),
        stderr: Buffer.concat(stderr),
        end: passed ?? signal ?? (status as number),
      }),
    );
  }).finally(() => {
    clearTimeout(timer);
    forget();
  });
}

function killGroup(child: ChildProcess): void {
  try {
    if (process.platform === "win32" || child.pid === undefined) child.kill("SIGKILL");
    else process.kill(-child.pid, "SIGKILL");
  } catch {
    // The group has ended already.
  }
}
