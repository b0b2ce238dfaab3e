import { codePointAt, widthOf } from "../text/characters.ts";
import { Automaton, DEAD, START, UNBUILT } from "./automaton.ts";
import type { Pattern } from "./pattern.ts";
import { type Regex, repeat } from "./regex.ts";

/** A piece may end in the state; the state is like the inside of a comment, over which the engine's matcher is faster. */
const MAY_END = 1;
const RUNS_ON = 2;

/** Skips blanks and comments piece by piece, so that a block comment cannot start inside a line comment. */
export class Whitespace {
  /** One piece: the `$` pattern without its outer repetition. */
  readonly piece: Regex;
  private readonly automaton: Automaton;
  /** Like `Automaton.ascii`, but four times the state, plus `MAY_END` and `RUNS_ON`. */
  private steps: Int32Array;
  /** By state: what matches a run of the characters that lead back to it, or null if they are few. */
  private readonly runs: (RegExp | null | undefined)[] = [];

  constructor(pattern: Pattern) {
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
        state = step >> 2;
        if (step & RUNS_ON) {
          const run = this.runs[state] as RegExp;
          run.lastIndex = at;
          run.test(text);
          at = Math.min(run.lastIndex, limit);
        }
        if (step & MAY_END) end = at;
      } else if (end === begun || onlyOne) {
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
    const runsOn = next !== DEAD && next === state && this.runFor(state) !== null;
    const step = next * 4 + (automaton.states[next].accepted.length > 0 ? MAY_END : 0) + (runsOn ? RUNS_ON : 0);
    this.steps = automaton.tableLike(this.steps);
    if (codePoint < 128) this.steps[state * 128 + codePoint] = step;
    return step;
  }

  private runFor(state: number): RegExp | null {
    if (this.runs[state] !== undefined) return this.runs[state];
    const leaving = [...Array(128).keys()].filter((code) => this.automaton.next(state, code) !== state);
    const listed = leaving.map((code) => `\\x${code.toString(16).padStart(2, "0")}`).join("");
    this.runs[state] = leaving.length < 8 ? new RegExp(`[^${listed}\\x80-\\uffff]*`, "y") : null;
    return this.runs[state];
  }
}
