import { OBJECT_BYTES, reserveMemory } from "./memory.ts";

/** A named text: a file, standard input, or a term given on the command line. */
export class Source {
  private knownStarts: Int32Array | undefined;

  constructor(
    readonly name: string,
    readonly text: string,
    /** Why its characters beyond ASCII may not be those that its author sees. */
    readonly doubt?: string,
  ) {}

  span(start: number, end: number = start): Span {
    // Every reader makes a span for each thing that it reads, so this accounts for the memory of them all.
    reserveMemory(5 * OBJECT_BYTES);
    return { source: this, start, end };
  }

  /** The line that holds `offset`: its number from 1, and its extent without the line end. */
  lineAt(offset: number): { number: number; start: number; end: number } {
    const index = lastAtMost(this.lineStarts, offset);
    const start = this.lineStarts[index];
    let end = this.lineStarts[index + 1] ?? this.text.length;
    while (end > start && "\r\n".includes(this.text[end - 1])) end--;
    return { number: index + 1, start, end };
  }

  /** The text of the line with this number, without its line end. */
  line(number: number): string | undefined {
    if (number > this.lineStarts.length) return undefined;
    const { start, end } = this.lineAt(this.lineStarts[number - 1]);
    return this.text.slice(start, end);
  }

  /** Outside the heap, since a large file may have millions of lines. */
  private get lineStarts(): Int32Array {
    if (this.knownStarts) return this.knownStarts;
    const lineEnd = /\r\n?|\n/g;
    let count = 1;
    while (lineEnd.test(this.text)) count++;
    this.knownStarts = new Int32Array(count);
    for (let line = 1; lineEnd.test(this.text); line++) this.knownStarts[line] = lineEnd.lastIndex;
    return this.knownStarts;
  }
}

/** Offsets count UTF-16 units, and `end` is exclusive. */
export interface Span {
  readonly source: Source;
  readonly start: number;
  readonly end: number;
}

export function spanning(first: Span, last: Span): Span {
  return first.source.span(first.start, last.end);
}

export function textAt({ source, start, end }: Span): string {
  return source.text.slice(start, end);
}

/** Both count from 1, and a column counts code points. */
export function positionOf(source: Source, offset: number): { line: number; column: number } {
  const { number, start } = source.lineAt(offset);
  return { line: number, column: source.text.slice(start, offset).replace(/[\ud800-\udbff]/g, "").length + 1 };
}

/** `file:line:column` */
export function place({ source, start }: Span): string {
  const { line, column } = positionOf(source, start);
  return `${source.name}:${line}:${column}`;
}

/** The index of the last value in `sorted` that is at most `limit`, or -1. */
export function lastAtMost(sorted: ArrayLike<number>, limit: number): number {
  let low = -1;
  let high = sorted.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (sorted[middle] <= limit) low = middle;
    else high = middle - 1;
  }
  return low;
}
