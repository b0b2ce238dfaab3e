import { quote } from "./words.ts";

const NAMES: ReadonlyMap<string, string> = new Map([
  ["\n", "a line end"],
  ["\r", "a carriage return"],
  ["\t", "a tab"],
  [" ", "a space"],
  ["\0", "a null character"],
  ["\f", "a form feed"],
  ["\x1b", "an escape character"],
  ["\u00ad", "a soft hyphen"],
  ["\u2013", "an en dash"],
  ["\u2014", "an em dash"],
  ["\u2212", "a minus sign"],
  ["\u202f", "a narrow no-break space"],
  ["\u3000", "an ideographic space"],
  ["\u037e", "a Greek question mark"],
  ["„", "a curly quote"],
  ["\u00a0", "a no-break space"],
  ["\u200b", "a zero-width space"],
  ["\ufeff", "a byte-order mark"],
  ["‘", "a curly quote"],
  ["’", "a curly quote"],
  ["“", "a curly quote"],
  ["”", "a curly quote"],
]);

const KINDS: readonly (readonly [kind: RegExp, name: string])[] = [
  [/[\p{C}\p{Z}\p{Default_Ignorable_Code_Point}]/u, "an invisible character"],
  [/\p{M}/u, "a combining mark"],
];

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
  return text === "" || text === " " || !/\S/.test(text);
}

/** Quotes a character, or names it if it cannot be seen or told from another. */
export function describeCharacter(codePoint: number): string {
  const character = String.fromCodePoint(codePoint);
  const name = NAMES.get(character) ?? KINDS.find(([kind]) => kind.test(character))?.[1] ?? quote(character);
  const isPlain = /[\n\t -~]/.test(character);
  return isPlain ? name : `${name} (U+${codePoint.toString(16).toUpperCase().padStart(4, "0")})`;
}

/** The first character of a word that may look like a Latin letter and is none, in a word that has Latin letters too. */
export function foreignLetterIn(word: string): number | undefined {
  return /[a-z]/i.test(word)
    ? /[\p{Script=Cyrillic}\p{Script=Greek}\uff00-\uffef]/u.exec(word)?.[0].codePointAt(0)
    : undefined;
}

/** Whether there is a word character on both sides of the offset. */
export function isWithinWord(text: string, offset: number): boolean {
  return isWordCharacter(codePointAt(text, offset)) && endsInWordCharacter(text.slice(Math.max(0, offset - 2), offset));
}
