// Damaged terms and trees give a result or a diagnostic. `outcome` lets any other exception through.
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { parseProgram, unparseSyntax } from "../../src/algebra/operations.ts";
import { readJsonTree } from "../../src/notation/json.ts";
import { readPlainLanguage } from "../../src/notation/plain-language.ts";
import { printConstant } from "../../src/notation/print.ts";
import { printAbstractSyntax, printJson } from "../../src/notation/print-parse-tree.ts";
import { readPrintedTree } from "../../src/notation/printed-tree.ts";
import { readAnyTerm, readAnyTree, readTree } from "../../src/notation/read.ts";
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

test("wherever the reader of printed trees answers, the notation's reader agrees", () => {
  const property = (dice) => {
    const source = new Source("tree", mutated(dice, printAbstractSyntax(dice.pick(TREES)).join("")));
    const quick = outcome(() => readPrintedTree(source));
    if ("stuckAt" in quick) return "stuck";
    const full = outcome(() => readAnyTree(source));
    if (quick instanceof Failure) expect(full, source.text).toBeInstanceOf(Failure);
    else expect(full, source.text).toEqual(quick);
    return "answered";
  };
  forAll(3000, property, ["stuck", "answered"]);
});

test("the quick reader of languages gives what the grammar gives, and takes all that are shipped", () => {
  const shown = (term) =>
    JSON.stringify(term, (key, value) => {
      if (key === "source" || key === "type") return undefined;
      return value?.constructor === Object ? Object.fromEntries(Object.entries(value).sort()) : value;
    });
  const languages = [...LIBRARY.values()].filter(({ name, text }) => name.endsWith(".l") && /^\{/m.test(text));
  const lines = languages.flatMap(({ text }) => text.match(/^ +[^/\n]*;$/gm));
  const compare = (text) => {
    const source = new Source("term", text);
    const quick = readPlainLanguage(source.span(text.search(/^\{/m), text.length));
    if (quick) expect(shown(quick), text).toBe(shown(readAnyTerm(quick.span)));
    return quick ? "read" : "declined";
  };
  for (const { name, text } of languages) expect(compare(text), name).toBe("read");
  const property = (dice) => compare(`{${mutated(dice, dice.some(1, 2, () => dice.pick(lines)).join("\n"))}}`);
  forAll(3000, property, ["read", "declined"]);
});
