import { checkedTree, productionOf } from "../algebra/tree.ts";
import { Check } from "../ambiguity/check.ts";
import { ambiguityFound } from "../ambiguity/report.ts";
import { formatTree } from "../grammar/format.ts";
import { chooseStart } from "../grammar/start.ts";
import { printConstant } from "../notation/print.ts";
import { readTree } from "../notation/read.ts";
import { toAbstract } from "../parser/abstract.ts";
import { programInput } from "../parser/input.ts";
import { parserFor } from "../parser/parser.ts";
import { unparseTree } from "../unparser/unparser.ts";
import type { Layout } from "../unparser/writer.ts";
import { print, read, report, writeWhole } from "./io.ts";
import { checkOutputs, type Destination } from "./jobs.ts";
import { isShipped, type Loaded, languageOf, load, type TermOptions } from "./term.ts";

export interface Options extends TermOptions, Destination {
  readonly inputs: readonly string[];
  readonly start?: string;
  readonly layout?: Layout;
  readonly jobs?: string;
  readonly verify?: boolean;
  readonly sourceMap?: boolean;
  readonly json?: boolean;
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
  const loaded = load(options);
  const language = languageOf(loaded);
  const start = chooseStart(language, options.start, loaded.span);
  const { tree } = parserFor(language).parse(programInput(read(options.inputs[0]).source), start);
  const format = options.json ? (await import("../notation/json.ts")).formatJsonTree : formatTree;
  deliver(`${format(toAbstract(tree, tree.root))}\n`, options, loaded);
}

export async function unparse(options: Options): Promise<void> {
  const loaded = load(options);
  const language = languageOf(loaded);
  const { source } = read(options.inputs[0]);
  const syntax = /^\s*\{/.test(source.text)
    ? (await import("../notation/json.ts")).readJsonTree(source)
    : readTree(source);
  // A tree says by itself what it is.
  const own = syntax.kind === "node" ? productionOf(syntax, language).nonterminal : undefined;
  const type = chooseStart(language, options.start ?? own, loaded.span);
  deliver(unparseTree(checkedTree(syntax, type, language), type, language), options, loaded);
}

export function deliver(text: string, { inputs: [input], output }: Options, { files }: Loaded): void {
  checkOutputs([{ input, output }], files);
  if (output === undefined) print(text);
  else writeWhole(output, text);
}
