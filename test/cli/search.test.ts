import { expect, test } from "vitest";
import { folder, printed, refused } from "../support/programs.ts";

const java = (text, ...args) => folder().banana(["search", "java.l", ...args, "--start", "Block"], `{ ${text} }`);
const found = (text, ...args) => JSON.parse(java(text, ...args, "--json").stdout).map((match) => match.text);
const replaced = (text, pattern, replacement) => java(text, pattern, `--replace=${replacement}`);

test("a match is one line with its place, the outer before the inner", () => {
  expect(java("f(\n  f(1), // why\n  2\n);", "f($args...)")).toMatchObject(
    printed("<stdin>:1:3: f( f(1), // why 2 )\n<stdin>:2:3: f(1)\n"),
  );
});

test("without a match the status is 1, and JSON is an empty array", () => {
  expect(java("f();", "g()")).toMatchObject({ status: 1, stdout: "", stderr: "" });
  expect(java("f();", "g()", "--json")).toMatchObject({ status: 1, stdout: "[]\n" });
});

test("JSON has the range and the gaps, and a gap may be a capital", () => {
  expect(JSON.parse(java('"😀".f(1, a + b);', "$X.f($rest...)", "--json").stdout)).toEqual([
    {
      file: "<stdin>",
      range: { start: { line: 1, column: 3 }, end: { line: 1, column: 18 } },
      text: '"😀".f(1, a + b)',
      gaps: { X: '"😀"', rest: ["1", "a + b"] },
    },
  ]);
});

test("a pattern matches in each of its readings, unless --as chooses", () => {
  expect(found("f(a[0], g()[1]);", "$a[$i]")).toEqual(["a[0]", "g()[1]"]);
  expect(found("int a = 1; a = 2;", "$a = $b")).toEqual(["a = 1", "a = 2"]);
  expect(found("int a = 1; a = 2;", "$a = $b", "--as", "Exp")).toEqual(["a = 2"]);
  expect(java("", "$a = $b", "--as", "Stm")).toMatchObject(refused(1, "the pattern is not a Stm"));
});

test("a name that a pattern declares means itself, and quotes are not doubled", () => {
  const loops = "for (int i = 0; i < n; i++) f(i); for (int j = 0; j < n; j++) f(j);";
  expect(found(loops, "for (int i = 0; i < $n; i++) $body")).toEqual(["for (int i = 0; i < n; i++) f(i);"]);
  expect(found("f('\\'', 'x');", "'\\''")).toEqual(["'\\''"]);
});

test("a name of both sides is kept, and one of the replacement alone captures nothing", () => {
  expect(
    replaced(
      "for (int i = 0; i < n; i++) f(i, t);",
      "for (int i = 0; i < $n; i++) $b",
      "for (int i = 0, t = $n; i < t; i++) $b",
    ),
  ).toMatchObject(printed("{ for (int i = 0, t_1 = n; i < t_1; i++) f(i, t); }"));
});

test("replacing goes from the inside out, once", () => {
  expect(replaced("f(a + b + c);", "$x + $y", "$y + $x")).toMatchObject(printed("{ f(c + (b + a)); }"));
});

test("a match in whose place the replacement cannot stand is left, with a warning", () => {
  const { stdout, stderr, status } = replaced("int a = a + 1; b = b + 1;", "$x = $x + 1", "$x++");
  expect([status, stdout]).toEqual([0, "{ int a = a + 1; b++; }"]);
  expect(stderr).toMatch(/^<stdin>:1:7: warning: this match is left as it is/);
});

test("a repeated gap matches equal text in places of different types", () => {
  expect(found("f(x > y ? x : y, x > y ? y : x);", "$a > $b ? $a : $b")).toEqual(["x > y ? x : y"]);
  expect(found("f((a, b) -> g(a, b), (a, b) -> g(b, a), (a) -> g(a, a));", "($ps...) -> g($ps...)")).toEqual([
    "(a, b) -> g(a, b)",
  ]);
  expect(
    found(
      "class A extends B<C> implements C {} class A extends B<C> implements D {}",
      "class A extends B<$T> implements $T {}",
    ),
  ).toEqual(["class A extends B<C> implements C {}"]);
});

test("a pattern may leave out a literal that a program may leave out", () => {
  const { stdout } = folder().banana(["search", "ecmascript.l", "throw $e"], "throw a\nthrow b;\n");
  expect(stdout).toBe("<stdin>:1:1: throw a\n<stdin>:2:1: throw b;\n");
});

test.each([
  ["a();\n  log(1);\n  log(2);\n  b();", "log($_);", "", "a();\n  b();"],
  ["f(1, g(), 2);", "g()", "", "f(1, 2);"],
  ["@A final int a;", "@A", "", "final int a;"],
  ["try {} catch (E e) {} finally {}", "finally {}", "", "try {} catch (E e) {}"],
  ["a();\n  f(1);\n  b();", "f($x);", "f($x); g($x);", "a();\n  f(1);\n  g(1);\n  b();"],
  ["f(p(a + b), 3);", "p($x)", "$x, -$x", "f(a + b, -(a + b), 3);"],
  ["a(); if (true) { b(); if (true) { c(); } } d();", "if (true) { $s... }", "$s...", "a(); b(); c(); d();"],
  ["swap(t, u);", "swap($a, $b);", "int t = $a; $a = $b; $b = t;", "int t_1 = t; t = u; u = t_1;"],
])("an element of a list may become none or several: %j", (text, pattern, replacement, result) => {
  expect(replaced(text, pattern, replacement)).toMatchObject(printed(`{ ${result} }`));
});

