import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { editor } from "../support/editor.ts";
import { packageCopy } from "../support/programs.ts";
import { LIBRARY } from "../support/term.ts";

const like = (pattern) => expect.stringMatching(pattern);
const UNLESS = `let unless = { SimpleStm.unless : "unless" "(" Exp ")" Block ; } in
idx("java.l") +
(| unless -> "java.l"
   SimpleStm.unless = '{ if (!($1)) $2 }' ;
|)`;
const NUMBERS = '{\n  n.zero : "0" ;\n   .succ : "s" n ;\n}';
const TO_LAMBDA = `(| "n.l" -> "lambda.l" [n -> exp]\n  n.zero = '\\z.z' ;\n   .succ = '\\s.$1' ;\n|)`;
const MINUS = '{ e.minus : e "-" e ; .one : "1" ; }';
/** A hard case of Post's problem, whose search is long and begins with a warning about U. */
const ENDLESS =
  '{ t.t : "t" U ; s.p : p ; .q : q ; p.i : "1" "0" "0" p? "i" ; .j : "0" p? "j" ; .k : "1" p? "k" ; q.i : "1" q? "i" ; .j : "1" "0" "0" q? "j" ; .k : "0" q? "k" ; }';
const lineOf = (file, text) => LIBRARY.get(file).text.split(text)[0].split("\n").length;

