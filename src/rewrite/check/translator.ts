import { nameCaptured } from "../../cata/errors.ts";
import { namesOf } from "../../cata/hygiene/hygiene.ts";
import { checkIncluded } from "../../cata/operators/compose.ts";
import { checkTokensDefined, usedGaps } from "../../cata/templates/tokens.ts";
import type { Rule as CataRule, Transformation } from "../../cata/transformation.ts";
import type { Language } from "../../grammar/language.ts";
import { mapTokens } from "../../grammar/syntax/tree.ts";
import type { Span } from "../../text/source.ts";
import { introductionsOf, isFixedSlot, tokensIn } from "../model/names.ts";
import { type Constructor, RESPACED, type RewriteTerm, type Signature } from "../model/terms.ts";
import { unknown } from "../model/types.ts";
import { bottomUp } from "../model/values.ts";
import type { Builtin, BuiltinContext } from "../runtime/builtins.ts";
import {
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

/** Compiles a transformation to a function on the trees of `from`, with one rule for each production and token. */
export function translator(
  { name, transformation }: Translation,
  from: Signature,
  to: Signature,
  span: Span,
  context: CheckContext,
): Procedure {
  checkIncluded(from.language, transformation.source, span);
  checkIncluded(transformation.target, to.language, span);
  checkTokensDefined(transformation);
  const variable = (): RuleVariable => ({ name: "", type: unknown(), span });
  const use = (each: RuleVariable): Expression => ({ kind: "variable", variable: each });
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

  const free = freeNames(transformation, to.language);
  if (free.size === 0) return fold;
  const tree = variable();
  const body: Expression = {
    kind: "call",
    callee: fold,
    args: [primitive(guardAgainstCapture(free, transformation), [use(tree)], span)],
  };
  return { name, span, parameters: [tree], rules: [{ patterns: [binding(variable())], conditions: [], body, span }] };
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

/** Fails if the tree binds a name that a template uses freely, and has that template's production too. */
function guardAgainstCapture(free: ReadonlyMap<string, CataRule>, transformation: Transformation): Builtin {
  return ({ machine, span }: BuiltinContext, root: RewriteTerm): RewriteTerm => {
    const seen = new Set<RewriteTerm>();
    bottomUp(
      root,
      (term) => seen.has(term),
      (term) => seen.add(term),
    );
    const productions = new Set(Array.from(seen, ({ con }) => con.name));
    for (const term of seen) {
      // A fixed name, such as a function's, is no clash, since the template may mean it.
      const slots = introductionsOf(term).filter(({ slot }) => !isFixedSlot(term, slot));
      for (const { con, args } of slots.flatMap(({ slot }) => tokensIn(term.args[slot]))) {
        const rule = free.get(`${transformation.typeOf(con.name)} ${args[0]}`);
        if (rule && productions.has(rule.production.key))
          machine.failAt(term, (at) => nameCaptured(at ?? span, args[0], rule, false));
      }
    }
    return root;
  };
}
