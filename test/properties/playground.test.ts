import { expect, test } from "vitest";
import { allSteps, inputs, reverse, run } from "../support/playground-worker.ts";
import { forAll } from "../support/random/dice.ts";
import { randomLanguage, randomProgram, randomRules, transformationText } from "../support/random/transformations.ts";

const squeezed = (text) => text.replace(/\s+/g, "");

test("between two languages, the steps lead from the program to the output, and only ever expand the program's text", () => {
  const property = (dice) => {
    const source = randomLanguage(dice);
    const target = randomLanguage(dice, source);
    const term = transformationText(source, target, randomRules(dice, source, target));
    const layout = dice.pick(["keep", "keep", "canonical", "pretty"]);
    const given = inputs(term, randomProgram(dice, source), { start: "S", layout });
    const { output } = run(given);
    if (!output || output.length > 1500) return [];
    const steps = allSteps(given);
    expect([steps[0].text, steps.at(-1).text], term).toEqual([given.program, output.shown]);
    for (const [i, { text, next, nextUse, waiting }] of steps.entries()) {
      expect(next?.rule).toEqual(steps[i + 1]?.done.rule);
      if (!nextUse) continue;
      for (const { from, to } of [nextUse, ...waiting]) expect(given.program).toContain(text.slice(from, to));
      // But for its comments, what comes before the next use is finished.
      const finished = (each) => squeezed(each.replace(/\/\* c\d+c \*\/|\/\/ c\d+c/g, ""));
      expect(finished(output.shown).startsWith(finished(text.slice(0, nextUse.from))), `${term}\n${text}`).toBe(true);
    }
    return steps.length > 4 ? "many steps" : [];
  };
  forAll(100, property, ["many steps"]);
});

test("an edited output gets a program that gives it, or an error in it", () => {
  const statement = (dice, depth) => {
    const [name, inner] = [dice.pick(["a", "b", "c"]), () => statement(dice, depth - 1)];
    const forms = [
      () => `${name}();`,
      () => `return ${name};`,
      () => `while (${name}) ${inner()}`,
      () => `if (${name}) {${inner()}} else  ${inner()}`,
      () => `{ /* ${name} */ ${inner()}\n${inner()} }`,
    ];
    return dice.pick(depth > 0 ? forms : forms.slice(0, 2))();
  };
  const property = (dice) => {
    const given = inputs('"english2french.x"', statement(dice, 3), { start: "Stm" });
    const outputOf = (program) => run({ ...given, program }).output.shown;
    const old = outputOf(given.program);
    const [at, isImage] = [dice.below(old.length), dice.chance(0.3)];
    const insert = dice.pick(["", "x", " ", ";", "si (x) ", "x();", "}"]);
    const output = isImage ? outputOf(statement(dice, 3)) : old.slice(0, at) + insert + old.slice(at + dice.below(3));
    const { program, problems } = reverse({ ...given, output });
    if (program === undefined) {
      expect([isImage, problems[0].severity, problems[0].place.file], output).toEqual([false, "error", "output"]);
      return "refused";
    }
    expect([squeezed(outputOf(program)), problems]).toEqual([squeezed(output), []]);
    return isImage ? "replaced" : "edited";
  };
  forAll(60, property, ["refused", "replaced", "edited"]);
});