describe("diagnostics", () => {
  test("follow the edits of a template", async () => {
    const { type, change, shows } = await editor();
    type("unless.x", UNLESS);
    await shows("unless.x", []);
    change("unless.x", { start: { line: 3, character: 30 }, end: { line: 3, character: 34 } }, "$1");
    const [fault] = await shows("unless.x", ["$1: expected an expression (Unary), but $1 is an Exp"]);
    expect(fault).toMatchObject({ severity: 1, message: like(/\nhelp: \( \$1 \) would fit here$/) });
  });

  test("count UTF-16 units and any line end, under a URI spelled the editor's way", async () => {
    const { type, shows, uriOf } = await editor({ "mes leçons/é 1.l": NUMBERS });
    const uri = uriOf("mes leçons/é#2.x").replace(/%C3%A9/, "%c3%a9");
    type(uri, '// one\r\n// two\r/* 🍌 */ "é 1.l" + nope');
    const [{ range }] = await shows(uri, ["nope: nope is not defined"]);
    expect(range.start).toEqual({ line: 2, character: 19 });
  });

  test("of an untitled buffer see the workspace, -I and the library", async () => {
    const files = { "n.l": NUMBERS, "lib/more.l": '{ n.two : "2" ; }' };
    const { type, shows, messages } = await editor(files, { args: ["-I", "lib", "-I", "absent"] });
    type("untitled:Untitled-1", '"n.l" + "more.l" + "lambda.l" + "lamda.l"');
    const [{ message }] = await shows("untitled:Untitled-1", ['"lamda.l": cannot find the file lamda.l']);
    expect(message).toContain("did you mean lambda.l?");
    expect(messages).toEqual([like(/absent: there is no such folder$/)]);
  });

  test("follow an included buffer while it is unsaved, through other files too", async () => {
    const { type, close, shows } = await editor({ "n.l": NUMBERS, "n.x": TO_LAMBDA, "top.x": '0 + "n.x"' });
    type("n.x");
    type("top.x");
    await shows("top.x", []);
    close("n.x");
    type("n.l", NUMBERS.replace("}", '.two : "2" ; }'));
    await shows("top.x", ['"n.x": n.x:1: there is no rule for n.two']);
    close("n.l");
    await shows("top.x", []);
    await shows("n.l", []);
  });

  test("follow the disk: a file that appears, changes, hides the library's, and goes", async () => {
    const { type, write, root, shows } = await editor();
    type("n.x", TO_LAMBDA);
    await shows("n.x", ['"n.l": cannot find the file n.l']);
    write("n.l", Buffer.from(`\ufeff${NUMBERS}`, "utf16le"));
    await shows("n.x", []);
    write("n.l", Buffer.from("{ é.a : ; é.a : ; }", "latin1"));
    await shows("n.x", ['"n.l": n.l:1: é.a is given twice']);
    write("n.l", NUMBERS);
    write("lambda.l", "{");
    await shows("n.x", [like(/^"lambda.l": lambda.l:1: expected/)]);
    fs.rmSync(path.join(root, "lambda.l"));
    await shows("n.x", []);
  });

  test("see a buffer that has no file yet, and one that is reached through a link", async () => {
    const { type, root, shows } = await editor({ "real/n.l": "{" });
    fs.symlinkSync(path.join(root, "real"), path.join(root, "link"), "junction");
    type("top.l", '"link/n.l" + "new.l"');
    type("real/n.l", NUMBERS);
    type("new.l", "{}");
    await shows("top.l", []);
  });

  test("show a fault in an included file at the include, and a conflict at the operator", async () => {
    const files = { "bad.l": '{\n a.b : "" ; }', "a.l": '{ n.zero : "z" ; }', "n.l": NUMBERS };
    const { type, shows, show } = await editor(files);
    type("t.l", '"n.l" + "bad.l"');
    const [fault] = await shows("t.l", ['"bad.l": bad.l:2: a literal cannot be empty']);
    expect(fault.relatedInformation.map(({ location }) => show(location))).toEqual(['bad.l:2 ""']);
    type("t.l", '"n.l" + "a.l"');
    const [conflict] = await shows("t.l", [like(/^\+: a.l:1: n.zero /)]);
    expect(conflict.relatedInformation.map(({ location }) => show(location))).toEqual(["a.l:1 n.zero", "n.l:2 n.zero"]);
  });

  test("show a cycle in each of its files, until it is broken", async () => {
    const { type, shows } = await editor();
    type("a.l", '"b.l"');
    type("b.l", '"a.l"');
    await shows("a.l", [like(/^"b.l": .*each other: .*a.l -> .*b.l -> .*a.l$/)]);
    await shows("b.l", [like(/^"a.l": .*each other: .*b.l -> .*a.l -> .*b.l$/)]);
    type("b.l", "{}");
    await shows("a.l", []);
  });

  test("show a file that passes a limit at its include, and a warning in its own file", async () => {
    const { type, shows } = await editor({ "big.l": `{}${" ".repeat(2000)}` }, { args: ["--max-input", "1k"] });
    type("t.l", '{} + "big.l"');
    await shows("t.l", [like(/^"big.l": .*passes the limit of 1,000 bytes/)]);
    type("w.l", "{} \\ { a.b ; }");
    type("t.l", '"w.l"');
    expect(await shows("w.l", ["a.b: there is no a.b to remove"])).toMatchObject([{ severity: 2 }]);
    await shows("t.l", []);
  });

  test("cover a reduced file", async () => {
    const { type, shows, banana } = await editor();
    const reduced = banana(["reduce", "lambda-num.x"]).stdout;
    type("n.cata", reduced);
    await shows("n.cata", []);
    type("n.cata", reduced.replace("$1'", "$2'"));
    await shows("n.cata", ["$2: there is no $2: exp.succ has 1 gap"]);
  });
});

describe("ambiguities", () => {
  test("follow the faults, with their witness, in the including file too", async () => {
    const { type, shows, published, uriOf } = await editor();
    type("e.l", MINUS);
    type("e.x", 'idx("e.l")');
    const [found] = await shows("e.l", [like(/^e.minus: e is ambiguous: .* the text: 1 - 1 - 1$/)]);
    expect(found.message).toContain("e.minus(e.one, e.minus(e.one, e.one))");
    expect(published.find(({ uri }) => uri === uriOf("e.l")).diagnostics).toEqual([]);
    await shows("e.x", [like(/^"e.l": e.l:1: e is ambiguous/)]);
  });

  test("include one that a macro brings to Java, and a name that nothing defines", async () => {
    const { type, shows } = await editor();
    type("m.l", '"java.l" + { SimpleStm.twice : "twice" Stm ; }');
    await shows("m.l", expect.arrayContaining([like(/^SimpleStm.twice: \w+ is ambiguous.*else/)]));
    type("m.l", '{ a.b : "b" Missing ; }');
    await shows("m.l", [like(/Missing is used but not defined/)]);
  });

  test("that stay undecided are warnings", async () => {
    const { type, shows } = await editor();
    type("e.l", '{ A = "a" | "x" ; B = "b" | "x" ; s.a : A ; .b : B ; .x : "x" ; }');
    const found = await shows("e.l", ["s.a: it is undecided whether s.a and s.b share a text"]);
    expect(found).toMatchObject([{ severity: 2 }]);
  });

  test("hold up neither an answer nor another file, and do not outlive their text", async () => {
    const { type, ask, shows, published } = await editor();
    type("e.l", ENDLESS);
    await shows("e.l", [like(/U is used but not defined/)]);
    expect(await ask("hover", "other.l", `${MINUS} \\ { ‸e.none ; }`)).not.toBeNull();
    await shows("other.l", ["e.none: there is no e.none to remove", like(/1 - 1 - 1$/)]);
    type("e.l", MINUS);
    await shows("e.l", [like(/1 - 1 - 1$/)]);
    expect(JSON.stringify(published)).not.toContain("undecided");
  });
});

