import { expect, test } from "vitest";
import { Check } from "../../../src/ambiguity/check.ts";
import { atMost } from "../../../src/ambiguity/provers/prover.ts";
import { formatTree } from "../../../src/grammar/syntax/format.ts";
import { parserFor } from "../../../src/parser/parser.ts";
import { programInput } from "../../../src/parser/tree/input.ts";
import { Source } from "../../../src/text/source.ts";
import { preferredTree } from "../../support/preference.ts";
import { forAll } from "../../support/random/dice.ts";
import { grammarText, LEXICAL, randomGrammar, randomText, withPreferences } from "../../support/random/grammars.ts";
import { load, outcome, parse, treeCount } from "../../support/term.ts";

const AMBIGUOUS = { literals: ["a", "b"], tokens: 0, lists: 0.2, spacing: 0 };
/** Every text of up to five letters: a number in binary, without its leading 1. */
const SHORT_TEXTS = Array.from({ length: 63 }, (_, i) =>
  (i + 1)
    .toString(2)
    .slice(1)
    .replace(/./g, (bit) => "ab"[bit]),
);
const TUNINGS = [{}, { lr: false }, { lr: false, lookahead: false, leoAfter: 0 }];

test("each parser chooses the tree that beats all others, as brute force finds it", () => {
  const property = (dice) => {
    const grammar = withPreferences(dice, randomGrammar(dice, AMBIGUOUS));
    const { constant } = load(grammarText(grammar));
    return dice
      .some(4, 4, () => {
        const text = randomText(dice, grammar, 5).replace(/[+c]/g, "");
        const expected = preferredTree(grammar, text);
        if (expected === "too many") return [];
        for (const tuning of TUNINGS) {
          const result = outcome(() => parse(constant, text, "S", tuning));
          const found = ["none", undefined, "ambiguous"][treeCount(result)] ?? formatTree(result);
          expect(found, `${grammarText(grammar)} on "${text}" with ${JSON.stringify(tuning)}`).toBe(
            expected.tree ?? expected,
          );
        }
        if (!expected.rivals) return expected.tree ? "single" : expected;
        const isQuick = parserFor(constant).parseQuickly(programInput(new Source("input", text)), "S");
        return isQuick ? "settled by LR" : "settled by Earley";
      })
      .flat();
  };
  forAll(250, property, ["none", "single", "ambiguous", "settled by LR"]);
});

test("the parsers choose alike in longer texts, with overlapping tokens and spacing", () => {
  const property = (dice) => {
    const plain = randomGrammar(dice, { ...dice.pick([LEXICAL, { ...AMBIGUOUS, literals: ["a"] }]), size: 4 });
    const grammar = withPreferences(dice, plain);
    const [{ constant }, { constant: without }] = [grammar, plain].map((each) => load(grammarText(each)));
    const shown = (result) => ["none", undefined, "ambiguous"][treeCount(result)] ?? formatTree(result);
    return dice.some(5, 5, () => {
      const text = randomText(dice, grammar, 12);
      const [first, ...others] = TUNINGS.map((tuning) => shown(outcome(() => parse(constant, text, "S", tuning))));
      for (const other of others) expect(other, `${grammarText(grammar)} on "${text}"`).toBe(first);
      const before = shown(outcome(() => parse(without, text, "S")));
      // A preference changes nothing but an ambiguity.
      if (before !== "ambiguous") expect(first, `${grammarText(grammar)} on "${text}"`).toBe(before);
      return before === first ? "unchanged" : "settled";
    });
  };
  forAll(300, property, ["unchanged", "settled"]);
});

test("where check says unambiguous, no text is left with a tie", () => {
  const property = (dice) => {
    const grammar = withPreferences(dice, randomGrammar(dice, AMBIGUOUS), dice.pick([0.5, 0.9]));
    const reduced = load(grammarText(grammar));
    const check = new Check(reduced, "S");
    Array.from(atMost(3000, check.steps()));
    const { verdict, settled } = check.findings;
    if (verdict !== "unambiguous") return verdict;
    for (const text of SHORT_TEXTS) {
      const result = outcome(() => parse(reduced.constant, text, "S"));
      expect(treeCount(result), `${grammarText(grammar)} on "${text}"`).toBeLessThan(2);
    }
    return settled.length > 0 ? "settled" : "plain";
  };
  forAll(200, property, ["ambiguous", "settled", "plain"]);
});
