// What a production may say beside its symbols. None of it changes which texts parse, or whether two productions agree.
import { compareTexts, quote } from "../text/words.ts";

/** How `--layout pretty` begins a symbol: with no space, on a new line, or on indented lines of its own. */
export type Mark = "tight" | "line" | "indent";

/** What a production does with names. `slot` and `parts` are the indexes of gaps, and `space` is a name space. */
export type Scoping =
  /** The slot's first token uses a name. */
  | { readonly kind: "refers"; readonly space: string; readonly slot: number }
  /** The slot's names are visible in `parts`; declared ones also after the production, to the end of their scope. */
  | {
      readonly kind: "binds" | "declares";
      readonly space: string;
      readonly slot: number;
      readonly parts: readonly number[];
    }
  /** The slot's names rise to the nearest scope of the kind `to` around the production, and are visible in all of it. */
  | {
      readonly kind: "hoists";
      readonly space: string;
      readonly slot: number;
      /** This is empty, since the scope holds all the parts. */
      readonly parts: readonly number[];
      readonly to: string;
    }
  /** The slot is a token that is a fixed name too. Its new spelling goes on one `side` of the old one and the `joint`. */
  | { readonly kind: "shorthand"; readonly slot: number; readonly side: "before" | "after"; readonly joint: string }
  /** The names that the slot declares, uses or is are never renamed. */
  | { readonly kind: "fixed"; readonly slot: number }
  /** What the slot declares does not end with the nearest scope around it, but with the next one. */
  | { readonly kind: "outlives"; readonly slot: number }
  /** What is declared inside is not visible outside, unless it is hoisted to another kind of scope than these. */
  | { readonly kind: "scope"; readonly kinds: readonly string[] };

export type Hoisting = Extract<Scoping, { kind: "hoists" }>;
export type Shorthand = Extract<Scoping, { kind: "shorthand" }>;

/** In `@global`, this stands for all names. */
export const ALL_NAMES: string = "*";

export interface Annotations {
  readonly scoping: readonly Scoping[];
  /** The mark before each symbol, and one more for the end; empty if there are none. */
  readonly marks: readonly (Mark | undefined)[];
  /** The name of each slot, as in `test:Exp`; empty if there are none. */
  readonly partNames: readonly (string | undefined)[];
  /** The mark of a later addition to a grammar, which a transformation need not know. */
  readonly since?: string;
}

export const NO_ANNOTATIONS: Annotations = { scoping: [], marks: [], partNames: [] };

export function formatScoping(scoping: Scoping): string {
  const gap = (index: number): string => `$${index + 1}`;
  if (scoping.kind === "scope") return `@scope ${scoping.kinds.join(", ")}`.trimEnd();
  if (scoping.kind === "hoists") return `@hoists ${scoping.space} ${gap(scoping.slot)} to ${scoping.to}`;
  if (scoping.kind === "shorthand") return `@shorthand ${gap(scoping.slot)} ${scoping.side} ${quote(scoping.joint)}`;
  if (scoping.kind === "fixed" || scoping.kind === "outlives") return `@${scoping.kind} ${gap(scoping.slot)}`;
  const parts =
    scoping.kind === "refers" || scoping.parts.length === 0 ? "" : ` in ${scoping.parts.map(gap).join(", ")}`;
  return `@${scoping.kind} ${scoping.space} ${gap(scoping.slot)}${parts}`;
}

/** Whether `@outlives` marks this slot. */
export function isOutliving(scoping: readonly Scoping[], slot: number): boolean {
  return scoping.some((each) => each.kind === "outlives" && each.slot === slot);
}

/** The kinds of hoisted names that a production stops. */
export function scopeKindsIn(scoping: readonly Scoping[]): readonly string[] {
  return scoping.flatMap((each) => (each.kind === "scope" ? each.kinds : []));
}

export function shorthandIn(scoping: readonly Scoping[]): Shorthand | undefined {
  return scoping.find((each) => each.kind === "shorthand");
}

/** So that the order in which they are written means nothing. */
export function sortedScoping(scoping: readonly Scoping[]): Scoping[] {
  return scoping.toSorted((a, b) => compareTexts(formatScoping(a), formatScoping(b)));
}
