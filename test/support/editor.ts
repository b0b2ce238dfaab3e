import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { expect, onTestFinished, vi } from "vitest";
import { createProtocolConnection } from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { BANANA, folder } from "./programs.ts";

/** Marks the cursor in a text. */
export const CURSOR = "‸";

const ALL_KINDS = { valueSet: Array.from({ length: 26 }, (_, index) => index + 1) };
export const MODERN = {
  workspace: { workspaceFolders: true },
  textDocument: {
    publishDiagnostics: { relatedInformation: true },
    hover: { contentFormat: ["markdown"] },
    completion: { completionItem: { snippetSupport: true }, completionItemKind: ALL_KINDS },
    documentSymbol: { hierarchicalDocumentSymbolSupport: true, symbolKind: ALL_KINDS },
    codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: ["quickfix"] } }, isPreferredSupport: true },
  },
};

function languageOf(name) {
  return /\.(java|json|lam|calc)$/.exec(name)?.[1] ?? (name.includes("rules") ? "banana-rules" : "banana");
}

/** A client that is connected to `banana lsp`, in a workspace with these files. Null capabilities leave it uninitialized. */
export async function editor(
  files = {},
  { capabilities = MODERN, args = [], command = BANANA, node = [], execPath = process.execPath } = {},
) {
  const work = folder(files);
  const child = spawn(execPath, [...node, command, "lsp", "--stdio", ...args], { cwd: work.root });
  const exited = once(child, "exit");
  const connection = createProtocolConnection(child.stdout, child.stdin);
  const buffers = new Map();
  const published = [];
  const messages = [];
  const complaints = [];
  child.stderr.on("data", (chunk) => complaints.push(String(chunk)));
  connection.onNotification("window/logMessage", ({ message }) => complaints.push(message));
  connection.onNotification("window/showMessage", ({ message }) => messages.push(message));
  connection.onNotification("textDocument/publishDiagnostics", (params) => published.push(params));
  connection.listen();
  onTestFinished(async () => {
    connection.dispose();
    child.kill();
    await exited;
    expect(complaints).toEqual([]);
  });
  const workspaceFolders = [{ uri: pathToFileURL(work.root).href, name: "work" }];
  const initialize = async (capabilities) => {
    const params = { processId: null, rootUri: null, workspaceFolders, capabilities };
    const result = await connection.sendRequest("initialize", params);
    await connection.sendNotification("initialized", {});
    return result.capabilities;
  };
  const offered = capabilities && (await initialize(capabilities));

  const uriOf = (name) => (/^\w{2,}:/.test(name) ? name : pathToFileURL(path.resolve(work.root, name)).href);
  const documentOf = (uri) =>
    buffers.get(uri) ?? TextDocument.create(uri, "banana", 0, fs.readFileSync(fileURLToPath(uri), "utf8"));
  const request = (method, name, params) =>
    connection.sendRequest(`textDocument/${method}`, { textDocument: { uri: uriOf(name) }, ...params });

  /** Opens a buffer or replaces its text, and returns the position of the cursor. */
  const type = (name, marked = work.read(name)) => {
    const [uri, text] = [uriOf(name), marked.replace(CURSOR, "")];
    const version = (buffers.get(uri)?.version ?? 0) + 1;
    buffers.set(uri, TextDocument.create(uri, "banana", version, text));
    const textDocument = { uri, version, languageId: languageOf(name), text };
    if (version === 1) connection.sendNotification("textDocument/didOpen", { textDocument });
    else connection.sendNotification("textDocument/didChange", { textDocument, contentChanges: [{ text }] });
    return buffers.get(uri).positionAt(marked.indexOf(CURSOR));
  };

  return {
    ...work,
    connection,
    initialize,
    offered,
    exited,
    published,
    messages,
    uriOf,
    request,
    type,
    ask: (method, name, marked, params) => request(method, name, { position: type(name, marked), ...params }),
    change: (name, range, text) => {
      const [uri, contentChanges] = [uriOf(name), [{ range, text }]];
      const { version } = TextDocument.update(buffers.get(uri), contentChanges, buffers.get(uri).version + 1);
      connection.sendNotification("textDocument/didChange", { textDocument: { uri, version }, contentChanges });
    },
    close: (name) => {
      buffers.delete(uriOf(name));
      connection.sendNotification("textDocument/didClose", { textDocument: { uri: uriOf(name) } });
    },
    applied: (name, edits) => TextDocument.applyEdits(buffers.get(uriOf(name)), edits),
    /** `file:line text` */
    show: ({ uri, range }) =>
      `${decodeURIComponent(uri.replace(/.*\//, ""))}:${range.start.line + 1} ${documentOf(uri).getText(range)}`,
    /** Waits until the diagnostics of the buffer's version, each as `marked text: first line`, are these. */
    shows: (name, expected) =>
      vi.waitFor(
        () => {
          const buffer = buffers.get(uriOf(name));
          const last = published.findLast(({ uri, version }) => uri === uriOf(name) && version === buffer?.version);
          const lines = last?.diagnostics.map(
            ({ range, message }) => `${buffer.getText(range)}: ${message.split("\n")[0]}`,
          );
          expect(lines).toEqual(expected);
          return last.diagnostics;
        },
        { timeout: 60_000, interval: 10 },
      ),
  };
}
