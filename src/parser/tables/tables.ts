import { isFree } from "../../grammar/guards.ts";
import type { Language } from "../../grammar/language.ts";
import { whitespaceOf } from "../../grammar/lexical.ts";
import { hasPreferences } from "../../grammar/preferences.ts";
import type { Whitespace } from "../../regular/whitespace.ts";
import { Preferences } from "../preference/preferences.ts";
import { ChainTable } from "./chain-table.ts";
import { exclusionOf } from "./exclusions.ts";
import { Lookaheads } from "./lookahead.ts";
import { COMPLETE, isOmitted, NumberedGrammar } from "./numbered-grammar.ts";
import { Predictions } from "./prediction.ts";

/** Everything that the parsers derive from a language alone. Most of it is filled in on first use. */
export class Tables {
  readonly grammar: NumberedGrammar;
  readonly chains: ChainTable;
  /** Absent if the language has none. */
  readonly preferences: Preferences | undefined;
  readonly lookaheads: Lookaheads;
  readonly predictions: Predictions;
  readonly whitespace: Whitespace;
  /** For each dot, the left side of its rule. */
  readonly lhsAt: Int32Array;
  /** For each dot, 1 if the symbol after it is nullable. */
  readonly canSkip: Uint8Array;
  readonly isTerminal: Uint8Array;
  readonly isOmitted: Uint8Array;
  /** For a terminal under `@not`, the listed terminals, none of which may match a longer text where it stands. */
  readonly rivals: readonly (readonly number[] | undefined)[];
  /** The terminals that `@implied before` names. */
  readonly closers: readonly number[];

  constructor(language: Language) {
    const grammar = new NumberedGrammar(language);
    this.grammar = grammar;
    this.chains = new ChainTable(grammar);
    this.preferences = hasPreferences(language) ? new Preferences(grammar, this.chains) : undefined;
    this.lookaheads = new Lookaheads(grammar);
    this.predictions = new Predictions(grammar, this.chains, this.lookaheads);
    this.whitespace = whitespaceOf(language);
    this.lhsAt = grammar.ruleAt.map((rule) => grammar.rules[rule].lhs);
    this.canSkip = Uint8Array.from(grammar.awaited, (next) => Number(next !== COMPLETE && grammar.isNullable(next)));
    this.isTerminal = Uint8Array.from(grammar.symbols, ({ id }) => Number(grammar.isTerminal(id)));
    this.isOmitted = Uint8Array.from(grammar.symbols, (symbol) => Number(isOmitted(symbol)));
    this.rivals = grammar.symbols.map(({ id, excluded }) =>
      excluded && grammar.isTerminal(id)
        ? grammar.scanned.flatMap((each) =>
            isFree(each) && excluded.includes(exclusionOf(each.meaning)) ? each.id : [],
          )
        : undefined,
    );
    this.closers = grammar.scanned.flatMap(({ id, base, meaning }) =>
      id === base && meaning.kind === "literal" && language.closers.has(meaning.text) ? id : [],
    );
  }
}
