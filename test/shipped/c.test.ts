// Holds the C compiler and the decompiler to gcc.
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { folder, need } from "../support/programs.ts";
import { randomFunctions } from "../support/random/c.ts";
import { forAll } from "../support/random/dice.ts";
import { ROOT } from "../support/term.ts";

const OPTIONS = { timeout: 300_000 };
const GCC = ["-w", "-fsingle-precision-constant", "-fwrapv", "-include", "stdio.h"];

function succeeded({ status, stdout, stderr }) {
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  return stdout;
}

/** The sign of a NaN is the machine's choice. */
const behaviour = ({ status, stdout, stderr }) => ({ status, stderr, stdout: stdout.replaceAll("-nan", "nan") });

/** What the program does, which must be the same under gcc, on the JVM, and under gcc once decompiled. */
function agreed(context, program) {
  need(context, "gcc", "jasmin", "java");
  const work = folder();
  const compiled = (text, main) => succeeded(work.banana(["rewrite", "c2jasmin.rw", "--main", main], text));
  const native = (text) => {
    work.write("p.c", text);
    succeeded(work.spawn("gcc", [...GCC, "p.c", "-o", "p"]));
    return behaviour(work.spawn(path.join(work.root, "p"), []));
  };
  const expected = native(program);

  work.write("Main.j", compiled(program, "main"));
  succeeded(work.spawn("jasmin", ["Main.j"]));
  // German has a decimal comma.
  expect(behaviour(work.spawn("java", ["-Duser.language=de", "-cp", ".", "Main"]))).toEqual(expected);

  const code = compiled(program, "symbolic");
  const decompiled = succeeded(work.banana(["run", "jvm2c.x", "--verify"], code));
  expect(native(decompiled)).toEqual(expected);
  expect(compiled(decompiled, "symbolic")).toBe(code);
  return expected;
}

test("the shipped example", OPTIONS, (context) => {
  const program = fs.readFileSync(path.join(ROOT, "examples/fact.c"), "utf8");
  expect(agreed(context, program).stdout).toBe("24\n120\n720\n0.150000\n");
});

test("the corners of the fragment", OPTIONS, (context) => {
  const program = String.raw`
    int fib(int n) { if (n < 2) { return n; } else { return fib(n - 1) + fib(n - 2); } };
    float pop(float is, int method) { if (method) return is * 2.0; else return 0.0 - is; }
    int hashCode(void) { while (1) { return 7; } }
    int late(int set) { int x; if (set) x = 5; if (set) return x; return 0; }
    int main() {
      float inf = 1e30 * 1e30f;
      printf("%f ", inf); printf("%f ", 0.0 - inf); printf("%f ", inf - inf); printf("%d\n", inf - inf < 1.0);
      printf("%f ", 1e20); printf("%f ", 0.0078125); printf("%f ", 0.0 - 0.0000001); printf("%f\n", pop(0.0 - 1.0, 1) * 0.0);
      printf("%f\n", (1.00000005960464477539062500001 - 1.0) * 1000000.);  // just above a tie between two floats
      printf("100%%done \"%i\" \\\t%%f /* */ //\n", 10 - 3 - 2);
      printf("%d ", 2147483647 + hashCode()); printf("%d", late(1));
      if (0) if (1) printf(" %d", 1); else printf(" %d", 2);
      { int fib = 3; { float fib = 1.5; printf(" %f", fib); } printf(" %d", fib); }
      return 0 - fib(4);
    }`;
  expect(agreed(context, program)).toMatchObject({
    status: 253,
    stdout: [
      "inf -inf nan 0",
      "100000002004087734272.000000 0.007812 -0.000000 -0.000000",
      "0.119209",
      '100%done "5" \\\t%f /* */ //',
      "-2147483642 5 1.500000 3",
    ].join("\n"),
  });
});

test("void functions, with and without a return", OPTIONS, (context) => {
  const program = `
    void v(void) { }
    void down(int n, float x) { if (n < 1) return ; printf("%f ", x); down(n - 1, x * 2.0); (v()); }
    void until(int n) { while (1) { if (3 < n) { return; } else printf("%d ", n); n = n + 1; } };
    int main() { down(2, 0.5); until(2); v(); }`;
  expect(agreed(context, program)).toMatchObject({ status: 0, stdout: "0.500000 1.000000 2 3 " });
});

test("more locals, constants and operands than a byte counts, in a main without return", OPTIONS, (context) => {
  const all = Array.from({ length: 300 }, (_, i) => i);
  const declarations = all.map((i) => `int v${i} = ${100_000 + i};`).join("\n");
  const difference = `${all.map((i) => `v${i} - (`).join("")}0${")".repeat(all.length)}`;
  const program = `int main() { ${declarations} printf("%d", ${difference}); }`;
  expect(agreed(context, program)).toMatchObject({ status: 0, stdout: "-150" });
});

test("random programs", OPTIONS, (context) => {
  const parts = [];
  forAll(60, (dice) => void parts.push(randomFunctions(dice, `p${parts.length}`)));
  // A batch is one C file, so that the tools start once for it.
  while (parts.length > 0) {
    const batch = parts.splice(0, 60);
    const joined = (key) => batch.map((part) => part[key]).join("\n");
    const { stdout } = agreed(context, `${joined("definitions")}\nint main() {\n${joined("statement")}\nreturn 0; }`);
    expect(stdout.match(/ gives /g)).toHaveLength(batch.length);
  }
});

test.for(["c.l", "typed-c.l", "jvm.l", "typed-c2jvm.x", "typed-c2c.x", "jvm2c.x"])("%s is unambiguous", (file) => {
  expect(succeeded(folder().banana(["check", file]))).toBe("unambiguous: no text has two readings\n");
});
