// What a scanner of a language sees beside its named tokens: the whitespace, and the literals with their letter case.
import { foldCase, keyOfSpelling, type Spelling } from "../regular/caseless.ts";
import { Whitespace } from "../regular/whitespace.ts";
import { type GrammarSymbol, type Language, type Production, perLanguage } from "./language.ts";

/** The token `$` together with the comments that nest. */
export const whitespaceOf: (language: Language) => Whitespace = perLanguage(
  ({ whitespace, nested }) => new Whitespace(whitespace, [...nested.values()]),
);

/** The string that a symbol spells, or separates its elements with. */
export function spellingIn(symbol: GrammarSymbol): Spelling | undefined {
  if (symbol.kind !== "list") return symbol.kind === "literal" ? symbol : undefined;
  return symbol.separator === undefined ? undefined : { text: symbol.separator, isCaseless: symbol.isCaseless };
}

export function isCaseless(symbol: GrammarSymbol): boolean {
  return symbol.kind !== "name" && Boolean(symbol.isCaseless);
}

/** The string of a symbol as `language` has it. Two copies of one production may differ in the case of such strings. */
export function canonicalSpelling(language: Language, production: Production, symbol: number): Spelling | undefined {
  const own = spellingIn(production.symbols[symbol]);
  return own?.isCaseless ? spellingIn((language.productions.get(production.key) ?? production).symbols[symbol]) : own;
}

/** The distinct literals of a language, by `keyOfSpelling`. */
export const spellingsIn: (language: Language) => ReadonlyMap<string, Spelling> = perLanguage(({ productions }) => {
  const all = [...productions.values()].flatMap(({ symbols }) => symbols.flatMap((each) => spellingIn(each) ?? []));
  return new Map(all.map((spelling) => [keyOfSpelling(spelling), spelling]));
});

const hasCaselessLiterals: (language: Language) => boolean = perLanguage((language) =>
  [...spellingsIn(language).values()].some((each) => each.isCaseless),
);

/** Whether some literal of the language matches `text`. */
export function isLiteralOf(language: Language, text: string): boolean {
  return spellingsIn(language).has(keyOfSpelling({ text })) || isCaselessLiteralOf(language, text);
}

/** Whether `@tight` names the literal that is written as `text`. Any spelling names a caseless literal. */
export function isTightLiteral(language: Language, side: "tightBefore" | "tightAfter", text: string): boolean {
  const named = language[side];
  if (named.has(text)) return true;
  return isCaselessLiteralOf(language, text) && [...named].some((each) => foldCase(each) === foldCase(text));
}

function isCaselessLiteralOf(language: Language, text: string): boolean {
  return hasCaselessLiterals(language) && spellingsIn(language).has(keyOfSpelling({ text, isCaseless: true }));
}
