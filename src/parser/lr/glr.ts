import { NO_MATCH, type ScanPosition } from "../scan/position.ts";
import { ANY, type Scanner } from "../scan/scanner.ts";
import { compareTokens, type ScannedToken } from "../scan/token.ts";
import { EMPTY } from "../tables/lists.ts";
import type { Tables } from "../tables/tables.ts";
import type { Stack } from "./stack.ts";
import type { States } from "./states.ts";

/** Beyond these, the sharing of Earley's algorithm pays. */
const MOST_READINGS: number = 64;
const WORK_AT_FIRST: number = 10_000;
const WORK_PER_CHARACTER: number = 20;

/** One way to parse on from the stack, which itself stays as it is. It is the last step of that way, and its top cell. */
interface Reading {
  readonly state: number;
  readonly height: number;
  /** The cell below, unless that is one of the stack's. */
  readonly below: Reading | undefined;
  /** The step, which is a token or a complete item, and the reading before it. */
  readonly step: number | ScannedToken | undefined;
  readonly previous: Reading | undefined;
  readonly stepCount: number;
  readonly arrival: number;
  /** Whether another reading of the same tokens has been merged into it. */
  isTied: boolean;
}

export interface Machinery {
  readonly tables: Tables;
  readonly states: States;
  readonly stack: Stack;
  readonly scanner: Scanner;
  readonly position: ScanPosition;
}

/** Where an LR parser has several moves, tries all of them side by side until one reading is left, and then makes its moves. */
export class Glr {
  /** The readings that wait for a later position, and those that have moves to make at this one. */
  private readonly readings: Reading[] = [];
  private readonly due: Reading[] = [];
  private work: number = 0;
  /** Where a reading has taken a keyword of a watched production. A name in such a place may need a warning. */
  private readonly keywordStarts: Set<number> = new Set();

  constructor(
    private readonly machinery: Machinery,
    private readonly watched: Uint8Array,
  ) {}

  /** The arrival at which one reading is alive again, or undefined to give up. */
  settle(from: number): number | undefined {
    const { stack, position, scanner } = this.machinery;
    const { readings, due } = this;
    readings.push({
      state: stack.top,
      height: stack.height,
      below: undefined,
      step: undefined,
      previous: undefined,
      stepCount: 0,
      arrival: from,
      isTied: false,
    });
    if (this.keywordStarts.size > 0) this.keywordStarts.clear();
    do {
      position.moveTo(this.takeDue());
      const lookahead = scanner.scanViable(position);
      const limit = WORK_AT_FIRST + WORK_PER_CHARACTER * position.start;
      while (due.length > 0) {
        if (++this.work > limit || readings.length > MOST_READINGS) return undefined;
        this.branch(due.pop() as Reading, lookahead);
      }
    } while (readings.length > 1);
    const last = readings.pop();
    return last && !last.isTied && this.replay(last) ? last.arrival : undefined;
  }

  /** Makes the readings with the earliest arrival due, and returns that. */
  private takeDue(): number {
    const { readings, due } = this;
    let arrival = readings[0].arrival;
    for (let i = 1; i < readings.length; i++) arrival = Math.min(arrival, readings[i].arrival);
    for (let i = readings.length - 1; i >= 0; i--) {
      if (readings[i].arrival !== arrival) continue;
      due.push(readings[i]);
      readings[i] = readings[readings.length - 1];
      readings.pop();
    }
    return arrival;
  }

  /** Makes every move of a reading. What a reduction leaves is still `due` at this position. */
  private branch(reading: Reading, lookahead: number): void {
    const { states, scanner } = this.machinery;
    const { lists } = states;
    for (let rest = states.movesOf(reading.state, lookahead); rest !== EMPTY; rest = lists.rest(rest)) {
      const move = lists.last(rest);
      if (move < 0) this.due.push(this.reduced(reading, ~move));
      else this.shift(reading, { terminal: move, start: scanner.starts[move], arrival: scanner.arrivals[move] });
    }
    if (lookahead === ANY) this.shiftAcceptable(reading);
  }

