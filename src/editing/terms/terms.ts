import type { Source, Span } from "../../text/source.ts";
import type { Completion, EditorCursor, FileKind, Hover, Include, OutlineEntry, RenameResult } from "../file-kind.ts";
import { completions } from "./completion.ts";
import { faults, search } from "./diagnostics.ts";
import { hover } from "./hover.ts";
import { missingRuleFixes } from "./missing-rules.ts";
import { definitions, type ProjectIndexes, references } from "./navigation.ts";
import { outline } from "./outline.ts";
import { rename } from "./rename.ts";
import { type SymbolIndex, symbolIndexOf } from "./symbol-index.ts";
import { partialAstOf, readPartialAst } from "./syntax/read-term.ts";

/** The editor features for files that hold a term of the algebra. */
export const TERMS: FileKind = {
  languageId: "banana",
  extensions: [".l", ".x", ".cata"],
  includes: (source: Source): readonly Include[] => partialAstOf(source).files,
  faults,
  search,
  outline: (source: Source): OutlineEntry[] => outline(partialAstOf(source).term),
  definitions: (at: EditorCursor): Span[] => definitions(at, indexAt(at), projectIndexes(at)),
  hover: (at: EditorCursor): Hover | undefined => hover(at, indexAt(at), projectIndexes(at)),
  references: (at: EditorCursor, withDefinitions: boolean): Span[] =>
    references(at, indexAt(at), withDefinitions, projectIndexes(at)),
  rename: (at: EditorCursor, newName: string): RenameResult => rename(at, newName, indexAt(at), projectIndexes(at)),
  completions: (at: EditorCursor): Completion[] =>
    completions(
      at,
      (withPlaceholder) => readPartialAst(withPlaceholder, at.offset).term,
      TERMS.extensions,
      projectIndexes(at),
    ),
  fixes: missingRuleFixes,
};

function indexAt({ source, project }: EditorCursor): SymbolIndex {
  return symbolIndexOf(source, project);
}

function projectIndexes({ project }: EditorCursor): ProjectIndexes {
  let indexes: SymbolIndex[] | undefined;
  return (): SymbolIndex[] => (indexes ??= project.sourcesOf(TERMS).map((source) => symbolIndexOf(source, project)));
}
