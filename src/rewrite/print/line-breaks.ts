// Gives lines of their own to the parts that a language's layout marks put on such, where no template or input does.

import type { Production } from "../../grammar/language.ts";
import type { ParserRule } from "../../parser/tables/bnf.ts";
import type { ParseTree } from "../../parser/tree/parse-tree.ts";
import type { Indenter } from "../../unparser/indenter.ts";
import { lastTokenEnd, nextTokenStart } from "../../unparser/trivia.ts";
import { hasLineEnd, withIndentation } from "../../unparser/writer/line-ends.ts";
import { NO_ORIGIN, type RewriteTerm } from "../model/terms.ts";
import { elementsOf, LIST } from "../model/values.ts";
import { triviaBetween } from "./comments.ts";
import { heldBy, nodeOf } from "./edits.ts";
import type { ListHost } from "./lists.ts";
import { beginsLines } from "./prefixes.ts";
import type { TokenEmitter } from "./token-emitter.ts";

/**
 * The whitespace before an `@indent` list that its template has on one line, if the list must be broken. It must if it brings
 * several lines of the input along, or an element that had its own line in a block of the node `replaced`, or if that `isForced`.
 */
export function brokenSpace(
  list: RewriteTerm,
  replaced: number,
  margin: string,
  isForced: boolean,
  { input, emitter, placer, language }: ListHost,
): string | undefined {
  // The input's lines say nothing of how a translation to another language should be laid out.
  if (input?.tables.grammar.language !== language || !emitter.indenter?.isActive) return undefined;
  const { lines } = emitter.indenter;
  const { nodes, hasLines } = heldBy(input, list);
  const leaders = nodes.filter((node) => lines.beginsLine(input.start(node)));
  const wasBlock = (node: number): boolean => {
    const [opener, closer] = [lastTokenEnd(input, input.start(node)), nextTokenStart(input, input.end(node))];
    return (
      replaced !== NO_ORIGIN &&
      input.start(replaced) < opener &&
      closer < input.end(replaced) &&
      lines.beginsLine(closer) &&
      lines.indentationAt(closer).length < lines.indentationAt(input.start(node)).length &&
      elementsOf(list).some((element) => nodeOf(element as RewriteTerm) === node)
    );
  };
  const isLong =
    leaders.some(wasBlock) ||
    leaders.length > 1 ||
    leaders.some((node) => placer?.docs.of(node)) ||
    nodes.some((node) => lines.spansLines(node));
  return isForced || (isLong && !hasLines) ? `\n${margin}${lines.step}` : undefined;
}

/** Whether a production is an indented list between two literals. */
export function isBlock(production: Production | undefined): boolean {
  const { symbols = [], marks = [] } = production ?? {};
  return (
    symbols.length === 3 && marks[1] === "indent" && symbols[0].kind === "literal" && symbols[2].kind === "literal"
  );
}

/** Whether a node is on one line, while a template has given the term several, both around its lists and in them. */
export function outgrows(input: ParseTree, { spacing, args }: RewriteTerm, node: number): boolean {
  if (!Array.isArray(spacing) || !spacing.some(hasLineEnd) || hasLineEnd(input.text(node))) return false;
  const lists = (args as RewriteTerm[]).filter(({ con }) => con.sort === LIST);
  return lists.some((list) => elementsOf(list).some((element) => heldBy(input, element as RewriteTerm).hasLines));
}

/** A symbol that is empty in a node of the input, and that a rule has filled. */
export interface Vacancy {
  readonly node: number;
  readonly symbol: number;
  /** How far the node has been written, and whether that includes the whitespace before this symbol. */
  readonly offset: number;
  readonly isSpaced: boolean;
  /** The whitespace before a symbol, by the template or by default. */
  ownSpace(symbol: number): string;
}

export interface Insertion {
  before(): void;
  after?(): void;
  /** Whether each of its elements begins a line. */
  readonly isBroken: boolean;
  /** How far the node has been written after it. */
  readonly end: number;
}

export function insertionAt(vacancy: Vacancy, input: ParseTree, emitter: TokenEmitter): Insertion {
  const { node, symbol, offset, isSpaced, ownSpace } = vacancy;
  const indenter = emitter.indenter as Indenter;
  const { marks, symbols } = (input.rule(node) as ParserRule).production as Production;
  const isFilled = input.children(node).map((child) => !input.isEmpty(child.node));
  const [previous, next] = [isFilled.lastIndexOf(true, symbol), isFilled.indexOf(true, symbol)];
  const mark = marks[symbol];
  const lineAt = (at: number): string => `\n${indenter.shiftedAt(at)}`;
  const inLine = (): void => {
    if (!isSpaced) emitter.space(ownSpace(symbol));
    emitter.margin = emitter.landing.indentation;
  };

  if (isSpaced) {
    if (!beginsLines(mark) && !beginsLines(marks[next]))
      return { before: inLine, after: (): void => emitter.space(ownSpace(next)), isBroken: false, end: offset };
    const line = lineAt(offset);
    const before = (): void => {
      const { beginsLine, indentation } = emitter.landing;
      if (beginsLine) emitter.margin = indentation;
      else emitter.space(line);
    };
    return { before, after: (): void => emitter.space(`\n${line}`), isBroken: true, end: offset };
  }

  const end = next < 0 ? offset : nextTokenStart(input, offset);
  const { trailEnd, leadStart, endsLine } = triviaBetween(input, offset, end);
  if (mark !== "line" && !(mark === "indent" && endsLine)) return { before: inLine, isBroken: false, end: offset };
  const space = input.input.text.slice(trailEnd, leadStart);
  let line = lineAt(next < 0 || !endsLine ? input.start(node) : end);
  if (mark === "indent" && marks[previous] === "indent") line = lineAt(input.start(input.child(node, previous).node));
  else if (mark === "indent" && symbols[next].kind === "literal") line += indenter.lines.step;
  const before = (): void => {
    emitter.copySpace(offset, trailEnd);
    emitter.space(mark === "line" && hasLineEnd(space) ? withIndentation(space, line.slice(1)) : line);
  };
  const runsOn = next >= 0 && !hasLineEnd(space);
  return {
    before,
    after: runsOn ? (): void => emitter.space(line) : undefined,
    isBroken: true,
    end: runsOn ? leadStart : trailEnd,
  };
}
