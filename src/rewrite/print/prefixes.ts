// Writes a list that begins a construct, such as its modifiers. The whitespace there belongs to the element before it:
// an annotation ends its line, and a keyword does not.

import type { Mark } from "../../grammar/annotations.ts";
import type { Language, Production } from "../../grammar/language.ts";
import type { ParseTree } from "../../parser/tree/parse-tree.ts";
import type { Indenter } from "../../unparser/indenter.ts";
import { nextTokenStart } from "../../unparser/trivia.ts";
import { hasLineEnd } from "../../unparser/writer/line-ends.ts";
import { NO_ORIGIN, type RewriteTerm } from "../model/terms.ts";
import type { CommentPlacer } from "./comment-placer.ts";
import { nodeOf, skipChains } from "./edits.ts";
import type { ListHost, Task } from "./lists.ts";

export interface Prefixes {
  readonly elements: readonly RewriteTerm[];
  readonly originals: readonly number[];
  readonly indexes: readonly (number | undefined)[];
  /** The start of the construct, and that of its first token after the list. */
  readonly start: number;
  readonly end: number;
  /** What follows a new element that does not end its line. */
  space(): string;
  readonly mark: Mark | undefined;
}

/** Whether symbol `i` is such a list, provided that nothing is written before it. The lists of a whole file are not. */
export function isPrefixList(
  { symbols, marks, nonterminal }: Production,
  i: number,
  { starts, firsts }: Language,
): boolean {
  const symbol = symbols[i];
  return (
    symbol.kind === "list" &&
    symbol.separator === undefined &&
    !beginsLines(marks[i]) &&
    !starts.has(nonterminal) &&
    !firsts.has(nonterminal) &&
    symbols.some(({ kind }, j) => j > i && kind !== "list")
  );
}

export function beginsLines(mark: Mark | undefined): boolean {
  return mark === "line" || mark === "indent";
}

/** Writes the elements, each with the whitespace after it. */
export function prefixTasks(list: Prefixes, host: ListHost): Task[] {
  const { elements, originals, indexes, start, end, mark } = list;
  const { emitter } = host;
  const [input, placer, indenter] = [
    host.input as ParseTree,
    host.placer as CommentPlacer,
    emitter.indenter as Indenter,
  ];
  const spaceAfter = (node: number): string =>
    input.input.text.slice(input.end(node), nextTokenStart(input, input.end(node)));
  const isLike = (term: RewriteTerm, node: number): boolean =>
    skipChains(term).con.name === input.rule(node)?.production?.key;
  const endsLine = (term: RewriteTerm): boolean => {
    const model = originals.find((node) => isLike(term, node)) ?? nodeOf(term);
    if (model !== undefined) return hasLineEnd(spaceAfter(model));
    let inner: RewriteTerm | undefined = term;
    while (inner?.con.production && inner.con.production.marks[inner.con.production.symbols.length] !== "line")
      inner = inner === skipChains(inner) ? undefined : (inner.args[0] as RewriteTerm);
    return inner?.con.production !== undefined && indenter.lines.beginsLine(start);
  };
  const tasks = elements.flatMap((term, i): Task[] => {
    const place: number | undefined = originals[indexes[i] ?? -1];
    const own = nodeOf(term);
    let indentation = "";
    const write = (): void => {
      if (place !== undefined) placer.orphansBefore([start, input.start(place)]);
      if (own !== place || own === undefined) emitter.margin = indentation = emitter.landing.indentation;
      if (mark) emitter.writer.pretty?.begin(mark);
      host.visit(term, place ?? NO_ORIGIN);
    };
    const finish = (): void => {
      if (mark) emitter.writer.pretty?.end();
      // If it shared a line with others of its kind that are gone, it now ends that line.
      const gone = place === undefined ? [] : originals.slice((indexes[i] as number) + 1, indexes[i + 1]);
      const heir = gone.find(
        (node) => isLike(term, node) && !indexes.includes(originals.indexOf(node)) && hasLineEnd(spaceAfter(node)),
      );
      if (heir !== undefined && !hasLineEnd(spaceAfter(place)))
        emitter.space(`\n${indenter.shiftedAt(nextTokenStart(input, input.end(heir)))}`);
      else if (place !== undefined && (own === place || isLike(term, place)))
        emitter.copySpace(input.end(place), nextTokenStart(input, input.end(place)));
      else emitter.space(endsLine(term) ? `\n${indentation}` : list.space());
    };
    return [write, finish];
  });
  return [...tasks, (): void => placer.orphansBefore([start, end])];
}
