import { codePointAt } from "../text/characters.ts";
import { lastAtMost } from "../text/source.ts";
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
  readonly ranges: readonly CodePointRange[];
  readonly propertyNames: readonly string[];
  private readonly firsts: readonly number[];
  private readonly properties: RegExp | undefined;
  private knownEdges: number[] | undefined;

  constructor(
    ranges: readonly CodePointRange[],
    properties: readonly string[] = [],
    readonly negated: boolean = false,
  ) {
    this.ranges = merge(ranges);
    this.firsts = this.ranges.map(([first]) => first);
    this.propertyNames = [...new Set(properties)].sort();
    const named = this.propertyNames.map((property) => `\\p{${property}}`).join("");
    this.properties = named ? new RegExp(`[${named}]`, "u") : undefined;
    this.printed = `[${negated ? "^" : ""}${this.ranges.map(printRange).join("")}${named}]`;
  }

  has(codePoint: number): boolean {
    // An imported grammar may list all the letters of Unicode, in hundreds of ranges.
    const at = lastAtMost(this.firsts, codePoint);
    const listed =
      (at >= 0 && codePoint <= this.ranges[at][1]) || (this.properties?.test(String.fromCodePoint(codePoint)) ?? false);
    return listed !== this.negated;
  }

  get isAscii(): boolean {
    return !this.negated && !this.properties && this.ranges.every(([, last]) => last < 128);
  }

  /** The code points at which membership may change. */
  get edges(): readonly number[] {
    if (this.knownEdges) return this.knownEdges;
    this.knownEdges = this.ranges.flatMap(([first, last]) => [first, last + 1]);
    if (this.properties) {
      // Bounded runs keep the matcher's stack small. An edge too many does no harm.
      const members = this.properties.source.slice(1, -1);
      const runs = new RegExp(`[${members}]{1,4096}|[^${members}]{1,4096}`, "gu");
      for (const [run] of allCharacters().matchAll(runs)) this.knownEdges.push(codePointAt(run, 0));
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

let everything: string | undefined;

/** Every character, in the order of the code points. One match over this is much quicker than a test of each. */
export function allCharacters(): string {
  if (everything) return everything;
  const units = new Uint16Array(2 * (LAST_CODE_POINT + 1));
  let length = 0;
  for (let codePoint = 0; codePoint <= 0xffff; codePoint++)
    if (codePoint < 0xd800 || codePoint > 0xdfff) units[length++] = codePoint;
  for (let high = 0xd800; high < 0xdc00; high++) {
    for (let low = 0xdc00; low <= 0xdfff; low++) {
      units[length++] = high;
      units[length++] = low;
    }
  }
  everything = new TextDecoder("utf-16le", { ignoreBOM: true }).decode(units.subarray(0, length));
  return everything;
}

let cased: string[] | undefined;

/** The characters beyond ASCII that have another case. All of them lie in the first two planes. */
export function casedCharacters(): readonly string[] {
  const all = allCharacters();
  cased ??= all.slice(0x80, all.indexOf("\u{20000}")).match(/\p{Changes_When_Casemapped}/gu) ?? [];
  return cased;
}
