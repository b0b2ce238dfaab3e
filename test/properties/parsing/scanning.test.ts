// Caseless literals and nested comments, against a plain model of the manual's rules.
import { expect, test } from "vitest";
import { whitespaceOf } from "../../../src/grammar/lexical.ts";
import { formatTree } from "../../../src/grammar/syntax/format.ts";
import { parserFor } from "../../../src/parser/parser.ts";
import { programInput } from "../../../src/parser/tree/input.ts";
import { casesOf, foldCase } from "../../../src/regular/caseless.ts";
import { casedCharacters } from "../../../src/regular/charset.ts";
import { Failure } from "../../../src/text/diagnostic.ts";
import { Source } from "../../../src/text/source.ts";
import { forAll } from "../../support/random/dice.ts";
import { load, outcome, parse, run } from "../../support/term.ts";

const DELIMITERS = [
  ["(*", "*)"],
  ["(", ")"],
  ["*(", "(*"],
  ["((", "("],
  ["#(", ")#"],
];
const KEYWORDS = ["if", "iffy", "é"];
const SIGNS = ["(", ")", "*"];

/** The end of the comment at `start`, by recursive descent, or -1. */
function commentEnd(text, start, [open, close]) {
  for (let at = start + open.length; at >= 0 && at < text.length; ) {
    const opens = text.startsWith(open, at);
    if (text.startsWith(close, at) && !(opens && open.length > close.length)) return at + close.length;
    at = opens ? commentEnd(text, at, [open, close]) : at + 1;
  }
  return -1;
}

/** The end of the whitespace at `start`, where `$` has spaces, line ends and line comments. */
function spaceEnd(text, start, delimiters) {
  const own = start + (/^(?:[ \n]|#[^\n]*)/.exec(text.slice(start))?.[0].length ?? 0);
  const nested = text.startsWith(delimiters[0], start) ? commentEnd(text, start, delimiters) : start;
  const ownStands = nested === start || text.slice(start + delimiters[0].length, own).endsWith(delimiters[1]);
  const end = nested > start ? nested : ownStands ? own : start;
  return end === start ? start : spaceEnd(text, end, delimiters);
}

/** The tree of a text, or the offset of its unclosed comment. */
function model(text, delimiters) {
  const words = [];
  for (let at = spaceEnd(text, 0, delimiters); at < text.length; ) {
    if (text.startsWith(delimiters[0], at)) return at;
    const [token] = /^(?:\p{L}+|.)/u.exec(text.slice(at));
    const index = [...KEYWORDS, ...SIGNS].indexOf(token.toLowerCase());
    words.push(index >= 0 ? `w.p${index}` : `w.name("${token}")`);
    at = spaceEnd(text, at + token.length, delimiters);
  }
  return `s.all([${words.join(", ")}])`;
}

function languageWith([open, close]) {
  const productions = [...KEYWORDS, ...SIGNS].map((text, i) => `w.p${i} : "${text}" ;`);
  return load(`{ @caseless ; $ = ([ \\n] | "#" [^\\n]*)* ; @nested "${open}", "${close}" ;
    s.all : w* ; ${productions.join(" ")} w.name : Id ; Id = [a-zA-ZéÉ]+ ; }`);
}

function randomText(dice, [open, close], longest) {
  const cased = (word) => Array.from(word, (letter) => dice.pick([letter, letter.toUpperCase()])).join("");
  const comment = (depth) => open + dice.some(0, 3, () => (depth > 0 ? piece(depth - 1) : " x ")).join("") + close;
  const piece = (depth) =>
    dice.pick([
      () => cased(dice.pick([...KEYWORDS, "f", "y"])),
      () => dice.pick([" ", " ", "\n", " ".repeat(200)]),
      () => dice.pick([...SIGNS, "#", open, close]),
      () => comment(depth),
    ])();
  return dice.some(1, longest, () => piece(4)).join("");
}

test("both parsers, with and without the scanner, cut a text as the model does, and every layout reads back", () => {
  const property = (dice) => {
    const delimiters = dice.pick(DELIMITERS);
    const reduced = languageWith(delimiters);
    const language = reduced.constant;
    return dice.some(12, 12, () => {
      const text = randomText(dice, delimiters, 8);
      const expected = model(text, delimiters);
      for (const options of [{}, {}, { lr: false }, { lr: false, lookahead: false }]) {
        const result = outcome(() => formatTree(parse(language, text, "s", options)));
        if (result instanceof Failure) expect(result.message, text).toContain("never closed");
        expect(result instanceof Failure ? result.diagnostics[0].span.start : result, text).toBe(expected);
      }
      if (typeof expected === "number") return "unclosed";
      expect(parserFor(language).parseQuickly(programInput(new Source("input", text)), "s"), text).toBeDefined();
      expect(run(reduced, text).output).toBe(text);
      for (const layout of ["canonical", "pretty"])
        expect(model(run(reduced, text, { layout }).output, delimiters), `${layout} of ${text}`).toBe(expected);
      return "parsed";
    });
  };
  forAll(40, property, ["parsed", "unclosed"]);
});

test("the ends of comments that are remembered are those that a fresh scan finds", () => {
  forAll(30, (dice) => {
    const delimiters = dice.pick(DELIMITERS);
    const whitespace = whitespaceOf(languageWith(delimiters).constant);
    const text = randomText(dice, delimiters, 40);
    const known = new Map();
    const starts = [...Array(text.length).keys()].filter((at) => text[at] !== " ");
    expect(starts.map((at) => whitespace.skip(text, at, text.length, known))).toEqual(
      starts.map((at) => spaceEnd(text, at, delimiters)),
    );
  });
});

test("the class of a letter holds just the characters that fold alike", () => {
  const letters = [..."abkisKIS", ...casedCharacters()];
  const folds = letters.map(foldCase);
  const wrong = letters.filter((letter, i) => {
    const cases = casesOf(letter);
    const near = [letter.toLowerCase(), letter.toUpperCase(), folds[i]].filter((each) => [...each].length === 1);
    return (
      folds[i].length !== letter.length ||
      foldCase(folds[i]) !== folds[i] ||
      near.some((each) => cases.has(each.codePointAt(0)) !== (foldCase(each) === folds[i]))
    );
  });
  expect(wrong).toEqual([]);
});
