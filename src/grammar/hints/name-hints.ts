// Advice on a name that a production uses and nothing defines.
import type { Span } from "../../text/source.ts";
import { abbreviation, nearest } from "../../text/words.ts";
import type { Language } from "../language.ts";

/** What other notations write for an empty production. */
const EMPTY_WORDS: RegExp = /^(epsilon|eps|empty|ε)$/iu;
/** Enough of a file to hold any ordinary production. */
const LONGEST_PRODUCTION: number = 2000;

export function undefinedNamesOf(language: Language): string[] {
  return [...language.used].filter((name) => !language.defines(name));
}

/** The name among those that the `languages` define which `name` misspells, or spells out as `Statement` does `Stm`. */
export function intendedName(name: string, languages: readonly Language[]): string | undefined {
  const defined = languages.flatMap((language) =>
    [...language.names].filter((each) => language.defines(each) && !language.isGroup(each)),
  );
  return nearest(name, defined) ?? abbreviation(name, defined);
}

/** The name is most often misspelled, or a keyword that lacks its quotes. */
export function undefinedNameHint(name: string, languages: readonly Language[]): string {
  const guess = intendedName(name, languages);
  if (guess === undefined && EMPTY_WORDS.test(name)) return "leave it out; a production may be empty: N.none : ;";
  if (guess === undefined) return `define it or, if it is a keyword, write it in quotes: "${name}"`;
  // A word in lower case that is close to a capitalized name, as `if` is to `Id`, may well be a keyword.
  const mayBeKeyword = /^\p{Ll}/u.test(name) && /^\p{Lu}/u.test(guess) && guess.toLowerCase() !== name.toLowerCase();
  return `did you mean ${guess}?${mayBeKeyword ? ` If it is a keyword, write it in quotes: "${name}"` : ""}`;
}

/**
 * Where a production first uses `name`. A production remembers only the place of its head, so the name is looked for in
 * the text after that. After a renaming it is not there, and the head has to do.
 */
export function placeOfUse(language: Language, name: string): Span | undefined {
  const user = [...language.productions.values()].find(({ slots }) => slots.some((slot) => slot.name === name));
  if (!user) return undefined;
  const { source, end } = language.ownerOf(user).span;
  const rest = source.text.slice(end, end + LONGEST_PRODUCTION);
  for (const { 0: word, index } of rest.matchAll(
    /"(?:[^"\\]|\\.)*"|\/\/.*|\/\*[\s\S]*?\*\/|@?[\p{L}\p{M}\p{N}_]+|;/gu,
  )) {
    if (word === name) return source.span(end + index, end + index + word.length);
    if (word === ";") break;
  }
  return user.span;
}
