// The stacks of one of the two parsers of `lockstep.ts`. It is a left-corner parser: it has a goal, reads the goal's
// first token, and then works upwards, choosing a rule that begins with the symbol which it has just completed. Each
// further symbol of that rule is a new goal, with a frame of its own.
import { admittedBy, type Completion, Completions } from "../model/completions.ts";
import type { NextSets, NextTokens } from "../model/next-tokens.ts";
import type { PlainGrammar } from "../model/plain-grammar.ts";
import type { RuleTries, TrieEdge, TrieNode } from "../model/rule-tries.ts";
import { ABSENT, TripleTable } from "../model/triple-table.ts";

/**
 * The kinds of frame. An EXACT frame is as a real parser has it. A SHARED frame is exact too, but both parsers built it
 * alike, so it may be forgotten first. A SUMMARY frame stands for any number of forgotten frames, so its rule may lie
 * anywhere within its goal, and not just at the start.
 */
const EXACT = 0;
const SHARED = 1;
const SUMMARY = 2;
type Kind = typeof EXACT | typeof SHARED | typeof SUMMARY;

/** How much of its stack a parser keeps. */
export interface StackBound {
  /** The greatest number of frames in a stack, which must be at least 2. */
  readonly depth: number;
  /**
   * Whether to keep shared frames. Forgetting them leaves far fewer stacks, since an operand can lie under any mix of
   * operators.
   */
  readonly keepsShared: boolean;
  /**
   * Whether to drop a stack that gets too deep, rather than summarise it. Every meeting is then real, but nothing is
   * proved.
   */
  readonly givesUp?: boolean;
}

/**
 * A goal that the parser has begun to read, and its position in a rule that began where the goal did. In a frame below
 * the top, that position is already past the goal of the frame above.
 */
interface Frame {
  readonly goal: number;
  readonly node: TrieNode;
  readonly kind: Kind;
}

/** A stack, which is also its top frame. Stacks are interned, so equal ones are the same object. */
export interface AbstractStack extends Frame {
  readonly id: number;
  readonly below: AbstractStack | undefined;
  readonly height: number;
  /** What the top frame can do by completing its rule. Undefined if no rule ends at its node. */
  readonly completion: Completion | undefined;
  /** The bottom frame, if all the frames above it can be completed without reading a token. */
  readonly bottom: AbstractStack | undefined;
  /** Whether the bottom frame's goal can be completed without reading a token. */
  readonly finishes: boolean;
  /** The tokens with which the parser can continue. */
  readonly next: NextTokens;
}

/** A choice of what to read next: complete any number of rules, and then await the symbol of `edge`. */
export interface Move {
  /** What is left of the stack after those rules. Its top frame takes the edge. */
  readonly from: AbstractStack;
  readonly edge: TrieEdge;
  /** The last symbol that the bottom frame completes on the way, or -1. */
  readonly via: number;
}

/**
 * Builds and interns the stacks. With a finite bound there are finitely many, and they allow more than the grammar
 * does.
 */
export class Stacks {
  readonly sets: NextSets;
  private readonly tries: RuleTries;
  /** The stacks by their ids, and each one's id plus 1 by the stack below and its top frame. */
  private readonly all: AbstractStack[] = [];
  private readonly numbers: TripleTable = new TripleTable();
  private readonly completions: Completions;

  constructor(
    grammar: PlainGrammar,
    private readonly bound: StackBound,
  ) {
    this.completions = Completions.of(grammar);
    this.tries = this.completions.tries;
    this.sets = this.completions.sets;
  }

  /** The stack after reading `terminal` as the first token of `goal`. */
  afterFirstToken(goal: number, terminal: number): AbstractStack {
    return this.push(undefined, goal, this.tries.complete[terminal], EXACT);
  }

