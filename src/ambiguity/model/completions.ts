import { NextSets, type NextTokens } from "./next-tokens.ts";
import type { PlainGrammar, PlainRule } from "./plain-grammar.ts";
import { RuleTries, type TrieEdge, type TrieNode } from "./rule-tries.ts";

/** Everything that a frame can do without reading a token, once some symbol is complete. */
export interface Completion {
  /** The symbols that are then complete too, each with the rules that complete it. */
  readonly completed: ReadonlyMap<number, readonly PlainRule[]>;
  /** Whether a symbol is completed in two ways. */
  readonly hasChoice: boolean;
  /** Whether the frame's goal is among them. */
  readonly pops: boolean;
  /** The edges that can be taken next, each with the completed symbol that it follows. */
  readonly edges: readonly Continuation[];
  readonly next: NextTokens;
  /** Those of the edges that some next tokens admit, as far as they have been asked for. */
  readonly admitted: Map<NextTokens, readonly Continuation[]>;
}

interface Continuation {
  readonly edge: TrieEdge;
  readonly via: number;
}

const byGrammar: WeakMap<PlainGrammar, Completions> = new WeakMap();

/** The tables of a left-corner parser, filled on demand. All the searches on one grammar share them. */
export class Completions {
  readonly tries: RuleTries;
  readonly sets: NextSets;
  private readonly completions: Map<number, Completion> = new Map();
  private readonly nextAtNodes: (NextTokens | undefined)[];

  private constructor(private readonly grammar: PlainGrammar) {
    this.tries = new RuleTries(grammar);
    this.sets = new NextSets(grammar);
    this.nextAtNodes = new Array(this.tries.count).fill(undefined);
  }

  static of(grammar: PlainGrammar): Completions {
    if (!byGrammar.has(grammar)) byGrammar.set(grammar, new Completions(grammar));
    return byGrammar.get(grammar) as Completions;
  }

  /** The tokens with which the edges of a node can begin. */
  nextAt(node: TrieNode): NextTokens {
    const { first, none } = this.sets;
    let next = this.nextAtNodes[node.id];
    if (!next) {
      next = node.edges.reduce((all, { symbol }) => all.with(first[symbol]), none);
      this.nextAtNodes[node.id] = next;
    }
    return next;
  }

  /** With `isSummary`, the symbol may lie anywhere within the goal, and not just at its start. */
  after(goal: number, symbol: number, isSummary: boolean): Completion {
    const key = (goal * this.grammar.size + symbol) * 2 + Number(isSummary);
    let completion = this.completions.get(key);
    if (!completion) {
      completion = this.complete(goal, symbol, isSummary);
      this.completions.set(key, completion);
    }
    return completion;
  }

  private complete(goal: number, symbol: number, isSummary: boolean): Completion {
    const allowed = isSummary ? this.grammar.within(goal) : this.grammar.leftCorners(goal);
    const completed = new Map<number, readonly PlainRule[]>([[symbol, []]]);
    const edges: Continuation[] = [];
    let next = this.sets.none;
    let hasChoice = false;
    for (const via of completed.keys()) {
      for (const node of (isSummary ? this.tries.afterAnywhere : this.tries.afterFirst)[via]) {
        if (!allowed.has(node.lhs)) continue;
        for (const edge of node.edges) edges.push({ edge, via });
        if (node.edges.length > 0) next = next.with(this.nextAt(node));
        if (!node.isEnd) continue;
        const earlier = completed.get(node.lhs);
        completed.set(node.lhs, earlier?.concat(node.rules) ?? node.rules);
        hasChoice ||= earlier !== undefined || node.rules.length > 1;
      }
    }
    return { completed, hasChoice, pops: completed.has(goal), edges, next, admitted: new Map() };
  }
}

export function admittedBy({ edges, admitted }: Completion, next: NextTokens): readonly Continuation[] {
  let some = admitted.get(next);
  if (!some) {
    some = edges.filter(({ edge }) => next.admits(edge.symbol));
    admitted.set(next, some);
  }
  return some;
}
