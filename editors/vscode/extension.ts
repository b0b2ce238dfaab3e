import { type ExtensionContext, workspace } from "vscode";
import { LanguageClient, type ServerOptions, TransportKind } from "vscode-languageclient/node";

let client: LanguageClient | undefined;
/** Restarts take turns, so that two servers never run at once. */
let restarted: Promise<void> = Promise.resolve();

export function activate(context: ExtensionContext): Promise<void> {
  const restart = (): Promise<void> => {
    restarted = restarted
      .then(async () => {
        await deactivate();
        client = new LanguageClient("banana", "Banana Algebra", serverOptions(context), {
          documentSelector: ["banana", "banana-rules"].flatMap((language) =>
            ["file", "untitled"].map((scheme) => ({ scheme, language })),
          ),
        });
        await client.start();
      })
      // The client has already told the user why it could not start.
      .catch(() => {});
    return restarted;
  };
  context.subscriptions.push(
    workspace.onDidChangeConfiguration((event) => event.affectsConfiguration("banana") && restart()),
  );
  return restart();
}

export async function deactivate(): Promise<void> {
  const old = client;
  client = undefined;
  if (old?.isRunning()) await old.dispose();
}

/** The client adds `--stdio`, and starts the server in the workspace's first folder. */
function serverOptions(context: ExtensionContext): ServerOptions {
  const settings = workspace.getConfiguration("banana");
  const [command, ...first] = settings.get<string[]>("command", []);
  const args = [...first, "lsp", ...settings.get<string[]>("folders", []).flatMap((folder) => ["-I", folder])];
  const transport = TransportKind.stdio;
  return command
    ? { command, args, transport }
    : { module: context.asAbsolutePath("server/dist/banana.cjs"), args, transport };
}
