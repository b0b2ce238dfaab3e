// Damaged terms and trees give a result or a diagnostic. `outcome` lets any other exception through.
import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { parseProgram, unparseSyntax } from "../../src/algebra/operations.ts";
import { parseWithNearley } from "../../src/notation/earley.ts";
import { RULES } from "../../src/notation/grammar.ts";
import { readJsonTree } from "../../src/notation/json.ts";
import { lex } from "../../src/notation/lexer.ts";
import { LrParser } from "../../src/notation/lr.ts";
import { printConstant } from "../../src/notation/print.ts";
import { printAbstractSyntax, printJson } from "../../src/notation/print-parse-tree.ts";
import { readTerm, readTree } from "../../src/notation/read.ts";
import { restoreSyntax, saveSyntax } from "../../src/notation/saved-syntax.ts";
import { Failure } from "../../src/text/diagnostic.ts";
import { render } from "../../src/text/render.ts";
import { Source } from "../../src/text/source.ts";
import { forAll } from "../support/random/dice.ts";
import { LIBRARY, load, outcome, ROOT } from "../support/term.ts";

const fixture = (name) => fs.readFileSync(path.join(ROOT, `test/fixtures/${name}-1.cata`), "utf8");
const TERMS = [
  fixture("language"),
  fixture("transformation"),
  ...["lambda.l", "lambda-num.x", "lambda-num-bool.x", "lambda2js.x"].map((name) => LIBRARY.get(name).text),
  String.raw`let l = "lambda.l" [E/exp, v/E.var] in letx x = idx(l \ { E.app ; $ ; }) in (x o x) [F/E | ] << 0 + idx(tgt(x) + ∅)`,
];
const LANGUAGE = load(fixture("language"));
const TREES = [String.raw`out: { var é = 'a\"'🍌; f(1, ()); }`, "var x; {} f(); ;", "x = (0xff, y);"].map((text) =>
  parseProgram(LANGUAGE, new Source("input", text)),
);

const PIECES = [
  ..."()[]{},.;:=\"'\\$@~_*+?|-/0 \n\r\t\0\u00a0\u0301\u2028\ufeff🍌\ud800",
  ...String.raw`$0 $1 $99 '' // /* */ -> (| |) \u{110000} \p{X} {9,1} @("") o let 0 _ null {} [] "__proto__"`.split(
    " ",
  ),
];

function mutated(dice, text) {
  const parts = text.match(/[\p{L}\d]+|[\s\S]/gu);
  dice.some(1, 2, () => {
    const [at, from] = [dice.below(parts.length), dice.below(parts.length)];
    const edits = [
      () => parts.splice(at, 1 + dice.below(3)),
      () => parts.splice(at, dice.below(2), dice.pick(PIECES)),
      () => parts.splice(at, dice.below(2), ...parts.slice(from, from + 1 + dice.below(8))),
      () => parts.splice(at, 1, dice.pick(parts.filter((part) => /\w/.test(part) === /\w/.test(parts[at]))) ?? ""),
      () => parts.splice(at, dice.chance(0.2) ? Infinity : 0, " "),
    ];
    dice.pick(edits)();
  });
  return parts.join("");
}

function tagOf(result) {
  if (!(result instanceof Failure)) return "result";
  expect(result.diagnostics.map(render).join("")).toMatch(/^.+:\d+:\d+: error: /);
  return "diagnostic";
}

test("a damaged term is refused at a place, or reduces to what reads back", () => {
  const property = (dice) => {
    const result = outcome(() => printConstant(load(mutated(dice, dice.pick(TERMS))).constant));
    if (typeof result === "string") expect(printConstant(load(result).constant)).toBe(result);
    return tagOf(result);
  };
  forAll(600, property, ["result", "diagnostic"]);
});

test.for([
  ["abstract syntax", printAbstractSyntax, readTree],
  ["JSON", printJson, readJsonTree],
])("a damaged tree in %s is refused at a place, or unparsed", ([, format, read]) => {
  const property = (dice) =>
    tagOf(
      outcome(() =>
        unparseSyntax(LANGUAGE, read(new Source("tree", mutated(dice, format(dice.pick(TREES)).join(""))))),
      ),
    );
  forAll(1500, property, ["result", "diagnostic"]);
});

describe("the LR parser answers as nearley does", () => {
  const shown = (syntax) => JSON.stringify(syntax, (key, value) => (key === "source" ? undefined : value));
  const parsers = { term: new LrParser(RULES, "term"), tree: new LrParser(RULES, "tree") };
  const compare = (start, text) => {
    const lexemes = lex(new Source("input", text).span(0, text.length));
    const rest = lexemes.values();
    const quick = outcome(() => parsers[start].parse(() => rest.next().value));
    const full = outcome(() => parseWithNearley(RULES, start, lexemes));
    // A bad escape is found when its string is reduced, which nearley may do one lexeme sooner.
    if (full instanceof Failure) {
      expect("result" in quick, text).toBe(false);
      return "refused";
    }
    expect([shown(quick.result), quick.stuckAt], text).toEqual([shown(full.result), full.stuckAt]);
    return "result" in full ? "read" : "refused";
  };

  test("on every shipped term", () => {
    for (const { name, text } of LIBRARY.values())
      if (!name.endsWith(".rw")) expect(compare("term", text)).toBe("read");
  });

  test("on damaged terms", () => {
    const lines = [...LIBRARY.values()].flatMap(
      ({ name, text }) => (name.endsWith(".l") && text.match(/^ +[^/\n]*;$/gm)) || [],
    );
    const language = (dice) => `{${dice.some(1, 2, () => dice.pick(lines)).join("\n")}}`;
    forAll(3000, (dice) => compare("term", mutated(dice, language(dice))), ["read", "refused"]);
    forAll(300, (dice) => compare("term", mutated(dice, dice.pick(TERMS))), ["read", "refused"]);
  });

  test("on damaged trees", () => {
    const property = (dice) => compare("tree", mutated(dice, printAbstractSyntax(dice.pick(TREES)).join("")));
    forAll(3000, property, ["read", "refused"]);
  });
});

test("saved syntax is that of the text, and serves no other text", () => {
  for (const source of LIBRARY.values()) {
    if (source.name.endsWith(".rw")) continue;
    expect(restoreSyntax(saveSyntax(source), source)).toEqual(readTerm(source));
    expect(restoreSyntax(saveSyntax(source), new Source(source.name, ` ${source.text}`))).toBeUndefined();
  }
});
