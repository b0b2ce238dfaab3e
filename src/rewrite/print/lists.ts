// Writes a list, with the whitespace and comments around the elements that rules have added, removed or moved.

import type { Mark } from "../../grammar/annotations.ts";
import type { Language } from "../../grammar/language.ts";
import type { ListParts, ParseTree } from "../../parser/tree/parse-tree.ts";
import { type Spelling, spells } from "../../regular/caseless.ts";
import type { Indenter } from "../../unparser/indenter.ts";
import { spaceBeforeSeparator } from "../../unparser/pieces.ts";
import { nextTokenStart } from "../../unparser/trivia.ts";
import { hasLineEnd, lineEndCount, withIndentation } from "../../unparser/writer/line-ends.ts";
import { NO_ORIGIN, type RewriteTerm } from "../model/terms.ts";
import type { CommentPlacer } from "./comment-placer.ts";
import { type TextRange, triviaBefore, triviaFrom } from "./comments.ts";
import { type Alignment, liesIn, nodeOf, skipChains } from "./edits.ts";
import type { TokenEmitter } from "./token-emitter.ts";

/** A term to write, or an action to run between two terms. */
export type Task = RewriteTerm | (() => void);

/** What a list needs of the printer of terms. The input and the placer are there together, or not at all. */
export interface ListHost {
  /** The language that is written. */
  readonly language: Language;
  readonly input: ParseTree | undefined;
  readonly emitter: TokenEmitter;
  readonly placer: CommentPlacer | undefined;
  /** Writes a term that stands where the input has the node `place`. */
  visit(term: RewriteTerm, place: number): void;
}

/** A list of the input, and how the list that replaces it lines up with it. */
export interface ListAlignment extends Alignment {
  readonly original: ListParts;
  /** The range of its text, which may include the whitespace and comments of its first and its last element. */
  readonly range: TextRange;
  /** Whether the whitespace before the first element is the list's to write. */
  readonly opens: boolean;
}

export interface EditedList {
  readonly cells: readonly RewriteTerm[];
  readonly separator: Spelling | undefined;
  /** Whether the separators of the input may be copied. */
  readonly keepsSeparators: boolean;
  /** The layout mark of each element. */
  readonly mark: Mark | undefined;
  /** That of the term which has the list. */
  readonly origin: number;
  readonly replaced: ListAlignment | undefined;
  /** Whether each element begins a line, whatever the template says. */
  readonly isBroken: boolean;
}

interface Element {
  readonly term: RewriteTerm;
  /** The index and the node of the original that it stands for. */
  readonly index: number | undefined;
  readonly place: number | undefined;
  /** That node, unless its comments go with it to where it is written within the element. */
  readonly commented: number | undefined;
  /** The node of the input that it is, if that has come from elsewhere. */
  readonly moved: number | undefined;
}

/** An element of the input keeps its whitespace and its comments, and a new one is spaced like the one before it. */
export class ListPrinter {
  private readonly input: ParseTree;
  private readonly emitter: TokenEmitter;
  private readonly placer: CommentPlacer;
  private readonly originals: readonly number[];
  private readonly elements: readonly Element[];
  private readonly kept: ReadonlySet<number | undefined>;
  /** Whether it has the elements of the original in another order, so that the whitespace stays where it was. */
  private readonly isReordered: boolean;
  /** The whitespace before a new element, and whether the original shows what that is. */
  private usual: string = " ";
  private hasStyle: boolean = false;
  /** That of the template's line on which the list begins, and that of the last line which an element has begun. */
  private margin: string = "";
  private indentation: string | undefined;
  /** The node of the original whose comments are still to come, since several elements may be lifted out of one. */
  private open: Element | undefined;
  /** Ends the shift of the moved elements that are being written. */
  private leave: (() => void) | undefined;
  /** The whitespace before the next element. */
  private space: string = "";

