import { codePointAt, widthOf } from "../text/characters.ts";
import { reserveMemory } from "../text/memory.ts";
import { Automaton, DEAD, START, UNBUILT } from "./automaton.ts";
import { isSpelledAt, keyOfSpelling, regexOfSpelling } from "./caseless.ts";
import { type Delimiters, endOfNested, type KnownEnds, lengthAt, UNCLOSED } from "./nesting.ts";
import type { TokenPattern } from "./pattern.ts";
import { EMPTY, type Regex, repeat, union } from "./regex.ts";

/**
 * A transition is the next state times two, plus this flag if a piece may end after the character. If the piece cannot
 * continue, the next state is `START`.
 */
export const ENDS_PIECE = 1;

/**
 * Skips whitespace one piece at a time, where a piece is the longest match of a space or a comment. That keeps a block
 * comment from starting inside a line comment.
 *
 * One automaton runs the piece of `$` and the openers of the nested comments. A transition that completes an opener is
 * never put in the table, so every loop over the table stops there, and other languages pay nothing for nesting.
 */
export class Whitespace {
  /** One piece: the `$` pattern without its outer repetition. */
  readonly piece: Regex;
  /** What any piece begins with: a piece of `$`, or the opener of a nested comment. */
  readonly beginning: Regex;
  /** Two whitespaces with the same `piece` and the same `nestingKey` skip the same texts. */
  readonly nestingKey: string;
  /** The transitions on ASCII characters, laid out like `Automaton.ascii`. */
  transitions: Int32Array;
  private readonly automaton: Automaton;

  constructor(
    pattern: TokenPattern,
    private readonly nested: readonly Delimiters[] = [],
  ) {
    const { shape } = pattern;
    const repeated = shape.kind === "repeat" && shape.min <= 1 && shape.max === Infinity;
    this.piece = repeated ? shape.body.regex : pattern.regex;
    const regexes = [this.piece, ...nested.map(({ open }) => regexOfSpelling(open))];
    this.beginning = union(regexes);
    this.nestingKey = JSON.stringify(nested.map(({ open, close }) => [open, close].map(keyOfSpelling)).sort());
    this.automaton = new Automaton(regexes);
    this.transitions = this.automaton.tableLike();
  }

  /** Every text that is whitespace as a whole, and has no nested comment. */
  get language(): Regex {
    return repeat(this.piece, 0, Infinity);
  }

  equals(other: Whitespace): boolean {
    return this.piece === other.piece && this.nestingKey === other.nestingKey;
  }

  /**
   * The end of the whitespace that begins at `start`, which is at most `limit`. It ends before a nested comment that is
   * never closed. A caller that skips at many places of one text passes the same `known` each time.
   */
  skip(text: string, start: number, limit: number, known?: KnownEnds): number {
    return this.read(text, start, limit, false, known);
  }

  /** The nested comment whose opener stands at `start`. At the end of some whitespace, that is an unclosed one. */
  openedAt(text: string, start: number, limit: number): Delimiters | undefined {
    for (const comment of this.nested) if (lengthAt(comment.open, text, start, limit) > 0) return comment;
    return undefined;
  }

  admits(text: string): boolean {
    return this.skip(text, 0, text.length) === text.length;
  }

  /** The pieces of a text that is all whitespace. */
  split(text: string): string[] {
    const pieces: string[] = [];
    for (let at = 0; at < text.length; ) {
      reserveMemory();
      const end = this.read(text, at, text.length, true);
      pieces.push(text.slice(at, end > at ? end : text.length));
      at += pieces[pieces.length - 1].length;
    }
    return pieces;
  }

  /** The end of the first piece if `onlyOne` is set, or else of the last piece. */
  private read(text: string, start: number, limit: number, onlyOne: boolean, known?: KnownEnds): number {
    let { transitions } = this;
    let pieceStart = start;
    let end = start;
    for (let at = start, state = START; ; ) {
      let transition = DEAD;
      if (at < limit) {
        const code = text.charCodeAt(at++);
        transition = code < 128 ? transitions[state * 128 + code] : UNBUILT;
        if (transition === UNBUILT) {
          const codePoint = codePointAt(text, at - 1);
          transition = this.buildTransition(state, codePoint);
          transitions = this.transitions;
          at += widthOf(codePoint) - 1;
          if (transition === UNBUILT) {
            const opener = at - this.openerLength(state, codePoint);
            known ??= new Map();
            end = this.longestPiece(text, opener, limit, known);
            if (end === opener || onlyOne) return end;
            at = pieceStart = end;
            state = START;
            continue;
          }
        }
      }
      if (transition !== DEAD) {
        state = transition >> 1;
        if (transition & ENDS_PIECE) end = at;
        if (state === START && onlyOne) return end;
      } else if (end === pieceStart || state === START || onlyOne) {
        return end;
      } else {
        at = pieceStart = end;
        state = START;
      }
    }
  }

  /** The end of the piece at `start`, where an opener stands, or `start` itself if that comment is never closed. */
  private longestPiece(text: string, start: number, limit: number, known: KnownEnds): number {
    const { automaton, nested } = this;
    const opened = new Map<Delimiters, number>();
    let plain = start;
    for (let at = start, state = START; at < limit && state !== DEAD; ) {
      const codePoint = codePointAt(text, at);
      state = automaton.next(state, codePoint);
      at += widthOf(codePoint);
      for (const index of automaton.states[state].accepted) {
        if (index === 0) plain = at;
        else opened.set(nested[index - 1], endOfNested(nested[index - 1], text, start, limit, known));
      }
    }
    // A line comment that begins alike must hide neither the text after the closer, nor that there is no closer. Only a
    // piece of `$` with the same two ends may stand in for a comment that is never closed.
    const endsAlike = ({ open, close }: Delimiters, end: number): boolean =>
      end - close.text.length >= start + open.text.length && isSpelledAt(close, text, end - close.text.length);
    const competes = [...opened].some(([comment, end]) => end === UNCLOSED && endsAlike(comment, plain));
    const longest = Math.max(competes ? plain : start, ...opened.values());
    return [...opened].every(([comment, end]) => end !== UNCLOSED || endsAlike(comment, longest)) ? longest : start;
  }

  /** The length of the opener that this character completes, or 0. */
  private openerLength(state: number, codePoint: number): number {
    const { automaton, nested } = this;
    const index = automaton.states[automaton.next(state, codePoint)].accepted.at(-1) ?? 0;
    return index > 0 ? nested[index - 1].open.text.length : 0;
  }

  /** Returns `UNBUILT` if the character completes an opener. */
  private buildTransition(state: number, codePoint: number): number {
    const { automaton } = this;
    if (this.openerLength(state, codePoint) > 0) return UNBUILT;
    const next = automaton.next(state, codePoint);
    const { accepted, rests } = automaton.states[next];
    const transition =
      (rests.length === 1 && rests[0] === EMPTY ? START : next) * 2 + (accepted.length > 0 ? ENDS_PIECE : 0);
    this.transitions = automaton.tableLike(this.transitions);
    if (codePoint < 128) this.transitions[state * 128 + codePoint] = transition;
    return transition;
  }
}
