// The abstract syntax of a .rw file, after sugar.rw has removed the syntactic sugar.
import type { Unquoted } from "../../cata/templates/scanner.ts";
import type { Tree } from "../../grammar/syntax/tree.ts";
import type { Word } from "../../notation/syntax.ts";
import type { Span } from "../../text/source.ts";
import type { Sort } from "../model/terms.ts";

export type Definition =
  /** `term` is the text of a term of the algebra, or the name of a .rw file. */
  | { readonly kind: "use"; readonly name?: Word; readonly term: Span }
  | {
      readonly kind: "data";
      readonly name: Word;
      readonly generics: readonly Word[];
      readonly variants: readonly VariantSyntax[];
    }
  | SignatureSyntax
  | ({ readonly kind: "rule" } & Case)
  | StrategySyntax;

export interface VariantSyntax {
  readonly name: Word;
  readonly fields: readonly TypeSyntax[];
}

export interface SignatureSyntax {
  readonly kind: "signature";
  readonly name: Word;
  readonly generics: readonly Word[];
  readonly parameters: readonly { readonly type: TypeSyntax; readonly isLazy: boolean }[];
  readonly result: TypeSyntax;
  readonly attributes: readonly string[];
}

export interface StrategySyntax {
  readonly kind: "strategy";
  readonly name: Word;
  readonly fields: readonly { readonly name: Word; readonly type: TypeSyntax }[];
  readonly cases: readonly Case[];
}

export type TypeSyntax =
  | { readonly kind: "name"; readonly name: Word; readonly args: readonly TypeSyntax[] }
  | { readonly kind: "function"; readonly parameters: readonly TypeSyntax[]; readonly result: TypeSyntax };

export interface Case {
  readonly left: Phrase;
  readonly right: Phrase;
  readonly conditions: readonly ConditionSyntax[];
  /** For the rule of a search, the readings of its left side. */
  readonly searchedAs?: readonly Reading[];
}

export type ConditionSyntax =
  | { readonly kind: "test"; readonly value: Phrase }
  | { readonly kind: "match" | "member"; readonly pattern: Phrase; readonly value: Phrase };

/** An expression or a pattern. */
export type Phrase = { readonly span: Span } & (
  | { readonly kind: "literal"; readonly value: number | bigint | string | boolean }
  /** A name alone has no `args`. */
  | { readonly kind: "name"; readonly name: Word; readonly args?: readonly Phrase[] }
  | { readonly kind: "operator"; readonly operator: string; readonly operands: readonly Phrase[] }
  | { readonly kind: "alias"; readonly name: Word; readonly inner: Phrase }
  | { readonly kind: "typed"; readonly inner: Phrase; readonly type: TypeSyntax }
  | { readonly kind: "list"; readonly elements: readonly ElementSyntax[] }
  | Template
  | { readonly kind: "lambda"; readonly parameters: readonly Phrase[]; readonly body: Phrase }
  | { readonly kind: "if"; readonly test: Phrase; readonly yes: Phrase; readonly no: Phrase }
  | { readonly kind: "match" | "let"; readonly subject: Phrase; readonly cases: readonly Case[] }
  | { readonly kind: "collect"; readonly element: Phrase; readonly conditions: readonly ConditionSyntax[] }
);

export interface Template {
  readonly kind: "template";
  readonly span: Span;
  readonly text: Unquoted;
  readonly gaps: readonly ElementSyntax[];
  /** The names that keep their spelling even if the template binds them. */
  readonly kept?: ReadonlySet<string>;
  /** The reading that has been chosen, if its type was not given. */
  readonly parsed?: Reading;
}

/** One way to parse a template: its tree, the sort of that tree's root, and the type of each gap. */
export interface Reading {
  readonly sort: Sort;
  readonly tree: Tree;
  readonly types: readonly string[];
  /** If the tree is a list of that sort, the start that it was parsed from. */
  readonly list?: string;
}

/** A part of a list, or a gap of a template. `isMany` is `...`, and `type` is that of one element. */
export interface ElementSyntax {
  readonly phrase: Phrase;
  readonly isMany: boolean;
  readonly type?: TypeSyntax;
}
