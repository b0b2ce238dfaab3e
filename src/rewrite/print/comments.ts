// Finds the token that each comment of the input belongs to, and the comments that an output has left out.

import type { ParseTree } from "../../parser/tree/parse-tree.ts";
import { docCommentsOf } from "../../unparser/doc-comments.ts";
import { type Comment, commentsIn, lastTokenEnd, nextTokenStart } from "../../unparser/trivia.ts";
import { hasLineEnd } from "../../unparser/writer/line-ends.ts";

export type TextRange = readonly [start: number, end: number];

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
 * does not, all comments lead the second token, unless the text `closes` a part, in which case they all trail. A doc
 * comment always leads.
 */
export function triviaBetween(input: ParseTree, start: number, end: number, closes: boolean = false): Trivia {
  const comments = commentsIn(input, start, end);
  const last = hasLineEnd(comments[0]?.spaceBefore ?? "")
    ? 0
    : comments.findIndex(({ spaceAfter }) => hasLineEnd(spaceAfter)) + 1;
  const endsLine = last > 0 || hasLineEnd(comments[0]?.spaceBefore ?? input.input.text.slice(start, end));
  let trailing = closes && !endsLine ? comments.length : last;
  const doc = trailing > 0 ? docCommentsOf(input).before(end) : undefined;
  while (doc && trailing > 0 && comments[trailing - 1].start >= doc.start) trailing--;
  return {
    start,
    trailEnd: comments[trailing - 1]?.end ?? start,
    leadStart: comments[trailing]?.start ?? end,
    end,
    endsLine,
  };
}

export function triviaBefore(input: ParseTree, node: number): Trivia {
  return triviaBetween(input, lastTokenEnd(input, input.start(node)), input.start(node));
}

export function triviaFrom(input: ParseTree, start: number, closes?: boolean): Trivia {
  return triviaBetween(input, start, nextTokenStart(input, start), closes);
}

/** What a first draft of an output has done with the input. */
export class Draft {
  /** One byte for each character of the input, which is 1 if that character is written. */
  readonly isCopied: Uint8Array;
  /** Whether the draft has a place where a lost comment could go. */
  hasRoom: boolean = false;
  /** The ranges of the comments that go with the elements of changed lists. */
  readonly claims: TextRange[] = [];
  /** The nodes that are written, perhaps with changes, and those that something else is written in place of. */
  readonly written: Set<number> = new Set();
  readonly replaced: Set<number> = new Set();
  /** The outermost node that is copied whole from each offset. */
  readonly wholes: Map<number, number> = new Map();

  constructor(input: ParseTree) {
    this.isCopied = new Uint8Array(input.input.text.length);
  }
}

/** The comments that a draft lacks. Each is handed out once. */
export class LostComments {
  /** Those that an element of a list takes along, and those that nothing does. */
  readonly claimed: CommentPool = new CommentPool();
  readonly orphans: CommentPool = new CommentPool();
  /** The doc comments of the declarations that are still there, by the offsets of those. */
  readonly docs: Map<number, Comment[]> = new Map();
  /** The declarations that are written somewhere while something else has their place. Their doc comments follow them. */
  readonly displaced: Set<number> = new Set();

  constructor(input: ParseTree, { isCopied, claims, written, replaced, wholes }: Draft) {
    const docs = docCommentsOf(input);
    for (const node of replaced) {
      const doc = written.has(node) && docs.of(node);
      if (!doc) continue;
      this.displaced.add(node);
      isCopied.fill(0, doc.start, doc.end);
    }
    const isClaimed = new Uint8Array(claims.length > 0 ? isCopied.length : 0);
    for (const range of claims) isClaimed.fill(1, ...range);
    const survives = (node: number): boolean =>
      written.has(node) || replaced.has(node) || (wholes.get(input.start(node)) ?? Infinity) < node;
    for (let at = isCopied.indexOf(0); at >= 0; ) {
      const start = lastTokenEnd(input, at + 1);
      const end = nextTokenStart(input, start);
      const lost = commentsIn(input, start, end).filter((each) => !isCopied[each.start]);
      const doc = lost.length > 0 ? docs.before(end) : undefined;
      const isDocKept = doc !== undefined && survives(doc.declaration);
      for (const comment of lost) {
        if (isDocKept && comment.start >= doc.start) this.docs.set(end, [...(this.docs.get(end) ?? []), comment]);
        else if (doc && !isDocKept && docs.looksLikeDoc(comment)) continue;
        else (isClaimed[comment.start] ? this.claimed : this.orphans).all.push(comment);
      }
      at = isCopied.indexOf(0, end);
    }
  }

  get isEmpty(): boolean {
    return this.claimed.all.length + this.orphans.all.length + this.docs.size === 0;
  }
}

class CommentPool {
  /** In the order of the input. */
  readonly all: Comment[] = [];
  /** For the index of a comment that is taken, a later index before which all comments are taken too. */
  private readonly skip: number[] = [];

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
