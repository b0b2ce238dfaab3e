// The third step in reading a template: parses its cells, with each repeated text standing once.

import { chainsFrom } from "../../grammar/chains.ts";
import type { Language, Spelling } from "../../grammar/language.ts";
import { spellingIn } from "../../grammar/lexical.ts";
import { concatenation, constant } from "../../grammar/syntax/made-tokens.ts";
import { call, subtrees, type Text, type Tree } from "../../grammar/syntax/tree.ts";
import { olderOnTie } from "../../parser/later-additions.ts";
import { parserFor } from "../../parser/parser.ts";
import { listStart } from "../../parser/tables/numbered-grammar.ts";
import { toAbstract } from "../../parser/tree/abstract.ts";
import type { Input, InputGap } from "../../parser/tree/input.ts";
import type { ParseTree } from "../../parser/tree/parse-tree.ts";
import { Failure } from "../../text/diagnostic.ts";
import { lastAtMost, type Span } from "../../text/source.ts";
import { insertionOutsideToken, repetitionInsideToken } from "../macro-errors.ts";
import { type Cell, textOf } from "./cells.ts";

/** Offsets in the text of the cells. */
export interface Extent {
  readonly start: number;
  readonly end: number;
}

/** The cells as the parser's input. A gap's index is that of its cell. */
export function inputOf(cells: readonly Cell[], whole: Span): Input & { readonly offsets: readonly number[] } {
  const offsets = [0];
  for (const { text } of cells) offsets.push(offsets[offsets.length - 1] + text.length);
  const gaps = cells.flatMap((cell, index): InputGap[] =>
    cell.kind === "hole" ? [{ start: offsets[index], end: offsets[index + 1], index, slot: cell.slot }] : [],
  );
  const locate = (start: number, end: number): Span => {
    const from = cells[lastAtMost(offsets, start)]?.span.start ?? whole.end;
    return whole.source.span(from, end > start ? (cells[lastAtMost(offsets, end - 1)]?.span.end ?? whole.end) : from);
  };
  return { text: textOf(cells), gaps, locate, offsets, isRule: true };
}

/** A tree of some cells, which knows where each of its parts lies among them. Its gaps still count cells. */
export class Draft {
  readonly tree: Tree;
  /** Where each cell begins, and where the last one ends. */
  readonly offsets: readonly number[];
  private readonly extents: Map<Tree, Extent> = new Map();
  private readonly parsed: ParseTree;

  /** `start` is a name of the target, or the `listStart` of one of its lists. */
  constructor(
    readonly cells: readonly Cell[],
    start: string,
    private readonly target: Language,
    whole: Span,
  ) {
    const input = inputOf(cells, whole);
    const parsed = olderOnTie(target, start, (language) => parserFor(language).parse(input, start).tree);
    const observe = (tree: Tree, node: number): void => {
      if (!parsed.isEmpty(node)) this.extents.set(tree, { start: parsed.start(node), end: parsed.end(node) });
    };
    this.parsed = parsed;
    this.offsets = input.offsets;
    this.tree = toAbstract(parsed, parsed.root, { spacing: true, observe, isList: !target.names.has(start) });
    this.checkBoundaries();
  }

  /** The whitespace before the first token and after the last. */
  get padding(): [string, string] {
    const { parsed } = this;
    const { node } = parsed.root;
    return [parsed.input.text.slice(0, parsed.start(node)), parsed.input.text.slice(parsed.end(node))];
  }

  /** Undefined for a tree without tokens. */
  extentOf(tree: Tree): Extent | undefined {
    if (tree.kind !== "list") return this.extents.get(tree);
    const parts = tree.parts.flatMap((part) => this.extentOf(part) ?? []);
    return parts.length > 0 ? { start: parts[0].start, end: parts[parts.length - 1].end } : undefined;
  }

  /** From the first token to the last that lie between two offsets. */
  tokensWithin(start: number, end: number): Extent | undefined {
    const { parsed } = this;
    const first = this.nextToken(start);
    return first < end ? { start: first, end: parsed.end(parsed.tokenAt(end - 1) as number) } : undefined;
  }

  nextToken(offset: number): number {
    let at = offset;
    while (at < this.parsed.input.text.length && !this.parsed.isTokenStart(at)) at++;
    return at;
  }

  /** The end of the last token before `offset`. */
  previousEnd(offset: number): number {
    const token = this.parsed.tokenAt(offset - 1);
    return token === undefined ? 0 : this.parsed.end(token);
  }

  textWithin({ start, end }: Extent): string {
    return this.parsed.input.text.slice(start, end);
  }

  /** The token itself or, if it holds any `${…}`, the call that makes it. `type` is its name. */
  tokenFor(token: Text, type: string): Tree {
    const { start, end } = this.extents.get(token) as Extent;
    const own = this.cells
      .slice(lastAtMost(this.offsets, start), lastAtMost(this.offsets, end - 1) + 1)
      .filter(({ text }) => text !== "");
    if (!own.some(({ kind }) => kind === "insertion")) return token;
    const table = this.target.escapes.get(type)?.table;
    const pairs = table
      ? [...table.keys()].sort().flatMap((character) => [character, table.get(character) as string])
      : [];
    const pieces = own.map((cell) => {
      if (cell.kind !== "insertion") return constant(cell.text);
      const isForeign = [...subtrees(cell.call)].some(
        (each) => each.kind === "call" && ["quoted", "file"].includes(each.name),
      );
      return isForeign && table ? call("escaped", [cell.call], pairs) : cell.call;
    });
    return { ...concatenation(pieces), span: { ...own[0].span, end: own[own.length - 1].span.end } };
  }

  /** An insertion must lie within a named token, and the marks of a repetition between tokens. */
  private checkBoundaries(): void {
    const { parsed, offsets } = this;
    for (const [i, cell] of this.cells.entries()) {
      if (cell.kind === "text" || cell.kind === "hole") continue;
      const token = parsed.tokenAt(offsets[i]);
      const isInToken = token !== undefined && parsed.end(token) >= Math.max(offsets[i + 1], offsets[i] + 1);
      if (cell.kind === "insertion") {
        if (isInToken && parsed.meaning(parsed.symbol(token)).kind === "token") continue;
        throw new Failure(insertionOutsideToken(cell.span, isInToken));
      }
      const space = parsed.input.text.slice(this.previousEnd(offsets[i]), offsets[i]);
      const isInComment =
        !isInToken && !parsed.tables.whitespace.admits(space) && !parsed.tables.whitespace.admits(`${space}\n`);
      if ((isInToken && parsed.start(token) < offsets[i]) || isInComment)
        throw new Failure(repetitionInsideToken(cell.span));
    }
  }
}

/** The lists of the target that take a `type`, those with the narrowest elements first. */
export function listsHolding(
  type: string,
  target: Language,
): { readonly name: string; readonly start: string; readonly separator?: Spelling }[] {
  const lists = new Map<string, { name: string; start: string; separator?: Spelling }>();
  for (const { slots } of target.productions.values()) {
    for (const slot of slots) {
      if (slot.kind !== "list" || slot.repeat === "?" || !chainsFrom(target, slot.name).has(type)) continue;
      const separator = spellingIn(slot);
      const start = listStart(slot.name, separator);
      lists.set(start, { name: slot.name, start, separator });
    }
  }
  return [...lists.values()].sort((a, b) => chainsFrom(target, a.name).size - chainsFrom(target, b.name).size);
}
