import { countsOf } from "../../cata/counts.ts";
import { namesOf, unrenamedIn } from "../../cata/hygiene/hygiene.ts";
import { checkIncluded } from "../../cata/operators/compose.ts";
import { writingFor } from "../../cata/operators/growth.ts";
import { checkTokensDefined, usedGaps } from "../../cata/templates/tokens.ts";
import { isPlainRule } from "../../cata/transformation.ts";
import type { Language, Production } from "../../grammar/language.ts";
import { dropping, unknownTo } from "../../grammar/operators/later.ts";
import type { Span } from "../../text/source.ts";
import { type Constructor, RESPACED, type RewriteTerm, type Signature, type Value } from "../model/terms.ts";
import { unknown } from "../model/types.ts";
import { isToken } from "../model/values.ts";
import type { Builtin, BuiltinContext } from "../runtime/builtins.ts";
import { untranslated } from "../runtime/errors.ts";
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
  const { name } = translation;
  // The languages may be newer or older than the transformation. It then goes without the additions that one lacks.
  const transformation = writingFor(translation.transformation, to.language, span);
  const read = dropping(from.language, unknownTo(from.language, transformation.source));
  checkIncluded(read, transformation.source, span);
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
  const refusingUnread = (body: Expression): Expression => {
    if (read === from.language) return body;
    const value = primitive(refusalOfUnread(name, read), [use(tree)], span);
    return { kind: "let", variable: { ...tree }, value, body };
  };
  const counts = countsOf(transformation);
  const interpreted = withExpansion((expansion, { con }) =>
    counts.isPlural(con.sort.name) ? expansion.results() : expansion.results().args[0],
  );
  const rules = [...transformation.rules.values()].filter(({ isIdentity }) => !isIdentity);
  const isPlain = (production: Production): boolean =>
    !production.isGroup && isPlainRule(transformation.ruleFor(production));
  if (counts.hasPlural || ![...read.productions.values()].every(isPlain)) {
    for (const rule of rules)
      for (const spelling of namesOf(rule, to.language).reserved) context.shared.reservedNames.add(spelling);
    return procedure(refusingUnread(interpreted));
  }
  const fold = compiledFold({ name, transformation }, from, to, read, span, context);
  const compiled: Expression = { kind: "call", callee: fold, args: [use(tree)] };
  if (unrenamedIn(rules, to.language).size === 0)
    return read === from.language ? fold : procedure(refusingUnread(compiled));
  // The compiled rules cannot rename a binder of the tree.
  const test = withExpansion((expansion) => expansion.hasCaptures());
  return procedure(refusingUnread({ kind: "if", test, yes: interpreted, no: compiled }));
}

/** Returns a function that fails on a tree with a production which `read` lacks, and otherwise gives the tree back. */
function refusalOfUnread(name: string, read: Language): Builtin {
  return ({ machine, span }: BuiltinContext, root: RewriteTerm): RewriteTerm => {
    const seen = new Set<RewriteTerm>();
    for (const stack = [root]; stack.length > 0; ) {
      const term = stack.pop() as RewriteTerm;
      const { production } = term.con;
      if (production && !read.productions.has(production.key))
        machine.failAt(term, (origin) => untranslated(span, origin, name, production));
      if (!seen.has(term) && !isToken(term)) stack.push(...(term.args as RewriteTerm[]).toReversed());
      seen.add(term);
    }
    return root;
  };
}

function use(variable: RuleVariable): Expression {
  return { kind: "variable", variable };
}

/** The faster function for rules that give one tree each and only splice lists. It has a rule for each constructor. */
function compiledFold(
  { name, transformation }: Pick<Translation, "name" | "transformation">,
  from: Signature,
  to: Signature,
  read: Language,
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
    if (!read.productions.has(con.name)) return [];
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
