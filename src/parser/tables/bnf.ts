// The symbols and rules of which a `NumberedGrammar` is made.
import type { Greed, Guard, Omission, Production } from "../../grammar/language.ts";
import type { Spelling } from "../../regular/caseless.ts";
import type { TokenPattern } from "../../regular/pattern.ts";

export type SymbolMeaning =
  | { readonly kind: "end" | "accept" }
  // With an `omission`, it is the empty token that stands for the literal where that is left out.
  | ({ readonly kind: "literal"; readonly omission?: Omission } & Spelling)
  | { readonly kind: "token"; readonly name: string; readonly pattern: TokenPattern }
  | { readonly kind: "nonterminal"; readonly name: string }
  // Lists and options of `name` are made of these helper symbols. A template's list gap is scanned as an "element".
  | { readonly kind: "element" | "option" | "star" | "plus"; readonly name: string; readonly greed?: Greed };

/** A symbol with a guard becomes a separate symbol, a *variant*, which derives only the texts that meet the guard. */
export interface RuleSymbol extends Guard {
  readonly id: number;
  readonly meaning: SymbolMeaning;
  /** The id of the symbol without a guard. */
  readonly base: number;
  readonly rules: ParserRule[];
  /**
   * The rules by which the symbol derives the empty text. The first of them never leads back to the symbol. Only a base
   * symbol has any.
   */
  readonly emptyRules: ParserRule[];
  /** The openings of this symbol's own rules. */
  readonly openings: Opening[];
  /** The openings that begin with this symbol, except those of chain rules. */
  readonly opens: Opening[];
  /** The symbols that have a chain rule to this one. */
  readonly chainedFrom: number[];
}

export interface ParserRule {
  readonly index: number;
  readonly lhs: number;
  readonly rhs: readonly number[];
  /** A dot is a position in a rule. This rule's dots are `firstDot` to `firstDot + rhs.length`. */
  readonly firstDot: number;
  /** Chain rules never get items: the parser crosses any number of them in one step. */
  readonly isChain: boolean;
  /**
   * Absent for the accept rules, for the rules of the helper symbols of lists and options, and for inclusions (see
   * `addClasses`). Several rules may have the same one.
   */
  readonly production?: Production;
}

/** One way for a rule to begin: with the symbol `first`, when all the symbols before that one are empty. */
export interface Opening {
  readonly lhs: number;
  readonly first: number;
  /** The dot after `first`. */
  readonly dot: number;
}
