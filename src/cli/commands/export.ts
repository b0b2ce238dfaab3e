import path from "node:path";
import { exportGrammar, type Format } from "../../export/export.ts";
import { report } from "../../system/io.ts";
import { UsageError } from "../../system/usage.ts";
import { deliver } from "../shared/deliver.ts";
import type { CommandOptions } from "../shared/options.ts";
import { warnOfOtherLanguage } from "../shared/output-name.ts";
import { load } from "../shared/term.ts";

interface ExportOptions extends CommandOptions {
  readonly to?: Format;
}

const NOTATIONS: Readonly<Record<Format, readonly [name: string, extensions: readonly string[]]>> = {
  antlr: ["an ANTLR grammar", [".g4"]],
  bnfc: ["a BNFC grammar", [".cf", ".bnfc", ".lbnf"]],
};

export function exportTerm(options: ExportOptions): void {
  const { to, term, inputs, output, start, quiet } = options;
  if (to === undefined) throw new UsageError("say which notation to write: --to antlr or --to bnfc");
  if (inputs.length > 0) throw new UsageError(`export takes only a term; to write to ${inputs[0]}, put -o before it`);
  const loaded = load(options);
  // ANTLR demands that a grammar is named like its file.
  const stem = output === undefined ? undefined : path.parse(output).name;
  const title = "file" in term ? path.basename(term.file) : undefined;
  const { text, warnings } = exportGrammar(loaded, to, { start, stem, title });
  if (!quiet) report(warnings);
  deliver(text, options, loaded);
  warnOfOtherLanguage(options, `export --to ${to}`, ...NOTATIONS[to]);
}
