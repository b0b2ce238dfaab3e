import { importGrammar } from "../import/import.ts";
import { DiskFiles, isFile } from "./files.ts";
import { print, read, report } from "./io.ts";
import { checkOutputs } from "./jobs.ts";
import type { Given } from "./table.ts";
import { UsageError } from "./usage.ts";
import { writeWhole } from "./write.ts";

export function importFile({ words: [input], folders, output, quiet }: Given): void {
  if (input === undefined) throw new UsageError("give a grammar: a .g4 or a .cf file");
  const files = new DiskFiles(folders);
  if (!quiet) files.warn = report;
  // What is no plain file is read like any input: a pipe works, and anything else gets its reason.
  const source = (isFile(input) && files.open(input)) || read(input).source;
  const { text, warnings } = importGrammar(source, files);
  checkOutputs([{ input, output }], [...files.opened.keys()]);
  if (!quiet) report(warnings);
  if (output === undefined) print(text);
  else writeWhole(output, text);
}
