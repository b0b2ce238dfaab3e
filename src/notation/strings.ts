import { CharSet, type CodePointRange, isUnicodeProperty, LAST_CODE_POINT } from "../regular/charset.ts";
import { codePointAt } from "../text/characters.ts";
import { Failure } from "../text/diagnostic.ts";
import type { Span } from "../text/source.ts";
import { backwardRange, propertyInString, unknownEscape, unknownProperty } from "./errors.ts";
import type { Word } from "./syntax.ts";

const CONTROLS: ReadonlyMap<string, string> = new Map([
  ["\\n", "\n"],
  ["\\r", "\r"],
  ["\\t", "\t"],
]);

/** One character, escaped or not, or a Unicode property. */
interface Unit {
  readonly written: string;
  readonly span: Span;
}

/** The text of `"…"`. */
export function decodeString(word: Word): string {
  if (!word.text.includes("\\")) return word.text.slice(1, -1);
  return unitsOf(word, 1, -1).map(characterOf).join("");
}

/** The set of `[…]`. */
export function decodeClass(word: Word): CharSet {
  const negated = word.text[1] === "^";
  const units = unitsOf(word, negated ? 2 : 1, -1);
  const ranges: CodePointRange[] = [];
  const properties: string[] = [];
  for (let i = 0; i < units.length; i++) {
    const property = propertyOf(units[i]);
    if (property !== undefined) {
      properties.push(property);
      continue;
    }
    const first = units[i];
    if (units[i + 1]?.written === "-" && i + 2 < units.length) i += 2;
    const range = [codePointAt(characterOf(first), 0), codePointAt(characterOf(units[i]), 0)] as const;
    if (range[0] > range[1]) throw new Failure(backwardRange({ ...first.span, end: units[i].span.end }));
    ranges.push(range);
  }
  return new CharSet(ranges, properties, negated);
}

/** What an escape stands for outside of strings and classes. */
export function decodeEscape({ text, span }: Word): string | CharSet {
  const unit = { written: text, span };
  const property = propertyOf(unit);
  return property === undefined ? characterOf(unit) : new CharSet([], [property]);
}

function unitsOf({ text, span }: Word, from: number, to: number): Unit[] {
  return Array.from(text.slice(from, to).matchAll(/\\[up]\{[^}]*\}|\\?./gsu), ({ 0: written, index }) => {
    const start = span.start + from + index;
    return { written, span: span.source.span(start, start + written.length) };
  });
}

function propertyOf({ written, span }: Unit): string | undefined {
  const name = /^\\p\{(.*)\}$/.exec(written)?.[1];
  if (name !== undefined && !isUnicodeProperty(name)) throw new Failure(unknownProperty(span, name));
  return name;
}

function characterOf({ written, span }: Unit): string {
  if (written[0] !== "\\") return written;
  if (written.startsWith("\\p{")) throw new Failure(propertyInString(span));
  if (/^\\[^\p{L}\p{N}]$/u.test(written)) return written.slice(1);
  const codePoint = Number.parseInt(/^\\u\{([\da-f]+)\}$/i.exec(written)?.[1] ?? "", 16);
  const character = codePoint <= LAST_CODE_POINT ? String.fromCodePoint(codePoint) : CONTROLS.get(written);
  if (character === undefined) throw new Failure(unknownEscape(span, written));
  return character;
}

/** A file's name. Backslashes, single or doubled, separate its folders as `/` does, so a term works on every system. */
export function decodePath(word: Word): string {
  const inner = word.text.slice(1, -1).replace(/\\\\|\\(?!"|u\{)/g, (backslashes) => "\\/".slice(-backslashes.length));
  return decodeString({ ...word, text: `"${inner}"` });
}
