import type { Word } from "../../notation/syntax.ts";
import { codePointAt, describeCharacter, widthOf } from "../../text/characters.ts";
import { Failure } from "../../text/diagnostic.ts";
import type { Source, Span } from "../../text/source.ts";
import { quote, shorten } from "../../text/words.ts";
import { expected, nestedTooDeeply, unclosed } from "../errors.ts";

const DEPTH_LIMIT: number = 100;
const SPACES: RegExp = /\s*/y;
const REST_OF_LINE: RegExp = /[^\n\r]*/y;
const WORD: RegExp = /[\p{L}\p{N}_]+/uy;

export interface CommentMarks {
  readonly line: string;
  readonly open: string;
  readonly close: string;
}

/**
 * Reads a grammar file one token at a time. It skips whitespace and comments after each token, and keeps the comments.
 */
export class Cursor {
  at: number = 0;
  private lastEnd: number = 0;
  private depth: number = 0;
  private comments: { readonly lines: string[]; readonly start: number }[] = [];

  constructor(
    readonly source: Source,
    private readonly marks: CommentMarks,
  ) {
    this.moveTo(0);
  }

  get isAtEnd(): boolean {
    return this.at >= this.source.text.length;
  }

  /** The next text, if it matches `wanted`. A regular expression must be sticky. A word matches only a whole word. */
  peek(wanted: string | RegExp): string | undefined {
    if (typeof wanted !== "string") return this.matchAt(wanted, this.at);
    const isThere = /^\w/.test(wanted) ? this.peek(WORD) === wanted : this.source.text.startsWith(wanted, this.at);
    return isThere ? wanted : undefined;
  }

  take(wanted: string | RegExp): Word | undefined {
    const text = this.peek(wanted);
    return text === undefined ? undefined : this.takeUpTo(this.at + text.length);
  }

  takeUpTo(end: number): Word {
    const word = { text: this.source.text.slice(this.at, end), span: this.source.span(this.at, end) };
    this.moveTo(end);
    return word;
  }

  expect(wanted: string | RegExp, what: string = quote(String(wanted))): Word {
    return this.take(wanted) ?? this.fail(what);
  }

  fail(what: string): never {
    const word = this.peek(WORD);
    const character = codePointAt(this.source.text, this.at);
    if (this.isAtEnd) throw new Failure(expected(this.source.span(this.lastEnd), what, "the end of the file"));
    const span = this.source.span(this.at, this.at + (word?.length ?? widthOf(character)));
    throw new Failure(expected(span, what, word ? quote(shorten(word)) : describeCharacter(character)));
  }

  /** The span from `start` to the end of the last token taken. */
  spanFrom(start: number): Span {
    return this.source.span(start, Math.max(start, this.lastEnd));
  }

  separated<T>(separator: string, read: () => T): T[] {
    const all = [read()];
    while (this.take(separator)) all.push(read());
    return all;
  }

  /** Runs `read` one level deeper, and fails if the grammar is nested too deeply for recursive descent. */
  nested<T>(read: () => T): T {
    if (++this.depth > DEPTH_LIMIT) throw new Failure(nestedTooDeeply(this.source.span(this.at)));
    const result = read();
    this.depth--;
    return result;
  }

  /** The lines of the comments that were skipped and not yet taken. */
  takeComments(before: number = Infinity): string[] {
    const taken = this.comments.filter(({ start }) => start < before);
    this.comments = this.comments.slice(taken.length);
    return taken.flatMap(({ lines }) => lines);
  }

  /** Like `takeComments`, but only up to the end of the line of the last token taken. */
  takeCommentsOfLine(): string[] {
    return this.comments.length === 0 ? [] : this.takeComments(this.source.lineAt(this.lastEnd).end);
  }

  private moveTo(end: number): void {
    const { text } = this.source;
    const { line, open, close } = this.marks;
    this.lastEnd = end;
    for (this.at = end; ; ) {
      this.at += this.matchAt(SPACES, this.at)?.length ?? 0;
      const start = this.at;
      let body: string;
      if (text.startsWith(line, start)) {
        body = this.matchAt(REST_OF_LINE, start + line.length) ?? "";
        this.at += line.length + body.length;
      } else if (text.startsWith(open, start)) {
        const last = text.indexOf(close, start + open.length);
        if (last < 0) throw new Failure(unclosed(this.source.span(start, start + open.length), "comment"));
        body = text.slice(start + open.length, last);
        this.at = last + close.length;
      } else {
        return;
      }
      this.comments.push({ lines: linesOf(body), start });
    }
  }

  private matchAt(pattern: RegExp, at: number): string | undefined {
    pattern.lastIndex = at;
    return pattern.exec(this.source.text)?.[0];
  }
}

function linesOf(comment: string): string[] {
  const lines = comment.split(/\r\n?|\n/).map((line) => line.replace(/^\s*\*+(?!\S)/, "").trim());
  return lines.slice(Math.max(0, lines.findIndex(Boolean)), lines.findLastIndex(Boolean) + 1);
}
