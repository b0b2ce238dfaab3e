import { once } from "node:events";
import { isMainThread, Worker, workerData } from "node:worker_threads";
import { watchHeap } from "../../system/heap.ts";
import { printToStderr, report } from "../../system/io.ts";
import { listenForSignals, pollSignals, writeBarrier } from "../../system/signals.ts";
import { UsageError } from "../../system/usage.ts";
import { Failure } from "../../text/diagnostic.ts";
import { setLimits } from "../../text/limits.ts";
import { printable } from "../../text/render.ts";
import type { Command, Invocation, ParsedArgs } from "../arguments/command.ts";
import { limitsGiven } from "../arguments/limits.ts";

/** Reads the command line. Undefined means that it has been answered already, as for `--help`. */
type ArgumentParser = (args: readonly string[]) => Promise<Invocation | undefined>;

/** Runs the program called `name`. Its worker threads start from the same file, so they come here too. */
export function launch(name: string, commands: readonly Command[], parseArguments: ArgumentParser): void {
  watchHeap();
  (isMainThread ? runMainThread(parseArguments) : runWorker(commands))
    .finally(pollSignals)
    .catch((thrown: unknown) => reportFailure(name, thrown));
}

async function runMainThread(parseArguments: ArgumentParser): Promise<void> {
  const args = process.argv.slice(2);
  const invocation = await parseArguments(args);
  if (!invocation) return;
  const { command, argv } = invocation;
  if (!command.worksAfterWriting?.(argv)) return execute(command, argv);
  // This thread stays idle, so that it handles a signal at once, whatever the command is doing.
  listenForSignals();
  // A worker's `process.argv` is empty unless it is given one, and a hint may quote the command line.
  const worker = new Worker(__filename, { argv: args, workerData: { command: command.name, argv, writeBarrier } });
  [process.exitCode] = await once(worker, "exit");
}

async function runWorker(commands: readonly Command[]): Promise<void> {
  const command = commands.find(({ name }) => name === workerData.command);
  if (command) return execute(command, workerData.argv);
  // The pool that started this thread reports what it throws.
  void import("../batch/worker-pool.ts").then(({ runPoolWorker }) => runPoolWorker(workerData.setup));
}

function execute(command: Command, argv: ParsedArgs): Promise<void> {
  setLimits(limitsGiven(argv));
  return command.execute(argv);
}

function reportFailure(name: string, thrown: unknown): void {
  process.exitCode = thrown instanceof UsageError ? 2 : 1;
  if (thrown instanceof Failure) report(thrown.diagnostics);
  else for (const line of linesFor(name, thrown)) printToStderr(`${printable(line)}\n`);
}

function linesFor(name: string, thrown: unknown): string[] {
  if (thrown instanceof UsageError) return [...`${name}: ${thrown.message}`.split("\n"), `See ${name} --help.`];
  if (/allocation failed|ERR_WORKER_OUT_OF_MEMORY/.test(String(thrown)))
    return [`${name}: error: the memory is used up`];
  return [`${name}: internal error: ${thrown}`, "This is a fault in banana, not in your files."];
}
