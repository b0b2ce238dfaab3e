import type { Source, Span } from "../../text/source.ts";
import type { Completion, EditorCursor, FileKind, Heading, Hover, Include } from "../file-kind.ts";
import { completions as completeTerm } from "../terms/completion.ts";
import { hover as hoverInTerm } from "../terms/hover.ts";
import * as inTerm from "../terms/navigation.ts";
import type { Sketch } from "../terms/syntax/partial-ast.ts";
import { TERMS } from "../terms/terms.ts";
import { faults } from "./check.ts";
import { completions } from "./completion.ts";
import { definitions, hover, references } from "./navigation.ts";
import { outline } from "./outline.ts";
import { isRuleFile, readSketch, sketchOf, touches } from "./partial-ast.ts";
import { describeFile, everywhere, surveyOfUse, useAt, usedFile, usesOfFile } from "./uses.ts";

/** Files that hold a rule set. */
export const RULES: FileKind = {
  languageId: "banana-rules",
  extensions: [".rw"],
  includes: (source: Source): readonly Include[] => sketchOf(source).files,
  faults,
  outline: (source: Source): Heading[] => outline(sketchOf(source)),

  definitions(at: EditorCursor): Span[] {
    const term = useAt(at)?.term;
    if (!term) return definitions(at);
    if (isRuleFile(term)) return [usedFile(term, at.project)?.span(0) ?? []].flat();
    return inTerm.definitions(at, surveyOfUse(term, at.source, at.project), everywhere(at, RULES));
  },

  hover(at: EditorCursor): Hover | undefined {
    const term = useAt(at)?.term;
    if (!term) return hover(at);
    if (isRuleFile(term)) return touches(term.span, at.offset) ? describeFile(term, at.project) : undefined;
    return hoverInTerm(at, surveyOfUse(term, at.source, at.project), everywhere(at, RULES));
  },

  references(at: EditorCursor, withDefinitions: boolean): Span[] {
    const term = useAt(at)?.term;
    if (!term) return references(at, withDefinitions, RULES);
    if (isRuleFile(term)) return usesOfFile(term, at.project, RULES);
    return inTerm.references(at, surveyOfUse(term, at.source, at.project), withDefinitions, everywhere(at, RULES));
  },

  completions(at: EditorCursor): Completion[] {
    const termAt = (probed: Source): Sketch | undefined =>
      readSketch(probed, at.offset).definitions.find(({ term, extent }) => term && touches(extent, at.offset))?.term;
    const offers = completeTerm(at, termAt, [...RULES.extensions, ...TERMS.extensions], everywhere(at, RULES));
    return offers.length > 0 ? offers : completions(at);
  },
};
