// Saves the syntax of the larger terms among the files that are named, for a quicker start.
import fs from "node:fs";
import path from "node:path";
import { SHORTEST_SAVED, saveSyntax } from "../src/notation/saved-syntax.ts";
import { Source } from "../src/text/source.ts";

const FOLDER: string = "dist/syntax";

fs.rmSync(FOLDER, { recursive: true, force: true });
fs.mkdirSync(FOLDER);
for (const file of process.argv.slice(2)) {
  const source = new Source(path.basename(file), fs.readFileSync(file, "utf8"));
  if (source.text.length >= SHORTEST_SAVED)
    fs.writeFileSync(path.join(FOLDER, `${source.name}.json`), saveSyntax(source));
}
