import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { colours } from "../../src/editing/programs/colours.ts";
import { PROGRAMS } from "../../src/editing/programs/programs.ts";
import { parserFor, SyntaxFailure } from "../../src/parser/parser.ts";
import { programInput } from "../../src/parser/tree/input.ts";
import { Failure } from "../../src/text/diagnostic.ts";
import { Source } from "../../src/text/source.ts";
import { forAll } from "../support/random/dice.ts";
import { grammarText, LEXICAL, randomGrammar, randomText } from "../support/random/grammars.ts";
import { libraryFiles, load, outcome, ROOT } from "../support/term.ts";

const projectOf = (term, files, start) => ({ ...libraryFiles(files), tieOf: () => ({ term, start }) });
const textOf = (file) => fs.readFileSync(path.join(ROOT, file), "utf8");
const errorsIn = (source, project) =>
  PROGRAMS.faults(source, project, () => {}).filter(({ severity }) => severity === "error");

/** Asks every question, and checks what must hold of any answer. */
function askAll(dice, text, project) {
  const source = new Source("program", text);
  const errors = errorsIn(source, project);
  const coloured = PROGRAMS.colours(source, project) ?? [];
  const misplaced = coloured.filter(
    ({ start, end }, i) => start >= end || end > text.length || start < (coloured[i - 1]?.end ?? 0),
  );
  expect(misplaced, text).toEqual([]);
  const folds = PROGRAMS.folds(source, project) ?? [];
  const crossing = folds.filter((a) => folds.some((b) => a.first < b.first && b.first <= a.last && a.last < b.last));
  expect(crossing, text).toEqual([]);
  const at = { source, offset: dice.below(text.length + 1), project };
  for (const { span } of PROGRAMS.completions(at)) expect(span.start <= at.offset && at.offset <= span.end).toBe(true);
  expect(PROGRAMS.definitions(at).length).toBe(PROGRAMS.hover(at) ? 1 : 0);
  expect(PROGRAMS.output(source, project).text === undefined).toBe(errors.length > 0);
  return ["valid", "one error", "several errors"][Math.min(2, errors.length)];
}

function halfTyped(dice, text) {
  const at = dice.below(text.length);
  const stray = dice.pick(['"', "'", "/*", "(*", "(", "{", "}", ")", ";", "\\", "😀", "\ud800", "\r", "\0", "if ", ""]);
  const rest = dice.chance(0.1) ? "" : text.slice(at + dice.pick([0, 1, 3, 20]));
  return text.slice(0, at) + stray + rest;
}

test.each([
  ["macros.x", "templates/java/src/Main.java", { "macros.x": textOf("templates/java/macros.x") }],
  ["fun.x", "examples/fac.fun", {}],
  ["c.l", "examples/fact.c", {}],
  ["js-sugar.x", "templates/javascript/src/main.mjs", {}],
])("no half-typed program of %s makes a feature fail", (term, file, files) => {
  const project = projectOf(term, files);
  const property = (dice) =>
    askAll(
      dice,
      dice.some(1, 3, () => 0).reduce((text) => halfTyped(dice, text), textOf(file)),
      project,
    );
  forAll(60, property, ["one error"]);
});

test("nor does any text of a random grammar, and recovery is first stuck where the parser is", () => {
  const property = (dice) => {
    const grammar = randomGrammar(dice, LEXICAL);
    const written = grammarText(grammar);
    const reduced = outcome(() => load(written));
    if (reduced instanceof Failure) return "refused";
    const project = projectOf("g.l", { "g.l": written }, "S");
    const parser = parserFor(reduced.constant);
    return dice.some(4, 4, () => {
      const text = dice.some(1, 4, () => randomText(dice, grammar, 8)).join(dice.pick(["", " ", "\n", " ? "]));
      const input = programInput(new Source("", text));
      const parsed = outcome(() => parser.parse(input, "S"));
      const [first] = parser.recovery(input, "S").run().damages;
      expect(first?.error, `${written} on ${text}`).toBe(parsed instanceof SyntaxFailure ? parsed.offset : undefined);
      return askAll(dice, text, project);
    });
  };
  forAll(150, property, ["valid", "one error"]);
});

const METHOD = `  public int sum(List<String> names, int[] more) throws IOException {
    int total = 0;
    for (int i = 0; i < names.size(); i++) {
      if (names.get(i).isEmpty() && total > 2) {
        total += more[i] * (i + 1);
      } else {
        names.forEach(name -> log("a name", name));
      }
    }
    try {
      close(total);
    } catch (IOException e) {
      throw new Error(e);
    }
    return total;
  }
`;

test("one slip in a Java method is one error, and hides no error in the next method", () => {
  const project = projectOf("java.l");
  const tokens = colours(load('"java.l"').constant, METHOD, { start: "Member" });
  const property = (dice) => {
    const { start, end } = dice.pick(tokens);
    const other = dice.pick(tokens);
    const slipped = dice.pick([
      `${METHOD.slice(0, start)} ${METHOD.slice(end)}`,
      `${METHOD.slice(0, start)}${METHOD.slice(other.start, other.end)} ${METHOD.slice(start)}`,
      METHOD.slice(0, start) + METHOD.slice(METHOD.indexOf("\n", start)),
    ]);
    const count = (next) => errorsIn(new Source("", `class A {\n${slipped}${next}}\n`), project);
    const alone = count(METHOD);
    expect(alone.length, slipped).toBeLessThanOrEqual(1);
    const lines = count(METHOD.replace("close(total)", "close(total,)")).map(
      ({ span }) => span.source.lineAt(span.start).number,
    );
    expect(lines, slipped).toContain(28);
    return alone.length === 1 ? "wrong" : "harmless";
  };
  forAll(150, property, ["wrong"]);
});

test("a token's colour follows from its pattern and its annotations", () => {
  const { constant } = load(`{
    S.all : T* ; T.a : Var ; .b : Hex ; .c : Raw ; .d : Op ; .e : Bool ; .f : Regex ; .g : Word ; .h : "@end" ;
    Var = "$" [a-z]+ ; Hex = "0x" [0-9a-f]+ ; Raw = "r'" [^']* "'" ; Op = [+*]+ ; Bool = "yes" | "no" ;
    Regex = "/" [^/]* "/" ; Word = [A-Z0-9]+ ; }`);
  const found = colours(constant, "$a 0xff r'a' +* yes /a/ A1 @end", { start: "S" }).map(({ colour }) => colour);
  expect(found).toEqual(["name", "number", "string", "operator", "keyword", "string", "name", "keyword"]);
});