  /** Where the scanner has no answer, tries each token that can come next. */
  private shiftAcceptable(reading: Reading): void {
    const { tables, states, position } = this.machinery;
    for (const terminal of states.terminalsOf(reading.state)) {
      const start = position.startFor(tables.grammar.symbols[terminal].spacing);
      const arrival = start === NO_MATCH ? NO_MATCH : position.match(terminal, start);
      if (arrival !== NO_MATCH) this.shift(reading, { terminal, start, arrival });
    }
  }

  private reduced(reading: Reading, item: number): Reading {
    const { states, stack } = this.machinery;
    const height = reading.height - states.items.cellCountOf(item);
    let below: Reading | undefined = reading;
    while (below && below.height > height) below = below.below;
    const state = states.after(below?.state ?? stack.stateAt(height), states.items.leftSideOf(item));
    const { stepCount, arrival, isTied } = reading;
    return {
      state,
      height: height + 1,
      below,
      step: item,
      previous: reading,
      stepCount: stepCount + 1,
      arrival,
      isTied,
    };
  }

  private shift(reading: Reading, token: ScannedToken): void {
    const { height, stepCount, isTied } = reading;
    const { arrival } = token;
    const state = this.machinery.states.after(reading.state, token.terminal);
    const shifted = {
      state,
      height: height + 1,
      below: reading,
      step: token,
      previous: reading,
      stepCount: stepCount + 1,
      arrival,
      isTied,
    };
    if (this.watched[token.terminal]) this.keywordStarts.add(token.start);
    const { readings } = this;
    for (let i = 0; i < readings.length; i++) {
      if (readings[i].arrival !== arrival || !this.haveOneFuture(readings[i], shifted)) continue;
      const order = this.compare(shifted, readings[i]);
      if (order > 0) readings[i] = shifted;
      if (order === 0) readings[i].isTied = true;
      return;
    }
    readings.push(shifted);
  }

  private haveOneFuture(a: Reading, b: Reading): boolean {
    const { stack, position } = this.machinery;
    if (a.arrival >> 1 > position.input.text.length) return true;
    if (a.height !== b.height) return false;
    let left: Reading | undefined = a;
    let right: Reading | undefined = b;
    for (let height = a.height; left !== right; height--, this.work++) {
      if ((left?.state ?? stack.stateAt(height)) !== (right?.state ?? stack.stateAt(height))) return false;
      left = left?.below;
      right = right?.below;
    }
    return true;
  }

  /** Positive if `a` wins at the first token in which the two differ. */
  private compare(a: Reading, b: Reading): number {
    const lefts: ScannedToken[] = [];
    const rights: ScannedToken[] = [];
    for (let left = a, right = b; left !== right; this.work++) {
      const isLeft = left.stepCount >= right.stepCount;
      const { step, previous } = isLeft ? left : right;
      if (typeof step === "object") (isLeft ? lefts : rights).push(step);
      if (isLeft) left = previous as Reading;
      else right = previous as Reading;
    }
    while (lefts.length > 0 && rights.length > 0) {
      const order = compareTokens(
        this.machinery.tables.grammar,
        lefts.pop() as ScannedToken,
        rights.pop() as ScannedToken,
      );
      if (order !== 0) return order;
    }
    return 0;
  }

  /** False if a name stands where a watched keyword might. */
  private replay(last: Reading): boolean {
    const { stack, tables } = this.machinery;
    const steps: (number | ScannedToken)[] = [];
    for (let reading = last; reading.step !== undefined; reading = reading.previous as Reading)
      steps.push(reading.step);
    for (let step = steps.pop(); step !== undefined; step = steps.pop()) {
      if (typeof step === "number") {
        stack.reduce(step);
        continue;
      }
      const isName = tables.grammar.symbols[step.terminal].meaning.kind === "token";
      if (isName && this.keywordStarts.size > 0 && this.keywordStarts.has(step.start)) return false;
      stack.shift(step.terminal, step.start, step.arrival >> 1);
    }
    return true;
  }
}