  constructor(
    private readonly list: EditedList,
    private readonly host: ListHost,
  ) {
    const input = host.input as ParseTree;
    const { cells, replaced } = list;
    this.input = input;
    this.emitter = host.emitter;
    this.placer = host.placer as CommentPlacer;
    this.originals = replaced?.original.elements.map(({ node }) => node) ?? [];
    const known = (node: number | undefined): number | undefined =>
      host.input && node !== undefined && !input.isEmpty(node) ? node : undefined;
    this.elements = cells.map(({ args }, i): Element => {
      const [term, index] = [args[0] as RewriteTerm, replaced?.indexes[i]];
      const [own, place] = [known(nodeOf(term)), known(this.originals[index ?? -1])];
      const commented = replaced?.wrappers.has(i) ? undefined : place;
      return { term, index, place, commented, moved: own === place ? undefined : own };
    });
    this.kept = new Set(replaced?.indexes);
    this.isReordered = cells.length === this.originals.length && !this.kept.has(undefined);
  }

  tasks(): Task[] {
    const { emitter, elements } = this;
    const { mark } = this.list;
    const tasks: Task[] = [(): void => this.begin()];
    for (const [i, { term, place, moved }] of elements.entries()) {
      tasks.push(
        (): void => {
          this.before(i);
          if (mark) emitter.writer.pretty?.begin(mark);
          this.host.visit(term, moved ?? place ?? NO_ORIGIN);
        },
        (): void => {
          if (mark) emitter.writer.pretty?.end();
          this.after(i);
        },
      );
    }
    tasks.push(() => this.end());
    return tasks;
  }

  private begin(): void {
    const { emitter, originals, list } = this;
    if (list.replaced?.opens) emitter.space(this.spaceBefore(0));
    this.margin = emitter.margin;
    if (list.isBroken) this.usual = `\n${this.margin}`;
    if (originals.length === 0) return;
    const sample = oneLine(this.spaceBefore(Math.min(1, originals.length - 1)));
    this.hasStyle = originals.length > 1 || hasLineEnd(sample);
    if (this.hasStyle) this.usual = sample;
  }

  private before(i: number): void {
    const { input, emitter, placer, elements } = this;
    const element = elements[i];
    const { term, place, commented, moved } = element;
    if (i > 0 && this.isCopied(i)) {
      this.copyBefore(element.index as number);
    } else {
      this.writeSpace(i);
      if (commented !== undefined) placer.lead([triviaBefore(input, commented).trailEnd, input.start(commented)]);
      const { indentation, beginsLine } = emitter.landing;
      if (beginsLine) this.indentation = indentation;
      if (this.originals.length > 0) emitter.margin = indentation;
    }
    if (place !== undefined) this.open = element;
    if (place !== undefined && nodeOf(term) !== place) {
      placer.replace(place, moved);
      const { origin } = skipChains(term);
      if (origin !== place && liesIn(input, origin, place))
        placer.orphansBefore([input.start(place), input.start(origin)], place);
    }
    if (moved === undefined) return;
    if (!this.leave) {
      const run = [moved];
      while (this.continuesRun(i + run.length)) run.push(elements[i + run.length].moved as number);
      this.leave = emitter.enterMoved(run);
    }
    placer.lead([triviaBefore(input, moved).trailEnd, input.start(moved)]);
  }

  /** Writes the whitespace before an element, and the comments of the originals that are gone from there. */
  private writeSpace(i: number): void {
    const { input, emitter, placer, originals } = this;
    const { index = 0, place } = this.elements[i];
    let gone = index;
    while (gone > 0 && !this.kept.has(gone - 1)) gone--;
    if (gone === index || place === undefined) {
      if (i > 0) emitter.space(this.space);
      return;
    }
    const from =
      gone > 0 ? triviaBefore(input, originals[gone]).trailEnd : (this.list.replaced as ListAlignment).range[0];
    const comments = placer.orphans([from, triviaBefore(input, place).trailEnd], place);
    if (i > 0) emitter.space(gone > 0 ? this.spaceBefore(gone) : this.usual);
    for (const [j, comment] of comments.entries()) {
      if (j > 0) emitter.space(this.usual || " ");
      emitter.comment(comment);
    }
    const own = i > 0 ? this.space : this.spaceBefore(index);
    if (comments.length > 0) {
      emitter.space(hasLineEnd(own) ? own : this.usual || " ");
    } else if (i > 0) {
      emitter.passEmpty();
      emitter.space(own);
    }
  }

