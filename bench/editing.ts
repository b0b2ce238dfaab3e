// Measures the language server's response times while a macro over java.l is edited.
import { spawn } from "node:child_process";
import { once } from "node:events";
import path from "node:path";
import { setTimeout } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { createProtocolConnection, type PublishDiagnosticsParams } from "vscode-languageserver/node";
import { javaExtensions } from "./inputs.ts";

const ROUNDS: number = 9;
/** Long enough for the search for ambiguities to be under way when the next edit comes. */
const PAUSE_MS: number = 450;
const MACRO: string = javaExtensions(1);

/** Each kind of edit, with the text after its `n`th repetition and whether that text has an error. */
const EDITS: readonly (readonly [what: string, text: (n: number) => string, isWrong: boolean])[] = [
  ["diagnostics after an edit of a template", (n: number): string => MACRO.replace("!= 0", `!= ${n}`), false],
  ["diagnostics after an edit that breaks it", (n: number): string => MACRO.replace("!= 0", `!= ${n} +`), true],
  ["diagnostics after an edit of a production", (n: number): string => MACRO.replace('"m0"', `"m${n}"`), false],
];

/** The milliseconds from each edit to its answer. */
export async function editingTimes(banana: string, folder: string): Promise<Map<string, number[]>> {
  const times = new Map<string, number[]>();
  const timed = async (what: string, action: () => Promise<unknown>): Promise<void> => {
    const start = performance.now();
    await action();
    times.set(what, [...(times.get(what) ?? []), performance.now() - start]);
  };
  const server = spawn(process.execPath, [banana, "lsp", "--stdio"], { stdio: ["pipe", "pipe", "inherit"] });
  const connection = createProtocolConnection(server.stdout, server.stdin);
  const textDocument = { uri: pathToFileURL(path.join(folder, "macro.x")).href, version: 1 };
  const diagnosed = (isWrong: boolean): Promise<void> =>
    new Promise((resolve, reject) => {
      connection.onNotification(
        "textDocument/publishDiagnostics",
        ({ version, diagnostics }: PublishDiagnosticsParams) => {
          if (version !== textDocument.version) return;
          if (diagnostics.length > 0 === isWrong) resolve();
          else reject(new Error(`unexpected diagnostics: ${JSON.stringify(diagnostics)}`));
        },
      );
    });
  const edit = (text: string): Promise<void> => {
    textDocument.version++;
    return connection.sendNotification("textDocument/didChange", { textDocument, contentChanges: [{ text }] });
  };
  try {
    connection.listen();
    await connection.sendRequest("initialize", { processId: process.pid, rootUri: null, capabilities: {} });
    await connection.sendNotification("initialized", {});
    const opened = { textDocument: { ...textDocument, languageId: "banana", text: MACRO } };
    await timed("diagnostics after opening the first file", () =>
      Promise.all([diagnosed(false), connection.sendNotification("textDocument/didOpen", opened)]),
    );
    const position = { line: 0, character: MACRO.indexOf("Block") };
    for (let n = 1; n <= ROUNDS; n++) {
      for (const [what, text, isWrong] of EDITS) {
        await setTimeout(PAUSE_MS);
        await timed(what, () => Promise.all([diagnosed(isWrong), edit(text(n))]));
      }
      await setTimeout(PAUSE_MS);
      await timed("completion after an edit", () =>
        Promise.all([edit(MACRO), connection.sendRequest("textDocument/completion", { textDocument, position })]),
      );
    }
    return times;
  } finally {
    connection.dispose();
    server.kill();
    await once(server, "close");
  }
}
