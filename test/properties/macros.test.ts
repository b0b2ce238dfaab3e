import { expect, test } from "vitest";
import { printConstant } from "../../src/notation/print.ts";
import { RuleSet } from "../../src/rewrite/load.ts";
import { Failure } from "../../src/text/diagnostic.ts";
import { Source } from "../../src/text/source.ts";
import { allSteps, inputs } from "../support/playground-worker.ts";
import { forAll } from "../support/random/dice.ts";
import { BASE, declarationOf, expanded, randomMacros, randomUses, textOf } from "../support/random/macros.ts";
import { rewrite } from "../support/rules.ts";
import { libraryFiles, load, outcome, parse, run } from "../support/term.ts";

const TARGET = load(BASE).constant;
const FORMS = {
  repetition: /\$\(/,
  nesting: /\$\((?!.*\$\).*\$\().*\$\(/,
  choice: /\$\|/,
  fold: /fold/,
  token: /\$\{/,
};

/** `1.x` extends the base language, and each further file the source of the one before. */
function tower(dice, height) {
  const [files, layers] = [{ "0.l": BASE }, []];
  for (let i = 1; i <= height; i++) {
    layers.push(randomMacros(dice, "abc"[i - 1], layers.at(-1) ?? []));
    const declarations = layers.at(-1).map(declarationOf).join("\n");
    files[`${i}.x`] = `extend ${i === 1 ? '"0.l"' : `(src("${i - 1}.x"))`} {\n${declarations}\n}`;
  }
  const written = Object.values(files).slice(1).join("\n");
  const forms = Object.keys(FORMS).filter((name) => FORMS[name].test(written));
  return { files, layers, written, forms, term: layers.map((_, i) => `"${i + 1}.x"`).join(" o ") };
}

/** Undefined for the one composition that is refused: both layers give several items, and the later repeats over them. */
function fused(term, files, written) {
  const result = outcome(() => load(term, files));
  if (!(result instanceof Failure)) return result;
  expect(result.message, written).toMatch(/cannot be fused/);
  return undefined;
}

/** A program's tree with de Bruijn levels for its bound names. Quotations, which speak of the user's text, are left out. */
function nameless(text) {
  const show = (tree, scope) => {
    if (tree.kind === "list") return `[${tree.parts.map((part) => show(part, scope))}]`;
    const { production, args } = tree;
    if (production.name === "str") return "str";
    if (args[0].kind !== "text") return `${production.name}(${args.map((arg) => show(arg, scope))})`;
    if (args.length === 1) return scope.includes(args[0].text) ? scope.lastIndexOf(args[0].text) : args[0].text;
    const values = args.slice(1, -1).map((arg) => show(arg, scope));
    return `${production.name}(${values} ${show(args.at(-1), [...scope, args[0].text])})`;
  };
  return show(parse(TARGET, text, "Program"), []);
}

function withUniqueNames(term) {
  const names = new Map();
  return textOf(term, (binder) => names.get(binder) ?? names.set(binder, `v${names.size}`).get(binder));
}

test("fused or layer by layer, in each layout and however names are spelled, macros give what the reference gives", () => {
  const property = (dice) => {
    const { files, layers, written, forms, term } = tower(dice, dice.pick([1, 2, 2, 3]));
    const whole = fused(term, files, written);
    const program = randomUses(dice, layers.flat());
    const reference = withUniqueNames(layers.reduceRight((each, macros) => expanded(each, macros)[0], program));
    if (!whole || reference.length > 20_000) return [];
    const expected = nameless(reference);
    const output = (reduced, text, layout) => run(reduced, text, { layout, start: "Program", verifies: true }).output;
    for (const text of [textOf(program), withUniqueNames(program)]) {
      for (const layout of ["keep", "canonical", "pretty"])
        expect(nameless(output(whole, text, layout)), `${written}\n${text}`).toBe(expected);
    }
    const inTurn = layers.reduceRight(
      (text, _, i) => output(load(`"${i + 1}.x"`, files), text, "keep"),
      textOf(program),
    );
    expect(nameless(inTurn), `${written}\n${textOf(program)}`).toBe(expected);
    return [...forms, `${layers.length} layers`];
  };
  forAll(80, property, [...Object.keys(FORMS), "3 layers"]);
});

test("a rule file that uses the macros gives what run gives", () => {
  const property = (dice) => {
    const { files, layers, written, forms, term } = tower(dice, dice.pick([1, 2, 2, 3]));
    const whole = fused(term, files, written);
    const program = textOf(randomUses(dice, layers.flat()));
    const output = whole && run(whole, program, { start: "Program" }).output;
    if (!output || output.length > 20_000) return [];
    const text = `use s = src(${term}) ; use t = ${term} ; main : s.Program -> t.Program ; main(p) = t(p) ;`;
    const through = rewrite(new RuleSet(new Source("rules", text), libraryFiles(files)), program);
    expect(nameless(through), `${written}\n${program}`).toBe(nameless(output));
    return forms;
  };
  forAll(40, property, Object.keys(FORMS));
});

test("reduce is a fixed point, and its output runs to the same bytes", () => {
  const property = (dice) => {
    const { files, layers, written, forms, term } = tower(dice, dice.pick([1, 2, 2, 3]));
    const original = fused(term, files, written);
    if (!original) return [];
    const text = printConstant(original.constant);
    const stored = outcome(() => load(text));
    expect(stored instanceof Failure ? stored.message : printConstant(stored.constant), written).toBe(text);
    const program = textOf(randomUses(dice, layers.flat()));
    const output = (reduced) => run(reduced, program, { start: "Program" }).output;
    expect(output(stored), `${written}\n${program}`).toBe(output(original));
    return forms;
  };
  forAll(50, property, Object.keys(FORMS));
});

test.for([
  "X2 + X2 ≡ X2",
  "X2 + Y2 ≡ Y2 + X2",
  "X2 + 0 ≡ X2",
  "X2 << Y2 ≡ (X2 \\ src(Y2)) + Y2",
  "X2 [Z/Exp | Z/Stm] [Exp/Z | Stm/Z] ≡ X2",
  "X2 o idx(src(X2)) ≡ X2",
  "idx(tgt(X2)) o X2 ≡ X2",
  "X1 o (X2 o X3) ≡ (X1 o X2) o X3",
])("%s", (law) => {
  const sides = law.replace(/X(\d)/g, '"$1.x"').replaceAll("Y2", '"other.x"').split(" ≡ ");
  // Fusion may add a number to a template's own binder, where the template also uses that name freely.
  const printed = ({ constant }) => printConstant(constant).replace(/\b([st])_\d+/g, "$1");
  const property = (dice) => {
    const { files, layers, written } = tower(dice, 3);
    files["other.x"] = `extend (src("1.x")) { ${randomMacros(dice, "d", layers[0]).map(declarationOf).join("\n")} }`;
    const [left, right] = sides.map((side) => fused(side, files, written));
    if (!left || !right) return [];
    expect(printed(left), written).toBe(printed(right));
    return "compared";
  };
  forAll(12, property, ["compared"]);
});

test("every step of the playground's stepper still means what the program does, and the last is the output", () => {
  const property = (dice) => {
    const { files, layers, written, forms, term } = tower(dice, dice.pick([1, 2, 2]));
    const whole = fused(term, files, written);
    const program = randomUses(dice, layers.flat());
    const reference = withUniqueNames(layers.reduceRight((each, macros) => expanded(each, macros)[0], program));
    if (!whole || reference.length > 1500) return [];
    // A term in the playground can include only the library's files.
    const inline = (text) => text.replace(/"(\d\.[lx])"/g, (_, name) => `(${inline(files[name])})`);
    const output = (text) => run(whole, text, { start: "Program" }).output;
    const steps = allSteps(inputs(inline(term), textOf(program), { start: "Program" }));
    expect([steps[0].text, steps.at(-1).text], written).toEqual([textOf(program), output(textOf(program))]);
    for (const [i, { text, next }] of steps.entries()) {
      expect(nameless(output(text)), `${written}\n${textOf(program)}\n${text}`).toBe(nameless(reference));
      expect(next?.rule).toEqual(steps[i + 1]?.done.rule);
    }
    const words = steps.map(({ done }) => done?.words).join();
    return [...forms, steps.length > 4 && "many steps", words.includes("Hygiene") && "renaming"];
  };
  forAll(50, property, [...Object.keys(FORMS), "many steps"]);
});
