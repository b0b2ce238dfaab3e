// How the comparison of preferences sees a tree, whichever parser has built it.
import type { ParserRule } from "../tables/bnf.ts";
import type { NumberedGrammar } from "../tables/numbered-grammar.ts";

/** A node of a parser. Chain rules above it are left out, as they are in a `ParseTree`. */
export interface Subtree {
  /** Two subtrees with the same identity are the same tree, and need not be compared. */
  readonly identity: unknown;
  readonly symbol: number;
  /** Of two lists with the same start, one can be the front of the other only if this is smaller for it. */
  readonly progress: number;
  /** The tree that it stands for, and then those that tie with it. */
  readings(): readonly Reading[];
}

/** A token has no rule. Otherwise there is a child for each symbol of the rule. */
export interface Reading {
  readonly rule: ParserRule | undefined;
  readonly children: readonly Subtree[];
}

const TOKEN_READINGS: readonly Reading[] = [{ rule: undefined, children: [] }];

export function tokenSubtree(symbol: number, identity: unknown): Subtree {
  return { identity, symbol, progress: -1, readings: (): readonly Reading[] => TOKEN_READINGS };
}

/** The empty text as a `slot`, by one of these `rules`. */
export function emptySubtree(
  grammar: NumberedGrammar,
  slot: number,
  rules: readonly ParserRule[] = grammar.emptyRulesOf(slot),
): Subtree {
  const readings = (): Reading[] =>
    rules.map((rule) => ({ rule, children: rule.rhs.map((symbol) => emptySubtree(grammar, symbol)) }));
  return { identity: rules, symbol: grammar.symbols[slot].base, progress: -1, readings };
}
