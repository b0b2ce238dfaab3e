import { slotType, FUNCTIONS as TEMPLATE_FUNCTIONS } from "../../cata/macro-errors.ts";
import { type Production, WHITESPACE } from "../../grammar/language.ts";
import { gapFor, partsOf } from "../../grammar/parts.ts";
import { encloses, formatProduction } from "../../grammar/symbols.ts";
import { SIGNATURES } from "../../grammar/syntax/made-tokens.ts";
import type { FunctionName } from "../../grammar/syntax/tree.ts";
import { Source, type Span, textAt } from "../../text/source.ts";
import type { Completion, EditorCursor } from "../file-kind.ts";
import { ownerOf } from "./gaps.ts";
import { keywordsFor } from "./keywords.ts";
import { productionsWithoutRule } from "./missing-rules.ts";
import { entriesWith, firstOfEach, type ProjectIndexes } from "./navigation.ts";
import {
  type Binding,
  type GapOccurrence,
  indexTerm,
  type NameOccurrence,
  type Occurrence,
  type SymbolIndex,
  symbolIndexOf,
} from "./symbol-index.ts";
import type { KeywordRole, PartialTerm } from "./syntax/partial-ast.ts";
import { nonterminalOf } from "./syntax/scanner.ts";
import { FUNCTIONS, isFragment, namesUsedBy, type Vocabulary } from "./vocabulary.ts";

type Candidate = Omit<Completion, "span">;

/** `read` receives the text with the placeholder inserted, and returns the term around the cursor. */
export function completions(
  at: EditorCursor,
  read: (withPlaceholder: Source) => PartialTerm | undefined,
  extensions: readonly string[],
  projectIndexes: ProjectIndexes,
): Completion[] {
  const { source, offset, project } = at;
  // The placeholder makes sure that the cursor is within a word. A digit continues any name or gap, but at the start of
  // a gap's name it would make a number.
  const placeholder = source.text[offset - 1] === "$" ? "a" : "9";
  const withPlaceholder = new Source(
    source.name,
    source.text.slice(0, offset) + placeholder + source.text.slice(offset),
  );
  const symbolIndex = indexTerm(read(withPlaceholder) ?? { kind: "hole" }, source, project);
  const occurrence = symbolIndex.occurrences.find(({ span }) => span.start <= offset && offset < span.end);
  if (!occurrence) return [];
  const line = source.lineAt(offset);
  const replacing = ({ start, end }: Span, candidates: readonly Candidate[]): Completion[] => {
    const span = source.span(Math.max(start, line.start), Math.min(end - placeholder.length, line.end));
    return firstOfEach(candidates, ({ label }) => label).map((candidate) => ({ ...candidate, span }));
  };
  switch (occurrence.kind) {
    case "file":
      return replacing(...fileCandidates(occurrence, at, extensions));
    case "variable":
      return occurrence.scope ? replacing(occurrence.span, termCandidates(occurrence.scope)) : [];
    case "gap":
      return occurrence.isDefinition ? [] : replacing(occurrence.span, gapCandidates(occurrence));
    case "keyword":
      // The word of a level has its parentheses already.
      return occurrence.keyword.roles.includes("level")
        ? []
        : replacing(occurrence.span, keywordCandidates(occurrence.keyword.roles));
    case "name": {
      const candidates = nameCandidates(occurrence, () =>
        relatedLanguages(occurrence, symbolIndex, at, projectIndexes),
      );
      const isKey = candidates.some(({ label }) => label.includes("."));
      return replacing(isKey && occurrence.head ? occurrence.head.span : occurrence.span, candidates);
    }
  }
}

