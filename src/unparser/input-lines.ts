import type { ParseTree } from "../parser/tree/parse-tree.ts";
import { lastAtMost } from "../text/source.ts";
import { lastTokenEnd } from "./trivia.ts";

/** The lines of an input, and their indentation. */
export class InputLines {
  private found: number[] | undefined;
  private commonStep: string | undefined;

  constructor(private readonly tree: ParseTree) {}

  /** The start of the line after the one that holds `offset`, or `Infinity`. */
  nextStart(offset: number): number {
    return this.starts[lastAtMost(this.starts, offset) + 1] ?? Infinity;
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
    const start = this.startOf(tree.end(node) - 1);
    return start > tree.start(node) && lastTokenEnd(tree, start) < start ? this.indentationAt(start) : undefined;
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
    return this.starts[Math.max(0, lastAtMost(this.starts, offset))];
  }

  private get starts(): number[] {
    if (this.found) return this.found;
    const { text } = this.tree.input;
    this.found = [0];
    for (const lineEnd = /\r\n?|\n/g; lineEnd.test(text); ) this.found.push(lineEnd.lastIndex);
    return this.found;
  }
}
