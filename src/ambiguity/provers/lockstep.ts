import type { Next } from "../model/next.ts";
import type { GrammarPlace, PlainGrammar, PlainRule } from "../model/plain-grammar.ts";
import { ShortestFirst } from "../model/queue.ts";
import { EVERY_TERMINAL, only } from "../model/sets.ts";
import { type AbstractStack, type Move, type StackMemory, Stacks } from "./stacks.ts";

/** One token, as the terminals that the two readers take it for. */
export type Twin = readonly [number, number];

/** The two readers complete one nonterminal over one text, in different ways. */
export interface Meeting {
  readonly place: GrammarPlace;
  readonly length: number;
  twins(): Twin[];
}

/** A text that both readers have read, as a tree of shorter ones. Texts with other `edges` are no substitute for it. */
type Text = { readonly length: number; readonly edges: number } & (
  | { readonly twin: Twin }
  | { readonly head: Text; readonly tail: Text }
);

/** The two readers begin a goal each at the same token. It is explored once, whoever needs it. */
interface Race {
  readonly goals: readonly [number, number];
  /** With one goal for both, the readers are interchangeable, and only one of two mirrored pairs is explored. */
  readonly isEven: boolean;
  /** By the edges of their texts. */
  readonly records: (Records | undefined)[];
  readonly callers: Pair[];
  /** The shortest texts on which both finish together. */
  readonly ties: Text[];
  /** By the reader that is left over when the other finishes. */
  readonly leftovers: readonly [Leftovers, Leftovers];
}

interface Records {
  /** By the key of a pair: the length of its shortest text so far, or `EXPANDED`. */
  readonly seen: Map<number, number>;
  /** The keys of the pairs that wait for an inner race. */
  readonly waiting: Set<number>;
  /** Twice the id of each leftover's stack, plus its side. */
  readonly left: Set<number>;
}

interface Leftovers {
  /** Each stack that the reader can be left with, the shortest text first. */
  readonly found: { readonly stack: AbstractStack; readonly text: Text }[];
  /** Those that have taken all that was found so far. */
  idle: Subscription[];
}

interface Pair {
  readonly race: Race;
  readonly left: AbstractStack;
  readonly right: AbstractStack;
  /** False as long as both have built the same tree. */
  readonly diverged: boolean;
  readonly text: Text;
}

/**
 * A pair that waits for an inner race takes its leftovers one by one, each when its length is due. To take them all at
 * once would build texts of twice the length that the walk has come to.
 */
interface Subscription {
  readonly caller: Pair;
  /** The caller's reader that is left over. */
  readonly side: number;
  readonly leftovers: Leftovers;
  /** What the other reader can go on with. */
  readonly next: Next;
  taken: number;
}

const LEFT = 0;
const RIGHT = 1;
const EXPANDED: number = -1;

/**
 * Two readers that go through the same tokens side by side, in all possible ways, the shortest texts first. The grammar
 * is unambiguous if they never meet again after they have diverged.
 *
 * With an infinite memory every meeting is real, but the walk may never end. With a finite one it ends, and finds a
 * meeting for every innermost ambiguity, and perhaps more. That is Schmitz's noncanonical test (2007), made sharper:
 * what the readers begin together is matched exactly, and only what one is before the other is cut short.
 */
export class Lockstep {
  /** A count of steps, which is the same on every machine. */
  work: number = 0;
  private readonly stacks: Stacks;
  private readonly races: Map<number, Race> = new Map();
  private readonly queue: ShortestFirst<Pair | Subscription> = new ShortestFirst();

  /** The tokens before which the readers may diverge. */
  private readonly forks: Next;

  /**
   * The meetings at all places of `nonterminals` go to `onMeeting`, and some at other places. With `forks`, only those
   * are looked for whose readers diverge at one of these terminals.
   */
  constructor(
    private readonly grammar: PlainGrammar,
    nonterminals: Iterable<number>,
    memory: StackMemory,
    private readonly onMeeting: (meeting: Meeting) => void,
    forks?: readonly number[],
  ) {
    this.stacks = new Stacks(grammar, memory);
    this.forks = this.stacks.sets.of(forks?.reduce((set, terminal) => set | only(terminal), 0n) ?? EVERY_TERMINAL);
    // A race holds the meetings of all that its goal can begin with.
    const covered = new Set<number>();
    const breadth = (symbol: number): number => grammar.leftCorners(symbol).size;
    for (const symbol of [...nonterminals].sort((a, b) => breadth(b) - breadth(a))) {
      if (covered.has(symbol)) continue;
      this.raceOf(symbol, symbol);
      for (const corner of grammar.leftCorners(symbol)) covered.add(corner);
    }
  }

