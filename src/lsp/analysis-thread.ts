// The code of the analysis threads. All diagnostics are computed here, so that the main thread stays free for requests.
import type { MessagePort } from "node:worker_threads";
import type * as lsp from "vscode-languageserver";
import { placedIn } from "../editing/placement.ts";
import { type Diagnostic, Failure } from "../text/diagnostic.ts";
import { type Limits, setLimits } from "../text/limits.ts";
import type { Source } from "../text/source.ts";
import { analysisFailed } from "./errors.ts";
import { toDiagnostic } from "./protocol.ts";
import { type Snapshot, Workspace } from "./workspace.ts";

export interface ThreadSetup {
  readonly stage: "faults" | "search";
  readonly limits: Partial<Limits>;
  readonly supportsRelated: boolean;
  /** Shared with the main thread, which sets its one element to cancel the current job. */
  readonly cancelFlag: Int32Array;
}

export interface AnalysisJob {
  readonly uri: string;
  readonly snapshot: Snapshot;
}

/**
 * For each job, a thread sends any number of lists, each of which replaces the one before, and then "done" or
 * "stopped".
 */
export type AnalysisReply = lsp.Diagnostic[] | "done" | "stopped";

class Stopped extends Error {}

export function serveJobs(port: MessagePort, setup: ThreadSetup): void {
  setLimits(setup.limits);
  const workspace = new Workspace();
  const reply = (message: AnalysisReply): void => port.postMessage(message);
  port.on("message", (job: AnalysisJob) => {
    try {
      analyse(job, workspace, setup, reply);
    } catch (thrown) {
      if (thrown instanceof Stopped) return reply("stopped");
      reply([analysisFailed(thrown)]);
    }
    reply("done");
  });
}

function analyse(
  { uri, snapshot }: AnalysisJob,
  workspace: Workspace,
  setup: ThreadSetup,
  reply: (message: AnalysisReply) => void,
): void {
  workspace.update(snapshot);
  const source = workspace.buffer(uri) as Source;
  const kind = workspace.kindOf(source);
  const report = (diagnostics: readonly Diagnostic[]): void => {
    const includes = workspace.resolvedIncludes(source);
    const placed = diagnostics.flatMap((each) => placedIn(source, each, includes));
    reply(placed.map((each) => toDiagnostic(each, workspace, setup.supportsRelated)));
  };
  const throwIfCancelled = (): void => {
    if (Atomics.load(setup.cancelFlag, 0)) throw new Stopped();
  };
  try {
    if (setup.stage === "faults") report(kind.faults(source, workspace, throwIfCancelled));
    else kind.search?.(source, workspace, { report, throwIfCancelled });
  } catch (thrown) {
    if (!(thrown instanceof Failure)) throw thrown;
    report(thrown.diagnostics);
  }
}
