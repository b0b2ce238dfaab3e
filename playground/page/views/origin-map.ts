import { lastAtMost } from "../../../src/text/source.ts";
import type { Pieces, Range } from "../../protocol.ts";

/** What belongs together in the two texts. */
export interface Match {
  readonly program: readonly Range[];
  readonly output: readonly Range[];
}

export const NO_MATCH: Match = { program: [], output: [] };

const MOST_LIT: number = 2000;
const LONGEST_WORD: number = 200;

/** A copied word goes with its original, and a template's text with the whole construct that it replaced. */
export class OriginMap {
  constructor(
    private readonly pieces: Pieces,
    private readonly program: string,
    private readonly output: string,
  ) {}

  atOutput(offset: number): Match {
    const { from, to, sourceFrom, isCopy } = this.pieces;
    const i = lastAtMost(from, offset);
    if (i < 0 || offset >= to[i]) return NO_MATCH;
    return isCopy[i] ? this.atProgram(sourceFrom[i] + offset - from[i]) : this.construct(i);
  }

  atProgram(offset: number): Match {
    if (!/\S/.test(this.program[offset] ?? "")) return NO_MATCH;
    const { from, to, sourceFrom, sourceTo, isCopy } = this.pieces;
    const around = this.where((i) => sourceFrom[i] <= offset && offset < sourceTo[i]);
    const copies = around.filter((i) => isCopy[i]).slice(0, MOST_LIT);
    if (copies.length === 0) {
      const length = (i: number): number => sourceTo[i] - sourceFrom[i];
      return around.length > 0 ? this.construct(around.reduce((a, b) => (length(b) < length(a) ? b : a))) : NO_MATCH;
    }
    const word = wordAt(this.program, offset);
    const own = { from: Math.max(word.from, sourceFrom[copies[0]]), to: Math.min(word.to, sourceTo[copies[0]]) };
    const output = copies.map((i) => ({
      from: Math.max(from[i], from[i] + own.from - sourceFrom[i]),
      to: Math.min(to[i], from[i] + own.to - sourceFrom[i]),
    }));
    return { program: [own], output };
  }

  private construct(piece: number): Match {
    const { from, to, sourceFrom, sourceTo, isCopy } = this.pieces;
    const origin = { from: sourceFrom[piece], to: sourceTo[piece] };
    const output: { from: number; to: number }[] = [];
    for (const i of this.where((i) => !isCopy[i] && sourceFrom[i] === origin.from && sourceTo[i] === origin.to)) {
      const last = output.at(-1);
      if (last && last.to === to[i - 1] && /^ *$/.test(this.output.slice(last.to, from[i]))) last.to = to[i];
      else output.push({ from: from[i], to: to[i] });
    }
    return { program: [origin], output: output.slice(0, MOST_LIT) };
  }

  private where(holds: (piece: number) => boolean): number[] {
    const found: number[] = [];
    for (let i = 0; i < this.pieces.from.length; i++) if (holds(i)) found.push(i);
    return found;
  }
}

function wordAt(text: string, offset: number): Range {
  const start = Math.max(0, offset - LONGEST_WORD);
  for (const { 0: word, index } of text.slice(start, offset + LONGEST_WORD).matchAll(/[\p{L}\p{M}\p{N}_$]+|./gsu))
    if (start + index + word.length > offset) return { from: start + index, to: start + index + word.length };
  return { from: offset, to: offset };
}