  /** Takes one pair further. False when there is none left. */
  advance(): boolean {
    const pair = this.queue.pop();
    if (!pair) return false;
    if ("caller" in pair) this.takeLeftover(pair);
    else this.visit(pair);
    return true;
  }

  private visit(pair: Pair): void {
    const { race, diverged, text } = pair;
    const key = keyOf(pair.left, pair.right, diverged);
    const { seen } = recordsOf(race, text);
    if (seen.get(key) !== text.length) return;
    const common = race.isEven ? this.reportMeetings(pair) : undefined;
    const [left, right] = [this.stacks.simplified(pair.left), this.stacks.simplified(pair.right)];
    const simpleKey = keyOf(left, right, diverged);
    const isNew = seen.get(simpleKey) !== EXPANDED;
    seen.set(key, EXPANDED).set(simpleKey, EXPANDED);
    if (isNew) this.expand({ race, left, right, diverged, text }, common);
  }

  /** Returns the symbols that the readers both complete although they have diverged. */
  private reportMeetings({ left: { bottom: a }, right: { bottom: b }, diverged, text }: Pair): Set<number> | undefined {
    if (!a?.climb || !b?.climb) return undefined;
    let common: Set<number> | undefined;
    for (const [symbol, chains] of a.climb.completed) {
      const otherChains = b.climb.completed.get(symbol);
      if (!otherChains) continue;
      if (diverged) common = (common ?? new Set()).add(symbol);
      for (const x of completing(a, symbol, chains)) {
        for (const y of completing(b, symbol, otherChains)) {
          // With one chain rule on top of both, they have met below it.
          if (x === y && (!diverged || x.rhs.length === 1)) continue;
          this.onMeeting({ place: [x, y], length: text.length, twins: () => twinsOf(text) });
        }
      }
    }
    return common;
  }

  /** Beyond a `common` symbol the readers can do nothing that they could not do without having diverged. */
  private expand(pair: Pair, common: Set<number> | undefined): void {
    const { stacks } = this;
    const { race, left, right, text } = pair;
    if (left.finishes && right.finishes && !race.ties.some(({ edges }) => edges === text.edges)) this.tie(race, text);
    for (const side of [LEFT, RIGHT]) {
      if (!(side === LEFT ? right : left).finishes) continue;
      for (const move of stacks.moves(side === LEFT ? left : right, stacks.sets.behind[race.goals[1 - side]])) {
        if (common?.has(move.via) || !(pair.diverged || this.forks.admits(move.step.symbol))) continue;
        this.leaveOver(race, race.isEven ? LEFT : side, stacks.moved(move, move.step.forced), text);
      }
    }
    const lefts = stacks.moves(left, right.next);
    const rights = left === right ? lefts : stacks.moves(right, left.next);
    this.work += 1 + ((lefts.length * rights.length) >> 5);
    for (let i = 0; i < lefts.length; i++) {
      const ahead = stacks.sets.ahead[lefts[i].step.symbol];
      for (let j = left === right && race.isEven ? i : 0; j < rights.length; j++) {
        if (!ahead.admits(rights[j].step.symbol)) continue;
        if (!common?.has(lefts[i].via) || !common.has(rights[j].via)) this.call(pair, lefts[i], rights[j]);
      }
    }
  }

  private call({ race, text, diverged: before }: Pair, a: Move, b: Move): void {
    const diverged = before || a !== b;
    if (diverged && !before && !this.forks.admits(a.step.symbol) && !this.forks.admits(b.step.symbol)) return;
    const [left, right] = [this.stacks.moved(a, a.step.to), this.stacks.moved(b, b.step.to)];
    const key = keyOf(left, right, diverged);
    const { waiting } = recordsOf(race, text);
    if (waiting.has(key)) return;
    waiting.add(key);
    const flipped = a.step.symbol > b.step.symbol;
    const inner = flipped ? this.raceOf(b.step.symbol, a.step.symbol) : this.raceOf(a.step.symbol, b.step.symbol);
    const caller = { race, left, right, diverged, text };
    for (const tie of inner.ties) this.resume(caller, tie);
    inner.callers.push(caller);
    for (const side of diverged ? [LEFT, RIGHT] : [LEFT]) {
      const other = side === LEFT ? right : left;
      const next = other.finishes ? other.next.with(this.stacks.sets.behind[race.goals[1 - side]]) : other.next;
      this.awaitLeftover({ caller, side, leftovers: inner.leftovers[flipped ? 1 - side : side], next, taken: 0 });
    }
  }

