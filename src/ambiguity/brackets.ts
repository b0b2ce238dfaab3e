import { PlainGrammar, type PlainRule } from "./plain.ts";

/**
 * The same language with a copy of every symbol for each depth of brackets up to `levels`, so that a regular superset
 * cannot take a token inside brackets for one outside. The rules of depth 0 keep their indexes.
 */
export function unfolded(grammar: PlainGrammar, levels: number): PlainGrammar | undefined {
  const effects = bracketEffects(grammar);
  if (!effects.includes(1)) return undefined;
  const at = (level: number, symbol: number): number => Math.min(level, levels) * grammar.size + symbol;
  const rules: PlainRule[] = [];
  const partners: number[][] = [];
  for (let level = 0; level <= levels; level++) {
    for (const { lhs, rhs, origin } of grammar.rules) {
      let depth = level;
      const tagged = rhs.map((symbol) => {
        depth += effects[symbol];
        return at(depth - Math.max(0, effects[symbol]), symbol);
      });
      rules.push({ index: rules.length, lhs: at(level, lhs), rhs: tagged, origin });
    }
    for (const all of grammar.partners) partners.push(all.map((partner) => at(level, partner)));
  }
  return new PlainGrammar(rules, partners);
}

/** For each symbol, 1 if it opens a bracket and -1 if it closes one. Brackets are terminals that every rule balances. */
function bracketEffects(grammar: PlainGrammar): number[] {
  let effects: number[] = grammar.partners.map(() => 0);
  const isBalanced = (candidate: readonly number[], { rhs }: PlainRule): boolean =>
    rhs.reduce((depth, symbol) => (depth < 0 ? depth : depth + candidate[symbol]), 0) === 0;
  for (const { rhs } of grammar.rules) {
    const terminals = rhs.filter((symbol) => grammar.isTerminal(symbol));
    for (const [i, open] of terminals.entries()) {
      for (const close of terminals.slice(i + 1)) {
        const opening = withPartners(grammar, open);
        if (effects[open] !== 0 || effects[close] !== 0 || opening.has(close)) continue;
        const closing = withPartners(grammar, close);
        const candidate = effects.map((effect, symbol) =>
          opening.has(symbol) ? 1 : closing.has(symbol) ? -1 : effect,
        );
        if (grammar.rules.every((rule) => isBalanced(candidate, rule))) effects = candidate;
      }
    }
  }
  return effects;
}

/** Two trees of one text agree on the depth of each token only if partners have one effect. */
function withPartners(grammar: PlainGrammar, terminal: number): Set<number> {
  const found = new Set([terminal]);
  for (const each of found) for (const partner of grammar.partners[each]) found.add(partner);
  return found;
}
