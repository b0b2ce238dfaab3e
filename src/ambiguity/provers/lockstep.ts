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
import { ABSENT, TripleTable } from "../model/triple-table.ts";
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
interface TokenString {
  readonly length: number;
  readonly boundary: number;
  /** Either one token, or two strings in a row. Both kinds have all the fields, so that the engine sees one shape. */
  readonly terminals: TerminalPair | undefined;
  readonly head: TokenString | undefined;
  readonly tail: TokenString | undefined;
}

/** The search from a point where each parser begins a goal at the same token. It is done once, for all its callers. */
interface Subsearch {
  readonly goals: readonly [number, number];
  /**
   * Whether both goals are the same. The parsers are then interchangeable, so only one of two swapped pairs is
   * explored.
   */
  readonly isSymmetric: boolean;
  readonly id: number;
  /** The pairs that wait for this search, with their stacks already moved past the two goals. */
  readonly callers: Pair[];
  /** The shortest strings, one for each boundary, on which both parsers finish together. */
  readonly jointFinishes: TokenString[];
  /** By side, the stacks with which that parser is still in its goal when the other one finishes. */
  readonly unfinished: readonly [UnfinishedStacks, UnfinishedStacks];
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

/** What two bottom frames can both complete, and the pairs of rules by which they do. */
interface Overlap {
  symbols: Set<number> | undefined;
  readonly places: GrammarPlace[];
}

const LEFT = 0;
const RIGHT = 1;
const EXPANDED: number = -1;
/** A shortest text can be exponentially long. All that are longer than this count as equally long, so lengths fit in 32 bits. */
const LONGEST: number = 2 ** 29;
/** One entry of the queue costs less than passing a step up through the generators that drive the search. */
const WORK_PER_STEP: number = 50;

export class Lockstep {
  /** Counts steps rather than time, so that it is the same on every machine. */
  work: number = 0;
  private readonly stacks: Stacks;
  private readonly searches: Map<number, Subsearch> = new Map();
  /**
   * The length of the shortest string known to reach a pair, or `EXPANDED`. The key is the left stack's id, the
   * `tagged` right stack, and the string's boundary. The stacks' bottom goals tell which search the pair belongs to.
   */
  private readonly seen: TripleTable = new TripleTable();
  /** The pairs that wait for an inner search, with keys like those of `seen`. */
  private readonly waiting: TripleTable = new TripleTable();
  /** The unfinished stacks that have been recorded, by their ids, their searches and sides, and the boundaries. */
  private readonly recorded: TripleTable = new TripleTable();
  /** By the ids of two bottom frames, the place of their overlap in `overlaps`, counted from 1. */
  private readonly overlapNumbers: TripleTable = new TripleTable();
  private readonly overlaps: Overlap[] = [];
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

  /** Processes some of the shortest entries of the queue. Returns false if there was none, which ends the search. */
  advance(): boolean {
    const until = this.work + WORK_PER_STEP;
    let entry = this.queue.pop();
    if (!entry) return false;
    for (; entry; entry = this.work < until ? this.queue.pop() : undefined) {
      if ("caller" in entry) this.takeUnfinished(entry);
      else this.visit(entry);
    }
    return true;
  }

  /** Reports a pair's meetings and expands it, unless a shorter string has reached it since it was queued. */
  private visit(pair: Pair): void {
    const { search, diverged, text } = pair;
    const { seen } = this;
    if (seen.get(pair.left.id, tagged(pair.right, diverged), text.boundary) !== text.length) return;
    seen.set(pair.left.id, tagged(pair.right, diverged), text.boundary, EXPANDED);
    const common = search.isSymmetric ? this.reportMeetings(pair) : undefined;
    const left = this.stacks.simplified(pair.left);
    const right = this.stacks.simplified(pair.right);
    const isSimple = left === pair.left && right === pair.right;
    if (!isSimple && seen.get(left.id, tagged(right, diverged), text.boundary) === EXPANDED) return;
    if (!isSimple) seen.set(left.id, tagged(right, diverged), text.boundary, EXPANDED);
    this.expand(isSimple ? pair : { search, left, right, diverged, text }, common);
  }

  /**
   * Reports each nonterminal that both parsers can complete here in different ways. If they have diverged, it returns
   * the symbols that both can complete.
   */
  private reportMeetings({ left: { bottom: a }, right: { bottom: b }, diverged, text }: Pair): Set<number> | undefined {
    if (!a?.completion || !b?.completion) return undefined;
    if (!diverged && a === b && !a.completion.hasChoice && a.node.rules.length < 2) return undefined;
    const { symbols, places } = this.overlapOf(a, b);
    for (const place of places)
      if (diverged || place[0] !== place[1])
        this.onMeeting({ place, length: text.length, tokens: () => tokensOf(text) });
    return diverged ? symbols : undefined;
  }

