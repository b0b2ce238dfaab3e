import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { editor, MODERN } from "../support/editor.ts";
import { eventually } from "../support/programs.ts";

const project = (term = "m.x", more = {}) =>
  JSON.stringify({ languages: [{ include: ["src/**"], term, ...more }] }, undefined, 1);

const MACROS = `extend "java.l" {
  SimpleStm.times : "times" "(" count:Exp ")" body:Block => '{ for (int i = $count; i > 0; i--) $body }' ;
  SimpleStm.repeat : "repeat" body:Block "until" "(" test:Exp ")" ";" => 'do $body while (!($test));' ;
  Member.bean : "bean" {(type:Type name:Id) ","}+ ";" => '$( private $type $name; $)' ;
}`;
const JAVA = { "banana.json": project(), "m.x": MACROS };
const method = (...lines) => `class A {\n  void f() {\n${lines.map((line) => `    ${line}\n`).join("")}  }\n}\n`;

/** A small language that is quick to load. */
const CALC = `{
  $ = ([ \\t\\r\\n] | "#" [^\\r\\n]*)* ; @nested "(*", "*)" ;
  Id = [a-z\\p{Lo}]+ ; Num = [0-9]+ ; Text = "\\"" [^"]* "\\"" ;
  P.all : S* ;
  S.set : Id "=" E ";" ; .say : "say" {A ","}+ ";" ; .block : "begin" S* "end" ;
  A.one : E ;
  E.id : Id ; .num : Num ; .text : Text ; .pair : "[" E "," E "]" ;
}`;
const TWICE = `extend "calc.l" {\n  S.twice : "twice" what:S => 'begin $what $what end' ;\n}`;
const SMALL = { "banana.json": project(), "calc.l": CALC, "m.x": TWICE };

const hovered = async ({ ask }, name, marked) => (await ask("hover", name, marked))?.contents.value;
const inserted = async ({ ask }, name, marked) =>
  (await ask("completion", name, marked)).map(({ textEdit }) => textEdit.newText);

/** Each token as `text:type`. */
async function tokens({ type, request, offered }, name, text) {
  type(name, text);
  const { data } = await request("semanticTokens/full", name);
  const lines = text.split(/\r\n?|\n/);
  const found = [];
  for (let i = 0, line = 0, column = 0; i < data.length; i += 5) {
    line += data[i];
    column = (data[i] === 0 ? column : 0) + data[i + 1];
    expect(column + data[i + 2]).toBeLessThanOrEqual(lines[line].length);
    const kind = offered.semanticTokensProvider.legend.tokenTypes[data[i + 3]];
    found.push(`${lines[line].slice(column, column + data[i + 2])}:${kind}`);
  }
  return found.filter((each) => !each.endsWith(":operator"));
}

