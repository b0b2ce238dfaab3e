// The language server on precedence, letter case, nested comments, `@since` and `@was`, and its renaming.
import path from "node:path";
import { expect, test } from "vitest";
import { editor } from "../support/editor.ts";

const CALC = `{ Id = [a-z]+ ;
  e.add : e "+" e ;
   .sub : e "-" e ;
   .mul : e "*" e ;
   .group : "(" e ")" ;
   .var : Id ;
   .pow : e @caseless "to" e @since "version 2" ;
  s.print : "print" e ;
  @precedence right(e.pow) > e.mul > left(e.add, .sub) ;
  @brackets e.group ; }`;
const FILES = { "calc.l": CALC };
const added = (text) => `"calc.l" + {\n${text}\n}`;
const WAS = `{ Id = [a-zA-Z]+ ;
  e.var : Id @refers v $1 ;
  @was { Id = Low+ ;
    Low = [a-z] ;
    e.var : Id @fixed $1 ; }
  e.two : "2" ; }`;
const code = (...lines) => ["```banana", ...lines, "```"].join("\n");

test("definitions", async () => {
  const { ask, show } = await editor(FILES);
  const cases = [
    ["a key of the other operand", added("@precedence e.m‸ul > e.add ;"), ["calc.l:4 .mul"]],
    ["a short key", added("@precedence left(e.add, .s‸ub) ;"), ["calc.l:3 .sub"]],
    ["one in the next level", added("@precedence e.mul > .s‸ub ;"), ["calc.l:3 .sub"]],
    ["its nonterminal", added("@precedence ‸e.mul ;"), ["calc.l:2 e.add"]],
    ["brackets of the base", 'extend "calc.l" { @brackets e.gr‸oup ; }', ["calc.l:5 .group"]],
    [
      "a short head goes on with the production before",
      added("n.a : ; @precedence e.add ; .b : ; @brackets n.‸b ;"),
      ["t.x:2 .b"],
    ],
    ["a key above a missing semicolon", added('@precedence e.‸or\n e.or : e "|" e ;'), ["t.x:3 e.or"]],
    ["a name after a caseless string", added('e.n : @caseless "n" {I‸d @caseless "and"}+ ;'), ["calc.l:1 Id"]],
    ["a corrected token", WAS.replace("{ Id = Low", "{ I‸d = Low"), ["t.x:1 Id"]],
    ["a corrected production", WAS.replace("var : Id @fixed", "v‸ar : Id @fixed"), ["t.x:2 e.var"]],
    ["a token that is gone", WAS.replace("Low+", "L‸ow+"), ["t.x:4 Low"]],
    ["it is unknown outside its block", WAS.replace('"2"', "L‸ow"), []],
    ["a gap in an earlier annotation", WAS.replace("@fixed $1", "@fixed $‸1"), ["t.x:5 Id"]],
    ["a name after the block", WAS.replace('"2"', "I‸d"), ["t.x:1 Id"]],
  ];
  for (const [what, text, expected] of cases)
    expect.soft((await ask("definition", "t.x", text)).map(show).sort(), what).toEqual(expected);
});

test("references", async () => {
  const { ask, show } = await editor({ ...FILES, "more.l": added("@precedence e.mul > .sub ;") });
  const find = async (name, text) =>
    (await ask("references", name, text, { context: { includeDeclaration: false } })).map(show).sort();
  expect(await find("calc.l", CALC.replace(".sub", ".s‸ub"))).toEqual(["calc.l:9 .sub", "more.l:2 .sub"]);
  expect(await find("calc.l", CALC.replace(".group", ".gr‸oup"))).toEqual(["calc.l:10 group"]);
  expect(await find("t.l", WAS.replace("Id", "I‸d"))).toEqual(["t.l:2 Id", "t.l:3 Id", "t.l:5 Id"]);
  expect(await find("t.l", WAS.replace("Low =", "L‸ow ="))).toEqual(["t.l:3 Low"]);
});

