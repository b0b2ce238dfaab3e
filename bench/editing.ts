// Measures the language server's response times while a macro over java.l is edited, and then a program that uses one.
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { setTimeout } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import {
  createProtocolConnection,
  type ProtocolConnection,
  type PublishDiagnosticsParams,
} from "vscode-languageserver/node";
import { javaExtensions, javaProgram } from "./inputs.ts";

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

const PROGRAM: string = javaProgram(2000);
/** The first edits of a program also fill the parser's tables and warm the compiler up. */
const WARM_UP_ROUNDS: number = 3;

const PROGRAM_EDITS: typeof EDITS = [
  ["a valid edit", (n: number): string => PROGRAM.replace("total = 0;", `total = ${n};`), false],
  ["an error in its first lines", (n: number): string => PROGRAM.replace("total = 0;", `total = ${n} +;`), true],
  ["an error in its last lines", (n: number): string => PROGRAM.replace(/return total;(?=[\s}]*$)/, `f(${n},`), true],
];

type Times = Map<string, number[]>;

/** One open file in a running server. */
interface Session {
  readonly connection: ProtocolConnection;
  readonly textDocument: { readonly uri: string };
  /** Opens the file or replaces its text, and waits for its diagnostics. */
  edit(text: string, isWrong: boolean): Promise<unknown>;
  /** Records how long `action` takes: by the clock, and with `inCpuTime` also in all the server's threads together. */
  timed(what: string, action: () => Promise<unknown>, inCpuTime?: boolean): Promise<void>;
}

/** The milliseconds from each edit of a macro to its answer. */
export function editingTimes(banana: string, folder: string): Promise<Times> {
  return measured(banana, path.join(folder, "macro.x"), async ({ connection, textDocument, edit, timed }) => {
    await timed("diagnostics after opening the first file", () => edit(MACRO, false));
    const position = { line: 0, character: MACRO.indexOf("Block") };
    for (let n = 1; n <= ROUNDS; n++) {
      for (const [what, text, isWrong] of EDITS) {
        await setTimeout(PAUSE_MS);
        await timed(what, () => edit(text(n), isWrong));
      }
      await setTimeout(PAUSE_MS);
      const diagnosed = edit(MACRO, false);
      await timed("completion after an edit", () =>
        connection.sendRequest("textDocument/completion", { textDocument, position }),
      );
      await diagnosed;
    }
  });
}

/** The milliseconds from each edit of a Java file of 2,000 lines until both its diagnostics and its colours have come. */
export function programTimes(banana: string, folder: string): Promise<Times> {
  const project = path.join(folder, "project");
  fs.mkdirSync(project, { recursive: true });
  fs.writeFileSync(path.join(project, "macro.x"), MACRO);
  fs.writeFileSync(
    path.join(project, "banana.json"),
    '{ "languages": [{ "include": ["*.java"], "term": "macro.x" }] }',
  );
  return measured(banana, path.join(project, "Long.java"), async ({ connection, textDocument, edit, timed }) => {
    const answered = (text: string, isWrong: boolean): Promise<unknown> =>
      Promise.all([edit(text, isWrong), connection.sendRequest("textDocument/semanticTokens/full", { textDocument })]);
    await timed("opening a program", () => answered(PROGRAM, false), true);
    for (let n = 1; n <= WARM_UP_ROUNDS + ROUNDS; n++) {
      for (const [what, text, isWrong] of PROGRAM_EDITS) {
        await setTimeout(PAUSE_MS);
        const action = (): Promise<unknown> => answered(text(n), isWrong);
        await (n <= WARM_UP_ROUNDS ? action() : timed(`a program after ${what}`, action, true));
      }
    }
  });
}

async function measured(banana: string, file: string, work: (session: Session) => Promise<void>): Promise<Times> {
  const times: Times = new Map();
  const server = spawn(process.execPath, [banana, "lsp", "--stdio"], { stdio: ["pipe", "pipe", "inherit"] });
  const connection = createProtocolConnection(server.stdout, server.stdin);
  const textDocument = { uri: pathToFileURL(file).href, version: 0 };
  const record = (what: string, time: number): unknown => times.set(what, [...(times.get(what) ?? []), time]);
  const timed = async (what: string, action: () => Promise<unknown>, inCpuTime?: boolean): Promise<void> => {
    const cpuBefore = inCpuTime ? cpuTimeOf(server.pid as number) : undefined;
    const start = performance.now();
    await action();
    record(what, performance.now() - start);
    if (cpuBefore !== undefined)
      record(`${what}, in CPU time`, (cpuTimeOf(server.pid as number) as number) - cpuBefore);
  };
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
  const edit = (text: string, isWrong: boolean): Promise<unknown> => {
    const sent =
      ++textDocument.version === 1
        ? connection.sendNotification("textDocument/didOpen", {
            textDocument: { ...textDocument, languageId: "", text },
          })
        : connection.sendNotification("textDocument/didChange", { textDocument, contentChanges: [{ text }] });
    return Promise.all([diagnosed(isWrong), sent]);
  };
  try {
    connection.listen();
    await connection.sendRequest("initialize", { processId: process.pid, rootUri: null, capabilities: {} });
    await connection.sendNotification("initialized", {});
    await work({ connection, textDocument, edit, timed });
    return times;
  } finally {
    connection.dispose();
    server.kill();
    await once(server, "close");
  }
}

/** The milliseconds that all threads of a process have run, which other load hardly changes. Only Linux tells. */
function cpuTimeOf(pid: number): number | undefined {
  const tasks = `/proc/${pid}/task`;
  if (!fs.existsSync(path.join(tasks, String(pid), "schedstat"))) return undefined;
  const nanoseconds = (task: string): number =>
    Number.parseInt(fs.readFileSync(path.join(tasks, task, "schedstat"), "utf8"), 10);
  return fs.readdirSync(tasks).reduce((sum, task) => sum + nanoseconds(task), 0) / 1e6;
}
