// Decodes ANTLR's literals, ranges and character sets.

import type { Word } from "../../notation/syntax.ts";
import { type CodePointRange, isUnicodeProperty, LAST_CODE_POINT } from "../../regular/charset.ts";
import { codePointAt } from "../../text/characters.ts";
import { Failure } from "../../text/diagnostic.ts";
import { type Span, spanning } from "../../text/source.ts";
import { badEscape, badRange, emptyLiteral, unknownProperty } from "../errors.ts";
import { type Characters, characters, unite } from "../model/patterns.ts";

const UNIT: RegExp = /\\[upP]\{[^}]*\}|\\u[\da-fA-F]{4}|\\?./gsu;
const CONTROLS: Readonly<Record<string, string>> = { n: "\n", r: "\r", t: "\t", b: "\b", f: "\f" };

export function decodeLiteral(word: Word): string {
  if (word.text.length === 2) throw new Failure(emptyLiteral(word.span));
  return unitsOf(word).map(characterOf).join("");
}

export function decodeRange(first: Word, last: Word): Characters {
  return characters([rangeOf(decodeLiteral(first), decodeLiteral(last), spanning(first.span, last.span))]);
}

export function decodeSet(word: Word): Characters {
  const units = unitsOf(word);
  const isProperty = (unit: Word): boolean => /^\\p\{/i.test(unit.text);
  const sets: Characters[] = [];
  for (let i = 0; i < units.length; i++) {
    const first = units[i];
    if (isProperty(first)) {
      sets.push(characters([], [propertyOf(first)], first.text[1] === "P"));
      continue;
    }
    if (units[i + 1]?.text === "-" && i + 2 < units.length) i += 2;
    sets.push(characters([rangeOf(characterOf(first), characterOf(units[i]), spanning(first.span, units[i].span))]));
  }
  return unite(sets);
}

function unitsOf({ text, span }: Word): Word[] {
  return Array.from(text.slice(1, -1).matchAll(UNIT), ({ 0: text, index }) => ({
    text,
    span: span.source.span(span.start + 1 + index, span.start + 1 + index + text.length),
  }));
}

function rangeOf(first: string, last: string, at: Span): CodePointRange {
  const range = [codePointAt(first, 0), codePointAt(last, 0)] as const;
  if (range[0] > range[1] || ![first, last].every((each) => /^.$/su.test(each))) throw new Failure(badRange(at));
  return range;
}

function characterOf({ text, span }: Word): string {
  if (text[0] !== "\\") return text;
  if (/^\\[^\p{L}\p{N}]$/u.test(text)) return text.slice(1);
  const codePoint = Number.parseInt(/^\\u\{?([\da-fA-F]+)\}?$/.exec(text)?.[1] ?? "", 16);
  if (codePoint <= LAST_CODE_POINT) return String.fromCodePoint(codePoint);
  if (text.length === 2 && text[1] in CONTROLS) return CONTROLS[text[1]];
  throw new Failure(badEscape(span, text));
}

/** JavaScript's spelling of a Unicode property. ANTLR also accepts a bare script name, and any letter case. */
function propertyOf({ text, span }: Word): string {
  const name = text.slice(3, -1);
  const titled = name.toLowerCase().replace(/(?<![a-z])[a-z]/g, (letter) => letter.toUpperCase());
  const spellings = [name, titled, titled.replace(/^X?id_/i, (id) => id.toUpperCase()), `Script=${titled}`];
  const known = spellings.find(isUnicodeProperty);
  if (known === undefined) throw new Failure(unknownProperty(span, name));
  return known;
}
