import { type GrammarPlace, type PlainGrammar, type PlainRule, shortestTexts } from "../model/plain-grammar.ts";
import { meet, SymbolSets } from "../model/sets.ts";

/** The cheap tests: the places of these nonterminals that first and last tokens, and lengths, do not clear. */
export function placesLeftByEnds(grammar: PlainGrammar, nonterminals: Iterable<number>): GrammarPlace[] {
  const [first, last, all] = (["first", "last", "all"] as const).map((where) => new SymbolSets(grammar, where));
  const least = shortestTexts(grammar).lengths;
  const most = longestTexts(grammar);
  const sum = (lengths: readonly number[], symbols: readonly number[]): number =>
    symbols.reduce((total, symbol) => total + lengths[symbol], 0);

  const mayShareText = ({ rhs: a }: PlainRule, { rhs: b }: PlainRule): boolean =>
    meet(first.own[a[0]], first.wide[b[0]]) &&
    meet(last.own[a[a.length - 1]], last.wide[b[b.length - 1]]) &&
    sum(least, a) <= sum(most, b) &&
    sum(least, b) <= sum(most, a);

  // The first cut that differs lies behind `symbol`, so some tokens can end it as well as begin the rest.
  const mayBeCutTwice = (symbol: number, rest: readonly number[]): boolean =>
    least[symbol] < most[symbol] &&
    sum(least, rest) < sum(most, rest) &&
    meet(all.own[symbol], first.wide[rest[0]]) &&
    rest.some((each) => meet(last.own[symbol], all.wide[each]));

  const places: GrammarPlace[] = [];
  for (const nonterminal of nonterminals) {
    const rules = grammar.rulesOf[nonterminal];
    for (const [i, rule] of rules.entries()) {
      if (rule.rhs.some((symbol, at) => mayBeCutTwice(symbol, rule.rhs.slice(at + 1)))) places.push([rule, rule]);
      for (let j = 0; j < i; j++) if (mayShareText(rules[j], rule)) places.push([rules[j], rule]);
    }
  }
  return places;
}

/** Infinity for a symbol that leads to recursion. */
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
