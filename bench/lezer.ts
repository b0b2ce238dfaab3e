// The peer: reads and parses the Java files below a folder, and does nothing with the trees.
import fs from "node:fs";
import path from "node:path";
import { parser } from "@lezer/java";

const folder: string = process.argv[2];
for (const file of fs.readdirSync(folder, { recursive: true, encoding: "utf8" })) {
  if (file.endsWith(".java")) parser.parse(fs.readFileSync(path.join(folder, file), "utf8"));
}