describe("definitions", () => {
  test("are found for each kind of name", async () => {
    const { ask, show } = await editor({ "n.l": NUMBERS });
    const cases = [
      [
        "a nonterminal of the library",
        UNLESS.replace("Block", "Bl‸ock"),
        [`java.l:${lineOf("java.l", " Block.")} Block.block`],
      ],
      ["an extended nonterminal", '"n.l" + {\n n.two : "2" ‸n ; }', ["t.x:2 n.two", "n.l:2 n.zero"]],
      ["a rule's production", TO_LAMBDA.replace(".succ", ".su‸cc"), ["n.l:3 .succ"]],
      ["a gap's symbol", TO_LAMBDA.replace("$1", "$‸1"), ["n.l:3 n"]],
      ["the target of a typing", '(| "n.l" -> {\n m.z : ; } [n -> m‸] |)', ["t.x:2 m.z"]],
      ["a node", '(| {\n n.zero : ; } -> "n.l" n.zero = n.‸zero ; |)', ["n.l:2 n.zero"]],
      ["a token in a pattern", "{ A = ‸B+ ;\n B = [a] ; }", ["t.x:2 B"]],
      ["a renamed nonterminal", '"n.l"[m/n] + { top.m : ‸m ; }', ["n.l:2 n.zero"]],
      ["a removed production", '"n.l" \\ { n.‸succ ; }', ["n.l:3 .succ"]],
      ["a name that a fragment leaves to its target", '(| { m.m : ‸n ; } -> "n.l" [m -> n] |)', ["n.l:2 n.zero"]],
      ["a file", 'idx("n‸.l")', ["n.l:1 "]],
      ["the variable of the wanted sort", "let v = {} in\nletx v = 0 in\nidx(‸v) + v", ["t.x:1 v"]],
      ["a name in a file with syntax errors", '"n.l" + { a.b : "x" ( ;\n a.c : ‸n\n a.', ["n.l:2 n.zero"]],
      ["nothing in a comment", '"n.l" // ‸n', []],
    ];
    for (const [what, text, expected] of cases) {
      expect.soft((await ask("definition", "t.x", text)).map(show).sort(), what).toEqual(expected.sort());
    }
  });

  test("of a fragment's names come from the file that adds it up", async () => {
    const { ask, show } = await editor({ "n.l": NUMBERS, "sub/all.l": '"../n.l" + "../part.l"' });
    expect((await ask("definition", "part.l", "{ a.b : ‸n ; }")).map(show)).toEqual(["n.l:2 n.zero"]);
  });
});

