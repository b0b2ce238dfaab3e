import { expect, test } from "vitest";
import { Failure } from "../../../src/text/diagnostic.ts";
import { forAll } from "../../support/random/dice.ts";
import { rewrite, ruleSet } from "../../support/rules.ts";
import { outcome } from "../../support/term.ts";

// A pattern or a value is a chain of F's with A, B or _ at its end, written here as "FFA".
const VALUES = ["A", "B", "FA", "FB", "FFA", "FFB", "FFFA"];
const PAIRS = VALUES.flatMap((a) => VALUES.map((b) => [a, b]));
const spelled = (row) => row.map((chain) => chain.replaceAll("F", "F(") + ")".repeat(chain.length - 1)).join(", ");
const matches = (row, values) => row.every((chain, i) => values[i].startsWith(chain.replace("_", "")));

test("under @specific, the rule that fires matches no more than any other that matches", () => {
  const property = (dice) => {
    const pattern = () => dice.pick(["_", "_", "A", "B", "F_", "FA", "FF_"]);
    const rows = dice.some(2, 5, () => [pattern(), pattern()]);
    const sets = rows.map((row) => PAIRS.filter((values) => matches(row, values)));
    const matched = PAIRS.filter((values) => sets.some((set) => set.includes(values)));
    const narrowest = matched.map((values) => {
      const rivals = sets.filter((set) => set.includes(values));
      return rivals.filter((set) => rivals.every((rival) => set.every((each) => rival.includes(each))));
    });
    const rules = `data T = A | B | F(T) ;  f : T, T -> Int @specific @partial ;
      ${rows.map((row, i) => `f(${spelled(row)}) = ${i} ;`).join("\n")}
      main : List<Int> ;  main = [${matched.map((values) => `f(${spelled(values)})`)}] ;`;
    const fired = outcome(() => JSON.parse(rewrite(ruleSet(rules))));
    if (fired instanceof Failure) {
      expect(fired.message).toContain("neither is more specific");
      return "refused";
    }
    expect(fired.map((rule) => [sets[rule]])).toEqual(narrowest);
    return sets.flat().length > matched.length ? "ordered" : [];
  };
  forAll(200, property, ["refused", "ordered"]);
});
