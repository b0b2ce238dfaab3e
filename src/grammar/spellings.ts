import { codePointAt } from "../text/characters.ts";
import type { Language } from "./language.ts";
import { isLiteralOf } from "./lexical.ts";

/** Ways to number a name, the most readable first. */
const SUFFIXES: readonly ((count: number) => string)[] = [
  (count: number): string => `_${count}`,
  (count: number): string => `${count}`,
  (count: number): string => letters(count),
  (count: number): string => letters(count).toUpperCase(),
];

/** A scheme is given up after this many spellings in a row that the token does not accept. */
const MOST_MISSES: number = 30;
const MOST_OTHERS: number = 10_000;

/** Other spellings for `name` as a `token`. None is a literal, which would win over it. They end if the token's texts do. */
export function* spellingsOf(name: string, token: string, language: Language): Generator<string> {
  const regex = language.tokens.get(token)?.pattern.regex;
  const fits = (text: string): boolean => !isLiteralOf(language, text) && (regex?.accepts(text) ?? true);
  const stem = name.replace(/(?<=.)_\d+$/, "");
  for (const suffix of SUFFIXES) {
    for (let count = 1, misses = 0; misses < MOST_MISSES; count++) {
      misses = fits(stem + suffix(count)) ? 0 : misses + 1;
      if (misses === 0) yield stem + suffix(count);
    }
  }
  // The pattern takes no suffix, as with names of one letter: change one character, or repeat one.
  const characters = [...name];
  for (let step = 1; step < MOST_OTHERS; step++) {
    const [at, distance] = [characters.length - 1 - (step % characters.length), Math.ceil(step / characters.length)];
    const shifted = [distance, -distance]
      .map((by) => codePointAt(characters[at], 0) + by)
      .filter((code) => code > 32 && code < 0xd800);
    const others = shifted.map((code) => characters.with(at, String.fromCodePoint(code)).join(""));
    yield* [
      ...others,
      ...(distance < MOST_MISSES ? [characters.with(at, characters[at].repeat(distance + 1)).join("")] : []),
    ].filter(fits);
  }
}

/** a, b, …, z, aa, ab, … */
function letters(count: number): string {
  return count === 0 ? "" : letters(Math.floor((count - 1) / 26)) + String.fromCharCode(97 + ((count - 1) % 26));
}
