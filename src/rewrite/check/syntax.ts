// The abstract syntax of a .rw file, after sugar.rw has removed the syntactic sugar.
import type { Unquoted } from "../../cata/templates/scanner.ts";
import type { Word } from "../../notation/syntax.ts";
import type { Span } from "../../text/source.ts";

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
  | { readonly kind: "template"; readonly text: Unquoted; readonly gaps: readonly ElementSyntax[] }
  | { readonly kind: "lambda"; readonly parameters: readonly Phrase[]; readonly body: Phrase }
  | { readonly kind: "if"; readonly test: Phrase; readonly yes: Phrase; readonly no: Phrase }
  | { readonly kind: "match" | "let"; readonly subject: Phrase; readonly cases: readonly Case[] }
  | { readonly kind: "collect"; readonly element: Phrase; readonly conditions: readonly ConditionSyntax[] }
);

/** A part of a list, or a gap of a template. `isMany` is `...`, and `type` is that of one element. */
export interface ElementSyntax {
  readonly phrase: Phrase;
  readonly isMany: boolean;
  readonly type?: TypeSyntax;
}
