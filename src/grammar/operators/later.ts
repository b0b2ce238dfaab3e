// `@since`: a production that came later gives way wherever it would break a file that is older.
import { byKey, Language, type Production } from "../language.ts";

/** The later additions of a language that are `chosen`. */
export function laterOf(language: Language, isChosen: (production: Production) => boolean): Production[] {
  return language.declared.filter((each) => each.since !== undefined && isChosen(each));
}

/** Those later additions for whose key `other` has an unmarked production, which may well have been there first. */
export function displacedBy(language: Language, other: Language): Production[] {
  return laterOf(language, ({ key }) => other.productions.has(key) && other.productions.get(key)?.since === undefined);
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
