import { parseProgram, unparseSyntax } from "../algebra/operations.ts";
import { Check } from "../ambiguity/check.ts";
import { ambiguityFound } from "../ambiguity/report.ts";
import { formatDot } from "../grammar/dot.ts";
import { formatTree } from "../grammar/format.ts";
import { printConstant } from "../notation/print.ts";
import { readTree } from "../notation/read.ts";
import type { Bundle } from "../rewrite/bundle.ts";
import { Failure } from "../text/diagnostic.ts";
import { type Limits, limits } from "../text/limits.ts";
import { outputTooLong } from "../unparser/errors.ts";
import type { Layout } from "../unparser/writer.ts";
import { type Encoding, encode, encodingNamed, UTF_8 } from "./encoding.ts";
import { print, read, report, writeWhole } from "./io.ts";
import { checkOutputs, type Destination } from "./jobs.ts";
import { isShipped, type Loaded, load, type TermOptions } from "./term.ts";
import { UsageError } from "./usage.ts";

export interface Options extends TermOptions, Destination {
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

export function reduce(options: Options): void {
  const loaded = load(options);
  const ambiguities = options.quiet ? [] : new Check(loaded).glance(SEARCH_WHILE_REDUCING);
  report(
    ambiguities.slice(0, 5).map((each) => ({ ...ambiguityFound(each, loaded.sums, isShipped), severity: "warning" })),
  );
  deliver(printConstant(loaded.constant), options, loaded);
}

export async function parse(options: Options): Promise<void> {
  if (options.dot && options.json) throw new UsageError("give --dot or --json, not both");
  const loaded = load(options);
  const { source, encoding } = read(options.inputs[0], await encodingNamed(options.encoding));
  const tree = parseProgram(loaded, source, options.start);
  // Graphviz reads UTF-8, whatever the program's encoding was.
  if (options.dot) return deliver(formatDot(tree), options, loaded);
  const format = options.json ? (await import("../notation/json.ts")).formatJsonTree : formatTree;
  deliver(`${format(tree)}\n`, options, loaded, encoding);
}

export async function unparse(options: Options): Promise<void> {
  const loaded = load(options);
  const { source, encoding } = read(options.inputs[0], await encodingNamed(options.encoding));
  const syntax = /^\s*\{/.test(source.text)
    ? (await import("../notation/json.ts")).readJsonTree(source)
    : readTree(source);
  deliver(unparseSyntax(loaded, syntax, options.start), options, loaded, encoding);
}

export function deliver(
  text: string,
  { inputs: [input], output }: Options,
  { files }: Pick<Loaded, "files">,
  encoding: Encoding = UTF_8,
  mode?: number,
): void {
  checkOutputs([{ input, output }], files);
  if (Buffer.byteLength(text) > limits().output) throw new Failure(outputTooLong(undefined));
  if (output === undefined) print(text);
  else writeWhole(output, encode(output, text, encoding), mode);
}
