import { lastAtMost } from "../text/source.ts";

/** Where each piece of an output comes from in the input. */
export class Origins {
  /** Piece `i` begins at `starts[i]` of the output and at `sources[i]` of the input. */
  readonly starts: number[] = [];
  readonly sources: number[] = [];
  /** How much of it is a copy; 0 for a template's text, which has the origin of the construct that it replaced. */
  readonly copied: number[] = [];

  add(start: number, source: number, copied: number): void {
    this.starts.push(start);
    this.sources.push(source);
    this.copied.push(copied);
  }

  sourceOf(offset: number): number {
    const i = lastAtMost(this.starts, offset);
    return i < 0 ? 0 : this.sources[i] + Math.min(offset - this.starts[i], this.copied[i]);
  }
}
