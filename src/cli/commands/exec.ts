import os from "node:os";
import { setTimeout } from "node:timers/promises";
import { stampOf } from "../../system/files.ts";
import { printToStderr, report } from "../../system/io.ts";
import { exitBySignal } from "../../system/signals.ts";
import { UsageError } from "../../system/usage.ts";
import { Failure } from "../../text/diagnostic.ts";
import { pauseFor } from "../batch/watch.ts";
import { attach, type Ending } from "../exec/attach.ts";
import { type ExecArgs, type Observer, planFor } from "../exec/plan.ts";
import { Scratch } from "../exec/program.ts";

export async function exec(argv: ExecArgs): Promise<void> {
  if (argv.watch) return watch(argv);
  const { end } = await runOnce(argv);
  process.exitCode = typeof end === "number" ? end : 128 + os.constants.signals[end];
  // A shell leaves its loop after Ctrl-C only if the command has died of that signal.
  if (end === "SIGINT" || end === "SIGTERM" || end === "SIGHUP") exitBySignal(end);
  else if (typeof end !== "number" && end !== "SIGPIPE") printToStderr(`banana: the program was ended by ${end}\n`);
}

async function runOnce(argv: ExecArgs, observer?: Observer, stop?: AbortSignal): Promise<Ending> {
  const { launcher, units, isMainGuessed } = planFor(argv, observer);
  const scratch = new Scratch();
  try {
    return await attach(launcher.launch(units, scratch, argv.rest, { isMainGuessed }), stop);
  } finally {
    scratch.remove();
  }
}

/** Runs the program again after each change, and stops it first if it is still running. Only a signal ends this. */
async function watch(argv: ExecArgs): Promise<void> {
  if (argv.words.includes("-")) throw new UsageError("--watch needs files, not standard input");
  const status = (text: string): void => printToStderr(argv.quiet ? "" : `${text}; watching for changes\n`);
  for (;;) {
    const changes = new Changes();
    const restart = new AbortController();
    const running = runOnce(argv, changes, restart.signal).then(
      ({ end, received }) => {
        if (received) exitBySignal(received);
        else if (!restart.signal.aborted) status(typeof end === "number" ? `exit status ${end}` : `ended by ${end}`);
      },
      (thrown: unknown) => {
        if (!(thrown instanceof Failure)) throw thrown;
        report(thrown.diagnostics);
        status("nothing run");
      },
    );
    // An error that no change can fix, such as wrong usage, ends the wait too.
    await Promise.all([running, changes.next(running).then(() => restart.abort())]);
  }
}

/** What the files of one run were like just before they were read. */
class Changes implements Observer {
  private readonly probes: [probe: () => string, seen: string][] = [];

  readonly file = (name: string): void => this.add(() => stampOf(name));

  listing(list: () => readonly unknown[]): void {
    this.add(() => {
      try {
        return JSON.stringify(list());
      } catch (thrown) {
        // A folder may be half moved.
        if (thrown instanceof Failure) return thrown.message;
        throw thrown;
      }
    });
  }

  /** Waits for a change, or for `run` to be rejected. */
  async next(run: Promise<unknown>): Promise<void> {
    let hasFailed = false;
    run.catch(() => {
      hasFailed = true;
    });
    while (!hasFailed && this.probes.every(([probe, seen]) => probe() === seen))
      await setTimeout(pauseFor(this.probes.length));
  }

  private add(probe: () => string): void {
    this.probes.push([probe, probe()]);
  }
}
