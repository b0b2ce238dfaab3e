// Chooses the whitespace between the symbols of one term: that of the input node which it edits, or its template's.

import type { Production } from "../../grammar/language.ts";
import type { ParseTree, Placed } from "../../parser/tree/parse-tree.ts";
import type { Indenter } from "../../unparser/indenter.ts";
import { elementMark } from "../../unparser/pieces.ts";
import { nextTokenStart } from "../../unparser/trivia.ts";
import { hasLineEnd } from "../../unparser/writer/line-ends.ts";
import type { RewriteTerm } from "../model/terms.ts";
import { elementsOf } from "../model/values.ts";
import type { CommentPlacer } from "./comment-placer.ts";
import { type TextRange, triviaBetween, triviaFrom } from "./comments.ts";
import { alignElements, nodeOf, skipChains } from "./edits.ts";
import { brokenSpace, insertionAt, isBlock } from "./line-breaks.ts";
import type { ListAlignment, ListHost, Task } from "./lists.ts";
import { isPrefixList, prefixTasks } from "./prefixes.ts";

export interface SpacerHost extends ListHost {
  /** The blocks that are put around a part which had a line of its own, and so still has, with the range before it. */
  readonly brokenBlocks: Map<RewriteTerm, TextRange>;
}

/** How one symbol is written. */
export interface Placement {
  readonly before?: Task;
  readonly after?: Task;
  /** The node of the input that it replaces, unless that is empty. */
  readonly original?: number;
  /** Whether it is a new block around that node, so that it does not take the node's place on its line. */
  readonly isNewBlock?: boolean;
  /** For a list: how it lines up with the original, and whether each element begins a line. */
  readonly replaced?: ListAlignment;
  readonly isBroken?: boolean;
  /** All that writes it, if that cannot be parted from its whitespace. */
  readonly content?: Task[];
}

export class SymbolSpacer {
  private readonly input: ParseTree;
  private readonly placer: CommentPlacer;
  private readonly production: Production;
  private margin: string;
  private readonly progress: number;
  /** How far the source has been written, and whether that includes the whitespace before the next symbol. */
  private offset: number;
  private isSpaced: boolean = true;
  /** Whether the last symbol is a list that has been broken into lines, or a part that has gained or lost its block. */
  private wasBroken: boolean = false;
  private wasReshaped: boolean = false;

  /** `source` is the node whose spacing the term takes. `usualSpace` is for where neither it nor a template has any. */
  constructor(
    private readonly term: RewriteTerm,
    private readonly source: number | undefined,
    private readonly usualSpace: (symbol: number) => string,
    private readonly host: SpacerHost,
  ) {
    this.input = host.input as ParseTree;
    this.placer = host.placer as CommentPlacer;
    this.production = term.con.production as Production;
    this.margin = host.emitter.margin;
    this.progress = host.emitter.writer.progress;
    this.offset = source === undefined ? 0 : this.input.start(source);
  }

  /** Must be called for each symbol in turn. A literal has no `arg`. */
  place(i: number, arg: RewriteTerm | undefined, isEmpty: boolean): Placement {
    const { input, source, offset, isSpaced } = this;
    if (source === undefined) return i > 0 && !isEmpty ? this.fromTemplate(i, arg) : {};
    const child = input.child(source, i);
    const wasEmpty = input.isEmpty(child.node);
    if (wasEmpty && isEmpty) return {};
    const isFollowed = (wasEmpty ? offset : input.end(child.node)) < input.end(source);
    if (isSpaced && isFollowed && isPrefixList(this.production, i, this.host.language))
      return this.prefixes(i, arg as RewriteTerm, wasEmpty ? undefined : child);
    if (!wasEmpty) return this.fromInput(i, arg, child);
    const vacancy = { node: source, symbol: i, offset, isSpaced, ownSpace: (at: number): string => this.ownSpace(at) };
    const insertion = insertionAt(vacancy, input, this.host.emitter);
    this.offset = insertion.end;
    return insertion;
  }

  private ownSpace(i: number): string {
    const { spacing } = this.term;
    return Array.isArray(spacing) ? this.host.emitter.templateSpace(spacing[i - 1], this.margin) : this.usualSpace(i);
  }

  private fromTemplate(i: number, arg: RewriteTerm | undefined): Placement {
    const { host, margin, production } = this;
    const own = this.ownSpace(i);
    const mayBreak = production.marks[i] === "indent" && production.symbols[i].kind === "list" && !hasLineEnd(own);
    const broken = mayBreak
      ? brokenSpace(arg as RewriteTerm, this.term.origin, margin, host.brokenBlocks.has(this.term), host)
      : undefined;
    const space = broken ?? (this.wasBroken && !hasLineEnd(own) ? `\n${margin}` : own);
    this.wasBroken = broken !== undefined;
    // A part that comes first, since those before it are empty, has no space of its own.
    const header = this.wasBroken ? host.brokenBlocks.get(this.term) : undefined;
    const before = (): void => {
      if (header) this.placer.orphansAfter(header);
      if (host.emitter.writer.progress > this.progress) host.emitter.space(space);
    };
    return { before, isBroken: this.wasBroken };
  }