test("the outline has no earlier definitions", async () => {
  const { ask } = await editor();
  const symbols = await ask("documentSymbol", "t.l", WAS);
  expect(symbols.flatMap(({ name, children }) => [name, ...(children ?? []).map(({ name }) => name)])).toEqual([
    "Id",
    "e",
    "e.var",
    "e.two",
  ]);
});

test("hover", async () => {
  const { ask } = await editor(FILES);
  const hover = async (text) => (await ask("hover", "t.x", text))?.contents.value.replace(/\\(?=\W)/g, "");
  expect(await hover(`(| "calc.l" -> "calc.l" e.p‸ow = '' ; |)`)).toBe(
    `${code("// calc.l", 'e.pow : e @caseless "to" e @since "version 2" ;')}\n\nIts level is right(e.pow), tighter than e.mul.`,
  );
  const cases = [
    [added("@brackets e.s‸ub ;"), "Its level is left(e.add, e.sub), looser than e.mul."],
    [added("@brackets e.m‸ul ;"), "Its level is e.mul, looser than e.pow, tighter than e.add and e.sub."],
    [
      added('e.d‸iv : e "/" e ; @precedence left(e.mul, .div) ;'),
      "Its level is left(e.mul, e.div), looser than e.pow,",
    ],
    [added("@precedence e.m‸ul > e.or > e.add ;"), "looser than e.pow, tighter than e.or."],
    [`(| "calc.l" [x/e] -> "calc.l" x.p‸ow = '' ; |)`, "Its level is right(x.pow), tighter than x.mul."],
    [added("@prec‸edence e.mul ;"), "@precedence orders the operators"],
    [added("@precedence no‸ne(e.mul) ;"), "a < b < c is a syntax error"],
    [added("@case‸less ;"), "every string of this constant"],
    [added('T = @case‸less "t" ;'), "lets this string match"],
    [added('e.t : "t" @ti‸ght e ;'), "before the next symbol"],
    [added('e.t : "t" @sin‸ce "2" ;'), "marks a later addition"],
    [`(| "calc.l" -> "calc.l" e.var = 'x' @ke‸ep x ; |)`, "as if the user had written them"],
  ];
  for (const [text, expected] of cases) expect.soft(await hover(text), text).toContain(expected);
  expect(await hover(added("@brackets e.v‸ar ;"))).toBe(code("// calc.l", "e.var : Id ;"));
  expect(await hover(added("@unkn‸own ;"))).toBeUndefined();
});

