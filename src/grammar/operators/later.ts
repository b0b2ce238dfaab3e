// `@since`: a production that came later gives way wherever it would break a file that is older.
import { isChain } from "../chains.ts";
import { byKey, Language, type Production, perLanguage } from "../language.ts";
import { formatSymbol, sameProduction } from "../symbols.ts";

/** The later additions of a language that are `chosen`. */
export function laterOf(language: Language, isChosen: (production: Production) => boolean): Production[] {
  return language.declared.filter((each) => each.since !== undefined && isChosen(each));
}

/** Those later additions for whose key `other` has an unmarked production, which may well have been there first. */
export function displacedBy(language: Language, other: Language): Production[] {
  return laterOf(language, ({ key }) => other.productions.has(key) && other.productions.get(key)?.since === undefined);
}

/** The language as it was before any of its later additions. */
export const beforeAdditions: (language: Language) => Language = perLanguage((language) =>
  dropping(
    language,
    laterOf(language, () => true),
  ),
);

/** Whether a production, a nonterminal or a token is there only since the language has grown. */
export function isAddition(language: Language, name: string): boolean {
  const before = beforeAdditions(language);
  if (language.productions.has(name)) return !before.productions.has(name);
  // A token has no mark. It is new if only later productions use it.
  if (language.tokens.has(name)) return language.used.has(name) && !before.used.has(name);
  return language.names.has(name) && !before.names.has(name);
}

/** Those later additions that `other` lacks, or has with other symbols. */
export function unknownTo(language: Language, other: Language): Production[] {
  return laterOf(language, (later) => {
    const namesake = other.productions.get(later.key);
    return !namesake || !sameProduction(later, namesake);
  });
}

/** The language without these productions, which it remembers as dropped. */
export function dropping(language: Language, later: readonly Production[]): Language {
  if (later.length === 0) return language;
  const dropped = new Map([...language.dropped, ...byKey(later)]);
  const lost = new Set(later);
  return new Language({
    ...language,
    productions: byKey(language.declared.filter((each) => !lost.has(each))),
    dropped,
  });
}

/**
 * A later chain production `N.p : M` must not give a second tree to a text that N had before. So it does not lead to a
 * production of M whose symbols N has already. For each chain that leaves some out, this has them with their twins in N.
 */
export const leftOutByChains: (language: Language) => ReadonlyMap<Production, ReadonlyMap<Production, Production>> =
  perLanguage((language) => {
    const chains = laterOf(language, (each) => isChain(each) && each.slots[0].name !== each.nonterminal);
    const leftOut = chains.map((chain): [Production, Map<Production, Production>] => {
      const own = language.productionsOf(chain.nonterminal);
      const twins = language.productionsOf(chain.slots[0].name).flatMap((inner): [Production, Production][] => {
        const twin = own.find((each) => each !== chain && symbolsOf(each) === symbolsOf(inner));
        return twin ? [[inner, twin]] : [];
      });
      return [chain, new Map(twins)];
    });
    return new Map(leftOut.filter(([, twins]) => twins.size > 0));
  });

function symbolsOf({ symbols }: Production): string {
  return symbols.map((symbol) => formatSymbol(symbol)).join(" ");
}
