import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { CURSOR, editor } from "../support/editor.ts";
import { ROOT } from "../support/term.ts";

const like = (pattern) => expect.stringMatching(pattern);
const FILES = {
  "sum.l": '{\n  Sum.plus : Sum "+" Num ;\n   .add : Sum "&" Num ;\n   .one : Num ;\n  Num = [0-9]+ ;\n}',
  "base.rw": `use "sum.l" ;
data Shape = Dot | Line(Int) ;
double : Int -> Int ;
double(n) = _twice(n) ;
_twice : Int -> Int ;
_twice(n) = n + n ;`,
};
const MAIN = `use "base.rw" ;
use "strategies.rw" ;
value : Sum -> Int @partial ;
value('$rest + $last') = value(rest) + double(intOf(last)) ;
value(Sum.add(left, _)) = let (a, b) = (Line(1), left) in value(b) ;
strategy Grow(by : Int) {
  Line(size) -> Line(size + by) ;
  Dot -> Line(length(here)) ;
}`;

/** `text` with the cursor put into `piece`, where that has it. */
function at(piece, text = MAIN) {
  expect(text).toContain(piece.replace(CURSOR, ""));
  return text.replace(piece.replace(CURSOR, ""), () => piece);
}

async function client(files = FILES) {
  const own = await editor(files);
  const places = async (method, text, params, name = "main.rw") =>
    (await own.ask(method, name, text, params)).map(own.show);
  return {
    ...own,
    definition: (text) => places("definition", text),
    references: (text, includeDeclaration = true, name = undefined) =>
      places("references", text, { context: { includeDeclaration } }, name),
    hover: async (text) => (await own.ask("hover", "main.rw", text))?.contents.value.replace(/^```.*\n|\n```$/g, ""),
    labels: async (text) => (await own.ask("completion", "main.rw", text)).map(({ label }) => label),
  };
}

describe("diagnostics of rules", () => {
  test("follow the typing, with warnings", async () => {
    const { type, shows } = await client();
    type("main.rw", MAIN);
    await shows("main.rw", []);
    type("main.rw", MAIN.replace(" @partial", ""));
    await shows("main.rw", ["value: no rule matches value(Sum.one(_))"]);
    type("main.rw", MAIN.replace("intOf(last)", "last").replace("+ by", "+ bye"));
    await shows("main.rw", [like(/^last: this is a Num, but an Int/), like(/^bye: /)]);
    type("main.rw", MAIN.replace("value(b) ;", "value(b ;"));
    await shows("main.rw", [like(/^;: expected /)]);
  });

  test("follow the buffers that a file uses, through other files too", async () => {
    const { type, close, shows } = await client();
    type("main.rw", MAIN);
    type("base.rw", FILES["base.rw"].replaceAll("double", "doubled"));
    await shows("main.rw", [like(/^double: /)]);
    type("base.rw", FILES["base.rw"].replace("n + n", "true"));
    await shows("main.rw", [like(/^"base.rw": base.rw:6: this is a Bool/)]);
    close("base.rw");
    await shows("main.rw", []);
    type("sum.l", FILES["sum.l"].replace(".add", ".and"));
    await shows("main.rw", [like(/^Sum.add: /)]);
  });

  test("keep two languages of one file apart, in an untitled buffer too, and show a cycle", async () => {
    const { type, shows } = await client({ ...FILES, "b.rw": 'use "a.rw" ;', "a.rw": 'use "b.rw" ;' });
    type("untitled:rules-1", 'use "sum.l" ; use "lambda.l" ; f : Sum -> exp ; f(s) = s ;');
    await shows("untitled:rules-1", [like(/^s: this is a Sum, but an exp/)]);
    type("a.rw");
    await shows("a.rw", [like(/^"b.rw": b.rw:1: .*includes itself|include each other/)]);
  });

  test("find none in the shipped files", async () => {
    const { type, shows, close } = await client();
    for (const name of fs.readdirSync(path.join(ROOT, "rules")).filter((each) => each.endsWith(".rw"))) {
      type(path.join(ROOT, "rules", name), fs.readFileSync(path.join(ROOT, "rules", name), "utf8"));
      await shows(path.join(ROOT, "rules", name), []);
      close(path.join(ROOT, "rules", name));
    }
  });
});

