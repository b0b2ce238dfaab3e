import type { ParserRule } from "../../parser/tables/bnf.ts";
import { Adjacency } from "./adjacency.ts";

export interface PlainRule {
  readonly index: number;
  readonly lhs: number;
  /** Never empty. */
  readonly rhs: readonly number[];
  /** The parser's rule that this one was made from, by leaving out some of its nullable symbols. */
  readonly origin: ParserRule;
}

/**
 * Where two trees of one text may first differ, seen from the root. It is either two rules of one nonterminal (a
 * vertical overlap), or the same rule twice, which may divide the text among its symbols in two ways (a horizontal
 * overlap).
 */
export type GrammarPlace = readonly [PlainRule, PlainRule];

/**
 * The grammar that the provers work on. It has no empty rules, but its terminals may overlap: two terminals are
 * *partners* if one token can be both. Two derivations have the same text only if their terminals are partners,
 * position by position.
 */
export class PlainGrammar {
  readonly rulesOf: readonly (readonly PlainRule[])[];
  private readonly reached: (ReadonlySet<number> | undefined)[] = [];
  private readonly begun: (ReadonlySet<number> | undefined)[] = [];

  /** `partners` has an entry for each symbol. A terminal is among its own partners, and a nonterminal has none. */
  constructor(
    readonly rules: readonly PlainRule[],
    readonly partners: readonly (readonly number[])[],
    readonly adjacency: Adjacency = new Adjacency(),
  ) {
    const rulesOf: PlainRule[][] = partners.map(() => []);
    for (const rule of rules) rulesOf[rule.lhs].push(rule);
    this.rulesOf = rulesOf;
  }

  get size(): number {
    return this.partners.length;
  }

  isTerminal(symbol: number): boolean {
    return this.partners[symbol].length > 0;
  }

  /** The grammar of the reversed texts. It has the same places, and is sometimes far easier to decide. */
  mirrored(): PlainGrammar {
    const rules = this.rules.map((rule) => ({ ...rule, rhs: rule.rhs.toReversed() }));
    return new PlainGrammar(rules, this.partners, this.adjacency.mirrored());
  }

  without(isDropped: (rule: PlainRule) => boolean): PlainGrammar {
    return new PlainGrammar(
      this.rules.filter((rule) => !isDropped(rule)),
      this.partners,
      this.adjacency,
    );
  }

  /** A key for a place that is the same in this grammar and in those derived from it. */
  keyOf([a, b]: GrammarPlace): number {
    return Math.min(a.index, b.index) * 2 ** 26 + Math.max(a.index, b.index);
  }

  /** `symbol` and all the symbols that can occur in its trees. */
  within(symbol: number): ReadonlySet<number> {
    this.reached[symbol] ??= this.closure(symbol, Infinity);
    return this.reached[symbol];
  }

  /** `symbol` and all the symbols that it can begin with. */
  leftCorners(symbol: number): ReadonlySet<number> {
    this.begun[symbol] ??= this.closure(symbol, 1);
    return this.begun[symbol];
  }

  private closure(from: number, width: number): Set<number> {
    const found = new Set([from]);
    for (const symbol of found) {
      for (const { rhs } of this.rulesOf[symbol]) for (let i = 0; i < rhs.length && i < width; i++) found.add(rhs[i]);
    }
    return found;
  }
}

/** For each symbol, the number of tokens in its shortest text, and the rule at the root of that derivation. */
export function shortestTexts(grammar: PlainGrammar): { lengths: number[]; rules: (PlainRule | undefined)[] } {
  const lengths: number[] = grammar.partners.map((_, symbol) => (grammar.isTerminal(symbol) ? 1 : Infinity));
  const rules: (PlainRule | undefined)[] = [];
  for (let changed = true; changed; ) {
    changed = false;
    for (const rule of grammar.rules) {
      const length = rule.rhs.reduce((sum, symbol) => sum + lengths[symbol], 0);
      if (length >= lengths[rule.lhs]) continue;
      lengths[rule.lhs] = length;
      rules[rule.lhs] = rule;
      changed = true;
    }
  }
  return { lengths, rules };
}
