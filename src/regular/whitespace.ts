import { codePointAt, widthOf } from "../text/characters.ts";
import { reserveMemory } from "../text/memory.ts";
import { Automaton, DEAD, START, UNBUILT } from "./automaton.ts";
import type { TokenPattern } from "./pattern.ts";
import { EMPTY, type Regex, repeat } from "./regex.ts";

/**
 * A transition is the next state times two, plus this flag if a piece may end after the character. If the piece cannot
 * continue, the next state is `START`.
 */
export const ENDS_PIECE = 1;

/**
 * Skips whitespace one piece at a time, where a piece is the longest match of a space or a comment. That keeps a block
 * comment from starting inside a line comment.
 */
export class Whitespace {
  /** One piece: the `$` pattern without its outer repetition. */
  readonly piece: Regex;
  /** The transitions on ASCII characters, laid out like `Automaton.ascii`. */
  transitions: Int32Array;
  private readonly automaton: Automaton;

  constructor(pattern: TokenPattern) {
    const { shape } = pattern;
    const repeated = shape.kind === "repeat" && shape.min <= 1 && shape.max === Infinity;
    this.piece = repeated ? shape.body.regex : pattern.regex;
    this.automaton = new Automaton([this.piece]);
    this.transitions = this.automaton.tableLike();
  }

  /** Every text that is whitespace as a whole. */
  get language(): Regex {
    return repeat(this.piece, 0, Infinity);
  }

  /** The end of the whitespace that begins at `start`, which is at most `limit`. */
  skip(text: string, start: number, limit: number): number {
    return this.read(text, start, limit, false);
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
  private read(text: string, start: number, limit: number, onlyOne: boolean): number {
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

  private buildTransition(state: number, codePoint: number): number {
    const { automaton } = this;
    const next = automaton.next(state, codePoint);
    const { accepted, rests } = automaton.states[next];
    const transition = (rests[0] === EMPTY ? START : next) * 2 + (accepted.length > 0 ? ENDS_PIECE : 0);
    this.transitions = automaton.tableLike(this.transitions);
    if (codePoint < 128) this.transitions[state * 128 + codePoint] = transition;
    return transition;
  }
}
