import type { ParseTree } from "../parser/tree/parse-tree.ts";
import { lastAtMost } from "../text/source.ts";
import { lastTokenEnd } from "./trivia.ts";

/** The lines of an input, and their indentation. */
export class InputLines {
  private found: number[] | undefined;
  /** The index of the line that was asked for last. Most questions are about the same one. */
  private current: number = 0;
  private commonStep: string | undefined;

  constructor(private readonly tree: ParseTree) {}

  /** The start of the line after the one that holds `offset`, or `Infinity`. */
  nextStart(offset: number): number {
    return this.starts[this.indexOf(offset) + 1] ?? Infinity;
  }

  spansLines(node: number): boolean {
    return this.nextStart(this.tree.start(node)) < this.tree.end(node);
  }

  indentationAt(offset: number): string {
    const { text } = this.tree.input;
    const start = this.startOf(offset);
    let end = start;
    while (text[end] === " " || text[end] === "\t") end++;
    return text.slice(start, end);
  }

  beginsLine(offset: number): boolean {
    return this.startOf(offset) + this.indentationAt(offset).length === offset;
  }

  /** The indentation of a node's last line, unless that is its first one too, or begins inside a token. */
  lastIndentationOf(node: number): string | undefined {
    const { tree } = this;
    if (!this.spansLines(node)) return undefined;
    const start = this.startOf(tree.end(node) - 1);
    return lastTokenEnd(tree, start) < start ? this.indentationAt(start) : undefined;
  }

  /** Whether a node of several lines ends in a literal that begins a line, or on a line less deep than the one above. */
  closesLikeBlock(node: number): boolean {
    const { tree } = this;
    const last = tree.tokenAt(tree.end(node) - 1) as number;
    const start = tree.start(last);
    if (this.beginsLine(start) && tree.meaning(tree.symbol(last)).kind !== "token") return true;
    return this.indentationAt(lastTokenEnd(tree, this.startOf(start))).length > this.indentationAt(start).length;
  }

  /** What the input most often adds for one level. One space is the margin of a comment, and does not count. */
  get step(): string {
    if (this.commonStep === undefined) {
      const counts = new Map([["    ", 0]]);
      let above = "";
      for (const [, indentation] of this.tree.input.text.matchAll(/^([ \t]*)\S/gm)) {
        const step = indentation.startsWith(above) ? indentation.slice(above.length) : "";
        if (step !== "" && step !== " ") counts.set(step, (counts.get(step) ?? 0) + 1);
        above = indentation;
      }
      [[this.commonStep]] = [...counts].sort((a, b) => b[1] - a[1]);
    }
    return this.commonStep;
  }

  private startOf(offset: number): number {
    return this.starts[this.indexOf(offset)];
  }

  private indexOf(offset: number): number {
    const { starts, current } = this;
    const isElsewhere = offset < starts[current] || (current + 1 < starts.length && offset >= starts[current + 1]);
    if (isElsewhere) this.current = Math.max(0, lastAtMost(starts, offset));
    return this.current;
  }

  private get starts(): number[] {
    if (this.found) return this.found;
    const { text } = this.tree.input;
    this.found = [0];
    if (text.includes("\r")) for (const end = /\r\n?|\n/g; end.test(text); ) this.found.push(end.lastIndex);
    else for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) this.found.push(at + 1);
    return this.found;
  }
}
