import { countsOf } from "../../cata/counts.ts";
import { namesOf, unrenamedIn } from "../../cata/hygiene/hygiene.ts";
import { checkIncluded } from "../../cata/operators/compose.ts";
import { checkTokensDefined, usedGaps } from "../../cata/templates/tokens.ts";
import { isPlainRule } from "../../cata/transformation.ts";
import type { Production } from "../../grammar/language.ts";
import type { Span } from "../../text/source.ts";
import { type Constructor, RESPACED, type RewriteTerm, type Signature, type Value } from "../model/terms.ts";
import { unknown } from "../model/types.ts";
import type { BuiltinContext } from "../runtime/builtins.ts";
import { Expansion } from "../runtime/expansion.ts";
import {
  ANYTHING,
  binding,
  constructed,
  type Expression,
  memberOf,
  type Procedure,
  primitive,
  type RewriteRule,
  type RuleVariable,
} from "../runtime/ir.ts";
import type { CheckContext } from "./context.ts";
import { instantiate } from "./instantiate.ts";
import type { Translation } from "./scope.ts";

/** Compiles a transformation to a function on the trees of `from`. For a plural nonterminal it gives a list. */
export function translator(
  translation: Translation,
  from: Signature,
  to: Signature,
  span: Span,
  context: CheckContext,
): Procedure {
  const { name, transformation } = translation;
  checkIncluded(from.language, transformation.source, span);
  checkIncluded(transformation.target, to.language, span);
  checkTokensDefined(transformation);
  const tree: RuleVariable = { name: "", type: unknown(), span };
  const procedure = (body: Expression): Procedure => {
    return { name, span, parameters: [tree], rules: [{ patterns: [ANYTHING], conditions: [], body, span }] };
  };
  const withExpansion = (answer: (expansion: Expansion, root: RewriteTerm) => Value): Expression =>
    primitive(
      ({ machine }: BuiltinContext, root: RewriteTerm): Value =>
        answer(new Expansion(transformation, to, machine, root), root),
      [use(tree)],
      span,
    );
  const counts = countsOf(transformation);
  const interpreted = withExpansion((expansion, { con }) =>
    counts.isPlural(con.sort.name) ? expansion.results() : expansion.results().args[0],
  );
  const rules = [...transformation.rules.values()].filter(({ isIdentity }) => !isIdentity);
  const isPlain = (production: Production): boolean =>
    !production.isGroup && isPlainRule(transformation.ruleFor(production));
  if (counts.hasPlural || ![...from.language.productions.values()].every(isPlain)) {
    for (const rule of rules)
      for (const spelling of namesOf(rule, to.language).reserved) context.shared.reservedNames.add(spelling);
    return procedure(interpreted);
  }
  const fold = compiledFold(translation, from, to, span, context);
  if (unrenamedIn(rules, to.language).size === 0) return fold;
  // The compiled rules cannot rename a binder of the tree.
  const test = withExpansion((expansion) => expansion.hasCaptures());
  return procedure({ kind: "if", test, yes: interpreted, no: { kind: "call", callee: fold, args: [use(tree)] } });
}

function use(variable: RuleVariable): Expression {
  return { kind: "variable", variable };
}

/** The faster function for rules that give one tree each and only splice lists. It has a rule for each constructor. */
function compiledFold(
  { name, transformation }: Translation,
  from: Signature,
  to: Signature,
  span: Span,
  context: CheckContext,
): Procedure {
  const variable = (): RuleVariable => ({ name: "", type: unknown(), span });
  const subject = variable();
  const fold: Procedure = { name, span, parameters: [subject], rules: [] };
  const image = (each: RuleVariable): Expression => ({ kind: "call", callee: fold, args: [use(each)] });
  context.origin = subject;

  const ruleFor = (con: Constructor): RewriteRule[] => {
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
    const used = usedGaps(rule.tree);
    const gaps = fields.map((_, i) => (used.has(i) ? variable() : undefined)) as RuleVariable[];
    const built = instantiate(rule, sort as NonNullable<typeof sort>, gaps, rule.span, context);
    const body = gaps.reduceRight(
      (inner, gap, i): Expression => (gap ? { kind: "let", variable: gap, value: images[i], body: inner } : inner),
      built,
    );
    return [{ ...left, body, span: rule.span }];
  };
  fold.rules = [...from.constructors.values()].flatMap(ruleFor);
  return fold;
}
