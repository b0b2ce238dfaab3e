// Go to definition, hover and find references in a rule set.
import { type Source, type Span, textAt } from "../../text/source.ts";
import type { EditorCursor, FileKind, Hover, Project } from "../file-kind.ts";
import { firstOfEach } from "../terms/navigation.ts";
import { referencesIn, writtenAt } from "./check.ts";
import { declaredBy, isType, type ResolvedName, visibleNames } from "./names.ts";
import { partialAstOf, type ScopedWord, touches } from "./partial-ast.ts";

/** An occurrence of a name, with the place of its definition as the `target`. */
interface Mention {
  readonly span: Span;
  /**
   * The name without its qualifier. A nonterminal and its first production have the same target, and only this tells
   * them apart.
   */
  readonly name: string;
  readonly target: Span | undefined;
  describe(): string[];
}

const cache: WeakMap<Source, readonly Mention[]> = new WeakMap();

function mentionsIn(source: Source, project: Project): readonly Mention[] {
  if (!cache.has(source)) cache.set(source, resolveMentions(source, project));
  return cache.get(source) as readonly Mention[];
}

/**
 * Resolves each name. The checker's answer is preferred, since it knows variables and types. A name that the checker
 * did not reach resolves to the nearest definition of that name.
 */
function resolveMentions(source: Source, project: Project): Mention[] {
  const { definitions } = partialAstOf(source);
  const names = visibleNames(source, project);
  const byLabel = new Map<string, ResolvedName[]>();
  for (const name of names) byLabel.set(name.label, [...(byLabel.get(name.label) ?? []), name]);
  const mentionOf = (span: Span, { label, span: target, detail }: ResolvedName): Mention => ({
    span,
    name: label,
    target,
    describe: (): string[] => [detail],
  });
  const checked = referencesIn(source, project).map(({ at, name, target, describe }): Mention => {
    const ofLanguage = byLabel
      .get(textAt(at))
      ?.find(({ category, span }) => /nonterminal|production/.test(category) && span.source === target?.source);
    const lines = (): string[] => [describe(), ...(ofLanguage?.category === "production" ? [ofLanguage.detail] : [])];
    const isOwn = target?.source === source && !ofLanguage;
    const place = ofLanguage?.category === "nonterminal" ? ofLanguage.span : isOwn ? writtenAt(target, name) : target;
    return { span: at, name, target: place, describe: lines };
  });
  const declared = definitions.flatMap(declaredBy).map((each) => mentionOf(each.span, each));
  // A strategy's parameter and a transformation's name are known only by their uses.
  const targets = checked.flatMap((each) =>
    each.target?.source === source && textAt(each.target) === each.name ? { ...each, span: each.target } : [],
  );
  const guessed = definitions.flatMap(({ kind, name, words }) =>
    words.flatMap((word) => {
      const wantsType = kind === "data" || kind === "signature";
      const candidates = wantsType || word === name || isGlobal(word) ? (byLabel.get(word.text) ?? []) : [];
      const meant = candidates.find((each) => isType(each) === wantsType) ?? (wantsType ? undefined : candidates[0]);
      return meant ? mentionOf(word.span, meant) : [];
    }),
  );
  return firstOfEach([...declared, ...checked, ...targets, ...guessed], ({ span }) => span.start);
}

function isGlobal({ text, isCalled }: ScopedWord): boolean {
  return isCalled || /^\p{Lu}|\./u.test(text);
}

function mentionAt({ source, offset, project }: EditorCursor): Mention | undefined {
  return mentionsIn(source, project).find(({ span }) => touches(span, offset));
}

export function definitions(at: EditorCursor): Span[] {
  const target = mentionAt(at)?.target;
  return target ? [target] : [];
}

export function hover(at: EditorCursor): Hover | undefined {
  const mention = mentionAt(at);
  return mention && { span: mention.span, paragraphs: [{ code: mention.describe().join("\n") }] };
}

export function references(at: EditorCursor, withDefinitions: boolean, kind: FileKind): Span[] {
  const wanted = mentionAt(at);
  if (!wanted?.target) return [];
  const { project } = at;
  const { target } = wanted;
  const last = lastPart(wanted.name);
  // Names are compared, since a buffer and its file on disk are two `Source` objects with one name.
  const isTarget = (span: Span | undefined): boolean =>
    span?.start === target.start && span.source.name === target.source.name;
  const importsTarget = (source: Source): boolean =>
    source.text.includes(last) &&
    visibleNames(source, project).some(({ span }) => span.source.name === target.source.name);
  const isGlobalName =
    target.source !== at.source || visibleNames(at.source, project).some(({ span }) => isTarget(span));
  const others = isGlobalName
    ? project.sourcesOf(kind).filter((each) => each !== at.source && importsTarget(each))
    : [];
  const uses = [at.source, ...others].flatMap((source) =>
    mentionsIn(source, project)
      .filter((each) => isTarget(each.target) && lastPart(each.name) === last && !isTarget(each.span))
      .map(({ span }) => span)
      .sort((a, b) => a.start - b.start),
  );
  return withDefinitions ? [target, ...uses] : uses;
}

function lastPart(name: string): string {
  return name.replace(/.*\./, "");
}
