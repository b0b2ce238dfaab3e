import type { RuleSet } from "../tables/numbered-grammar.ts";

export interface Token {
  readonly terminal: number;
  readonly start: number;
  /** As on an edge of the chart: twice the token's end, plus 1 if only a glued token may follow. */
  readonly arrival: number;
}

/** Positive if `a` wins over `b` at their place: the longer token does or, at equal length, the literal. */
export function compareTokens({ symbols }: RuleSet, a: Token, b: Token): number {
  const length = ({ start, arrival }: Token): number => (arrival >> 1) - start;
  const literal = ({ terminal }: Token): number => Number(symbols[terminal].meaning.kind === "literal");
  return length(a) - length(b) || literal(a) - literal(b) || b.start - a.start;
}
