import { quote } from "./words.ts";

const NAMES: ReadonlyMap<string, string> = new Map([
  ["\n", "a line end"],
  ["\r", "a carriage return"],
  ["\t", "a tab"],
  [" ", "a blank"],
  ["\u00a0", "a no-break space"],
  ["\u200b", "a zero-width space"],
  ["\ufeff", "a byte-order mark"],
  ["‘", "a curly quote"],
  ["’", "a curly quote"],
  ["“", "a curly quote"],
  ["”", "a curly quote"],
]);

export function codePointAt(text: string, offset: number): number {
  return text.codePointAt(offset) ?? -1;
}

/** How many UTF-16 units a code point takes. */
export function widthOf(codePoint: number): number {
  return codePoint > 0xffff ? 2 : 1;
}

export function isWordCharacter(codePoint: number): boolean {
  return codePoint >= 0 && /[\p{L}\p{Nd}_]/u.test(String.fromCodePoint(codePoint));
}

export function endsInWordCharacter(text: string): boolean {
  return /[\p{L}\p{Nd}_]$/u.test(text);
}

export function isBlank(text: string): boolean {
  return !/\S/.test(text);
}

/** Quotes a character, or names it if it cannot be seen or told from another. */
export function describeCharacter(codePoint: number): string {
  const character = String.fromCodePoint(codePoint);
  const name = NAMES.get(character) ?? (/[\p{C}\p{Z}]/u.test(character) ? "an invisible character" : undefined);
  if (!name) return quote(character);
  return "\n\t ".includes(character) ? name : `${name} (U+${codePoint.toString(16).toUpperCase().padStart(4, "0")})`;
}
