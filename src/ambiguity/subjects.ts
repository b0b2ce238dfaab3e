import type { Reduced } from "../algebra/evaluate.ts";
import { languageOf } from "../algebra/operations.ts";
import { Transformation } from "../cata/transformation.ts";
import type { Language } from "../grammar/language.ts";
import { whitespaceOf } from "../grammar/lexical.ts";
import { operatorsOf } from "../grammar/precedence/operators.ts";
import { hasPreferences } from "../grammar/preferences.ts";
import { chooseStart } from "../grammar/start.ts";
import { choicesOf, sameProduction } from "../grammar/symbols.ts";
import type { Span } from "../text/source.ts";

/** One of the grammars in a term. */
export interface Subject {
  /** For an inverse, two readings mean that two programs have the same output, even if a keyword would win. */
  readonly role: "language" | "source" | "target" | "middle" | "inverse";
  readonly language: Language;
  readonly starts: readonly string[];
  /** For a middle language, the `o` that removes it; for an inverse, its `inv`. */
  readonly at?: Span;
}

/**
 * The grammars of a term, except those that are contained in another, whose verdict then covers them. Without a
 * `start`, every nonterminal is checked, since a template or a later sum may use it.
 */
export function subjectsOf(reduced: Reduced, start: string | undefined): Subject[] {
  const { constant, middles, span } = reduced;
  const subject = (role: Subject["role"], language: Language, singleton?: string): Subject => ({
    role,
    language,
    starts: language.declaredNonterminals.filter((name) => name === (singleton ?? name)),
  });
  const source = languageOf(reduced);
  const chosen = start === undefined ? undefined : chooseStart(source, start, span);
  const inner = middles.map(({ language, at, isInverse }) => {
    const singleton = isInverse && chosen !== undefined && language.nonterminals.has(chosen) ? chosen : undefined;
    return { ...subject(isInverse ? "inverse" : "middle", language, singleton), at };
  });
  const all =
    constant instanceof Transformation
      ? [
          subject("source", source, chosen),
          subject("target", constant.target, chosen && constant.typeOf(chosen)),
          ...inner,
        ]
      : [subject("language", source, chosen), ...inner.filter(({ role }) => role === "inverse")];
  const covers = (b: Subject, a: Subject): boolean => isWithin(a, b) && (a.role !== "inverse" || b.role === "inverse");
  return all.filter((a, i) => !all.some((b, j) => i !== j && covers(b, a) && (j < i || !covers(a, b))));
}

function isWithin({ language: inner, starts }: Subject, { language: outer, starts: others }: Subject): boolean {
  const sameToken = (name: string): boolean =>
    inner.defines(name) === outer.defines(name) &&
    inner.tokens.get(name)?.pattern.regex === outer.tokens.get(name)?.pattern.regex;
  return (
    whitespaceOf(inner).equals(whitespaceOf(outer)) &&
    // The outer language may be unambiguous only thanks to a precedence of its own.
    operatorsOf(outer).admitsAllOf(operatorsOf(inner)) &&
    // A tree that the outer language prefers may be missing from the inner one, and leave two others tied.
    (!hasPreferences(outer) || choicesOf(inner) === choicesOf(outer)) &&
    starts.every((name) => others.includes(name)) &&
    [...inner.used].every(sameToken) &&
    [...inner.productions].every(([key, production]) => {
      const other = outer.productions.get(key);
      return other !== undefined && sameProduction(production, other);
    })
  );
}
