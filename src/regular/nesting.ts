import { isSpelledAt, type Spelling } from "./caseless.ts";

/** The two strings of a comment that nests. No text matches both. */
export interface Delimiters {
  readonly open: Spelling;
  readonly close: Spelling;
}

/** In place of the end of a comment that has none. */
export const UNCLOSED: number = -1;

/**
 * For one text, the ends of some nested comments by their starts. A parser may ask for the comment at every opener, for
 * instance if the openers stand in strings that are made of glued tokens. Without these it would take quadratic time.
 */
export type KnownEnds = Map<Delimiters, Map<number, number>>;

/** Of openers that are closer together than this, only the first is remembered, and so is no shorter comment. */
const REMEMBERED_DISTANCE: number = 64;

/**
 * The end of the comment whose opener stands at `start`, or `UNCLOSED` if it does not end by `limit`. Within the comment
 * only its own two delimiters count, from left to right. Where both match, the longer one does.
 */
export function endOfNested(comment: Delimiters, text: string, start: number, limit: number, known: KnownEnds): number {
  const { open, close } = comment;
  const ends = known.get(comment) ?? new Map<number, number>();
  if (ends.size === 0) known.set(comment, ends);
  // Some of the comments that are still open, each with the depth around it.
  const pending: { start: number; depth: number }[] = [];
  let depth = 0;
  for (let at = start; at < limit; ) {
    const opening = lengthAt(open, text, at, limit);
    const closing = depth > 0 ? lengthAt(close, text, at, limit) : 0;
    if (closing > opening) {
      at += closing;
      depth--;
      const closed = pending.at(-1)?.depth === depth ? pending.pop() : undefined;
      if (closed && at - closed.start >= REMEMBERED_DISTANCE) ends.set(closed.start, at);
    } else if (opening > 0) {
      const end = ends.get(at);
      if (end === UNCLOSED) break;
      if (end === undefined && at >= (pending.at(-1)?.start ?? -Infinity) + REMEMBERED_DISTANCE)
        pending.push({ start: at, depth });
      if (end === undefined) depth++;
      at = end ?? at + opening;
    } else {
      at++;
    }
    if (depth === 0) return at;
  }
  for (const each of pending) ends.set(each.start, UNCLOSED);
  return UNCLOSED;
}

/** The delimiter's length if it stands at the offset `at`, or else 0. */
export function lengthAt(delimiter: Spelling, text: string, at: number, limit: number): number {
  const { length } = delimiter.text;
  const first = delimiter.text.charCodeAt(0);
  // The first character rules out most places. The two cases of an ASCII letter differ only in the bit 32.
  if (first < 128 && (first | 32) !== (text.charCodeAt(at) | 32)) return 0;
  return at + length <= limit && isSpelledAt(delimiter, text, at) ? length : 0;
}
