// Imports a grammar: translates it, prints it as a `.l` file, and searches the result briefly for ambiguities.
import { type Files, type Reduced, reduce } from "../algebra/evaluate.ts";
import { Check } from "../ambiguity/check.ts";
import { type Diagnostic, Failure } from "../text/diagnostic.ts";
import { Source, type Span } from "../text/source.ts";
import { compareTexts } from "../text/words.ts";
import { importAntlr } from "./antlr/antlr.ts";
import { importBnfc } from "./bnfc/bnfc.ts";
import { dependsOnOrder, nestedTooDeeply, tooLarge, unknownFormat } from "./errors.ts";
import type { Grammar } from "./model/model.ts";
import { withPreferences } from "./passes/preferences.ts";
import { type Printed, printGrammar } from "./print.ts";

/**
 * The work of the search for ambiguities. It counts steps rather than time, so the warnings are the same on every
 * machine.
 */
const SEARCH_WORK: number = 40_000;
const AMBIGUITIES_SHOWN: number = 10;
/** A grammar that is proved unambiguous needs no preferences. For more productions, the proof is not tried. */
const LARGEST_PROVED: number = 500;
/** For more productions than this, even preparing the search takes many seconds. */
const LARGEST_SEARCHED: number = 2500;

export interface Imported {
  /** A `.l` file. */
  readonly text: string;
  /** What was left out or changed, each at its place in the original. */
  readonly warnings: readonly Diagnostic[];
}

/** Translates an ANTLR 4 or a BNFC grammar. The other grammars that it names are read from `files`. */
export function importGrammar(source: Source, files: Files): Imported {
  const warnings: Diagnostic[] = [];
  try {
    const grammar = translate(source, files, warnings);
    const file = source.name.replace(/^.*[\\/]/, "");
    const size = [...grammar.rules.values()].flatMap(({ alternatives }) => alternatives).length;
    if (size <= LARGEST_PROVED) {
      const { text } = printGrammar(grammar, file);
      if (isUnambiguous(reduced(text, source, files))) return { text, warnings: inOrder(warnings) };
    }
    const { text, origins } = printGrammar(withPreferences(grammar, warnings), file);
    const result = reduced(text, source, files);
    const ambiguities = size <= LARGEST_SEARCHED ? findAmbiguities(result, grammar, origins, source.span(0)) : [];
    return { text, warnings: inOrder([...warnings, ...ambiguities]) };
  } catch (thrown) {
    throw thrown instanceof RangeError ? new Failure(nestedTooDeeply(source.span(0))) : thrown;
  }
}

function isUnambiguous(result: Reduced): boolean {
  const check = new Check(result);
  check.quickSearch(SEARCH_WORK);
  return check.findings.verdict === "unambiguous";
}

function findAmbiguities(
  result: Reduced,
  { tool, start }: Grammar,
  origins: Printed["origins"],
  top: Span,
): Diagnostic[] {
  return new Check(result, start)
    .quickSearch(SEARCH_WORK)
    .slice(0, AMBIGUITIES_SHOWN)
    .map(({ productions, text }) => {
      const spans = new Set(productions.flatMap(({ key }) => origins.get(key) ?? []));
      const [at = top, other] = [...spans].sort((a, b) => a.start - b.start);
      return dependsOnOrder(at, tool, text, other);
    });
}

function translate(source: Source, files: Files, warnings: Diagnostic[]): Grammar {
  const { name, text } = source;
  const isBnfc = /\.(?:cf|bnfc|lbnf)$/i.test(name);
  if (!isBnfc && (/\.g4$/i.test(name) || /\bgrammar\s+\S+\s*;/.test(text))) return importAntlr(source, files, warnings);
  if (isBnfc || text.includes("::=")) return importBnfc(source, warnings);
  throw new Failure(unknownFormat(source.span(0)));
}

/** Reads the printed result back. This can fail only if the result passes one of the notation's limits. */
function reduced(text: string, original: Source, files: Files): Reduced {
  try {
    return reduce(new Source("the result", text), files);
  } catch (thrown) {
    if (!(thrown instanceof Failure)) throw thrown;
    const notes = thrown.diagnostics.slice(0, 1).map(({ message }) => ({ message: `in the result, ${message}` }));
    throw new Failure({ ...tooLarge(original.span(0), "this grammar"), notes });
  }
}

function inOrder(warnings: readonly Diagnostic[]): Diagnostic[] {
  const distinct = new Map(
    warnings.map((each) => [`${each.span?.source.name} ${each.span?.start} ${each.message}`, each]),
  );
  return [...distinct.values()].sort(
    ({ span: a }, { span: b }) =>
      compareTexts(a?.source.name ?? "", b?.source.name ?? "") || (a?.start ?? 0) - (b?.start ?? 0),
  );
}
