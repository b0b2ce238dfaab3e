import type { Source, Span } from "../../text/source.ts";
import type { Completion, EditorCursor, FileKind, Heading, Hover, Include } from "../file-kind.ts";
import { completions } from "./completion.ts";
import { faults, search } from "./diagnostics.ts";
import { hover } from "./hover.ts";
import { missingRuleFixes } from "./missing-rules.ts";
import { definitions, type Everywhere, references } from "./navigation.ts";
import { outline } from "./outline.ts";
import { type SymbolIndex, surveyOf } from "./symbol-index.ts";
import { readSketch, sketchOf } from "./syntax/read-term.ts";

/** Files that hold a term of the algebra. */
export const TERMS: FileKind = {
  languageId: "banana",
  extensions: [".l", ".x", ".cata"],
  includes: (source: Source): readonly Include[] => sketchOf(source).files,
  faults,
  search,
  outline: (source: Source): Heading[] => outline(sketchOf(source).term),
  definitions: (at: EditorCursor): Span[] => definitions(at, surveyAt(at), everywhere(at)),
  hover: (at: EditorCursor): Hover | undefined => hover(at, surveyAt(at), everywhere(at)),
  references: (at: EditorCursor, withDefinitions: boolean): Span[] =>
    references(at, surveyAt(at), withDefinitions, everywhere(at)),
  completions: (at: EditorCursor): Completion[] =>
    completions(at, (probed) => readSketch(probed, at.offset).term, TERMS.extensions, everywhere(at)),
  fixes: missingRuleFixes,
};

function surveyAt({ source, project }: EditorCursor): SymbolIndex {
  return surveyOf(source, project);
}

function everywhere({ project }: EditorCursor): Everywhere {
  let surveys: SymbolIndex[] | undefined;
  return (): SymbolIndex[] => (surveys ??= project.sourcesOf(TERMS).map((source) => surveyOf(source, project)));
}
