// Grades solutions of the course as a teacher does. The model ones lie beside this file, so the package has none.
import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { folder, need } from "../support/programs.ts";
import { ROOT } from "../support/term.ts";

const SOLUTIONS = path.join(ROOT, "test/course/solutions");
/** A busy machine must not cost a solution its points. */
const GRADE = ["--exec", "--timeout", "120", "--json", "--each"];

/**
 * Each variant is the model solution with some texts replaced. `right` solves the task in another way, and each of `wrong`
 * is a usual mistake, under the name of an example that must catch it.
 */
const EXERCISES = [
  {
    file: "1-turtle/turtle.l",
    right: [
      ["program.all : command* ;", "program.none : ; .more : program command ;"],
      ['"turn" side Number? ";" ;', '"turn" side ";" ; .by : "turn" side Number ";" ;'],
      ["point.at", "point.xy"],
    ],
    wrong: {
      "a program is any number of commands": [["all : command*", "all : command+"]],
      "a turn has a side": [["Number?", "Number*"]],
      "a colour is one token": [["Hex Hex Hex Hex Hex Hex", "Hex+"]],
      "commas stand between the points": [['{point ","}+', '(point ","?)+']],
      "no text has two readings": [
        ["side.left", 'command.right : "turn" "right" "7" ";" ; .seven : "turn" side "7" ";" ; side.left'],
      ],
    },
  },
  {
    file: "2-logic/logic.l",
    right: [["> right(formula.implies) >", "> formula.implies ; @precedence right(formula.implies) >"]],
    wrong: {
      "and, or and xor group to the left": [["left(formula.and)", "right(formula.and)"]],
      "xor is a keyword": [['| "xor" |', "|"]],
      "an implication groups to the right": [["right(", "left("]],
      "or and xor share a level": [["left(formula.or, formula.xor)", "left(formula.xor) > left(formula.or)"]],
      "<-> does not chain": [["none(", "left("]],
      "forall reaches as far": [["none(formula.iff) > formula.forall", "formula.forall > none(formula.iff)"]],
      "a macro's output gets parentheses": [["@brackets formula.group ;", ""]],
    },
  },
  {
    file: "3-combinators/combinators.x",
    right: [
      ["'\\x.\\y.x'", "'\\kept.\\dropped.kept'"],
      ["'S (K $f) $g'", "'S (K S) K $f $g'"],
      ["'S S (K I)'", "'S S (S K)'"],
    ],
    wrong: {
      "K keeps its first argument": [["\\y.x'", "\\y.y'"]],
      "a composition applies its right side first": [["(K $f) $g", "(K $g) $f"]],
      "a composition applies its right side": [["(K $f) $g", "(K f) g"]],
      "application binds tighter": [["term.apply > right(term.compose)", "right(term.compose) > term.apply"]],
      "no text has two readings": [["right(term.compose)", "term.compose"]],
    },
  },
  {
    file: "4-between/between.x",
    needs: ["javac"],
    right: [
      ["Relational.between", "Relational.within"],
      ["var value =", "final var v ="],
      ["yield $low <= value && value <= $high;", "if (!(v >= $low)) yield false; var x = $high; yield v <= x;"],
    ],
    wrong: {
      "the value is evaluated once": [["&& value", "&& $x"]],
      "the upper bound is not evaluated": [["&&", "&"]],
      "it binds as < does": [
        ["x:Shift", "x:Equality"],
        ["Relational.between", "Equality.between"],
      ],
      "the macro's variables never meet": [["}' ;", "}' @keep value ;"]],
    },
  },
  {
    file: "5-counters/counters.x",
    needs: ["javac"],
    right: [
      ["private int count = start;", "private int steps;"],
      ["return count;", "return start + steps;"],
      ["count++;", "steps += 1;"],
      ["count = start;", "steps = 0;"],
      ["start, count", "start, steps"],
    ],
    wrong: {
      "a start is evaluated once": [["{ count = start; }", "{ count = $( $first $| 0 $); }"]],
      "the macro's fields never meet": [
        [/\bcount\b(?=[ +;])(?! ;)/g, "$$name"],
        ["start, count", "start"],
      ],
    },
  },
  {
    file: "6-lists/lists.x",
    right: [
      ["FacParen.case", "FacParen.match"],
      [
        /'\(let xs.*'/,
        "'(let l = $$list in let f($$head) = (let $$tail = cdr(l) in $$other) in !null?(l) ? f(car(l)) : $$empty)'",
      ],
    ],
    wrong: {
      ":: groups to the right": [['head:SimpleExp "::" tail:RelExp', 'head:RelExp "::" tail:SimpleExp']],
      "the head and the tail are not visible": [
        ["null?(xs) ? $empty : ", ""],
        ["in $other", "in null?(xs) ? $empty : $other"],
      ],
      "the head or the tail may have the name": [["cdr(xs)", "cdr($list)"]],
      "the macro's variables never meet": [["$other)' ;", "$other)' @keep xs ;"]],
    },
  },
];

