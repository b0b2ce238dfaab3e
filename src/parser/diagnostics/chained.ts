// `none(…)` and `@not` can take away a text in which two operators meet, so a syntax error says when one is the cause.
import { sortedExclusions } from "../../grammar/guards.ts";
import { byKey, Language, type Production, perLanguage, revised } from "../../grammar/language.ts";
import { byText, type Ranking } from "../../grammar/precedence/declarations.ts";
import { isOpen, operatorsOf } from "../../grammar/precedence/operators.ts";
import { isSpelledAt } from "../../regular/caseless.ts";
import type { Diagnostic } from "../../text/diagnostic.ts";
import { quote } from "../../text/words.ts";
import type { Input } from "../tree/input.ts";

/** The language with `left(…)` for each `none(…)`. */
const chaining: (language: Language) => Language = perLanguage((language) => {
  const relaxed = (ranking: Ranking): Ranking =>
    ranking.map((level) => (level.associativity === "none" ? { ...level, associativity: "left" } : level));
  return new Language({ ...language, precedence: byText(Array.from(language.precedence.values(), relaxed)) });
});

/** Explains an error at an operator that does not chain. `reach` gives the offset of the error in another language. */
export function chainedOperator(
  language: Language,
  { text }: Input,
  error: number,
  reach: (language: Language) => number,
): Omit<Diagnostic, "severity" | "span"> | undefined {
  const { order } = operatorsOf(language);
  const candidates = language.declared.flatMap(({ key, symbols: [, sign] }) => {
    const [mention, associativity] = order.associativityOf(key) ?? [];
    const isHere = associativity === "none" && sign?.kind === "literal" && isSpelledAt(sign, text, error);
    return isHere ? { key, sign: sign.text, span: mention?.span } : [];
  });
  const [found] = candidates.sort((a, b) => b.sign.length - a.sign.length);
  if (!found || reach(chaining(language)) <= error) return undefined;
  return {
    message: `${quote(found.sign)} cannot follow another operator of its level`,
    notes: [{ span: found.span, message: `none(…) says that ${found.key} does not chain` }],
    help: "put one of the two in brackets",
  };
}

/** The infix operators that a `@not` of `owner` keeps out of its own operands. */
function keptOutOf(language: Language, owner: Production): Production[] {
  return owner.symbols
    .flatMap(({ excluded = [] }) => excluded.flatMap((key) => language.productions.get(key) ?? []))
    .filter((each) => each.nonterminal === owner.nonterminal && isOpen(each, "left") && isOpen(each, "right"));
}

/** The language in which no `@not` keeps operators apart. */
const mixing: (language: Language) => Language = perLanguage((language) => {
  const relaxed = (owner: Production): Production => {
    const keys = keptOutOf(language, owner).map(({ key }) => key);
    const symbols = owner.symbols.map((symbol) => ({
      ...symbol,
      excluded: sortedExclusions(symbol.excluded?.filter((each) => !keys.includes(each)) ?? []),
    }));
    return keys.length > 0 ? revised(owner, symbols) : owner;
  };
  return new Language({ ...language, productions: byKey(language.declared.map(relaxed)) });
});

/** Explains an error at an operator that a `@not` keeps apart from an earlier one, as in JavaScript's `a ?? b || c`. */
export function mixedOperator(
  language: Language,
  { text }: Input,
  error: number,
  reach: (language: Language) => number,
): Omit<Diagnostic, "severity" | "span"> | undefined {
  const [sign] = language.declared
    .flatMap((owner) => keptOutOf(language, owner).flatMap((operand) => [owner, operand]))
    .flatMap(({ symbols: [, each] }) => (each?.kind === "literal" && isSpelledAt(each, text, error) ? each.text : []))
    .sort((a, b) => b.length - a.length);
  if (sign === undefined || reach(mixing(language)) <= error) return undefined;
  return {
    message: `${quote(sign)} does not mix with an operator before it`,
    notes: [],
    help: "put one of the two in brackets",
  };
}
