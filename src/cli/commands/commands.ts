import { parseProgram, unparseSyntax } from "../../algebra/operations.ts";
import { Check } from "../../ambiguity/check.ts";
import { ambiguityFound } from "../../ambiguity/report/report.ts";
import { joinedLiterals } from "../../ambiguity/report/warnings.ts";
import { printConstant } from "../../notation/print.ts";
import { printAbstractSyntax, printDot, printJson } from "../../notation/print-parse-tree.ts";
import { readTree } from "../../notation/read.ts";
import type { Bundle } from "../../rewrite/bundle.ts";
import { type Decoded, encode, encodingGiven, UTF_8 } from "../../system/encoding.ts";
import { print, read, report } from "../../system/io.ts";
import { UsageError } from "../../system/usage.ts";
import { writeWhole } from "../../system/write.ts";
import { joined } from "../../text/builder.ts";
import { Failure, placedAt } from "../../text/diagnostic.ts";
import { type Limits, limits } from "../../text/limits.ts";
import { outputTooLong } from "../../unparser/errors.ts";
import type { Layout } from "../../unparser/writer/writer.ts";
import { checkOutputs, type Destination } from "../shared/jobs.ts";
import { isShipped, type Loaded, load, type TermOptions } from "../shared/term.ts";

export interface CommandOptions extends TermOptions, Destination {
  readonly inputs: readonly string[];
  readonly limits: Partial<Limits>;
  readonly encoding?: string;
  readonly start?: string;
  readonly cache?: boolean;
  readonly watch?: boolean;
  /** Whether the term is a rule set. */
  readonly rewrites?: boolean;
  /** The files of the rule set that a built program carries. */
  readonly bundle?: Bundle;
  readonly main?: string;
  readonly trace?: boolean;
  readonly layout?: Layout;
  readonly jobs?: string;
  readonly verify?: boolean;
  readonly sourceMap?: boolean;
  readonly json?: boolean;
  readonly dot?: boolean;
  readonly strict?: boolean;
  readonly timeout?: string;
}

/** A number of steps, not a time, so that `reduce` says the same on every machine. */
const SEARCH_WHILE_REDUCING: number = 40_000;

export function reduce(options: CommandOptions): void {
  const loaded = load(options);
  const ambiguities = options.quiet ? [] : new Check(loaded).glance(SEARCH_WHILE_REDUCING);
  report(
    ambiguities.slice(0, 5).map((each) => ({ ...ambiguityFound(each, loaded.sums, isShipped), severity: "warning" })),
  );
  if (!options.quiet) report(joinedLiterals(loaded));
  deliver(printConstant(loaded.constant), options, loaded);
}

export function parse(options: CommandOptions): void {
  if (options.dot && options.json) throw new UsageError("give --dot or --json, not both");
  const loaded = load(options);
  const input = readInput(options);
  const tree = parseProgram(loaded, input.source, options.start);
  // Graphviz reads UTF-8, whatever the program's encoding was.
  if (options.dot) deliver(printDot(tree), options, loaded);
  else deliver([...(options.json ? printJson : printAbstractSyntax)(tree), "\n"], options, loaded, input);
}

export async function unparse(options: CommandOptions): Promise<void> {
  const loaded = load(options);
  const input = readInput(options);
  const { source } = input;
  const syntax = /^\s*\{/.test(source.text)
    ? (await import("../../notation/json.ts")).readJsonTree(source)
    : readTree(source);
  const text = placedAt(source.span(0), () => unparseSyntax(loaded, syntax, options.start));
  deliver(text, options, loaded, input);
}

function readInput({ inputs, encoding, quiet }: CommandOptions): Decoded {
  const input = read(inputs[0], encodingGiven(encoding));
  if (!quiet) report(input.warnings ?? []);
  return input;
}

/** Prints a command's one result, or writes it to the file of `-o`, in the encoding of the input that it is `from`. */
export function deliver(
  text: string | readonly string[],
  { inputs: [input], output }: CommandOptions,
  { files }: Pick<Loaded, "files">,
  from?: Decoded,
  mode?: number,
): void {
  checkOutputs([{ input, output }], files);
  const pieces = [text].flat();
  if (pieces.reduce((sum, piece) => sum + Buffer.byteLength(piece), 0) > limits().output)
    throw new Failure(outputTooLong(undefined));
  if (output === undefined) return void print(pieces);
  // A text in pieces is a tree, whose strings escape whatever UTF-8 cannot hold. It may be too large to join.
  const isReady = !from || (from.encoding === UTF_8 && typeof text !== "string");
  writeWhole(output, isReady ? pieces : encode(output, joined(pieces), from), mode);
}