  private after(i: number): void {
    const { input, emitter, placer, elements, open, list } = this;
    const { separator } = list;
    const { moved } = elements[i];
    const next: Element | undefined = elements[i + 1];
    const isCopied = next !== undefined && this.isCopied(i + 1);
    const liftsNext =
      open?.moved !== undefined &&
      next?.moved !== undefined &&
      next.place === undefined &&
      liesIn(input, next.moved, open.place as number);
    const closing = liftsNext ? undefined : open;
    if (closing) this.open = undefined;
    const own = moved === undefined ? undefined : this.endOf(moved, false);
    const home =
      closing?.commented === undefined || isCopied
        ? undefined
        : this.endOf(closing.commented, closing.index === this.originals.length - 1);

    if (own) placer.trail(separator ? own.close : own.trail);
    if (this.leave && !this.continuesRun(i + 1)) {
      this.leave();
      this.leave = undefined;
    }
    if (closing?.place !== undefined && nodeOf(closing.term) !== closing.place) {
      const [start, end] = [input.start(closing.place), input.end(closing.place)];
      const hasOwnLines = !separator && this.indenter.lines.beginsLine(start);
      placer.orphansAfter([start, end], closing.place, hasOwnLines ? this.indenter.shiftedAt(start) : undefined);
    }
    if (!isCopied) {
      if (home) placer.trail(home.close);
      if (next) this.space = this.spaceFor(i + 1);
      if (next && separator) {
        const space = this.jointAt(i + 1)?.[0] ?? (home ?? own)?.separatorSpace ?? "";
        emitter.space(spaceBeforeSeparator(separator, space, this.space));
        // A separator is spelled like the one that stood before the next element, or else like the input's first.
        const separators = list.replaced?.original.separators;
        const model = separators?.[(next.index ?? 0) - 1] ?? separators?.[0];
        emitter.token(list.keepsSeparators && model !== undefined ? input.text(model) : separator.text, list.origin);
      }
      for (const each of [own, home]) if (each) placer.trail(each.trail);
    }
  }

  /** Writes the comments that are left, such as those of the last originals if they are gone. */
  private end(): void {
    const { emitter, list, originals } = this;
    if (!list.replaced) return;
    for (const [i, comment] of this.placer.orphans(list.replaced.range, originals[0]).entries()) {
      // The first one keeps the empty line before the originals that are gone.
      const gone = (this.elements.at(-1)?.index ?? originals.length) + 1;
      const space = i === 0 && gone < originals.length ? this.spaceBefore(gone) : "";
      if (i > 0 || list.cells.length > 0) emitter.space(hasLineEnd(space) ? space : this.usual || " ");
      emitter.comment(comment);
    }
  }

  /** The comments between a node and its separator, those on the rest of its line, and the space before the separator. */
  private endOf(node: number, isLast: boolean): { close: TextRange; trail: TextRange; separatorSpace: string } {
    const { input } = this;
    const { separator } = this.list;
    const close = triviaFrom(input, input.end(node), separator !== undefined || isLast);
    const separatorEnd = this.separatorEndAt(close.end);
    const last = separatorEnd === undefined ? close : triviaFrom(input, separatorEnd);
    const isSpaced = separatorEnd !== undefined && !close.endsLine;
    return {
      close: [close.start, close.endsLine ? close.start : close.trailEnd],
      trail: [close.start, last.trailEnd],
      separatorSpace: isSpaced ? input.input.text.slice(close.trailEnd, close.end) : "",
    };
  }

  private separatorEndAt(offset: number): number | undefined {
    const { input } = this;
    const { separator } = this.list;
    const token = separator && input.isTokenStart(offset) ? (input.tokenAt(offset) as number) : undefined;
    return token !== undefined && spells(separator as Spelling, input.text(token)) ? input.end(token) : undefined;
  }

  private spaceFor(i: number): string {
    const { input, elements, list } = this;
    const { index, moved } = elements[i];
    const previous = elements[i - 1];
    const joint = this.jointAt(i);
    if (i > 1 && this.isCopied(i - 1)) this.usual = oneLine(this.spaceBefore(previous.index as number));
    if (this.continuesRun(i)) return this.spaceAt(moved as number, true);
    if (joint && !(list.isBroken && !hasLineEnd(joint[1]))) return this.emitter.templateSpace(joint[1], this.margin);
    if (this.isReordered) return this.spaceBefore(i);
    if (index) {
      this.usual = oneLine(this.spaceBefore(index));
      return this.spaceBefore(index, true);
    }
    if (moved !== undefined && !this.hasStyle && !list.isBroken) {
      const { trailEnd, leadStart } = triviaBefore(input, moved);
      const own = input.input.text.slice(trailEnd, leadStart);
      const space =
        this.indentation === undefined ? this.spaceAt(moved, false) : withIndentation(own, this.indentation);
      this.usual = oneLine(space) || this.usual;
      return space || this.usual;
    }
    const isApart =
      hasLineEnd(this.usual) && (this.standsApart(previous) || this.standsApart(elements[i]) || this.stoodApart(i));
    return isApart ? `\n${this.usual}` : this.usual;
  }

