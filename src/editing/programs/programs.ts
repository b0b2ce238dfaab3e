import { parseProgram } from "../../algebra/operations.ts";
import type { Transpiled } from "../../cata/run/transpiler.ts";
import { extensionOf } from "../../grammar/language.ts";
import { whitespaceOf } from "../../grammar/lexical.ts";
import { Failure, resultOrFailure } from "../../text/diagnostic.ts";
import { positionOf, type Source, type Span } from "../../text/source.ts";
import type { Origins } from "../../unparser/source-maps/origins.ts";
import { baseName, faultyTerm } from "../errors.ts";
import type { Completion, EditorCursor, FileKind, Fold, Hover, Output, Paragraph, Project } from "../file-kind.ts";
import { type Coloured, coloursOf } from "./colours.ts";
import { completions } from "./completion.ts";
import { faults } from "./diagnostics.ts";
import { foldsOf } from "./folding.ts";
import { type Reading, readTolerantly } from "./reading.ts";
import { type ProgramTerm, termOf } from "./term.ts";
import { expansionOf, type MacroUse, useAt } from "./uses.ts";

/** A longer expansion is cut in a hover. */
const LONGEST_SHOWN: number = 10_000;

/** The editor features for the files that a banana.json ties to a term. */
export const PROGRAMS: FileKind = {
  languageId: "",
  extensions: [],
  faults,
  colours: (source: Source, project: Project): Coloured[] | undefined =>
    withTerm(source, project, (term) => {
      const { source: language, target } = term.transformation;
      return coloursOf(readingOf(source, term).lexemes, language, target);
    }),
  folds: (source: Source, project: Project): Fold[] | undefined =>
    withTerm(source, project, (term) => foldsOf(source, readingOf(source, term))),
  completions: ({ source, offset, project }: EditorCursor): Completion[] =>
    withTerm(source, project, (term) => (isInText(source, offset, term) ? [] : completions(source, offset, term))) ??
    [],
  definitions: ({ source, offset, project }: EditorCursor): Span[] =>
    [withTerm(source, project, (term) => useIn(source, offset, term)?.rule.span) ?? []].flat(),
  hover: ({ source, offset, project }: EditorCursor): Hover | undefined =>
    withTerm(source, project, (term) => hover(source, offset, term)),
  output,
};

/** There is no answer if the term has a fault, or if a limit is passed. The diagnostics say why. */
function withTerm<T>(source: Source, project: Project, answer: (term: ProgramTerm) => T): T | undefined {
  const term = termOf(source, project);
  const result = term instanceof Failure ? term : resultOrFailure(() => answer(term));
  return result instanceof Failure ? undefined : result;
}

/** A program gets a new `Source` whenever its term changes, so the source alone is the key. */
function perSource<T>(compute: (source: Source, term: ProgramTerm) => T): (source: Source, term: ProgramTerm) => T {
  const known = new WeakMap<Source, T>();
  return (source: Source, term: ProgramTerm): T => {
    if (!known.has(source)) known.set(source, compute(source, term));
    return known.get(source) as T;
  };
}

const readingOf: (source: Source, term: ProgramTerm) => Reading = perSource((source, { transformation, start }) =>
  readTolerantly(source, transformation.source, start),
);

const traceOf: (source: Source, term: ProgramTerm) => Transpiled | Failure = perSource((source, term) =>
  resultOrFailure(() => term.trace(source)),
);

/** Whether the cursor is inside a comment or a string. */
function isInText(source: Source, offset: number, term: ProgramTerm): boolean {
  const { source: language } = term.transformation;
  const lexeme = readingOf(source, term).lexemes.findLast(({ start }) => start < offset);
  if (!lexeme) return false;
  const [{ colour }] = coloursOf([lexeme], language);
  if (colour !== "comment") return colour === "string" && offset < lexeme.end;
  // A comment that takes the rest of its line would take one more letter too.
  const typed = `${source.text.slice(lexeme.start, offset)}x`;
  return offset < lexeme.end || whitespaceOf(language).admits(typed);
}

function useIn(source: Source, offset: number, term: ProgramTerm): MacroUse | undefined {
  // Of several trees, `run` may prefer another than the tolerant reading has.
  const isValid = !(traceOf(source, term) instanceof Failure);
  const tree = isValid ? parseProgram(term.reduced, source, term.start) : readingOf(source, term).tree;
  return tree && useAt(tree, term.transformation, offset);
}

function hover(source: Source, offset: number, term: ProgramTerm): Hover | undefined {
  const use = useIn(source, offset, term);
  if (!use) return undefined;
  const { span, production } = use.rule;
  const origin = `${production.key}, from ${baseName(span.source)}:${positionOf(span.source, span.start).line}`;
  return { span: use.span, paragraphs: [...shownExpansion(use, traceOf(source, term), term), { prose: origin }] };
}

function shownExpansion({ span }: MacroUse, trace: Transpiled | Failure, term: ProgramTerm): Paragraph[] {
  // Fresh names depend on the whole program, so there is no exact expansion of a part.
  if (trace instanceof Failure) return [{ prose: "The expansion is shown once this file has no errors." }];
  const text = expansionOf(span, trace.output, trace.origins as Origins);
  if (text === "") return [{ prose: "This leaves no text of its own in the output." }];
  const language = extensionOf(term.transformation.target)?.replace(/\W/g, "");
  if (text.length <= LONGEST_SHOWN) return [{ code: text, language }];
  const code = text.slice(0, LONGEST_SHOWN).replace(/\n.*$|[\ud800-\udbff]$/, "");
  return [{ code, language }, { prose: "The expansion goes on. The whole output has the rest." }];
}

function output(source: Source, project: Project): Output {
  const term = termOf(source, project);
  if (term instanceof Failure) return { faults: [faultyTerm(source, term.diagnostics)] };
  const trace = traceOf(source, term);
  const extension = extensionOf(term.transformation.target, source.name);
  return trace instanceof Failure
    ? { extension, faults: trace.diagnostics }
    : { extension, text: trace.output, faults: [] };
}
