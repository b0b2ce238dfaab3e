// Random JavaScript with few names goes through random macros, and is run. The reference expands them by hand: it leaves
// the user's names alone, gives each expansion's names spellings of their own, and reads a free name off the global object.
import vm from "node:vm";
import { expect, test } from "vitest";
import { printConstant } from "../../src/notation/print.ts";
import { RuleSet } from "../../src/rewrite/load.ts";
import { Failure } from "../../src/text/diagnostic.ts";
import { Source } from "../../src/text/source.ts";
import { forAll } from "../support/random/dice.ts";
import { rewrite } from "../support/rules.ts";
import { libraryFiles, load, outcome, run } from "../support/term.ts";

const NAMES = ["a", "b", "c", "a_1"];
/** Loading a set of macros takes far longer than running a program through it. */
const PROGRAMS = 40;

/**
 * Code is a list of strings and pieces: a variable `{ name }`, one in a shorthand `{ short }`, a `{ gap }`, or the use of
 * a `{ macro }`. It declares and assigns only the names `own`.
 */
function generator(dice, own, macros, hasGaps) {
  const code = (strings, ...parts) => strings.flatMap((each, i) => [each, parts[i] ?? []].flat());
  const variable = () => ({ name: dice.pick(own) });
  const short = () => ({ short: dice.pick(own) });
  const value = () =>
    dice.pick([
      () => code`next()`,
      () => code`${{ name: dice.pick(NAMES) }}`,
      () => code`({ ${{ short: dice.pick(NAMES) }} })`,
      () => (hasGaps ? code`${{ gap: "e" }}` : code`next()`),
    ])();
  const binding = () =>
    dice.pick([
      () => code`${variable()} = ${value()}`,
      () => code`${variable()} = next()`,
      () => code`{ ${short()} } = fields()`,
      () => code`{ ${short()} = ${value()} } = {}`,
      () => code`[...${variable()}] = [next()]`,
    ])();
  const statement = (depth) => {
    const body = () => dice.some(1, 3, () => code` ${statement(depth - 1)} `).flat();
    const use = () => [{ macro: dice.pick(macros), e: value(), s: code`{${body()}}` }];
    const simple = [
      () => code`see(() => ${value()});`,
      () => code`see(() => ${value()});`,
      () => code`${dice.pick(["var", "let", "let"])} ${binding()};`,
      () => code`see(() => ({ ${short()} } = fields()));`,
      () => (hasGaps ? code`${{ gap: "s" }}` : code`class ${variable()} { static id = next(); }`),
    ];
    const nested = [
      () => code`{${body()}}`,
      () => code`attempt(function ${variable()}(${binding()}) {${body()}});`,
      () => code`attempt((${binding()}) => {${body()}});`,
      () => code`attempt({ m(${binding()}) {${body()}} }.m);`,
      () => code`for (${dice.pick(["var", "let"])} ${variable()} of [next()]) {${body()}}`,
      () => code`try { throw next(); } catch (${variable()}) {${body()}}`,
      () => code`switch (see(() => ${value()})) { default: ${body()}}`,
      () => code`function ${variable()}() { return ${String(dice.below(100))}; }`,
      () => code`(class { static {${body()}} });`,
      ...(macros.length > 0 ? [use, use, use, use] : []),
    ];
    return dice.pick(depth > 0 && dice.chance(0.7) ? nested : simple)();
  };
  return (least, most, depth) => dice.some(least, most, () => code` ${statement(depth)} `).flat();
}

/** Its block declares all its own names, before their uses or after them. */
function randomTemplate(dice, macros) {
  const own = [...new Set(dice.some(1, 2, () => dice.pick(NAMES)))];
  const declarations = own.flatMap((name) => [` ${dice.pick(["var", "let"])} `, { name }, " = next(); "]);
  const rest = [...generator(dice, own, macros, true)(1, 3, 1), { gap: "s" }];
  const seen = NAMES.flatMap((name) => (dice.chance(0.4) ? [" see(() => ", { name }, "); "] : []));
  const code = ["{", ...(dice.chance(0.7) ? [...declarations, ...rest] : [...rest, ...declarations]), ...seen, "}"];
  return { own, code };
}

function written(code) {
  const piece = (each) =>
    each.macro
      ? `#${each.macro} (${written(each.e)}) ${written(each.s)}`
      : each.gap
        ? `$${each.gap} `
        : (each.name ?? each.short ?? each);
  return code.map(piece).join("");
}

