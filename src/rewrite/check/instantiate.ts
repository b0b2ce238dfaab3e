import { namesOf } from "../../cata/hygiene/hygiene.ts";
import type { Rule, RuleAnnotations } from "../../cata/transformation.ts";
import { shorthandIn } from "../../grammar/annotations.ts";
import { NameSet } from "../../grammar/name-equality.ts";
import { asSplice } from "../../grammar/syntax/folds.ts";
import { type Fold, type List, spacesOf, type Tree } from "../../grammar/syntax/tree.ts";
import type { Span } from "../../text/source.ts";
import { BEYOND, type BoundName } from "../../unparser/names.ts";
import { shorthandToken } from "../../unparser/shorthands.ts";
import { namesIn, scopingOf, spellingOf, tokensIn } from "../model/names.ts";
import { RewriteTerm, type Signature, type Sort, spacingOf, type Value } from "../model/terms.ts";
import { named, unknown } from "../model/types.ts";
import { CONS, NIL, STRING } from "../model/values.ts";
import { type Builtin, type BuiltinContext, spliced } from "../runtime/builtins.ts";
import { binding, constant, type Expression, memberOf, primitive, type RuleVariable } from "../runtime/ir.ts";
import { longForm } from "../runtime/shorthands.ts";
import type { CheckContext } from "./context.ts";

export const NO_ANNOTATIONS: RuleAnnotations = { kept: new Set(), fresh: new Set() };

/**
 * Returns the expression that builds a template with the values of `gaps` in it. It is hygienic: a name that the
 * template binds captures no name in those values. Its folds may only splice lists, and it may make no tokens.
 */
export function instantiate(
  template: Pick<Rule, "tree"> & Partial<RuleAnnotations>,
  sort: Sort,
  gaps: readonly RuleVariable[],
  span: Span,
  context: CheckContext,
  exception?: "keeps exported names",
): Expression {
  const signature = sort.signature as Signature;
  const { kept = NO_ANNOTATIONS.kept, fresh = NO_ANNOTATIONS.fresh } = template;
  const { tree, bound, reserved } = namesOf({ tree: template.tree, kept, fresh }, signature.language);
  for (const name of reserved) context.shared.reservedNames.add(name);
  const names = bound.map((): RuleVariable => ({ name: "", type: named(STRING), span }));

  const elements = new Map<symbol, RuleVariable>();
  const build = (each: Tree, type: string, filling: readonly RuleVariable[]): Expression => {
    switch (each.kind) {
      case "node": {
        const args = each.args.map((arg, i) => build(arg, each.production.slots[i].name, filling));
        const built = context.construct(signature.constructorOf(each.production.key), args, span, spacingOf(each));
        const token = shorthandToken(each, signature.language);
        return token?.bound === undefined ? built : primitive(keepingFixedName(token.text), [built], span);
      }
      case "text":
        return context.construct(
          signature.constructorOf(type),
          [each.bound === undefined ? constant(each.text) : use(names[each.bound])],
          span,
        );
      case "gap":
        return use(filling[each.index]);
      case "padded":
        return build(each.body, type, filling);
      case "list":
        return buildList(each, type, filling);
      case "variable":
        return use(elements.get(each.loop) as RuleVariable);
      default: {
        const { loop } = each as Fold;
        const splice = asSplice(each as Fold) as { index: number; body: Tree };
        if (splice.body.kind === "variable") return use(filling[splice.index]);
        const element: RuleVariable = { name: "", type: unknown(), span };
        elements.set(loop, element);
        const conditions = [
          { kind: "match", pattern: memberOf(binding(element)), value: use(filling[splice.index]) } as const,
        ];
        return { kind: "collect", conditions, element: build(splice.body, type, filling) };
      }
    }
  };
  const buildList = (list: List, type: string, filling: readonly RuleVariable[]): Expression =>
    list.parts.reduceRight((tail: Expression, part, i) => {
      const joint = i > 0 ? spacesOf(list).slice(2 * i - 2, 2 * i) : undefined;
      const value = build(part, type, filling);
      if (part.kind !== "fold") return context.construct(CONS, [value, tail], span, joint);
      return primitive(
        (call: BuiltinContext, front: RewriteTerm, rest: RewriteTerm): RewriteTerm => spliced(call, front, rest, joint),
        [value, tail],
        span,
      );
    }, constant(NIL));

  return bound.reduceRight(
    (body: Expression, name, i): Expression => {
      const others = [...reserved, ...bound.flatMap(({ text }) => (text === name.text ? [] : text))];
      const around = [...gaps.filter(Boolean), ...names.slice(0, i)].map(use);
      const value =
        exception && name.lasts === BEYOND
          ? constant(name.text)
          : primitive(nameChooser(name, signature, others, !exception), around, span);
      return { kind: "let", variable: names[i], value, body };
    },
    build(tree, sort.name, gaps),
  );
}

function use(variable: RuleVariable): Expression {
  return { kind: "variable", variable };
}

/** Returns a function that gives a shorthand its long form if its token is no longer spelled as `written`. */
function keepingFixedName(written: string): Builtin {
  return (_: BuiltinContext, term: RewriteTerm): RewriteTerm => {
    const [token] = tokensIn(term.args[shorthandIn(scopingOf(term))?.slot ?? -1]);
    if (!token || token.args[0] === written) return term;
    return longForm(term, new RewriteTerm(token.con, [written], token.origin, undefined));
  };
}

/** Returns a function that spells a bound name, given the values of the gaps and the names chosen before it. */
function nameChooser(
  { text, type, lasts }: BoundName,
  { language }: Signature,
  others: readonly string[],
  isWritten: boolean,
): Builtin {
  return ({ machine }: BuiltinContext, ...around: Value[]): string => {
    // A name that is visible after the template, or whose scope is only approximate, could clash with any other.
    if (isWritten && (lasts === BEYOND || language.approximate.size > 0))
      return machine.supply.unique(text, type, language, true);
    const taken = new NameSet(language, others);
    for (const value of around) {
      const { free, exported } = namesIn(value);
      for (const key of [...free.sorted(), ...exported.keys()]) taken.add(spellingOf(key));
      for (const { args } of tokensIn(value)) taken.add(args[0]);
      if (typeof value === "string") taken.add(value);
    }
    return taken.has(text) ? machine.supply.other(text, type, language, (spelling) => taken.has(spelling)) : text;
  };
}
