// Holds banana.l and overwrite.x against the tool's own reader of the notation.
import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { formatAnnotatedProduction } from "../../src/grammar/symbols.ts";
import { printConstant } from "../../src/notation/print.ts";
import { ruleSet } from "../support/rules.ts";
import { LIBRARY, load, outcome, ROOT, run } from "../support/term.ts";

const TIMEOUT = 60_000;

const reduced = (term) => printConstant(load(term).constant);

describe("banana.l", { timeout: TIMEOUT }, () => {
  const notation = load('"banana.l"');

  test.for([...LIBRARY.keys()].filter((name) => !name.endsWith(".rw")))("parses %s", (name) => {
    const { text } = LIBRARY.get(name);
    expect(run(notation, text).output).toBe(text);
  });

  test.for(["repeat2java.x", "bibtex2xml.x", "overwrite.x"])("parses the reduced form of %s", (name) => {
    const text = reduced(`"${name}"`);
    expect(run(notation, text).output).toBe(text);
  });

  test.for(["canonical", "pretty"])("keeps its own meaning in the %s layout", (layout) => {
    expect(reduced(run(notation, LIBRARY.get("banana.l").text, { layout }).output)).toBe(reduced('"banana.l"'));
  });
});

describe("overwrite.x", { timeout: TIMEOUT }, () => {
  const overwrite = load('"overwrite.x"');
  const prelude = `let abc = { s.a : "a" ; .b : "b" ; .c : "c" ; } in
    letx id = idx(abc) in
    letx x = (| { s.a : "a" ; } -> abc s.a = 'b' ; |) in
    letx y = (| { s.a : "a" ; .b : "b" ; } -> abc s.a = 'c' ; .b = 'a' ; |) in
    letx d = (| { s.d : "d" ; } -> abc s.d = 'c' ; |) in\n`;

  test.for([
    "id << x",
    "id << d",
    "0 << y << 0",
    "id << x << y",
    "id << y << x",
    "id << (y << x)",
    "x << (id << (y << x))",
    "id + d << x",
    "y << x + d",
    "id << y \\ { s.a ; }",
    "id \\ { s.c ; } << y",
    "y << id o x",
    "id ∘ y << x",
    "(id << y) o (id << x)",
    "id << x [t/s | t/s]",
    "id << letx y = x in y + d",
    "id << y << let x = abc in idx(x) << x",
    "y << id o letx x_1 = x in x_1 << x",
    "letx x = y << x in id << x",
    `extend (id << x) { s.e : "e" rest:s => '$rest' ; }`,
    `let in = abc in id << extend (in) { s.e : @caseless "e" @since "2" => 'a' ; }`,
    `id << extend x { s.e : s "+" s => '$1' ; @precedence left(s.e) ; @nested "(*", "*)" ; }`,
    "src(y << d) + tgt(id << x)",
    "id // one\n << /* two */ x // three",
    `id << (| { s.a : "a" ; } -> { s.two : s s ; } + abc\n  s.a = 'b\n  c' ;\n|)`,
  ])("%j reduces as before", (term) => {
    const { output: text } = run(overwrite, prelude + term);
    expect(text).not.toContain("<<");
    expect(text.startsWith(prelude)).toBe(true);
    expect(reduced(text)).toBe(reduced(prelude + term));
  });

  test("a nested right operand is written once", () => {
    const { output: text } = run(overwrite, `${"a << (".repeat(30)}innermost${")".repeat(30)}`);
    expect(text.match(/innermost/g)).toHaveLength(1);
  });
});

// The first release wrote these two files, with `banana reduce`.
describe("what users made of the released files", { timeout: TIMEOUT }, () => {
  const fixture = (name) => fs.readFileSync(path.join(ROOT, "test/fixtures", name), "utf8");
  const files = { "overwrite.cata": fixture("overwrite-1.cata"), "rw.cata": fixture("rw-1.cata") };
  const RELEASED = [
    { name: "banana.l", copy: 'src("overwrite.cata")', old: "a << { s.a : T* ; }", later: "extend a {}" },
    { name: "rw.l", copy: '"rw.cata"', old: 'use "a.l" ; f(x) = x + 1 ;', later: "use { @caseless ; } ;" },
  ];

  test.for(RELEASED)("$name has its released productions and tokens, and marks all others", ({ name, copy }) => {
    const [today, released] = [`"${name}"`, copy].map((term) => load(term, files).constant);
    const unmarked = today.declared.filter(({ since }) => since === undefined);
    expect(unmarked.map(formatAnnotatedProduction)).toEqual(released.declared.map(formatAnnotatedProduction));
    for (const [token, { pattern }] of released.tokens)
      expect(today.tokens.get(token).pattern.printed, token).toBe(pattern.printed);
  });

  test.for(RELEASED)("a rule for each released production of $name is enough", ({ name, copy, old, later }) => {
    const rules = load(copy, files).constant.declared.map(
      ({ key, slots }) => `${key} = ${key}(${slots.map((_, i) => `$${i + 1}`).join(", ")}) ;`,
    );
    for (const target of [`"${name}"`, copy]) {
      const total = load(`(| "${name}" -> ${target} ${rules.join("\n")} |)`, files);
      expect(run(total, old).output).toBe(old);
      expect(JSON.stringify(outcome(() => run(total, later)).diagnostics)).toContain("banana-cata 2");
    }
  });

  test("a function with a rule for each released production of rw.l is total", () => {
    const rules = load('"rw.cata"', files).constant.declared.map(
      ({ key, nonterminal, slots }) =>
        `of${nonterminal}(${key}${slots.length > 0 ? `(${slots.map(() => "_")})` : ""}) = 1 ;`,
    );
    const { nonterminals } = load('"rw.cata"', files).constant;
    const types = [...nonterminals.keys()].map((name) => `of${name} : ${name} -> Int ;`);
    const { warnings } = ruleSet(['use "rw.l" ;', ...types, ...rules].join("\n"));
    expect(warnings.map(({ message }) => message)).toEqual([]);
  });

  test.for(RELEASED)("a copy of $name adds to today's", ({ name, copy, later }) => {
    for (const term of [`${copy} + "${name}"`, `"${name}" + ${copy}`])
      expect(run(load(term, files), later).output).toBe(later);
  });

  test.for([
    '"overwrite.cata" o "overwrite.x"',
    '"overwrite.x" o "overwrite.cata"',
    '"overwrite.cata" << "overwrite.x"',
  ])("%s runs", (term) => {
    expect(run(load(term, files), "a << b").output).toBe("(letx x = a in letx y = b in (x \\ src(y)) + y)");
  });
});
