import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import { describe, expect, test } from "vitest";
import { Source } from "../../src/text/source.ts";
import { sourceMap } from "../../src/unparser/source-maps/source-map.ts";
import { load, outcome, run } from "../support/term.ts";

const ONCE = `"repeat2java.x" o (idx("java.l") + (| { SimpleStm.once : "once" Block ; } -> src("repeat2java.x")
  SimpleStm.once = 'repeat $1 until (true);' ; |))`;

describe.each(["keep", "canonical", "pretty"])("a source map in the layout %s", (layout) => {
  const text = "class A { void f() {\r\n  /* 🍌 */ first();\r\n\r\n  once\r\n    { inner(); }\r\n  last(); } }";
  const { output, origins } = run(load(ONCE), text, { layout, tracksOrigins: true });
  const map = new TraceMap(sourceMap(new Source("A", text), output, origins, { file: "out", source: "A" }));
  const positionOf = (word, within) => {
    const lines = within.slice(0, within.indexOf(word)).split("\n");
    return { line: lines.length, column: lines.at(-1).length };
  };

  test.for(["class", "first", "inner", "last"])("takes the copied %s to itself", (word) => {
    expect(originalPositionFor(map, positionOf(word, output))).toMatchObject(positionOf(word, text));
  });

  test.for(["do", "while", "true"])("takes the template's %s to the construct, through both layers", (word) => {
    expect(originalPositionFor(map, positionOf(word, output))).toMatchObject(positionOf("once", text));
  });
});

describe("--verify", () => {
  const failure = (term, text) => outcome(() => run(load(term), text, { verifies: true })).diagnostics[0];

  test("points at the name that reads back as a keyword", () => {
    const term = `(| { Id = [a-z]+ ; s.s : e* ; e.v : "?" Id ; } -> { Id = [a-z]+ ; s.s : e* ; e.var : Id ; .nil : "nil" ; }
      s.s = '$1' ; e.v = '$1' ; |)`;
    expect(failure(term, "?a ?nil")).toMatchObject({ span: { start: 4 }, message: expect.stringContaining('"nil"') });
  });

  test("compares lists by their length, and tokens by their kind", () => {
    const glued = `(| { W = [a-z] ; s.s : {W ","}* ; } -> { $ = "" ; W = [a-z]+ ; s.s : W* ; } s.s = '$1' ; |)`;
    expect(failure(glued, "a,b").notes.map(({ message }) => message)).toEqual([
      'built:     s.s(["a", "b"])',
      'read back: s.s(["ab"])',
    ]);
    const kinds = `(| { s.s : "go" ; } -> { $ = "" ; A = "a" "b"? ; B = "a" ; C = "b" ; s.s : e C ; e.a : A ; .b : B ; }
      s.s = s.s(e.a("a"), "b") ; |)`;
    expect(failure(kinds, "go").notes[1].message).toBe('read back: the B "a"');
  });

  test("passes an empty part below chain productions, changed or not", () => {
    const language = `{ s.s : "(" a ")" ; a.b : b ; b.c : c ; c.none : ; .x : "x" ; }`;
    const changed = `idx(${language}) << (| { c.none : ; } -> ${language} c.none = 'x' ; |)`;
    expect(run(load(language), "()", { verifies: true }).output).toBe("()");
    expect(run(load(changed), "()", { verifies: true }).output).toBe("(x)");
  });

  test("finds an output that is ambiguous", () => {
    const term = `(| { e.three : "3" ; } -> { e.add : e "+" e ; .n : "n" ; } e.three = e.add(e.n, e.add(e.n, e.n)) ; |)`;
    expect(failure(term, "3").message).toContain("is ambiguous");
  });
});
