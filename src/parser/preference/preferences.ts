import type { ParserRule } from "../tables/bnf.ts";
import type { ChainTable } from "../tables/chain-table.ts";
import type { NumberedGrammar } from "../tables/numbered-grammar.ts";
import { Comparison } from "./comparison.ts";
import { emptySubtree, type Subtree } from "./subtree.ts";

/** What the parsers need for a language that has `@prefer` or `@greedy`. */
export class Preferences {
  readonly comparison: Comparison;

  constructor(
    private readonly grammar: NumberedGrammar,
    private readonly chains: ChainTable,
  ) {
    this.comparison = new Comparison(grammar, chains);
    const settled = new Set<number>();
    for (const { base } of grammar.symbols) this.settleEmpty(base, settled);
  }

  /**
   * Whether a symbol that derives itself occurs in some reading of these children of `rule`. Such a tree neither wins
   * nor loses. `acyclic` holds the identities of subtrees that are known to have none, and is added to.
   */
  hasCycle(rule: ParserRule, children: readonly Subtree[], acyclic: Set<unknown>): boolean {
    if (this.chains.cyclic.length === 0) return false;
    const seen = new Set<unknown>();
    const pending = children.map((subtree, i) => ({ subtree, slot: rule.rhs[i] }));
    for (const { subtree, slot } of pending) {
      this.comparison.work++;
      if (this.chains.passesCycle(slot, subtree.symbol)) return true;
      if (acyclic.has(subtree.identity) || seen.has(subtree.identity)) continue;
      seen.add(subtree.identity);
      for (const { rule: own, children: below } of subtree.readings())
        pending.push(...below.map((each, i) => ({ subtree: each, slot: (own as ParserRule).rhs[i] })));
    }
    for (const identity of seen) acyclic.add(identity);
    return false;
  }

  /**
   * The parsers never derive the empty text, but look its tree up in `emptyRules`. So those rules that lose to another
   * are removed from there, for the symbols below first. A greedy list or option prefers one
   * empty element to none, and a lazy one none.
   */
  private settleEmpty(symbol: number, settled: Set<number>): void {
    const { grammar } = this;
    if (settled.has(symbol)) return;
    settled.add(symbol);
    const { emptyRules, meaning } = grammar.symbols[symbol];
    for (const { rhs } of emptyRules) for (const part of rhs) this.settleEmpty(grammar.symbols[part].base, settled);
    const isCyclic = (rule: ParserRule): boolean =>
      this.hasCycle(
        rule,
        rule.rhs.map((part) => emptySubtree(grammar, part)),
        new Set(),
      );
    if (emptyRules.length < 2 || this.chains.passesCycle(symbol, symbol) || emptyRules.some(isCyclic)) return;
    const beats = (a: ParserRule, b: ParserRule): boolean =>
      meaning.kind === "option" || meaning.kind === "star"
        ? a !== b && meaning.greed === (a.rhs.length > b.rhs.length ? "greedy" : "lazy")
        : this.comparison.ofTrees(symbol, emptySubtree(grammar, symbol, [a]), emptySubtree(grammar, symbol, [b])) ===
          "beats";
    emptyRules.splice(0, Infinity, ...emptyRules.filter((rule) => !emptyRules.some((other) => beats(other, rule))));
  }
}
