import type { Reduced } from "../../algebra/evaluate.ts";
import { forgottenIdx } from "../../algebra/idx-hint.ts";
import { languageOf } from "../../algebra/operations.ts";
import { Transformation } from "../../cata/transformation.ts";
import { piecesOf, splitLiteral } from "../../grammar/hints/literal-hints.ts";
import { placeOfUse, undefinedNameHint, undefinedNamesOf } from "../../grammar/hints/name-hints.ts";
import { type Language, literalsOf } from "../../grammar/language.ts";
import { type Diagnostic, warning } from "../../text/diagnostic.ts";
import type { Span } from "../../text/source.ts";
import { enumerate, quote } from "../../text/words.ts";

/** A warning for each name that is used and not defined, or one for all that a forgotten `idx` would define. */
export function undefinedNames(language: Language, reduced: Reduced): Diagnostic[] {
  const names = undefinedNamesOf(language);
  const at = (name: string): Span => placeOfUse(language, name) as Span;
  const cause = names.length > 0 && language === languageOf(reduced) && forgottenIdx(reduced, () => false);
  if (cause) return [warning(at(names[0]), `nothing in the source defines ${enumerate(names, "or")}`, cause)];
  return names.map((name) =>
    warning(at(name), `${name} is used but not defined, so it is checked as a token of its own`, {
      help: undefinedNameHint(name, [language]),
    }),
  );
}

/** A warning for each literal of a macro, such as `"unless("`, that contains a separate token of the target. */
export function joinedLiterals({ constant }: Reduced): Diagnostic[] {
  if (!(constant instanceof Transformation)) return [];
  const { source, target, rules } = constant;
  // A macro leaves most of its target as it is. The source of any other transformation may well have other tokens.
  if ([...rules.values()].filter(({ isIdentity }) => isIdentity).length * 2 < target.declared.length) return [];
  const known = literalsOf(target);
  return [...literalsOf(source)].flatMap(([literal, { nonterminal, span }]) => {
    const split = !known.has(literal) && target.nonterminals.has(nonterminal) && splitLiteral(literal);
    const pieces = piecesOf(literal);
    const isJoined = pieces.some((piece) => /\p{L}/u.test(piece)) && pieces.some((piece) => known.has(piece));
    if (!split || !isJoined) return [];
    return warning(span, `${quote(literal)} is one token, so it does not match a text with other spaces`, {
      help: `write ${split}, with ~ between those that must touch`,
    });
  });
}

export function unproductiveNames(language: Language, names: readonly string[]): Diagnostic[] {
  if (names.length === 0) return [];
  const message = `no text can be derived from ${enumerate(names, "or")}, so those productions are not checked`;
  return [warning(language.placeOf(names[0]) as Span, message, { help: "add a production that ends the recursion" })];
}
