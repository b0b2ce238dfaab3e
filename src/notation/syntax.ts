import type { NameRule, Repetition, Spacing } from "../grammar/language.ts";
import type { Renaming } from "../grammar/operators/rename.ts";
import type { Associativity } from "../grammar/precedence/declarations.ts";
import type { Span } from "../text/source.ts";

// The notation as it was written: nothing here has been checked, and strings still have their quotes and escapes.

export interface Word {
  readonly text: string;
  readonly span: Span;
}

/** A string of a production or a pattern, which may stand after `@caseless`. */
export interface StringSyntax extends Word {
  readonly isCaseless?: boolean;
}

export type TermSort = "language" | "transformation";
export type Operator = "+" | "\\" | "<<" | "o";
export type FunctionName = "src" | "tgt" | "idx" | "inv";

export type TermSyntax = { readonly span: Span } & (
  | { readonly kind: "language"; readonly declarations: readonly Declaration[] }
  | TransformationSyntax
  | ExtensionSyntax
  | { readonly kind: "zero" }
  | { readonly kind: "variable"; readonly name: string }
  | { readonly kind: "file"; readonly name: Word }
  | {
      readonly kind: "binary";
      readonly operator: Operator;
      readonly at: Span;
      readonly left: TermSyntax;
      readonly right: TermSyntax;
    }
  | { readonly kind: "call"; readonly name: FunctionName; readonly argument: TermSyntax }
  /** `target` is absent without a bar. */
  | {
      readonly kind: "rename";
      readonly term: TermSyntax;
      readonly source: readonly Renaming[];
      readonly target?: readonly Renaming[];
    }
  | {
      readonly kind: "let";
      readonly sort: TermSort;
      readonly name: string;
      readonly value: TermSyntax;
      readonly body: TermSyntax;
    }
);

export interface TransformationSyntax {
  readonly kind: "transformation";
  readonly source: TermSyntax;
  readonly target: TermSyntax;
  readonly typing: readonly (readonly [from: Word, to: Word])[];
  readonly rules: readonly RuleSyntax[];
}

/** `extend base [typing] { … }` */
export interface ExtensionSyntax {
  readonly kind: "extend";
  readonly base: TermSyntax;
  readonly typing: TransformationSyntax["typing"];
  readonly declarations: readonly Declaration[];
}

/** `N.p`, or `.p` for the same nonterminal as before. */
export interface Head {
  readonly nonterminal?: string;
  readonly name: string;
  readonly span: Span;
}

/** A production without `symbols`, or a token without `pattern`, is a name alone. */
export type Declaration =
  | {
      readonly kind: "production";
      readonly head: Head;
      readonly symbols?: readonly (SymbolSyntax | MarkSyntax)[];
      readonly scoping?: readonly ScopingSyntax[];
      /** The string after each `@since`. */
      readonly since?: readonly Word[];
      /** What follows `=>`. */
      readonly rule?: RuleSyntax;
    }
  | { readonly kind: "token"; readonly name: Word; readonly pattern?: PatternSyntax }
  | { readonly kind: "tightBefore" | "tightAfter" | "closers"; readonly literals: readonly Word[] }
  | { readonly kind: "start" | "first" | "approximate" | "global"; readonly names: readonly Word[] }
  | { readonly kind: "names"; readonly name: Word; readonly difference: NameRule["kind"]; readonly piece?: Word }
  | { readonly kind: "escape"; readonly name: Word; readonly pairs: readonly (readonly [Word, Word])[] }
  | { readonly kind: "label"; readonly name: Word; readonly label: Word }
  | { readonly kind: "precedence" | "prefer"; readonly levels: readonly LevelSyntax[] }
  | { readonly kind: "brackets"; readonly heads: readonly (Head & { readonly isMinimal?: boolean })[] }
  | { readonly kind: "extension"; readonly ending: Word }
  | { readonly kind: "caseless" }
  | { readonly kind: "nested"; readonly open: StringSyntax; readonly close: StringSyntax }
  | { readonly kind: "doc"; readonly openers: readonly Word[]; readonly names: readonly Word[] }
  | { readonly kind: "was"; readonly declarations: readonly Declaration[]; readonly span: Span };

export interface LevelSyntax {
  readonly associativity?: Associativity;
  readonly heads: readonly Head[];
}

export interface MarkSyntax {
  readonly kind: "mark";
  readonly word: Word;
  /** What a `@not` lists. A string still has its quotes. */
  readonly exclusions?: readonly Word[];
}

export interface ScopingSyntax {
  readonly directive: Word;
  readonly space?: Word;
  readonly slot?: Word;
  readonly parts?: readonly Word[];
  /** The kinds of a `@scope`, or the one that `@hoists` names. */
  readonly kinds?: readonly Word[];
  /** These two are for `@shorthand`. */
  readonly side?: Word;
  readonly joint?: Word;
}

export type SymbolSyntax = { readonly spacing: Spacing; readonly partName?: Word } & (
  | { readonly kind: "literal"; readonly string: StringSyntax }
  | { readonly kind: "name"; readonly name: string }
  | {
      readonly kind: "list";
      readonly element: string | GroupSyntax;
      readonly repeat: Repetition["repeat"];
      readonly separator?: StringSyntax;
    }
);

export interface GroupSyntax {
  readonly symbols: readonly (SymbolSyntax | MarkSyntax)[];
  readonly scoping: readonly ScopingSyntax[];
  readonly span: Span;
}

export type PatternSyntax =
  | { readonly kind: "string"; readonly word: StringSyntax }
  | { readonly kind: "class" | "escape" | "reference"; readonly word: Word }
  | { readonly kind: "sequence" | "union" | "difference"; readonly parts: readonly PatternSyntax[] }
  | { readonly kind: "repeat"; readonly body: PatternSyntax; readonly counts: Word };

export interface RuleSyntax {
  readonly head: Head;
  readonly right: TreeSyntax;
  /** `@keep` or `@fresh` with one of its names, which is decoded. */
  readonly annotations: readonly (readonly [directive: Word, name: Word])[];
}

/** Abstract syntax. Unlike above, its strings are decoded, since they may come from JSON. */
export type TreeSyntax = { readonly span: Span; readonly spaces?: readonly string[] } & (
  | { readonly kind: "node"; readonly key: string; readonly children: readonly TreeSyntax[] }
  | { readonly kind: "list"; readonly children: readonly TreeSyntax[] }
  | { readonly kind: "text"; readonly text: string }
  /** `name` is what follows the dollar sign. */
  | { readonly kind: "gap"; readonly name: string }
  /** `$1 -> body`, whose one child is the body. */
  | { readonly kind: "each"; readonly name: string; readonly children: readonly TreeSyntax[] }
  /** Its span is that between the quotes. */
  | { readonly kind: "template" }
  /** The children are the list, the step and the seed. */
  | {
      readonly kind: "fold";
      readonly direction: "left" | "right";
      readonly element: Word;
      readonly result: Word;
      readonly children: readonly TreeSyntax[];
    }
  /** A fold's variable. One with a part, such as `x.2`, looks like a node, and is read as one. */
  | { readonly kind: "variable"; readonly name: string }
  | { readonly kind: "call"; readonly name: string; readonly children: readonly TreeSyntax[] }
);
