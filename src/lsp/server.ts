import type * as lsp from "vscode-languageserver";
import {
  CodeActionKind,
  MessageType,
  ShowMessageNotification,
  TextDocumentSyncKind,
  TextDocuments,
} from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import { version } from "../../package.json";
import { isFolder } from "../cli/files.ts";
import type { Cursor, FileKind } from "../editing/kind.ts";
import type { Limits } from "../text/limits.ts";
import type { Source } from "../text/source.ts";
import { Diagnoser } from "./diagnoser.ts";
import { internalError, noSuchFolder } from "./errors.ts";
import { toFlatSymbols, toHover, toItems, toLocation, toRange, toSymbol } from "./protocol.ts";
import { pathOf, type Snapshot, Workspace } from "./workspace.ts";

/** Only the files that open ones include are polled. An editor's own watching would miss those outside its folders. */
const POLL_MS: number = 500;

export interface Settings {
  /** Those of `-I`, as absolute paths. */
  readonly folders: readonly string[];
  readonly limits: Partial<Limits>;
}

const CAPABILITIES: lsp.ServerCapabilities = {
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental },
  definitionProvider: true,
  referencesProvider: true,
  hoverProvider: true,
  completionProvider: { triggerCharacters: [".", '"', "/", "$"] },
  documentSymbolProvider: true,
  codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix] },
  workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
};

/** The buffer that a request is about. */
interface Subject {
  readonly kind: FileKind;
  readonly source: Source;
  offsetAt(position: lsp.Position): number;
  cursorAt(position: lsp.Position): Cursor;
}

export class Server {
  private readonly documents: TextDocuments<TextDocument> = new TextDocuments(TextDocument);
  private readonly workspace: Workspace = new Workspace();
  private client: lsp.ClientCapabilities = {};
  private roots: readonly string[] = [];
  private diagnoser: Diagnoser | undefined;

  constructor(
    private readonly connection: lsp.Connection,
    private readonly settings: Settings,
  ) {}

  listen(): void {
    const { connection, documents } = this;
    connection.onInitialize((params) => this.initialize(params));
    connection.onInitialized(() => this.begin());
    connection.onDidChangeWatchedFiles(() => this.diagnose());
    documents.onDidChangeContent(({ document }) => this.diagnose(document));
    documents.onDidClose(({ document }) => {
      this.diagnoser?.forget(document.uri);
      this.diagnose();
    });
    this.answerRequests();
    documents.listen(connection);
    connection.listen();
  }

  private initialize({ capabilities, workspaceFolders, rootUri }: lsp.InitializeParams): lsp.InitializeResult {
    this.client = capabilities;
    this.roots = pathsOf(workspaceFolders ?? (rootUri ? [{ uri: rootUri }] : []));
    const takesRelated = Boolean(capabilities.textDocument?.publishDiagnostics?.relatedInformation);
    const publish = (params: lsp.PublishDiagnosticsParams): void => void this.connection.sendDiagnostics(params);
    this.diagnoser = new Diagnoser({ limits: this.settings.limits, takesRelated }, publish);
    return { capabilities: CAPABILITIES, serverInfo: { name: "banana", version } };
  }

  private begin(): void {
    const { connection } = this;
    for (const folder of this.settings.folders.filter((each) => !isFolder(each))) {
      const params: lsp.ShowMessageParams = { type: MessageType.Warning, message: noSuchFolder(folder) };
      void connection.sendNotification(ShowMessageNotification.type, params);
    }
    if (this.client.workspace?.workspaceFolders) {
      connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) => {
        this.roots = [...this.roots.filter((root) => !pathsOf(removed).includes(root)), ...pathsOf(added)];
        this.diagnose();
      });
    }
    const poll = setInterval(() => this.diagnose(), POLL_MS);
    connection.onShutdown(() => clearInterval(poll));
  }

  private answerRequests(): void {
    const { connection, workspace } = this;
    const features = (): lsp.TextDocumentClientCapabilities => this.client.textDocument ?? {};
    connection.onDefinition(
      this.answering(({ kind, cursorAt }, { position }) =>
        kind.definitions(cursorAt(position)).map((span) => toLocation(span, workspace)),
      ),
    );
    connection.onReferences(
      this.answering(({ kind, cursorAt }, { position, context }) =>
        kind.references?.(cursorAt(position), context.includeDeclaration).map((span) => toLocation(span, workspace)),
      ),
    );
    connection.onHover(
      this.answering(({ kind, cursorAt }, { position }) => {
        const hover = kind.hover(cursorAt(position));
        return hover && toHover(hover, kind.languageId, Boolean(features().hover?.contentFormat?.includes("markdown")));
      }),
    );
    connection.onCompletion(
      this.answering(({ kind, cursorAt }, { position }) =>
        toItems(
          kind.completions?.(cursorAt(position)) ?? [],
          Boolean(features().completion?.completionItem?.snippetSupport),
        ),
      ),
    );
    connection.onDocumentSymbol(
      this.answering(({ kind, source }, { textDocument }) =>
        features().documentSymbol?.hierarchicalDocumentSymbolSupport
          ? kind.outline(source).map(toSymbol)
          : toFlatSymbols(kind.outline(source), textDocument.uri),
      ),
    );
    connection.onCodeAction(this.answering((subject, params) => this.quickFixes(subject, params)));
  }

  private quickFixes({ kind, source, offsetAt }: Subject, params: lsp.CodeActionParams): lsp.CodeAction[] {
    const { textDocument, range, context } = params;
    if (context.only && !context.only.includes(CodeActionKind.QuickFix)) return [];
    const fixes = kind.fixes?.(source.span(offsetAt(range.start), offsetAt(range.end)), this.workspace) ?? [];
    return fixes.map(({ title, fault, span, text }) => ({
      title,
      kind: CodeActionKind.QuickFix,
      isPreferred: true,
      diagnostics: context.diagnostics.filter((each) => offsetAt(each.range.start) === fault.start),
      edit: { changes: { [textDocument.uri]: [{ range: toRange(span), newText: text }] } },
    }));
  }

  /** The answer is null for a file that is not open, and after an internal error. */
  private answering<Params extends { textDocument: lsp.TextDocumentIdentifier }, Result>(
    answer: (subject: Subject, params: Params) => Result | undefined,
  ): (params: Params) => Result | null {
    return (params: Params): Result | null => {
      const { workspace } = this;
      const document = this.documents.get(params.textDocument.uri);
      if (!document) return null;
      try {
        this.update();
        const source = workspace.buffer(document.uri) as Source;
        const offsetAt = (position: lsp.Position): number => document.offsetAt(position);
        const cursorAt = (position: lsp.Position): Cursor => ({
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

  /** Examines the open files that are out of date, `edited` first. */
  private diagnose(edited?: TextDocument): void {
    const snapshot = this.update();
    for (const { uri, version } of this.documents.all().sort((a, b) => Number(a === edited) - Number(b === edited))) {
      this.diagnoser?.examine({ uri, version, source: this.workspace.buffer(uri) as Source }, snapshot);
    }
  }
}

function pathsOf(folders: readonly { readonly uri: string }[]): string[] {
  return folders.flatMap(({ uri }) => pathOf(uri) ?? []);
}
