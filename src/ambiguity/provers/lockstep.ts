// Runs two nondeterministic left-corner parsers over the same tokens, for all token strings at once, the shortest
// first. The parsers *diverge* when they first make different choices. They *meet* when both then complete the same
// nonterminal over the same tokens, which gives two trees. The grammar is unambiguous if they never meet.
//
// The search is over pairs of stacks, and is memoised like a chart parser. When the parsers await a symbol each, they
// call the `Subsearch` for those two goals, which all callers share. It has two kinds of result:
// - Both parsers finish their goals at the same token. The caller continues with stacks that have not grown.
// - One finishes first. The other's unfinished stack is pushed on its stack in the caller, which continues from there.
//
// Only the second kind makes a stack grow. With unbounded stacks every meeting is real, but the search may never end.
// With a `StackBound` it ends, and finds a meeting for every innermost ambiguity, and perhaps false ones too. This is
// Schmitz's noncanonical unambiguity test (2007), made more precise: what the parsers begin together is matched
// exactly, and only the frames by which one is deeper than the other are approximated.
import type { NextTokens } from "../model/next-tokens.ts";
import type { GrammarPlace, PlainGrammar, PlainRule } from "../model/plain-grammar.ts";
import { ShortestFirst } from "../model/queue.ts";
import { EVERY_TERMINAL, singleton } from "../model/sets.ts";
import { type AbstractStack, type Move, type StackBound, Stacks } from "./stacks.ts";

/** One token, given as the terminal that each of the two parsers reads it as. */
export type TerminalPair = readonly [number, number];

/** The two parsers have completed one nonterminal over the same tokens, in different ways. */
export interface Meeting {
  readonly place: GrammarPlace;
  readonly length: number;
  tokens(): TerminalPair[];
}

/**
 * A string of tokens that both parsers have read, as a rope. Two strings are interchangeable only if they have the same
 * `boundary`, which says what they can be adjacent to; see `Adjacency`.
 */
type TokenString = { readonly length: number; readonly boundary: number } & (
  | { readonly terminals: TerminalPair }
  | { readonly head: TokenString; readonly tail: TokenString }
);

/** The search from a point where each parser begins a goal at the same token. It is done once, for all its callers. */
interface Subsearch {
  readonly goals: readonly [number, number];
  /**
   * Whether both goals are the same. The parsers are then interchangeable, so only one of two swapped pairs is
   * explored.
   */
  readonly isSymmetric: boolean;
  /** What has been explored, kept separately for each boundary of the tokens read. */
  readonly records: (Records | undefined)[];
  /** The pairs that wait for this search, with their stacks already moved past the two goals. */
  readonly callers: Pair[];
  /** The shortest strings, one for each boundary, on which both parsers finish together. */
  readonly jointFinishes: TokenString[];
  /** By side, the stacks with which that parser is still in its goal when the other one finishes. */
  readonly unfinished: readonly [UnfinishedStacks, UnfinishedStacks];
}

interface Records {
  /** By the key of a pair, the length of the shortest string known to reach it, or `EXPANDED`. */
  readonly seen: Map<number, number>;
  /** The keys of the pairs that wait for an inner search. */
  readonly waiting: Set<number>;
  /** The unfinished stacks that have been recorded, each as twice its id plus its side. */
  readonly recorded: Set<number>;
}

interface UnfinishedStacks {
  /** Each unfinished stack with the string that leads to it, the shortest first. */
  readonly found: { readonly stack: AbstractStack; readonly text: TokenString }[];
  /** The subscriptions that have taken everything found so far. */
  idle: Subscription[];
}

/** A state of the search: the stacks of both parsers after reading `text`. */
interface Pair {
  readonly search: Subsearch;
  readonly left: AbstractStack;
  readonly right: AbstractStack;
  /** False as long as both parsers have built the same tree. */
  readonly diverged: boolean;
  readonly text: TokenString;
}

/**
 * A caller's position in the unfinished stacks of an inner search. It takes them one at a time, each when the queue
 * reaches the combined length. Taking all at once would build strings twice as long as the search has reached.
 */
