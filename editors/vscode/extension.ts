import { commands, type ExtensionContext, workspace } from "vscode";
import { LanguageClient, type ServerOptions, TransportKind } from "vscode-languageclient/node";
import { OUTPUT_SCHEME, Outputs } from "./outputs.ts";
import { Programs } from "./programs.ts";

let client: LanguageClient | undefined;
let programs: Programs | undefined;
/** Restarts take turns, so that two servers never run at once. */
let restarted: Promise<void> = Promise.resolve();

export function activate(context: ExtensionContext): Promise<void> {
  const outputs = new Outputs();
  const restart = (): Promise<void> => {
    restarted = restarted
      .then(async () => {
        await deactivate();
        client = new LanguageClient("banana", "Banana Algebra", serverOptions(context), {
          documentSelector: [
            ...["banana", "banana-rules"].flatMap((language) =>
              ["file", "untitled"].map((scheme) => ({ scheme, language })),
            ),
            { scheme: "file", pattern: "**/banana.json" },
          ],
        });
        programs = new Programs(client);
        outputs.use(client, programs);
        await client.start();
      })
      // The client has already told the user why it could not start.
      .catch(() => {});
    return restarted;
  };
  context.subscriptions.push(
    workspace.registerTextDocumentContentProvider(OUTPUT_SCHEME, outputs),
    commands.registerCommand("banana.showOutput", (uri) => outputs.show(uri)),
    workspace.onDidChangeConfiguration((event) => event.affectsConfiguration("banana") && restart()),
  );
  return restart();
}

export async function deactivate(): Promise<void> {
  const old = client;
  client = undefined;
  programs?.dispose();
  programs = undefined;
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
