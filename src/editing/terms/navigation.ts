// Name resolution for terms, with go to definition and find references.
import type { Source, Span } from "../../text/source.ts";
import type { EditorCursor } from "../file-kind.ts";
import { definitionOfGap, partOf } from "./gaps.ts";
import { type NameOccurrence, occurrenceAt, type SymbolIndex } from "./symbol-index.ts";
import type { PartialProduction, PartialToken } from "./syntax/partial-ast.ts";
import { type Mention, productionsNamed, type Vocabulary } from "./vocabulary.ts";

/** The productions and tokens that define a name. */
export interface NameDefinitions {
  readonly productions: readonly PartialProduction[];
  readonly tokens: readonly PartialToken[];
}

/** A language that contains a mention, and the mention's key there, which a renaming may have changed. */
export interface Entry {
  readonly vocabulary: Vocabulary;
  readonly key: string;
  readonly mentions: ReadonlySet<Mention>;
}

/** Returns the symbol indexes of all terms in the project. They are built only on demand. */
export type ProjectIndexes = () => readonly SymbolIndex[];

export function entriesWith(wanted: readonly Mention[], indexes: readonly SymbolIndex[]): Entry[] {
  const entries: Entry[] = [];
  for (const vocabulary of new Set(indexes.flatMap(({ vocabularies }) => [...vocabularies]))) {
    for (const [key, mentions] of vocabulary.mentions) {
      if (wanted.some((mention) => mentions.has(mention))) entries.push({ vocabulary, key, mentions });
    }
  }
  return entries;
}

/**
 * A name is first looked up in the languages that its own file adds it to. If none of them defines it, the languages
 * that other files add it to are searched too.
 */
export function entriesOf(
  occurrence: NameOccurrence,
  symbolIndex: SymbolIndex,
  projectIndexes: ProjectIndexes,
): Entry[] {
  const own = entriesWith([occurrence], [symbolIndex]);
  const { productions, tokens } = definitionsAmong(own);
  return productions.length + tokens.length > 0 ? own : [...own, ...entriesWith([occurrence], projectIndexes())];
}

export function definitionsAmong(entries: readonly Entry[]): NameDefinitions {
  const productions = entries.flatMap(({ vocabulary, key }) => productionsNamed(vocabulary, key));
  return {
    // A renaming copies a production. The first copy is kept, since it is spelled like the mention.
    productions: firstOfEach(productions, ({ span }) => span),
    tokens: [...new Set(entries.flatMap(({ vocabulary, key }) => vocabulary.tokens.get(key) ?? []))],
  };
}

export function firstOfEach<T>(items: readonly T[], keyOf: (item: T) => unknown): T[] {
  const seen = new Set<unknown>();
  return items.filter((item) => !seen.has(keyOf(item)) && seen.add(keyOf(item)));
}

export function definitions(
  { offset }: EditorCursor,
  symbolIndex: SymbolIndex,
  projectIndexes: ProjectIndexes,
): Span[] {
  const occurrence = occurrenceAt(symbolIndex, offset);
  switch (occurrence?.kind) {
    case undefined:
    case "keyword":
      return [];
    case "variable":
      return occurrence.binding ? [occurrence.binding.syntax.name.span] : [];
    case "file":
      return occurrence.source ? [occurrence.source.span(0)] : [];
    case "gap": {
      const place = definitionOfGap(occurrence);
      return place ? [place] : [];
    }
    case "name": {
      const { productions, tokens } = definitionsAmong(entriesOf(occurrence, symbolIndex, projectIndexes));
      const places = [...productions, ...tokens.map(({ name }) => name)].map(({ span }) => span);
      // One place for each file, or a nonterminal would have dozens.
      return firstOfEach(inOrder(places), (place) => place.source);
    }
  }
}

export function references(
  at: EditorCursor,
  symbolIndex: SymbolIndex,
  withDefinitions: boolean,
  projectIndexes: ProjectIndexes,
): Span[] {
  const occurrence = occurrenceAt(symbolIndex, at.offset);
  const spansOf = (found: readonly { span: Span }[]): Span[] => inOrder(found.map(({ span }) => span));
  switch (occurrence?.kind) {
    case undefined:
    case "keyword":
      return [];
    case "variable": {
      const all = symbolIndex.occurrences.filter((each) => each.kind === "variable");
      const same = all.filter(({ binding }) => binding && binding === occurrence.binding);
      return spansOf(same.filter(({ scope }) => withDefinitions || scope));
    }
    case "file": {
      const all = projectIndexes().flatMap(({ occurrences }) => occurrences.filter((each) => each.kind === "file"));
      return spansOf(all.filter(({ source }) => source && source === occurrence.source));
    }
    case "gap": {
      const place = definitionOfGap(occurrence);
      if (!place) return [];
      // A part's name may be used by rules in other files.
      const indexes = new Set([symbolIndex, ...(partOf(occurrence)?.name ? projectIndexes() : [])]);
      const all = [...indexes].flatMap(({ occurrences }) => occurrences.filter((each) => each.kind === "gap"));
      const same = all.filter(
        (each) =>
          !each.isDefinition && each.production.span === occurrence.production.span && definitionOfGap(each) === place,
      );
      return [...(withDefinitions ? [place] : []), ...spansOf(same)];
    }
    case "name": {
      const mentionsIn = (entries: readonly Entry[]): Mention[] => [
        ...new Set(entries.flatMap(({ mentions }) => [...mentions])),
      ];
      const defining = mentionsIn(entriesOf(occurrence, symbolIndex, projectIndexes)).filter(
        ({ isDefinition }) => isDefinition,
      );
      const all = mentionsIn(entriesWith([occurrence, ...defining], projectIndexes()));
      return spansOf(all.filter(({ isDefinition }) => withDefinitions || !isDefinition));
    }
  }
}

/** Sorts spans by file and then by offset. The files keep the order in which they first appear. */
function inOrder(spans: readonly Span[]): Span[] {
  const sources: Source[] = [...new Set(spans.map(({ source }) => source))];
  return spans.toSorted((a, b) => sources.indexOf(a.source) - sources.indexOf(b.source) || a.start - b.start);
}