interface Subscription {
  readonly caller: Pair;
  /** Which of the caller's parsers is the unfinished one. */
  readonly side: number;
  readonly unfinished: UnfinishedStacks;
  /** The tokens with which the other parser can continue. */
  readonly next: NextTokens;
  taken: number;
}

const LEFT = 0;
const RIGHT = 1;
const EXPANDED: number = -1;

export class Lockstep {
  /** Counts steps rather than time, so that it is the same on every machine. */
  work: number = 0;
  private readonly stacks: Stacks;
  private readonly searches: Map<number, Subsearch> = new Map();
  private readonly queue: ShortestFirst<Pair | Subscription> = new ShortestFirst();

  /** The tokens at which the parsers may diverge. */
  private readonly forks: NextTokens;

  /**
   * Reports to `onMeeting` the meetings at all the places of `nonterminals`, and some at other places. With `forks`, it
   * searches only for those in which the parsers diverge at one of these terminals.
   */
  constructor(
    private readonly grammar: PlainGrammar,
    nonterminals: Iterable<number>,
    bound: StackBound,
    private readonly onMeeting: (meeting: Meeting) => void,
    forks?: readonly number[],
  ) {
    this.stacks = new Stacks(grammar, bound);
    this.forks = this.stacks.sets.of(forks?.reduce((set, terminal) => set | singleton(terminal), 0n) ?? EVERY_TERMINAL);
    // The search for a goal also finds the meetings of every nonterminal that the goal can begin with.
    const covered = new Set<number>();
    const breadth = (symbol: number): number => grammar.leftCorners(symbol).size;
    for (const symbol of [...nonterminals].sort((a, b) => breadth(b) - breadth(a))) {
      if (covered.has(symbol)) continue;
      this.searchFor(symbol, symbol);
      for (const corner of grammar.leftCorners(symbol)) covered.add(corner);
    }
  }

  /** Processes the shortest entry of the queue. Returns false if the queue is empty, which ends the search. */
  advance(): boolean {
    const pair = this.queue.pop();
    if (!pair) return false;
    if ("caller" in pair) this.takeUnfinished(pair);
    else this.visit(pair);
    return true;
  }

  /** Reports a pair's meetings and expands it, unless a shorter string has reached it since it was queued. */
  private visit(pair: Pair): void {
    const { search, diverged, text } = pair;
    const key = keyOf(pair.left, pair.right, diverged);
    const { seen } = recordsOf(search, text);
    if (seen.get(key) !== text.length) return;
    const common = search.isSymmetric ? this.reportMeetings(pair) : undefined;
    const [left, right] = [this.stacks.simplified(pair.left), this.stacks.simplified(pair.right)];
    const simpleKey = keyOf(left, right, diverged);
    const isNew = seen.get(simpleKey) !== EXPANDED;
    seen.set(key, EXPANDED).set(simpleKey, EXPANDED);
    if (isNew) this.expand({ search, left, right, diverged, text }, common);
  }

  /**
   * Reports each nonterminal that both parsers can complete here in different ways. If they have diverged, it returns
   * the symbols that both can complete.
   */
  private reportMeetings({ left: { bottom: a }, right: { bottom: b }, diverged, text }: Pair): Set<number> | undefined {
    if (!a?.completion || !b?.completion) return undefined;
    let common: Set<number> | undefined;
    for (const [symbol, chains] of a.completion.completed) {
      const otherChains = b.completion.completed.get(symbol);
      if (!otherChains) continue;
      if (diverged) common = (common ?? new Set()).add(symbol);
      for (const x of completing(a, symbol, chains)) {
        for (const y of completing(b, symbol, otherChains)) {
          // If both end with the same chain rule, they have already met at the symbol below it.
          if (x === y && (!diverged || x.rhs.length === 1)) continue;
          this.onMeeting({ place: [x, y], length: text.length, tokens: () => tokensOf(text) });
        }
      }
    }
    return common;
  }

