import type * as lsp from "vscode-languageserver";
import { FoldingRangeRefreshRequest, SemanticTokensRefreshRequest } from "vscode-languageserver";
import type { Source } from "../text/source.ts";
import type { ClientFeatures } from "./capabilities.ts";
import { DEBOUNCE_MS } from "./diagnostics-scheduler.ts";
import { type DocumentParams, OUTPUT_CHANGED } from "./extensions.ts";

interface Seen {
  readonly version: number;
  readonly source: Source;
  readonly isProgram: boolean;
}

/**
 * Tells the client when what it shows of a program is out of date. An editor asks again by itself after an edit of the
 * program, but it cannot know that an edit of a macro or of banana.json matters too.
 */
export class Refresher {
  private readonly seen: Map<string, Seen> = new Map();
  /** The programs whose output the client has asked for since they last changed. */
  private readonly shown: Set<string> = new Set();
  private readonly staleOutputs: Set<string> = new Set();
  private areColoursStale: boolean = false;
  private debounce: NodeJS.Timeout | undefined;

  constructor(
    private readonly connection: lsp.Connection,
    private readonly client: ClientFeatures,
  ) {}

  /** Takes note of the present state of an open file. */
  see(uri: string, now: Seen): void {
    const before = this.seen.get(uri);
    this.seen.set(uri, now);
    if (!before || before.source === now.source || !(before.isProgram || now.isProgram)) return;
    if (before.version === now.version) this.areColoursStale = true;
    if (this.shown.delete(uri)) this.staleOutputs.add(uri);
    this.cancel();
    this.debounce = setTimeout(() => this.send(), DEBOUNCE_MS);
  }

  followOutput(uri: string): void {
    this.shown.add(uri);
  }

  forget(uri: string): void {
    for (const each of [this.seen, this.shown, this.staleOutputs]) each.delete(uri);
  }

  cancel(): void {
    clearTimeout(this.debounce);
  }

  private send(): void {
    const { connection, client } = this;
    for (const uri of this.staleOutputs)
      void connection.sendNotification(OUTPUT_CHANGED, { textDocument: { uri } } satisfies DocumentParams);
    this.staleOutputs.clear();
    if (!this.areColoursStale) return;
    this.areColoursStale = false;
    // A client that refuses only keeps its old colours until the next edit.
    if (client.refreshesTokens) connection.sendRequest(SemanticTokensRefreshRequest.type).catch(() => {});
    if (client.refreshesFolds) connection.sendRequest(FoldingRangeRefreshRequest.type).catch(() => {});
  }
}
