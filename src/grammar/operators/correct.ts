// `@was`: a definition and its correction count as one, so that stored copies of a grammar still meet today's.
import { type ExampleText, exampleBetween, exampleOutside } from "../../regular/decide.ts";
import { TokenPattern } from "../../regular/pattern.ts";
import { Whitespace } from "../../regular/whitespace.ts";
import { formatScoping } from "../annotations.ts";
import { type Escapes, Language, type Production, type Token, WHITESPACE, withGroups } from "../language.ts";
import { formatEscapes, sameProduction } from "../symbols.ts";

/** `language`, with the corrections of `by` for those of its definitions that `by` knows as earlier ones. */
export function corrected(language: Language, by: Language): Language {
  if (by.editions.size === 0 || language === by) return language;
  const editions = [...by.editions];
  const taken = new Set<string>();
  const correct = <V>(
    part: (each: Language) => ReadonlyMap<string, V>,
    same: Same<V>,
    isAlike: (a: V, b: V) => boolean,
  ): Map<string, V> => {
    const definitions = new Map(part(language));
    for (const [name, earlier] of editions.flatMap((edition) => [...part(edition)])) {
      const [own, correction] = [part(language).get(name), part(by).get(name)];
      if (!own || !correction || isAlike(own, correction) || !same(own, earlier, name)) continue;
      definitions.set(name, correction);
      taken.add(name);
    }
    return definitions;
  };
  const tokens = correct(
    (each) => each.tokens,
    sameToken,
    (a, b) => a.pattern.printed === b.pattern.printed,
  );
  const escapes = correct((each) => each.escapes, sameEscapes, sameEscapes);
  const productions = correct((each) => each.productions, sameScoping, sameScoping);
  if (taken.size === 0) return language;
  const history = editions.map((edition) => only(edition, (name) => taken.has(name)));
  return new Language({
    ...language,
    tokens,
    escapes,
    productions,
    editions: new Set([...language.editions, ...history]),
  });
}

type Named = readonly [language: Language, token: string];

/** Whether all texts of the first token were texts of the second, before one of them was corrected. */
export function onceFitted(from: Named, to: Named): boolean {
  const formsOf = ([language, name]: Named): TokenPattern[] =>
    [language, ...language.editions].flatMap(({ tokens }) => tokens.get(name)?.pattern ?? []);
  const fits = (inner: TokenPattern, outer: TokenPattern): boolean =>
    exampleOutside(inner.regex, outer.regex) === undefined;
  return formsOf(from).some((inner, i) => formsOf(to).some((outer, j) => i + j > 0 && fits(inner, outer)));
}

/** The language with only those texts of a token that `limit` has too. That counts as a correction. */
export function narrowed(language: Language, name: string, limit: TokenPattern): Language {
  const token = language.tokens.get(name) as Token;
  const minus = (other: TokenPattern): TokenPattern =>
    new TokenPattern({ kind: "difference", parts: [token.pattern, other] });
  const tokens = new Map(language.tokens).set(name, { ...token, pattern: minus(minus(limit)) });
  const edition = new Language({ tokens: new Map([[name, token]]) });
  return new Language({ ...language, tokens, editions: new Set([...language.editions, edition]) });
}

/** The definitions of an edition whose names or keys are chosen. */
export function only(edition: Language, isChosen: (name: string) => boolean): Language {
  const chosen = <V>(map: ReadonlyMap<string, V>): Map<string, V> =>
    new Map([...map].filter(([name]) => isChosen(name)));
  const { tokens, escapes, productions } = edition;
  if ([tokens, escapes, productions].every((map) => [...map.keys()].every(isChosen))) return edition;
  return new Language({ tokens: chosen(tokens), escapes: chosen(escapes), productions: chosen(productions) });
}

type Same<V> = (a: V, b: V, name: string) => boolean;

function sameToken(a: Token, b: Token, name: string): boolean {
  return disagreement(name, a.pattern, b.pattern) === undefined;
}

export function sameEscapes(a: Escapes, b: Escapes): boolean {
  return formatEscapes(a) === formatEscapes(b);
}

export function sameScoping(a: Production, b: Production): boolean {
  const scopingOf = (production: Production): string =>
    withGroups(production)
      .map(({ scoping }) => scoping.map(formatScoping).join(" "))
      .join();
  return sameProduction(a, b) && scopingOf(a) === scopingOf(b);
}

/** A text on which two definitions of the token `name` differ. */
export function disagreement(name: string, a: TokenPattern, b: TokenPattern): ExampleText {
  if (a.regex === b.regex && a.extent === b.extent) return undefined;
  if (name === WHITESPACE) return exampleBetween(new Whitespace(a).language, new Whitespace(b).language);
  return exampleBetween(a.regex, b.regex) ?? exampleBetween(a.extent, b.extent);
}
