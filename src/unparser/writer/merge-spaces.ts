// Joins the whitespace on the two sides of something that has been removed, as someone who deletes it by hand would.
import { lastLineStart, lineEndCount } from "./line-ends.ts";

/** What surrounds the place: the indentation of the line above it, and whether it is an end of the output. */
export interface Surroundings {
  readonly above: string;
  readonly isAtStart: boolean;
  readonly isAtEnd: boolean;
}

/** The comments of both sides stay. */
export function mergeSpaces(before: string, after: string, { above, isAtStart, isAtEnd }: Surroundings): string {
  const [head, tail] = [before.trimEnd(), after.trimStart()];
  const [left, right] = [before.slice(head.length), after.slice(0, after.length - tail.length)];
  const [leftLines, rightLines] = [lineEndCount(left), lineEndCount(right)];
  const isLast = isAtEnd && tail === "";
  if (isAtStart && head === "" && !isLast) return left + tail;
  if (leftLines + rightLines === 0) {
    const [shorter, longer] = right.length < left.length ? [right, left] : [left, right];
    return head + (head + tail === "" ? shorter : longer) + tail;
  }
  if (leftLines === 0) return head + right + tail;
  if (rightLines === 0) return head + left + tail;
  // An empty line stays if either side has one, unless it would then be the first or the last line of a block.
  const [leftStart, rightStart] = [lastLineStart(left), lastLineStart(right)];
  const closes = isLast || right.length - rightStart < left.length - leftStart;
  const opens = head === "" && left.length - leftStart > above.length;
  const keepsLeft = closes && opens ? leftLines < rightLines : opens || (!closes && leftLines > rightLines);
  return head + (keepsLeft ? left.slice(0, leftStart) + right.slice(rightStart) : right) + tail;
}
