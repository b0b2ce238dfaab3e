import fs from "node:fs";
import path from "node:path";
import { execute } from "./measure.ts";

const ARCHIVE: string = process.env.JDK_SOURCES ?? "/usr/lib/jvm/openjdk-17/lib/src.zip";

/** Unpacks a folder of the JDK's sources, or with "" all of them, below `work`, and returns its path. */
export function unpackJdk(folder: string, work: string): string {
  if (!fs.existsSync(ARCHIVE)) {
    throw new Error("install Debian's openjdk-17-source, or set JDK_SOURCES to the src.zip of a JDK up to 21");
  }
  execute("jar", ["xf", path.resolve(ARCHIVE), ...(folder ? [folder] : [])], work);
  return path.join(work, folder);
}
