import { type Next, NextSets } from "../model/next.ts";
import type { PlainGrammar, PlainRule } from "../model/plain-grammar.ts";
import { type Point, Points, type Step } from "../model/points.ts";

/**
 * A SHARED frame was built by both readers alike, and is otherwise exact. A LOOSE one stands for any number of
 * forgotten ones: its rule lies anywhere within its goal.
 */
const EXACT = 0;
const SHARED = 1;
const LOOSE = 2;
type Kind = typeof EXACT | typeof SHARED | typeof LOOSE;

/** How much a reader remembers. */
export interface StackMemory {
  /** The most frames in a stack; at least 2. */
  readonly depth: number;
  /** Without the shared frames there are far fewer stacks, since an operand lies under any mix of operators. */
  readonly keepsShared: boolean;
  /** Whether a reader stops where it would have to forget. Then every meeting is real, and nothing is proved. */
  readonly givesUp?: boolean;
}

/**
 * What a left-corner parser knows of a goal that it has begun to read: the rule that it is in, which began where the
 * goal did. A frame below is already behind the goal of the frame above.
 */
interface Frame {
  readonly goal: number;
  readonly point: Point;
  readonly kind: Kind;
}

/** Equal stacks are one object. */
export interface AbstractStack extends Frame {
  readonly id: number;
  readonly below: AbstractStack | undefined;
  readonly height: number;
  /** What the top frame can do once its rule is complete, if it may be. */
  readonly climb: Climb | undefined;
  /** The lowest frame, if all above it can be completed without a token. */
  readonly bottom: AbstractStack | undefined;
  /** Whether the lowest goal can be completed without a token. */
  readonly finishes: boolean;
  /** The tokens that it can go on with. */
  readonly next: Next;
  above: Map<number, AbstractStack> | undefined;
}

/** To complete any number of rules, and then to await a symbol. */
export interface Move {
  /** The part of the stack whose top frame takes the step. */
  readonly from: AbstractStack;
  readonly step: Step;
  /** The last symbol that the lowest frame completes on the way, or -1. */
  readonly via: number;
}

/** Where a frame can go once a symbol is complete, without reading a token. */
interface Climb {
  /** The symbols that this completes in turn, each with the rules that can do it. */
  readonly completed: ReadonlyMap<number, readonly PlainRule[]>;
  readonly steps: readonly { readonly step: Step; readonly via: number }[];
  readonly next: Next;
}

/** The stacks of one reader of a grammar. With a finite memory there are finitely many, which allow too much. */
export class Stacks {
  readonly sets: NextSets;
  private readonly points: Points;
  private readonly bottoms: Map<number, AbstractStack> = new Map();
  private readonly climbs: Map<number, Climb> = new Map();
  private count: number = 0;

  constructor(
    private readonly grammar: PlainGrammar,
    private readonly memory: StackMemory,
  ) {
    this.points = new Points(grammar);
    this.sets = new NextSets(grammar);
  }

  /** Behind the first token of `goal`. */
  begun(goal: number, terminal: number): AbstractStack {
    return this.push(undefined, goal, this.points.done[terminal], EXACT);
  }

  /** The moves that await a symbol which `next` admits. */
  moves(stack: AbstractStack, next: Next): Move[] {
    const moves: Move[] = [];
    for (
      let from: AbstractStack | undefined = stack;
      from;
      from = from.climb?.completed.has(from.goal) ? from.below : undefined
    ) {
      for (const step of from.point.steps) if (next.admits(step.symbol)) moves.push({ from, step, via: -1 });
      for (const { step, via } of from.climb?.steps ?? []) {
        if (next.admits(step.symbol)) moves.push({ from, step, via: from.below ? -1 : via });
      }
    }
    return moves;
  }

  /** The stack of a move, with its top frame at `point`. */
  moved({ from }: Move, point: Point): AbstractStack {
    return this.push(from.below, from.goal, point, from.kind === LOOSE ? LOOSE : EXACT);
  }

