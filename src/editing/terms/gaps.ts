// What a gap stands for: a part of a production, or the variable of a fold.
import { groupOf, type Production } from "../../grammar/language.ts";
import { type Part, partNamed, partsOf } from "../../grammar/parts.ts";
import type { Span } from "../../text/source.ts";
import type { GapOccurrence } from "./symbol-index.ts";
import type { FoldVariable } from "./syntax/partial-ast.ts";

/** The name or number of a gap, without the dollar sign. */
export function nameOfGap({ gap }: GapOccurrence): string {
  return gap.text.replace(/^\$/, "");
}

/** The production whose parts a gap counts. In an annotation inside a group's parentheses, that is the group. */
export function ownerOf({ gap, production }: GapOccurrence): Production {
  return (gap.group ?? []).reduce((outer: Production, index) => groupOf(outer.slots[index]) as Production, production);
}

/** A fold's variable hides a part of the same name. */
export function variableOf(occurrence: GapOccurrence): FoldVariable | undefined {
  const name = nameOfGap(occurrence);
  return occurrence.gap.variables?.findLast(({ text }) => text === name);
}

export function partOf(occurrence: GapOccurrence): Part | undefined {
  return variableOf(occurrence) ? undefined : partNamed(ownerOf(occurrence), nameOfGap(occurrence));
}

/** Where the variable or the part is written. A part's name stands for it, if it has one. */
export function definitionOfGap(occurrence: GapOccurrence): Span | undefined {
  const part = partOf(occurrence);
  if (!part) return variableOf(occurrence)?.span;
  const { production } = occurrence;
  const { name, symbol } = production.places[partsOf(production).findIndex(({ slot }) => slot === part.slot)];
  return name?.span ?? symbol;
}
