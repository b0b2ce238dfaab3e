import fs from "node:fs";
import { attempt, print, readSome } from "../../system/io.ts";
import { SourceMapFinder } from "../../system/source-map-files.ts";
import { Remapper } from "../../unparser/source-maps/remap.ts";
import { remapStream } from "../shared/remap-stream.ts";

/**
 * Copies standard input to standard output, and rewrites the places in it. Text is passed on as soon as possible. The
 * command ends with its input, or when the reader closes the pipe.
 */
export async function remap(names: readonly string[]): Promise<void> {
  const maps = new SourceMapFinder(names);
  const remapper = new Remapper((file, framePackage) => maps.find(file, framePackage));
  const input = attempt("read <stdin>", () => fs.fstatSync(0));
  const hasReader =
    input.isFile() || input.isDirectory()
      ? filterFile(remapper)
      : await remapStream(process.stdin, remapper, pass, () => maps.warnIfTraceUnmapped());
  if (hasReader && pass(remapper.end())) maps.warnIfTraceUnmapped();
}

/** Prints `text`, and returns false if the reader has closed the pipe. */
function pass(text: string): boolean {
  return print(Buffer.from(text, "latin1"));
}

function filterFile(remapper: Remapper): boolean {
  const buffer = Buffer.allocUnsafe(1 << 16);
  for (let size = readSome(0, "<stdin>", buffer); size > 0; size = readSome(0, "<stdin>", buffer))
    if (!pass(remapper.write(buffer.toString("latin1", 0, size)))) return false;
  return true;
}
