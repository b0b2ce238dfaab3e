// Compares two lists of lines. Myers's algorithm alone takes time quadratic in the number of changes, so the lists are
// first cut at lines that evidently correspond, as in patience diff.
import { diffArrays } from "diff/lib/diff/array.js";

/** A range of the old lines, and the range of the new lines that takes its place. The ends are exclusive. */
export interface Change {
  readonly oldStart: number;
  readonly oldEnd: number;
  readonly newStart: number;
  readonly newEnd: number;
}

type Pair = readonly [oldIndex: number, newIndex: number];

/** A part that needs more edits than this is halved, which bounds the time but may give a longer diff. */
const MAX_EDITS: number = 200;

/** The changes in order, with at least one common line between any two. */
export function changesBetween(before: readonly string[], after: readonly string[]): Change[] {
  const changes: Change[] = [];
  const add = (change: Change): void => {
    const last = changes.at(-1);
    if (last?.oldEnd !== change.oldStart || last.newEnd !== change.newStart) changes.push(change);
    else changes[changes.length - 1] = { ...last, oldEnd: change.oldEnd, newEnd: change.newEnd };
  };
  const compare = (part: Change, mayAnchor: boolean): void => {
    let { oldStart, oldEnd, newStart, newEnd } = part;
    for (; oldStart < oldEnd && newStart < newEnd && before[oldStart] === after[newStart]; oldStart++) newStart++;
    for (; oldStart < oldEnd && newStart < newEnd && before[oldEnd - 1] === after[newEnd - 1]; oldEnd--) newEnd--;
    if (oldStart === oldEnd && newStart === newEnd) return;
    const [oldLines, newLines] = [before.slice(oldStart, oldEnd), after.slice(newStart, newEnd)];
    const known = new Set(oldLines);
    if (!newLines.some((line) => known.has(line))) return void add({ oldStart, oldEnd, newStart, newEnd });
    const steps = diffArrays(oldLines, newLines, { maxEditLength: MAX_EDITS });
    if (steps) {
      for (const { added, removed, count } of steps) {
        const step = {
          oldStart,
          newStart,
          oldEnd: oldStart + (added ? 0 : count),
          newEnd: newStart + (removed ? 0 : count),
        };
        if (added || removed) add(step);
        [oldStart, newStart] = [step.oldEnd, step.newEnd];
      }
      return;
    }
    const anchors = mayAnchor ? longestRisingRun(uniquePairs(oldLines, newLines)) : [];
    const cuts: Pair[] = anchors.length > 0 ? anchors : [[oldLines.length >> 1, newLines.length >> 1]];
    let from: Pair = [0, 0];
    for (const to of [...cuts, [oldLines.length, newLines.length] as const]) {
      const ends = { oldEnd: oldStart + to[0], newEnd: newStart + to[1] };
      compare({ oldStart: oldStart + from[0], newStart: newStart + from[1], ...ends }, false);
      from = to;
    }
  };
  compare({ oldStart: 0, oldEnd: before.length, newStart: 0, newEnd: after.length }, true);
  return changes;
}

/** The places of the lines that occur exactly once in each list, in the order of the old lines. */
function uniquePairs(before: readonly string[], after: readonly string[]): Pair[] {
  const [inOld, inNew] = [before, after].map((lines) => {
    const indexes = new Map<string, number>();
    for (const [index, line] of lines.entries()) indexes.set(line, indexes.has(line) ? -1 : index);
    return indexes;
  });
  return [...inOld].map(([line, index]): Pair => [index, inNew.get(line) ?? -1]).filter(([a, b]) => a >= 0 && b >= 0);
}

/** The longest subsequence whose new indexes increase. */
function longestRisingRun(pairs: readonly Pair[]): Pair[] {
  // `ends[n]` is the pair with the lowest new index that ends a subsequence of n + 1 pairs.
  const ends: Pair[] = [];
  const previous = new Map<Pair, Pair | undefined>();
  for (const pair of pairs) {
    let low = 0;
    for (let high = ends.length; low < high; ) {
      const middle = (low + high) >> 1;
      if (ends[middle][1] < pair[1]) low = middle + 1;
      else high = middle;
    }
    previous.set(pair, ends[low - 1]);
    ends[low] = pair;
  }
  const run: Pair[] = [];
  for (let pair = ends.at(-1); pair; pair = previous.get(pair)) run.push(pair);
  return run.reverse();
}
