import type { Language } from "../grammar/language.ts";
import { operatorsOf } from "../grammar/precedence/operators.ts";
import type { Tree } from "../grammar/syntax/tree.ts";
import type { Tables } from "../parser/tables/tables.ts";
import type { ParseTree } from "../parser/tree/parse-tree.ts";
import type { Naming } from "./names.ts";
import { flatten } from "./pieces.ts";
import { Changes, type RuleTable } from "./rule-table.ts";
import type { Origins } from "./source-maps/origins.ts";
import { type UseFilter, Walk } from "./walk.ts";
import { lexiconOf } from "./writer/lexicon.ts";
import { type Layout, Writer } from "./writer/writer.ts";

export interface Unparser {
  readonly changes: Changes;
  /** Whether the output is the input, so that there is nothing to write. */
  keeps(tree: ParseTree): boolean;
  write(tree: ParseTree, naming: Naming, origins?: Origins, filter?: UseFilter): string;
}

/** The canonical text of a tree without gaps. */
export function unparseTree(tree: Tree, type: string, language: Language): string {
  const writer = new Writer(language, "canonical");
  for (const piece of flatten(tree, type, { canonical: language, operators: operatorsOf(language) })) {
    if (piece.kind === "token") writer.token(piece.text, piece.name);
    else if (piece.kind === "demand" || piece.kind === "release") writer.applyDirective(piece);
  }
  return writer.finish();
}

/** Writes what `ruleTable` makes of a parse tree. The output's tree is never built, so a gap used twice costs no copy. */
export function unparserFor(source: Tables, ruleTable: RuleTable, layout: Layout): Unparser {
  const { language, hasSpacing } = source.grammar;
  const changes = new Changes(source, ruleTable);
  const novel = lexiconOf(ruleTable.target).beyond(lexiconOf(language));
  const keepsText =
    layout === "keep" && novel.size === 0 && operatorsOf(ruleTable.target).admitsAllOf(operatorsOf(language));
  const plan = { ruleTable, layout, changes, novel, copiesWhole: keepsText && !hasSpacing };
  return {
    changes,
    keeps: (tree: ParseTree): boolean => keepsText && !changes.mayOccurIn(tree),
    write: (tree: ParseTree, naming: Naming, origins?: Origins, filter?: UseFilter): string =>
      new Walk(plan, tree, changes.mark(tree, naming.renamed.keys()), naming, origins, filter).run(),
  };
}