describe("names in rules", () => {
  const ANSWERS = [
    ["dou‸ble", "base.rw:3 double", "double : Int -> Int"],
    ["val‸ue :", "main.rw:3 value", "value : Sum -> Int @partial"],
    ["value(re‸st)", "main.rw:4 rest", "rest : Sum"],
    ["$la‸st", "main.rw:4 last", "last : Num"],
    ["Sum.a‸dd", "sum.l:3 .add", 'Sum.add : Sum, Num -> Sum\nSum.add : Sum "&" Num ;'],
    ["S‸um ->", "sum.l:2 Sum.plus", "Sum = Sum.add | Sum.one | Sum.plus"],
    ["(‸a, b)", "main.rw:5 a", "a : Shape"],
    ["Li‸ne(1)", "base.rw:2 Line", "Line : Int -> Shape"],
    ["b‸y :", "main.rw:6 by", "by : Int"],
    ["len‸gth", like(/^prelude.rw:\d+ length$/), like(/^length.* : List<a> -> Int$/)],
    ['"ba‸se.rw"', "base.rw:1 ", "// base.rw\ndata Shape = Dot | Line(Int)\ndouble : Int -> Int"],
  ];

  test.each([
    ["no fault", ""],
    ["a wrong type", '\nf : Int ;\nf = "one" ;'],
    ["an unknown type", "\ng : Nope -> Int ;"],
    ["a missing file", '\nuse "nope.l" ;'],
    ["a half-typed rule", "\nh(x) = if (x\nk : Int ;\nk = 1 ;"],
    ["an open template", "\nh(x) = '$x +\nk : Int ;\nk = '1' ;"],
  ])("have definitions and hovers in a file with %s", async (_, more) => {
    const { definition, hover } = await client();
    for (const [piece, place, description] of ANSWERS) {
      const text = at(piece) + more;
      expect([piece, await definition(text), await hover(text)]).toEqual([piece, [place], description]);
    }
  });

  test("are found within a broken rule, and past a broken file", async () => {
    const { definition, type } = await client();
    expect(await definition('use "base.rw" ;\nf(x) = dou‸ble(')).toEqual(["base.rw:3 double"]);
    type("base.rw", `${FILES["base.rw"]} ???`);
    expect(await definition(at("Sum.a‸dd"))).toEqual(["sum.l:3 .add"]);
  });

  test("may be qualified, hidden by a variable, or inside a used term", async () => {
    const { definition, hover, references } = await client();
    const text = `use s = "sum.l" + { Sum.neg : "-" Sum ; } ;
use church = "lambda-num.x" ;
use num = src("lambda-num.x") ;
f : s.Sum, Int -> Int @partial ;
f(s.Sum.neg(_), length) = length ;
g : num.exp -> church.exp ;
g(e) = church(e) ;`;
    expect(await definition(at("s.Sum.n‸eg", text))).toEqual(["main.rw:1 Sum.neg"]);
    expect(await definition(at("= len‸gth", text))).toEqual(["main.rw:5 length"]);
    expect(await definition(at('"-" S‸um', text))).toEqual(["main.rw:1 Sum.neg", "sum.l:2 Sum.plus"]);
    expect(await references(at("chu‸rch =", text))).toEqual(["main.rw:2 church", "main.rw:7 church"]);
    expect(await hover(at('"su‸m.l"', text))).toMatch(/^sum.l is a language/);
  });

  test("have references in all the files that see them", async () => {
    const other = 'use "sum.l" ; double : Sum -> Sum ; double(s) = Sum.add(s, "1") ;';
    const { references } = await client({ ...FILES, "other.rw": other, "main.rw": MAIN });
    expect(await references(at("dou‸ble"))).toEqual(["base.rw:3 double", "main.rw:4 double", "base.rw:4 double"]);
    expect(await references(at("‸double :", FILES["base.rw"]), false, "base.rw")).toEqual([
      "base.rw:4 double",
      "main.rw:4 double",
    ]);
    expect(await references(at("$re‸st"))).toEqual(["main.rw:4 rest", "main.rw:4 rest"]);
    expect(await references(at("Sum.a‸dd"), false)).toEqual(["main.rw:5 Sum.add", "other.rw:1 Sum.add"]);
    expect(await references(at("S‸um ->"), false)).toEqual(["main.rw:3 Sum", "other.rw:1 Sum", "other.rw:1 Sum"]);
    expect(await references(at('"ba‸se.rw"'))).toEqual(['main.rw:1 "base.rw"']);
  });
});