  /** Whether an element and the one before it are lifted out of one original, in which an empty line lay between them. */
  private stoodApart(i: number): boolean {
    const { input, elements, open } = this;
    const [previous, moved] = [elements[i - 1].moved, elements[i].moved];
    if (!open || previous === undefined || moved === undefined) return false;
    return /\n[ \t]*\r?\n/.test(input.input.text.slice(input.end(previous), input.start(moved)));
  }

  /** Whether an element is a declaration that has, or would have, an empty line between it and its neighbour. */
  private standsApart({ index, place, moved }: Element): boolean {
    const { docs } = this.placer;
    const node = moved ?? place;
    if (node === undefined || !docs.isDeclaration(node)) return false;
    if (index === undefined || this.originals.length === 1)
      return this.indenter.lines.spansLines(node) || docs.of(node) !== undefined;
    return lineEndCount(this.spaceBefore(Math.max(index, 1))) > 1;
  }

  private spaceBefore(index: number, isExact: boolean = false): string {
    return this.spaceAt(this.originals[index], isExact);
  }

  /**
   * The whitespace before a node and its comments. Unless it `isExact`, it is for another element to follow, and so has
   * the indentation of the node, which a comment need not have.
   */
  private spaceAt(node: number, isExact: boolean): string {
    const { input, indenter } = this;
    const { trailEnd, leadStart, end } = triviaBefore(input, node);
    const space = input.input.text.slice(trailEnd, leadStart);
    const isTaken = !isExact && indenter.lines.beginsLine(end);
    // What opens the file has a line of its own if it ends one.
    const isAlone = isTaken && input.tokenAt(end - 1) === undefined && triviaFrom(input, input.end(node)).endsLine;
    return indenter.shifted(
      isTaken ? withIndentation(isAlone ? "\n" : space, indenter.lines.indentationAt(end)) : space,
    );
  }

  /** The template's whitespace on the two sides of the separator before an element, if that is what counts. */
  private jointAt(i: number): readonly string[] | undefined {
    const { spacing } = this.list.cells[i];
    return Array.isArray(spacing) && !this.hasStyle ? spacing : undefined;
  }

  /** Whether an element has come from elsewhere together with the one before it. */
  private continuesRun(i: number): boolean {
    const { input, elements } = this;
    const [previous, moved] = [elements[i - 1]?.moved, elements[i]?.moved];
    if (previous === undefined || moved === undefined || elements[i].place !== undefined || this.jointAt(i))
      return false;
    const next = nextTokenStart(input, input.end(previous));
    const start = nextTokenStart(input, this.separatorEndAt(next) ?? next);
    return start === input.start(moved) && (!this.list.isBroken || this.indenter.lines.beginsLine(start));
  }

  private isInPlace(i: number, index: number): boolean {
    const element = this.elements[i];
    return element.index === index && element.commented !== undefined && element.moved === undefined;
  }

  /** Whether an element and the one before it are still neighbours, so that all between them can be copied. */
  private isCopied(i: number): boolean {
    const { index = 0 } = this.elements[i];
    return (
      index > 0 && this.list.keepsSeparators && this.isInPlace(i, index) && i > 0 && this.isInPlace(i - 1, index - 1)
    );
  }

  private copyBefore(index: number): void {
    const { input, emitter, originals } = this;
    const separator: number | undefined = this.list.replaced?.original.separators[index - 1];
    let from = input.end(originals[index - 1]);
    if (separator !== undefined) {
      emitter.copySpace(from, input.start(separator));
      emitter.copyToken(separator);
      from = input.end(separator);
    }
    emitter.copySpace(from, input.start(originals[index]));
  }

  private get indenter(): Indenter {
    return this.emitter.indenter as Indenter;
  }
}

function oneLine(space: string): string {
  return /(?:\r\n?|\n)[ \t]*$/.exec(space)?.[0] ?? space;
}
