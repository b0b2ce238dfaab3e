// What the page asks of a worker, and what it gets back. Each question is complete, so that a new worker can answer it.
import type { Verdict } from "../src/ambiguity/check.ts";
import type { Diagnostic } from "../src/text/diagnostic.ts";
import type { Layout } from "../src/unparser/writer/writer.ts";

/** What places call the two texts that the user edits. */
export const TERM: string = "term";
export const PROGRAM: string = "program";

export interface Inputs {
  readonly term: string;
  readonly program: string;
  /** Empty for the language's own start. */
  readonly start: string;
  readonly layout: Layout;
}

export interface Range {
  readonly from: number;
  readonly to: number;
}

export interface Place extends Range {
  readonly file: string;
  /** `file:line:column` */
  readonly label: string;
}

export interface Problem {
  readonly severity: Diagnostic["severity"];
  readonly message: string;
  readonly place?: Place;
  readonly notes: readonly { readonly message: string; readonly place?: Place }[];
  readonly help?: string;
}

export interface Reduction {
  readonly isSound: boolean;
  readonly problems: readonly Problem[];
  readonly includes: readonly string[];
  readonly nonterminals: readonly string[];
  readonly ownStart?: string;
}

/** Piece `i` lies from `from[i]` to `to[i]` of the output, and comes from that range of the program. */
export interface Pieces {
  readonly from: Int32Array;
  readonly to: Int32Array;
  readonly sourceFrom: Int32Array;
  readonly sourceTo: Int32Array;
  readonly isCopy: Uint8Array;
}

export interface Run {
  readonly problems: readonly Problem[];
  /** A long output is shown only in part, and `whole` has all of it. */
  readonly output?: { readonly shown: string; readonly length: number; readonly whole: Blob; readonly pieces: Pieces };
  readonly ambiguity?: TwoTrees;
}

/** As much of a tree as is worth drawing. */
export interface Picture {
  readonly kind: "node" | "token" | "literal" | "list";
  readonly label: string;
  readonly detail: string;
  /** Whether it is marked or, if folded, holds something that is. */
  isMarked: boolean;
  /** Whether it has children that are left out. */
  isFolded: boolean;
  readonly children: Picture[];
  /** Where it comes from in the program. */
  readonly origin?: Range;
}

export interface TwoTrees {
  readonly title: string;
  readonly text: string;
  readonly pictures: readonly Picture[];
  readonly help?: string;
}

export interface Checked {
  readonly verdict: Verdict;
  readonly isFinished: boolean;
  readonly summary: string;
  readonly problems: readonly Problem[];
  readonly ambiguities: readonly TwoTrees[];
}

export type Side = "source" | "target";

export interface Layer {
  /** For the question `constant`. */
  readonly id: number;
  readonly name: string;
  readonly summary: string;
  /** `o` stacks its parts, the first to run on top. The others lie side by side. */
  readonly operator?: "o" | "+" | "<<";
  readonly parts: readonly Layer[];
  /** Whether the parts are shown at first. */
  readonly isUnfolded?: boolean;
}

export interface Questions {
  reduce(question: { term: string }): Reduction;
  run(question: Inputs): Run;
  check(question: { term: string; seconds: number }): Checked;
  /** `path` leads from the root, child by child, to the part that is wanted. */
  tree(question: Inputs & { side: Side; path: readonly number[]; chains: boolean }): Picture;
  layers(question: { term: string }): { whole: Layer; source?: Layer; target?: Layer };
  constant(question: { term: string; id: number }): string;
}

export type Kind = keyof Questions;
export type Question<K extends Kind> = Parameters<Questions[K]>[0];
export type Answer<K extends Kind> = ReturnType<Questions[K]>;
export type Reply = { readonly answer: unknown } | { readonly fault: string };
