import v8 from "node:v8";

/**
 * Left to itself, Node 20 inlines the building of the parser's tables into its loops, and takes longer to compile those
 * than a few megabytes take to parse. The flag is set only where it is known, since V8 complains of one that it lacks.
 */
export function tuneForManyFiles(): void {
  if (process.versions.v8.startsWith("11.")) v8.setFlagsFromString("--max-inlined-bytecode-size-cumulative=200");
}
