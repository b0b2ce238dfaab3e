// What is written between and around the elements of a list that rules have changed.

import type { ListParts, ParseTree } from "../../parser/tree/parse-tree.ts";
import { hasLineEnd } from "../../unparser/writer/line-ends.ts";
import type { RewriteTerm } from "../model/terms.ts";
import { type Interval, intervalAhead, intervalFrom } from "./comments.ts";
import { nodeOf } from "./edits.ts";

export type TextRange = readonly [start: number, end: number];

/** The ranges are those of the input whose comments go with the element. */
export interface Surroundings {
  /** The blanks behind the separator that is before it. */
  readonly blanks: string;
  /** Of the elements that are gone, and that stood before it. */
  readonly dropped?: TextRange;
  readonly lead?: TextRange;
  /** Before its separator, and behind that. */
  readonly close?: TextRange;
  readonly closingBlanks: string;
  readonly trail?: TextRange;
}

export interface EditedList {
  readonly cells: readonly RewriteTerm[];
  readonly separator: string | undefined;
  /** The list of the input in whose place it stands, and the result of `placesIn`. */
  readonly original?: ListParts;
  readonly places?: readonly (number | undefined)[];
  /** Where the comments of the original's elements begin. */
  readonly start: number;
  /** A template's whitespace, at the indentation of this list. */
  indented(space: string): string;
}

/** An element of the input keeps its blanks and its comments, and a new one is spaced like the one before it. */
export function surroundingsOf(
  list: EditedList,
  input: ParseTree | undefined,
): { each: Surroundings[]; usual: string } {
  const { cells, separator, original, places } = list;
  const originals = original?.elements.map(({ node }) => node) ?? [];
  const isKept = new Set(places);
  const blanksAhead = (node: number): string => {
    const { trailEnd, leadStart } = intervalAhead(input as ParseTree, node);
    return input?.input.text.slice(trailEnd, leadStart) ?? "";
  };
  const oneLine = (blanks: string): string => /(?:\r\n?|\n)[ \t]*$/.exec(blanks)?.[0] ?? blanks;
  const model = originals.length > 0 ? oneLine(blanksAhead(originals[1] ?? originals[0])) : "";
  const hasStyle = originals.length > 1 || hasLineEnd(model);
  let usual = hasStyle ? model : " ";

  const each = cells.map(({ args, look }, i): Surroundings => {
    const place = places?.[i];
    const node = place === undefined ? nodeOf(args[0] as RewriteTerm) : originals[place];
    const jointAt = (at: typeof look): readonly string[] | undefined =>
      Array.isArray(at) && !hasStyle ? at : undefined;
    const joint = jointAt(look);
    const closingBlanks = jointAt(cells[i + 1]?.look)?.[0];
    const known = input && node !== undefined && !input.isEmpty(node) ? node : undefined;
    let blanks = joint ? list.indented(joint[1]) : usual;
    if (i > 0 && originals.length === cells.length) blanks = blanksAhead(originals[i]);
    else if (i > 0 && place) blanks = blanksAhead(originals[place]);
    else if (i > 0 && known !== undefined && !joint && !hasStyle) blanks = blanksAhead(known) || usual;
    if (i > 0 && !joint) usual = oneLine(blanks);
    if (!input || known === undefined) return { blanks, closingBlanks: closingBlanks ?? "" };

    const ahead = intervalAhead(input, known);
    const close = intervalFrom(input, input.end(known), separator !== undefined || place === originals.length - 1);
    const isSeparated =
      separator !== undefined &&
      input.isTokenStart(close.end) &&
      input.text(input.tokenAt(close.end) as number) === separator;
    const last: Interval = isSeparated ? intervalFrom(input, close.end + separator.length) : close;
    let gone = place ?? 0;
    while (gone > 0 && !isKept.has(gone - 1)) gone--;
    const goneFrom = gone > 0 ? intervalAhead(input, originals[gone]).trailEnd : list.start;
    return {
      blanks,
      dropped: gone < (place ?? 0) ? [goneFrom, ahead.trailEnd] : undefined,
      lead: [ahead.trailEnd, ahead.end],
      close: close.endsLine ? undefined : [close.start, close.trailEnd],
      closingBlanks:
        closingBlanks ?? (isSeparated && !close.endsLine ? input.input.text.slice(close.trailEnd, close.end) : ""),
      trail: [close.start, last.trailEnd],
    };
  });
  return { each, usual };
}