function expanded(program, templates) {
  let count = 0;
  const expand = (code, spell, gaps) =>
    code
      .map((each) => {
        if (each.name) return spell(each.name);
        if (each.short) return `${each.short}: ${spell(each.short)}`;
        if (each.gap) return gaps[each.gap]();
        if (!each.macro) return each;
        const [{ own, code: template }, number] = [templates[each.macro], count++];
        const spellOwn = (name) => (own.includes(name) ? `${name}_of_${number}` : `globalThis.${name}`);
        return expand(template, spellOwn, {
          e: () => expand(each.e, spell, gaps),
          s: () => expand(each.s, spell, gaps),
        });
      })
      .join("");
  return expand(program, (name) => name, {});
}

const PRELUDE = `
  var log = [], count = 0, ${NAMES.map((name) => `${name} = "global ${name}"`)};
  var next = () => ++count, fields = () => ({ ${NAMES.map((name) => `${name}: next()`)} });
  var attempt = (action) => { try { action(); } catch (thrown) { log.push(thrown.name); } };
  var shown = (_, value) => (typeof value === "function" ? (value.id ?? /return (\\d+)/.exec(value)?.[1] ?? "f") : value);
  var see = (value) => attempt(() => log.push(JSON.stringify(value(), shown)));`;

const context = vm.createContext();
const observed = (program) => vm.runInContext(`${PRELUDE} ${program} log.join(" ");`, context);
const isValid = (program) => {
  try {
    return Boolean(new vm.Script(program));
  } catch {
    return false;
  }
};

/** The first thing from `make` that `holds`. */
function find(make, holds) {
  for (;;) {
    const made = make();
    if (holds(made)) return made;
  }
}

test("JavaScript with macros does what it does with unique names: fused, stored, and through a rule file", () => {
  const property = (dice) => {
    const templates = {};
    const isSound = (code, all) => isValid(`"use strict"; ${expanded(code, all)}`);
    let term = '"ecmascript.l"';
    for (const layer of [["m", "n"], ["o"]]) {
      const below = Object.keys(templates);
      const rules = layer.map((macro) => {
        const sound = (template) => isSound([{ macro, e: ["0"], s: ["{}"] }], { ...templates, [macro]: template });
        templates[macro] = find(() => randomTemplate(dice, below), sound);
        return `Stm.${macro} : "#${macro}" "(" e:Assignment ")" s:Block => '${written(templates[macro].code)}' ;`;
      });
      term = `extend (${term}) {\n${rules.join("\n")}\n}`;
    }
    const fused = load(term);
    const stored = load(printConstant(fused.constant));
    const source = 'use s = src("t.x") ; use t = "t.x" ; main : s.Program -> t.Program ; main(x) = t(x) ;';
    const rules = new RuleSet(new Source("rules", source), libraryFiles({ "t.x": term }));
    return dice.some(PROGRAMS, PROGRAMS, () => {
      const statements = generator(dice, NAMES, Object.keys(templates), false);
      const program = find(
        () => [`attempt(function () { ${dice.pick(['"use strict";', ""])}`, ...statements(2, 4, 2), "});"],
        (code) => isValid(expanded(code, templates)),
      );
      const text = written(program);
      const result = outcome(() =>
        run(fused, text, { layout: dice.pick(["keep", "canonical", "pretty"]), verifies: true }),
      );
      if (result instanceof Failure) {
        expect(result.message, `${term}\n${text}`).toMatch(/^this \w+ would hide/);
        return "refused";
      }
      const expected = observed(expanded(program, templates));
      for (const output of [result.output, run(stored, text).output, rewrite(rules, text)])
        expect(observed(output), `${term}\n${text}\n${output}`).toBe(expected);
      return /\b(\w+): \1_\d/.test(result.output) ? "long form" : "short";
    });
  };
  forAll(2, property, ["long form"]);
}, 120_000);

test("--verify takes a long form for the shorthand that a template made of a list's element", () => {
  const term = load(`extend "ecmascript.l" { Primary.all : "#all" xs:{Id ","}+ "#" => '({ $xs, type: String })' ; }`);
  const { output } = run(term, "let String; f(#all a, String#);", { verifies: true });
  expect(output).toBe("let String_1; f(({ a, String: String_1, type: String }));");
});
