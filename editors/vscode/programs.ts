import { commands, type Disposable, type TextDocument, workspace } from "vscode";
import { type DynamicFeature, type LanguageClient, State, TextDocumentSyncKind } from "vscode-languageclient/node";
import { type DocumentParams, IS_PROGRAM } from "../../src/lsp/extensions.ts";

/** A banana.json is edited key by key, so the files are reviewed once typing pauses. */
const DEBOUNCE_MS: number = 300;

/**
 * Attaches the client to the open files that a banana.json ties to a term. No selector by language or by glob could say
 * which those are, so the server is asked about each file's name, and the features are registered for that file alone.
 */
export class Programs implements Disposable {
  /** By the path of each attached file, the features that answer questions about it. */
  private readonly attached: Map<string, DynamicFeature<object>[]> = new Map();
  /** A file stays synchronised once it was attached, since the server must learn when it is closed. */
  private readonly synchronised: Set<string> = new Set();
  private readonly subscriptions: Disposable[];
  private debounce: NodeJS.Timeout | undefined;

  constructor(private readonly client: LanguageClient) {
    const watcher = workspace.createFileSystemWatcher("**/banana.json");
    const later = (): void => {
      clearTimeout(this.debounce);
      this.debounce = setTimeout(() => this.reviewAll(), DEBOUNCE_MS);
    };
    const ifProject = ({ fileName }: TextDocument): unknown => /[/\\]banana\.json$/.test(fileName) && later();
    this.subscriptions = [
      watcher,
      ...[watcher.onDidCreate, watcher.onDidChange, watcher.onDidDelete].map((event) => event(later)),
      workspace.onDidChangeTextDocument(({ document }) => ifProject(document)),
      workspace.onDidCloseTextDocument(ifProject),
      workspace.onDidOpenTextDocument((document) => this.review(document)),
      // The client drops all registrations when the server stops, and starts it again after a crash.
      client.onDidChangeState(({ newState }) => {
        this.attached.clear();
        this.synchronised.clear();
        if (newState === State.Running) later();
      }),
    ];
  }

  dispose(): void {
    clearTimeout(this.debounce);
    for (const each of this.subscriptions) each.dispose();
  }

  /** Attaches or detaches a file, and says whether it is a program. */
  async review({ uri }: TextDocument): Promise<boolean> {
    const { client, attached } = this;
    if (uri.scheme !== "file" || !client.isRunning()) return false;
    const params: DocumentParams = { textDocument: { uri: client.code2ProtocolConverter.asUri(uri) } };
    const isProgram = await client.sendRequest<boolean>(IS_PROGRAM, params).catch(() => false);
    const path = uri.fsPath;
    if (isProgram === attached.has(path)) return isProgram;
    if (isProgram) {
      this.attach(path);
    } else {
      for (const feature of attached.get(path) ?? []) feature.unregister(path);
      attached.delete(path);
    }
    await commands.executeCommand("setContext", "banana.programs", [...attached.keys()]);
    return isProgram;
  }

  private reviewAll(): void {
    for (const document of workspace.textDocuments) void this.review(document);
  }

  private attach(path: string): void {
    const { client } = this;
    const documentSelector = [{ scheme: "file", pattern: path }];
    const register = (feature: DynamicFeature<object>, options?: object): DynamicFeature<object> => {
      feature.register({ id: path, registerOptions: { ...options, documentSelector } });
      return feature;
    };
    if (!this.synchronised.has(path)) {
      this.synchronised.add(path);
      register(client.getFeature("textDocument/didOpen"));
      register(client.getFeature("textDocument/didChange"), { syncKind: TextDocumentSyncKind.Incremental });
      register(client.getFeature("textDocument/didClose"));
    }
    this.attached.set(path, [
      register(client.getFeature("textDocument/hover")),
      register(client.getFeature("textDocument/definition")),
      register(client.getFeature("textDocument/completion")),
      register(client.getFeature("textDocument/foldingRange")),
      register(
        client.getFeature("textDocument/semanticTokens"),
        client.initializeResult?.capabilities.semanticTokensProvider,
      ),
    ]);
  }
}