test("completion", async () => {
  const { ask, applied } = await editor(FILES);
  const KEYS = ["e.add", "e.group", "e.mul", "e.pow", "e.sub", "e.var"];
  const LEVELS = ["left", "none", "right"];
  const SCOPING = ["@binds", "@declares", "@fixed", "@hoists", "@outlives", "@refers", "@scope", "@shorthand"];
  const SYMBOLS = [
    "@caseless",
    "@greedy",
    "@indent",
    "@lazy",
    "@line",
    "@tight",
    "@sameline",
    "@newline",
    "@not",
    "@implied",
    "@optional",
  ];
  const DECLARATIONS = [
    "approximate",
    "brackets",
    "caseless",
    "doc",
    "escape",
    "extension",
    "first",
    "global",
    "implied before",
    "names",
    "label",
    "nested",
    "precedence",
    "prefer",
    "start",
    "tight after",
    "tight before",
    "was",
  ].map((word) => `@${word}`);
  const cases = [
    ["a first level", added("@precedence ‸"), [...KEYS, "s.print", ...LEVELS]],
    [
      "a further level",
      added("@precedence left(e.add, .sub) > ‸ ;"),
      ["e.group", "e.mul", "e.pow", "e.var", ...LEVELS],
    ],
    ["a level above a short head", added('e.a : ; @precedence s.print > ‸\n .b : "b" ;'), LEVELS],
    ["an operator", added("@precedence left(‸) ;"), [...KEYS, "s.print"]],
    ["a nonterminal's operators", added("@precedence e.‸ ;"), KEYS],
    ["a short key", added("@precedence left(e.add, .‸"), [".group", ".mul", ".pow", ".sub", ".var"]],
    ["the base's and one's own", `extend "calc.l" { e.or : e "|" e => '$1' ; @precedence e.‸ }`, [...KEYS, "e.or"]],
    ["brackets", added("@brackets ‸ ;"), ["e.group"]],
    ["a declaration", added("@‸"), DECLARATIONS],
    ["one above a production", added('@pre‸\n e.a : "a" ;'), DECLARATIONS],
    ["a correction", added("@was { @‸ }"), ["@escape"]],
    ["among symbols", added('e.a : "a" @‸ ;'), [...SYMBOLS, ...SCOPING, "@since"]],
    ["in a group", added('e.a : ("a" @‸)* ;'), [...SYMBOLS, ...SCOPING]],
    ["after an annotation", added('e.a : "a" @scope @‸ ;'), [...SCOPING, "@since"]],
    ["a separator", added("e.a : {e @‸}* ;"), ["@caseless"]],
    ["a pattern", added("T = [a-z]+ - @‸ ;"), ["@caseless"]],
    ["after a template", `(| "calc.l" -> "calc.l" e.var = 'x' @‸ ; |)`, ["@fresh", "@keep"]],
    ["after a tree", `extend "calc.l" { e.a : "a" => e.var("x") @‸ ; }`, ["@fresh", "@keep"]],
    ["an earlier pattern", WAS.replace("Low+", "‸"), ["Id", "Low"]],
    ["a rule for a later addition", `(| { s.a : "a" @since "2" ; } -> "calc.l" s.‸ |)`, ["s.a"]],
  ];
  for (const [what, text, expected] of cases)
    expect
      .soft((await ask("completion", "t.x", text)).map(({ label }) => label).sort(), what)
      .toEqual(expected.toSorted());

  for (const [typed, label, expected] of [
    ["@pre‸", "@precedence", "@precedence $0 ;"],
    ["@‸", "@was", "@was { $0 \\}"],
    ["@‸", "@caseless", "@caseless ;"],
    ["e.a : @‸ ;", "@caseless", 'e.a : @caseless "$0" ;'],
    ["@precedence le‸ ;", "left", "@precedence left($0) ;"],
    ["@precedence left(e.add, .s‸) ;", ".sub", "@precedence left(e.add, .sub) ;"],
    ["@precedence e.m‸ ;", "e.mul", "@precedence e.mul ;"],
  ]) {
    const item = (await ask("completion", "t.x", added(typed))).find((each) => each.label === label);
    expect.soft(applied("t.x", [item.textEdit]), typed).toBe(added(expected));
  }
});

test("the quick fix adds no rule for a later addition", async () => {
  const { type, request } = await editor();
  const titles = async (text) => {
    const position = type("t.x", text);
    const params = { range: { start: position, end: position }, context: { diagnostics: [] } };
    return (await request("codeAction", "t.x", params)).map(({ title }) => title);
  };
  const source = '{ s.a : "a" ; .b : "b" @since "2" ; }';
  expect(await titles(`(| ${source} -> { s.x : "x" ; } ‸|)`)).toEqual(["Add a rule for s.a"]);
  expect(await titles(`(| ${source} -> { s.x : "x" ; } s.a = 'x' ; ‸|)`)).toEqual([]);
  expect(await titles(`(| { s.b : "b" ; } + ${source} -> { s.x : "x" ; } s.a = 'x' ; ‸|)`)).toEqual([
    "Add a rule for s.b",
  ]);
  expect(await titles('extend { s.x : "x" ; } { s.b : "b"‸ @since "2" ; }')).toEqual([]);
});

/** The new texts of the files that a renaming changes. */
async function renamed(files, name, marked, newName) {
  const { ask, type, applied } = await editor(files);
  for (const file of Object.keys(files)) type(file);
  const { changes } = await ask("rename", name, marked, { newName });
  const edits = Object.entries(changes).map(([uri, edits]) => [path.basename(uri), applied(uri, edits)]);
  return Object.fromEntries(edits);
}

