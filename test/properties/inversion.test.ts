import { expect, test } from "vitest";
import { Check } from "../../src/ambiguity/check.ts";
import { atMost } from "../../src/ambiguity/provers/prover.ts";
import { formatTree } from "../../src/grammar/syntax/format.ts";
import { printConstant } from "../../src/notation/print.ts";
import { forAll } from "../support/random/dice.ts";
import { grammarText } from "../support/random/grammars.ts";
import { randomLanguage, randomProgram } from "../support/random/transformations.ts";
import { load, parse, run } from "../support/term.ts";

/** Few words, and some spelled like names, so that two programs often have one image. */
const WORDS = ["-", "--", "/", "*", "x", "zk", "(", ")", ",", "do", "od", "if", "fi", "!", "#", "@", "%"];

/** A transformation that uses each gap once, in any order and among any words. Its target is made to measure. */
function shuffling(dice, source) {
  const rules = [];
  const productions = source.productions.map(({ left, name, symbols }) => {
    const slots = symbols.filter((symbol) => symbol.name).map((slot, i) => ({ ...slot, gap: `$${i + 1}` }));
    const shuffled = slots.reduce((done, slot) => done.toSpliced(dice.below(done.length + 1), 0, slot), []);
    const words = (least) => dice.some(least, 2, () => ({ literal: dice.pick(WORDS) }));
    const own = (slot) =>
      slot.repeat && slot.repeat !== "?" ? { ...slot, separator: dice.pick([undefined, ","]) } : slot;
    const mark = dice.chance(0.85) ? [{ literal: `${left}${name}` }] : [];
    const written = [
      ...mark,
      ...words(0),
      ...shuffled.flatMap((slot) => [own(slot), ...words(dice.chance(0.9) ? 1 : 0)]),
    ];
    rules.push(`${left}.${name} = ${left}.${name}(${shuffled.map(({ gap }) => gap)}) ;`);
    return { left, name, symbols: written };
  });
  return `(| ${grammarText(source)} -> ${grammarText({ ...source, productions })} ${rules.join("\n")} |)`;
}

test("where check finds no two programs with one image, inv(X) gives back the tree that X was given", () => {
  const property = (dice) => {
    const source = randomLanguage(dice);
    const files = { "x.x": shuffling(dice, source) };
    const [forth, back] = ['"x.x"', 'inv("x.x")'].map((term) => load(term, files));
    const check = new Check(back);
    Array.from(atMost(200_000, check.steps()));
    const { verdict } = check.findings;
    if (verdict !== "unambiguous") return [verdict];
    const reread = load(printConstant(back.constant));
    for (const layout of ["keep", "canonical"]) {
      const program = randomProgram(dice, source);
      const image = run(forth, program, { start: "S", layout, warns: false }).output;
      const [again, fromFile] = [back, reread].map((each) => run(each, image, { start: "S", warns: false }).output);
      const [before, after] = [program, again].map((text) => formatTree(parse(forth.constant.source, text, "S")));
      expect(after, `${files["x.x"]}\non ${program}`).toBe(before);
      expect(fromFile).toBe(again);
    }
    return [verdict];
  };
  forAll(60, property, ["unambiguous", "ambiguous"]);
});