  private fromInput(i: number, arg: RewriteTerm | undefined, child: Placed): Placement {
    const { input, placer, offset, wasReshaped } = this;
    const { emitter } = this.host;
    const { kind } = this.production.symbols[i];
    const original = child.node;
    const replaced = kind === "list" ? this.aligned(child, arg as RewriteTerm) : undefined;
    const [start, end] = replaced?.range ?? [input.start(original), input.end(original)];
    const isReshaped = kind === "name" && !this.isSpaced && this.isReshaped(arg as RewriteTerm, original);
    this.offset = end;
    this.isSpaced = false;
    this.wasReshaped = isReshaped;
    if (!isReshaped && !(wasReshaped && kind === "literal"))
      return { before: offset < start ? (): void => emitter.copySpace(offset, start) : undefined, original, replaced };

    // The input's line breaks around a part do not suit a block, nor the other way round.
    const indenter = emitter.indenter as Indenter;
    const margin = indenter.shiftedAt(input.start(this.source as number));
    this.margin = margin;
    let space = this.ownSpace(i);
    const block =
      isReshaped && isBlock(skipChains(arg as RewriteTerm).con.production) ? skipChains(arg as RewriteTerm) : undefined;
    // A template's first line counts as deep as its least indented one, so it cannot say that its only other is deeper.
    if (isReshaped && !block && space.endsWith(`\n${margin}`)) space += indenter.lines.step;
    if (block && indenter.lines.beginsLine(start)) this.host.brokenBlocks.set(block, [offset, start]);
    const before = (): void => {
      emitter.margin = margin;
      emitter.space(space);
      if (!block) placer.orphansBefore([offset, start]);
    };
    return {
      before,
      after: block && ((): void => placer.orphansAfter([offset, end])),
      original,
      isNewBlock: block !== undefined,
    };
  }

  /** Whether a part is replaced by a new block, or a template takes it out of its block. */
  private isReshaped(part: RewriteTerm, original: number): boolean {
    const { input } = this;
    if (part.origin === original && nodeOf(part) === original) return false;
    const wasBlock = isBlock(input.rule(original)?.production);
    if (!this.host.emitter.indenter?.isActive || wasBlock === isBlock(skipChains(part).con.production)) return false;
    return wasBlock ? Array.isArray(this.term.spacing) : nodeOf(part) === undefined;
  }

  private prefixes(i: number, list: RewriteTerm, child: Placed | undefined): Placement {
    const { input, host, offset: start } = this;
    const originals = child ? input.list(child).elements.map(({ node }) => node) : [];
    const elements = elementsOf(list) as RewriteTerm[];
    const end = child ? nextTokenStart(input, input.end(child.node)) : start;
    const isTight = child !== undefined && end === input.end(child.node);
    const space = (): string => (isTight ? "" : this.usualSpace(i + 1));
    const { indexes } = alignElements(input, originals, elements);
    const own = host.emitter.writer.pretty && this.production.marks[i];
    this.offset = end;
    return {
      content: prefixTasks({ elements, originals, indexes, start, end, space, mark: own && elementMark(own) }, host),
    };
  }

  /** If the first or the last element has moved or gone, the list's range is widened to include its comments. */
  private aligned(child: Placed, list: RewriteTerm): ListAlignment {
    const { input, offset } = this;
    const original = input.list(child);
    const originals = original.elements.map(({ node }) => node);
    const elements = elementsOf(list) as RewriteTerm[];
    const { indexes, wrappers } = alignElements(input, originals, elements);
    const [start, end] = [input.start(child.node), input.end(child.node)];
    const keeps = (i: number, index: number): boolean => indexes[i] === index && !wrappers.has(i);
    const keepsEnd = keeps(elements.length - 1, originals.length - 1) || end === input.end(this.source as number);
    const opens = !keeps(0, 0) && offset < start;
    // The doc comment that opens a file is no part of its header.
    const doc = start === input.start(input.root.node) ? this.placer.docs.before(start) : undefined;
    const range: TextRange = [
      doc?.start ?? (opens ? triviaBetween(input, offset, start).trailEnd : start),
      keepsEnd ? end : triviaFrom(input, end, true).trailEnd,
    ];
    return { original, indexes, wrappers, opens, range };
  }
}
