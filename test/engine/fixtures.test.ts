// Users keep reduced files. These were written in format versions 1 and 2, and are never written anew.
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { printConstant } from "../../src/notation/print.ts";
import { load, outcome, ROOT, run } from "../support/term.ts";

const [LANGUAGE, TRANSFORMATION, LANGUAGE_2, TRANSFORMATION_2] = [1, 2].flatMap((version) =>
  ["language", "transformation"].map((name) =>
    fs.readFileSync(path.join(ROOT, `test/fixtures/${name}-${version}.cata`), "utf8"),
  ),
);
const open = (text) => load('"kept.cata"', { "kept.cata": text });

test("a language of version 1 keeps its tokens, spacing and layout marks", () => {
  const language = open(LANGUAGE);
  expect(run(language, "out: { var é='a'🍌; leave out; f ( 1_000 , () ) ; }", { layout: "pretty" }).output).toBe(
    "out: {\n    var é = 'a'🍌;\n    leave out;\n    f(1_000, ());\n}\n",
  );
  expect(outcome(() => run(language, "x = ;")).message).toBe('expected an expression, but found ";"');
  for (const wrong of ["out : ;", "var var;", "x = 0xf;", "x = 1234567890;"])
    expect(() => run(language, wrong)).toThrow();
});

test.for([
  ["swap tmp b; /* é */", "{ var tmp_1 = tmp; tmp = b; b = tmp_1; } /* é */"],
  ["show 1 (2, x);", "print(0xff, 1, (2, x));"],
  ["each a b;", "{ visit(a); visit(b); }"],
  ["with 0x1f f(it);", "{\n  var it = 0x1f;\n  f(it);\n}"],
  ["price;", "print('$5');"],
  ["once g(end);", "{ mark(end_1); g(end); }"],
  ["log ();", "log ( 'at', () ) ;"],
])("a transformation of version 1 runs on %s", ([input, output]) => {
  expect(run(open(TRANSFORMATION), input, { verifies: true }).output).toBe(output);
});

test("a language of version 2 keeps its groups, with their annotations, and its escapes", () => {
  expect(run(open(LANGUAGE_2), "var a=b,c;f ( a , ) ;", { layout: "pretty" }).output).toBe("var a = b, c;\nf(a,);\n");
  const macro = `extend "kept.cata" { item.m : "#" e:exp => 'var t = [x -> f(x, $e)]; g(t, "\${quoted(e)}");' ; }`;
  expect(run(load(macro, { "kept.cata": LANGUAGE_2 }), '#t(x, "")', { verifies: true }).output).toBe(
    'var t_1 = [x_1 -> f(x_1, t(x, ""))]; g(t_1, "t(x, \\"\\")");',
  );
});

test.for([
  ["var a = [x -> x | y -> f(y,)], b;", "var a = [x -> x | y -> f(y,)], b;"],
  ['\nall b, "c";', '\nassert("input:2: and(a, b, \\"c\\")");'],
  ["check f( a );", 'assert("input:1: f( a )");'],
  ["temps t u;", 'var t_1 = t; getT_1("T_1", "t_1"); var t_2 = u; getT_2("T_2", "t_2");'],
  ['note "x";f();', "f();"],
  ["#step.; #step by two.;", "add(one); add(two);"],
  ['#flip a "1" b "2".;', 'map(b, "2", a, "1");'],
  ["#back a b.;", 'list("not(b)", "not(a)");'],
  ["#(a | f | g);", "g(f(a));"],
  ["#get maxAge;", 'getMaxAge("MAXAGE", "maxage");'],
  ["#{a: b}; #[f( a ), b];", 'map(a, b); list("f( a )", "b");'],
])("a transformation of version 2 runs on %s", ([input, output]) => {
  expect(run(open(TRANSFORMATION_2), input, { verifies: true }).output).toBe(output);
});

test.for([
  ["language", LANGUAGE],
  ["transformation", TRANSFORMATION],
  ["language of version 2", LANGUAGE_2],
  ["transformation of version 2", TRANSFORMATION_2],
])("a %s that is cut short anywhere is refused as such", ([, text]) => {
  const whole = printConstant(open(text).constant).trimEnd();
  const cuts = Array.from(whole, (_, i) => i).filter((i) => i < 40 || i % 7 === 0 || i > whole.length - 40);
  const messages = new Set(cuts.map((cut) => outcome(() => open(whole.slice(0, cut))).message));
  expect([...messages]).toEqual(["this reduced file is cut short"]);
});

test.for(["3", "10", "1.1"])("version %s is refused as a later one", (version) => {
  expect(() => open(LANGUAGE.replace("cata 1", `cata ${version}`))).toThrow(`has format version ${version},`);
});

test("a transformation of version 2 keeps its precedence, letter case, nested comments and history", () => {
  const text = fs.readFileSync(path.join(ROOT, "test/fixtures/declarations-2.cata"), "utf8");
  const { output } = run(open(text), "a1 PLUS (* (* c *) *) b minus (c plus d)", { verifies: true });
  expect(output).toBe("a1 PLUS (* (* c *) *) b plus -(c plus d)");
  expect(outcome(() => run(open(text), "|a|")).message).toContain('"version 2"');
  expect(run(load('"kept.cata" + idx({ Id = [a-z] ; })', { "kept.cata": text }), "a1").output).toBe("a1");
});
