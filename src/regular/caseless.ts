import { codePointAt } from "../text/characters.ts";
import { CharSet } from "./charset.ts";
import { EMPTY, oneOf, type Regex, sequence } from "./regex.ts";

/** Whether the text has a letter that can be written in another case. */
export function hasCase(text: string): boolean {
  return [...text].some((character) => casesOf(character).length > 1);
}

/** The text with each of its letters in either case. */
export function inAnyCase(text: string): Regex {
  const sets = [...text].map((character) => new CharSet(casesOf(character).map((code) => [code, code])));
  return sets.reduceRight((rest, set) => sequence(oneOf(set), rest), EMPTY);
}

/** A case that takes several characters, such as the `SS` of `ß`, does not count. */
function casesOf(character: string): number[] {
  const cases = new Set([character, character.toLowerCase(), character.toUpperCase()]);
  return [...cases].filter((each) => [...each].length === 1).map((each) => codePointAt(each, 0));
}
