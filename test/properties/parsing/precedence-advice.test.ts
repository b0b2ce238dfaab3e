import { expect, test } from "vitest";
import { Check } from "../../../src/ambiguity/check.ts";
import { atMost } from "../../../src/ambiguity/provers/prover.ts";
import { jsonReport } from "../../../src/ambiguity/report/json.ts";
import { describeFindings } from "../../../src/ambiguity/report/report.ts";
import { Failure } from "../../../src/text/diagnostic.ts";
import { forAll } from "../../support/random/dice.ts";
import { load, outcome, parse, treeCount } from "../../support/term.ts";

const SIGNS = ["+", "*", "^", "<", "&", "!", "~", "not", "let", "or", "#"];
const SHAPES = ["E # E", "E # E", "E # E", "# E", "E #", 'E # E ":" E', "E # T", "T # E"];

/** Operators of which some are ordered. With `isPlain`, a complete order leaves no ambiguity. */
function randomTable(dice, isPlain) {
  const signs = [...SIGNS];
  const bodies = dice.some(1, 5, () => {
    const [sign] = isPlain ? signs.splice(dice.below(signs.length), 1) : [dice.pick(SIGNS.slice(0, 4))];
    return dice.pick(SHAPES).replace("#", `"${sign}"`);
  });
  if (dice.chance(0.2)) bodies.push("E E");
  if (dice.chance(0.3)) bodies.push('"if" E', '"if" E "else" E');
  if (!isPlain && dice.chance(0.2)) bodies.push("");
  const keys = bodies.map((_, i) => `E.p${i}`);
  const declarations = dice.some(0, 2, () => {
    const left = [...keys];
    const levels = dice.some(1, keys.length, () => left.splice(dice.below(left.length), 1)[0]);
    const level = (key) => dice.pick([key, `left(${key})`, `left(${key})`, `right(${key})`, `none(${key})`]);
    return `@precedence ${levels.map(level).join(" > ")} ;`;
  });
  const productions = bodies.map((body, i) => `${keys[i]} : ${body} ;`);
  return { bodies, keys, text: `{ ${productions.join(" ")} E.t : T ; T.x : "x" ; ${declarations.join(" ")} }` };
}

function findingsOf(reduced, work = 1_000_000) {
  const check = new Check(reduced);
  Array.from(atMost(work, check.steps()));
  return check.findings;
}

test("operators that lack an order are one cause, and the advised declaration makes the check pass", () => {
  const property = (dice) => {
    const { text } = randomTable(dice, true);
    const reduced = outcome(() => load(text));
    if (reduced instanceof Failure) return [];
    const findings = findingsOf(reduced);
    const helps = describeFindings(findings, [], () => false).map(({ help }) => help);
    if (findings.verdict === "unambiguous") return "complete";
    if (helps.some((help) => help.includes("change the @precedence"))) return "reversed";
    expect(helps, text).toEqual([expect.stringMatching(/@precedence .* ;$/)]);
    const amended = `${text} + { ${helps[0].match(/@precedence .* ;$/)[0]} }`;
    expect(findingsOf(load(amended)).verdict, amended).toBe("unambiguous");
    return text.includes("@precedence") ? "completed" : "first";
  };
  forAll(300, property, ["complete", "completed", "first"]);
});

test("with precedence, no proof has a counterexample, and a report names only the grammar's productions", () => {
  const property = (dice) => {
    const { text, bodies, keys } = randomTable(dice, false);
    const reduced = outcome(() => load(text));
    if (reduced instanceof Failure) return [];
    const { verdict, ambiguities, undecided } = jsonReport(findingsOf(reduced, dice.pick([5, 20_000, 20_000])));
    const named = [...ambiguities, ...undecided].map(({ productions }) => productions);
    expect([...keys, "E.t"], text).toEqual(expect.arrayContaining(named.flat()));
    expect(new Set(undecided.map(({ productions }) => productions.join())).size, text).toBe(undecided.length);
    const trees = (words) => treeCount(outcome(() => parse(reduced.constant, words, "E")));
    for (const { witness } of ambiguities) expect(trees(witness), `${text} on ${witness}`).toBe(2);
    const sentence = (depth) =>
      dice
        .pick(depth > 0 ? [...bodies, "T"] : ["T"])
        .replace(/E/g, () => sentence(depth - 1))
        .replaceAll("T", "x")
        .replaceAll('"', "");
    for (const words of verdict === "unambiguous" ? dice.some(20, 20, () => sentence(3)) : [])
      expect(trees(words), `${text} on ${words}`).toBeLessThan(2);
    return verdict;
  };
  forAll(300, property, ["ambiguous", "unambiguous", "undecided"]);
});
