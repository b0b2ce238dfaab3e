// Runs the checker of rule sets for the editor, to find a file's errors and to resolve its names.
import { nestedTooDeeply } from "../../algebra/errors.ts";
import type { NameReference } from "../../rewrite/check/scope.ts";
import { definitionsIn, type RuleFiles, RuleSet } from "../../rewrite/load.ts";
import { type Diagnostic, Failure } from "../../text/diagnostic.ts";
import { Source, type Span, textAt } from "../../text/source.ts";
import type { Project, WorkProgress } from "../file-kind.ts";
import { withFiles } from "../terms/diagnostics.ts";
import { partialAstOf, touches } from "./partial-ast.ts";

/** Each round leaves out the declarations with errors, which may cause new errors in those that depend on them. */
const MAX_ROUNDS: number = 4;

export function faults(
  source: Source,
  project: Project,
  throwIfCancelled: WorkProgress["throwIfCancelled"],
): readonly Diagnostic[] {
  return withRuleFiles(source, project, throwIfCancelled, (files) =>
    new RuleSet(source, files).warnings.filter(({ span }) => span?.source === source),
  );
}

const cache: WeakMap<Source, readonly NameReference[]> = new WeakMap();

/** The names that the checker resolves in a file, once the definitions that would stop it are left out. */
export function referencesIn(source: Source, project: Project): readonly NameReference[] {
  if (!cache.has(source)) cache.set(source, collectReferences(source, project));
  return cache.get(source) as readonly NameReference[];
}

function collectReferences(source: Source, project: Project): NameReference[] {
  const { definitions } = partialAstOf(source);
  const found = new Map<number, NameReference>();
  const parses = (text: Source): boolean =>
    faultsOf(source, project, (files) => definitionsIn(text, files)).length === 0;
  const isUnreadable = ({ extent }: { extent: Span }): boolean => !parses(new Source(source.name, textAt(extent)));
  const leftOut = new Set(parses(source) ? [] : definitions.filter(isUnreadable));
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const copy = withoutDefinitions(source, [...leftOut]);
    const original = (span: Span): Span => (span.source === copy ? source.span(span.start, span.end) : span);
    const references: NameReference[] = [];
    const errorOffsets = faultsOf(source, project, (files) => {
      const home = (from: Source): Source => (from === copy ? source : from);
      const open = (name: string, from: Source): Source | undefined => files.open(name, home(from));
      return new RuleSet(copy, { ...files, open, namesNear: (): string[] => [] }, { references });
    }).flatMap(({ span }) => (span?.source === copy ? span.start : []));
    for (const { at, target, ...rest } of references) {
      const span = at.source === copy ? writtenAt(original(at), rest.name) : undefined;
      if (span && !found.has(span.start))
        found.set(span.start, { ...rest, at: span, target: target && original(target) });
    }
    const { size } = leftOut;
    for (const each of definitions) {
      const isDeclaration = each.kind !== "rule" && each.kind !== "strategy";
      if (isDeclaration && errorOffsets.some((offset) => touches(each.extent, offset))) leftOut.add(each);
    }
    if (leftOut.size === size) break;
  }
  return [...found.values()];
}

/**
 * The span of `name` itself within `span`, without the `$` and `...` of a gap. Undefined for an implicit name, such as
 * the `Pair` of a tuple.
 */
export function writtenAt(span: Span, name: string): Span | undefined {
  const text = textAt(span);
  const word = text.replace(/^\$|\.\.\.$/g, "");
  const start = span.start + text.indexOf(word);
  return word === name || word.endsWith(`.${name}`) ? span.source.span(start, start + word.length) : undefined;
}

/** Replaces the definitions by spaces, so that all other text keeps its offsets. */
function withoutDefinitions(source: Source, definitions: readonly { readonly extent: Span }[]): Source {
  if (definitions.length === 0) return source;
  const units = source.text.split("");
  for (const { extent } of definitions) units.fill(" ", extent.start, extent.end);
  return new Source(source.name, units.join(""));
}

function faultsOf(source: Source, project: Project, action: (files: RuleFiles) => unknown): readonly Diagnostic[] {
  const act = (files: RuleFiles): Diagnostic[] => {
    try {
      action(files);
      return [];
    } catch (thrown) {
      throw thrown instanceof RangeError ? new Failure(nestedTooDeeply(source.span(0))) : thrown;
    }
  };
  return withRuleFiles(source, project, () => {}, act);
}

function withRuleFiles(
  source: Source,
  project: Project,
  throwIfCancelled: WorkProgress["throwIfCancelled"],
  action: (files: RuleFiles) => readonly Diagnostic[],
): readonly Diagnostic[] {
  const shipped = (name: string): Source => project.shipped(name);
  return withFiles(source, project, throwIfCancelled, (files) => action({ ...files, shipped }));
}
