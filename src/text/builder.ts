import { reserveMemory } from "./memory.ts";

const PARTS_PER_CHUNK: number = 4096;

/** Gathers a long text from many short parts. These are joined as they come, since each costs more than its characters. */
export class TextBuilder {
  length: number = 0;
  private readonly chunks: string[] = [];
  private parts: string[] = [];

  append(text: string): void {
    this.length += text.length;
    if (this.parts.push(text) === PARTS_PER_CHUNK) this.endChunk();
  }

  /** The text so far, in a few long pieces. */
  finish(): readonly string[] {
    this.endChunk();
    return this.chunks;
  }

  private endChunk(): void {
    this.chunks.push(joined(this.parts));
    this.parts = [];
  }
}

export function joined(pieces: readonly string[]): string {
  // A character takes two bytes at most.
  reserveMemory(pieces.reduce((bytes, piece) => bytes + 2 * piece.length, 0));
  return pieces.join("");
}