  /** The moves that await a symbol which can begin with a token of `next`. */
  moves(stack: AbstractStack, next: NextTokens): Move[] {
    const moves: Move[] = [];
    for (let from: AbstractStack | undefined = stack; from; from = from.completion?.pops ? from.below : undefined) {
      const own = from.node.edges;
      for (let i = 0; i < own.length; i++) if (next.admits(own[i].symbol)) moves.push({ from, edge: own[i], via: -1 });
      if (!from.completion) break;
      const later = admittedBy(from.completion, next);
      for (let i = 0; i < later.length; i++)
        moves.push({ from, edge: later[i].edge, via: from.below ? -1 : later[i].via });
    }
    return moves;
  }

  /** The stack after a move, with its top frame at `node`. */
  moved({ from }: Move, node: TrieNode): AbstractStack {
    return this.push(from.below, from.goal, node, from.kind === SUMMARY ? SUMMARY : EXACT);
  }

  /** The stack without the record of which rule its top frame has just completed. */
  simplified(stack: AbstractStack): AbstractStack {
    const node = this.tries.simplified(stack.node);
    return node === stack.node ? stack : this.push(stack.below, stack.goal, node, stack.kind);
  }

  /**
   * Pushes `upper` on `lower`. If that is too deep, the bottom frame and the top ones are kept, and those between them
   * become one summary frame. `isShared` says that the parsers had not diverged when they built `lower`.
   */
  joined(lower: AbstractStack, upper: AbstractStack, isShared: boolean): AbstractStack | undefined {
    const { depth, keepsShared, givesUp } = this.bound;
    if (givesUp && lower.height + upper.height > depth) return undefined;
    let stack = isShared && !keepsShared ? this.push(undefined, lower.goal, lower.node, SHARED) : lower;
    if (upper.height === 1 && upper.kind !== SHARED && stack.height < depth)
      return this.push(stack, upper.goal, this.tries.simplified(upper.node), upper.kind);
    const frames = framesOf(upper);
    if (frames[0].kind === SHARED) {
      const { goal } = frames[0];
      const inner = frames[1];
      const node = inner.kind === SUMMARY ? inner.node : this.tries.complete[inner.goal];
      frames.splice(0, inner.kind === SUMMARY ? 2 : 1, { goal, node, kind: SUMMARY });
    }
    const excess = stack.height + frames.length - depth;
    if (excess > 0) {
      for (; stack.below; stack = stack.below) frames.unshift(stack);
      frames.splice(0, excess + 1, { goal: frames[0].goal, node: frames[excess].node, kind: SUMMARY });
    }
    for (const { goal, node, kind } of frames) stack = this.push(stack, goal, this.tries.simplified(node), kind);
    return stack;
  }

  private push(below: AbstractStack | undefined, goal: number, node: TrieNode, kind: Kind): AbstractStack {
    const belowId = below ? below.id : -1;
    const known = this.numbers.get(belowId, goal, node.id * 3 + kind);
    if (known !== ABSENT) return this.all[known - 1];
    const stack = this.create(below, goal, node, kind);
    this.numbers.set(belowId, goal, node.id * 3 + kind, this.all.push(stack));
    return stack;
  }

  private create(below: AbstractStack | undefined, goal: number, node: TrieNode, kind: Kind): AbstractStack {
    const completion = node.isEnd ? this.completions.after(goal, node.lhs, kind === SUMMARY) : undefined;
    const pops = completion?.pops ?? false;
    let next = this.completions.nextAt(node);
    if (completion) next = completion.next.with(next);
    if (pops && below) next = next.with(below.next);
    const height = (below?.height ?? 0) + 1;
    const finishes = pops && (below?.finishes ?? true);
    const bottom = pops ? below?.bottom : undefined;
    const stack = {
      id: this.all.length,
      goal,
      node,
      kind,
      below,
      height,
      completion,
      bottom,
      finishes,
      next,
    };
    if (!below) stack.bottom = stack;
    return stack;
  }
}

function framesOf(stack: AbstractStack): Frame[] {
  const frames: Frame[] = [];
  for (let each: AbstractStack | undefined = stack; each; each = each.below) frames.push(each);
  return frames.reverse();
}
