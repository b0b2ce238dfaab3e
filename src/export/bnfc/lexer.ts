// Prints patterns as BNFC's regular expressions.

import { CharSet, type CodePointRange } from "../../regular/charset.ts";
import type { TokenPattern } from "../../regular/pattern.ts";
import { oneOf, type Regex, repeat, sequence } from "../../regular/regex.ts";
import { rangesOf, sizeOf } from "../tokens/ranges.ts";

const ESCAPES: Readonly<Record<string, string>> = { "\n": "\\n", "\r": "\\r", "\t": "\\t", "\f": "\\f", "\\": "\\\\" };
/** How many characters beyond ASCII one class may list. */
const MAX_LISTED: number = 512;

const LETTERS: readonly CodePointRange[] = rangesIn("AZazÀÖØöøÿ");

/** The Haskell back end looks for keywords with this pattern, so its lexer has it even if no rule uses `Ident`. */
export const IDENT: Regex = sequence(
  oneOf(new CharSet(LETTERS)),
  repeat(oneOf(new CharSet([...LETTERS, ...rangesIn("09__''")])), 0, Infinity),
);

/** Each two characters are the ends of a range. */
function rangesIn(ends: string): CodePointRange[] {
  return Array.from({ length: ends.length / 2 }, (_, i) => [ends.charCodeAt(2 * i), ends.charCodeAt(2 * i + 1)]);
}

type Binding = "union" | "sequence" | "atom";

/** Is told of a class that had to be changed, and whether it now has all characters beyond ASCII, or none. */
type OnLargeClass = (keepsAll: boolean) => void;

export function quoted(text: string, mark: string = '"'): string {
  return mark + Array.from(text, (each) => (each === mark ? `\\${mark}` : (ESCAPES[each] ?? each))).join("") + mark;
}

/** For a plain pattern. `place` is the loosest form that needs no parentheses there. */
export function printPattern({ shape }: TokenPattern, onLargeClass: OnLargeClass, place: Binding = "union"): string {
  if (shape.kind === "set") return printSet(shape.set, onLargeClass);
  if (shape.kind === "text") {
    if (shape.text === "") return "eps";
    return [...shape.text].length === 1 ? quoted(shape.text, "'") : `{${quoted(shape.text)}}`;
  }
  if (shape.kind === "repeat") {
    const printed =
      printPattern(shape.body, onLargeClass, "atom") + (shape.max === 1 ? "?" : shape.min === 0 ? "*" : "+");
    return place === "atom" ? `(${printed})` : printed;
  }
  const isUnion = shape.kind === "union";
  const parts = shape.parts.map((part) => printPattern(part, onLargeClass, isUnion ? "union" : "sequence"));
  const printed = parts.join(isUnion ? " | " : " ");
  return place === "atom" || (isUnion && place === "sequence") ? `(${printed})` : printed;
}

/** What a printed pattern has that BNFC does not write correctly for Flex. */
export function troubleForFlex(printed: string): string | undefined {
  const strings = /(\(char - )?[[{]?("(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)')/gsu;
  const all = [...printed.matchAll(strings)];
  if (all.some(([, , text]) => /[^\0-\x7f]/.test(text))) return "a character beyond ASCII";
  if (all.some(([, isNegated, text]) => !isNegated && text.includes(" "))) return "a space";
  return printed.replace(strings, "").includes("char") ? "[^]" : undefined;
}

/** BNFC has no ranges. Its `letter` is not used, since that has the letters of Latin-1 in some back ends only. */
function printSet(set: CharSet, onLargeClass: OnLargeClass): string {
  const { inside, outside } = rangesOf(set);
  const isNegated = sizeOf(outside) < sizeOf(inside);
  const all = isNegated ? outside : inside;
  const ascii = all.flatMap(([first, last]): CodePointRange[] => (first < 128 ? [[first, Math.min(last, 127)]] : []));
  const isTooLarge = sizeOf(all) - sizeOf(ascii) > MAX_LISTED;
  if (isTooLarge) onLargeClass(isNegated);
  const visible = ascii.map(([first, last]): CodePointRange => [Math.max(first, 32), Math.min(last, 126)]);
  const characters = (!isTooLarge ? all : isNegated ? ascii : visible)
    .flatMap(([first, last]) => Array.from({ length: last - first + 1 }, (_, i) => String.fromCodePoint(first + i)))
    .join("");
  const listed = characters === "0123456789" ? "digit" : `[${quoted(characters)}]`;
  return !isNegated ? listed : characters === "" ? "char" : `(char - ${listed})`;
}
