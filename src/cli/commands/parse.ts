import { parseProgram } from "../../algebra/operations.ts";
import { printAbstractSyntax, printDot, printJson } from "../../notation/print-parse-tree.ts";
import { UsageError } from "../../system/usage.ts";
import { deliver } from "../shared/deliver.ts";
import type { CommandOptions } from "../shared/options.ts";
import { readInput } from "../shared/read-input.ts";
import { load } from "../shared/term.ts";

export interface ParseCommandOptions extends CommandOptions {
  readonly json?: boolean;
  readonly dot?: boolean;
}

export function parse(options: ParseCommandOptions): void {
  if (options.dot && options.json) throw new UsageError("give --dot or --json, not both");
  const loaded = load(options);
  const input = readInput(options);
  const tree = parseProgram(loaded, input.source, options.start);
  // Graphviz reads UTF-8, whatever the program's encoding was.
  if (options.dot) deliver(printDot(tree), options, loaded);
  else deliver([...(options.json ? printJson : printAbstractSyntax)(tree), "\n"], options, loaded, input);
}
