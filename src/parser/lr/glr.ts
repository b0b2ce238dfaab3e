// Generalised LR parsing, for the stretches of a text in which the LR parser has more than one action: a conflict in
// the grammar, or several tokens that match at one position. It also takes over where the scanner has no answer
// (`ANY`), as at a very long token.
//
// The main `Stack` is left untouched meanwhile. Each possible parse is a branch: a linked list of new stack entries on
// top of some part of the main stack. A branch forks when it has several actions, and dies when it has none. Two
// branches merge when they reach the same position with the same states on their stacks. Branches build no tree; they
// only record their shifts and reductions. Once a single branch is left, its record is replayed on the main stack, and
// deterministic parsing resumes.
//
// Unlike Tomita's graph-structured stack, branches share only the bottoms of their stacks. That is cheap for the short
// conflicts of real grammars, but can be exponential, so there are limits at which this gives up.
import { NO_MATCH, type ScanPosition } from "../scan/position.ts";
import { ANY, type Scanner } from "../scan/scanner.ts";
import { compareTokens, type ScannedToken } from "../scan/token.ts";
import { EMPTY } from "../tables/lists.ts";
import type { Tables } from "../tables/tables.ts";
import type { Branch } from "./branch.ts";
import { BranchComparison } from "./branch-comparison.ts";
import type { Stack } from "./stack.ts";
import type { States } from "./states.ts";

/** Beyond these limits, Earley's algorithm is the better choice, since it shares the work of all parses. */
const MAX_BRANCHES: number = 64;
/**
 * The work allowed grows with the characters before the current position, not with the length of the text. This limit
 * also ends a cycle of reductions, since branches merge only when they shift.
 */
const BASE_WORK: number = 10_000;
const WORK_PER_CHARACTER: number = 20;

/** The parts of the LR parser that `Glr` shares with it. */
export interface LrContext {
  readonly tables: Tables;
  readonly states: States;
  readonly stack: Stack;
  readonly scanner: Scanner;
  readonly position: ScanPosition;
}

/** Resolves the conflicts in one text. */
export class Glr {
  /** The branches that have shifted a token. Tokens differ in length, so they may wait at different positions. */
  private readonly waiting: Branch[] = [];
  /** The branches that have yet to act at the current position. */
  private readonly active: Branch[] = [];
  /** Counts the steps taken in the whole text, for the limit on work. */
  private work: number = 0;
  /**
   * The offsets at which some branch has shifted a watched keyword, and then another token. If the surviving branch has
   * a name at one of them, the text may need a warning.
   */
  private readonly keywordStarts: Set<number> = new Set();

  /** Absent if the language has no preferences, or if it has a cycle, which only Earley's algorithm deals with. */
  private readonly preferred: BranchComparison | undefined;

  constructor(
    private readonly context: LrContext,
    /** By terminal, 1 for a keyword, such as a macro's, that gets a warning when it is read as a name. */
    private readonly watched: Uint8Array,
  ) {
    const { tables, states, stack } = context;
    const comparison = tables.chains.cyclic.length === 0 && tables.preferences?.comparison;
    this.preferred = comparison ? new BranchComparison(tables.grammar, comparison, states, stack) : undefined;
  }

  /**
   * Parses from the arrival `from` until one branch is left, applies that branch to the main stack, and returns its
   * arrival. Returns undefined to give up: if all branches die, if the survivor is ambiguous or may need a warning, or
   * if a limit is passed.
   */
  resolveConflict(from: number): number | undefined {
    const { stack, position, scanner } = this.context;
    const { waiting, active } = this;
    waiting.push({
      state: stack.top,
      height: stack.height,
      below: undefined,
      action: undefined,
      previous: undefined,
      actionCount: 0,
      arrival: from,
      isAmbiguous: false,
    });
    if (this.keywordStarts.size > 0) this.keywordStarts.clear();
    // Each round scans the earliest position at which a branch waits, and runs the branches there until each of them
    // has shifted a token or died.
    do {
      position.moveTo(this.activateEarliest());
      const lookahead = scanner.scanViable(position);
      const limit = BASE_WORK + WORK_PER_CHARACTER * position.start;
      while (active.length > 0) {
        if (++this.work + (this.preferred?.work ?? 0) > limit || waiting.length > MAX_BRANCHES) return undefined;
        this.fork(active.pop() as Branch, lookahead);
      }
    } while (waiting.length > 1);
    const last = waiting.pop();
    return last && !last.isAmbiguous && this.replay(last) ? last.arrival : undefined;
  }

  /** Moves the waiting branches with the earliest arrival to `active`, and returns that arrival. */
  private activateEarliest(): number {
    const { waiting, active } = this;
    let arrival = waiting[0].arrival;
    for (let i = 1; i < waiting.length; i++) arrival = Math.min(arrival, waiting[i].arrival);
    for (let i = waiting.length - 1; i >= 0; i--) {
      if (waiting[i].arrival !== arrival) continue;
      active.push(waiting[i]);
      waiting[i] = waiting[waiting.length - 1];
      waiting.pop();
    }
    return arrival;
  }

  /**
   * Forks a branch once for each of its actions. After a reduction the new branch is still active at this position;
   * after a shift it waits for the next one.
   */
  private fork(branch: Branch, lookahead: number): void {
    const { states, scanner } = this.context;
    const { lists } = states;
    for (let rest = states.actionsOf(branch.state, lookahead); rest !== EMPTY; rest = lists.rest(rest)) {
      const action = lists.last(rest);
      if (action < 0) this.active.push(this.reduce(branch, ~action));
      else this.shift(branch, { terminal: action, start: scanner.starts[action], arrival: scanner.arrivals[action] });
    }
    if (lookahead === ANY) this.shiftAcceptable(branch);
  }

