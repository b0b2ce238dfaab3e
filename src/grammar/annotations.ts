// What a production may say beside its symbols. None of it changes which texts parse, or whether two productions agree.
import { compareTexts } from "../text/words.ts";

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
  /** The names that the slot declares, uses or is are never renamed. */
  | { readonly kind: "fixed"; readonly slot: number }
  /** What the slot declares does not end with the nearest scope around it, but with the next one. */
  | { readonly kind: "outlives"; readonly slot: number }
  /** What is declared inside is not visible outside. */
  | { readonly kind: "scope" };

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
  if (scoping.kind === "scope") return "@scope";
  if (scoping.kind === "fixed" || scoping.kind === "outlives") return `@${scoping.kind} ${gap(scoping.slot)}`;
  const parts =
    scoping.kind === "refers" || scoping.parts.length === 0 ? "" : ` in ${scoping.parts.map(gap).join(", ")}`;
  return `@${scoping.kind} ${scoping.space} ${gap(scoping.slot)}${parts}`;
}

/** Whether `@outlives` marks this slot. */
export function isOutliving(scoping: readonly Scoping[], slot: number): boolean {
  return scoping.some((each) => each.kind === "outlives" && each.slot === slot);
}

/** So that the order in which they are written means nothing. */
export function sortedScoping(scoping: readonly Scoping[]): Scoping[] {
  return scoping.toSorted((a, b) => compareTexts(formatScoping(a), formatScoping(b)));
}
