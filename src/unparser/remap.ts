import { decodedMappings, TraceMap } from "@jridgewell/trace-mapping";
import * as z from "zod/mini";
import { fingerprint } from "../text/fingerprint.ts";
import { Source } from "../text/source.ts";

const MapFile = z.object({
  version: z.literal(3),
  file: z.nullish(z.string()),
  sourceRoot: z.nullish(z.string()),
  sources: z.array(z.string()),
  sourcesContent: z.nullish(z.array(z.nullable(z.string()))),
  mappings: z.string(),
  x_banana_output: z.optional(z.string()),
  x_banana_format: z.optional(z.number()),
});

/** A place in a user's own file. Its line counts from 1, and its column from 0. */
export interface Original {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly text: string | undefined;
}

/** A source map that has been read. */
export class PlaceMap {
  private readonly sources: Map<number, Source> = new Map();

  private constructor(
    private readonly trace: TraceMap,
    private readonly locate: (source: string) => string,
    private readonly output: string | undefined,
  ) {}

  /** False if the map was written for another text. */
  suits(generated: string): boolean {
    return this.output === undefined || this.output === fingerprint(generated);
  }

  /** Undefined if `json` is no source map. `locate` turns a path in the map into the one to print. */
  static read(json: string, locate: (source: string) => string): PlaceMap | undefined {
    try {
      const { sources, sourceRoot, sourcesContent, mappings, x_banana_output, x_banana_format } = MapFile.parse(
        JSON.parse(json),
      );
      const rooted = sources.map((source) => (sourceRoot ? `${sourceRoot.replace(/\/$/, "")}/${source}` : source));
      return new PlaceMap(
        new TraceMap({ version: 3, names: [], mappings, sources: rooted, sourcesContent: sourcesContent ?? undefined }),
        x_banana_format ? (source: string): string => locate(decodeURIComponent(source)) : locate,
        x_banana_output,
      );
    } catch {
      return undefined;
    }
  }

  /** Without a column, or ahead of the line's first segment, it is that segment's place. */
  originalOf(line: number, column: number | undefined): Original | undefined {
    const segments = decodedMappings(this.trace)[line - 1]?.filter((segment) => segment.length !== 1) ?? [];
    const segment = segments.findLast(([start]) => start <= (column ?? -1)) ?? segments[0];
    const source = segment && this.trace.sources[segment[1]];
    if (!source) return undefined;
    return {
      file: this.locate(source),
      line: segment[2] + 1,
      column: segment[3],
      text: this.lineOf(segment[1], segment[2]),
    };
  }

  private lineOf(index: number, line: number): string | undefined {
    const content = this.trace.sourcesContent?.[index];
    if (typeof content !== "string") return undefined;
    if (!this.sources.has(index)) this.sources.set(index, new Source("", content));
    return this.sources.get(index)?.line(line + 1);
  }
}

/** The map for a file that a message names. `folder` is the one that a Java frame's package implies. */
export type MapFinder = (file: string, folder: string | undefined) => PlaceMap | undefined;

/** `:line` or `:line:column` behind a file's name, or Maven's `:[line,column]`. */
const NUMBERS: RegExp = /(?<=[^\s:]):(?:(\d+)(?::(\d+))?|\[(\d+),(\d+)\])/g;
const CARET: RegExp = /^[ \t]*\^[~^]*\s*$/;
const LONGEST_PATH: number = 1000;

interface Mention {
  readonly start: number;
  readonly end: number;
  readonly map: PlaceMap;
  readonly line: number;
  readonly column: number | undefined;
  readonly isBracketed: boolean;
}

/** Rewrites the places in a compiler's or a stack trace's text, line by line. Lines come and go with their line ends. */
export class Remapper {
  /** A line that begins with a place may be followed by the generated line and a caret. */
  private held: string[] = [];

  constructor(private readonly find: MapFinder) {}

  /** The lines that are now settled: one for each that was given, in order. */
  push(line: string): string[] {
    if (this.held.length === 2 && CARET.test(line)) return this.excerpt(line);
    if (this.held.length === 1 && !this.beginsWithPlace(line)) {
      this.held.push(line);
      return [];
    }
    const settled = this.flush();
    if (this.beginsWithPlace(line)) this.held = [line];
    else settled.push(this.rewritten(line));
    return settled;
  }

  flush(): string[] {
    return this.held.splice(0).map((line) => this.rewritten(line));
  }

  private beginsWithPlace(line: string): boolean {
    return this.mentions(line)[0]?.start === 0;
  }

  private excerpt(caret: string): string[] {
    const [header, generated] = this.held.splice(0);
    const [{ map, line }] = this.mentions(header);
    const original = map.originalOf(line, caret.indexOf("^"));
    const head = this.rewritten(header, caret.indexOf("^"));
    if (original?.text === undefined) return [head, generated, caret];
    const endOf = (text: string): string => /\r?\n$/.exec(text)?.[0] ?? "";
    const marker = caret.trim().slice(0, Math.max(1, original.text.length - original.column));
    const blanks = original.text.slice(0, original.column).replace(/[^\t]/g, " ");
    return [head, original.text + endOf(generated), blanks + marker + endOf(caret)];
  }

  /** `caret` is the column of the line's first place, if that has none of its own. */
  private rewritten(text: string, caret?: number): string {
    return this.mentions(text).reduceRight((result, { start, end, map, line, column, isBracketed }) => {
      const original = map.originalOf(line, column === undefined ? (start === 0 ? caret : undefined) : column - 1);
      if (!original) return result;
      const numbers = column === undefined ? [original.line] : [original.line, original.column + 1];
      return `${result.slice(0, start)}${original.file}:${isBracketed ? `[${numbers}]` : numbers.join(":")}${result.slice(end)}`;
    }, text);
  }

  private mentions(text: string): Mention[] {
    const found: Mention[] = [];
    for (const match of text.matchAll(NUMBERS)) {
      const from = Math.max(found.at(-1)?.end ?? 0, match.index - LONGEST_PATH);
      const ahead = text.slice(from, match.index);
      const folder = /([\w$.]+)\.[\w$]+\.[\w$<>]+\([^(]*$/.exec(ahead)?.[1].replaceAll(".", "/");
      // A path may hold blanks, so it may begin at any word; the longest that has a map counts.
      for (const { index } of ahead.matchAll(/(?<=^|[\s(['"])\S/g)) {
        const map = this.find(ahead.slice(index), folder);
        if (!map) continue;
        const [line, column] = [match[1] ?? match[3], match[2] ?? match[4]];
        const end = match.index + match[0].length;
        found.push({
          start: from + index,
          end,
          map,
          line: Number(line),
          column: column === undefined ? undefined : Number(column),
          isBracketed: !match[1],
        });
        break;
      }
    }
    return found;
  }
}