  /**
   * Matches each terminal that the state can shift, where the scanner gave `ANY` instead of a look-ahead. `fork` has
   * already made the reductions, since the actions for `ANY` are all of those and no shift.
   */
  private shiftAcceptable(branch: Branch): void {
    const { tables, states, position } = this.context;
    for (const terminal of states.terminalsOf(branch.state)) {
      const start = position.startOf(tables.grammar.symbols[terminal]);
      const arrival = start === NO_MATCH ? NO_MATCH : position.match(terminal, start);
      if (arrival !== NO_MATCH) this.shift(branch, { terminal, start, arrival });
    }
  }

  /** Pops the item's symbols, which may reach into the main stack, and pushes the goto state for its left side. */
  private reduce(branch: Branch, item: number): Branch {
    const { states, stack } = this.context;
    const height = branch.height - states.items.entryCountOf(item);
    let below: Branch | undefined = branch;
    while (below && below.height > height) below = below.below;
    const state = states.goto(below?.state ?? stack.stateAt(height), states.items.leftSideOf(item));
    const { actionCount, arrival, isAmbiguous } = branch;
    return {
      state,
      height: height + 1,
      below,
      action: item,
      previous: branch,
      actionCount: actionCount + 1,
      arrival,
      isAmbiguous,
    };
  }

  /**
   * Shifts a token, and adds the result to the waiting branches. If `canMerge` holds for one of them, they merge: the
   * winner by tokens, or else by preference, is kept. In a tie, the one that was waiting is kept and marked as ambiguous.
   */
  private shift(branch: Branch, token: ScannedToken): void {
    const { height, actionCount, isAmbiguous } = branch;
    const { arrival } = token;
    const state = this.context.states.goto(branch.state, token.terminal);
    const shifted = {
      state,
      height: height + 1,
      below: branch,
      action: token,
      previous: branch,
      actionCount: actionCount + 1,
      arrival,
      isAmbiguous,
    };
    const before = lastTokenOf(branch);
    if (before && this.watched[before.terminal]) this.keywordStarts.add(before.start);
    const { waiting } = this;
    for (let i = 0; i < waiting.length; i++) {
      if (waiting[i].arrival !== arrival || !this.canMerge(waiting[i], shifted)) continue;
      const byTokens = this.compareHistories(shifted, waiting[i]);
      const order = byTokens || !this.preferred ? byTokens : this.preferred.compare(shifted, waiting[i]);
      if (order === undefined) continue;
      // A preference was only tried on the one tree that the loser holds, and not on those that have tied with it.
      const isUnsure = order === 0 || (byTokens === 0 && (isAmbiguous || waiting[i].isAmbiguous));
      if (order > 0) waiting[i] = shifted;
      if (isUnsure) waiting[i].isAmbiguous = true;
      return;
    }
    waiting.push(shifted);
  }

  /**
   * Whether two branches with the same arrival accept the same rest of the text. They do if both have shifted the end
   * of the text, or if their stacks hold the same states.
   */
  private canMerge(a: Branch, b: Branch): boolean {
    const { stack, position } = this.context;
    if (a.arrival >> 1 > position.input.text.length) return true;
    if (a.height !== b.height) return false;
    let left: Branch | undefined = a;
    let right: Branch | undefined = b;
    for (let height = a.height; left !== right; height--, this.work++) {
      if ((left?.state ?? stack.stateAt(height)) !== (right?.state ?? stack.stateAt(height))) return false;
      left = left?.below;
      right = right?.below;
    }
    return true;
  }

  /**
   * Walks both histories back to their fork, and compares the tokens shifted since then. The first pair in which
   * `compareTokens` has a winner decides: positive for `a`, negative for `b`. It is 0 if all pairs tie, which different
   * tokens can do too, such as two named tokens that match the same text.
   */
  private compareHistories(a: Branch, b: Branch): number {
    const lefts: ScannedToken[] = [];
    const rights: ScannedToken[] = [];
    for (let left = a, right = b; left !== right; this.work++) {
      const isLeft = left.actionCount >= right.actionCount;
      const { action, previous } = isLeft ? left : right;
      if (typeof action === "object") (isLeft ? lefts : rights).push(action);
      if (isLeft) left = previous as Branch;
      else right = previous as Branch;
    }
    while (lefts.length > 0 && rights.length > 0) {
      const order = compareTokens(
        this.context.tables.grammar,
        lefts.pop() as ScannedToken,
        rights.pop() as ScannedToken,
      );
      if (order !== 0) return order;
    }
    return 0;
  }

  /**
   * Performs a branch's actions on the main stack, which builds their nodes. Returns false if the branch has a name
   * where another one had a watched keyword.
   */
  private replay(last: Branch): boolean {
    const { stack, tables } = this.context;
    const history: (number | ScannedToken)[] = [];
    for (let branch = last; branch.action !== undefined; branch = branch.previous as Branch)
      history.push(branch.action);
    for (let action = history.pop(); action !== undefined; action = history.pop()) {
      if (typeof action === "number") {
        stack.reduce(action);
        continue;
      }
      const isName = tables.grammar.symbols[action.terminal].meaning.kind === "token";
      if (isName && this.keywordStarts.size > 0 && this.keywordStarts.has(action.start)) return false;
      stack.shift(action.terminal, action.start, action.arrival >> 1);
    }
    return true;
  }
}

function lastTokenOf(branch: Branch): ScannedToken | undefined {
  let { action, previous } = branch;
  while (typeof action === "number") ({ action, previous } = previous as Branch);
  return action;
}