  private raceOf(a: number, b: number): Race {
    const { grammar, stacks } = this;
    const known = this.races.get(a * grammar.size + b);
    if (known) return known;
    const none = (): Leftovers => ({ found: [], idle: [] });
    const first = none();
    const race: Race = {
      goals: [a, b],
      isEven: a === b,
      records: [],
      callers: [],
      ties: [],
      leftovers: [first, a === b ? first : none()],
    };
    this.races.set(a * grammar.size + b, race);
    for (const terminal of grammar.leftCorners(a)) {
      for (const partner of grammar.partners[terminal]) {
        if (!grammar.leftCorners(b).has(partner)) continue;
        const twin = [terminal, partner] as const;
        const text = { length: 1, edges: grammar.neighbours.edgesOf(twin), twin };
        this.offer(race, stacks.begun(a, terminal), stacks.begun(b, partner), a !== b || terminal !== partner, text);
      }
    }
    return race;
  }

  private tie(race: Race, text: Text): void {
    race.ties.push(text);
    for (const caller of race.callers) this.resume(caller, text);
  }

  private resume({ race, left, right, diverged, text }: Pair, tail: Text): void {
    const whole = this.joined(text, tail);
    if (whole) this.offer(race, left, right, diverged, whole);
  }

  private joined(head: Text, tail: Text): Text | undefined {
    const edges = this.grammar.neighbours.joined(head.edges, tail.edges);
    return edges < 0 ? undefined : { length: head.length + tail.length, edges, head, tail };
  }

  private leaveOver(race: Race, side: number, stack: AbstractStack, text: Text): void {
    const { left } = recordsOf(race, text);
    if (left.has(stack.id * 2 + side)) return;
    left.add(stack.id * 2 + side);
    const leftovers = race.leftovers[side];
    leftovers.found.push({ stack, text });
    const { idle } = leftovers;
    leftovers.idle = [];
    for (const subscription of idle) this.awaitLeftover(subscription);
  }

  private awaitLeftover(subscription: Subscription): void {
    const { caller, leftovers, next } = subscription;
    for (; subscription.taken < leftovers.found.length; subscription.taken++) {
      const { stack, text } = leftovers.found[subscription.taken];
      this.work++;
      if (!next.admits(stack.point.steps[0].symbol)) continue;
      this.queue.push(caller.text.length + text.length, subscription);
      return;
    }
    leftovers.idle.push(subscription);
  }

  private takeLeftover(subscription: Subscription): void {
    const { race, left, right, diverged, text: head } = subscription.caller;
    const { stack, text: tail } = subscription.leftovers.found[subscription.taken++];
    const isLeft = subscription.side === LEFT;
    const text = this.joined(head, tail);
    const ahead = text && this.stacks.joined(isLeft ? left : right, stack, !diverged);
    if (ahead) this.offer(race, isLeft ? ahead : left, isLeft ? right : ahead, true, text);
    this.awaitLeftover(subscription);
  }

  private offer(race: Race, a: AbstractStack, b: AbstractStack, diverged: boolean, text: Text): void {
    const [left, right] = race.isEven && a.id > b.id ? [b, a] : [a, b];
    const key = keyOf(left, right, diverged);
    this.work++;
    const { seen } = recordsOf(race, text);
    if ((seen.get(key) ?? Infinity) <= text.length) return;
    seen.set(key, text.length);
    this.queue.push(text.length, { race, left, right, diverged, text });
  }
}

function recordsOf({ records }: Race, { edges }: Text): Records {
  records[edges] ??= { seen: new Map(), waiting: new Set(), left: new Set() };
  return records[edges];
}

function keyOf(a: AbstractStack, b: AbstractStack, diverged: boolean): number {
  return (a.id * 2 ** 26 + b.id) * 2 + Number(diverged);
}

/** The rules by which the lowest frame completes `symbol`: `chains`, and those that end at its own point. */
function completing({ point }: AbstractStack, symbol: number, chains: readonly PlainRule[]): readonly PlainRule[] {
  return symbol === point.lhs ? point.rules.concat(chains) : chains;
}

function twinsOf(text: Text): Twin[] {
  const twins: Twin[] = [];
  for (const stack = [text]; stack.length > 0; ) {
    const next = stack.pop() as Text;
    if ("twin" in next) twins.push(next.twin);
    else stack.push(next.tail, next.head);
  }
  return twins;
}
