// What follows `use` is the name of a rule file or a term of the algebra. Such a term gets the same editor features as
// one in a file of its own.
import { Faults } from "../../text/diagnostic.ts";
import type { Source, Span } from "../../text/source.ts";
import { baseName } from "../errors.ts";
import type { EditorCursor, FileKind, Hover, Project } from "../file-kind.ts";
import type { ProjectIndexes } from "../terms/navigation.ts";
import { indexTerm, type SymbolIndex, symbolIndexOf } from "../terms/symbol-index.ts";
import type { PartialInclude, PartialTerm } from "../terms/syntax/partial-ast.ts";
import { TERMS } from "../terms/terms.ts";
import { declaredBy } from "./names.ts";
import { isRuleFile, type PartialDefinition, partialAstOf, termsIn, touches } from "./partial-ast.ts";

const MAX_DEFINITIONS: number = 20;

const indexes: WeakMap<PartialTerm, SymbolIndex> = new WeakMap();

/** The `use` whose term is at the cursor. */
export function useAt({ source, offset }: EditorCursor): PartialDefinition | undefined {
  return partialAstOf(source).definitions.find(
    ({ kind, name, extent }) => kind === "use" && touches(extent, offset) && !(name && offset <= name.span.end),
  );
}

export function indexOfUse(term: PartialTerm, home: Source, project: Project): SymbolIndex {
  if (!indexes.has(term)) indexes.set(term, indexTerm(term, home, project));
  return indexes.get(term) as SymbolIndex;
}

export function projectIndexes({ project }: EditorCursor, kind: FileKind): ProjectIndexes {
  let all: SymbolIndex[] | undefined;
  const inRules = (source: Source): SymbolIndex[] =>
    termsIn(partialAstOf(source)).map((term) => indexOfUse(term, source, project));
  return (): SymbolIndex[] =>
    (all ??= [
      ...project.sourcesOf(kind).flatMap(inRules),
      ...project.sourcesOf(TERMS).map((source) => symbolIndexOf(source, project)),
    ]);
}

export function usedFile({ name, span }: PartialInclude, project: Project): Source | undefined {
  return new Faults().attempt(() => project.open(name, span.source));
}

export function describeFile(file: PartialInclude, project: Project): Hover | undefined {
  const used = usedFile(file, project);
  if (!used) return undefined;
  const lines = partialAstOf(used)
    .definitions.flatMap((each) => declaredBy(each).slice(0, 1))
    .flatMap(({ label, detail }) => (label.startsWith("_") ? [] : detail));
  const rest = lines.length > MAX_DEFINITIONS ? [`// and ${lines.length - MAX_DEFINITIONS} more`] : [];
  const code = [`// ${baseName(used)}`, ...lines.slice(0, MAX_DEFINITIONS), ...rest].join("\n");
  return { span: file.span, paragraphs: [{ code }] };
}

export function usesOfFile(file: PartialInclude, project: Project, kind: FileKind): Span[] {
  const used = usedFile(file, project);
  return project
    .sourcesOf(kind)
    .flatMap((source) => partialAstOf(source).definitions)
    .flatMap(({ term }) => (used && isRuleFile(term) && usedFile(term, project) === used ? term.span : []));
}