/** Completes the last part of a path. */
function fileCandidates(
  { span, syntax }: Occurrence & { kind: "file" },
  at: EditorCursor,
  extensions: readonly string[],
): [Span, Candidate[]] {
  const { source, offset, project } = at;
  const folder = source.text.slice(span.start + 1, offset).replace(/[^/\\]*$/, "");
  const candidates = project.entriesIn(folder.replace(/\\+/g, "/"), source).flatMap((label): Candidate[] => {
    const written = label.replace(/"/g, '\\"');
    if (label.endsWith("/")) return [{ label, category: "folder", around: [written, ""] }];
    const isTerm = extensions.some((extension) => label.endsWith(extension));
    return isTerm ? [{ label, category: "file", around: [syntax.isClosed ? written : `${written}"`, ""] }] : [];
  });
  return [span.source.span(span.start + 1 + folder.length, span.end - Number(syntax.isClosed)), candidates];
}

function termCandidates(scope: readonly Binding[]): Candidate[] {
  return [
    ...scope
      .toReversed()
      .map(({ syntax }): Candidate => ({ label: syntax.name.text, detail: syntax.sort, category: "variable" })),
    ...[...Object.keys(FUNCTIONS), "let", "letx", "extend"].map((label): Candidate => ({ label, category: "keyword" })),
  ];
}

function keywordCandidates(roles: readonly KeywordRole[]): Candidate[] {
  return keywordsFor(roles).map(({ label, meaning, around }) => ({
    label,
    detail: meaning,
    category: "keyword",
    around,
  }));
}

/** Within `${…}`, a gap goes without its dollar sign, and a function may stand in its place. */
function gapCandidates(occurrence: GapOccurrence): Candidate[] {
  const { text, variables = [] } = occurrence.gap;
  const parts = partsOf(ownerOf(occurrence)).filter(({ name, address }) => name || address.length === 1);
  const gaps = [
    ...variables.toReversed().map(({ text, role }) => ({ label: `$${text}`, detail: `the fold's ${role}` })),
    ...parts.map((part) => ({ label: gapFor(part), detail: slotType(part.slot) })),
  ].map((each): Candidate => ({ ...each, category: "gap" }));
  if (text.startsWith("$")) return gaps;
  return [
    ...gaps.map((each) => ({ ...each, label: each.label.slice(1) })),
    ...TEMPLATE_FUNCTIONS.map((label): Candidate => {
      const hasArgument = SIGNATURES[label as FunctionName][0] !== 0;
      return { label, category: "function", around: hasArgument ? [`${label}(`, ")"] : [`${label}()`, ""] };
    }),
  ];
}

function nameCandidates(occurrence: NameOccurrence, related: () => Vocabulary[]): Candidate[] {
  const { context, head } = occurrence;
  const owner = head?.name && occurrence.span.end === head.span.end ? nonterminalOf(head.key) : undefined;
  const keyed = (productions: Iterable<Production>): Candidate[] =>
    [...productions]
      .filter(({ nonterminal, span }) => span !== head?.span && nonterminal === (owner ?? nonterminal))
      .map((production) => ({
        label: head?.nonterminal ? production.key : `.${production.name}`,
        detail: formatProduction(production),
        category: "production",
      }));
  const named = (vocabularies: readonly Vocabulary[]): Candidate[] =>
    owner === undefined
      ? namesIn(vocabularies, occurrence)
      : vocabularies.flatMap(({ productions }) => keyed(productions.values()));
  switch (context.role) {
    case "new":
      return [];
    case "symbol":
    case "declaration":
      return named(related());
    case "pattern":
      return tokenCandidates(context.visible.map(({ name }) => name.text));
    case "excluded":
      return named(related());
    case "level":
    case "operator":
    case "preferred":
    case "brackets": {
      const others = context.listed.filter((each) => each !== head && each.name).map(({ key }) => key);
      // One `@precedence` or `@prefer` orders the productions of one nonterminal.
      const only = context.role === "brackets" ? undefined : others.map(nonterminalOf).at(0);
      const fitting = related()
        .flatMap(({ productions }) => [...productions.values()])
        .filter(({ key, nonterminal }) => !others.includes(key) && nonterminal === (only ?? nonterminal));
      const beginsLevel = context.role === "level" && !textAt(head?.span ?? occurrence.span).includes(".");
      return [
        ...(beginsLevel ? keywordCandidates(["level"]) : []),
        ...keyed(context.role === "brackets" ? fitting.filter(encloses) : fitting),
      ];
    }
    case "typing":
    case "renaming":
      return named([context.within]);
    case "tree":
      return keyed(context.within.productions.values());
    case "rule":
      return keyed(productionsWithoutRule(context.constant, context.rule)).map((candidate) => ({
        ...candidate,
        category: "rule",
        around: context.rule.hasEquals ? undefined : [`${candidate.label} = '`, "' ;"],
      }));
  }
}

/** The nonterminals and tokens of `vocabularies`. Names that are used but not defined come last. */
function namesIn(vocabularies: readonly Vocabulary[], typed: NameOccurrence): Candidate[] {
  const productions = vocabularies.flatMap((each) => [...each.productions.values()]);
  const used = productions.flatMap(namesUsedBy);
  return [
    ...productions.map(({ nonterminal }): Candidate => ({ label: nonterminal, category: "nonterminal" })),
    ...tokenCandidates(vocabularies.flatMap(({ tokens }) => [...tokens.keys()])),
    ...used.map((label): Candidate => ({ label, detail: "not defined", category: "nonterminal" })),
  ].filter(({ label }) => label !== textAt(typed.span));
}

function tokenCandidates(all: readonly string[]): Candidate[] {
  return all.filter((name) => name !== WHITESPACE).map((label) => ({ label, category: "token" }));
}

/** The languages that the constant around `occurrence` is added to, or may be added to later. */
function relatedLanguages(
  occurrence: NameOccurrence,
  symbolIndex: SymbolIndex,
  { source, project }: EditorCursor,
  projectIndexes: ProjectIndexes,
): Vocabulary[] {
  const joined = entriesWith([occurrence], [symbolIndex]).map(({ vocabulary }) => vocabulary);
  const own = joined.length > 1 ? joined : [...joined, ...symbolIndex.vocabularies];
  if (symbolIndex.vocabulary.target || !isFragment(symbolIndex.vocabulary.source)) return own;
  const hasThisFile = ({ productions }: Vocabulary): boolean =>
    [...productions.values()].some(({ span }) => span.source === source);
  const others = projectIndexes().filter((each) => each !== symbolIndexOf(source, project));
  return [...own, ...others.flatMap(({ vocabularies }) => [...vocabularies].filter(hasThisFile))];
}
