import type * as lsp from "vscode-languageserver";
import {
  CodeActionKind,
  ErrorCodes,
  LSPErrorCodes,
  MessageType,
  ResponseError,
  SemanticTokensRequest,
  ShowMessageNotification,
  TextDocuments,
} from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import { version } from "../../package.json";
import type { EditorCursor, FileKind } from "../editing/file-kind.ts";
import { PROGRAMS } from "../editing/programs/programs.ts";
import { isFolder } from "../system/files.ts";
import type { Limits } from "../text/limits.ts";
import { render } from "../text/render.ts";
import type { Source } from "../text/source.ts";
import { APPLY_FIX, type ClientFeatures, capabilitiesFor, featuresOf } from "./capabilities.ts";
import { DiagnosticsScheduler } from "./diagnostics-scheduler.ts";
import { internalError, noSuchFolder } from "./errors.ts";
import { type DocumentParams, IS_PROGRAM, OUTPUT, type OutputResult } from "./extensions.ts";
import type { Phase } from "./life-cycle.ts";
import {
  toFlatSymbols,
  toFoldingRanges,
  toHover,
  toItems,
  toLocation,
  toRange,
  toSemanticTokens,
  toSymbol,
} from "./protocol.ts";
import { Refresher } from "./refresher.ts";
import { pathOf, type Snapshot, Workspace } from "./workspace.ts";

/**
 * How often the files that open ones include are checked for changes. The editor's own file watching would miss those
 * outside its folders.
 */
const POLL_MS: number = 500;

export interface Settings {
  /** The folders given with `-I`, as absolute paths. */
  readonly folders: readonly string[];
  readonly limits: Partial<Limits>;
}

/** The buffer that a request is about. */
interface RequestTarget {
  readonly kind: FileKind;
  readonly source: Source;
  offsetAt(position: lsp.Position): number;
  cursorAt(position: lsp.Position): EditorCursor;
}

export class Server {
  phase: Phase = "uninitialized";
  private readonly documents: TextDocuments<TextDocument> = new TextDocuments(TextDocument);
  private readonly workspace: Workspace = new Workspace();
  private client: ClientFeatures = featuresOf({});
  private roots: readonly string[] = [];
  private scheduler: DiagnosticsScheduler | undefined;
  private refresher: Refresher | undefined;
  private poll: NodeJS.Timeout | undefined;

  constructor(
    private readonly connection: lsp.Connection,
    private readonly settings: Settings,
  ) {}

  listen(): void {
    const { connection, documents } = this;
    connection.onInitialize((params) => this.initialize(params));
    connection.onInitialized(() => this.onInitialized());
    connection.onShutdown(() => this.shutDown());
    connection.onDidChangeWatchedFiles(() => this.diagnose());
    documents.onDidChangeContent(({ document }) => this.diagnose(document));
    documents.onDidClose(({ document }) => {
      this.scheduler?.forget(document.uri);
      this.refresher?.forget(document.uri);
      this.diagnose();
    });
    this.answerRequests();
    documents.listen(connection);
    connection.listen();
  }

  private initialize({ capabilities, workspaceFolders, rootUri }: lsp.InitializeParams): lsp.InitializeResult {
    this.client = featuresOf(capabilities);
    this.roots = pathsOf(workspaceFolders ?? (rootUri ? [{ uri: rootUri }] : []));
    const { supportsRelated } = this.client;
    const publish = (params: lsp.PublishDiagnosticsParams): void => void this.connection.sendDiagnostics(params);
    this.scheduler = new DiagnosticsScheduler({ limits: this.settings.limits, supportsRelated }, publish);
    this.refresher = new Refresher(this.connection, this.client);
    this.phase = "running";
    return { capabilities: capabilitiesFor(this.client), serverInfo: { name: "banana", version } };
  }

