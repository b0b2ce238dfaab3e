import { lastAtMost } from "../../../src/text/source.ts";
import type { OffsetRange, OriginSegments } from "../../protocol.ts";

/** Ranges of the program and of the output that belong together. */
export interface Match {
  readonly program: readonly OffsetRange[];
  readonly output: readonly OffsetRange[];
}

export const NO_MATCH: Match = { program: [], output: [] };

const MAX_HIGHLIGHTS: number = 2000;
const LONGEST_WORD: number = 200;

/**
 * Maps between the program and the output. A copied word matches its original, and the text of a template matches the
 * whole construct that it replaced.
 */
export class OriginMap {
  constructor(
    private readonly segments: OriginSegments,
    private readonly program: string,
    private readonly output: string,
  ) {}

  atOutput(offset: number): Match {
    const { from, to, sourceFrom, isCopy } = this.segments;
    const i = lastAtMost(from, offset);
    if (i < 0 || offset >= to[i]) return NO_MATCH;
    return isCopy[i] ? this.atProgram(sourceFrom[i] + offset - from[i]) : this.construct(i);
  }

  atProgram(offset: number): Match {
    if (!/\S/.test(this.program[offset] ?? "")) return NO_MATCH;
    const { from, to, sourceFrom, sourceTo, isCopy } = this.segments;
    const around = this.where((i) => sourceFrom[i] <= offset && offset < sourceTo[i]);
    const copies = around.filter((i) => isCopy[i]).slice(0, MAX_HIGHLIGHTS);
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

  private construct(segment: number): Match {
    const { from, to, sourceFrom, sourceTo, isCopy } = this.segments;
    const origin = { from: sourceFrom[segment], to: sourceTo[segment] };
    const output: { from: number; to: number }[] = [];
    for (const i of this.where((i) => !isCopy[i] && sourceFrom[i] === origin.from && sourceTo[i] === origin.to)) {
      const last = output.at(-1);
      if (last && last.to === to[i - 1] && /^ *$/.test(this.output.slice(last.to, from[i]))) last.to = to[i];
      else output.push({ from: from[i], to: to[i] });
    }
    return { program: [origin], output: output.slice(0, MAX_HIGHLIGHTS) };
  }

  private where(holds: (segment: number) => boolean): number[] {
    const found: number[] = [];
    for (let i = 0; i < this.segments.from.length; i++) if (holds(i)) found.push(i);
    return found;
  }
}

/** The offset in the program of the character that was copied to `offset`, or else of the construct that wrote it. */
export function sourceOf({ from, sourceFrom, sourceTo, isCopy }: OriginSegments, offset: number): number | undefined {
  const i = lastAtMost(from, offset);
  if (i < 0) return undefined;
  return isCopy[i] ? Math.min(sourceFrom[i] + offset - from[i], sourceTo[i]) : sourceFrom[i];
}

function wordAt(text: string, offset: number): OffsetRange {
  const start = Math.max(0, offset - LONGEST_WORD);
  for (const { 0: word, index } of text.slice(start, offset + LONGEST_WORD).matchAll(/[\p{L}\p{M}\p{N}_$]+|./gsu))
    if (start + index + word.length > offset) return { from: start + index, to: start + index + word.length };
  return { from: offset, to: offset };
}
