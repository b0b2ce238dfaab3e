import { OBJECT_BYTES, reserveMemory } from "./memory.ts";

/** A named text: a file, standard input, or a term given on the command line. */
export class Source {
  private knownStarts: Int32Array | undefined;
  /** The offsets in the middle of surrogate pairs. */
  private knownPairs: Int32Array | undefined;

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
    const start = this.offsetOfLine(number);
    return start === undefined ? undefined : this.text.slice(start, this.lineAt(start).end);
  }

  offsetOfLine(number: number): number | undefined {
    return this.lineStarts[number - 1];
  }

  /** The inverse of `positionOf`. A line's last column is the one after its last character. */
  offsetAt(line: number, column: number): number | undefined {
    if (line < 1 || line > this.lineStarts.length || column < 1) return undefined;
    const { start, end } = this.lineAt(this.lineStarts[line - 1]);
    let offset = start;
    for (let i = 1; i < column && offset <= end; i++) offset += (this.text.codePointAt(offset) ?? 0) > 0xffff ? 2 : 1;
    return offset <= end ? offset : undefined;
  }

  /** This does not read the text between the offsets, so it is quick for each of many places on one long line. */
  codePointsBetween(start: number, end: number): number {
    this.knownPairs ??= offsetsAfter(/[\ud800-\udbff]/g, this.text);
    return end - start - (lastAtMost(this.knownPairs, end) - lastAtMost(this.knownPairs, start));
  }

  private get lineStarts(): Int32Array {
    this.knownStarts ??= offsetsAfter(/\r\n?|\n/g, this.text);
    return this.knownStarts;
  }
}

/** 0, and the offset after each match. They are kept outside the heap, since a large file may have millions. */
function offsetsAfter(pattern: RegExp, text: string): Int32Array {
  let count = 1;
  while (pattern.test(text)) count++;
  const offsets = new Int32Array(count);
  for (let i = 1; pattern.test(text); i++) offsets[i] = pattern.lastIndex;
  return offsets;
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
  return { line: number, column: source.codePointsBetween(start, Math.min(offset, source.text.length)) + 1 };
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