  /**
   * Records the results that a pair gives its search, and calls an inner search for each two moves whose symbols can
   * begin with the same token.
   *
   * Two moves that both continue from a `common` symbol are skipped. The parsers have met there, and can do nothing
   * after it that they could not also do without having diverged.
   */
  private expand(pair: Pair, common: Set<number> | undefined): void {
    const { stacks } = this;
    const { search, left, right, text } = pair;
    if (left.finishes && right.finishes && !search.jointFinishes.some(({ boundary }) => boundary === text.boundary))
      this.finishBoth(search, text);
    for (const side of [LEFT, RIGHT]) {
      if (!(side === LEFT ? right : left).finishes) continue;
      for (const move of stacks.moves(side === LEFT ? left : right, stacks.sets.follow[search.goals[1 - side]])) {
        if (common?.has(move.via) || !(pair.diverged || this.forks.admits(move.edge.symbol))) continue;
        this.addUnfinished(search, search.isSymmetric ? LEFT : side, stacks.moved(move, move.edge.forced), text);
      }
    }
    const lefts = stacks.moves(left, right.next);
    const rights = left === right ? lefts : stacks.moves(right, left.next);
    this.work += 1 + ((lefts.length * rights.length) >> 5);
    for (let i = 0; i < lefts.length; i++) {
      const firstOfLeft = stacks.sets.first[lefts[i].edge.symbol];
      for (let j = left === right && search.isSymmetric ? i : 0; j < rights.length; j++) {
        if (!firstOfLeft.admits(rights[j].edge.symbol)) continue;
        if (!common?.has(lefts[i].via) || !common.has(rights[j].via)) this.call(pair, lefts[i], rights[j]);
      }
    }
  }

  /**
   * Makes the move `a` on the left and `b` on the right, and subscribes to the search for the symbols that they await.
   */
  private call({ search, text, diverged: before }: Pair, a: Move, b: Move): void {
    const diverged = before || a !== b;
    if (diverged && !before && !this.forks.admits(a.edge.symbol) && !this.forks.admits(b.edge.symbol)) return;
    const [left, right] = [this.stacks.moved(a, a.edge.to), this.stacks.moved(b, b.edge.to)];
    const key = keyOf(left, right, diverged);
    const { waiting } = recordsOf(search, text);
    if (waiting.has(key)) return;
    waiting.add(key);
    const flipped = a.edge.symbol > b.edge.symbol;
    const inner = flipped ? this.searchFor(b.edge.symbol, a.edge.symbol) : this.searchFor(a.edge.symbol, b.edge.symbol);
    const caller = { search, left, right, diverged, text };
    for (const tail of inner.jointFinishes) this.resume(caller, tail);
    inner.callers.push(caller);
    for (const side of diverged ? [LEFT, RIGHT] : [LEFT]) {
      const other = side === LEFT ? right : left;
      const next = other.finishes ? other.next.with(this.stacks.sets.follow[search.goals[1 - side]]) : other.next;
      this.awaitUnfinished({ caller, side, unfinished: inner.unfinished[flipped ? 1 - side : side], next, taken: 0 });
    }
  }

  /** The search for two goals. A new one starts with a pair for each token that both goals can begin with. */
  private searchFor(a: number, b: number): Subsearch {
    const { grammar, stacks } = this;
    const known = this.searches.get(a * grammar.size + b);
    if (known) return known;
    const none = (): UnfinishedStacks => ({ found: [], idle: [] });
    const first = none();
    const search: Subsearch = {
      goals: [a, b],
      isSymmetric: a === b,
      records: [],
      callers: [],
      jointFinishes: [],
      unfinished: [first, a === b ? first : none()],
    };
    this.searches.set(a * grammar.size + b, search);
    for (const terminal of grammar.leftCorners(a)) {
      for (const partner of grammar.partners[terminal]) {
        if (!grammar.leftCorners(b).has(partner)) continue;
        const terminals = [terminal, partner] as const;
        const text = { length: 1, boundary: grammar.adjacency.boundaryOf(terminals), terminals };
        const left = stacks.afterFirstToken(a, terminal);
        const right = stacks.afterFirstToken(b, partner);
        this.enqueue(search, left, right, a !== b || terminal !== partner, text);
      }
    }
    return search;
  }

