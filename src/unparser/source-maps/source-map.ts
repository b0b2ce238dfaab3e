import { addSegment, GenMapping, setSourceContent, toEncodedMap } from "@jridgewell/gen-mapping";
import { fingerprint } from "../../text/fingerprint.ts";
import { reserveMemory } from "../../text/memory.ts";
import { Source } from "../../text/source.ts";
import type { Origins } from "./origins.ts";

export interface MappedFiles {
  /** The name of the output file. */
  readonly file: string;
  /** The input: its path as seen from the map, a URL, or a name such as `<stdin>`. */
  readonly source: string;
  /** What the output file holds, with one character for each byte, unless that is the output in plain UTF-8. */
  readonly bytes?: string;
}

/** A version 3 source map. Its fingerprints let a reader tell whether the output has changed since. */
export function sourceMap(input: Source, output: string, origins: Origins, files: MappedFiles): string {
  const map = new GenMapping({ file: files.file });
  const generated = new Source(files.file, output);
  const url = urlOf(files.source);
  const add = (offset: number, origin: number): void => {
    reserveMemory();
    const [to, from] = [generated.lineAt(offset), input.lineAt(origin)];
    addSegment(map, to.number - 1, offset - to.start, url, from.number - 1, origin - from.start);
  };
  setSourceContent(map, url, input.text);
  for (const [i, start] of origins.starts.entries()) {
    const copy = output.slice(start, start + origins.copied[i]);
    if (copy === "") add(start, origins.sources[i]);
    // A reader takes the last segment at or before a column as it is, so each word needs its own.
    for (const { index } of copy.matchAll(/[\p{L}\p{N}_$]+|\S/gu)) add(start + index, origins.sources[i] + index);
  }
  const extensions = {
    // A map with a fingerprint and no format has plain paths as its sources, where this one has URLs.
    x_banana_format: 2,
    x_banana_output: fingerprint(output),
    x_banana_bytes: files.bytes && fingerprint(files.bytes),
  };
  reserveMemory(4 * (input.text.length + output.length));
  return `${JSON.stringify({ ...toEncodedMap(map), ...extensions })}\n`;
}

function urlOf(source: string): string {
  if (/^<\w+>$|^[a-z][a-z\d+.-]+:\/\//i.test(source)) return source;
  return encodeURI(source.toWellFormed()).replace(/[#?:]/g, encodeURIComponent);
}