  /** Without the knowledge of which rule the top frame has just completed. */
  simplified(stack: AbstractStack): AbstractStack {
    const point = this.points.simplified(stack.point);
    return point === stack.point ? stack : this.push(stack.below, stack.goal, point, stack.kind);
  }

  /** `upper` on top of `lower`. Of too many frames, the lowest and the highest ones are kept. */
  joined(lower: AbstractStack, upper: AbstractStack, isShared: boolean): AbstractStack | undefined {
    const { depth, keepsShared, givesUp } = this.memory;
    if (givesUp && lower.height + upper.height > depth) return undefined;
    const frames = framesOf(upper);
    if (frames[0].kind === SHARED) {
      const [{ goal }, inner] = frames;
      const point = inner.kind === LOOSE ? inner.point : this.points.done[inner.goal];
      frames.splice(0, inner.kind === LOOSE ? 2 : 1, { goal, point, kind: LOOSE });
    }
    let stack = isShared && !keepsShared ? this.push(undefined, lower.goal, lower.point, SHARED) : lower;
    const excess = stack.height + frames.length - depth;
    if (excess > 0) {
      for (; stack.below; stack = stack.below) frames.unshift(stack);
      frames.splice(0, excess + 1, { goal: frames[0].goal, point: frames[excess].point, kind: LOOSE });
    }
    for (const { goal, point, kind } of frames) stack = this.push(stack, goal, this.points.simplified(point), kind);
    return stack;
  }

  private push(below: AbstractStack | undefined, goal: number, point: Point, kind: Kind): AbstractStack {
    if (below) below.above ??= new Map();
    const known = below?.above ?? this.bottoms;
    const key = (goal * this.points.count + point.id) * 3 + kind;
    let stack = known.get(key);
    if (!stack) {
      stack = this.create(below, goal, point, kind);
      known.set(key, stack);
    }
    return stack;
  }

  private create(below: AbstractStack | undefined, goal: number, point: Point, kind: Kind): AbstractStack {
    const climb = point.isEnd ? this.climb(goal, point.lhs, kind === LOOSE) : undefined;
    const pops = climb?.completed.has(goal) ?? false;
    let next = climb?.next ?? this.sets.none;
    for (const { symbol } of point.steps) next = next.with(this.sets.ahead[symbol]);
    if (pops && below) next = next.with(below.next);
    const height = (below?.height ?? 0) + 1;
    const finishes = pops && (below?.finishes ?? true);
    const bottom = pops ? below?.bottom : undefined;
    const stack = {
      id: this.count++,
      goal,
      point,
      kind,
      below,
      height,
      climb,
      bottom,
      finishes,
      next,
      above: undefined,
    };
    if (!below) stack.bottom = stack;
    return stack;
  }

  private climb(goal: number, symbol: number, isLoose: boolean): Climb {
    const key = (goal * this.grammar.size + symbol) * 2 + Number(isLoose);
    const known = this.climbs.get(key);
    if (known) return known;
    const allowed = isLoose ? this.grammar.within(goal) : this.grammar.leftCorners(goal);
    const completed = new Map<number, readonly PlainRule[]>([[symbol, []]]);
    const steps: { step: Step; via: number }[] = [];
    for (const via of completed.keys()) {
      for (const point of (isLoose ? this.points.behind : this.points.opened)[via]) {
        if (!allowed.has(point.lhs)) continue;
        for (const step of point.steps) steps.push({ step, via });
        if (point.isEnd) completed.set(point.lhs, completed.get(point.lhs)?.concat(point.rules) ?? point.rules);
      }
    }
    const next = steps.reduce((all, { step }) => all.with(this.sets.ahead[step.symbol]), this.sets.none);
    this.climbs.set(key, { completed, steps, next });
    return this.climbs.get(key) as Climb;
  }
}

function framesOf(stack: AbstractStack): Frame[] {
  const frames: Frame[] = [];
  for (let each: AbstractStack | undefined = stack; each; each = each.below) frames.push(each);
  return frames.reverse();
}