test("renaming a production reaches its keys in all files, in their short form too", async () => {
  const files = { ...FILES, "more.l": added("@precedence e.mul > .sub ;"), "other.l": '{ e.sub : "-" ; }' };
  expect(await renamed(files, "more.l", added("@precedence e.mul > .s‸ub ;"), "minus")).toEqual({
    "calc.l": CALC.replaceAll(".sub", ".minus"),
    "more.l": added("@precedence e.mul > .minus ;"),
  });
});

test("renaming a nonterminal stops at a renaming and a typing, and follows a name that maps to itself", async () => {
  const files = {
    ...FILES,
    "a.l": '"calc.l" [x/e] + { @precedence x.mul > x.add ; }',
    "b.x": `(| { e.one : "1" ; } -> "calc.l" e.one = 'one' ; |)`,
    "c.x": `(| { e.two : "2" ; } -> "calc.l" [e -> s] e.two = 'print two' ; |)`,
  };
  expect(await renamed(files, "calc.l", CALC.replace("e.group ;", "‸e.group ;"), "Exp")).toEqual({
    "calc.l": CALC.replace(/\be\b/g, "Exp"),
    "a.l": files["a.l"].replace("x/e", "x/Exp"),
    "b.x": files["b.x"].replace(/\be\b/g, "Exp"),
  });
  expect(await renamed(files, "a.l", files["a.l"].replace("x.mul", "‸x.mul"), "y")).toEqual({
    "a.l": files["a.l"].replaceAll("x", "y"),
  });
});

test("renaming reaches into @was", async () => {
  const after = async (marked, newName) => (await renamed({}, "t.l", marked, newName))["t.l"];
  expect(await after(WAS.replace("Id", "I‸d"), "Name")).toBe(WAS.replaceAll("Id", "Name"));
  expect(await after(WAS.replace("var", "v‸ar"), "name")).toBe(WAS.replaceAll("var", "name"));
  expect(await after(WAS.replace("Low", "L‸ow"), "Small")).toBe(WAS.replaceAll("Low", "Small"));
});

test("a renaming that would change the meaning is refused", async () => {
  const { ask } = await editor(FILES);
  for (const [text, newName, message] of [
    [added("@precedence e.m‸ul ;"), "add", "e.add is already a name in calc.l."],
    [added("@precedence ‸e.mul ;"), "Id", "Id is already a name in calc.l."],
    [added("@precedence e.m‸ul ;"), "e.times", "e.times is not a name"],
    [WAS.replace("Id", "I‸d"), "Low", "Low is already a name in t.x."],
    [WAS.replace("Low", "L‸ow"), "Id", "Id is already a name in t.x."],
    ['"lambda.l" + { @start e‸xp ; }', "term", "exp is also named in the library's lambda.l."],
    ['{ ‸$ = " "* ; }', "Space", "Only a nonterminal, a token or a production can be renamed."],
  ])
    await expect.soft(ask("rename", "t.x", text, { newName }), text).rejects.toThrow(message);
});

test("what a @not names can be renamed, looked up and completed, and a hover shows the guards", async () => {
  const guarded = (listed) => added(`s.run : @not(${listed}, "x") e @sameline Id @implied ";" ;`);
  const files = { ...FILES, "more.l": guarded("e.sub") };
  expect(await renamed(files, "calc.l", CALC.replace(".sub", ".s‸ub"), "minus")).toEqual({
    "calc.l": CALC.replaceAll(".sub", ".minus"),
    "more.l": guarded("e.minus"),
  });
  const { ask, show } = await editor(files);
  expect((await ask("definition", "more.l", guarded("e.s‸ub"))).map(show)).toEqual(["calc.l:3 .sub"]);
  expect((await ask("completion", "more.l", guarded("e.‸"))).map(({ label }) => label)).toContain("e.mul");
  expect((await ask("hover", "more.l", guarded("e.sub").replace("run", "r‸un"))).contents.value).toBe(
    code("// more.l", 's.run : @not("x", e.sub) e @sameline Id @implied ";" ;'),
  );
});
