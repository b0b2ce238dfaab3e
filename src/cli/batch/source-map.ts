import path from "node:path";
import { pathToFileURL } from "node:url";
import type { Source } from "../../text/source.ts";
import type { Origins } from "../../unparser/source-maps/origins.ts";
import { sourceMap } from "../../unparser/source-maps/source-map.ts";
import type { Job } from "../shared/jobs.ts";

/** The text of the map that goes beside a job's output file. `content` is what is written to that file. */
export function mapOfJob(
  { input = "-", output: file = "" }: Job,
  source: Source,
  output: string,
  origins: Origins,
  content: Uint8Array | string,
): string {
  return sourceMap(source, output, origins, {
    file: path.basename(file),
    source: input === "-" ? "<stdin>" : pathFrom(path.dirname(file), input),
    bytes: typeof content === "string" ? undefined : Buffer.from(content).toString("latin1"),
  });
}

function pathFrom(folder: string, file: string): string {
  const relative = path.relative(folder, file);
  // On Windows, no relative path leads to another drive.
  return path.isAbsolute(relative) ? pathToFileURL(relative).href : relative.replaceAll(path.sep, "/");
}
