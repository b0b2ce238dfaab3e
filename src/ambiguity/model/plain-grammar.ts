import type { ParserRule } from "../../parser/tables/numbered-grammar.ts";
import { Neighbours } from "./neighbours.ts";

export interface PlainRule {
  readonly index: number;
  readonly lhs: number;
  /** Never empty. */
  readonly rhs: readonly number[];
  /** The parser's rule of which it is one choice of the symbols that may be empty. */
  readonly origin: ParserRule;
}

/**
 * Where two trees of one text may first differ, seen from the root: in two rules of one nonterminal (a vertical
 * overlap), or in how one rule, given twice, is cut (a horizontal one).
 */
export type GrammarPlace = readonly [PlainRule, PlainRule];

/**
 * What the analyses work on: a grammar with no empty rules, whose terminals may overlap. Two derivations read the same
 * text only if their terminals are partners one by one.
 */
export class PlainGrammar {
  readonly rulesOf: readonly (readonly PlainRule[])[];
  private readonly reached: (ReadonlySet<number> | undefined)[] = [];
  private readonly begun: (ReadonlySet<number> | undefined)[] = [];

  /** `partners` has an entry for each symbol: for a terminal, all that can be the same token; else none. */
  constructor(
    readonly rules: readonly PlainRule[],
    readonly partners: readonly (readonly number[])[],
    readonly neighbours: Neighbours = new Neighbours(),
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

  /** The grammar of the texts read backwards. It has the same places, and is sometimes far easier. */
  mirrored(): PlainGrammar {
    const rules = this.rules.map((rule) => ({ ...rule, rhs: rule.rhs.toReversed() }));
    return new PlainGrammar(rules, this.partners, this.neighbours.mirrored());
  }

  without(isDropped: (rule: PlainRule) => boolean): PlainGrammar {
    return new PlainGrammar(
      this.rules.filter((rule) => !isDropped(rule)),
      this.partners,
      this.neighbours,
    );
  }

  /** The same number for a place here and in the grammars that are made of this one. */
  keyOf([a, b]: GrammarPlace): number {
    return Math.min(a.index, b.index) * 2 ** 26 + Math.max(a.index, b.index);
  }

  /** `symbol` and all that can stand in its trees. */
  within(symbol: number): ReadonlySet<number> {
    this.reached[symbol] ??= this.closure(symbol, Infinity);
    return this.reached[symbol];
  }

  /** `symbol` and all that it can begin with. */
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

/** For each symbol, the number of tokens in its shortest text, and the rule that begins that derivation. */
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
