// The reference expands macros on λ-terms whose variables are objects, so that no name can be captured.
import { expect, test } from "vitest";
import { printConstant } from "../../src/notation/print.ts";
import { forAll } from "../support/random/dice.ts";
import { load, parse, run } from "../support/term.ts";

const NAMES = ["s", "t", "s_1"];
const LAMBDA = load('"lambda.l"').constant;

/** A term over `macros`. A variable is a binder's object or a free name; `gaps` are the terms that may stand in it. */
function randomTerm(dice, depth, macros, gaps, scope = []) {
  const below = (inner = scope) => randomTerm(dice, depth - 1, macros, gaps, inner);
  const kind = depth === 0 ? "leaf" : dice.pick(["lam", "app", "leaf", ...macros, ...macros]);
  const name = dice.pick(NAMES);
  if (kind === "lam") {
    const binder = { name };
    return { binder, body: below([...scope, binder]) };
  }
  if (kind === "app") return { parts: [below(), below()] };
  if (kind !== "leaf") return { macro: kind, parts: [below(), below()] };
  if (gaps && dice.chance(0.5)) return { gap: dice.below(2) };
  return { variable: scope.findLast((binder) => binder.name === name) ?? name };
}

function text(term, spell = ({ name }) => name) {
  if (term.variable) return typeof term.variable === "string" ? term.variable : spell(term.variable);
  if (term.binder) return `\\${spell(term.binder)}.${text(term.body, spell)}`;
  if (!term.parts) return `$${term.gap + 1}`;
  return `(${term.macro ? `#${term.macro} ` : ""}${term.parts.map((part) => text(part, spell)).join(" ")})`;
}

/** With de Bruijn levels for bound names. */
function expanded(term, templates, scope = new Map(), args = [], depth = 0) {
  if (term.variable) return scope.get(term.variable) ?? term.variable;
  if (term.binder)
    return `\\${expanded(term.body, templates, new Map(scope).set(term.binder, depth), args, depth + 1)}`;
  if (!term.parts) return args[term.gap](depth);
  const parts = term.parts.map((part) => (at) => expanded(part, templates, scope, args, at));
  return term.macro
    ? expanded(templates[term.macro], templates, new Map(), parts, depth)
    : `(${parts[0](depth)} ${parts[1](depth)})`;
}

function nameless({ production, args }, scope = []) {
  if (production.name === "lam") return `\\${nameless(args[1], [...scope, args[0].text])}`;
  if (production.name === "app") return `(${args.map((arg) => nameless(arg, scope)).join(" ")})`;
  return scope.includes(args[0].text) ? scope.lastIndexOf(args[0].text) : args[0].text;
}

test("an expansion is the capture-free one however the program spells its binders, fused or not", () => {
  const property = (dice) => {
    const templates = {};
    const files = { "0.x": 'idx("lambda.l")' };
    for (const [i, name] of ["a", "b", "c"].entries()) {
      templates[name] = randomTerm(dice, 3, Object.keys(templates).slice(-1), true);
      const production = `{ exp.${name} : "(" "#${name}" exp exp ")" ; }`;
      files[`${i + 1}.x`] =
        `idx(src("${i}.x")) + (| ${production} -> src("${i}.x") exp.${name} = '${text(templates[name])}' ; |)`;
    }
    const fused = load('"1.x" o "2.x" o "3.x"', files);
    const stored = load(printConstant(fused.constant));
    const program = randomTerm(dice, 3, Object.keys(templates), false);
    const expected = String(expanded(program, templates));
    if (expected.length > 3000) return [];
    const unique = new Map();
    const respelled = text(
      program,
      (binder) => unique.get(binder) ?? unique.set(binder, `v${unique.size}`).get(binder),
    );
    return [text(program), respelled].map((source) => {
      const { output } = run(fused, source);
      const where = `${Object.values(templates)
        .map((each) => text(each))
        .join("\n")}\n${source}\n${output}`;
      expect(String(nameless(parse(LAMBDA, output, "exp"))), where).toBe(expected);
      expect(run(stored, source).output, where).toBe(output);
      return /_[2-9]|t_/.test(output) ? "renamed" : "kept";
    });
  };
  forAll(250, property, ["renamed", "kept"]);
});