describe("diagnostics", () => {
  test("each mistake in a Java program is shown once, and the first as run shows it", async () => {
    const { type, shows, write, banana } = await editor(JAVA);
    const text = method("times (3) { g() }", "int x = ;", "if (x >", "  h(x);", "}", 'g("open);', "return x y;");
    type("src/A.java", text);
    const shown = await shows("src/A.java", [
      '}: expected ";", but found "}"',
      ';: expected an expression, but found ";"',
      expect.stringMatching(/^;: expected .*"\)"/),
      expect.stringMatching(/^": expected/),
      expect.stringMatching(/^y: expected/),
    ]);
    expect(shown.map(({ range }) => range.start.line)).toEqual([2, 3, 5, 7, 8]);
    write("src/A.java", text);
    expect(banana(["run", "m.x", "src/A.java"]).stderr).toContain(shown[0].message.split("\n")[0]);

    type("src/A.java", method("a()", "b()", "i++", "j++", "return;"));
    await shows(
      "src/A.java",
      ["b", "i", "j", "return"].map((found) => expect.stringMatching(`^${found}: expected .*";"`)),
    );
    type("src/A.java", method(...Array(20).fill("int x = ;")));
    await shows("src/A.java", Array(20).fill(';: expected an expression, but found ";"'));

    for (const half of ["g(a, b", "for (int i = 0; i", "}", "else", "/* a note, never closed", 'var s = """']) {
      type("src/A.java", method("g();", half, "int y = 1;", "while (y < 3) { y++; }", "return;"));
      await shows("src/A.java", [expect.any(String)]);
    }
    type("src/A.java", method("times (3);"));
    await shows("src/A.java", ['times: "times" is read as a name here, not as the keyword of SimpleStm.times']);
    type("src/A.java", method("times (3) { g(); }"));
    await shows("src/A.java", []);
  });

  test("a program follows its macro in a buffer and on disk, and a faulty term is one error", async () => {
    const { type, shows, close, write } = await editor(SMALL);
    type("src/a.calc", "twice say 1;");
    await shows("src/a.calc", []);
    type("m.x", TWICE.replace('"twice"', '"double"'));
    await shows("src/a.calc", [expect.stringMatching(/^say: expected "="/)]);
    type("m.x", `extend "calc.l" {\n S.a : "a" => 'say' ;\n S.b : "b" => 'say' ; }`);
    const [fault] = await shows("src/a.calc", [expect.stringMatching(/^: m\.x:2: expected/)]);
    expect(fault.message).toContain("the term has 2 faults");
    expect(fault.relatedInformation[0].location.uri).toMatch(/m\.x$/);
    close("m.x");
    await shows("src/a.calc", []);
    write("calc.l", CALC.replace('"say"', '"shout"'));
    await shows("src/a.calc", [expect.stringMatching(/^1: expected/)]);
  });

  test("banana.json decides what a program is, saved or not, and gets its own faults", async () => {
    const client = await editor(SMALL);
    const { type, shows, request, published, uriOf, write, connection } = client;
    const isProgram = (name) => connection.sendRequest("banana/isProgram", { textDocument: { uri: uriOf(name) } });
    const position = type("other/b.calc", "tw‸ice ???");
    type("src/a.calc", "1");
    await shows("src/a.calc", [expect.stringMatching(/^1: expected/)]);
    for (const asked of ["hover", "definition", "documentSymbol", "semanticTokens/full", "foldingRange"])
      expect(await request(asked, "other/b.calc", { position })).toBeNull();
    expect(await request("completion", "other/b.calc", { position })).toEqual([]);
    expect(published.filter(({ uri }) => uri === uriOf("other/b.calc"))).toEqual([]);
    expect([await isProgram("src/new.calc"), await isProgram("other/b.calc")]).toEqual([true, false]);

    type("banana.json", project("calc.l", { start: "E" }));
    await shows("src/a.calc", []);
    type("banana.json", project("new.x"));
    await shows("banana.json", ['"new.x": cannot find the term new.x']);
    await shows("src/a.calc", [expect.stringMatching(/^: cannot find .*new\.x, which banana\.json names/)]);
    write("new.x", TWICE);
    await shows("banana.json", []);
    await shows("src/a.calc", [expect.stringMatching(/^1: expected/)]);
    type("banana.json", project("m.x", { trem: "x" }));
    await shows("banana.json", ['"trem": there is no key "trem" here']);
    await eventually(() => published.findLast(({ uri }) => uri === uriOf("src/a.calc")).diagnostics).toEqual([]);
  });

  test("an included file of any name is still read from its buffer", async () => {
    const { type, shows } = await editor({ "g.lam": CALC });
    type("t.x", 'idx("g.lam")');
    await shows("t.x", []);
    type("g.lam", "nope");
    await shows("t.x", ['"g.lam": g.lam:1: nope is not defined']);
  });

  test("the command in banana.json is never started", async () => {
    const exec = `node -e "require('fs').writeFileSync('started', '')" {}`;
    const { type, shows, root, connection, uriOf } = await editor({
      ...SMALL,
      "banana.json": project("m.x", { exec }),
    });
    type("src/a.calc", "say 1;");
    await shows("src/a.calc", []);
    await connection.sendRequest("banana/output", { textDocument: { uri: uriOf("src/a.calc") } });
    expect(fs.existsSync(path.join(root, "started"))).toBe(false);
  });
});

test("semantic tokens are split at line ends, count UTF-16 units, and outlast errors", async () => {
  const client = await editor(SMALL);
  expect(
    await tokens(client, "src/a.calc", 'twice say "😀\r\n\r\nb", 𠀀; (* a\r\n (* b *) *) say = 12; # end'),
  ).toEqual([
    ...["twice:macro", "say:keyword", '"😀:string', 'b":string', "𠀀:variable", "(* a:comment"],
    ...[" (* b *) *):comment", "say:variable", "12:number", "# end:comment"],
  ]);
  expect(await tokens(client, "src/a.calc", "x = ? 1 2;\rend = 3; begin say (* open\nto the end")).toEqual([
    ...["x:variable", "1:number", "2:number", "end:variable", "3:number", "begin:keyword", "say:keyword"],
    ...["(* open:comment", "to the end:comment"],
  ]);
});

test("blocks and comments fold, in a half-typed program too", async () => {
  const { type, request } = await editor(JAVA);
  const folds = async (text) => {
    type("src/A.java", text);
    const ranges = await request("foldingRange", "src/A.java");
    return ranges.map(({ startLine, endLine, kind }) => `${startLine}-${endLine}${kind ? ` ${kind}` : ""}`);
  };
  const lines = [
    "// a",
    "// b",
    "if (x) {",
    "  g();",
    "} else {",
    "  g(); // c",
    "  // d",
    "}",
    "times (2) {",
    "g();",
    "}",
  ];
  const expected = ["0-13", "1-12", "2-3 comment", "4-5", "6-8", "10-11"];
  expect(await folds(method(...lines))).toEqual(expected);
  expect(await folds(method(...lines).replace("g();", "g(1 +"))).toEqual(expected);
  expect(await folds("class A {\n  void f() {\n    g();\n    h(")).toEqual(["0-3", "1-3"]);
});

describe("completion", () => {
  test("offers a macro's production only where it fits", async () => {
    const client = await editor(JAVA);
    const offered = (marked) => inserted(client, "src/A.java", marked);
    const statements = ["repeat { ${1:body} \\} until (${2:test});", "times (${1:count}) { ${2:body} \\}"];
    expect(await offered(method("ti‸"))).toEqual(statements);
    expect(await offered(method("int x = ;", "g(1 2);", "‸"))).toEqual(statements);
    expect(await offered("class A { ‸")).toEqual(["bean ${1:type} ${2:name};"]);
    expect(await offered(method("repeat { } ‸"))).toEqual(["until (${1:test});"]);
    for (const line of ["int x = ti‸", "a.‸", "// ti‸", "/* ‸ */", 'g("a; ‸");', 'g("a); ti‸'])
      expect([line, await offered(method(line))]).toEqual([line, []]);
    const [{ textEdit }] = await client.ask("completion", "src/A.java", method("re‸pe"));
    expect(client.applied("src/A.java", [{ ...textEdit, newText: "X" }])).toBe(method("X"));
  });

  test("escapes the syntax of snippets, and gives plain text to a client without them", async () => {
    const files = { ...SMALL, "m.x": `extend "calc.l" { S.odd : "@odd" "$" it:E "\\\\" "}" => 'say $it;' ; }` };
    const client = await editor(files);
    const [item] = await client.ask("completion", "src/a.calc", "say 1; @o‸");
    expect(item).toMatchObject({
      label: "@odd",
      insertTextFormat: 2,
      textEdit: { range: { start: { character: 7 } } },
    });
    expect(item.textEdit.newText).toBe("@odd \\$ ${1:it} \\\\ \\}");
    expect(await inserted(await editor(files, { capabilities: {} }), "src/a.calc", "‸")).toEqual(["@odd $ it \\ }"]);
  });
});

describe("a macro's use", () => {
  test("shows its text in the output, with the fresh names that it has there", async () => {
    const client = await editor(JAVA);
    const text = method("int i = 0;", "ti‸mes (2) {", "  times (i) { g(i); }", "  h();", "}");
    const shown = await hovered(client, "src/A.java", text);
    client.write("src/A.java", text.replace("‸", ""));
    const output = client.banana(["run", "m.x", "src/A.java"]).stdout;
    const lines = output.split("\n").slice(3, -3);
    expect(lines[0]).not.toContain("int i ");
    const code = lines.map((line) => line.slice(4)).join("\n");
    expect(shown).toBe(`\`\`\`java\n${code}\n\`\`\`\n\nSimpleStm.times, from m.x:2`);
    const moved = (word) => text.replace("‸", "").replace(word, `‸${word}`);
    expect(await hovered(client, "src/A.java", moved("times (i)"))).toContain(`\n${lines[1].trim()}\n`);
    expect(await hovered(client, "src/A.java", moved("h()"))).toBeUndefined();
    expect(await hovered(client, "src/A.java", "class A { int a; ‸bean int b, long c; int d; }")).toMatch(
      /^```java\nprivate int b;\s+private long c;\n```/,
    );
    expect(await hovered(client, "src/A.java", method("int x = ;", "‸times (2) { }"))).toMatch(
      /^The expansion is shown once/,
    );
  });

  test("is safe in Markdown, and is told apart from the separators and the copies around it", async () => {
    const both = `A.both : "both" e:E => '$e, $e' ; E.none : "none" => '[0, 0]' ; S.skip : "skip" => '' ; }`;
    const client = await editor({ ...SMALL, "m.x": TWICE.replace(/}$/, both) });
    const code = async (marked) => (await hovered(client, "src/a.calc", marked)).split("\n")[1];
    expect(await hovered(client, "src/a.calc", '‸twice say "```<b>";')).toMatch(/^````\nbegin say "```<b>"; say/);
    expect(await code("twice say 1, ‸none, 2;")).toBe("[0, 0]");
    expect(await code("say 1, ‸both 2, 3;")).toBe("2, 2");
    expect(await hovered(client, "src/a.calc", "say 1; ‸skip")).toMatch(/^This leaves no text/);
  });

  test("leads to the rule that the user wrote, through a composition too", async () => {
    const upper = `extend (src("m.x")) {\n\n  S.four : "four" s:S => 'twice twice $s' ; }`;
    const files = { ...SMALL, "banana.json": project("all.x"), "four.x": upper, "all.x": '"m.x" o "four.x"' };
    const { ask, show } = await editor(files);
    const found = async (marked) => (await ask("definition", "src/a.calc", marked)).map(show);
    expect(await found("fo‸ur say 1;")).toEqual(["four.x:3 S.four"]);
    expect(await found("x = ;\nfour twice‸ say 1;")).toEqual(["m.x:2 S.twice"]);
    expect(await found("‸say 1;")).toEqual([]);
  });
});

