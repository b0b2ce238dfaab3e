import { expect, test } from "vitest";
import { Check } from "../../../src/ambiguity/check.ts";
import { withBracketsGrouped } from "../../../src/ambiguity/provers/brackets.ts";
import { Ends } from "../../../src/ambiguity/provers/ends.ts";
import { lrTest } from "../../../src/ambiguity/provers/lr.ts";
import { noncanonicalTest, UNBOUNDED_STACK } from "../../../src/ambiguity/provers/noncanonical.ts";
import { atMost, backwards } from "../../../src/ambiguity/provers/prover.ts";
import { supersetTest } from "../../../src/ambiguity/provers/supersets.ts";
import { jsonReport } from "../../../src/ambiguity/report/json.ts";
import { describeFindings } from "../../../src/ambiguity/report/report.ts";
import { Alphabet } from "../../../src/ambiguity/witnesses/alphabet.ts";
import { TokenModel } from "../../../src/ambiguity/witnesses/token-model.ts";
import { asData } from "../../../src/api/errors.ts";
import { ambiguousText, bruteForce } from "../../support/oracle.ts";
import { forAll } from "../../support/random/dice.ts";
import { grammarText, LEXICAL, PLAIN, randomGrammar, WITH_LISTS } from "../../support/random/grammars.ts";
import { load } from "../../support/term.ts";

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
  const left = new Ends(grammar).placesLeft(new Set(places.map(([{ lhs }]) => lhs))).map((each) => grammar.keyOf(each));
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

/** Symbols with groups, and the same with a nonterminal for each group, whose productions go to `helpers`. */
function randomSymbols(dice, helpers, depth) {
  const symbols = dice.some(1, 3, () => {
    if (depth === 2 || dice.chance(0.65)) return Array(2).fill(dice.pick(['"a"', '"b"', '"c"', '"d"', "S", "A"]));
    const [grouped, plain] = randomSymbols(dice, helpers, depth + 1);
    const name = `G${helpers.length}`;
    helpers.push(`${name}.only : ${plain} ;`);
    const list = dice.pick(["#?", "#*", "#+", '{# "c"}*', '{# "c"}+']);
    return [list.replace("#", `(${grouped})`), list.replace("#", name)];
  });
  return [0, 1].map((side) => symbols.map((each) => each[side]).join(" "));
}

test("a group is judged as a nonterminal of its own would be, and no report shows its hidden name", () => {
  const property = (dice) => {
    const helpers = [];
    const productions = ["S.one", "A.one"].map((key) =>
      randomSymbols(dice, helpers, 0).map((each) => `${key} : ${each} ;`),
    );
    const [grouped, plain] = [0, 1].map((side) => {
      const text = `{ ${productions.map((each) => each[side]).join(" ")} S.end : "s" ; A.end : "e" ; ${side ? helpers.join(" ") : ""} }`;
      const check = new Check(load(text), "S");
      Array.from(atMost(3000, check.steps()));
      return { text, findings: check.findings };
    });
    const { text, findings } = grouped;
    expect(
      JSON.stringify([jsonReport(findings), describeFindings(findings, [], () => false).map(asData)]),
      text,
    ).not.toMatch(/\$\d/);
    if (plain.findings.verdict === "undecided") return "undecided";
    expect(findings.verdict, text).toBe(plain.findings.verdict);
    return helpers.length > 0 ? findings.verdict : [];
  };
  forAll(200, property, ["ambiguous", "unambiguous"]);
});
