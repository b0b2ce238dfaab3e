// Holds every way of running a λv program through funcons to a direct evaluator.
import { expect, test } from "vitest";
import { RuleSet } from "../../src/rewrite/load.ts";
import { rewriter } from "../../src/rewrite/rewriter.ts";
import { Source } from "../../src/text/source.ts";
import { forAll } from "../support/random/dice.ts";
import { LIBRARY, libraryFiles, load, run } from "../support/term.ts";

const [STRICT, LAZY] = ["hgmp2funcons.x", "hgmp-lazy.x"].map((name) => load(`"${name}"`));
const RULES = new RuleSet(LIBRARY.get("funcons.rw"), libraryFiles());
const [value, compile] = ["main", "compile"].map((main) => {
  const { rewrite } = rewriter(RULES, { layout: "keep", main });
  return (term) => rewrite(new Source("input", term)).output.trim();
});

/** An integer expression: its text, the same in AST constructors, and its value under some bindings. */
function expression(dice, names, depth) {
  const x = dice.pick(["x", "y", "given"]);
  const n = dice.below(9) - 4;
  if (depth === 0 || dice.chance(0.15)) {
    if (!names.includes(x)) return { text: `(${n})`, ast: `ast_int(${n})`, of: () => n };
    return { text: x, ast: `ast_var(${x})`, of: (env) => env[x] };
  }
  const [a, b, body] = [names, names, [...names, x]].map((visible) => expression(dice, visible, depth - 1));
  const bound = (env) => body.of({ ...env, [x]: a.of(env) });
  return dice.pick([
    { text: `(${a.text} + ${b.text})`, ast: `ast_plus(${a.ast}, ${b.ast})`, of: (env) => a.of(env) + b.of(env) },
    { text: `(let ${x} = ${a.text} in ${body.text})`, ast: `ast_let(${x}, ${a.ast}, ${body.ast})`, of: bound },
    { text: `((λ${x}.${body.text}) ${a.text})`, ast: `ast_app(ast_lam(${x}, ${body.ast}), ${a.ast})`, of: bound },
    {
      text: `(ite (${a.text} ≤ 0) ${b.text} 1)`,
      ast: `ast_ite(ast_leq(${a.ast}, ast_int(0)), ${b.ast}, ast_int(1))`,
      of: (env) => (a.of(env) <= 0 ? b.of(env) : 1),
    },
  ]);
}

test("a program keeps its value when it is quoted, spliced, lifted, built or run lazily", () => {
  forAll(30, (dice) => {
    const { text, ast, of } = expression(dice, [], 4);
    const expected = String(of({}));
    const staged = [`eval ↑{${text}}`, `↓{↑{${text}}}`, `eval ↓{↑{↑{${text}}}}`, `↓{lift (let z = ${text} in λu.z)} 0`];
    for (const program of [text, ...staged, `eval ${ast}`, `↓{${ast}}`]) {
      const term = run(STRICT, program).output;
      expect([value(term), value(compile(term))], program).toEqual([expected, expected]);
    }
    expect(value(run(LAZY, text).output), text).toBe(expected);
  });
});
