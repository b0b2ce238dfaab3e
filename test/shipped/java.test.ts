// Compiles and runs what repeat2java.x writes. The programs keep to Java 17.
import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { folder, need } from "../support/programs.ts";
import { ROOT } from "../support/term.ts";

const TIMEOUT = 120_000;

const LOOPS = `import java.util.function.IntUnaryOperator;

public class Loops {
  static void show(String name, Object value) { System.out.println(name + " " + value); }

  static int branch(boolean up) {
    int n = 0;
    if (up) repeat n++; until (n == 3); else repeat n--; until (n == -2);
    return n;
  }

  static int dangling(boolean outer, boolean inner) {
    int n = 0;
    if (outer) if (inner) repeat n++; until (true); else n = 2;
    return n;
  }

  static int choose(int kind) {
    int n = 0;
    switch (kind) {
      case 0: repeat { n++; break; } until (false);
      case 1: repeat n += 10; until (n > 15); break;
      default: n = switch (kind) { default -> { repeat kind *= 2; until (kind > 20); yield kind; } };
    }
    return n;
  }

  public static void main(String[] args) {
    int runs = 0;
    repeat runs++; // The body runs before the first test.
    until /* already */ (true);
    show("once", runs);

    int n = 0;
    repeat n++; until (n > 9 || n == 4);
    show("condition", n);

    show("else", branch(true) + " " + branch(false));
    show("dangling", dangling(true, true) + " " + dangling(true, false) + " " + dangling(false, false));

    int cell = 0;
    String grid = "";
    repeat repeat grid += cell++; until (cell % 2 == 0); until ((grid += ";").length() > 6);
    show("nested", grid);

    int row = 0;
    String seen = "";
    rows: repeat {
      int column = 0;
      row++;
      repeat {
        if (row == 2) continue rows;
        if (row == 4) break rows;
        seen += row;
      } until (++column == 2);
    } until (row == 9);
    show("labelled", seen);

    IntUnaryOperator digits = x -> { int count = 0; repeat { count++; x /= 10; } until (x == 0); return count; };
    show("lambda", digits.applyAsInt(0) + " " + digits.applyAsInt(4096));
    show("switch", choose(0) + " " + choose(1) + " " + choose(3));

    int repeat = 0, until = 2;
    repeat repeat += 1; until (repeat == until);
    show("names", "ab".repeat(repeat));
  }
}
`;

/** What the class prints once it is transformed and compiled. */
function printedBy(name, program, layout) {
  const { banana, javac, spawn } = folder({ "program.txt": program });
  const succeeded = { status: 0, stderr: "" };
  const args = ["run", "repeat2java.x", "program.txt", "--layout", layout, "-o", `${name}.java`];
  expect(banana(args)).toMatchObject(succeeded);
  const compiled = javac([`${name}.java`]);
  expect(compiled.status, compiled.stderr).toBe(0);
  const ran = spawn("java", ["-cp", ".", name], { timeout: TIMEOUT });
  expect(ran.status, ran.stderr).toBe(0);
  return ran.stdout.trimEnd().split(/\r?\n/);
}

describe.each(["keep", "canonical"])("in the %s layout", { timeout: TIMEOUT }, (layout) => {
  test("the example counts Collatz's steps from 27", (context) => {
    need(context, "javac", "java");
    const program = fs.readFileSync(path.join(ROOT, "examples/Foo.java"), "utf8");
    expect(printedBy("Foo", program, layout)).toEqual(["--- 111 steps"]);
  });

  test("repeat keeps its meaning wherever it stands", (context) => {
    need(context, "javac", "java");
    expect(printedBy("Loops", LOOPS, layout)).toEqual([
      "once 1",
      "condition 4",
      "else 3 -2",
      "dangling 1 2 0",
      "nested 01;23;45;",
      "labelled 1133",
      "lambda 1 4",
      "switch 21 20 24",
      "names abab",
    ]);
  });
});

test("a macro's names meet neither the user's nor those of another expansion", (context) => {
  need(context, "javac");
  const work = folder({
    "macros.x": `idx("java.l") + (| {
        SimpleStm.rotate : "rotate" Id Id Id ";" ;
        SimpleStm.each   : "each" "(" Exp ")" Block ;
        Primary.orElse   : "#" "(" Exp "," Exp ")" ;
      } -> "java.l"
      SimpleStm.rotate = '{ var t = $1; $1 = $2; $2 = $3; $3 = t; }' ;
      SimpleStm.each   = '{ outer: for (var it : $1) { int size = it.length(); if (size == 0) continue outer; $2 } }' @keep it ;
      Primary.orElse   = 'java.util.Optional.ofNullable($1).map(t -> t).orElseGet(() -> $2)' ;
    |)`,
    "in/Main.java": `public class Main {
      static int size = 100;
      public static void main(String[] args) {
        int t = 1, t_1 = 2, u = 3;
        rotate t t_1 u;
        outer: while (true) {
          each (java.util.List.of("", "ab", "c")) { System.out.print(it + size + " "); if (it.equals("c")) break outer; }
        }
        String none = null;
        System.out.print("" + t + t_1 + u + #(none, #(none, "!")));
      }
    }`,
  });
  expect(work.banana(["run", "macros.x", "in/Main.java", "-o", "Main.java", "--verify"]).stderr).toBe("");
  expect(work.spawn("java", ["Main.java"]).stdout).toBe("ab100 c100 231!");
});