describe("references", () => {
  const FILES = { "n.l": NUMBERS, "deep/n.x": TO_LAMBDA.replace("n.l", "../n.l"), "unrelated.l": "{ n.succ : n ; }" };
  const find = async (name, text, includeDeclaration) => {
    const { ask, show } = await editor(FILES);
    return (await ask("references", name, text, { context: { includeDeclaration } })).map(show).sort();
  };

  test("cover closed files, and leave out a namesake", async () => {
    expect(await find("n.l", NUMBERS.replace("n.", "‸n."), true)).toEqual(["n.l:2 n", "n.l:3 n", "n.x:1 n", "n.x:2 n"]);
    expect(await find("n.l", NUMBERS.replace("succ", "‸succ"), false)).toEqual(["n.x:3 .succ"]);
  });

  test("reach into the library", async () => {
    const found = await find("t.x", UNLESS.replace("Exp", "‸Exp"), false);
    const wanted = ["t.x:1 Exp", "repeat2java.x:4 Exp", "sql2java.x:6 Exp", like(/^java.l:/)];
    expect(found).toEqual(expect.arrayContaining(wanted));
    expect(found.filter((place) => place.startsWith("fun"))).toEqual([]);
  });

  test("survive a file that hides the library's and goes again", async () => {
    const { ask, show, write, root } = await editor({
      "b.l": '"lambda.l" + { b.b : ; }',
      "a.l": '"b.l" + { a.a : b ; }',
    });
    const text = '"b.l" + { t.t : ‸b ; }';
    const find = async () =>
      (await ask("references", "t.l", text, { context: { includeDeclaration: false } })).map(show);
    expect((await find()).sort()).toEqual(["a.l:1 b", "t.l:1 b"]);
    write("lambda.l", "{}");
    await ask("hover", "t.l", text);
    fs.rmSync(path.join(root, "lambda.l"));
    expect((await find()).sort()).toEqual(["a.l:1 b", "t.l:1 b"]);
  });

  test("cover variables and files", async () => {
    expect(await find("t.x", "let ‸v = {} in v +\n(let v = v in\nv)", false)).toEqual(["t.x:1 v", "t.x:2 v"]);
    expect(await find("t.x", '"‸n.l"', false)).toEqual(['n.x:1 "../n.l"', 't.x:1 "n.l"']);
  });
});

describe("hover", () => {
  const code = (...lines) => ["```banana", ...lines, "```"].join("\n");
  const hover = async (text) => (await (await editor({ "n.l": NUMBERS })).ask("hover", "t.x", text)).contents.value;

  test("lists a nonterminal's productions, file by file", async () => {
    expect(await hover('"n.l" \\ { n.succ ; } + { n.list : {‸n ","}+ ; }')).toBe(
      `${code("// t.x", 'n.list : {n ","}+ ;')}\n\n${code("// n.l", 'n.zero : "0" ;')}`,
    );
  });

  test("gives a gap's type, in a broken template too", async () => {
    expect(await hover(TO_LAMBDA.replace("$1'", "(‸$1"))).toBe(
      `${code("$1 : exp  // the source's n")}\n\n${code('n.succ : "s" n ;', '// "s" $1')}`,
    );
  });

  test("gives a variable's source and target", async () => {
    expect((await hover(`letx w = ${TO_LAMBDA} in ‸w`)).split("\n\n")).toEqual([
      "w is a transformation.",
      "Source: 1 nonterminal, 2 productions and no tokens, from n.l.",
      code('n.zero : "0" ;', 'n.succ : "s" n ;'),
      "Target: 1 nonterminal, 3 productions and 2 tokens, from lambda.l.",
      like(/exp.app : "\(" exp exp "\)" ;/),
    ]);
  });

  test("keeps the user's text from being Markdown", async () => {
    expect(await hover('let ‸_v_ = { a.b : "```" ; } in 0')).toMatch(
      /^\\_v\\_ is a language.*\n\n````banana\n.*\n````$/,
    );
  });
});

