// What runs on the other threads: everything that looks for faults.
import type { MessagePort } from "node:worker_threads";
import type * as lsp from "vscode-languageserver";
import { placedIn } from "../editing/placement.ts";
import { type Diagnostic, Failure } from "../text/diagnostic.ts";
import { type Limits, setLimits } from "../text/limits.ts";
import type { Source } from "../text/source.ts";
import { notExamined } from "./errors.ts";
import { toDiagnostic } from "./protocol.ts";
import { type Snapshot, Workspace } from "./workspace.ts";

export interface Setup {
  readonly stage: "faults" | "search";
  readonly limits: Partial<Limits>;
  readonly takesRelated: boolean;
  /** Its one element is set when the job at hand should be given up. */
  readonly stop: Int32Array;
}

export interface AnalysisJob {
  readonly uri: string;
  readonly snapshot: Snapshot;
}

/** Any number of lists, each in place of the one before, and then the end. */
export type AnalysisReply = lsp.Diagnostic[] | "done" | "stopped";

class Stopped extends Error {}

export function takeJobs(port: MessagePort, setup: Setup): void {
  setLimits(setup.limits);
  const workspace = new Workspace();
  const reply = (message: AnalysisReply): void => port.postMessage(message);
  port.on("message", (job: AnalysisJob) => {
    try {
      examine(job, workspace, setup, reply);
    } catch (thrown) {
      if (thrown instanceof Stopped) return reply("stopped");
      reply([notExamined(thrown)]);
    }
    reply("done");
  });
}

function examine(
  { uri, snapshot }: AnalysisJob,
  workspace: Workspace,
  setup: Setup,
  reply: (message: AnalysisReply) => void,
): void {
  workspace.update(snapshot);
  const source = workspace.buffer(uri) as Source;
  const kind = workspace.kindOf(source);
  const report = (diagnostics: readonly Diagnostic[]): void => {
    const includes = workspace.reachesOf(source);
    const placed = diagnostics.flatMap((each) => placedIn(source, each, includes));
    reply(placed.map((each) => toDiagnostic(each, workspace, setup.takesRelated)));
  };
  const proceed = (): void => {
    if (Atomics.load(setup.stop, 0)) throw new Stopped();
  };
  try {
    if (setup.stage === "faults") report(kind.faults(source, workspace, proceed));
    else kind.search?.(source, workspace, { report, proceed });
  } catch (thrown) {
    if (!(thrown instanceof Failure)) throw thrown;
    report(thrown.diagnostics);
  }
}
