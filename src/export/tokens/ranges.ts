// Character classes as lists of ranges. No text holds half of a surrogate pair, so those code points are in no list.
import { type CharSet, type CodePointRange, LAST_CODE_POINT } from "../../regular/charset.ts";

const FIRST_SURROGATE: number = 0xd800;
const AFTER_SURROGATES: number = 0xe000;

/** All characters, cut into ranges at each of these code points. */
export function cutAt(edges: Iterable<number>): CodePointRange[] {
  const sorted = [...new Set([0, FIRST_SURROGATE, AFTER_SURROGATES, LAST_CODE_POINT + 1, ...edges])].sort(
    (a, b) => a - b,
  );
  return sorted
    .slice(0, -1)
    .map((first, i): CodePointRange => [first, sorted[i + 1] - 1])
    .filter(([first]) => first < FIRST_SURROGATE || first >= AFTER_SURROGATES);
}

/** The characters of a class, and those outside it. */
export function rangesOf(set: CharSet): { inside: CodePointRange[]; outside: CodePointRange[] } {
  const [inside, outside]: CodePointRange[][] = [[], []];
  for (const [first, last] of cutAt(set.edges)) {
    const side = set.has(first) ? inside : outside;
    const previous = side.at(-1);
    if (previous?.[1] === first - 1) side[side.length - 1] = [previous[0], last];
    else side.push([first, last]);
  }
  return { inside, outside };
}

export function sizeOf(ranges: readonly CodePointRange[]): number {
  return ranges.reduce((sum, [first, last]) => sum + last - first + 1, 0);
}