describe("completion", () => {
  const rules = (text) => `(| "n.l" -> "lambda.l" [n -> exp]\n${text}`;

  test("offers what fits at the cursor", async () => {
    const { ask } = await editor({ "n.l": NUMBERS, "sub/é.x": "0", "sub/notes.txt": "", "sub/deeper/a.l": "{}" });
    const cases = [
      ["nonterminals and tokens", '{ T = "t" ; a.b : ‸ ; } + "n.l"', ["T", "a", "n"]],
      ["them in a production that is not ended", 'let v = { a.b : "x" ‸\n .c : ; } in v + "n.l"', ["a", "n"]],
      ["them in an open list of an open language", '"n.l" + { a.b : {‸', ["a", "n"]],
      ["them in a language that is not used yet", 'let w = "n.l" in let v = { a.b : ‸ }', ["a", "n"]],
      ["a nonterminal to extend", '"n.l" + { ‸ }', ["n"]],
      ["productions to remove", '"n.l" \\ { n.‸ }', ["n.succ", "n.zero"]],
      ["tokens in a pattern", '{ A = "a" ; a.b : ; B = ‸ }', ["A", "B"]],
      ["the source's names in a typing", '(| "n.l" -> "lambda.l" [‸', ["n"]],
      ["the target's names in a typing", '(| "n.l" -> "lambda.l" [n -> ‸] |)', ["Id", "exp"]],
      ["names to rename", '"n.l"[m/‸]', ["n"]],
      ["a first rule", rules("‸\n|)"), ["n.succ", "n.zero"]],
      ["only missing rules", rules("n.zero = 'z' ; n‸ |)"), ["n.succ"]],
      ["them behind a dot", rules("n.zero = 'z' ;\n .‸"), [".succ"]],
      ["them above a rule that goes on", "(| { a.p : ; .q : ; .r : ; } -> {} a.p = '' ;\n ‸\n .r = '' ; |)", ["a.q"]],
      ["them below an open template", `(| { a.p : ; .q : ; .r : ; } -> {} a.p = 'x ;\n a.‸\n a.r = 'y' ; |)`, ["a.q"]],
      ["nodes", rules("n.succ = exp.app(‸"), ["exp.app", "exp.lam", "exp.var"]],
      ["gaps", rules("n.succ = '(f $‸"), ["$1"]],
      ["variables", "let a = {} in (let b = {} in b) + ‸", expect.arrayContaining(["a", "idx"])],
      ["files below a folder", '"sub/‸', ["deeper/", "é.x"]],
      ["nothing in a comment", '"n.l" + { // ‸\n}', []],
      ["nothing in a literal", '"n.l" + { a.b : "‸" ; }', []],
      ["nothing in a template's text", rules("n.succ = 'f ‸' ; |)"), []],
    ];
    for (const [what, text, expected] of cases) {
      expect.soft((await ask("completion", "t.x", text)).map(({ label }) => label).sort(), what).toEqual(expected);
    }
  });

  test("replaces the word around the cursor", async () => {
    const { ask, applied } = await editor({ "n.l": NUMBERS });
    const cases = [
      ['idx("ja‸va")', "java.l", 'idx("java.l")'],
      ['idx("‸)', "n.l", 'idx("n.l")'],
      ['"java.l" + { a.b : Blo‸ ; }', "Block", '"java.l" + { a.b : Block ; }'],
      [rules("n.‸\n|)"), "n.succ", rules("n.succ = '$0' ;\n|)")],
      [rules("n.su‸ = 'x' ; |)"), "n.succ", rules("n.succ = 'x' ; |)")],
      [rules("n.succ = '$‸' ; |)"), "$1", rules("n.succ = '$1' ; |)")],
    ];
    for (const [text, label, expected] of cases) {
      const item = (await ask("completion", "t.x", text)).find((each) => each.label === label);
      expect.soft(applied("t.x", [item.textEdit]), text).toBe(expected);
      expect.soft(item.insertTextFormat, text).toBe(expected.includes("$0") ? 2 : 1);
    }
  });

  test("offers a fragment the names of what another file adds it to", async () => {
    const { ask } = await editor({ "n.l": NUMBERS, "all.l": '"n.l" + "part.l"' });
    expect((await ask("completion", "part.l", "{ a.b : ‸ }")).map(({ label }) => label)).toEqual(["a", "n"]);
  });
});

test("the outline nests what a half-typed file declares", async () => {
  const { ask } = await editor();
  const names = (symbols) => symbols.map(({ name, children }) => (children?.length ? [name, names(children)] : name));
  const text = `let v = { T = [a] a.b : T .c : ; d.e : } in (| v -> v a.b = 'x ;\n .c = '' ; d.`;
  expect(names(await ask("documentSymbol", "t.x", text))).toEqual([
    ["v", ["T", ["a", ["a.b", "a.c"]], ["d", ["d.e"]]]],
    ["(| v -> v |)", ["a.b", "a.c"]],
  ]);
});

