import type { NumberedGrammar } from "../tables/numbered-grammar.ts";

export interface ScannedToken {
  readonly terminal: number;
  readonly start: number;
  /** As on an edge of the chart: twice the token's end, plus 1 if only a glued token may follow. */
  readonly arrival: number;
}

/** Positive if `a` wins over `b` at their place: the longer token does or, at equal length, the literal. */
export function compareTokens({ symbols }: NumberedGrammar, a: ScannedToken, b: ScannedToken): number {
  const length = ({ start, arrival }: ScannedToken): number => (arrival >> 1) - start;
  const literal = ({ terminal }: ScannedToken): number => Number(symbols[terminal].meaning.kind === "literal");
  return length(a) - length(b) || literal(a) - literal(b) || b.start - a.start;
}
