// Behind `use` stands the name of a rule file, or a term of the algebra, which gets the answers of any other term.
import { Faults } from "../../text/diagnostic.ts";
import type { Source, Span } from "../../text/source.ts";
import { baseName } from "../errors.ts";
import type { EditorCursor, FileKind, Hover, Project } from "../file-kind.ts";
import type { Everywhere } from "../terms/navigation.ts";
import { type SymbolIndex, surveyOf, surveySketch } from "../terms/symbol-index.ts";
import type { FileSketch, Sketch } from "../terms/syntax/partial-ast.ts";
import { TERMS } from "../terms/terms.ts";
import { declaredBy } from "./names.ts";
import { type DefinitionSketch, isRuleFile, sketchOf, termsIn, touches } from "./partial-ast.ts";

const MOST_DEFINITIONS: number = 20;

const surveys: WeakMap<Sketch, SymbolIndex> = new WeakMap();

/** The `use` whose term is at the cursor. */
export function useAt({ source, offset }: EditorCursor): DefinitionSketch | undefined {
  return sketchOf(source).definitions.find(
    ({ kind, name, extent }) => kind === "use" && touches(extent, offset) && !(name && offset <= name.span.end),
  );
}

export function surveyOfUse(term: Sketch, home: Source, project: Project): SymbolIndex {
  if (!surveys.has(term)) surveys.set(term, surveySketch(term, home, project));
  return surveys.get(term) as SymbolIndex;
}

export function everywhere({ project }: EditorCursor, kind: FileKind): Everywhere {
  let all: SymbolIndex[] | undefined;
  const inRules = (source: Source): SymbolIndex[] =>
    termsIn(sketchOf(source)).map((term) => surveyOfUse(term, source, project));
  return (): SymbolIndex[] =>
    (all ??= [
      ...project.sourcesOf(kind).flatMap(inRules),
      ...project.sourcesOf(TERMS).map((source) => surveyOf(source, project)),
    ]);
}

export function usedFile({ name, span }: FileSketch, project: Project): Source | undefined {
  return new Faults().attempt(() => project.open(name, span.source));
}

export function describeFile(file: FileSketch, project: Project): Hover | undefined {
  const used = usedFile(file, project);
  if (!used) return undefined;
  const lines = sketchOf(used)
    .definitions.flatMap((each) => declaredBy(each).slice(0, 1))
    .flatMap(({ label, detail }) => (label.startsWith("_") ? [] : detail));
  const rest = lines.length > MOST_DEFINITIONS ? [`// and ${lines.length - MOST_DEFINITIONS} more`] : [];
  const code = [`// ${baseName(used)}`, ...lines.slice(0, MOST_DEFINITIONS), ...rest].join("\n");
  return { span: file.span, paragraphs: [{ code }] };
}

export function usesOfFile(file: FileSketch, project: Project, kind: FileKind): Span[] {
  const used = usedFile(file, project);
  return project
    .sourcesOf(kind)
    .flatMap((source) => sketchOf(source).definitions)
    .flatMap(({ term }) => (used && isRuleFile(term) && usedFile(term, project) === used ? term.span : []));
}
