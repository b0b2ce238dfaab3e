import type { ParseTree } from "../parser/tree/parse-tree.ts";
import type { DocComment } from "./doc-comments.ts";
import { Indenter, NO_SHIFT, type Shift } from "./indenter.ts";
import { lastTokenEnd, nextTokenStart } from "./trivia.ts";
import { lastLineStart, splitOutsideLineEnds } from "./writer/line-ends.ts";
import type { Trust } from "./writer/token-boundaries.ts";
import type { Writer } from "./writer/writer.ts";

/** No token of interest is made of more neighbouring tokens than this. */
const TAIL: number = 4;

/**
 * Writes parts of the input as they are, but for the indentation of those that have moved. Parts that were neighbours
 * there are gathered into one slice.
 */
export class Copier {
  readonly indenter: Indenter;
  /** The offset from which a copy would continue the last one; -1 after anything else was written. */
  private resumeAt: number = -1;
  /** Text that has been gathered but not yet written; whitespace follows it up to `resumeAt`. */
  private from: number = 0;
  private to: number = 0;
  /**
   * The literal that the input leaves out at `to`. It stays out only between the two neighbours that it has there, since any
   * other token might continue the construct that it ends.
   */
  private omitted: string | undefined;
  /** Where the last single token ended in the input, and how far the writer had come with it. */
  private last: { end: number; progress: number } | undefined;
  private readonly trust: Trust;

  /** `novel` is what the target's lexicon has and the source's lacks; `typing` maps the source's token names. */
  constructor(
    private readonly tree: ParseTree,
    private readonly writer: Writer,
    private readonly novel: ReadonlySet<number>,
    private readonly typing: (name: string) => string,
    reindents: boolean,
  ) {
    this.indenter = new Indenter(tree, reindents);
    this.trust = (crossing: ReadonlySet<number>): boolean => ![...crossing].some((index) => novel.has(index));
  }

  copy(node: number): void {
    const [start, end] = [this.tree.start(node), this.tree.end(node)];
    const omitted = this.tree.omittedAtEnd(node);
    const continues = this.resumeAt === start;
    if (start === end) {
      if (omitted !== undefined && continues) this.omitted = omitted;
      else if (omitted !== undefined) this.token(node, omitted);
      return;
    }
    if (continues && this.novel.size === 0) {
      this.writer.markProgress();
    } else {
      this.flush();
      this.from = this.endOfSlice(start, end);
      const [lastStarts, lastName] = this.tail(start, this.from);
      this.writer.comesFrom(start);
      this.writer.tokens(this.slice(start, this.from), lastStarts, lastName, continues ? this.trust : undefined);
    }
    this.to = end;
    this.resumeAt = end;
    this.omitted = omitted;
  }

  /** Writes one token, with no whitespace of its own and perhaps with another `spelling`. */
  token(node: number, spelling?: string): void {
    const { tree, writer } = this;
    const meaning = tree.meaning(tree.symbol(node));
    const wasNeighbour = this.last?.end === tree.start(node) && this.last.progress === writer.progress;
    const name = meaning.kind === "token" ? this.typing(meaning.name) : undefined;
    this.flush();
    writer.comesFrom(tree.start(node), spelling === undefined ? undefined : tree.end(node));
    writer.token(
      spelling ?? tree.text(node),
      name,
      wasNeighbour && spelling === undefined && writer.pretty ? this.trust : undefined,
    );
    this.last = spelling === undefined ? { end: tree.end(node), progress: writer.progress } : undefined;
  }

  /**
   * Writes a node as one piece, whether or not the target could read it. Only its tokens that are `renamed` differ from
   * the input.
   */
  verbatim(node: number, renamed: ReadonlyMap<number, string>): void {
    const { tree } = this;
    const [start, end] = [tree.start(node), tree.end(node)];
    if (start === end) return;
    let [text, copied] = ["", start];
    for (const token of [...renamed.keys()].sort((a, b) => tree.start(a) - tree.start(b))) {
      text += tree.input.text.slice(copied, tree.start(token)) + renamed.get(token);
      copied = tree.end(token);
    }
    text += tree.input.text.slice(copied, end);
    const last = tree.tokenAt(end - 1) as number;
    this.flush();
    this.writer.comesFrom(start);
    this.writer.tokens(text, [text.length - (renamed.get(last) ?? tree.text(last)).length], undefined);
  }

  copySpace(start: number, end: number): void {
    if (this.resumeAt === start) {
      this.resumeAt = end;
    } else {
      this.flush();
      this.space(this.spaceBetween(start, end));
    }
  }

  /** The input's whitespace, as it is to be written in the part that is being copied. */
  spaceBetween(start: number, end: number): string {
    return this.indenter.shifted(this.slice(start, end));
  }

  /** Takes back a doc comment if it is the last thing that was asked for. */
  withdraw({ start, end }: DocComment): boolean {
    this.flush();
    return this.writer.withdraw(this.spaceBetween(start, end));
  }

  shiftBy(shift: Shift): void {
    if (shift !== this.indenter.shift) this.flush();
    this.indenter.shift = shift;
  }

  /** Asks for some of the input's whitespace, piece by piece if the target may not admit it all. */
  space(text: string): void {
    if (!this.novel.has(0)) this.writer.space(text);
    else for (const piece of splitOutsideLineEnds(text, this.tree.tables.whitespace)) this.writer.space(piece);
  }

  /** Must come before anything else is written. */
  flush(): void {
    if (this.resumeAt < 0) return;
    const { tree, writer, to } = this;
    writer.comesFrom(this.from);
    for (let at = this.from; at < to; ) {
      if (this.indenter.shift !== NO_SHIFT) {
        const start = nextTokenStart(tree, at);
        if (at < start) writer.append(this.spaceBetween(at, start));
        at = start;
      }
      const end = this.endOfSlice(at, to);
      writer.comesFrom(at);
      writer.append(this.slice(at, end), ...this.tail(at, end));
      at = end;
    }
    if (this.omitted !== undefined) {
      writer.comesFrom(to - 1, to);
      writer.token(this.omitted);
    }
    this.space(this.spaceBetween(to, this.resumeAt));
    this.resumeAt = -1;
    this.omitted = undefined;
  }

  /** Like `flush`, when nothing more will be written. */
  finish(): void {
    this.omitted = undefined;
    this.flush();
  }

  /** How far the text from the token at `start` can be written as it is: up to the first line that must be shifted. */
  private endOfSlice(start: number, end: number): number {
    const { lines, shift } = this.indenter;
    if (shift === NO_SHIFT) return end;
    for (let line = lines.nextStart(start); line <= end; ) {
      const tokenEnd = lastTokenEnd(this.tree, line);
      if (tokenEnd < line) return tokenEnd;
      line = lines.nextStart(tokenEnd);
    }
    return end;
  }

  private slice(start: number, end: number): string {
    const text = this.tree.input.text.slice(start, end);
    if (lastLineStart(text) > 0) this.indenter.passCopiedLine();
    return text;
  }

  /** The starts, counted from `start`, of the last tokens with no whitespace between them, and the last one's name. */
  private tail(start: number, end: number): [number[], string | undefined] {
    const { tree } = this;
    const last = tree.tokenAt(end - 1) as number;
    const starts = [tree.start(last)];
    while (starts.length < TAIL && starts[0] > start) {
      const token = tree.tokenAt(starts[0] - 1) as number;
      if (tree.end(token) < starts[0]) break;
      starts.unshift(tree.start(token));
    }
    const meaning = tree.meaning(tree.symbol(last));
    return [starts.map((each) => each - start), meaning.kind === "token" ? this.typing(meaning.name) : undefined];
  }
}
