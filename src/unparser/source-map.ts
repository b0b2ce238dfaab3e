import { addSegment, GenMapping, setSourceContent, toEncodedMap } from "@jridgewell/gen-mapping";
import { fingerprint } from "../text/fingerprint.ts";
import { Source } from "../text/source.ts";
import type { Origins } from "./origins.ts";

/** A version 3 source map. `file` and `source` are the paths of the output and the input, as seen from the map. */
export function sourceMap(
  input: Source,
  output: string,
  origins: Origins,
  paths: { file: string; source: string },
): string {
  const map = new GenMapping({ file: paths.file });
  const generated = new Source(paths.file, output);
  const add = (offset: number, origin: number): void => {
    const [to, from] = [generated.lineAt(offset), input.lineAt(origin)];
    addSegment(map, to.number - 1, offset - to.start, paths.source, from.number - 1, origin - from.start);
  };
  setSourceContent(map, paths.source, input.text);
  for (const [i, start] of origins.starts.entries()) {
    const copy = output.slice(start, start + origins.copied[i]);
    if (copy === "") add(start, origins.sources[i]);
    // A reader takes the last segment at or ahead of a column as it is, so each word needs its own.
    for (const { index } of copy.matchAll(/[\p{L}\p{N}_$]+|\S/gu)) add(start + index, origins.sources[i] + index);
  }
  return `${JSON.stringify({ ...toEncodedMap(map), x_banana_output: fingerprint(output) })}\n`;
}
