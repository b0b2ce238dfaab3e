import { setTimeout } from "node:timers/promises";
import { stampOf } from "../../system/files.ts";
import { printToStderr } from "../../system/io.ts";
import { UsageError } from "../../system/usage.ts";
import { Failure } from "../../text/diagnostic.ts";
import { render } from "../../text/render.ts";
import { count } from "../../text/words.ts";
import type { CommandOptions } from "../shared/options.ts";
import { type JobRunner, jobRunnerFor } from "./job-runner.ts";
import { jobsFor } from "./plan-jobs.ts";
import { checkJobs, runJobs } from "./run-jobs.ts";
import { WorkerPool } from "./worker-pool.ts";

/**
 * Files are polled, which also works on network drives, for files that do not exist yet, and with editors that save
 * by renaming. The pause grows with the number of files, so that a large folder costs little too.
 */
const PAUSE_MS: number = 100;
const PAUSE_MS_PER_FILE: number = 0.2;

export function pauseFor(files: number): number {
  return PAUSE_MS + PAUSE_MS_PER_FILE * files;
}

/** Implements `run --watch`. Only a signal or a usage error ends it. */
export async function watch(options: CommandOptions): Promise<void> {
  if ((options.inputs.length === 0 && !options.programs) || options.inputs.includes("-"))
    throw new UsageError("--watch needs files or folders, not standard input");
  const watcher = new Watcher(options);
  for (;;) await setTimeout(pauseFor(await watcher.poll()));
}

class Watcher {
  /** The stamps that files had just before they were last read. */
  private termFiles: Map<string, string> | undefined;
  private readonly inputs: Map<string, string> = new Map();
  private runner: JobRunner | undefined;
  /** The messages of the last failure, so that a lasting error is shown only once. */
  private shown: string = "";

  constructor(private readonly options: CommandOptions) {}

  /** Runs again whatever the changes since the last call affect, and returns the number of inputs. */
  async poll(): Promise<number> {
    try {
      await this.update();
      this.shown = "";
    } catch (thrown) {
      if (!(thrown instanceof Failure)) throw thrown;
      const messages = thrown.diagnostics.map(render).join("");
      if (messages !== this.shown) printToStderr(`${messages}${this.status("nothing done")}`);
      this.shown = messages;
    }
    return this.inputs.size;
  }

  private async update(): Promise<void> {
    const { options, inputs } = this;
    const given = options.programs ? undefined : jobsFor(options);
    if (!this.termFiles || [...this.termFiles].some(([file, stamp]) => stampOf(file) !== stamp)) await this.reload();
    const all = given ?? jobsFor(options, this.runner?.target);
    const stamps = new Map(all.map(({ input = "" }) => [input, stampOf(input)]));
    for (const input of inputs.keys()) if (!stamps.has(input)) inputs.delete(input);
    const jobs = all.filter(({ input = "" }) => inputs.get(input) !== stamps.get(input));
    if (!this.runner || jobs.length === 0) return;
    checkJobs(all, this.runner, options);
    for (const [input, stamp] of stamps) inputs.set(input, stamp);
    const pool = new WorkerPool(options);
    const failures = await runJobs(jobs, pool, this.runner, options).finally(() => pool.terminate());
    printToStderr(
      this.status(`${count(jobs.length - failures, "file")} done${failures > 0 ? `, ${failures} failed` : ""}`),
    );
  }

  private async reload(): Promise<void> {
    const stamps = new Map<string, string>();
    this.termFiles = stamps;
    this.runner = undefined;
    this.inputs.clear();
    this.runner = await jobRunnerFor(this.options, (file) => stamps.has(file) || stamps.set(file, stampOf(file)));
  }

  private status(outcome: string): string {
    return this.options.quiet ? "" : `${outcome}; watching for changes\n`;
  }
}
