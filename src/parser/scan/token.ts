import type { NumberedGrammar } from "../tables/numbered-grammar.ts";

export interface ScannedToken {
  readonly terminal: number;
  readonly start: number;
  /**
   * Where the scanner is after the token: twice the token's end offset, plus 1 if not every token may follow. Within
   * a word that means only a glued one. Elsewhere it follows a literal that is left out, and means no second such. Token
   * sequences with the same arrival can continue in the same ways, so the parsers use it as their position.
   */
  readonly arrival: number;
}

/**
 * Positive if `a` wins over `b`, when both lead to a parse. The longer token wins, then a literal over a named token,
 * and then the token that starts earlier.
 */
export function compareTokens({ symbols }: NumberedGrammar, a: ScannedToken, b: ScannedToken): number {
  const length = ({ start, arrival }: ScannedToken): number => (arrival >> 1) - start;
  const literal = ({ terminal }: ScannedToken): number => Number(symbols[terminal].meaning.kind === "literal");
  return length(a) - length(b) || literal(a) - literal(b) || b.start - a.start;
}
