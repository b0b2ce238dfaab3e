import { reserveMemory } from "../../text/memory.ts";
import { lastAtMost, type Span } from "../../text/source.ts";

/** The rule that has written a piece: the key of its production, and its place. */
export interface Macro {
  readonly key: string;
  readonly span: Span;
}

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
  readonly macros: (Macro | undefined)[] = [];

  /** A piece is a copy unless it replaces the input up to `replacedEnd`. */
  add(start: number, length: number, source: number, replacedEnd?: number, macro?: Macro): void {
    reserveMemory();
    this.starts.push(start);
    this.sources.push(source);
    this.copied.push(replacedEnd === undefined ? length : 0);
    this.lengths.push(length);
    this.macros.push(macro);
    this.sourceEnds.push(Math.max(source, replacedEnd ?? source + length));
  }

  /** Forgets all pieces, for an output that is written again. */
  clear(): void {
    for (const each of [this.starts, this.sources, this.copied, this.lengths, this.sourceEnds, this.macros])
      each.length = 0;
  }

  /** The offset in the input of which the output's character at `offset` is a copy, if it is one. */
  copiedFrom(offset: number): number | undefined {
    const i = lastAtMost(this.starts, offset);
    return i >= 0 && offset - this.starts[i] < this.copied[i] ? this.sources[i] + offset - this.starts[i] : undefined;
  }

  /** False for the whitespace and the comments between two pieces. */
  isInToken(offset: number): boolean {
    const i = lastAtMost(this.starts, offset);
    return i >= 0 && offset - this.starts[i] < this.lengths[i];
  }

  sourceOf(offset: number): number {
    const i = lastAtMost(this.starts, offset);
    return i < 0 ? 0 : this.sources[i] + Math.min(offset - this.starts[i], this.copied[i]);
  }
}
