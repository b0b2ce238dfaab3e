// What a user does with a reduced term, through the command, the library or an example file.
import { identity, Transformation } from "../cata/transformation.ts";
import { type Transpiled, type TranspilerOptions, transpiler } from "../cata/transpiler.ts";
import type { Language } from "../grammar/language.ts";
import { chooseStart } from "../grammar/start.ts";
import type { TreeSyntax } from "../notation/syntax.ts";
import { programInput } from "../parser/input.ts";
import type { ParseTree } from "../parser/parse-tree.ts";
import { parserFor } from "../parser/parser.ts";
import { placedAt } from "../text/diagnostic.ts";
import type { Source } from "../text/source.ts";
import { unparseTree } from "../unparser/unparser.ts";
import type { Reduced } from "./evaluate.ts";
import { checkedTree, productionOf } from "./tree.ts";

export type RunOptions = Omit<TranspilerOptions, "start"> & { readonly start?: string };

/** A language is run as its `idx`. */
export function transformationOf({ constant }: Reduced): Transformation {
  return constant instanceof Transformation ? constant : identity(constant);
}

export function runnerFor(reduced: Reduced, options: RunOptions): (program: Source) => Transpiled {
  const transformation = transformationOf(reduced);
  const run = transpiler(transformation, {
    ...options,
    start: chooseStart(transformation.source, options.start, reduced.span),
  });
  return (program: Source): Transpiled => placedAt(program.span(0), () => run(program));
}

export function parseProgram(reduced: Reduced, program: Source, start?: string): ParseTree {
  const language = languageOf(reduced);
  const type = chooseStart(language, start, reduced.span);
  return placedAt(program.span(0), () => parserFor(language).parse(programInput(program), type)).tree;
}

export function unparseSyntax(reduced: Reduced, syntax: TreeSyntax, start?: string): string {
  const language = languageOf(reduced);
  // A tree says by itself what it is.
  const own = syntax.kind === "node" ? productionOf(syntax, language).nonterminal : undefined;
  const type = chooseStart(language, start ?? own, reduced.span);
  return unparseTree(checkedTree(syntax, type, language), type, language);
}

/** What `parse` reads is a transformation's source; so that `unparse` is its way back, that writes the source too. */
export function languageOf({ constant }: Reduced): Language {
  return constant instanceof Transformation ? constant.source : constant;
}
