import { expect, test } from "vitest";
import { Check } from "../../src/ambiguity/check.ts";
import { withBracketsGrouped } from "../../src/ambiguity/provers/brackets.ts";
import { placesLeftByEnds } from "../../src/ambiguity/provers/ends.ts";
import { lrTest } from "../../src/ambiguity/provers/lr.ts";
import { noncanonicalTest, UNBOUNDED_STACK } from "../../src/ambiguity/provers/noncanonical.ts";
import { atMost, backwards } from "../../src/ambiguity/provers/prover.ts";
import { supersetTest } from "../../src/ambiguity/provers/supersets.ts";
import { Alphabet } from "../../src/ambiguity/witnesses/alphabet.ts";
import { TokenModel } from "../../src/ambiguity/witnesses/token-model.ts";
import { ambiguousText, bruteForce } from "../support/oracle.ts";
import { forAll } from "../support/random/dice.ts";
import { grammarText, LEXICAL, PLAIN, randomGrammar, WITH_LISTS } from "../support/random/grammars.ts";
import { load } from "../support/term.ts";

function randomCase(dice) {
  const kind = dice.pick([PLAIN, { ...PLAIN, literals: ["a", "b"] }, WITH_LISTS, LEXICAL, LEXICAL, PLAIN]);
  const grammar = randomGrammar(dice, kind);
  // Random rules are seldom balanced, so brackets are put in on purpose.
  for (const production of kind === PLAIN ? grammar.productions : []) {
    if (dice.chance(0.4)) production.symbols = [{ literal: "(" }, ...production.symbols, { literal: ")" }];
  }
  const text = grammarText(grammar);
  return { grammar, text, reduced: load(text), longest: kind === LEXICAL ? 5 : 7 };
}

test("no proof has a counterexample, every witness is one, and none is longer than it must be", () => {
  const property = (dice) => {
    const { grammar, text, reduced, longest } = randomCase(dice);
    const check = new Check(reduced, "S");
    const isThorough = dice.chance(0.1);
    Array.from(atMost(isThorough ? 10_000 : 1000, check.steps()));
    const { verdict, ambiguities } = check.findings;
    if (verdict !== "ambiguous") {
      const counterexample = ambiguousText(grammar, longest);
      expect(verdict === "unambiguous" ? counterexample : undefined, text).toBeUndefined();
      return counterexample === undefined ? verdict : "missed";
    }
    const [{ text: witness, nonterminal }] = ambiguities;
    if (witness.length < 14) expect(bruteForce(grammar, witness, nonterminal).trees, `${text} on "${witness}"`).toBe(2);
    if (isThorough && !/[T~_+]|ab/.test(text) && witness.length > 3) {
      expect(ambiguousText(grammar, Math.min(longest, witness.split(" ").length - 1)), text).toBeUndefined();
    }
    return verdict;
  };
  const counts = forAll(2000, property, ["ambiguous", "unambiguous"]);
  expect((counts.get("missed") ?? 0) / counts.get("ambiguous")).toBeLessThan(0.01);
});

function* endsTest(grammar, places, clear) {
  const left = placesLeftByEnds(grammar, new Set(places.map(([{ lhs }]) => lhs))).map((each) => grammar.keyOf(each));
  for (const place of places) if (!left.includes(grammar.keyOf(place))) clear(place);
  yield 1;
}

const METHODS = {
  "first and last tokens": endsTest,
  "regular supersets": supersetTest(0),
  "regular supersets with unfolded brackets": supersetTest(2),
  "LR(1)": lrTest,
  "LR(1) backwards": backwards(lrTest),
  "lockstep with two frames": noncanonicalTest({ depth: 2, keepsShared: true }),
  "lockstep without shared frames": noncanonicalTest({ depth: 4, keepsShared: false }),
  "lockstep backwards": backwards(noncanonicalTest({ depth: 3, keepsShared: true })),
  "lockstep with brackets grouped": withBracketsGrouped(noncanonicalTest({ depth: 3, keepsShared: false })),
  "lockstep with unbounded stacks": noncanonicalTest(UNBOUNDED_STACK),
};

test("no method alone clears every place of an ambiguous grammar", () => {
  const property = (dice) => {
    const { grammar: written, text, reduced, longest } = randomCase(dice);
    const { grammar, nonterminals, numbered } = new TokenModel(reduced.constant, ["S"], new Alphabet(reduced.constant));
    if (nonterminals.some((symbol) => numbered.symbols[symbol].emptyRules.length > 1)) return [];
    const places = nonterminals
      .map((symbol) => grammar.rulesOf[symbol])
      .flatMap((rules) => rules.flatMap((a, i) => rules.slice(i).map((b) => [a, b])));
    const provers = Object.keys(METHODS).filter((name) => {
      const open = new Set(places.map((place) => grammar.keyOf(place)));
      Array.from(
        atMost(
          1500,
          METHODS[name](grammar, places, (place) => open.delete(grammar.keyOf(place))),
        ),
      );
      return open.size === 0 && places.length > 0;
    });
    if (provers.length > 0) expect(ambiguousText(written, longest), `${provers} on ${text}`).toBeUndefined();
    return provers;
  };
  forAll(1500, property, Object.keys(METHODS));
});
