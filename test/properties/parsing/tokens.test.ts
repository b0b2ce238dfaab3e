import { expect, test } from "vitest";
import { exampleBetween, exampleInBoth, exampleOutside } from "../../../src/regular/decide.ts";
import { overlaps } from "../../../src/regular/overlaps.ts";
import { difference, EMPTY } from "../../../src/regular/regex.ts";
import { forAll } from "../../support/random/dice.ts";
import { load } from "../../support/term.ts";

const LONGEST = 5;
const TEXTS = [""];
for (const text of TEXTS) if (text.length < LONGEST) TEXTS.push(...["a", "b", "c"].map((last) => text + last));

const where = (holds) => new Set(TEXTS.filter(holds));
const joined = (left, right) =>
  where((text) => [...text, ""].some((_, i) => left.has(text.slice(0, i)) && right.has(text.slice(i))));

/** A pattern in the notation, and the short texts that it matches, by the definition of each operator. */
function randomPattern(dice, depth) {
  if (depth === 0) {
    const [notation, plain] = dice.pick([
      ['"a"', /^a$/],
      ['"ab"', /^ab$/],
      ['""', /^$/],
      ["[ab]", /^[ab]$/],
      ["[b-c]", /^[bc]$/],
    ]);
    return { notation, texts: where((text) => plain.test(text)) };
  }
  const [a, b] = dice.some(2, 2, () => randomPattern(dice, dice.below(depth)));
  const operator = dice.pick([" ", " ", "|", "-", "repeat", "repeat"]);
  const notation = `(${a.notation} ${operator} ${b.notation})`;
  if (operator === " ") return { notation, texts: joined(a.texts, b.texts) };
  if (operator === "|") return { notation, texts: where((text) => a.texts.has(text) || b.texts.has(text)) };
  if (operator === "-") return { notation, texts: where((text) => a.texts.has(text) && !b.texts.has(text)) };
  const [suffix, min, max] = dice.pick([
    ["*", 0, 6],
    ["+", 1, 6],
    ["?", 0, 1],
    ["{2}", 2, 2],
    ["{1,3}", 1, 3],
    ["{2,}", 2, 6],
  ]);
  const powers = [new Set([""])];
  while (powers.length <= max) powers.push(joined(powers.at(-1), a.texts));
  return {
    notation: `(${a.notation})${suffix}`,
    texts: where((text) => powers.slice(min).some((each) => each.has(text))),
  };
}

// Only the whitespace may match the empty text.
const compiled = (notation) => load(`{ $ = ${notation} ; }`).constant.whitespace;

test("a pattern matches what its operators define, and so does its printed form", () => {
  forAll(200, (dice) => {
    const { notation, texts } = randomPattern(dice, 4);
    const pattern = compiled(notation);
    for (const { regex } of [pattern, compiled(pattern.printed)]) {
      expect(
        where((text) => regex.accepts(text)),
        notation,
      ).toEqual(texts);
    }
  });
});

test("inclusion and equality are decided, with a shortest example", () => {
  const property = (dice) => {
    const [a, b] = dice.some(2, 2, () => randomPattern(dice, 3));
    const [x, y] = [a, b].map(({ notation }) => compiled(notation).regex);
    const holds = (example, isExample) => {
      const shortest = TEXTS.find(isExample);
      if (shortest === undefined) expect(example?.length ?? Infinity).toBeGreaterThan(LONGEST);
      else expect([example.length, isExample(example)]).toEqual([shortest.length, true]);
    };
    holds(exampleOutside(x, y), (text) => a.texts.has(text) && !b.texts.has(text));
    holds(exampleBetween(x, y), (text) => a.texts.has(text) !== b.texts.has(text));
    return exampleOutside(x, y) === undefined ? "included" : "not included";
  };
  forAll(200, property, ["included", "not included"]);
});

test("reading many patterns side by side finds the overlaps that comparing each pair finds", () => {
  forAll(15, (dice) => {
    const notations = dice.some(10, 60, () => randomPattern(dice, dice.below(4)).notation);
    const lead = dice.pick(["", '"a"', "\\p{L}", "[éa]*"]);
    const regexes = notations.map((notation) => difference(compiled(`${lead} ${notation}`).regex, EMPTY));
    const expected = regexes.map(
      (a) => new Set(regexes.flatMap((b, j) => (exampleInBoth(a, b) === undefined ? [] : j))),
    );
    expect(overlaps(regexes)).toEqual(expected);
  });
});
