import type { Source, Span } from "../../text/source.ts";
import type { EditorCursor } from "../file-kind.ts";
import { type NameSpot, type SymbolIndex, spotAt } from "./symbol-index.ts";
import type { ProductionSketch, TokenSketch } from "./syntax/partial-ast.ts";
import { type Mention, productionsNamed, type Vocabulary } from "./vocabulary.ts";

/** What defines a name. */
export interface Meaning {
  readonly productions: readonly ProductionSketch[];
  readonly tokens: readonly TokenSketch[];
}

/** A language that has a mention, and the key under which it has it; a renaming may have changed that. */
interface Entry {
  readonly vocabulary: Vocabulary;
  readonly key: string;
  readonly mentions: ReadonlySet<Mention>;
}

/** The surveys of all terms in the project. They are made only when asked for. */
export type Everywhere = () => readonly SymbolIndex[];

export function entriesWith(wanted: readonly Mention[], surveys: readonly SymbolIndex[]): Entry[] {
  const entries: Entry[] = [];
  for (const vocabulary of new Set(surveys.flatMap(({ vocabularies }) => [...vocabularies]))) {
    for (const [key, mentions] of vocabulary.mentions) {
      if (wanted.some((mention) => mentions.has(mention))) entries.push({ vocabulary, key, mentions });
    }
  }
  return entries;
}

/** A name means what its own file adds it to. If that defines nothing, it means what other files add it to. */
function entriesOf(spot: NameSpot, survey: SymbolIndex, everywhere: Everywhere): Entry[] {
  const own = entriesWith([spot], [survey]);
  const { productions, tokens } = meaningIn(own);
  return productions.length + tokens.length > 0 ? own : [...own, ...entriesWith([spot], everywhere())];
}

function meaningIn(entries: readonly Entry[]): Meaning {
  const productions = entries.flatMap(({ vocabulary, key }) => productionsNamed(vocabulary, key));
  return {
    // A renaming copies a production. The first copy is spelled like the mention.
    productions: firstOfEach(productions, ({ span }) => span),
    tokens: [...new Set(entries.flatMap(({ vocabulary, key }) => vocabulary.tokens.get(key) ?? []))],
  };
}

export function meaningOf(spot: NameSpot, survey: SymbolIndex, everywhere: Everywhere): Meaning {
  return meaningIn(entriesOf(spot, survey, everywhere));
}

export function firstOfEach<T>(items: readonly T[], keyOf: (item: T) => unknown): T[] {
  const seen = new Set<unknown>();
  return items.filter((item) => !seen.has(keyOf(item)) && seen.add(keyOf(item)));
}

export function definitions({ offset }: EditorCursor, survey: SymbolIndex, everywhere: Everywhere): Span[] {
  const spot = spotAt(survey, offset);
  switch (spot?.kind) {
    case undefined:
      return [];
    case "variable":
      return spot.binding ? [spot.binding.sketch.name.span] : [];
    case "file":
      return spot.source ? [spot.source.span(0)] : [];
    case "gap":
      return spot.index in spot.production.uses ? [spot.production.uses[spot.index].span] : [];
    case "name": {
      const { productions, tokens } = meaningOf(spot, survey, everywhere);
      const places = [...productions, ...tokens.map(({ name }) => name)].map(({ span }) => span);
      // One place for each file, or a nonterminal would have dozens.
      return firstOfEach(inOrder(places), (place) => place.source);
    }
  }
}

export function references(
  at: EditorCursor,
  survey: SymbolIndex,
  withDefinitions: boolean,
  everywhere: Everywhere,
): Span[] {
  const spot = spotAt(survey, at.offset);
  const spansOf = (found: readonly { span: Span }[]): Span[] => inOrder(found.map(({ span }) => span));
  switch (spot?.kind) {
    case undefined:
      return [];
    case "variable": {
      const all = survey.spots.filter((each) => each.kind === "variable");
      const same = all.filter(({ binding }) => binding && binding === spot.binding);
      return spansOf(same.filter(({ scope }) => withDefinitions || scope));
    }
    case "file": {
      const all = everywhere().flatMap(({ spots }) => spots.filter((each) => each.kind === "file"));
      return spansOf(all.filter(({ source }) => source && source === spot.source));
    }
    case "gap": {
      const all = survey.spots.filter((each) => each.kind === "gap");
      const same = all.filter(
        ({ index, production }) => index === spot.index && production.span === spot.production.span,
      );
      return [...(withDefinitions ? definitions(at, survey, everywhere) : []), ...spansOf(same)];
    }
    case "name": {
      const mentionsIn = (entries: readonly Entry[]): Mention[] => [
        ...new Set(entries.flatMap(({ mentions }) => [...mentions])),
      ];
      const defining = mentionsIn(entriesOf(spot, survey, everywhere)).filter(({ isDefinition }) => isDefinition);
      const all = mentionsIn(entriesWith([spot, ...defining], everywhere()));
      return spansOf(all.filter(({ isDefinition }) => withDefinitions || !isDefinition));
    }
  }
}

/** File by file, in the order in which the files come up. */
function inOrder(spans: readonly Span[]): Span[] {
  const sources: Source[] = [...new Set(spans.map(({ source }) => source))];
  return spans.toSorted((a, b) => sources.indexOf(a.source) - sources.indexOf(b.source) || a.start - b.start);
}