test("rules have an outline, even when half typed", async () => {
  const { type, request } = await client();
  type("main.rw", `${MAIN}\ndata Nat = Zero | Suc(Nat)\nSuc(Suc(n)) = n ;\nlast : Int ->`);
  const line = ({ name, detail, range, children = [] }) =>
    [`${range.start.line + 1}-${range.end.line + 1}`, name, detail ?? [], children.map((each) => each.name)]
      .flat()
      .join(" ");
  expect((await request("documentSymbol", "main.rw")).map(line)).toEqual([
    "3-5 value Sum -> Int @partial",
    "6-9 Grow",
    "10-10 Nat Zero Suc",
    "11-11 Suc(Suc(n))",
    "12-12 last Int ->",
  ]);
});

test("completion in rules offers what is in scope", async () => {
  const { labels, ask, applied } = await client();
  const inRule = await labels(`${MAIN}\nvalue('$first & $second') = ‸`);
  expect(inRule.slice(0, 4)).toEqual(["first", "second", "value", "Grow"]);
  expect(inRule).toEqual(expect.arrayContaining(["double", "Line", "Sum.plus", "topDown", "map", "Some", "match"]));
  expect(inRule.filter((label) => ["_twice", "rest", "size"].includes(label))).toEqual([]);
  expect((await labels(at("+ ‸by"))).slice(0, 4)).toEqual(["by", "size", "here", "value"]);
  expect(await labels(at("Line(‸length"))).not.toContain("size");
  expect(await labels(`${MAIN}\nvalue(Sum.one(n)) = value('$‸`)).toEqual(["n"]);
  const types = await labels(`${MAIN}\nf : ‸`);
  expect(types).toEqual(expect.arrayContaining(["Shape", "Sum", "Num", "Strategy", "Int", "List"]));
  expect(types).not.toContain("double");
  expect(await labels(`${MAIN}\n‸`)).toEqual(["value", "use", "data", "strategy"]);
  for (const text of ["f = '1 + ‸' ;", 'f = "‸" ;', "// ‸"]) expect(await labels(`${MAIN}\n${text}`)).toEqual([]);
  expect(await labels(`use "‸\n${MAIN}`)).toEqual(expect.arrayContaining(["base.rw", "sum.l", "maps.rw", "java.l"]));
  for (const [text, label, result] of [
    ['use "ba‸\nf : Int ;', "base.rw", 'use "base.rw"\nf : Int ;'],
    ['use "sum.l" ; f(x) = Sum.‸ ;', "Sum.one", 'use "sum.l" ; f(x) = Sum.one ;'],
  ]) {
    const item = (await ask("completion", "main.rw", text)).find((each) => each.label === label);
    expect(applied("main.rw", [item.textEdit])).toBe(result);
  }
});

test("no request fails on any beginning of a rule file, nor on one that is nested too deeply", async () => {
  const { type, request, shows } = await client();
  const whole = `use s = (| { a.b : "x" ; } -> "sum.l" [a -> Sum] a.b = '1' ; |) ;\n${MAIN}\nf = match 1 { x -> '\${g("}")}' ; } ;`;
  const deep = `f : Int ; f = ${"(".repeat(20_000)}1${")".repeat(20_000)} ;`;
  for (const text of [...Array.from(whole, (_, end) => whole.slice(0, end)), deep]) {
    const position = type("main.rw", text + CURSOR);
    const answers = ["definition", "references", "completion", "documentSymbol"].map((method) =>
      request(method, "main.rw", { position, context: { includeDeclaration: true } }),
    );
    expect(await Promise.all(answers), text).not.toContain(null);
  }
  await shows("main.rw", [like(/nested too deeply/)]);
});
