import { checkIncluded } from "../cata/compose.ts";
import { nameCaptured } from "../cata/errors.ts";
import { namesOf } from "../cata/hygiene.ts";
import { checkTokensDefined, usedGaps } from "../cata/tokens.ts";
import type { Rule as CataRule } from "../cata/transformation.ts";
import { subtrees } from "../grammar/tree.ts";
import type { Span } from "../text/source.ts";
import type { Builtin, Call } from "./builtins.ts";
import type { Context } from "./context.ts";
import { binding, type Expression, type Procedure, primitive, type Rule, type Variable } from "./core.ts";
import { instance } from "./instance.ts";
import { introducedBy, introductionsOf, spellingOf } from "./names.ts";
import { constructed, memberOf } from "./patterns.ts";
import type { Translation } from "./scope.ts";
import type { Signature } from "./signature.ts";
import { unknown } from "./types.ts";
import { bottomUp, type Constructor, RESPACED, type Term } from "./values.ts";

/** A transformation as a function on the trees of `from`, with one rule for each production and token. */
export function translator(
  { name, transformation }: Translation,
  from: Signature,
  to: Signature,
  span: Span,
  context: Context,
): Procedure {
  checkIncluded(from.language, transformation.source, span);
  checkIncluded(transformation.target, to.language, span);
  checkTokensDefined(transformation);
  const variable = (): Variable => ({ name: "", type: unknown(), span });
  const use = (each: Variable): Expression => ({ kind: "variable", variable: each });
  const subject = variable();
  const fold: Procedure = { name, span, parameters: [subject], rules: [] };
  const image = (each: Variable): Expression => ({ kind: "call", callee: fold, args: [use(each)] });
  context.origin = subject;

  const ruleFor = (con: Constructor): Rule[] => {
    const sort = to.sorts.get(transformation.typeOf(con.sort.name));
    const fields = con.fields.map(variable);
    const left = { patterns: [constructed(con, ...fields.map((field) => binding(field)))], conditions: [] };
    if (!con.production) {
      const token = sort && to.constructors.get(sort.name);
      return token ? [{ ...left, body: context.construct(token, fields.map(use), span, RESPACED), span }] : [];
    }
    const rule = transformation.ruleFor(con.production);
    const images = con.production.slots.map(({ kind }, i): Expression => {
      if (kind === "name") return image(fields[i]);
      const element = variable();
      return {
        kind: "collect",
        conditions: [{ kind: "match", pattern: memberOf(binding(element)), value: use(fields[i]) }],
        element: image(element),
      };
    });
    if (rule.isIdentity)
      return [
        { ...left, body: context.construct(to.constructorOf(con.name), images, span, RESPACED), span: rule.span },
      ];
    const used = new Set([
      ...usedGaps(rule.tree),
      ...[...subtrees(rule.tree)].flatMap((each) => (each.kind === "splice" ? each.index : [])),
    ]);
    const gaps = fields.map((_, i) => (used.has(i) ? variable() : undefined)) as Variable[];
    const built = instance(rule, sort as NonNullable<typeof sort>, gaps, rule.span, context);
    const body = gaps.reduceRight(
      (inner, gap, i): Expression => (gap ? { kind: "let", variable: gap, value: images[i], body: inner } : inner),
      built,
    );
    return [{ ...left, body, span: rule.span }];
  };
  fold.rules = [...from.constructors.values()].flatMap(ruleFor);

  const free = new Map(
    [...transformation.rules.values()].flatMap((rule) =>
      Array.from(namesOf(rule, to.language).free, ({ text }) => [text, rule] as const),
    ),
  );
  if (free.size === 0) return fold;
  const tree = variable();
  const body: Expression = {
    kind: "call",
    callee: fold,
    args: [primitive(guardAgainstCapture(free), [use(tree)], span)],
  };
  return { name, span, parameters: [tree], rules: [{ patterns: [binding(variable())], conditions: [], body, span }] };
}

/** Fails if the tree binds a name that a template uses freely, and has that template's production too. */
function guardAgainstCapture(free: ReadonlyMap<string, CataRule>): Builtin {
  return ({ machine, span }: Call, root: Term): Term => {
    const seen = new Set<Term>();
    bottomUp(
      root,
      (term) => seen.has(term),
      (term) => seen.add(term),
    );
    const productions = new Set(Array.from(seen, ({ con }) => con.name));
    for (const term of seen) {
      for (const key of introductionsOf(term).flatMap((each) => [...introducedBy(term, each).keys()])) {
        const rule = free.get(spellingOf(key));
        if (rule && productions.has(rule.production.key))
          machine.refuse(term, (at) => nameCaptured(at ?? span, spellingOf(key), rule));
      }
    }
    return root;
  };
}
