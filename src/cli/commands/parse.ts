import { parseProgram } from "../../algebra/operations.ts";
import { printOutline, printOutlineAt } from "../../notation/print-outline.ts";
import { printAbstractSyntax, printDot, printJson } from "../../notation/print-parse-tree.ts";
import { UsageError } from "../../system/usage.ts";
import { positionOf, type Source } from "../../text/source.ts";
import { quote } from "../../text/words.ts";
import { deliver } from "../shared/deliver.ts";
import type { CommandOptions } from "../shared/options.ts";
import { readInput } from "../shared/read-input.ts";
import { load } from "../shared/term.ts";

export interface ParseCommandOptions extends CommandOptions {
  readonly json?: boolean;
  readonly dot?: boolean;
  readonly outline?: boolean;
  readonly at?: string;
}

interface Position {
  readonly line: number;
  readonly column: number;
}

export function parse(options: ParseCommandOptions): void {
  // --at asks for an outline, so those two go together.
  const forms = (["dot", "json", options.at === undefined ? "outline" : "at"] as const).filter((form) => options[form]);
  if (forms.length > 1) throw new UsageError(`give --${forms[0]} or --${forms[1]}, not both`);
  const position = options.at === undefined ? undefined : readPosition(options.at);
  const loaded = load(options);
  const input = readInput(options);
  const offset = position && offsetIn(input.source, position);
  const tree = parseProgram(loaded, input.source, options.start);
  // Graphviz reads UTF-8, whatever the program's encoding was. An outline has a `…`, which that encoding may lack.
  if (options.dot) deliver(printDot(tree), options, loaded);
  else if (offset !== undefined) deliver(printOutlineAt(tree, offset), options, loaded);
  else if (options.outline) deliver(printOutline(tree), options, loaded);
  else deliver([...(options.json ? printJson : printAbstractSyntax)(tree), "\n"], options, loaded, input);
}

function readPosition(text: string): Position {
  const [line, column] = /^(\d+):(\d+)$/.exec(text)?.slice(1).map(Number) ?? [];
  if (line && column) return { line, column };
  throw new UsageError(`--at takes LINE:COLUMN, both counted from 1, such as 3:8, but got ${quote(text)}`);
}

function offsetIn(source: Source, { line, column }: Position): number {
  const offset = source.offsetAt(line, column);
  if (offset !== undefined) return offset;
  const lineStart = source.offsetAt(line, 1);
  const end = positionOf(source, lineStart === undefined ? source.text.length : source.lineAt(lineStart).end);
  const what = lineStart === undefined ? source.name : `line ${line} of ${source.name}`;
  throw new UsageError(`--at ${line}:${column} is outside the text: ${what} ends at ${end.line}:${end.column}`);
}
