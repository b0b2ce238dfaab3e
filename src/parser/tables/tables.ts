import type { Language } from "../../grammar/language.ts";
import { Whitespace } from "../../regular/whitespace.ts";
import { ChainTable } from "./chain-table.ts";
import { Lookaheads } from "./lookahead.ts";
import { COMPLETE, NumberedGrammar } from "./numbered-grammar.ts";
import { Predictions } from "./prediction.ts";

/** All that the parser knows of a language before it sees a text. Most of it is filled in on first use. */
export class Tables {
  readonly grammar: NumberedGrammar;
  readonly chains: ChainTable;
  readonly lookaheads: Lookaheads;
  readonly predictions: Predictions;
  readonly whitespace: Whitespace;
  /** For each dot: its rule's left side, and whether the symbol after it can be empty. */
  readonly lhsAt: Int32Array;
  readonly canSkip: Uint8Array;
  readonly isTerminal: Uint8Array;

  constructor(language: Language) {
    const grammar = new NumberedGrammar(language);
    this.grammar = grammar;
    this.chains = new ChainTable(grammar);
    this.lookaheads = new Lookaheads(grammar);
    this.predictions = new Predictions(grammar, this.chains, this.lookaheads);
    this.whitespace = new Whitespace(language.whitespace);
    this.lhsAt = grammar.ruleAt.map((rule) => grammar.rules[rule].lhs);
    this.canSkip = Uint8Array.from(grammar.awaited, (next) => Number(next !== COMPLETE && grammar.isNullable(next)));
    this.isTerminal = Uint8Array.from(grammar.symbols, ({ id }) => Number(grammar.isTerminal(id)));
  }
}