describe("the quick fix", () => {
  const fixed = async ({ type, request, applied, shows, uriOf }, text) => {
    type("t.x", text);
    const diagnostics = await shows("t.x", [like(/^\(\|: there is no rule/)]);
    const [fix] = await request("codeAction", "t.x", { range: diagnostics[0].range, context: { diagnostics } });
    expect(fix).toMatchObject({ kind: "quickfix", diagnostics });
    return applied("t.x", fix.edit.changes[uriOf("t.x")]);
  };

  test("rebuilds what the target has too", async () => {
    const client = await editor({ "n.l": NUMBERS });
    const text = await fixed(client, '(| "n.l" -> "n.l"[m/n] [n -> m] |)');
    expect(text).toBe('(| "n.l" -> "n.l"[m/n] [n -> m]\n   n.zero = m.zero ;\n   n.succ = m.succ($1) ;\n|)');
    client.type("t.x", text);
    await client.shows("t.x", []);
  });

  test("leaves other templates empty, and keeps comments, indentation and line ends", async () => {
    const before = `(| "n.l" -> "lambda.l" [n -> exp]\r\n\tn.zero = 'z' ; // done\r\n|)`;
    expect(await fixed(await editor({ "n.l": NUMBERS }), before)).toBe(
      before.replace("|)", `\tn.succ = '' ;  // n.succ : "s" n ;\r\n|)`),
    );
  });
});

describe("the server", () => {
  test("gives a plain client plain answers", async () => {
    const { ask, shows } = await editor({}, { capabilities: {} });
    expect((await ask("hover", "t.l", "{ ‸a.b : ; }")).contents).toEqual({
      kind: "plaintext",
      value: "// t.l\na.b : ;",
    });
    const [item] = await ask("completion", "t.l", "(| { a.b : ; } -> {} ‸ |)");
    expect(item.textEdit.newText).toBe("a.b = '' ;");
    const symbols = await ask("documentSymbol", "t.l", "{ a.b : ; a.b : ; }");
    expect(symbols[1]).toMatchObject({ name: "a.b", containerName: "a" });
    const [fault] = await shows("t.l", ["a.b: a.b is given twice"]);
    expect(fault.message).toMatch(/t.l:1:3: the first is here/);
  });

  test("outlives a term that is nested too deeply, and questions about nothing", async () => {
    const { ask, request, shows } = await editor();
    expect(await ask("hover", "t.l", `${"idx(src(".repeat(20_000)}‸0${"))".repeat(20_000)}`)).toBeNull();
    await shows("t.l", [": this term is nested too deeply"]);
    const position = { line: 99, character: 99 };
    expect(await request("definition", "t.l", { position })).toEqual([]);
    expect(await request("hover", "closed.l", { position })).toBeNull();
  });

  const manyCopies = (count) => `let j = "java.l" in ${"let v = j[E/Exp] in ".repeat(count)} nope`;

  test("gives up a long reduction for the next edit", async () => {
    const { type, ask, shows, published } = await editor();
    type("t.l", manyCopies(1200));
    await ask("hover", "other.l", "{ ‸a.b : ; }");
    type("t.l", "other");
    await shows("t.l", ["other: other is not defined"]);
    expect(JSON.stringify(published)).not.toContain("nope");
  });

  test("outlives a reduction that uses up the memory", async () => {
    const { type, shows } = await editor({}, { node: ["--max-old-space-size=64"] });
    type("t.l", manyCopies(1200));
    await shows("t.l", [": the memory is used up, so this file is not checked"]);
    type("t.l", "other");
    await shows("t.l", ["other: other is not defined"]);
  });

  test("ends with 0 after a shutdown, in the middle of a search too", async () => {
    const { connection, exited, type, shows } = await editor();
    type("e.l", ENDLESS);
    await shows("e.l", [like(/U is used/)]);
    await connection.sendRequest("shutdown");
    await connection.sendNotification("exit");
    expect((await exited)[0]).toBe(0);
  });

  test("works from the package's own files", async () => {
    const { root, command } = packageCopy();
    const { ask, shows } = await editor({}, { command });
    const [{ uri }] = await ask("definition", "t.l", `"‸lambda.l" + ${MINUS}`);
    expect(uri).toContain(`${path.basename(root)}/languages/lambda.l`);
    await shows("t.l", [like(/1 - 1 - 1$/)]);
  });
});
