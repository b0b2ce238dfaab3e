// The partial AST of a term that may be half typed: as much of its structure as can be read, and the place of each
// name.
import type { Production } from "../../../grammar/language.ts";
import type { Renaming } from "../../../grammar/operators/rename.ts";
import type { Address } from "../../../grammar/parts.ts";
import type { Associativity } from "../../../grammar/precedence/declarations.ts";
import type { FunctionName, Operator, TermSort, Word } from "../../../notation/syntax.ts";
import type { Span } from "../../../text/source.ts";

export type PartialTerm =
  | PartialLanguage
  | PartialTransformation
  | PartialExtension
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
  /** The names after `@start`, `@first`, `@label`, `@names`, `@doc` and `@escape`. */
  readonly directiveNames: readonly Word[];
  /** The levels of each `@precedence`, and the keys after each `@brackets` or `@prefer`. */
  readonly rankings: readonly (readonly PartialLevel[])[];
  readonly brackets: readonly (readonly PartialHead[])[];
  readonly preferences: readonly (readonly PartialHead[])[];
  /** The blocks after `@was`. */
  readonly editions: readonly PartialLanguage[];
  /** Those in its productions and patterns too, but not those in its rules or editions. */
  readonly keywords: readonly PartialKeyword[];
}

export interface PartialLevel {
  readonly associativity?: Associativity;
  readonly isParenthesised: boolean;
  readonly heads: readonly PartialHead[];
}

/** What a directive, or a word such as `left`, is a part of. A "correction" is a declaration inside `@was`. */
export type KeywordRole = "declaration" | "correction" | "level" | "layout" | "string" | "scoping" | "since" | "rule";

/** A directive, which may be half typed or unknown, or the associativity of a level. */
export interface PartialKeyword extends Word {
  /** The roles that a keyword in this place can have. */
  readonly roles: readonly KeywordRole[];
}

export interface PartialProduction extends Production {
  readonly head: PartialHead;
  /** The nonterminals and tokens that it names, in its groups too. */
  readonly uses: readonly Word[];
  /** The names and the keys that each `@not` lists. */
  readonly exclusions: readonly (readonly PartialHead[])[];
  /** Where each part is written, in the order of `partsOf`. */
  readonly places: readonly PartPlace[];
  /** The gaps in the annotations of the production and of its groups. */
  readonly gaps: readonly PartialGap[];
  /** The end of the symbols and annotations, which is where a `=>` belongs. */
  readonly symbolsEnd: number;
  /** What follows the `=>`. */
  readonly rule?: PartialRule;
  readonly extent: Span;
}

export interface PartPlace {
  readonly name?: Word;
  /** The nonterminal, the token or the group. */
  readonly symbol: Span;
}

/** `$1` or `$test`. Within `${…}`, and for a fold's variable in abstract syntax, the dollar sign may be absent. */
export interface PartialGap extends Word {
  /** In an annotation inside a group's parentheses, that group. */
  readonly group?: Address;
  /** The variables of the folds around it, the innermost last. */
  readonly variables?: readonly FoldVariable[];
}

export interface FoldVariable extends Word {
  readonly role: "element" | "result";
}

export interface PartialToken {
  readonly name: Word;
  readonly uses: readonly Word[];
  readonly extent: Span;
}

export type PartialTyping = readonly (readonly [from: Word, to?: Word])[];

/** `extend base [typing] { … }`. Its rules are those of the language's productions. */
export interface PartialExtension {
  readonly kind: "extend";
  readonly base: PartialTerm;
  /** The span of `extend base`. */
  readonly signature: Span;
  readonly typing: PartialTyping;
  readonly language: PartialLanguage;
  readonly extent: Span;
}

export interface PartialTransformation {
  readonly kind: "transformation";
  readonly source: PartialTerm;
  readonly target: PartialTerm;
  /** The span of `source -> target`. */
  readonly signature: Span;
  readonly typing: PartialTyping;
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
  readonly gaps: readonly PartialGap[];
  readonly variables: readonly FoldVariable[];
  /** The productions that are named, if the right side is written in abstract syntax. */
  readonly nodes: readonly PartialHead[];
  readonly keywords: readonly PartialKeyword[];
  readonly extent: Span;
}
