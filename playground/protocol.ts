// The messages between the page and a worker. Each request carries all its inputs, so that a new worker can answer it.
import type { Verdict } from "../src/ambiguity/check.ts";
import type { Colour } from "../src/editing/programs/colours.ts";
import type { Diagnostic } from "../src/text/diagnostic.ts";
import type { Layout } from "../src/unparser/writer/writer.ts";

/** The file names that locations use for the texts that the user edits. */
export const TERM: string = "term";
export const PROGRAM: string = "program";
export const OUTPUT: string = "output";

/** No more than this many characters of an output or of a step are shown. */
export const MAX_SHOWN: number = 200_000;

export interface Inputs {
  readonly term: string;
  readonly program: string;
  /** Empty for the language's own start. */
  readonly start: string;
  readonly layout: Layout;
}

export interface OffsetRange {
  readonly from: number;
  readonly to: number;
}

export interface ProblemLocation extends OffsetRange {
  readonly file: string;
  /** `file:line:column` */
  readonly label: string;
}

export interface Problem {
  readonly severity: Diagnostic["severity"];
  readonly message: string;
  readonly place?: ProblemLocation;
  readonly notes: readonly { readonly message: string; readonly place?: ProblemLocation }[];
  readonly help?: string;
}

export interface Reduction {
  readonly isSound: boolean;
  readonly problems: readonly Problem[];
  readonly includes: readonly string[];
  readonly nonterminals: readonly string[];
  readonly ownStart?: string;
}

/**
 * The origins of the output, as parallel arrays. Segment `i` lies from `from[i]` to `to[i]` of the output, and comes
 * from `sourceFrom[i]` to `sourceTo[i]` of the program. `isCopy[i]` is 1 if it was copied, and 0 if a template wrote
 * it.
 */
export interface OriginSegments {
  readonly from: Int32Array;
  readonly to: Int32Array;
  readonly sourceFrom: Int32Array;
  readonly sourceTo: Int32Array;
  readonly isCopy: Uint8Array;
}

export interface Reason {
  readonly message: string;
  readonly place?: ProblemLocation;
}

/** The coloured tokens of a text, in their order. Token `i` lies from `from[i]` to `to[i]`, and is a `kinds[i]`. */
export interface Colours {
  readonly from: Int32Array;
  readonly to: Int32Array;
  readonly kinds: readonly Colour[];
}

/** The program that gives an edited output, or else what is wrong with that output. */
export interface Reversal {
  readonly program?: string;
  readonly problems: readonly Problem[];
}

export interface RuleSummary {
  /** The key of its production, such as `Stm.unless`. */
  readonly name: string;
  readonly rightSide: string;
  readonly place?: ProblemLocation;
}

/** What a step does: it applies a rule, or it does what `words` say, or both. */
export interface StepAction {
  readonly rule?: RuleSummary;
  readonly words: string;
}

/** A layer's steps lead from the position `from` to the position `to`. */
export interface StepLayer extends OffsetRange {
  readonly name: string;
  readonly useCount: number;
}

/** The text at one position on the way from the program, at 0, to the output, at `last`. */
export interface Step {
  readonly position: number;
  readonly last: number;
  /** In the order in which they run. */
  readonly layers: readonly StepLayer[];
  readonly text: string;
  readonly colours: Colours;
  /** The step that led here, and the text that it wrote. */
  readonly done?: StepAction;
  readonly written: readonly OffsetRange[];
  /** The step that comes next, the use that it expands, and the uses that wait after that one. */
  readonly next?: StepAction;
  readonly nextUse?: OffsetRange;
  readonly waiting: readonly OffsetRange[];
  readonly remark: string;
}

export interface Run {
  readonly problems: readonly Problem[];
  /** A long output is shown only in part, and `whole` has all of it. */
  readonly output?: {
    readonly shown: string;
    readonly length: number;
    readonly whole: Blob;
    readonly segments: OriginSegments;
    /** If the output is JavaScript, which the page can run: the origins of all of it. */
    readonly scriptOrigins?: OriginSegments;
    /** Why the output cannot be edited, if it cannot. */
    readonly readOnly?: Reason;
  };
  readonly ambiguity?: AmbiguityPictures;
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
  readonly origin?: OffsetRange;
}

export interface AmbiguityPictures {
  readonly title: string;
  readonly text: string;
  readonly pictures: readonly Picture[];
  readonly help?: string;
}

export interface AmbiguityCheck {
  readonly verdict: Verdict;
  readonly isFinished: boolean;
  readonly summary: string;
  readonly problems: readonly Problem[];
  readonly ambiguities: readonly AmbiguityPictures[];
}

export type Side = "source" | "target";

export interface Layer {
  /** Identifies the layer in a `constant` request. */
  readonly id: number;
  readonly name: string;
  readonly summary: string;
  /** The parts of `o` are stacked, with the first to run on top. The parts of the other operators lie side by side. */
  readonly operator?: "o" | "+" | "<<";
  readonly parts: readonly Layer[];
  /** Whether the parts are shown at first. */
  readonly isUnfolded?: boolean;
}

export interface WorkerApi {
  reduce(request: { term: string }): Reduction;
  run(request: Inputs): Run;
  /** `program` is the last one that was in step with the output. */
  reverse(request: Inputs & { output: string }): Reversal;
  colours(request: Inputs & { output: string }): { program: Colours; output: Colours };
  /** A position beyond the last means the last. */
  step(request: Inputs & { position: number }): Step;
  check(request: { term: string; seconds: number }): AmbiguityCheck;
  /** `path` leads from the root, child by child, to the part that is wanted. */
  tree(request: Inputs & { side: Side; path: readonly number[]; chains: boolean }): Picture;
  layers(request: { term: string }): { whole: Layer; source?: Layer; target?: Layer };
  constant(request: { term: string; id: number }): string;
}

export type RequestKind = keyof WorkerApi;
export type RequestOf<K extends RequestKind> = Parameters<WorkerApi[K]>[0];
export type ResponseOf<K extends RequestKind> = ReturnType<WorkerApi[K]>;
export type WorkerReply = { readonly response: unknown } | { readonly fault: string };
