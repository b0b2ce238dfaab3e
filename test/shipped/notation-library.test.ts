// Holds banana-2.l and overwrite.x against the tool's own reader of the notation.
import { describe, expect, test } from "vitest";
import { printConstant } from "../../src/notation/print.ts";
import { LIBRARY, load, run } from "../support/term.ts";

const TIMEOUT = 60_000;

const reduced = (term) => printConstant(load(term).constant);

describe("banana-2.l", { timeout: TIMEOUT }, () => {
  const notation = load('"banana-2.l"');

  test.for([...LIBRARY.keys()].filter((name) => !name.endsWith(".rw")))("parses %s", (name) => {
    const { text } = LIBRARY.get(name);
    expect(run(notation, text).output).toBe(text);
  });

  test.for(["repeat2java.x", "bibtex2xml.x", "overwrite.x"])("parses the reduced form of %s", (name) => {
    const text = reduced(`"${name}"`);
    expect(run(notation, text).output).toBe(text);
  });

  test.for(["canonical", "pretty"])("keeps its own meaning in the %s layout", (layout) => {
    expect(reduced(run(notation, LIBRARY.get("banana-2.l").text, { layout }).output)).toBe(reduced('"banana-2.l"'));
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
