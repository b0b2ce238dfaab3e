// The server keeps to the protocol's life cycle, and to what the client has declared.
import { describe, expect, test } from "vitest";
import { editor } from "../support/editor.ts";

const code = (answer) =>
  answer.then(
    () => "answered",
    (error) => error.code,
  );

describe("the life cycle", () => {
  test("before initialize, a request is refused and a notification is dropped", async () => {
    const { connection, ask, request, initialize } = await editor({}, { capabilities: null });
    expect(await code(ask("hover", "a.l", '{ ‸e.a : "x" ; }'))).toBe(-32002);
    for (const method of ["shutdown", "unknown"]) expect(await code(connection.sendRequest(method))).toBe(-32002);
    await initialize({});
    expect(await request("documentSymbol", "a.l")).toBe(null);
    expect(await code(initialize({}))).toBe(-32600);
    expect(await code(connection.sendRequest("unknown"))).toBe(-32601);
  });

  test("after shutdown, only exit counts", async () => {
    const { connection, ask, close, initialize, published, exited } = await editor();
    await connection.sendRequest("shutdown");
    expect(await code(ask("hover", "a.l", "‸nope"))).toBe(-32600);
    close("a.l");
    expect(await code(connection.sendRequest("shutdown"))).toBe(-32600);
    expect(await code(initialize({}))).toBe(-32600);
    await connection.sendNotification("exit");
    expect([await exited, published]).toEqual([[0, null], []]);
  });

  test("exit before initialize ends with 1", async () => {
    const { connection, exited } = await editor({}, { capabilities: null });
    await connection.sendNotification("exit");
    expect(await exited).toEqual([1, null]);
  });
});

test.for([
  [["plaintext", "markdown"], "plaintext"],
  [["markdown", "plaintext"], "markdown"],
  [["asciidoc", "markdown"], "markdown"],
  [[], "plaintext"],
])("a hover for the formats %j is %s", async ([contentFormat, kind]) => {
  const { ask } = await editor({}, { capabilities: { textDocument: { hover: { contentFormat } } } });
  expect((await ask("hover", "a.l", '{ ‸e.a : "x" ; }')).contents.kind).toBe(kind);
});

test.for([
  { valueSet: undefined, symbols: [10, 9], folder: 17 },
  { valueSet: [10, 19, 22], symbols: [10, 22], folder: 19 },
  { valueSet: [5], symbols: [5, 5], folder: undefined },
])("symbols and completions keep to the kinds $valueSet", async ({ valueSet, symbols, folder }) => {
  const textDocument = {
    documentSymbol: { symbolKind: { valueSet } },
    completion: { completionItemKind: { valueSet } },
  };
  const { ask } = await editor({ "sub/a.l": "{ }" }, { capabilities: { textDocument } });
  expect((await ask("documentSymbol", "t.rw", "data Unit = Only ;")).map(({ kind }) => kind)).toEqual(symbols);
  expect((await ask("completion", "t.x", '"‸"')).find(({ label }) => label === "sub/").kind).toBe(folder);
});

describe("a quick fix", () => {
  const fixesFor = async (capabilities) => {
    const client = await editor({}, { capabilities });
    const start = client.type("t.x", '(| { e.a : "a" ; } -> { e.a : "b" ; } ‸|)');
    const params = { range: { start, end: start }, context: { diagnostics: [] } };
    return { ...client, fixes: await client.request("codeAction", "t.x", params) };
  };
  const codeActionLiteralSupport = { codeActionKind: { valueSet: ["quickfix"] } };

  test.for([true, undefined])("is a literal, whose isPreferred is %s", async (isPreferredSupport) => {
    const codeAction = { codeActionLiteralSupport, isPreferredSupport };
    const { fixes, offered } = await fixesFor({ textDocument: { codeAction } });
    expect(offered.codeActionProvider).toEqual({ codeActionKinds: ["quickfix"] });
    expect(fixes.map(({ kind, isPreferred }) => [kind, isPreferred])).toEqual([["quickfix", isPreferredSupport]]);
  });

  test("is a command for a client that takes no literals", async () => {
    const { fixes, offered, connection, applied, uriOf } = await fixesFor({ workspace: { applyEdit: true } });
    expect(Object.keys(fixes[0])).toEqual(["title", "command", "arguments"]);
    expect(offered).toMatchObject({
      codeActionProvider: true,
      executeCommandProvider: { commands: [fixes[0].command] },
    });
    const texts = [];
    connection.onRequest("workspace/applyEdit", ({ edit }) => {
      texts.push(applied("t.x", edit.changes[uriOf("t.x")]));
      return { applied: true };
    });
    await connection.sendRequest("workspace/executeCommand", fixes[0]);
    expect(texts).toEqual([expect.stringContaining("e.a = e.a")]);
    expect(await code(connection.sendRequest("workspace/executeCommand", { command: "other" }))).toBe(-32602);
  });

  test("is left out for a client that could not apply it", async () => {
    expect((await fixesFor({})).fixes).toEqual([]);
  });
});
