// Takes apart the text between two tokens of the input.
import type { ParseTree } from "../parser/tree/parse-tree.ts";
import { isBlank } from "../text/characters.ts";

export interface Comment {
  readonly start: number;
  readonly end: number;
  /** The whitespace on its two sides. */
  readonly spaceBefore: string;
  readonly spaceAfter: string;
}

/** The offset of the first token at or after `from`, or else the end of the input. */
export function nextTokenStart(tree: ParseTree, from: number): number {
  let at = from;
  while (at < tree.input.text.length && !tree.isTokenStart(at)) at++;
  return at;
}

/** The end of the last token that begins before `offset`, or else 0. */
export function lastTokenEnd(tree: ParseTree, offset: number): number {
  const token = tree.tokenAt(offset - 1);
  return token === undefined ? 0 : tree.end(token);
}

export function commentsIn(tree: ParseTree, start: number, end: number): Comment[] {
  const { text } = tree.input;
  if (isBlank(text.slice(start, end))) return [];
  const ranges: [number, number][] = [];
  let at = start;
  for (const piece of tree.tables.whitespace.split(text.slice(start, end))) {
    if (!isBlank(piece)) ranges.push([at + piece.length - piece.trimStart().length, at + piece.trimEnd().length]);
    at += piece.length;
  }
  return ranges.map(([from, to], i) => ({
    start: from,
    end: to,
    spaceBefore: text.slice(ranges[i - 1]?.[1] ?? start, from),
    spaceAfter: text.slice(to, ranges[i + 1]?.[0] ?? end),
  }));
}
