import { lastAtMost } from "../text/source.ts";

/** Where each piece of an output comes from in the input. */
export class Origins {
  /** Piece `i` begins at `starts[i]` of the output and at `sources[i]` of the input. */
  readonly starts: number[] = [];
  readonly sources: number[] = [];
  /** How much of it is a copy; 0 for a template's text, which has the origin of the construct that it replaced. */
  readonly copied: number[] = [];
  /** Its own length, and where its origin ends. */
  readonly lengths: number[] = [];
  readonly sourceEnds: number[] = [];

  /** A piece is a copy unless it replaces the input up to `replacedEnd`. */
  add(start: number, length: number, source: number, replacedEnd?: number): void {
    this.starts.push(start);
    this.sources.push(source);
    this.copied.push(replacedEnd === undefined ? length : 0);
    this.lengths.push(length);
    this.sourceEnds.push(Math.max(source, replacedEnd ?? source + length));
  }

  sourceOf(offset: number): number {
    const i = lastAtMost(this.starts, offset);
    return i < 0 ? 0 : this.sources[i] + Math.min(offset - this.starts[i], this.copied[i]);
  }
}
