import { codePointAt, widthOf } from "../text/characters.ts";
import { reserveMemory } from "../text/memory.ts";
import { Automaton, DEAD, START, UNBUILT } from "./automaton.ts";
import type { TokenPattern } from "./pattern.ts";
import { EMPTY, type Regex, repeat } from "./regex.ts";

/** A step is twice the next state, plus this bit if a piece may end there. A piece that cannot go on leads to `START`. */
export const ENDS_PIECE = 1;

/** Skips blanks and comments piece by piece, so that a block comment cannot start inside a line comment. */
export class Whitespace {
  /** One piece: the `$` pattern without its outer repetition. */
  readonly piece: Regex;
  /** Laid out like `Automaton.ascii`. */
  steps: Int32Array;
  private readonly automaton: Automaton;

  constructor(pattern: TokenPattern) {
    const { shape } = pattern;
    const repeated = shape.kind === "repeat" && shape.min <= 1 && shape.max === Infinity;
    this.piece = repeated ? shape.body.regex : pattern.regex;
    this.automaton = new Automaton([this.piece]);
    this.steps = this.automaton.tableLike();
  }

  /** Every text that is whitespace as a whole. */
  get language(): Regex {
    return repeat(this.piece, 0, Infinity);
  }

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

  /** Where the first piece ends, or the last. */
  private read(text: string, start: number, limit: number, onlyOne: boolean): number {
    let { steps } = this;
    let begun = start;
    let end = start;
    for (let at = start, state = START; ; ) {
      let step = DEAD;
      if (at < limit) {
        const code = text.charCodeAt(at++);
        step = code < 128 ? steps[state * 128 + code] : UNBUILT;
        if (step === UNBUILT) {
          const codePoint = codePointAt(text, at - 1);
          step = this.buildStep(state, codePoint);
          steps = this.steps;
          at += widthOf(codePoint) - 1;
        }
      }
      if (step !== DEAD) {
        state = step >> 1;
        if (step & ENDS_PIECE) end = at;
        if (state === START && onlyOne) return end;
      } else if (end === begun || state === START || onlyOne) {
        return end;
      } else {
        at = begun = end;
        state = START;
      }
    }
  }

  private buildStep(state: number, codePoint: number): number {
    const { automaton } = this;
    const next = automaton.next(state, codePoint);
    const { accepted, rests } = automaton.states[next];
    const step = (rests[0] === EMPTY ? START : next) * 2 + (accepted.length > 0 ? ENDS_PIECE : 0);
    this.steps = automaton.tableLike(this.steps);
    if (codePoint < 128) this.steps[state * 128 + codePoint] = step;
    return step;
  }
}
