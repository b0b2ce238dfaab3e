// Messages that depend on the command line. Those about grammars and programs are in test/cases.
import { expect, test } from "vitest";
import { folder, printed } from "../support/programs.ts";

const macro = (production) =>
  `idx("java.l") + (| { SimpleStm.m : ${production} ; } -> "java.l" SimpleStm.m = 'f($1);' ; |)`;

test("a term and an input that change places get the right command line", () => {
  const { banana } = folder({
    "My A.java": "class A { }",
    "src/B.java": "class B { }",
    "r.rw": "main : Int ; main = 1 ;",
  });
  expect(banana(["run", "My A.java", "repeat2java.x", "-o", "B.java"]).stderr).toContain(
    "banana run repeat2java.x 'My A.java' -o B.java\n",
  );
  expect(banana(["run", "src", "java.l", "--out-dir", "out"]).stderr).toContain(
    "banana run java.l src --out-dir out\n",
  );
  expect(banana(["run", "src/B.java", "r.rw"]).stderr).toContain("banana rewrite r.rw src/B.java\n");
});

test("a faulty term in a file of any name is not taken for a program", () => {
  const { banana } = folder({ "grammar.txt": '// Sums.\n{ e.a : "a" }' });
  const { stderr } = banana(["reduce", "grammar.txt"]);
  expect(stderr).toContain("grammar.txt:2:13: error:");
  expect(stderr).not.toContain("is read as the term");
});

test("build and types warn of an output that is named like another language", () => {
  const { banana } = folder();
  const built = banana(["build", "lambda.l", "-o", "M.java"]);
  expect(built).toMatchObject({ status: 0, stderr: expect.stringContaining("M.java now holds JavaScript") });
  expect(banana(["types", "lambda.l", "-o", "L.java"]).stderr).toContain("L.java now holds TypeScript");
  expect(banana(["build", "lambda.l", "-o", "tool"])).toMatchObject(printed(""));
  expect(banana(["types", "lambda.l", "-o", "l.mts"])).toMatchObject(printed(""));
});

test("reduce and check warn of a macro's literal that holds two tokens", () => {
  const { banana } = folder();
  for (const command of ["reduce", "check"])
    expect(banana([command, "-e", macro('"show(" Exp ")" ";"')]).stderr).toContain('help: write "show" "("');
});

test("a rule's message keeps its lines", () => {
  const { stderr } = folder().banana(["rewrite", "-e", String.raw`main : String ; main = error(0, "one\ntwo\n") ;`]);
  expect(stderr).toMatch(/error: one\n {2}two\n {2}1 \|/);
});

test("an example file ignores spaces at the ends of a message's lines, and says where a start is named", () => {
  const { banana } = folder({
    "a.test": `--- term\n"lambda.l"\n--- input\n(f\n--- error\nexpected an expression \n  \n--- error\ninput:1:3: error: expected an expression, but the text ends \n  1 | (f\t\n    |   ^  \n`,
    "b.test": `--- term\n"java.l"\n--- input\nf();\n--- output\nf();\n`,
  });
  expect(banana(["test", "a.test"]).status).toBe(0);
  expect(banana(["test", "b.test"]).stdout).toContain("--- input Stm");
});
