import type { NumberedGrammar } from "../tables/numbered-grammar.ts";

/**
 * The symbols that derive themselves. A text that can be read with one has infinitely many trees, and is an error
 * whatever is preferred.
 */
export function cyclicSymbols(grammar: NumberedGrammar): number[] {
  const alone = grammar.symbols.map(({ rules }) =>
    rules.flatMap(({ rhs }) => {
      const solid = rhs.filter((symbol) => !grammar.isNullable(symbol));
      return solid.length > 1 ? [] : (solid.length === 1 ? solid : rhs).map((symbol) => grammar.symbols[symbol].base);
    }),
  );
  return [...alone.keys()].filter((start) => {
    const reached = new Set(alone[start]);
    for (const symbol of reached) for (const next of alone[symbol]) reached.add(next);
    return reached.has(start);
  });
}
