import { type Files, type Reduced, reduce } from "../algebra/evaluate.ts";
import { Check } from "../ambiguity/check.ts";
import { type Diagnostic, Failure } from "../text/diagnostic.ts";
import { Source, type Span } from "../text/source.ts";
import { compareTexts } from "../text/words.ts";
import { importAntlr } from "./antlr/antlr.ts";
import { importBnfc } from "./bnfc/bnfc.ts";
import { leansOnOrder, nestedTooDeeply, tooLarge, unknownFormat } from "./errors.ts";
import type { Grammar } from "./model/model.ts";
import { type Printed, printGrammar } from "./print.ts";

/** A number of steps, not a time, so that the warnings are the same on every machine. */
const SEARCH: number = 40_000;
const AMBIGUITIES_SHOWN: number = 10;

export interface Imported {
  /** A `.l` file. */
  readonly text: string;
  /** What was left out or changed, at its place in the original. */
  readonly warnings: readonly Diagnostic[];
}

/** Translates an ANTLR 4 or a BNFC grammar. `files` has the grammars that it names. */
export function importGrammar(source: Source, files: Files): Imported {
  const warnings: Diagnostic[] = [];
  try {
    const grammar = translate(source, files, warnings);
    const { text, origins } = printGrammar(grammar, source.name.replace(/^.*[\\/]/, ""));
    const ambiguities = search(reduced(text, source, files), grammar, origins, source.span(0));
    return { text, warnings: inOrder([...warnings, ...ambiguities]) };
  } catch (thrown) {
    throw thrown instanceof RangeError ? new Failure(nestedTooDeeply(source.span(0))) : thrown;
  }
}

function search(result: Reduced, { tool, start }: Grammar, origins: Printed["origins"], top: Span): Diagnostic[] {
  return new Check(result, start)
    .glance(SEARCH)
    .slice(0, AMBIGUITIES_SHOWN)
    .map(({ productions, text }) => {
      const spans = new Set(productions.flatMap(({ key }) => origins.get(key) ?? []));
      const [at = top, other] = [...spans].sort((a, b) => a.start - b.start);
      return leansOnOrder(at, tool, text, other);
    });
}

function translate(source: Source, files: Files, warnings: Diagnostic[]): Grammar {
  const { name, text } = source;
  const isBnfc = /\.(?:cf|bnfc|lbnf)$/i.test(name);
  if (!isBnfc && (/\.g4$/i.test(name) || /\bgrammar\s+\S+\s*;/.test(text))) return importAntlr(source, files, warnings);
  if (isBnfc || text.includes("::=")) return importBnfc(source, warnings);
  throw new Failure(unknownFormat(source.span(0)));
}

/** The notation's own limits are the only reason for which this can fail. */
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
