import type { Production } from "../../../grammar/language.ts";
import type { Renaming } from "../../../grammar/operators/rename.ts";
import type { FunctionName, Operator, TermSort, Word } from "../../../notation/syntax.ts";
import type { Span } from "../../../text/source.ts";

// A sketch is what can be made out of a text that may be half typed: its structure, and where each name stands.

export type Sketch =
  | LanguageSketch
  | TransformationSketch
  | { readonly kind: "zero" | "hole" }
  | { readonly kind: "variable"; readonly name: Word }
  | FileSketch
  | { readonly kind: "binary"; readonly operator: Operator; readonly left: Sketch; readonly right: Sketch }
  | { readonly kind: "call"; readonly name: FunctionName; readonly argument: Sketch }
  | { readonly kind: "rename"; readonly term: Sketch; readonly sides: readonly (readonly RenamingSketch[])[] }
  | LetSketch;

export interface FileSketch {
  readonly kind: "file";
  readonly name: string;
  readonly span: Span;
  readonly isClosed: boolean;
}

export interface LetSketch {
  readonly kind: "let";
  readonly sort: TermSort;
  readonly name: Word;
  readonly value: Sketch;
  /** Up to the end of the value. */
  readonly extent: Span;
  readonly body: Sketch;
}

/** `N.p`, `.p`, `N.` or `N`. */
export interface HeadSketch {
  readonly nonterminal?: Word;
  readonly name?: Word;
  /** `N.p`, with the nonterminal that `.p` goes on with; `N` if there is no name. */
  readonly key: string;
  readonly span: Span;
}

export interface RenamingSketch {
  readonly to: Word;
  readonly from?: HeadSketch;
  readonly renaming?: Renaming;
}

export interface LanguageSketch {
  readonly kind: "language";
  readonly productions: readonly ProductionSketch[];
  readonly tokens: readonly TokenSketch[];
  /** Declarations that are a name and no more. */
  readonly alone: readonly HeadSketch[];
  /** The names behind `@start`, `@first` and `@label`. */
  readonly listed: readonly Word[];
}

export interface ProductionSketch extends Production {
  readonly head: HeadSketch;
  /** The name in each slot. */
  readonly uses: readonly Word[];
  /** Those of its annotations. */
  readonly gaps: readonly Word[];
  readonly extent: Span;
}

export interface TokenSketch {
  readonly name: Word;
  readonly uses: readonly Word[];
  readonly extent: Span;
}

export interface TransformationSketch {
  readonly kind: "transformation";
  readonly source: Sketch;
  readonly target: Sketch;
  /** `source -> target` */
  readonly signature: Span;
  readonly typing: readonly (readonly [from: Word, to?: Word])[];
  readonly rules: readonly RuleSketch[];
  /** The end of what stands before the `|)`, and the start of that if it is there. */
  readonly contentEnd: number;
  readonly closeAt?: number;
  readonly extent: Span;
}

export interface RuleSketch {
  readonly head: HeadSketch;
  readonly hasEquals: boolean;
  readonly gaps: readonly Word[];
  /** The productions in its abstract syntax. */
  readonly nodes: readonly HeadSketch[];
  readonly extent: Span;
}
