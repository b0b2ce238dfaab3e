// Strings that match in any letter case. Two characters are cases of one letter if `foldCase` makes them equal.
import { codePointAt } from "../text/characters.ts";
import { CharSet, casedCharacters } from "./charset.ts";
import { EMPTY, exactly, oneOf, type Regex, sequence } from "./regex.ts";

/** A string of a grammar. One without any letter that has a case is never marked as caseless. */
export interface Spelling {
  readonly text: string;
  readonly isCaseless?: boolean;
}

/** The texts that a string matches. All of them have its length. */
export function regexOfSpelling({ text, isCaseless }: Spelling): Regex {
  if (!isCaseless) return exactly(text);
  return [...text].reduceRight((rest, character) => sequence(oneOf(casesOf(character)), rest), EMPTY);
}

/** Whether the string matches the whole of `text`. */
export function spells({ text: own, isCaseless }: Spelling, text: string): boolean {
  return own === text || (Boolean(isCaseless) && own.length === text.length && foldCase(own) === foldCase(text));
}

/** Whether the string matches in `text` from the offset `start` on. */
export function isSpelledAt(spelling: Spelling, text: string, start: number): boolean {
  return spelling.isCaseless
    ? spells(spelling, text.slice(start, start + spelling.text.length))
    : text.startsWith(spelling.text, start);
}

/** Two strings have the same key if they match the same texts. */
export function keyOfSpelling({ text, isCaseless }: Spelling): string {
  return isCaseless ? `@${foldCase(text)}` : `"${text}`;
}

/** Whether the text has a letter that can be written in another case. */
export function hasCase(text: string): boolean {
  return [...text].some((character) => otherCasesOf(character).length > 0);
}

/** The text with one fixed case for each letter. */
export function foldCase(text: string): string {
  return /^[\0-\x7f]*$/.test(text) ? text.toLowerCase() : Array.from(text, foldCharacter).join("");
}

/** The class of a character and its other cases. */
export function casesOf(character: string): CharSet {
  const codePoints = [character, ...otherCasesOf(character)].map((each) => codePointAt(each, 0));
  return new CharSet(codePoints.map((codePoint) => [codePoint, codePoint]));
}

/**
 * Going by way of the capital joins `σ` and `ς`. A case of several characters, such as the `SS` of `ß`, does not count.
 * Nor does one that leads into ASCII, or else the Kelvin sign would be a `k`, and the dotless `ı` an `i`.
 */
function foldCharacter(character: string): string {
  const isAlike = (other: string): boolean =>
    other.length === character.length && isAscii(other) === isAscii(character);
  const capital = isAlike(character.toUpperCase()) ? character.toUpperCase() : character;
  return isAlike(capital.toLowerCase()) ? capital.toLowerCase() : capital;
}

function isAscii(character: string): boolean {
  return character < "\x80";
}

/** The letters beyond ASCII by their folded case. Listing them takes a while, so it waits until one is asked for. */
let letters: Map<string, string[]> | undefined;

function otherCasesOf(character: string): string[] {
  if (!/\p{Changes_When_Casemapped}/u.test(character)) return [];
  if (isAscii(character))
    return [character.toLowerCase(), character.toUpperCase()].filter((each) => each !== character);
  if (!letters) {
    letters = new Map();
    for (const each of casedCharacters())
      letters.set(foldCharacter(each), [...(letters.get(foldCharacter(each)) ?? []), each]);
  }
  return letters.get(foldCharacter(character))?.filter((each) => each !== character) ?? [];
}
