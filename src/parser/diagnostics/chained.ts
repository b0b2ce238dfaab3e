// `none(…)` is the one part of a precedence that takes texts away, so a syntax error says when it is the cause.
import { Language, perLanguage } from "../../grammar/language.ts";
import { byText, type Ranking } from "../../grammar/precedence/declarations.ts";
import { operatorsOf } from "../../grammar/precedence/operators.ts";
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
