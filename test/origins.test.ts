import path from "node:path";
import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import { describe, expect, test } from "vitest";
import { Source } from "../src/text/source.ts";
import { sourceMap } from "../src/unparser/source-map.ts";
import { folder, need } from "./support/programs.ts";
import { load, outcome, run } from "./support/term.ts";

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

describe("remap", () => {
  const program = (last) => `package p;
public class Main {
  public static void main(String[] args) {
    repeat
      args = null;
    until
      (${last});
  }
}
`;
  const transpiled = (last) => {
    const work = folder({ "my src/p/Main.java": program(last) });
    expect(work.banana(["run", "repeat2java.x", "my src", "--out-dir", "my out", "--source-map"]).status).toBe(0);
    return work;
  };
  const source = path.join("my src", "p", "Main.java");

  test("shows the user's own line in javac's message", (context) => {
    need(context, "javac");
    const work = transpiled("missing");
    const { stderr } = work.spawn("javac", ["my out/p/Main.java"]);
    const expected = `${source}:7: error: cannot find symbol\n      (missing);\n       ^\n  symbol:`;
    expect(work.banana(["remap"], stderr).stdout).toContain(expected);
  });

  test("finds the map for a Java frame by its package", (context) => {
    need(context, "javac");
    const work = transpiled("true");
    const trace = "\tat p.Main.main(Main.java:4)\n\tat q.Main.run(Main.java:4)\n";
    const expected = `\tat p.Main.main(${source}:4)\n\tat q.Main.run(Main.java:4)\n`;
    expect(work.banana(["remap", "my out"], trace).stdout).toBe(expected);
  });

  test("rewrites Node's message and its stack", () => {
    const term = `let js = { Id = [a-z]+ ; p.p : s* ; s.call : Id "(" ")" ";" ; } in
      idx(js) + (| { s.do : "do" Id ; } -> js s.do = '$1();' ; |)`;
    const work = folder({ "m.x": term, "a.in": "\n  do\n\n    boom\n" });
    work.banana(["run", "m.x", "a.in", "-o", "a.js", "--source-map"]);
    const { stdout } = work.banana(["remap"], work.spawn(process.execPath, ["a.js"]).stderr);
    expect(stdout).toMatch(/^a\.in:4\r?\n {4}boom\r?\n {4}\^\r?\n.*\(a\.in:4:5\)/s);
  });

  test("does not trust a map whose file has changed", () => {
    const work = transpiled("true");
    work.write("my out/p/Main.java", "class Main {}");
    const message = "my out/p/Main.java:4: error\n";
    const stderr = expect.stringContaining("has changed since its map");
    expect(work.banana(["remap"], message)).toMatchObject({ stdout: message, stderr });
  });

  test("passes other text byte for byte", () => {
    const work = folder();
    const input = Buffer.from("12:30:01 caf\xe9 None.java:3: error\r\n x\n ^\nno line end", "latin1");
    const { stdout } = work.spawn(process.execPath, [work.command, "remap"], { input, encoding: "buffer" });
    expect(stdout).toEqual(input);
  });

  test("refuses a map that is none, and a map needs an output file", () => {
    const { banana } = folder({ "x.map": "{}" });
    expect(banana(["remap", "x.map"])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("not a source map"),
    });
    expect(banana(["run", "lambda.l", "--source-map"], "x").status).toBe(2);
  });
});

describe("--verify", () => {
  const failure = (term, text) => outcome(() => run(load(term), text, { verifies: true })).diagnostics[0];

  test("points at the name that reads back as a keyword", () => {
    const term = `(| { Id = [a-z]+ ; s.s : e* ; e.v : "?" Id ; } -> { Id = [a-z]+ ; s.s : e* ; e.var : Id ; .nil : "nil" ; }
      s.s = '$1' ; e.v = '$1' ; |)`;
    expect(failure(term, "?a ?nil")).toMatchObject({ span: { start: 4 }, message: expect.stringContaining('"nil"') });
  });

  test("finds an output that is ambiguous", () => {
    const term = `(| { e.three : "3" ; } -> { e.add : e "+" e ; .n : "n" ; } e.three = e.add(e.n, e.add(e.n, e.n)) ; |)`;
    expect(failure(term, "3").message).toContain("is ambiguous");
  });
});
