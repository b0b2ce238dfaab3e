import { type GrammarPlace, type PlainGrammar, type PlainRule, shortestTexts } from "../model/plain-grammar.ts";
import { intersects, SymbolSets } from "../model/sets.ts";

/** The cheap tests, which compare first tokens, last tokens, and the least and greatest lengths. */
export class Ends {
  private readonly first: SymbolSets;
  private readonly last: SymbolSets;
  private readonly all: SymbolSets;
  private readonly least: readonly number[];
  private readonly most: readonly number[];

  constructor(private readonly grammar: PlainGrammar) {
    this.first = new SymbolSets(grammar, "first");
    this.last = new SymbolSets(grammar, "last");
    this.all = new SymbolSets(grammar, "all");
    this.least = shortestTexts(grammar).lengths;
    this.most = longestTexts(grammar);
  }

  /** Lists the places of these nonterminals, except those that the tests clear. */
  placesLeft(nonterminals: Iterable<number>): GrammarPlace[] {
    const places: GrammarPlace[] = [];
    for (const nonterminal of nonterminals) {
      const rules = this.grammar.rulesOf[nonterminal];
      for (const [i, rule] of rules.entries()) {
        if (rule.rhs.some((symbol, at) => this.mayBeSplitTwice(symbol, rule.rhs.slice(at + 1))))
          places.push([rule, rule]);
        for (let j = 0; j < i; j++) if (this.mayShareText(rules[j], rule)) places.push([rules[j], rule]);
      }
    }
    return places;
  }

  mayShareText({ rhs: a }: PlainRule, { rhs: b }: PlainRule): boolean {
    const { first, last, least, most } = this;
    return (
      intersects(first.own[a[0]], first.wide[b[0]]) &&
      intersects(last.own[a[a.length - 1]], last.wide[b[b.length - 1]]) &&
      sum(least, a) <= sum(most, b) &&
      sum(least, b) <= sum(most, a)
    );
  }

  /**
   * Suppose that two parses of a rule first differ in where `symbol` ends. The tokens between the two ends then both
   * end `symbol` and begin `rest`, and neither part has a fixed length.
   */
  private mayBeSplitTwice(symbol: number, rest: readonly number[]): boolean {
    const { first, last, all, least, most } = this;
    return (
      least[symbol] < most[symbol] &&
      sum(least, rest) < sum(most, rest) &&
      intersects(all.own[symbol], first.wide[rest[0]]) &&
      rest.some((each) => intersects(last.own[symbol], all.wide[each]))
    );
  }
}

function sum(lengths: readonly number[], symbols: readonly number[]): number {
  return symbols.reduce((total, symbol) => total + lengths[symbol], 0);
}

/** For each symbol, the number of tokens in its longest text. It is Infinity for a symbol that leads to recursion. */
function longestTexts(grammar: PlainGrammar): number[] {
  const lengths: number[] = grammar.partners.map((_, symbol) => (grammar.isTerminal(symbol) ? 1 : Infinity));
  for (let changed = true; changed; ) {
    changed = false;
    for (const [symbol, rules] of grammar.rulesOf.entries()) {
      if (lengths[symbol] < Infinity) continue;
      lengths[symbol] = rules.reduce((longest, { rhs }) => Math.max(longest, sum(lengths, rhs)), 0);
      changed ||= lengths[symbol] < Infinity;
    }
  }
  return lengths;
}
