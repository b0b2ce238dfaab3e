import { decodedMappings, TraceMap } from "@jridgewell/trace-mapping";
import * as z from "zod/mini";
import { Source } from "../../text/source.ts";

const MapFile = z.object({
  version: z.literal(3),
  file: z.nullish(z.string()),
  sourceRoot: z.nullish(z.string()),
  sources: z.array(z.string()),
  sourcesContent: z.nullish(z.array(z.nullable(z.string()))),
  mappings: z.string(),
  x_banana_format: z.optional(z.number()),
  x_banana_output: z.optional(z.string()),
  x_banana_bytes: z.optional(z.string()),
});

/** A place in a user's own file. Its line counts from 1, and its column from 0. */
export interface Original {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly text: string | undefined;
  /** The macro whose template has written the text there, if that is known. */
  readonly macro?: { readonly name: string; readonly place: string };
}

/** Leads from the places of a generated file back to the user's. */
export interface Places {
  originalOf(line: number, column: number | undefined): Original | undefined;
  /** The places of a message that quotes `text` as that line, if they depend on it. */
  quoting?(line: number, text: string): Places;
}

/** What a map records of the file that it was written for. Another tool's map has neither. */
export interface Fingerprints {
  readonly text?: string;
  readonly bytes?: string;
}

/** Turns one of a map's sources, which is a URL or else a plain path, into the name to print. */
export type Locator = (source: string, isUrl: boolean) => string;

/** A source map that has been read. */
export class PlaceMap implements Places {
  private readonly sources: Map<number, Source> = new Map();

  private constructor(
    private readonly trace: TraceMap,
    /** The names of the sources, as they are printed. */
    readonly files: readonly string[],
    readonly fingerprints: Fingerprints,
  ) {}

  /** Undefined if `json` is no source map. */
  static read(json: string, locate: Locator): PlaceMap | undefined {
    try {
      const { sources, sourceRoot, sourcesContent, mappings, ...ours } = MapFile.parse(JSON.parse(json));
      const rooted = sources.map((source) => (sourceRoot ? `${sourceRoot.replace(/\/$/, "")}/${source}` : source));
      // The first format of our own maps has plain paths.
      const hasUrls = ours.x_banana_format !== undefined || ours.x_banana_output === undefined;
      return new PlaceMap(
        new TraceMap({ version: 3, names: [], mappings, sources, sourcesContent: sourcesContent ?? undefined }),
        rooted.map((source) => locate(source, hasUrls)),
        { text: ours.x_banana_output, bytes: ours.x_banana_bytes },
      );
    } catch {
      return undefined;
    }
  }

  /** The text of the first source, if the map holds it. */
  get sourceText(): string | undefined {
    return this.trace.sourcesContent?.[0] ?? undefined;
  }

  /** Without a column, or before the line's first segment, it is that segment's place. */
  originalOf(line: number, column: number | undefined): Original | undefined {
    const segments = decodedMappings(this.trace)[line - 1]?.filter((segment) => segment.length !== 1) ?? [];
    const segment = segments.findLast(([start]) => start <= (column ?? -1)) ?? segments[0];
    const file = segment && this.files[segment[1]];
    if (!file) return undefined;
    return { file, line: segment[2] + 1, column: segment[3], text: this.lineOf(segment[1], segment[2]) };
  }

  private lineOf(index: number, line: number): string | undefined {
    const content = this.trace.sourcesContent?.[index];
    if (typeof content !== "string") return undefined;
    if (!this.sources.has(index)) this.sources.set(index, new Source("", content));
    return this.sources.get(index)?.line(line + 1);
  }
}
