// Works out how the lines of a part of the input are indented in the place where it lands.
import type { ParseTree } from "../parser/tree/parse-tree.ts";
import { isBlank } from "../text/characters.ts";
import { InputLines } from "./input-lines.ts";
import { lastTokenEnd, nextTokenStart } from "./trivia.ts";
import { hasLineEnd } from "./writer/line-ends.ts";
import { indentationAfter, type Landing } from "./writer/writer.ts";

/** Lines that had the indentation `from` get `to`, and the others keep their distance from those. */
export interface Shift {
  readonly from: string;
  readonly to: string;
}

export const NO_SHIFT: Shift = { from: "", to: "" };

export function shiftOf(from: string, to: string): Shift {
  return from === to ? NO_SHIFT : { from, to };
}

function shiftedIndentation(indentation: string, { from, to }: Shift): string {
  if (indentation.startsWith(from)) return to + indentation.slice(from.length);
  // What stood at the margin, such as a preprocessor's line, stays there.
  if (indentation === "" || !from.startsWith(indentation)) return indentation;
  if (to.startsWith(from)) return indentation + to.slice(from.length);
  return from.startsWith(to) ? indentation.slice(from.length - to.length) : indentation;
}

export class Indenter {
  readonly lines: InputLines;
  /** That of the part which is being copied. The copier must be flushed before it changes. */
  shift: Shift = NO_SHIFT;
  /** The indentation of the template's current line. The lines that its gaps have brought along do not count. */
  margin: string = "";
  /** The shift with which the output's current line was copied. Undefined if a template has begun that line. */
  private lineShift: Shift | undefined = NO_SHIFT;

  /** Unless it `isActive`, every line stays as it is. */
  constructor(
    private readonly tree: ParseTree,
    readonly isActive: boolean,
  ) {
    this.lines = new InputLines(tree);
  }

  /** Whitespace and comments of the input, with their lines shifted. Empty lines stay as they are. */
  shifted(space: string, shift: Shift = this.shift): string {
    if (shift === NO_SHIFT || !this.isActive || !hasLineEnd(space)) return space;
    const moved = space.replace(/(?<=[\n\r])[ \t]*(?![ \t\n\r])/g, (each) => shiftedIndentation(each, shift));
    // A comment's delimiter may run over a line end.
    return isBlank(space) || this.tree.tables.whitespace.admits(moved) ? moved : space;
  }

  /** The indentation that the input's line at `offset` gets in the part that is being copied. */
  shiftedAt(offset: number): string {
    return shiftedIndentation(this.lines.indentationAt(offset), this.shift);
  }

  /** Takes note that the output's current line is a copy. */
  passCopiedLine(): void {
    this.lineShift = this.shift;
  }

  /** Takes note of a template's whitespace, as it is written. */
  passOwnSpace(space: string): void {
    const indentation = indentationAfter(space, false);
    if (indentation === undefined) return;
    this.lineShift = undefined;
    this.margin = indentation;
  }

  /**
   * The margin of a template that replaces `node`. A body that begins on the last line of a long header ends further
   * left than it begins, and it is its end that counts.
   */
  marginFor(node: number, { indentation, beginsLine }: Landing): string {
    const last = this.isActive && !beginsLine && indentation !== "" ? this.lines.lastIndentationOf(node) : undefined;
    const hangs = last !== undefined && last.length < this.lines.indentationAt(this.tree.start(node)).length;
    return hangs ? shiftedIndentation(last, this.shift) : indentation;
  }

  shiftFor(node: number, landing: Landing): Shift {
    const { lines } = this;
    const start = this.tree.start(node);
    const unmoved = this.shiftIfUnmoved(start, landing);
    if (unmoved) return unmoved;
    const [first, last] = [lines.indentationAt(start), lines.lastIndentationOf(node)];
    if (last === undefined || last.length > first.length) return shiftOf(first, landing.indentation);
    // The lines of a continued expression are all equally deep, and must not fall back to the statement's depth.
    const joinsLine = lines.beginsLine(start) && !landing.beginsLine;
    if (joinsLine && !lines.closesLikeBlock(node) && this.shiftedAt(start).length > landing.indentation.length)
      return this.shift;
    // It closes like a block, and so lines up with the template, however deep the gap before it has ended.
    const to = landing.beginsLine || !this.lineShift ? landing.indentation : this.margin;
    return shiftOf(lines.beginsLine(start) ? first : last, to);
  }

  /** The shift for neighbouring elements of a list, and for what stands between them. */
  shiftForAll(nodes: readonly number[], landing: Landing): Shift {
    const { tree, lines } = this;
    if (nodes.length === 1) return this.shiftFor(nodes[0], landing);
    const start = tree.start(nodes[0]);
    const unmoved = this.shiftIfUnmoved(start, landing);
    if (unmoved) return unmoved;
    if (landing.beginsLine) {
      const leader = nodes.find((node) => lines.beginsLine(tree.start(node))) ?? nodes[0];
      return shiftOf(lines.indentationAt(tree.start(leader)), landing.indentation);
    }
    if (!lines.beginsLine(start)) return shiftOf(lines.indentationAt(start), landing.indentation);
    // The first one no longer begins a line, so the others stay as much deeper as they were within their brackets.
    const brackets = [lastTokenEnd(tree, start), nextTokenStart(tree, tree.end(nodes[nodes.length - 1]))];
    const [opener, closer] = brackets.map((offset) => lines.indentationAt(offset));
    const isClosedBelow = lines.beginsLine(brackets[1]) && closer.length < opener.length;
    return shiftOf(isClosedBelow ? closer : opener, this.margin);
  }

  /** A part that lands on a copy of its own line, or of one like it, moves as that line did. */
  private shiftIfUnmoved(start: number, { indentation, beginsLine }: Landing): Shift | undefined {
    const { lines, lineShift } = this;
    if (!this.isActive) return NO_SHIFT;
    const isAlike = lineShift && shiftedIndentation(lines.indentationAt(start), lineShift) === indentation;
    return isAlike && beginsLine === lines.beginsLine(start) ? lineShift : undefined;
  }
}
