// The token patterns of an imported grammar. Unlike those of `regular`, they may still refer to other tokens by name.
import { formatSpelling } from "../../grammar/symbols.ts";
import { CharSet, type CodePointRange, LAST_CODE_POINT } from "../../regular/charset.ts";
import { codePointAt } from "../../text/characters.ts";
import { quote } from "../../text/words.ts";

export interface Characters {
  readonly kind: "set";
  readonly ranges: readonly CodePointRange[];
  readonly properties: readonly string[];
  readonly negated: boolean;
}

export type LexerPattern =
  | Characters
  | { readonly kind: "text"; readonly text: string; readonly isCaseless?: boolean }
  | { readonly kind: "sequence" | "union" | "difference"; readonly parts: readonly LexerPattern[] }
  | {
      readonly kind: "repeat";
      readonly body: LexerPattern;
      readonly repeat: "?" | "*" | "+" | "{1}";
      readonly isLazy?: boolean;
    }
  | { readonly kind: "reference"; readonly name: string }
  | { readonly kind: "end" };

export const ANY: Characters = characters([], [], true);
export const NO_TEXT: Characters = characters([]);
export const EMPTY_TEXT: LexerPattern = text("");

export function characters(
  ranges: readonly CodePointRange[],
  properties: readonly string[] = [],
  negated: boolean = false,
): Characters {
  return { kind: "set", ranges, properties, negated };
}

export function anyOf(listed: string): Characters {
  return characters(Array.from(listed, (each) => [codePointAt(each, 0), codePointAt(each, 0)]));
}

export function text(text: string): LexerPattern {
  return { kind: "text", text };
}

export function reference(name: string): LexerPattern {
  return { kind: "reference", name };
}

export function repeated(body: LexerPattern, repeat: "?" | "*" | "+", isLazy: boolean = false): LexerPattern {
  if (isEmptyText(body)) return body;
  if (body === NO_TEXT) return repeat === "+" ? body : EMPTY_TEXT;
  return { kind: "repeat", body, repeat, isLazy };
}

export function sequence(...all: readonly LexerPattern[]): LexerPattern {
  if (all.includes(NO_TEXT)) return NO_TEXT;
  const parts: LexerPattern[] = [];
  for (const part of all.flatMap((each) => (each.kind === "sequence" ? each.parts : each))) {
    const last = parts.at(-1);
    if (part.kind === "text" && last?.kind === "text") parts[parts.length - 1] = text(last.text + part.text);
    else if (!isEmptyText(part)) parts.push(part);
  }
  return parts.length > 1 ? { kind: "sequence", parts } : (parts[0] ?? EMPTY_TEXT);
}

/** Merges adjacent options that are single characters. It keeps the order, which a non-greedy loop may depend on. */
export function union(all: readonly LexerPattern[]): LexerPattern {
  const parts: LexerPattern[] = [];
  for (const part of all.flatMap((each) => (each.kind === "union" ? each.parts : each))) {
    const [a, b] = [parts.at(-1), part].map((each) => each && asCharacters(each));
    if (a && b && !a.negated && !b.negated) parts[parts.length - 1] = unite([a, b]);
    else if (part !== NO_TEXT) parts.push(part);
  }
  return parts.length > 1 ? { kind: "union", parts } : (parts[0] ?? NO_TEXT);
}

export function minus(left: LexerPattern, ...right: readonly LexerPattern[]): LexerPattern {
  return right.length === 0 ? left : { kind: "difference", parts: [left, ...right] };
}

/**
 * A difference at the top of a token does not affect where the token ends; see `TokenPattern.extent`. This wraps one in
 * `{1}`, so that it is matched as a plain set of texts.
 */
export function asPlainSet(pattern: LexerPattern): LexerPattern {
  return pattern.kind === "difference" ? { kind: "repeat", body: pattern, repeat: "{1}" } : pattern;
}

/** Any text up to and including the first `close`. */
export function upTo(close: LexerPattern): LexerPattern {
  const single = asCharacters(close);
  if (single) return sequence(repeated(complement(single), "*"), close);
  const whole = sequence(repeated(ANY, "*"), close);
  return minus(whole, sequence(whole, repeated(ANY, "+")));
}

export function isEmptyText(pattern: LexerPattern): boolean {
  return pattern.kind === "text" && pattern.text === "";
}

export function partsOf(pattern: LexerPattern): readonly LexerPattern[] {
  return "parts" in pattern ? pattern.parts : pattern.kind === "repeat" ? [pattern.body] : [];
}

/** The pattern and all its parts, not following references. */
export function piecesOf(pattern: LexerPattern): LexerPattern[] {
  const pieces = [pattern];
  for (const piece of pieces) for (const part of partsOf(piece)) pieces.push(part);
  return pieces;
}

export function referencesIn(pattern: LexerPattern): string[] {
  return piecesOf(pattern).flatMap((piece) => (piece.kind === "reference" ? piece.name : []));
}

