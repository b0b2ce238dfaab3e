import { escaped } from "../text/words.ts";

export const LAST_CODE_POINT: number = 0x10ffff;

export type CodePointRange = readonly [first: number, last: number];

/**
 * A character class. Unicode properties stay symbolic, because listing the members of one takes a pass over all code
 * points, and matching a text never needs that.
 */
export class CharSet {
  /** The class as the notation writes it. Classes that print alike are equal. */
  readonly printed: string;
  private readonly ranges: readonly CodePointRange[];
  private readonly properties: RegExp | undefined;
  private knownEdges: number[] | undefined;

  constructor(
    ranges: readonly CodePointRange[],
    properties: readonly string[] = [],
    private readonly negated: boolean = false,
  ) {
    this.ranges = merge(ranges);
    const named = [...new Set(properties)]
      .sort()
      .map((property) => `\\p{${property}}`)
      .join("");
    this.properties = named ? new RegExp(`[${named}]`, "u") : undefined;
    this.printed = `[${negated ? "^" : ""}${this.ranges.map(printRange).join("")}${named}]`;
  }

  has(codePoint: number): boolean {
    const listed =
      this.ranges.some(([first, last]) => first <= codePoint && codePoint <= last) ||
      (this.properties?.test(String.fromCodePoint(codePoint)) ?? false);
    return listed !== this.negated;
  }

  get isAscii(): boolean {
    return !this.negated && !this.properties && this.ranges.every(([, last]) => last < 128);
  }

  /** The code points at which membership may change. */
  get edges(): readonly number[] {
    if (this.knownEdges) return this.knownEdges;
    this.knownEdges = this.ranges.flatMap(([first, last]) => [first, last + 1]);
    for (let codePoint = 0, inside = false; this.properties && codePoint <= LAST_CODE_POINT; codePoint++) {
      if (this.properties.test(String.fromCodePoint(codePoint)) === inside) continue;
      this.knownEdges.push(codePoint);
      inside = !inside;
    }
    return this.knownEdges;
  }
}

export function isUnicodeProperty(name: string): boolean {
  try {
    return /^[\w=]+$/.test(name) && Boolean(new RegExp(`\\p{${name}}`, "u"));
  } catch {
    return false;
  }
}

function merge(ranges: readonly CodePointRange[]): CodePointRange[] {
  const merged: [number, number][] = [];
  for (const [first, last] of ranges.toSorted((a, b) => a[0] - b[0])) {
    const previous = merged.at(-1);
    if (previous && first <= previous[1] + 1) previous[1] = Math.max(previous[1], last);
    else merged.push([first, last]);
  }
  return merged;
}

function printRange([first, last]: CodePointRange): string {
  const print = (codePoint: number): string => escaped(String.fromCodePoint(codePoint)).replace(/^[[\]^-]$/, "\\$&");
  return first === last ? print(first) : `${print(first)}${last > first + 1 ? "-" : ""}${print(last)}`;
}

/** The text of a range of code points, without the surrogates. */
export function allCharacters(first: number, last: number): string {
  const units = new Uint16Array(2 * (last - first + 1));
  let length = 0;
  for (let codePoint = first; codePoint <= last; codePoint++) {
    if (codePoint > 0xffff) units[length++] = 0xd7c0 + (codePoint >> 10);
    if (codePoint < 0xd800 || codePoint > 0xdfff)
      units[length++] = codePoint > 0xffff ? 0xdc00 + (codePoint & 0x3ff) : codePoint;
  }
  return new TextDecoder("utf-16le", { ignoreBOM: true }).decode(units.subarray(0, length));
}
