import type { Source, Span } from "../../text/source.ts";
import type { Completion, Cursor, FileKind, Heading, Hover, Include } from "../kind.ts";
import { completions } from "./completion.ts";
import { faults, search } from "./diagnostics.ts";
import { hover } from "./hover.ts";
import { definitions, type Everywhere, references } from "./meaning.ts";
import { missingRuleFixes } from "./missing-rules.ts";
import { outline } from "./outline.ts";
import { readSketch, sketchOf } from "./read-sketch.ts";
import { type Survey, surveyOf } from "./survey.ts";

/** Files that hold a term of the algebra. */
export const TERMS: FileKind = {
  languageId: "banana",
  extensions: [".l", ".x", ".cata"],
  includes: (source: Source): readonly Include[] => sketchOf(source).files,
  faults,
  search,
  outline: (source: Source): Heading[] => outline(sketchOf(source).term),
  definitions: (at: Cursor): Span[] => definitions(at, surveyAt(at), everywhere(at)),
  hover: (at: Cursor): Hover | undefined => hover(at, surveyAt(at), everywhere(at)),
  references: (at: Cursor, withDefinitions: boolean): Span[] =>
    references(at, surveyAt(at), withDefinitions, everywhere(at)),
  completions: (at: Cursor): Completion[] =>
    completions(at, (probed) => readSketch(probed, at.offset).term, TERMS.extensions, everywhere(at)),
  fixes: missingRuleFixes,
};

function surveyAt({ source, project }: Cursor): Survey {
  return surveyOf(source, project);
}

function everywhere({ project }: Cursor): Everywhere {
  let surveys: Survey[] | undefined;
  return (): Survey[] => (surveys ??= project.sourcesOf(TERMS).map((source) => surveyOf(source, project)));
}
