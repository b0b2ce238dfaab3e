import type { Language } from "../grammar/language.ts";
import type { Tree } from "../grammar/tree.ts";
import type { ParseTree } from "../parser/parse-tree.ts";
import type { Tables } from "../parser/tables.ts";
import { lexiconOf } from "./lexicon.ts";
import { flatten } from "./pieces.ts";
import { Changes, type Rewriting } from "./rewriting.ts";
import { Walk } from "./walk.ts";
import { type Layout, Writer } from "./writer.ts";

/** The canonical text of a tree without gaps. */
export function unparseTree(tree: Tree, type: string, language: Language): string {
  const writer = new Writer(lexiconOf(language), "canonical");
  for (const piece of flatten(tree, type)) {
    if (piece.kind === "token") writer.token(piece.text, piece.name);
    else if (piece.kind === "demand") writer.demand(piece.spacing);
    else if (piece.kind === "release") writer.release();
  }
  return writer.finish();
}

/** Writes what `rewriting` makes of a parse tree. The output's tree is never built, so a gap used twice costs no copy. */
export function unparserFor(source: Tables, rewriting: Rewriting, layout: Layout): (tree: ParseTree) => string {
  const { language, symbols } = source.grammar;
  const changes = new Changes(source, rewriting);
  const novel = lexiconOf(rewriting.target).beyond(lexiconOf(language));
  const copiesWhole = layout === "keep" && novel.size === 0 && symbols.every(({ spacing }) => spacing === "free");
  return (tree: ParseTree): string => {
    const marks = changes.mark(tree);
    if (!marks[0] && copiesWhole) return tree.input.text;
    return new Walk({ rewriting, layout, changes, novel, copiesWhole }, tree, marks).run();
  };
}
