import type { Language } from "../grammar/language.ts";
import { type Diagnostic, warning } from "../text/diagnostic.ts";
import type { Span } from "../text/source.ts";
import { didYouMean, enumerate } from "../text/words.ts";

/** A warning for each name that is used and not defined. */
export function undefinedNames(language: Language): Diagnostic[] {
  const defined = [...language.nonterminals.keys(), ...language.tokens.keys()];
  return [...language.used]
    .filter((name) => !language.defines(name))
    .map((name) =>
      warning(
        language.placeOf(name) as Span,
        `${name} is used but not defined, so it is checked as a token of its own`,
        {
          help: didYouMean(name, defined) ?? "check the sum that defines it as well",
        },
      ),
    );
}

export function barrenNames(language: Language, names: readonly string[]): Diagnostic[] {
  if (names.length === 0) return [];
  const message = `no text can be derived from ${enumerate(names, "or")}, so those productions are not checked`;
  return [warning(language.placeOf(names[0]) as Span, message, { help: "add a production that ends the recursion" })];
}
