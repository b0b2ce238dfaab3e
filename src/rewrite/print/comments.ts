// Finds the token that each comment of the input belongs to, and the comments that an output has left out.

import type { ParseTree } from "../../parser/tree/parse-tree.ts";
import { isBlank } from "../../text/characters.ts";
import { hasLineEnd } from "../../unparser/writer/line-ends.ts";

export interface Comment {
  readonly start: number;
  readonly end: number;
  /** The whitespace on its two sides. */
  readonly spaceBefore: string;
  readonly spaceAfter: string;
}

/**
 * The whitespace and comments between two tokens. The comments up to `trailEnd` trail the first token, and those from
 * `leadStart` on lead the second.
 */
export interface Trivia {
  readonly start: number;
  readonly trailEnd: number;
  readonly leadStart: number;
  readonly end: number;
  readonly endsLine: boolean;
}

/**
 * Divides the text between two tokens. If the first token's line ends here, the comments on that line trail it. If it
 * does not, all comments lead the second token, unless the text `closes` a part, in which case they all trail.
 */
export function triviaBetween(input: ParseTree, start: number, end: number, closes: boolean = false): Trivia {
  const comments = commentsIn(input, start, end);
  const last = hasLineEnd(comments[0]?.spaceBefore ?? "")
    ? 0
    : comments.findIndex(({ spaceAfter }) => hasLineEnd(spaceAfter)) + 1;
  const endsLine = last > 0 || hasLineEnd(comments[0]?.spaceBefore ?? input.input.text.slice(start, end));
  const trailing = closes && !endsLine ? comments.length : last;
  return {
    start,
    trailEnd: comments[trailing - 1]?.end ?? start,
    leadStart: comments[trailing]?.start ?? end,
    end,
    endsLine,
  };
}

export function triviaBefore(input: ParseTree, node: number): Trivia {
  const before = input.tokenAt(input.start(node) - 1);
  return triviaBetween(input, before === undefined ? 0 : input.end(before), input.start(node));
}

export function triviaFrom(input: ParseTree, start: number, closes?: boolean): Trivia {
  return triviaBetween(input, start, nextToken(input, start), closes);
}

function nextToken(input: ParseTree, from: number): number {
  let at = from;
  while (at < input.input.text.length && !input.isTokenStart(at)) at++;
  return at;
}

function commentsIn(input: ParseTree, start: number, end: number): Comment[] {
  const { text } = input.input;
  if (isBlank(text.slice(start, end))) return [];
  const ranges: [number, number][] = [];
  let at = start;
  for (const piece of input.tables.whitespace.split(text.slice(start, end))) {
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

/** The comments that a first draft of an output lacks. Each is handed out once. */
export class LostComments {
  private readonly all: Comment[] = [];
  /** For the index of a comment that is taken, a later index before which all comments are taken too. */
  private readonly skip: number[] = [];

  /** `isCopied` marks the characters of the input that the draft has. */
  constructor(input: ParseTree, isCopied: Uint8Array) {
    for (let at = isCopied.indexOf(0); at >= 0; ) {
      const token = input.tokenAt(at);
      const start = token === undefined ? 0 : input.end(token);
      const end = nextToken(input, start);
      for (const comment of commentsIn(input, start, end)) if (!isCopied[comment.start]) this.all.push(comment);
      at = isCopied.indexOf(0, end);
    }
  }

  get isEmpty(): boolean {
    return this.all.length === 0;
  }

  take(start: number, end: number): Comment[] {
    const { all, skip } = this;
    let first = 0;
    for (let beyond = all.length; first < beyond; ) {
      const middle = (first + beyond) >> 1;
      if (all[middle].start < start) first = middle + 1;
      else beyond = middle;
    }
    const taken: Comment[] = [];
    const passed: number[] = [];
    let i = first;
    for (; i < all.length && all[i].start < end; i = skip[i] ?? i + 1) {
      if (skip[i] === undefined) taken.push(all[i]);
      passed.push(i);
    }
    for (const each of passed) skip[each] = i;
    return taken;
  }
}
