import type { PlainGrammar, PlainRule } from "./plain-grammar.ts";

/** A dot in all the rules of one nonterminal that have the same symbols before it. */
export interface TrieNode {
  readonly id: number;
  readonly lhs: number;
  readonly edges: TrieEdge[];
  /** The rules that end here. */
  readonly rules: PlainRule[];
  /** Whether `lhs` may be complete here. */
  isEnd: boolean;
}

export interface TrieEdge {
  readonly symbol: number;
  readonly to: TrieNode;
  /**
   * A copy of the node that this edge leaves, with this edge as its only one. It stands for a parser that has chosen
   * the edge, but has not yet read its symbol.
   */
  readonly forced: TrieNode;
}

/**
 * The rules of a grammar as one trie for each nonterminal, so that rules with a common prefix are followed together.
 */
export class RuleTries {
  /** For each symbol, the nodes after it where it is the first symbol of a rule. */
  readonly afterFirst: TrieNode[][];
  /** For each symbol, the nodes after it anywhere in a rule. */
  readonly afterAnywhere: TrieNode[][];
  /** For each symbol, a node that says only that the symbol is complete, and not by which rule. */
  readonly complete: readonly TrieNode[];
  count: number = 0;

  constructor(grammar: PlainGrammar) {
    this.afterFirst = grammar.partners.map(() => []);
    this.afterAnywhere = grammar.partners.map(() => []);
    this.complete = grammar.partners.map((_, symbol) => this.node(symbol, true));
    for (const [lhs, rules] of grammar.rulesOf.entries()) {
      const root = this.node(lhs);
      for (const rule of rules) {
        const end = rule.rhs.reduce((from, symbol) => this.follow(from, symbol), root);
        end.rules.push(rule);
        end.isEnd = true;
      }
      for (const { symbol, to } of root.edges) this.afterFirst[symbol].push(to);
    }
  }

  /** Replaces a leaf with the `complete` node of its nonterminal, since all such leaves continue alike. */
  simplified(node: TrieNode): TrieNode {
    return node.edges.length === 0 ? this.complete[node.lhs] : node;
  }

  private follow(from: TrieNode, symbol: number): TrieNode {
    const known = from.edges.find((edge) => edge.symbol === symbol);
    if (known) return known.to;
    const edge = { symbol, to: this.node(from.lhs), forced: this.node(from.lhs) };
    edge.forced.edges.push(edge);
    from.edges.push(edge);
    this.afterAnywhere[symbol].push(edge.to);
    return edge.to;
  }

  private node(lhs: number, isEnd: boolean = false): TrieNode {
    return { id: this.count++, lhs, edges: [], rules: [], isEnd };
  }
}
