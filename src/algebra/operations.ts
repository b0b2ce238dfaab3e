// What a user does with a reduced term, through the command, the API or an example file.

import { countsOf } from "../cata/counts.ts";
import { pluralStart } from "../cata/macro-errors.ts";
import { mustReadBack } from "../cata/run/must-read-back.ts";
import { checkReadsBack, lazyTreeOf } from "../cata/run/read-back.ts";
import { type Transpiled, type TranspilerOptions, transpiler } from "../cata/run/transpiler.ts";
import { identity, Transformation } from "../cata/transformation.ts";
import { chainsFrom } from "../grammar/chains.ts";
import { type Language, perLanguage } from "../grammar/language.ts";
import { chooseStart } from "../grammar/start.ts";
import type { TreeSyntax } from "../notation/syntax.ts";
import { olderOnTie, withLaterHint } from "../parser/later-additions.ts";
import { parserFor, SyntaxFailure } from "../parser/parser.ts";
import { withStartHint } from "../parser/start-hint.ts";
import { programInput } from "../parser/tree/input.ts";
import type { ParseTree } from "../parser/tree/parse-tree.ts";
import { Failure, placedAt } from "../text/diagnostic.ts";
import type { Source, Span } from "../text/source.ts";
import { unparseTree } from "../unparser/unparser.ts";
import type { Reduced } from "./evaluate.ts";
import { forgottenIdx } from "./idx-hint.ts";
import { checkedTree, productionOf } from "./tree.ts";

export type RunnerOptions = Omit<TranspilerOptions, "start"> & { readonly start?: string };

/** A language is run as its `idx`. */
export function transformationOf({ constant }: Reduced): Transformation {
  return constant instanceof Transformation ? constant : identity(constant);
}

export function runnerFor(reduced: Reduced, options: RunnerOptions): (program: Source) => Transpiled {
  const start = startFor(reduced, options.start);
  const transformation = transformationOf(reduced);
  const cause = countsOf(transformation).causeOf(start);
  if (cause) throw new Failure(pluralStart(reduced.span, start, cause));
  const { source } = transformation;
  const from = perLanguage((language) =>
    transpiler(language === source ? transformation : new Transformation({ ...transformation, source: language }), {
      ...options,
      start,
    }),
  );
  // The faults of the term are reported before any program is read.
  from(source);
  return (program: Source): Transpiled => reading(reduced, program, start, (language) => from(language)(program));
}

export function parseProgram(reduced: Reduced, program: Source, start?: string): ParseTree {
  const type = startFor(reduced, start);
  return reading(reduced, program, type, (language) => parserFor(language).parse(programInput(program), type)).tree;
}

/** The nonterminal that the term's programs begin with. `at` is where a failure is reported. */
export function startFor(reduced: Reduced, wanted: string | undefined, at: Span = reduced.span): string {
  try {
    return chooseStart(languageOf(reduced), wanted, at);
  } catch (thrown) {
    if (!(thrown instanceof Failure)) throw thrown;
    const cause = forgottenIdx(reduced, ({ nonterminals }) => wanted === undefined || nonterminals.has(wanted));
    throw new Failure({ ...thrown.diagnostics[0], ...cause });
  }
}

/** Runs `action`, which parses `program`. A syntax error may be the fault of the term or of the start, and then says so. */
function reading<T>(reduced: Reduced, program: Source, start: string, action: (language: Language) => T): T {
  const input = programInput(program);
  const blamingTheTerm = (): T => {
    try {
      return withLaterHint(languageOf(reduced), input, start, () => olderOnTie(languageOf(reduced), start, action));
    } catch (thrown) {
      if (!(thrown instanceof SyntaxFailure)) throw thrown;
      const { offset } = thrown;
      const cause = forgottenIdx(reduced, (completed) =>
        [...completed.nonterminals.keys()]
          .filter((name) => completed.starts.has(name) || chainsFrom(completed, name).has(start))
          .some((name) => parserFor(completed).reach(input, name) > offset),
      );
      throw cause ? new Failure({ ...thrown.diagnostics[0], ...cause }) : thrown;
    }
  };
  return placedAt(program.span(0), () => withStartHint(languageOf(reduced), input, start, blamingTheTerm));
}

export function unparseSyntax(reduced: Reduced, syntax: TreeSyntax, start?: string): string {
  const language = languageOf(reduced);
  // A tree says by itself what it is.
  const own = syntax.kind === "node" ? productionOf(syntax, language).nonterminal : undefined;
  const type = chooseStart(language, start ?? own, reduced.span);
  return placedAt(syntax.span, () => {
    const tree = checkedTree(syntax, type, language);
    const text = unparseTree(tree, type, language);
    const originOf = (): Span => syntax.span;
    if (mustReadBack(language)) checkReadsBack(lazyTreeOf(tree, type), { text, language, start: type, originOf });
    return text;
  });
}

/** What `parse` reads is a transformation's source; so that `unparse` is its way back, that writes the source too. */
export function languageOf({ constant }: Reduced): Language {
  return constant instanceof Transformation ? constant.source : constant;
}
