import type { Source, Span } from "../../text/source.ts";
import type { Completion, EditorCursor, FileKind, Hover, Include, OutlineEntry } from "../file-kind.ts";
import { completions as completeTerm } from "../terms/completion.ts";
import { hover as hoverInTerm } from "../terms/hover.ts";
import * as inTerm from "../terms/navigation.ts";
import type { PartialTerm } from "../terms/syntax/partial-ast.ts";
import { TERMS } from "../terms/terms.ts";
import { faults } from "./check.ts";
import { completions } from "./completion.ts";
import { definitions, hover, references } from "./navigation.ts";
import { outline } from "./outline.ts";
import { isRuleFile, partialAstOf, readPartialAst, touches } from "./partial-ast.ts";
import { describeFile, indexOfUse, projectIndexes, useAt, usedFile, usesOfFile } from "./uses.ts";

/** The editor features for files that hold a rule set. */
export const RULES: FileKind = {
  languageId: "banana-rules",
  extensions: [".rw"],
  includes: (source: Source): readonly Include[] => partialAstOf(source).files,
  faults,
  outline: (source: Source): OutlineEntry[] => outline(partialAstOf(source)),

  definitions(at: EditorCursor): Span[] {
    const term = useAt(at)?.term;
    if (!term) return definitions(at);
    if (isRuleFile(term)) return [usedFile(term, at.project)?.span(0) ?? []].flat();
    return inTerm.definitions(at, indexOfUse(term, at.source, at.project), projectIndexes(at, RULES));
  },

  hover(at: EditorCursor): Hover | undefined {
    const term = useAt(at)?.term;
    if (!term) return hover(at);
    if (isRuleFile(term)) return touches(term.span, at.offset) ? describeFile(term, at.project) : undefined;
    return hoverInTerm(at, indexOfUse(term, at.source, at.project), projectIndexes(at, RULES));
  },

  references(at: EditorCursor, withDefinitions: boolean): Span[] {
    const term = useAt(at)?.term;
    if (!term) return references(at, withDefinitions, RULES);
    if (isRuleFile(term)) return usesOfFile(term, at.project, RULES);
    return inTerm.references(at, indexOfUse(term, at.source, at.project), withDefinitions, projectIndexes(at, RULES));
  },

  completions(at: EditorCursor): Completion[] {
    const termAt = (withPlaceholder: Source): PartialTerm | undefined =>
      readPartialAst(withPlaceholder, at.offset).definitions.find(
        ({ term, extent }) => term && touches(extent, at.offset),
      )?.term;
    const candidates = completeTerm(at, termAt, [...RULES.extensions, ...TERMS.extensions], projectIndexes(at, RULES));
    return candidates.length > 0 ? candidates : completions(at);
  },
};