test("statements that are lifted out of nested blocks keep their empty lines", () => {
  const nested = "\n  if (true) {\n    a();\n\n    if (true) {\n      b();\n    }\n\n    c();\n  }\n  d();\n";
  expect(replaced(nested, "if (true) { $s... }", "$s...").stdout).toContain("\n  a();\n\n  b();\n\n  c();\n  d();\n");
});

test.each(["", "g(); h();"])("any other match is left where the replacement is %j", (replacement) => {
  const { stdout, stderr, status } = replaced("if (a) f();", "f();", replacement);
  expect([status, stdout]).toEqual([0, "{ if (a) f(); }"]);
  expect(stderr).toMatch(/^<stdin>:1:10: warning: this match is left as it is: it is not an element of a list/);
});

test("a list that needs an element cannot lose its last", () => {
  expect(replaced("int a = 0;", "a = 0", "")).toMatchObject(refused(1, "cannot be empty"));
});

test("without a term, the project gives it and the programs", () => {
  const { banana } = folder({
    "banana.json": JSON.stringify({ languages: [{ term: "m.x", include: ["src/**/*.java"] }] }),
    "m.x": '"repeat2java.x"',
    "Other.java": "class O { int a = p.x; }",
    "src/A.java": "class A { void f() { repeat g(p.x); until (a); } }",
    "src/b/B.java": "class B { int b = q.x; }",
  });
  const texts = (...args) => JSON.parse(banana(["search", ...args, "--json"]).stdout).map(({ text }) => text);
  expect(texts("$point.x")).toEqual(["p.x", "q.x"]);
  expect(texts("$point.x", "src/b")).toEqual(["q.x"]);
  expect(banana(["search", "q", "--replace", "r", "--in-place"]).status).toBe(0);
  expect(texts("$point.x")).toEqual(["p.x", "r.x"]);
  expect(banana(["search", "f()", "Other.java"])).toMatchObject(refused(2, "includes nothing of Other.java"));
  expect(folder().banana(["search", "f()", "."])).toMatchObject(refused(2, "give a term"));
});

test.each([
  [["f(); g();"], "a pattern is one construct, but this is a list of several BlockStm"],
  [["f(); g(); h(); i();"], "help: match what holds them, as in { $_... … $_... }"],
  [["f($$$ARGS)"], "<pattern>:1:3: error: $$$ is not a gap"],
  [["f(...)"], "help: for any number of a list's elements, write $_..."],
  [["f();", "--replace", "a(); b(); c(); d(;"], "<replacement>:1:18: error: expected"],
  [["$x =="], "<pattern>:1:6: error: expected an expression"],
  [["$x"], "<pattern>:1:1: error: this template has no text of its own"],
  [["f($x)", "--replace", "g($y)"], "<replacement>:1:3: error: there is no name y"],
  [["f($x)", "--replace", "g($x"], "<replacement>:1:5: error: expected"],
  [["$x == 0", "--replace", "return;"], "can never stand in place of an Equality"],
])("a faulty pattern or replacement is reported at its place: %j", (args, message) => {
  expect(java("", ...args)).toMatchObject(refused(1, message));
});

test.each([
  [[], "give a pattern"],
  [["f()", "--in-place"], "--in-place needs --replace"],
  [["f()", "--replace", "g()", "--json"], "give either --replace or --json"],
])("wrong usage: %j", (args, message) => {
  expect(java("", ...args)).toMatchObject(refused(2, message));
});

test.each(["1", "2"])("a folder follows .gitignore, and a syntax error stops no other file (%s threads)", (jobs) => {
  const { banana } = folder({
    ".gitignore": "build/\n",
    "build/A.java": "class A { int a = f(1); }",
    "README.md": "f(2)",
    "src/A.java": "class {",
    "src/B.java": "class B { int b = f(3); }",
    "src/C.java": "class C { int c = f(4); }",
  });
  const { status, stdout, stderr } = banana(["search", "java.l", "f($x)", ".", "--json", "--jobs", jobs]);
  expect([status, JSON.parse(stdout).map(({ gaps }) => gaps.x)]).toEqual([1, ["3", "4"]]);
  expect(stderr).toMatch(/^src.A\.java:1:7: error/);
});

test("a transformation stands for its source, so a macro can be searched for", () => {
  const args = [
    "search",
    "repeat2java.x",
    "repeat $s until ($c);",
    "--replace",
    "do $s while (!$c);",
    "--start",
    "Stm",
  ];
  expect(folder().banana(args, "repeat f(); until (a < b);")).toMatchObject(printed("do f(); while (!(a < b));"));
});
