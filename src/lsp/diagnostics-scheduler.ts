import { type Diagnostic, DiagnosticSeverity, type PublishDiagnosticsParams } from "vscode-languageserver";
import type { Source } from "../text/source.ts";
import type { Setup } from "./analysis-thread.ts";
import { Queue } from "./task-queue.ts";
import type { Snapshot } from "./workspace.ts";

/** A search begins only once typing pauses, so that it does not take a core from the next keystroke. */
const REST_MS: number = 250;

export interface OpenFile {
  readonly uri: string;
  readonly version: number;
  readonly source: Source;
}

/** Keeps the diagnostics of the open files up to date: their faults at once, and then what a search finds. */
export class Diagnoser {
  private readonly faults: Queue;
  private readonly searches: Queue;
  private readonly examined: Map<string, OpenFile & { rest?: NodeJS.Timeout }> = new Map();
  private examinations: number = 0;

  constructor(
    setup: Omit<Setup, "stop" | "stage">,
    private readonly publish: (params: PublishDiagnosticsParams) => void,
  ) {
    this.faults = new Queue({ ...setup, stage: "faults" });
    this.searches = new Queue({ ...setup, stage: "search" });
  }

  /** Does nothing if neither the file nor one that it includes has changed. The latest file goes first. */
  examine(file: OpenFile, snapshot: Snapshot): void {
    const { uri, version, source } = file;
    const before = this.examined.get(uri);
    if (before?.source === source && before.version === version) return;
    this.cancel(uri);
    const state: OpenFile & { rest?: NodeJS.Timeout } = { ...file };
    this.examined.set(uri, state);
    const job = { uri, snapshot, rank: ++this.examinations };
    let shown: string | undefined;
    const show = (diagnostics: Diagnostic[]): void => {
      const printed = JSON.stringify(diagnostics);
      if (printed !== shown) this.publish({ uri, version, diagnostics });
      shown = printed;
    };
    const receive = (faults: Diagnostic[]): void => {
      show(faults);
      if (faults.some(({ severity }) => severity === DiagnosticSeverity.Error)) return;
      const search = { ...job, receive: (found: Diagnostic[]): void => show([...faults, ...found]) };
      state.rest = setTimeout(() => this.searches.add(search), REST_MS);
    };
    this.faults.add({ ...job, receive });
  }

  forget(uri: string): void {
    this.cancel(uri);
    this.examined.delete(uri);
    this.publish({ uri, diagnostics: [] });
  }

  cancelAll(): void {
    for (const uri of this.examined.keys()) this.cancel(uri);
  }

  private cancel(uri: string): void {
    clearTimeout(this.examined.get(uri)?.rest);
    this.faults.cancel(uri);
    this.searches.cancel(uri);
  }
}
