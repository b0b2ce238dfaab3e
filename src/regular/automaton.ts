import { Failure } from "../text/diagnostic.ts";
import { limits } from "../text/limits.ts";
import { tooManyStates } from "./errors.ts";
import { NOTHING, type Regex } from "./regex.ts";

/** The state in which no regex can match any more. */
export const DEAD: number = 0;
export const START: number = 1;
/** In `Automaton.ascii`, a transition that has not been taken yet. */
export const UNBUILT: number = -1;

export interface State {
  /** The indexes of the regexes that may still match. */
  readonly alive: readonly number[];
  /** For each of those, its derivative by the text read so far. */
  readonly rests: readonly Regex[];
  /** The indexes of the regexes that match the text read so far. */
  readonly accepted: readonly number[];
  readonly beyondAscii: Map<number, number>;
}

/**
 * A deterministic automaton that runs many regexes at once, at the cost of one table look-up for each character. States
 * are built on first use.
 */
export class Automaton {
  readonly states: State[] = [];
  /** The successor of `state` on `code` is at `state * 128 + code`. The array is replaced when it grows. */
  ascii: Int32Array = new Int32Array(0);
  private readonly ids: Map<string, number> = new Map();

  constructor(regexes: readonly Regex[]) {
    this.intern([], []);
    this.add([...regexes.keys()], regexes);
  }

  next(state: number, codePoint: number): number {
    const known = codePoint < 128 ? this.ascii[state * 128 + codePoint] : this.states[state].beyondAscii.get(codePoint);
    return known === undefined || known === UNBUILT ? this.build(state, codePoint) : known;
  }

  private build(state: number, codePoint: number): number {
    const { alive, rests, beyondAscii } = this.states[state];
    const stillAlive: number[] = [];
    const newRests: Regex[] = [];
    for (let i = 0; i < rests.length; i++) {
      const rest = rests[i].after(codePoint);
      if (rest === NOTHING) continue;
      stillAlive.push(alive[i]);
      newRests.push(rest);
    }
    const target = this.intern(stillAlive, newRests);
    if (codePoint < 128) this.ascii[state * 128 + codePoint] = target;
    else beyondAscii.set(codePoint, target);
    return target;
  }

  /** Returns `table`, which is laid out like `ascii`, or a larger copy if it lacks a row for some state. */
  tableLike(table: Int32Array = new Int32Array(0)): Int32Array {
    if (table.length >= this.states.length * 128) return table;
    const grown = new Int32Array(Math.max(16, this.states.length * 2) * 128).fill(UNBUILT);
    grown.set(table);
    return grown;
  }

  private intern(alive: readonly number[], rests: readonly Regex[]): number {
    let key = "";
    for (let i = 0; i < rests.length; i++) key += `${alive[i]}:${rests[i].id} `;
    let id = this.ids.get(key);
    if (id === undefined) {
      id = this.add(alive, rests);
      this.ids.set(key, id);
    }
    return id;
  }

  private add(alive: readonly number[], rests: readonly Regex[]): number {
    if (this.states.length > limits().states) throw new Failure(tooManyStates());
    const accepted = alive.filter((_, i) => rests[i].acceptsEmpty);
    this.states.push({ alive, rests, accepted, beyondAscii: new Map() });
    this.ascii = this.tableLike(this.ascii);
    return this.states.length - 1;
  }
}
