import { codePointAt, widthOf } from "../text/characters.ts";
import { Automaton, DEAD, START, UNBUILT } from "./automaton.ts";
import type { Pattern } from "./pattern.ts";
import { type Regex, repeat } from "./regex.ts";

/** Skips blanks and comments piece by piece, so that a block comment cannot start inside a line comment. */
export class Whitespace {
  /** One piece: the `$` pattern without its outer repetition. */
  readonly piece: Regex;
  private readonly automaton: Automaton;
  private readonly accepting: boolean[] = [false, false];

  constructor(pattern: Pattern) {
    const { shape } = pattern;
    const repeated = shape.kind === "repeat" && shape.min <= 1 && shape.max === Infinity;
    this.piece = repeated ? shape.body.regex : pattern.regex;
    this.automaton = new Automaton([this.piece]);
  }

  /** Every text that is whitespace as a whole. */
  get language(): Regex {
    return repeat(this.piece, 0, Infinity);
  }

  skip(text: string, start: number, limit: number): number {
    for (let at = start; ; ) {
      const end = this.pieceEnd(text, at, limit);
      if (end === at) return at;
      at = end;
    }
  }

  admits(text: string): boolean {
    return this.skip(text, 0, text.length) === text.length;
  }

  /** The pieces of a text that is all whitespace. */
  split(text: string): string[] {
    const pieces: string[] = [];
    for (let at = 0; at < text.length; ) {
      const end = this.pieceEnd(text, at, text.length);
      pieces.push(text.slice(at, end > at ? end : text.length));
      at += pieces[pieces.length - 1].length;
    }
    return pieces;
  }

  private pieceEnd(text: string, start: number, limit: number): number {
    const { accepting } = this;
    let table = this.automaton.ascii;
    let end = start;
    for (let at = start, state = START; at < limit; ) {
      const code = text.charCodeAt(at);
      let next = code < 128 ? table[state * 128 + code] : UNBUILT;
      if (next === UNBUILT) {
        const codePoint = codePointAt(text, at);
        next = this.automaton.next(state, codePoint);
        accepting[next] = this.automaton.states[next].accepted.length > 0;
        table = this.automaton.ascii;
        at += widthOf(codePoint) - 1;
      }
      if (next === DEAD) break;
      state = next;
      at++;
      if (accepting[state]) end = at;
    }
    return end;
  }
}