function variantOf(file, replacements) {
  return replacements.reduce(
    (text, [old, replacement]) => {
      const changed = text.replace(old, replacement);
      expect(changed, `${file} has ${old}`).not.toBe(text);
      return changed;
    },
    fs.readFileSync(path.join(SOLUTIONS, file), "utf8"),
  );
}

const failedIn = ({ examples }) => examples.filter(({ passed }) => !passed).map(({ name }) => name);

function course() {
  const work = folder();
  expect(work.banana(["init", "course", "course"]).status).toBe(0);
  return work;
}

test("one command gives the model solutions every point, and an empty folder none", (context) => {
  need(context, "javac");
  const work = course();
  work.write("empty/notes.txt", "");
  const [model, empty] = JSON.parse(work.banana(["test", "course", ...GRADE, SOLUTIONS, "empty"]).stdout).folders;
  expect(failedIn(model)).toEqual([]);
  expect(new Set(model.examples.map(({ file }) => path.basename(path.dirname(file))))).toEqual(
    new Set(EXERCISES.map(({ file }) => path.dirname(file))),
  );
  expect(empty).toMatchObject({ passed: 0, failed: model.passed });
}, 600_000);

describe.each(EXERCISES)("$file", ({ file, needs = [], right, wrong }) => {
  const [exercise, name] = file.split("/");

  test("the starting file reduces", () => {
    expect(course().banana(["reduce", "-q", `course/${file}`])).toMatchObject({ status: 0, stderr: "" });
  });

  test("another right solution gets every point, and the starting file and the usual mistakes lose some", (context) => {
    need(context, ...needs);
    const work = course();
    const variants = [right, ...Object.values(wrong)].map((replacements, i) => {
      work.write(`class/${i}/${name}`, variantOf(file, replacements));
      return `class/${i}`;
    });
    work.write(`class/start/${name}`, work.read(`course/${file}`));
    const { stdout } = work.banana(["test", `course/${exercise}`, ...GRADE, "class/start", ...variants]);
    const [start, other, ...mistaken] = JSON.parse(stdout).folders;
    expect(start.passed).toBe(0);
    expect(failedIn(other)).toEqual([]);
    Object.keys(wrong).forEach((example, i) => {
      expect(failedIn(mistaken[i])).toContainEqual(expect.stringContaining(example));
      // A variant that does not even reduce would fail that example too.
      expect(mistaken[i].passed, example).toBeGreaterThan(0);
    });
  }, 600_000);
});

test.for([
  ["4-between/between.x", "false\ntrue\n"],
  ["5-counters/counters.x", "0\n"],
])("the program to try runs with the starting file %s", ([file, stdout], context) => {
  need(context, "javac");
  const program = `course/${path.dirname(file)}/Try.java`;
  expect(course().banana(["exec", `course/${file}`, program])).toMatchObject({ status: 0, stdout });
});

test("the pages and sections of the manual that the tasks name exist", () => {
  const work = course();
  const tasks = work.list().filter((name) => name.endsWith("README.md"));
  expect(tasks).toHaveLength(EXERCISES.length + 1);
  for (const task of tasks) {
    const text = work.read(task).replaceAll("\n", " ");
    for (const [, sections, page] of text.matchAll(/((?:"[^"]+"(?:, | and | in ))*)`(docs\/[^`]+)`/g)) {
      const headings = fs.readFileSync(path.join(ROOT, page), "utf8").match(/(?<=^#+ ).*/gm);
      for (const [, section] of sections.matchAll(/"([^"]+)"/g)) expect(headings, page).toContain(section);
    }
  }
});
