// Exports a language to a parser generator's notation, with a warning for all that the result says differently.
import type { Reduced } from "../algebra/evaluate.ts";
import { languageOf } from "../algebra/operations.ts";
import { Check } from "../ambiguity/check.ts";
import { greedOf } from "../grammar/language.ts";
import { chooseStart } from "../grammar/start.ts";
import { type Diagnostic, placedAt } from "../text/diagnostic.ts";
import { compareTexts } from "../text/words.ts";
import { printAntlr } from "./antlr/antlr.ts";
import { printBnfc } from "./bnfc/bnfc.ts";
import { ambiguityIsSettled, lazinessLost } from "./errors.ts";
import { reportLeftOut } from "./grammar/left-out.ts";
import type { Job } from "./grammar/model.ts";
import { rulesOf } from "./grammar/rules.ts";

export type Format = "antlr" | "bnfc";

export interface ExportOptions {
  readonly start?: string;
  /** The name of the file that will hold the result, without its extension. */
  readonly stem?: string;
  /** The name of the term's file. */
  readonly title?: string;
}

export interface Exported {
  readonly text: string;
  readonly warnings: readonly Diagnostic[];
}

/** The search for ambiguities counts steps rather than time, so the warnings are the same on every machine. */
const SEARCH_WORK: number = 40_000;
const AMBIGUITIES_SHOWN: number = 10;

/** Of a transformation, the source is exported. */
export function exportGrammar(reduced: Reduced, format: Format, { start, stem, title }: ExportOptions = {}): Exported {
  const language = languageOf(reduced);
  const { span } = reduced;
  const tool = format === "antlr" ? "ANTLR" : "BNFC";
  const job: Job = { language, start: chooseStart(language, start, span), tool, span, stem, title, warnings: [] };
  const rules = rulesOf(job);
  reportLeftOut(job, rules);
  for (const production of language.productions.values()) {
    const isLazy = production.symbols.some((each) => greedOf(each) === "lazy");
    if (isLazy && rules.has(language.ownerOf(production).nonterminal))
      job.warnings.push(lazinessLost(production.span, tool));
  }
  const text = placedAt(span, () => (format === "antlr" ? printAntlr : printBnfc)(job, rules));
  const ambiguities = new Check({ ...reduced, constant: language, middles: [] }, job.start).quickSearch(SEARCH_WORK);
  for (const { productions, text } of ambiguities.slice(0, AMBIGUITIES_SHOWN))
    job.warnings.push(ambiguityIsSettled(productions[0]?.span ?? span, tool, text));
  return { text, warnings: inOrder(job.warnings) };
}

function inOrder(warnings: readonly Diagnostic[]): Diagnostic[] {
  const key = ({ span, message }: Diagnostic): string => `${span?.source.name} ${span?.start} ${message}`;
  return [...new Map(warnings.map((each) => [key(each), each])).values()].sort(
    ({ span: a }, { span: b }) =>
      compareTexts(a?.source.name ?? "", b?.source.name ?? "") || (a?.start ?? 0) - (b?.start ?? 0),
  );
}
