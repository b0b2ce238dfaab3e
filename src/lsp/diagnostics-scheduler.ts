import { type Diagnostic, DiagnosticSeverity, type PublishDiagnosticsParams } from "vscode-languageserver";
import type { FileKind } from "../editing/file-kind.ts";
import { FOREIGN } from "../editing/file-kinds.ts";
import { PROGRAMS } from "../editing/programs/programs.ts";
import type { Source } from "../text/source.ts";
import type { ThreadSetup } from "./analysis-thread.ts";
import { TaskQueue } from "./task-queue.ts";
import type { Snapshot } from "./workspace.ts";

/**
 * A search begins only once typing pauses, so that it does not take a core from the next keystroke. So does the check
 * of a program whose term is being edited.
 */
export const DEBOUNCE_MS: number = 250;

export interface OpenFile {
  readonly uri: string;
  readonly version: number;
  readonly source: Source;
  readonly kind: FileKind;
}

/**
 * Keeps the diagnostics of the open files up to date. One thread checks a file after each edit. If it has no errors,
 * another thread then searches it for ambiguities.
 */
export class DiagnosticsScheduler {
  private readonly faults: TaskQueue;
  private readonly searches: TaskQueue;
  private readonly analysed: Map<string, OpenFile & { debounce?: NodeJS.Timeout }> = new Map();
  private lastPriority: number = 0;

  constructor(
    setup: Omit<ThreadSetup, "cancelFlag" | "stage">,
    private readonly publish: (params: PublishDiagnosticsParams) => void,
  ) {
    this.faults = new TaskQueue({ ...setup, stage: "faults" });
    this.searches = new TaskQueue({ ...setup, stage: "search" });
  }

  /**
   * Schedules the analysis of a file, unless neither it nor any file that it includes has changed. The file that was
   * scheduled last is analysed first.
   */
  analyse(file: OpenFile, snapshot: Snapshot): void {
    const { uri, version, source, kind } = file;
    const before = this.analysed.get(uri);
    if (kind === FOREIGN) {
      if (before) this.forget(uri);
      return;
    }
    if (before?.source === source && before.version === version) return;
    this.cancel(uri);
    const state: OpenFile & { debounce?: NodeJS.Timeout } = { ...file };
    this.analysed.set(uri, state);
    const job = { uri, snapshot, priority: ++this.lastPriority };
    let shown: string | undefined;
    const show = (diagnostics: Diagnostic[]): void => {
      const printed = JSON.stringify(diagnostics);
      if (printed !== shown) this.publish({ uri, version, diagnostics });
      shown = printed;
    };
    const receive = (faults: Diagnostic[]): void => {
      show(faults);
      if (!kind.search || faults.some(({ severity }) => severity === DiagnosticSeverity.Error)) return;
      const search = { ...job, receive: (found: Diagnostic[]): void => show([...faults, ...found]) };
      state.debounce = setTimeout(() => this.searches.add(search), DEBOUNCE_MS);
    };
    const check = (): void => this.faults.add({ ...job, receive });
    if (kind === PROGRAMS && before?.version === version) state.debounce = setTimeout(check, DEBOUNCE_MS);
    else check();
  }

  forget(uri: string): void {
    this.cancel(uri);
    if (this.analysed.delete(uri)) this.publish({ uri, diagnostics: [] });
  }

  cancelAll(): void {
    for (const uri of this.analysed.keys()) this.cancel(uri);
  }

  private cancel(uri: string): void {
    clearTimeout(this.analysed.get(uri)?.debounce);
    this.faults.cancel(uri);
    this.searches.cancel(uri);
  }
}
