import { type RuleContext, readTemplate, typeInTarget } from "../cata/templates/template.ts";
import { checkTokens } from "../cata/templates/tokens.ts";
import { type Rule, rule, Transformation, type TypingEntry } from "../cata/transformation.ts";
import { Language } from "../grammar/language.ts";
import type { Tree } from "../grammar/syntax/tree.ts";
import type { RuleSyntax, TransformationSyntax } from "../notation/syntax.ts";
import { Failure, Faults, mapAll } from "../text/diagnostic.ts";
import type { Span } from "../text/source.ts";
import { nearest } from "../text/words.ts";
import { declareRuleAnnotations } from "./annotations.ts";
import { missingRules, strayRule, stringForTemplate, unknownInTyping } from "./errors.ts";
import { continuing, onlyOnce } from "./language.ts";
import { checkedTree } from "./tree.ts";

/** `(| source -> target [typing] rules |)` */
export function declareTransformation(
  syntax: TransformationSyntax,
  source: Language,
  target: Language,
  span: Span,
): Transformation {
  const typing = declareTyping(syntax, source, target);
  const typeOf = (name: string): string => typing.get(name)?.type ?? name;
  const faults = new Faults();
  const once = onlyOnce();
  const keyed = syntax.rules.map(keyer());
  const written = new Set(keyed.map(({ key }) => key));
  const unruled = new Set([...source.productions.keys()].filter((key) => !written.has(key)));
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
      const tree = rightSide(right, typeInTarget(context, production.nonterminal, head.span), context);
      rules.set(key, rule(production, tree, head.span, declareRuleAnnotations(annotations, tree)));
    });
  }
  const missing = [...source.productions.values()].filter(({ key }) => unruled.has(key));
  if (missing.length > 0) faults.add(missingRules({ ...span, end: span.start + "(|".length }, missing));

  // The rules that could be read are checked even if others could not.
  const productions = new Map(Array.from(rules, ([key, { production }]) => [key, production]));
  const covered = productions.size < source.productions.size ? new Language({ ...source, productions }) : source;
  const transformation = new Transformation({ source: covered, target, typing, rules });
  faults.attempt(() => checkTokens(transformation));
  faults.throwIfAny();
  return transformation;
}

function keyer(): (syntax: RuleSyntax) => RuleSyntax & { key: string } {
  const nonterminalOf = continuing();
  return (syntax: RuleSyntax): RuleSyntax & { key: string } => ({
    ...syntax,
    key: `${nonterminalOf(syntax.head)}.${syntax.head.name}`,
  });
}

function declareTyping({ typing }: TransformationSyntax, source: Language, target: Language): Map<string, TypingEntry> {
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

function rightSide(right: RuleSyntax["right"], type: string, context: RuleContext): Tree {
  if (right.kind === "template") return readTemplate(right.span, context);
  const { target } = context;
  if (right.kind === "text" && target.nonterminals.has(type))
    throw new Failure(stringForTemplate(right.span, right.text));
  return checkedTree(right, type, target, context);
}