export function mapLeaves(pattern: LexerPattern, change: (leaf: LexerPattern) => LexerPattern): LexerPattern {
  const parts = partsOf(pattern).map((part) => mapLeaves(part, change));
  switch (pattern.kind) {
    case "sequence":
      return parts.reduce((left, right) => sequence(left, right));
    case "union":
      return union(parts);
    case "difference":
      return { kind: "difference", parts };
    case "repeat":
      return pattern.repeat === "{1}" ? asPlainSet(parts[0]) : repeated(parts[0], pattern.repeat, pattern.isLazy);
    default:
      return change(pattern);
  }
}

// Sets of characters.

export function asCharacters(pattern: LexerPattern): Characters | undefined {
  if (pattern.kind === "set") return pattern;
  return pattern.kind === "text" && /^.$/su.test(pattern.text) ? anyOf(pattern.text) : undefined;
}

export function complement(set: Characters): Characters {
  return { ...set, negated: !set.negated };
}

export function unite(sets: readonly Characters[]): Characters {
  if (sets.length === 1) return sets[0];
  return characters(
    sets.flatMap((set) => (set.negated ? rangesWhere([set], ([has]) => has) : set.ranges)),
    sets.flatMap((set) => (set.negated ? [] : set.properties)),
  );
}

export function without(left: Characters, right: Characters): Characters {
  return fromRanges(rangesWhere([left, right], ([inLeft, inRight]) => inLeft && !inRight));
}

/** The set of these ranges. It is written as a complement if it includes the last code point. */
export function fromRanges(ranges: readonly CodePointRange[]): Characters {
  if (!ranges.some(([, last]) => last === LAST_CODE_POINT)) return characters(ranges);
  return complement(characters(rangesWhere([characters(ranges)], ([has]) => !has)));
}

/**
 * Partitions the code points into ranges within which no set changes, and says for each range which sets contain it.
 */
export function partitionBy(sets: readonly Characters[]): { range: CodePointRange; membership: boolean[] }[] {
  const charSets = sets.map(charSetOf);
  const edges = [...new Set([0, LAST_CODE_POINT + 1, ...charSets.flatMap((set) => set.edges)])].sort((a, b) => a - b);
  return edges
    .slice(0, -1)
    .map((first, i) => ({ range: [first, edges[i + 1] - 1], membership: charSets.map((set) => set.has(first)) }));
}

function rangesWhere(sets: readonly Characters[], holds: (membership: boolean[]) => boolean): CodePointRange[] {
  return partitionBy(sets).flatMap(({ range, membership }) => (holds(membership) ? [range] : []));
}

export function charSetOf({ ranges, properties, negated }: Characters): CharSet {
  return new CharSet(ranges, properties, negated);
}

// Letter case.

/**
 * The range in lower case and in upper case. ANTLR converts only the two ends. So it leaves a range as it is if they
 * differ in kind, as in `[0-z]` and `[A-z]`, or if its two cases would differ in length.
 */
function inBothCases(range: CodePointRange): CodePointRange[] {
  const converted = (convert: (letter: string) => string): CodePointRange => {
    const [first, last] = range.map((end) => {
      const other = convert(String.fromCodePoint(end));
      return /^.$/su.test(other) ? codePointAt(other, 0) : end;
    });
    return [first, last];
  };
  const [lower, upper] = [converted((letter) => letter.toLowerCase()), converted((letter) => letter.toUpperCase())];
  const isMixed = (lower[0] === range[0]) !== (lower[1] === range[1]);
  return isMixed || lower[0] === upper[0] || lower[1] - lower[0] !== upper[1] - upper[0] ? [range] : [lower, upper];
}

export function inAnyCase(leaf: LexerPattern): LexerPattern {
  if (leaf.kind === "set") return { ...leaf, ranges: leaf.ranges.flatMap(inBothCases) };
  if (leaf.kind !== "text") return leaf;
  return Array.from(leaf.text).reduce((before, own) => {
    const ranges = anyOf(own).ranges.flatMap(inBothCases);
    return sequence(before, ranges.length > 1 ? characters(ranges) : text(own));
  }, EMPTY_TEXT);
}

// Printing.

const LOOSEST_FIRST: readonly string[] = ["difference", "union", "sequence", "repeat"];

export function printPattern(pattern: LexerPattern): string {
  const operand = (part: LexerPattern): string => {
    const level = LOOSEST_FIRST.indexOf(part.kind);
    const isClear = level < 0 || (level > LOOSEST_FIRST.indexOf(pattern.kind) && part.kind !== "union");
    return isClear ? printPattern(part) : `(${printPattern(part)})`;
  };
  switch (pattern.kind) {
    case "text":
      return formatSpelling(pattern);
    case "end":
      return quote("");
    case "set":
      return charSetOf(pattern).printed;
    case "reference":
      return pattern.name;
    case "sequence":
      return pattern.parts.map(operand).join(" ");
    case "difference":
      return pattern.parts.map(operand).join(" - ");
    case "repeat":
      return operand(pattern.body) + pattern.repeat;
    case "union":
      return pattern.parts.map(operand).join(" | ");
  }
}
