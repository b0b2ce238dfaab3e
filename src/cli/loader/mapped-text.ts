import path from "node:path";
import { pathToFileURL } from "node:url";
import type { Source } from "../../text/source.ts";
import type { Origins } from "../../unparser/source-maps/origins.ts";
import { sourceMap } from "../../unparser/source-maps/source-map.ts";

/** An output with the source map by which Node gives its stack traces the places of `file`, the input's real path. */
export function withSourceMap(file: string, input: Source, output: string, origins: Origins | undefined): string {
  // An unchanged file may name a map of its own.
  if (!origins || output === input.text) return output;
  const map = sourceMap(input, output, origins, { file: path.basename(file), source: pathToFileURL(file).href });
  return `${output}\n//# sourceMappingURL=data:application/json;base64,${Buffer.from(map).toString("base64")}\n`;
}