  /** Records that both parsers can finish their goals on `text`, and resumes the callers. */
  private finishBoth(search: Subsearch, text: TokenString): void {
    search.jointFinishes.push(text);
    for (const caller of search.callers) this.resume(caller, text);
  }

  /** Continues a caller after both parsers have finished their inner goals on `tail`. */
  private resume({ search, left, right, diverged, text }: Pair, tail: TokenString): void {
    const whole = this.joined(text, tail);
    if (whole) this.enqueue(search, left, right, diverged, whole);
  }

  private joined(head: TokenString, tail: TokenString): TokenString | undefined {
    const boundary = this.grammar.adjacency.joined(head.boundary, tail.boundary);
    return boundary < 0 ? undefined : { length: head.length + tail.length, boundary, head, tail };
  }

  /** Records an unfinished stack, and wakes the subscriptions that were idle. */
  private addUnfinished(search: Subsearch, side: number, stack: AbstractStack, text: TokenString): void {
    const { recorded } = recordsOf(search, text);
    if (recorded.has(stack.id * 2 + side)) return;
    recorded.add(stack.id * 2 + side);
    const unfinished = search.unfinished[side];
    unfinished.found.push({ stack, text });
    const { idle } = unfinished;
    unfinished.idle = [];
    for (const subscription of idle) this.awaitUnfinished(subscription);
  }

  /** Queues a subscription for its next usable stack, or makes it idle if there is none yet. */
  private awaitUnfinished(subscription: Subscription): void {
    const { caller, unfinished, next } = subscription;
    for (; subscription.taken < unfinished.found.length; subscription.taken++) {
      const { stack, text } = unfinished.found[subscription.taken];
      this.work++;
      if (!next.admits(stack.node.edges[0].symbol)) continue;
      this.queue.push(caller.text.length + text.length, subscription);
      return;
    }
    unfinished.idle.push(subscription);
  }

  /** Continues a caller with an unfinished stack pushed on one side. The parsers have then diverged. */
  private takeUnfinished(subscription: Subscription): void {
    const { search, left, right, diverged, text: head } = subscription.caller;
    const { stack, text: tail } = subscription.unfinished.found[subscription.taken++];
    const isLeft = subscription.side === LEFT;
    const text = this.joined(head, tail);
    const grown = text && this.stacks.joined(isLeft ? left : right, stack, !diverged);
    if (grown) this.enqueue(search, isLeft ? grown : left, isLeft ? right : grown, true, text);
    this.awaitUnfinished(subscription);
  }

  /** Queues a pair, unless a string that is no longer has already reached it. */
  private enqueue(search: Subsearch, a: AbstractStack, b: AbstractStack, diverged: boolean, text: TokenString): void {
    const [left, right] = search.isSymmetric && a.id > b.id ? [b, a] : [a, b];
    const key = keyOf(left, right, diverged);
    this.work++;
    const { seen } = recordsOf(search, text);
    if ((seen.get(key) ?? Infinity) <= text.length) return;
    seen.set(key, text.length);
    this.queue.push(text.length, { search, left, right, diverged, text });
  }
}

function recordsOf({ records }: Subsearch, { boundary }: TokenString): Records {
  records[boundary] ??= { seen: new Map(), waiting: new Set(), recorded: new Set() };
  return records[boundary];
}

function keyOf(a: AbstractStack, b: AbstractStack, diverged: boolean): number {
  return (a.id * 2 ** 26 + b.id) * 2 + Number(diverged);
}

/** The rules by which the bottom frame completes `symbol`: `chains`, and those that end at the frame's own node. */
function completing({ node }: AbstractStack, symbol: number, chains: readonly PlainRule[]): readonly PlainRule[] {
  return symbol === node.lhs ? node.rules.concat(chains) : chains;
}

function tokensOf(text: TokenString): TerminalPair[] {
  const tokens: TerminalPair[] = [];
  for (const stack = [text]; stack.length > 0; ) {
    const next = stack.pop() as TokenString;
    if ("terminals" in next) tokens.push(next.terminals);
    else stack.push(next.tail, next.head);
  }
  return tokens;
}
