import { importGrammar } from "../../import/import.ts";
import { DiskFiles, isFile } from "../../system/files.ts";
import { print, read, report } from "../../system/io.ts";
import { UsageError } from "../../system/usage.ts";
import { writeWhole } from "../../system/write.ts";
import type { ParsedArgs } from "../arguments/command.ts";
import { checkOutputs } from "../shared/jobs.ts";

export function importFile({ words: [input], folders, output, quiet }: ParsedArgs): void {
  if (input === undefined) throw new UsageError("give a grammar: a .g4 or a .cf file");
  const files = new DiskFiles(folders);
  if (!quiet) files.warn = report;
  // A path that is not a plain file is read like any input, so a pipe works, and anything else gets the usual error.
  const source = (isFile(input) && files.open(input)) || read(input).source;
  const { text, warnings } = importGrammar(source, files);
  checkOutputs([{ input, output }], [...files.opened.keys()]);
  if (!quiet) report(warnings);
  if (output === undefined) print(text);
  else writeWhole(output, text);
}
