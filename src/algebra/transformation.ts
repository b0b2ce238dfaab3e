import { checkCounts } from "../cata/counts.ts";
import { checkRounds } from "../cata/hygiene/rounds.ts";
import { droppedPart } from "../cata/macro-errors.ts";
import { withoutMisfits } from "../cata/operators/growth.ts";
import { shapeOf } from "../cata/rule-shape.ts";
import { checkMadeTokens } from "../cata/templates/made-tokens.ts";
import { typeInTarget } from "../cata/templates/scope.ts";
import { checkTokens } from "../cata/templates/tokens.ts";
import { isPlainRule, type Rule, rule, Transformation, type TypingEntry } from "../cata/transformation.ts";
import { Language } from "../grammar/language.ts";
import { dropping, laterOf } from "../grammar/operators/later.ts";
import { partsOf } from "../grammar/parts.ts";
import { isHole } from "../grammar/syntax/tree.ts";
import type { RuleSyntax, TransformationSyntax } from "../notation/syntax.ts";
import { type Diagnostic, Failure, Faults, mapAll } from "../text/diagnostic.ts";
import { type Span, textAt } from "../text/source.ts";
import { nearest } from "../text/words.ts";
import { declareRuleAnnotations } from "./annotations.ts";
import { missingRules, strayRule, unknownInTyping } from "./errors.ts";
import { continuing, onlyOnce } from "./production.ts";
import { checkedRuleTree } from "./rule-tree.ts";

/** `(| source -> target [typing] rules |)` */
export function declareTransformation(
  syntax: Pick<TransformationSyntax, "typing" | "rules">,
  source: Language,
  target: Language,
  span: Span,
  warnings: Diagnostic[],
): Transformation {
  const typing = declareTyping(syntax, source, target);
  const typeOf = (name: string): string => typing.get(name)?.type ?? name;
  const faults = new Faults();
  const once = onlyOnce();
  const keyed = syntax.rules.map(keyer());
  const written = new Set(keyed.map(({ key }) => key));
  const unruled = new Set(source.declared.map(({ key }) => key).filter((key) => !written.has(key)));
  const untyped = new Set<string>();
  const rules = new Map<string, Rule>();

  for (const { key, head, right, annotations } of keyed) {
    faults.attempt(() => {
      const production = source.productions.get(key);
      if (!production) {
        const intended = nearest(key, unruled) ?? [...unruled].find((each) => each.endsWith(`.${head.name}`));
        const fault = strayRule(head.span, key, intended);
        // A misspelled rule is one fault, not two.
        unruled.delete(intended ?? "");
        throw new Failure(fault);
      }
      once(`the rule for ${key}`, head.span);
      const context = { production, source, target, typeOf, untyped };
      const tree = checkedRuleTree(right, typeInTarget(context, production.nonterminal, head.span), context);
      const declared = rule(production, tree, head.span, declareRuleAnnotations(annotations, tree));
      rules.set(key, declared);
      // A repetition may come out as a plain `[$1 -> …]`, in which format 1 lets a name outlive its round.
      if (!isPlainRule(declared) || textAt(right.span).includes("$(")) checkRounds(declared, target);
    });
  }
  const missing = source.declared.filter(({ key, since }) => unruled.has(key) && since === undefined);
  if (missing.length > 0) faults.add(missingRules({ ...span, end: span.start + "(|".length }, missing));

  // The rules that could be read are checked even if others could not.
  const productions = new Map(Array.from(rules, ([key, { production }]) => [key, production]));
  const known = dropping(
    source,
    laterOf(source, ({ key }) => !written.has(key)),
  );
  const covered = productions.size < known.declared.length ? new Language({ ...known, productions }) : known;
  const declared = withoutMisfits(new Transformation({ source: covered, target, typing, rules }), span);
  const transformation = faults.attempt(() => checkTokens(declared)) ?? declared;
  faults.attempt(() => checkCounts(transformation));
  for (const each of rules.values()) {
    if (!isPlainRule(each)) faults.attempt(() => warnings.push(...checkMadeTokens(transformation, each)));
    warnings.push(...droppedParts(each));
  }
  faults.throwIfAny();
  return transformation;
}

/** A part that has been given a name was probably meant to be used. */
function droppedParts(rule: Rule): Diagnostic[] {
  const named = partsOf(rule.production).filter(({ name }) => name !== undefined);
  if (named.length === 0 || rule.isIdentity) return [];
  const shape = shapeOf(rule);
  const holes = [...shape.subtrees].filter(isHole);
  const used = new Set(holes.map((hole) => shape.addressOf(hole)?.join()));
  // The text of a list that is quoted holds all its parts.
  const quoted = [...shape.subtrees]
    .flatMap((each) => (each.kind === "call" ? each.args.filter(isHole) : []))
    .map((hole) => `${shape.addressOf(hole)},`);
  return named
    .filter(({ address }) => !used.has(address.join()) && !quoted.some((whole) => address.join().startsWith(whole)))
    .map(({ name, slot }) => droppedPart(rule.span, name as string, slot, rule.production));
}

function keyer(): (syntax: RuleSyntax) => RuleSyntax & { key: string } {
  const nonterminalOf = continuing();
  return (syntax: RuleSyntax): RuleSyntax & { key: string } => ({
    ...syntax,
    key: `${nonterminalOf(syntax.head)}.${syntax.head.name}`,
  });
}

function declareTyping(
  { typing }: Pick<TransformationSyntax, "typing">,
  source: Language,
  target: Language,
): Map<string, TypingEntry> {
  const once = onlyOnce();
  return new Map(
    mapAll(typing, ([from, to]): [string, TypingEntry] => {
      if (!source.names.has(from.text)) throw new Failure(unknownInTyping(from, "source", source));
      if (!target.names.has(to.text)) throw new Failure(unknownInTyping(to, "target", target));
      once(`the typing of ${from.text}`, from.span);
      return [from.text, { type: to.text, span: from.span }];
    }),
  );
}
