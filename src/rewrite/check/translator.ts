import { countsOf } from "../../cata/counts.ts";
import { nameCaptured } from "../../cata/errors.ts";
import { namesOf } from "../../cata/hygiene/hygiene.ts";
import { checkIncluded } from "../../cata/operators/compose.ts";
import { checkTokensDefined, usedGaps } from "../../cata/templates/tokens.ts";
import { type Rule as CataRule, isPlainRule, type Transformation } from "../../cata/transformation.ts";
import type { Language, Production } from "../../grammar/language.ts";
import { mapTokens } from "../../grammar/syntax/tree.ts";
import type { Span } from "../../text/source.ts";
import { introductionsOf, isFixedSlot, tokensIn } from "../model/names.ts";
import { type Constructor, RESPACED, type RewriteTerm, type Signature, type Value } from "../model/terms.ts";
import { unknown } from "../model/types.ts";
import { bottomUp, isToken } from "../model/values.ts";
import type { Builtin, BuiltinContext } from "../runtime/builtins.ts";
import { Expander } from "../runtime/expander.ts";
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

/** A token that introduces a name, with the term whose part it is. */
interface Binder {
  readonly owner: RewriteTerm;
  readonly token: RewriteTerm;
}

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
  const free = freeNames(transformation, to.language);
  const tree: RuleVariable = { name: "", type: unknown(), span };
  const procedure = (body: Expression): Procedure => {
    return { name, span, parameters: [tree], rules: [{ patterns: [ANYTHING], conditions: [], body, span }] };
  };
  const isPlain = (production: Production): boolean =>
    !production.isGroup && isPlainRule(transformation.ruleFor(production));
  if (countsOf(transformation).hasPlural || ![...from.language.productions.values()].every(isPlain)) {
    for (const rule of transformation.rules.values())
      for (const spelling of namesOf(rule, to.language).reserved) context.shared.reservedNames.add(spelling);
    return procedure(primitive(expansion(transformation, to, free), [use(tree)], span));
  }
  const fold = compiledFold(translation, from, to, span, context);
  if (free.size === 0) return fold;
  const guard = (call: BuiltinContext, root: RewriteTerm): RewriteTerm => {
    const terms = termsIn(root);
    checkCapture(call, bindersIn(terms), terms, ({ con, args }) =>
      free.get(`${transformation.typeOf(con.name)} ${args[0]}`),
    );
    return root;
  };
  return procedure({ kind: "call", callee: fold, args: [primitive(guard, [use(tree)], span)] });
}

function use(variable: RuleVariable): Expression {
  return { kind: "variable", variable };
}

/** The function for any transformation. It interprets the rules. */
function expansion(transformation: Transformation, to: Signature, free: ReadonlyMap<string, CataRule>): Builtin {
  return (call: BuiltinContext, root: RewriteTerm): Value => {
    const { machine } = call;
    const terms = termsIn(root);
    const own = new Set([...terms].filter(isToken).map(({ args }) => args[0]));
    const attempt = (): [Expander, RewriteTerm] => {
      const isReserved = (spelling: string): boolean => own.has(spelling) || machine.supply.isUsed(spelling);
      const expander = new Expander(transformation, to, machine, isReserved);
      return [expander, expander.run(root)];
    };
    let [{ fresh, made }, results] = attempt();
    // A made name counts as the user's, but is known only once it has been built.
    const spellings = [...made].filter(isToken).map(({ args }) => args[0]);
    for (const spelling of spellings) own.add(spelling);
    if (spellings.some((spelling) => fresh.taken.has(spelling))) [{ fresh, made }, results] = attempt();
    for (const spelling of [...fresh.taken, ...spellings]) machine.supply.reserve(spelling);
    if (free.size > 0) {
      const binders = bindersIn(termsIn(results)).filter(({ token }) => token.spacing === RESPACED || made.has(token));
      checkCapture(call, binders, terms, ({ con, args }) => free.get(`${con.name} ${args[0]}`));
    }
    return countsOf(transformation).isPlural(root.con.sort.name) ? results : results.args[0];
  };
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

/** The rules that use a name freely, by the name's token and spelling. */
function freeNames({ rules }: Transformation, target: Language): Map<string, CataRule> {
  const users = new Map<string, CataRule>();
  for (const rule of rules.values()) {
    const { tree, free } = namesOf(rule, target);
    if (free.size === 0) continue;
    mapTokens(tree, (token, type) => {
      if (free.has(token)) users.set(`${type} ${token.text}`, rule);
      return token;
    });
  }
  return users;
}

function termsIn(root: RewriteTerm): Set<RewriteTerm> {
  const seen = new Set<RewriteTerm>();
  bottomUp(
    root,
    (term) => seen.has(term),
    (term) => seen.add(term),
  );
  return seen;
}

/** A fixed name, such as a function's, is left out, since a template may mean it. */
function bindersIn(terms: ReadonlySet<RewriteTerm>): Binder[] {
  return [...terms].flatMap((owner) =>
    introductionsOf(owner)
      .filter(({ slot }) => !isFixedSlot(owner, slot))
      .flatMap(({ slot }) => tokensIn(owner.args[slot]).map((token) => ({ owner, token }))),
  );
}

/** Fails if a binder has a name that a template uses freely, and that template's production is among the `terms`. */
function checkCapture(
  { machine, span }: BuiltinContext,
  binders: readonly Binder[],
  terms: ReadonlySet<RewriteTerm>,
  userOf: (token: RewriteTerm) => CataRule | undefined,
): void {
  const productions = new Set(Array.from(terms, ({ con }) => con.name));
  for (const { owner, token } of binders) {
    const rule = userOf(token);
    if (rule && productions.has(rule.production.key))
      machine.failAt(owner, (at) => nameCaptured(at ?? span, token.args[0] as string, rule, false));
  }
}
