// The partial AST of a term that may be half typed: as much of its structure as can be read, and the place of each
// name.
import type { Production } from "../../../grammar/language.ts";
import type { Renaming } from "../../../grammar/operators/rename.ts";
import type { FunctionName, Operator, TermSort, Word } from "../../../notation/syntax.ts";
import type { Span } from "../../../text/source.ts";

export type PartialTerm =
  | PartialLanguage
  | PartialTransformation
  | { readonly kind: "zero" | "hole" }
  | { readonly kind: "variable"; readonly name: Word }
  | PartialInclude
  | { readonly kind: "binary"; readonly operator: Operator; readonly left: PartialTerm; readonly right: PartialTerm }
  | { readonly kind: "call"; readonly name: FunctionName; readonly argument: PartialTerm }
  | { readonly kind: "rename"; readonly term: PartialTerm; readonly sides: readonly (readonly PartialRenaming[])[] }
  | PartialLet;

export interface PartialInclude {
  readonly kind: "file";
  readonly name: string;
  readonly span: Span;
  readonly isClosed: boolean;
}

export interface PartialLet {
  readonly kind: "let";
  readonly sort: TermSort;
  readonly name: Word;
  readonly value: PartialTerm;
  /** From the `let` to the end of the value, without the body. */
  readonly extent: Span;
  readonly body: PartialTerm;
}

/** `N.p`, `.p`, `N.` or `N`. */
export interface PartialHead {
  readonly nonterminal?: Word;
  readonly name?: Word;
  /** The full name `N.p`, also where only `.p` is written. It is just `N` if no production is named. */
  readonly key: string;
  readonly span: Span;
}

export interface PartialRenaming {
  readonly to: Word;
  readonly from?: PartialHead;
  readonly renaming?: Renaming;
}

export interface PartialLanguage {
  readonly kind: "language";
  readonly productions: readonly PartialProduction[];
  readonly tokens: readonly PartialToken[];
  /** The declarations that consist of a name alone. */
  readonly bareNames: readonly PartialHead[];
  /** The names after `@start`, `@first` and `@label`. */
  readonly directiveNames: readonly Word[];
}

export interface PartialProduction extends Production {
  readonly head: PartialHead;
  /** The name in each slot. */
  readonly uses: readonly Word[];
  /** The gaps in the production's annotations. */
  readonly gaps: readonly Word[];
  readonly extent: Span;
}

export interface PartialToken {
  readonly name: Word;
  readonly uses: readonly Word[];
  readonly extent: Span;
}

export interface PartialTransformation {
  readonly kind: "transformation";
  readonly source: PartialTerm;
  readonly target: PartialTerm;
  /** The span of `source -> target`. */
  readonly signature: Span;
  readonly typing: readonly (readonly [from: Word, to?: Word])[];
  readonly rules: readonly PartialRule[];
  /**
   * `contentEnd` is the end of the last lexeme before the `|)`. `closeAt` is the start of the `|)`, if there is one.
   */
  readonly contentEnd: number;
  readonly closeAt?: number;
  readonly extent: Span;
}

export interface PartialRule {
  readonly head: PartialHead;
  readonly hasEquals: boolean;
  readonly gaps: readonly Word[];
  /** The productions that are named, if the right side is written in abstract syntax. */
  readonly nodes: readonly PartialHead[];
  readonly extent: Span;
}
