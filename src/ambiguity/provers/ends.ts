import { type GrammarPlace, type PlainGrammar, type PlainRule, shortestTexts } from "../model/plain-grammar.ts";
import { intersects, SymbolSets } from "../model/sets.ts";

/**
 * Lists the places of these nonterminals, except those that cheap tests clear. The tests compare first tokens, last
 * tokens, and the least and greatest lengths.
 */
export function placesLeftByEnds(grammar: PlainGrammar, nonterminals: Iterable<number>): GrammarPlace[] {
  const [first, last, all] = (["first", "last", "all"] as const).map((where) => new SymbolSets(grammar, where));
  const least = shortestTexts(grammar).lengths;
  const most = longestTexts(grammar);
  const sum = (lengths: readonly number[], symbols: readonly number[]): number =>
    symbols.reduce((total, symbol) => total + lengths[symbol], 0);

  const mayShareText = ({ rhs: a }: PlainRule, { rhs: b }: PlainRule): boolean =>
    intersects(first.own[a[0]], first.wide[b[0]]) &&
    intersects(last.own[a[a.length - 1]], last.wide[b[b.length - 1]]) &&
    sum(least, a) <= sum(most, b) &&
    sum(least, b) <= sum(most, a);

  // Suppose that two parses of a rule first differ in where `symbol` ends. The tokens between the two ends then both
  // end `symbol` and begin `rest`, and neither part has a fixed length.
  const mayBeSplitTwice = (symbol: number, rest: readonly number[]): boolean =>
    least[symbol] < most[symbol] &&
    sum(least, rest) < sum(most, rest) &&
    intersects(all.own[symbol], first.wide[rest[0]]) &&
    rest.some((each) => intersects(last.own[symbol], all.wide[each]));

  const places: GrammarPlace[] = [];
  for (const nonterminal of nonterminals) {
    const rules = grammar.rulesOf[nonterminal];
    for (const [i, rule] of rules.entries()) {
      if (rule.rhs.some((symbol, at) => mayBeSplitTwice(symbol, rule.rhs.slice(at + 1)))) places.push([rule, rule]);
      for (let j = 0; j < i; j++) if (mayShareText(rules[j], rule)) places.push([rules[j], rule]);
    }
  }
  return places;
}

/** For each symbol, the number of tokens in its longest text. It is Infinity for a symbol that leads to recursion. */
function longestTexts(grammar: PlainGrammar): number[] {
  const lengths: number[] = grammar.partners.map((_, symbol) => (grammar.isTerminal(symbol) ? 1 : Infinity));
  for (let changed = true; changed; ) {
    changed = false;
    for (const [symbol, rules] of grammar.rulesOf.entries()) {
      if (lengths[symbol] < Infinity) continue;
      const lengthOf = ({ rhs }: PlainRule): number => rhs.reduce((sum, each) => sum + lengths[each], 0);
      lengths[symbol] = rules.reduce((longest, rule) => Math.max(longest, lengthOf(rule)), 0);
      changed ||= lengths[symbol] < Infinity;
    }
  }
  return lengths;
}