  private overlapOf(a: AbstractStack, b: AbstractStack): Overlap {
    const known = this.overlapNumbers.get(a.id, b.id, 0);
    if (known !== ABSENT) return this.overlaps[known - 1];
    const overlap: Overlap = { symbols: undefined, places: [] };
    a.completion?.completed.forEach((chains, symbol) => {
      const otherChains = b.completion?.completed.get(symbol);
      if (!otherChains) return;
      overlap.symbols = (overlap.symbols ?? new Set<number>()).add(symbol);
      for (const x of completing(a, symbol, chains)) {
        // If both end with the same chain rule, they have already met at the symbol below it.
        for (const y of completing(b, symbol, otherChains))
          if (x !== y || x.rhs.length > 1) overlap.places.push([x, y]);
      }
    });
    this.overlapNumbers.set(a.id, b.id, 0, this.overlaps.push(overlap));
    return overlap;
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
    if (right.finishes) this.outlast(pair, LEFT, common);
    if (left.finishes && !(left === right && search.isSymmetric)) this.outlast(pair, RIGHT, common);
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

  /** Records the stacks with which the parser on one side can go on after the other has finished. */
  private outlast({ search, left, right, diverged, text }: Pair, side: number, common: Set<number> | undefined): void {
    const { stacks } = this;
    for (const move of stacks.moves(side === LEFT ? left : right, stacks.sets.follow[search.goals[1 - side]])) {
      if (common?.has(move.via) || !(diverged || this.forks.admits(move.edge.symbol))) continue;
      this.addUnfinished(search, search.isSymmetric ? LEFT : side, stacks.moved(move, move.edge.forced), text);
    }
  }

  /**
   * Makes the move `a` on the left and `b` on the right, and subscribes to the search for the symbols that they await.
   */
  private call({ search, text, diverged: before }: Pair, a: Move, b: Move): void {
    const diverged = before || a !== b;
    if (diverged && !before && !this.forks.admits(a.edge.symbol) && !this.forks.admits(b.edge.symbol)) return;
    const left = this.stacks.moved(a, a.edge.to);
    const right = a === b ? left : this.stacks.moved(b, b.edge.to);
    if (this.waiting.get(left.id, tagged(right, diverged), text.boundary) !== ABSENT) return;
    this.waiting.set(left.id, tagged(right, diverged), text.boundary, 1);
    this.subscribe({ search, left, right, diverged, text }, a.edge.symbol, b.edge.symbol);
  }

  private subscribe(caller: Pair, a: number, b: number): void {
    const { search, left, right, diverged } = caller;
    const flipped = a > b;
    const inner = flipped ? this.searchFor(b, a) : this.searchFor(a, b);
    for (const tail of inner.jointFinishes) this.resume(caller, tail);
    inner.callers.push(caller);
    for (let side = LEFT; side <= (diverged ? RIGHT : LEFT); side++) {
      const other = side === LEFT ? right : left;
      const next = other.finishes ? other.next.with(this.stacks.sets.follow[search.goals[1 - side]]) : other.next;
      this.awaitUnfinished({ caller, side, unfinished: inner.unfinished[flipped ? 1 - side : side], next, taken: 0 });
    }
  }

  /** The search for two goals. A new one starts with a pair for each token that both goals can begin with. */
  private searchFor(a: number, b: number): Subsearch {
    return this.searches.get(a * this.grammar.size + b) ?? this.startSearch(a, b);
  }

  private startSearch(a: number, b: number): Subsearch {
    const { grammar, stacks } = this;
    const none = (): UnfinishedStacks => ({ found: [], idle: [] });
    const first = none();
    const search: Subsearch = {
      goals: [a, b],
      isSymmetric: a === b,
      id: this.searches.size,
      callers: [],
      jointFinishes: [],
      unfinished: [first, a === b ? first : none()],
    };
    this.searches.set(a * grammar.size + b, search);
    for (const terminal of grammar.leftCorners(a)) {
      for (const partner of grammar.partners[terminal]) {
        if (!grammar.leftCorners(b).has(partner)) continue;
        const terminals = [terminal, partner] as const;
        const boundary = grammar.adjacency.boundaryOf(terminals);
        const text = { length: 1, boundary, terminals, head: undefined, tail: undefined };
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
    const length = Math.min(head.length + tail.length, LONGEST);
    return boundary < 0 ? undefined : { length, boundary, terminals: undefined, head, tail };
  }

  /** Records an unfinished stack, and wakes the subscriptions that were idle. */
  private addUnfinished(search: Subsearch, side: number, stack: AbstractStack, text: TokenString): void {
    if (this.recorded.get(stack.id, search.id * 2 + side, text.boundary) !== ABSENT) return;
    this.recorded.set(stack.id, search.id * 2 + side, text.boundary, 1);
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
    const isSwapped = search.isSymmetric && a.id > b.id;
    const left = isSwapped ? b : a;
    const right = isSwapped ? a : b;
    this.work++;
    const known = this.seen.get(left.id, tagged(right, diverged), text.boundary);
    if (known !== ABSENT && known <= text.length) return;
    this.seen.set(left.id, tagged(right, diverged), text.boundary, text.length);
    this.queue.push(text.length, { search, left, right, diverged, text });
  }
}

/** One number for the right stack of a pair and for whether the parsers have diverged. */
function tagged({ id }: AbstractStack, diverged: boolean): number {
  return id * 2 + (diverged ? 1 : 0);
}

/** The rules by which the bottom frame completes `symbol`: `chains`, and those that end at the frame's own node. */
function completing({ node }: AbstractStack, symbol: number, chains: readonly PlainRule[]): readonly PlainRule[] {
  return symbol === node.lhs ? node.rules.concat(chains) : chains;
}

function tokensOf(text: TokenString): TerminalPair[] {
  const tokens: TerminalPair[] = [];
  for (const stack = [text]; stack.length > 0; ) {
    const next = stack.pop() as TokenString;
    if (next.terminals) tokens.push(next.terminals);
    else stack.push(next.tail as TokenString, next.head as TokenString);
  }
  return tokens;
}