  private onInitialized(): void {
    const { connection } = this;
    for (const folder of this.settings.folders.filter((each) => !isFolder(each))) {
      const params: lsp.ShowMessageParams = { type: MessageType.Warning, message: noSuchFolder(folder) };
      void connection.sendNotification(ShowMessageNotification.type, params);
    }
    if (this.client.reportsFolders) {
      connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) => {
        this.roots = [...this.roots.filter((root) => !pathsOf(removed).includes(root)), ...pathsOf(added)];
        this.diagnose();
      });
    }
    this.poll ??= setInterval(() => this.diagnose(), POLL_MS);
  }

  private shutDown(): void {
    this.phase = "shut down";
    clearInterval(this.poll);
    this.scheduler?.cancelAll();
    this.refresher?.cancel();
  }

  private answerRequests(): void {
    const { connection, workspace } = this;
    connection.onDefinition(
      this.documentHandler(({ kind, cursorAt }, { position }) =>
        kind.definitions?.(cursorAt(position)).map((span) => toLocation(span, workspace)),
      ),
    );
    connection.onReferences(
      this.documentHandler(({ kind, cursorAt }, { position, context }) =>
        kind.references?.(cursorAt(position), context.includeDeclaration).map((span) => toLocation(span, workspace)),
      ),
    );
    connection.onRenameRequest(this.documentHandler((target, params) => this.rename(target, params)));
    connection.onHover(
      this.documentHandler(({ kind, cursorAt }, { position }) => {
        const hover = kind.hover?.(cursorAt(position));
        return hover && toHover(hover, kind.languageId, this.client.supportsMarkdown);
      }),
    );
    connection.onCompletion(
      this.documentHandler(({ kind, cursorAt }, { position }) =>
        toItems(kind.completions?.(cursorAt(position)) ?? [], this.client),
      ),
    );
    connection.onDocumentSymbol(
      this.documentHandler(({ kind, source }, { textDocument }) => {
        const outline = kind.outline?.(source);
        return this.client.supportsNestedSymbols
          ? outline?.map((entry) => toSymbol(entry, this.client))
          : outline && toFlatSymbols(outline, this.client, textDocument.uri);
      }),
    );
    connection.onRequest(
      SemanticTokensRequest.type,
      this.documentHandler(({ kind, source }) => {
        const coloured = kind.colours?.(source, workspace);
        return coloured && toSemanticTokens(source, coloured);
      }),
    );
    connection.onFoldingRanges(
      this.documentHandler(({ kind, source }) => {
        const folds = kind.folds?.(source, workspace);
        return folds && toFoldingRanges(folds, this.client);
      }),
    );
    connection.onRequest(IS_PROGRAM, ({ textDocument }: DocumentParams) => {
      this.update();
      return workspace.isProgram(textDocument.uri);
    });
    connection.onRequest(
      OUTPUT,
      this.documentHandler((target, { textDocument }: DocumentParams) => this.output(target, textDocument.uri)),
    );
    connection.onCodeAction(this.documentHandler((target, params) => this.quickFixes(target, params)));
    connection.onExecuteCommand((params) => this.applyFix(params));
  }

  private output({ kind, source }: RequestTarget, uri: string): OutputResult | undefined {
    this.refresher?.followOutput(uri);
    const output = kind.output?.(source, this.workspace);
    if (!output) return undefined;
    const { text, faults, extension } = output;
    return text === undefined
      ? { errors: faults.map((each) => render(each)).join("\n"), extension }
      : { text, extension };
  }

  private rename(
    { kind, cursorAt }: RequestTarget,
    { position, newName }: lsp.RenameParams,
  ): lsp.WorkspaceEdit | ResponseError | undefined {
    const result = kind.rename?.(cursorAt(position), newName);
    if (!result) return undefined;
    if ("refusal" in result) return new ResponseError(LSPErrorCodes.RequestFailed, result.refusal);
    const changes: Record<string, lsp.TextEdit[]> = {};
    for (const { uri, range } of result.spans.map((span) => toLocation(span, this.workspace))) {
      changes[uri] ??= [];
      changes[uri].push({ range, newText: newName });
    }
    return { changes };
  }

  private quickFixes(
    { kind, source, offsetAt }: RequestTarget,
    params: lsp.CodeActionParams,
  ): (lsp.CodeAction | lsp.Command)[] {
    const { textDocument, range, context } = params;
    const { fixesAs, supportsPreferred } = this.client;
    if (!fixesAs || (context.only && !context.only.includes(CodeActionKind.QuickFix))) return [];
    const fixes = kind.fixes?.(source.span(offsetAt(range.start), offsetAt(range.end)), this.workspace) ?? [];
    return fixes.map(({ title, fault, span, text }) => {
      const edit = { changes: { [textDocument.uri]: [{ range: toRange(span), newText: text }] } };
      if (fixesAs === "commands") return { title, command: APPLY_FIX, arguments: [title, edit] };
      const diagnostics = context.diagnostics.filter((each) => offsetAt(each.range.start) === fault.start);
      return { title, kind: CodeActionKind.QuickFix, isPreferred: supportsPreferred || undefined, diagnostics, edit };
    });
  }

  private async applyFix({ command, arguments: [label, edit] = [] }: lsp.ExecuteCommandParams): Promise<null> {
    if (command !== APPLY_FIX || this.client.fixesAs !== "commands" || !edit)
      throw new ResponseError(ErrorCodes.InvalidParams, `${command} is not a command that the server has offered`);
    await this.connection.workspace.applyEdit({ label, edit });
    return null;
  }

  /**
   * Wraps the handler of a request about one document. The result is null if the document is not open, and after an
   * internal error.
   */
  private documentHandler<Params extends { textDocument: lsp.TextDocumentIdentifier }, Result>(
    answer: (target: RequestTarget, params: Params) => Result | undefined,
  ): (params: Params) => Result | null {
    return (params: Params): Result | null => {
      const { workspace } = this;
      const document = this.documents.get(params.textDocument.uri);
      if (!document) return null;
      try {
        this.update();
        const source = workspace.buffer(document.uri) as Source;
        const offsetAt = (position: lsp.Position): number => document.offsetAt(position);
        const cursorAt = (position: lsp.Position): EditorCursor => ({
          source,
          offset: offsetAt(position),
          project: workspace,
        });
        return answer({ kind: workspace.kindOf(source), source, offsetAt, cursorAt }, params) ?? null;
      } catch (thrown) {
        this.connection.console.error(internalError(thrown));
        return null;
      }
    };
  }

  private update(): Snapshot {
    const buffers = this.documents
      .all()
      .map((each) => ({ uri: each.uri, languageId: each.languageId, text: each.getText() }));
    const snapshot = { buffers, roots: this.roots, folders: this.settings.folders };
    this.workspace.update(snapshot);
    return snapshot;
  }

  /** Schedules the analysis of the open files that are out of date. `edited` gets the highest priority. */
  private diagnose(edited?: TextDocument): void {
    const snapshot = this.update();
    for (const { uri, version } of this.documents.all().sort((a, b) => Number(a === edited) - Number(b === edited))) {
      const source = this.workspace.buffer(uri) as Source;
      const kind = this.workspace.kindOf(source);
      this.scheduler?.analyse({ uri, version, source, kind }, snapshot);
      this.refresher?.see(uri, { version, source, isProgram: kind === PROGRAMS });
    }
  }
}

function pathsOf(folders: readonly { readonly uri: string }[]): string[] {
  return folders.flatMap(({ uri }) => pathOf(uri) ?? []);
}