test("the whole output follows edits, and an edit of the macro asks for new colours", async () => {
  const workspace = { semanticTokens: { refreshSupport: true } };
  const { type, connection, uriOf } = await editor(SMALL, { capabilities: { ...MODERN, workspace } });
  const heard = [];
  connection.onNotification("banana/outputChanged", ({ textDocument }) => heard.push(textDocument.uri));
  connection.onRequest("workspace/semanticTokens/refresh", () => void heard.push("colours"));
  const uri = uriOf("src/a.calc");
  const output = () => connection.sendRequest("banana/output", { textDocument: { uri } });
  type("src/a.calc", "twice say 1;");
  expect(await output()).toEqual({ text: "begin say 1; say 1; end" });
  type("m.x", TWICE.replace("$what $what", "$what say 0; $what"));
  await eventually(() => heard).toEqual([uri, "colours"]);
  expect(await output()).toEqual({ text: "begin say 1; say 0; say 1; end" });
  type("src/a.calc", "twice say;");
  await eventually(() => heard).toEqual([uri, "colours", uri]);
  expect(await output()).toEqual({ errors: expect.stringMatching(/a\.calc:1:10.*expected/s) });
});

describe("code without semicolons", () => {
  const SUGAR = { "banana.json": project("js-sugar.x") };

  test("a new line begins a statement for completion, and the rest of a line does not", async () => {
    const client = await editor(SUGAR);
    const labels = async (marked) => (await client.ask("completion", "src/a.js", marked)).map(({ label }) => label);
    for (const marked of ["let a = 1\n‸", "a\nsw‸\nb", "{ a\n‸ }", "do a(); while (b) ‸"])
      expect(await labels(marked), marked).toEqual(["assert", "swap", "unless"]);
    for (const marked of ["let a = 1 ‸", "{ a ‸ }"]) expect(await labels(marked), marked).toEqual([]);
  });

  test("each error is shown once, although the term has preferences and a brace may begin a template's rest", async () => {
    const { type, shows } = await editor(SUGAR);
    type("src/a.js", "function f() {\n a b\n c\n d e\n}\nclass A {\n x y\n z\n w v\n}\n");
    const [inBody, inClass] = ['expected ";", ":" or ","', 'expected ";", "=" or "("'];
    await shows("src/a.js", [
      ...["b", "e"].map((word) => `${word}: ${inBody}, but found "${word}"`),
      ...["y", "v"].map((word) => `${word}: ${inClass}, but found "${word}"`),
    ]);
    for (const last of ["f()", "f(`a\n`)"]) {
      type("src/a.js", `if (x) {\n a +\n}\nf()\nf()\nb c\nf()\n${last}\n`);
      await shows("src/a.js", ['}: expected an expression, but found "}"', `c: ${inBody}, but found "c"`]);
    }
  });
});
