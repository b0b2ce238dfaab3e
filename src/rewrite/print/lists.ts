// Works out the whitespace and comments around the elements of a list that rules have changed.

import type { ListParts, ParseTree } from "../../parser/tree/parse-tree.ts";
import { type Spelling, spells } from "../../regular/caseless.ts";
import { hasLineEnd } from "../../unparser/writer/line-ends.ts";
import type { RewriteTerm } from "../model/terms.ts";
import { type Trivia, triviaBefore, triviaFrom } from "./comments.ts";
import { nodeOf } from "./edits.ts";

export type TextRange = readonly [start: number, end: number];

/** What is written around one element. Each range is a part of the input whose lost comments go with it. */
export interface ElementSpacing {
  /** The whitespace before the element, after the previous separator. */
  readonly space: string;
  /** The range of the deleted elements that stood just before it. */
  readonly dropped?: TextRange;
  /** The range of its leading comments. */
  readonly lead?: TextRange;
  /** The range of the comments between the element and its separator. */
  readonly close?: TextRange;
  /** The whitespace before its separator. */
  readonly separatorSpace: string;
  /** The range of its trailing comments, which are written after the separator. */
  readonly trail?: TextRange;
}

export interface EditedList {
  readonly cells: readonly RewriteTerm[];
  readonly separator: Spelling | undefined;
  /** The list of the input that it replaces, and the result of `alignElements` for the two. */
  readonly original?: ListParts;
  readonly indexes?: readonly (number | undefined)[];
  /** Where the comments of the original's elements begin. */
  readonly start: number;
  /** Adjusts a template's whitespace to the indentation of this list. */
  indented(whitespace: string): string;
}

/** An element of the input keeps its whitespace and its comments, and a new one is spaced like the one before it. */
export function elementSpacingOf(
  list: EditedList,
  input: ParseTree | undefined,
): { each: ElementSpacing[]; usual: string } {
  const { cells, separator, original, indexes } = list;
  const originals = original?.elements.map(({ node }) => node) ?? [];
  const isKept = new Set(indexes);
  const spaceBefore = (node: number): string => {
    const { trailEnd, leadStart } = triviaBefore(input as ParseTree, node);
    return input?.input.text.slice(trailEnd, leadStart) ?? "";
  };
  const oneLine = (space: string): string => /(?:\r\n?|\n)[ \t]*$/.exec(space)?.[0] ?? space;
  const sample = originals.length > 0 ? oneLine(spaceBefore(originals[1] ?? originals[0])) : "";
  const hasStyle = originals.length > 1 || hasLineEnd(sample);
  let usual = hasStyle ? sample : " ";

  const each = cells.map(({ args, spacing }, i): ElementSpacing => {
    const place = indexes?.[i];
    const node = place === undefined ? nodeOf(args[0] as RewriteTerm) : originals[place];
    const jointAt = (at: typeof spacing): readonly string[] | undefined =>
      Array.isArray(at) && !hasStyle ? at : undefined;
    const joint = jointAt(spacing);
    const separatorSpace = jointAt(cells[i + 1]?.spacing)?.[0];
    const known = input && node !== undefined && !input.isEmpty(node) ? node : undefined;
    let space = joint ? list.indented(joint[1]) : usual;
    if (i > 0 && originals.length === cells.length) space = spaceBefore(originals[i]);
    else if (i > 0 && place) space = spaceBefore(originals[place]);
    else if (i > 0 && known !== undefined && !joint && !hasStyle) space = spaceBefore(known) || usual;
    if (i > 0 && !joint) usual = oneLine(space);
    if (!input || known === undefined) return { space, separatorSpace: separatorSpace ?? "" };

    const before = triviaBefore(input, known);
    const close = triviaFrom(input, input.end(known), separator !== undefined || place === originals.length - 1);
    const isSeparated =
      separator !== undefined &&
      input.isTokenStart(close.end) &&
      spells(separator, input.text(input.tokenAt(close.end) as number));
    const last: Trivia = isSeparated ? triviaFrom(input, close.end + separator.text.length) : close;
    let gone = place ?? 0;
    while (gone > 0 && !isKept.has(gone - 1)) gone--;
    const goneFrom = gone > 0 ? triviaBefore(input, originals[gone]).trailEnd : list.start;
    return {
      space,
      dropped: gone < (place ?? 0) ? [goneFrom, before.trailEnd] : undefined,
      lead: [before.trailEnd, before.end],
      close: close.endsLine ? undefined : [close.start, close.trailEnd],
      separatorSpace:
        separatorSpace ?? (isSeparated && !close.endsLine ? input.input.text.slice(close.trailEnd, close.end) : ""),
      trail: [close.start, last.trailEnd],
    };
  });
  return { each, usual };
}
