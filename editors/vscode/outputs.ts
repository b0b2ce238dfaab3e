import { type Event, EventEmitter, type TextDocumentContentProvider, Uri, ViewColumn, window, workspace } from "vscode";
import type { LanguageClient } from "vscode-languageclient/node";
import { type DocumentParams, OUTPUT, OUTPUT_CHANGED, type OutputResult } from "../../src/lsp/extensions.ts";
import type { Programs } from "./programs.ts";

/** The query of such a URI is the URI of the program. */
export const OUTPUT_SCHEME: string = "banana-output";

const NO_PROGRAM: string = "No banana.json ties this file to a term.";

/** The read-only documents that show what `banana run` makes of a program. */
export class Outputs implements TextDocumentContentProvider {
  private readonly changes: EventEmitter<Uri> = new EventEmitter();
  readonly onDidChange: Event<Uri> = this.changes.event;
  private server: { readonly client: LanguageClient; readonly programs: Programs } | undefined;

  /** Called for each new client, before it starts. */
  use(client: LanguageClient, programs: Programs): void {
    this.server = { client, programs };
    client.onNotification(OUTPUT_CHANGED, ({ textDocument }: DocumentParams) => this.refresh(textDocument.uri));
    // A new server does not know which outputs are shown.
    client.onDidChangeState(() => client.isRunning() && this.refresh());
  }

  async show(program: Uri | undefined = window.activeTextEditor?.document.uri): Promise<void> {
    const result = program && (await this.outputOf(program));
    if (!program || !result) return void window.showInformationMessage(NO_PROGRAM);
    // The extension gives the document the colours of the target language.
    const path = `${program.path.replace(/\.[^./]*$/, "")} (output)${result.extension ?? ""}`;
    const document = await workspace.openTextDocument(
      Uri.from({ scheme: OUTPUT_SCHEME, path, query: program.toString() }),
    );
    this.refresh(program.toString());
    await window.showTextDocument(document, { viewColumn: ViewColumn.Beside, preserveFocus: true, preview: false });
  }

  async provideTextDocumentContent({ query }: Uri): Promise<string> {
    const result = await this.outputOf(Uri.parse(query));
    return result?.text ?? result?.errors ?? NO_PROGRAM;
  }

  private async outputOf(program: Uri): Promise<OutputResult | null> {
    const { server } = this;
    if (!server?.client.isRunning()) return null;
    await server.programs.review(await workspace.openTextDocument(program));
    const params: DocumentParams = { textDocument: { uri: program.toString() } };
    return server.client.sendRequest(OUTPUT, params);
  }

  /** Reloads the output of one program, or of all. */
  private refresh(program?: string): void {
    for (const { uri } of workspace.textDocuments)
      if (uri.scheme === OUTPUT_SCHEME && (program === undefined || uri.query === program)) this.changes.fire(uri);
  }
}
