import { slotType } from "../../cata/errors.ts";
import { type Production, WHITESPACE } from "../../grammar/language.ts";
import { formatProduction } from "../../grammar/symbols.ts";
import { Source, type Span, textAt } from "../../text/source.ts";
import type { Completion, EditorCursor } from "../file-kind.ts";
import { unruled } from "./missing-rules.ts";
import { type Everywhere, entriesWith, firstOfEach } from "./navigation.ts";
import { type Binding, type NameSpot, type Spot, type SymbolIndex, surveyOf, surveySketch } from "./symbol-index.ts";
import type { Sketch } from "./syntax/partial-ast.ts";
import { nonterminalOf } from "./syntax/scanner.ts";
import { FUNCTIONS, isFragment, type Vocabulary } from "./vocabulary.ts";

/** Stands for what is about to be typed, so that the cursor is in a word. A digit fits in a name and in a gap. */
const PROBE: string = "9";

type Offer = Omit<Completion, "span">;

/** `read` gives the term around the cursor, in a text with something typed there. */
export function completions(
  at: EditorCursor,
  read: (probed: Source) => Sketch | undefined,
  extensions: readonly string[],
  everywhere: Everywhere,
): Completion[] {
  const { source, offset, project } = at;
  const probed = new Source(source.name, source.text.slice(0, offset) + PROBE + source.text.slice(offset));
  const survey = surveySketch(read(probed) ?? { kind: "hole" }, source, project);
  const spot = survey.spots.find(({ span }) => span.start <= offset && offset < span.end);
  if (!spot) return [];
  const line = source.lineAt(offset);
  const replacing = ({ start, end }: Span, offers: readonly Offer[]): Completion[] => {
    const span = source.span(Math.max(start, line.start), Math.min(end - PROBE.length, line.end));
    return firstOfEach(offers, ({ label }) => label).map((offer) => ({ ...offer, span }));
  };
  switch (spot.kind) {
    case "file":
      return replacing(...files(spot, at, extensions));
    case "variable":
      return spot.scope ? replacing(spot.span, terms(spot.scope)) : [];
    case "gap": {
      const { slots } = spot.production;
      return replacing(
        spot.span,
        slots.map((slot, i) => ({ label: `$${i + 1}`, detail: slotType(slot), category: "gap" })),
      );
    }
    case "name": {
      const offers = names(spot, () => neighbours(spot, survey, at, everywhere));
      const isKey = offers.some(({ label }) => label.includes("."));
      return replacing(isKey && spot.head ? spot.head.span : spot.span, offers);
    }
  }
}

/** Completes the last part of a path. */
function files(
  { span, sketch }: Spot & { kind: "file" },
  at: EditorCursor,
  extensions: readonly string[],
): [Span, Offer[]] {
  const { source, offset, project } = at;
  const folder = source.text.slice(span.start + 1, offset).replace(/[^/\\]*$/, "");
  const offers = project.entriesIn(folder.replace(/\\+/g, "/"), source).flatMap((label): Offer[] => {
    const written = label.replace(/"/g, '\\"');
    if (label.endsWith("/")) return [{ label, category: "folder", around: [written, ""] }];
    const isTerm = extensions.some((extension) => label.endsWith(extension));
    return isTerm ? [{ label, category: "file", around: [sketch.isClosed ? written : `${written}"`, ""] }] : [];
  });
  return [span.source.span(span.start + 1 + folder.length, span.end - Number(sketch.isClosed)), offers];
}

function terms(scope: readonly Binding[]): Offer[] {
  return [
    ...scope
      .toReversed()
      .map(({ sketch }): Offer => ({ label: sketch.name.text, detail: sketch.sort, category: "variable" })),
    ...[...Object.keys(FUNCTIONS), "let", "letx"].map((label): Offer => ({ label, category: "keyword" })),
  ];
}

function names(spot: NameSpot, nearby: () => Vocabulary[]): Offer[] {
  const { context, head } = spot;
  const owner = head?.name && spot.span.end === head.span.end ? nonterminalOf(head.key) : undefined;
  const keyed = (productions: Iterable<Production>): Offer[] =>
    [...productions]
      .filter(({ nonterminal, span }) => span !== head?.span && nonterminal === (owner ?? nonterminal))
      .map((production) => ({
        label: head?.nonterminal ? production.key : `.${production.name}`,
        detail: formatProduction(production),
        category: "production",
      }));
  const named = (vocabularies: readonly Vocabulary[]): Offer[] =>
    owner === undefined
      ? namesIn(vocabularies, spot)
      : vocabularies.flatMap(({ productions }) => keyed(productions.values()));
  switch (context.role) {
    case "new":
      return [];
    case "symbol":
    case "declaration":
      return named(nearby());
    case "pattern":
      return tokenOffers(context.language.tokens.map(({ name }) => name.text));
    case "typing":
    case "renaming":
      return named([context.within]);
    case "tree":
      return keyed(context.within.productions.values());
    case "rule":
      return keyed(unruled(context.constant, context.rule)).map((offer) => ({
        ...offer,
        category: "rule",
        around: context.rule.hasEquals ? undefined : [`${offer.label} = '`, "' ;"],
      }));
  }
}

/** Those that are only used come last. */
function namesIn(vocabularies: readonly Vocabulary[], typed: NameSpot): Offer[] {
  const productions = vocabularies.flatMap((each) => [...each.productions.values()]);
  const used = productions.flatMap(({ slots }) => slots.map(({ name }) => name));
  return [
    ...productions.map(({ nonterminal }): Offer => ({ label: nonterminal, category: "nonterminal" })),
    ...tokenOffers(vocabularies.flatMap(({ tokens }) => [...tokens.keys()])),
    ...used.map((label): Offer => ({ label, detail: "not defined", category: "nonterminal" })),
  ].filter(({ label }) => label !== textAt(typed.span));
}

function tokenOffers(all: readonly string[]): Offer[] {
  return all.filter((name) => name !== WHITESPACE).map((label) => ({ label, category: "token" }));
}

/** The languages that the constant around `spot` is added to, or may yet be. */
function neighbours(
  spot: NameSpot,
  survey: SymbolIndex,
  { source, project }: EditorCursor,
  everywhere: Everywhere,
): Vocabulary[] {
  const joined = entriesWith([spot], [survey]).map(({ vocabulary }) => vocabulary);
  const own = joined.length > 1 ? joined : [...joined, ...survey.vocabularies];
  if (survey.shape.target || !isFragment(survey.shape.source)) return own;
  const hasThisFile = ({ productions }: Vocabulary): boolean =>
    [...productions.values()].some(({ span }) => span.source === source);
  const others = everywhere().filter((each) => each !== surveyOf(source, project));
  return [...own, ...others.flatMap(({ vocabularies }) => [...vocabularies].filter(hasThisFile))];
}
