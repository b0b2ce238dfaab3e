import { slotType } from "../../cata/macro-errors.ts";
import type { Production } from "../../grammar/language.ts";
import { gapFor, partsOf } from "../../grammar/parts.ts";
import { Order } from "../../grammar/precedence/order.ts";
import { formatProduction, formatSymbol } from "../../grammar/symbols.ts";
import { type Source, type Span, textAt } from "../../text/source.ts";
import { count, enumerate, shorten } from "../../text/words.ts";
import { baseName } from "../errors.ts";
import type { EditorCursor, Hover, Paragraph } from "../file-kind.ts";
import { nameOfGap, ownerOf, partOf, variableOf } from "./gaps.ts";
import { formsOf } from "./keywords.ts";
import { definitionsAmong, type Entry, entriesOf, type NameDefinitions, type ProjectIndexes } from "./navigation.ts";
import { type GapOccurrence, type Occurrence, occurrenceAt, type SymbolIndex, symbolIndexOf } from "./symbol-index.ts";
import { nonterminalsOf, type TermVocabulary, type Vocabulary } from "./vocabulary.ts";

const MAX_PRODUCTIONS: number = 60;
const MAX_IN_SUMMARY: number = 10;
const LONGEST_TOKEN: number = 600;

export function hover(at: EditorCursor, symbolIndex: SymbolIndex, projectIndexes: ProjectIndexes): Hover | undefined {
  const occurrence = occurrenceAt(symbolIndex, at.offset);
  const paragraphs = occurrence ? describe(occurrence, symbolIndex, at, projectIndexes) : [];
  return occurrence && paragraphs.length > 0 ? { span: occurrence.span, paragraphs } : undefined;
}

function describe(
  occurrence: Occurrence,
  symbolIndex: SymbolIndex,
  { source, project }: EditorCursor,
  projectIndexes: ProjectIndexes,
): Paragraph[] {
  switch (occurrence.kind) {
    case "name": {
      const entries = entriesOf(occurrence, symbolIndex, projectIndexes);
      return [...describeDefinitions(definitionsAmong(entries), occurrence.span), ...describeLevel(entries)];
    }
    case "keyword":
      return formsOf(occurrence.keyword).flatMap(({ label, meaning, example }) => [
        { prose: `${label} ${meaning}.` },
        { code: example },
      ]);
    case "gap":
      return describeGap(occurrence);
    case "variable":
      return occurrence.binding ? describeTerm(textAt(occurrence.span), occurrence.binding.vocabulary, source) : [];
    case "file":
      return occurrence.source
        ? describeTerm(baseName(occurrence.source), symbolIndexOf(occurrence.source, project).vocabulary, source)
        : [];
  }
}

function describeDefinitions({ productions, tokens }: NameDefinitions, at: Span): Paragraph[] {
  const sources = new Set([
    ...productions.map(({ span }) => span.source),
    ...tokens.map(({ extent }) => extent.source),
  ]);
  if (sources.size === 0) return [{ prose: `${textAt(at)} is not defined; a later + may supply it.` }];
  return [...sources].flatMap((source) => {
    const lines = [
      ...tokens
        .filter(({ extent }) => extent.source === source)
        .map(({ extent }) => shorten(textAt(extent), LONGEST_TOKEN)),
      ...productionLines(
        productions.filter(({ span }) => span.source === source),
        MAX_PRODUCTIONS,
      ),
    ];
    return [{ code: [`// ${baseName(source)}`, ...lines].join("\n") }];
  });
}

/** A production's level between its nearest neighbours, in the language that declares the most about precedence. */
function describeLevel(entries: readonly Entry[]): Paragraph[] {
  const [fullest] = entries.toSorted((a, b) => b.vocabulary.precedence.size - a.vocabulary.precedence.size);
  if (!fullest) return [];
  const { key, vocabulary } = fullest;
  const rankings = [...vocabulary.precedence.values()];
  const order = new Order(rankings);
  const ranked = [...new Set(rankings.flat().flatMap(({ members }) => members.map((each) => each.key)))];
  if (!ranked.includes(key)) return [];
  const isTighter = (a: string, b: string): boolean => !order.isSameLevel(a, b) && order.grouping(a, b) === "left";
  const nearest = (precedes: (a: string, b: string) => boolean): string[] => {
    const beyond = ranked.filter((other) => precedes(key, other));
    return beyond.filter((far) => !beyond.some((near) => precedes(near, far)));
  };
  const [looser, tighter] = [nearest(isTighter), nearest((a, b) => isTighter(b, a))];
  const level = ranked.filter((other) => order.isSameLevel(key, other)).join(", ");
  const associativity = order.associativityOf(key)?.[1];
  const facts = [
    `Its level is ${associativity ? `${associativity}(${level})` : level}`,
    ...(tighter.length > 0 ? [`looser than ${enumerate(tighter, "and")}`] : []),
    ...(looser.length > 0 ? [`tighter than ${enumerate(looser, "and")}`] : []),
  ];
  return [{ prose: `${facts.join(", ")}.` }];
}

function describeGap(occurrence: GapOccurrence): Paragraph[] {
  const { production, typeOf } = occurrence;
  const [name, owner] = [nameOfGap(occurrence), ownerOf(occurrence)];
  const role = variableOf(occurrence)?.role;
  if (role === "element") return [{ prose: `${name} is each element of the fold's list in turn.` }];
  if (role === "result") return [{ prose: `${name} is what the fold has made of the other elements so far.` }];
  const part = partOf(occurrence);
  const whole = { code: `${formatProduction(production, "names")}\n// ${withGaps(owner)}` };
  if (!part) {
    const has = /^\d/.test(name) ? count(owner.slots.length, "gap") : `no part ${name}`;
    return [{ prose: `${owner.isGroup ? "This group" : production.key} has ${has}.` }, whole];
  }
  const { slot, address } = part;
  const type = slotType({ ...slot, name: typeOf?.(slot.name) ?? slot.name });
  const group = partsOf(owner).find((each) => each.address.join() === address.slice(0, -1).join());
  const notes = [
    ...(type === slotType(slot) ? [] : [`the source's ${slotType(slot)}`]),
    ...(group ? [`in ${slotType(group.slot)}`] : []),
  ];
  return [{ code: `${gapFor(part)} : ${type}${notes.length > 0 ? `  // ${notes.join(", ")}` : ""}` }, whole];
}

/** A production's symbols, with `$1`, `$2` and so on in place of its names and lists. */
function withGaps({ symbols }: Production): string {
  let gaps = 0;
  return symbols.map((symbol) => (symbol.kind === "literal" ? formatSymbol(symbol) : `$${++gaps}`)).join(" ");
}

function describeTerm(name: string, { source, target }: TermVocabulary, home: Source): Paragraph[] {
  if (!target) return summary(`${name} is a language`, source, home);
  return [
    { prose: `${name} is a transformation.` },
    ...summary("Source", source, home),
    ...summary("Target", target, home),
  ];
}

/** The productions of `home` come first, since they are what sets this language apart. */
function summary(title: string, vocabulary: Vocabulary, home: Source): Paragraph[] {
  const isOwn = ({ span }: Production): number => Number(span.source === home);
  const productions = [...vocabulary.productions.values()].sort((a, b) => isOwn(b) - isOwn(a));
  const places = [...productions, ...Array.from(vocabulary.tokens.values(), ({ name }) => name)];
  const files = [...new Set(places.map(({ span }) => baseName(span.source)))];
  if (files.length === 0) return [{ prose: `${title}: empty.` }];
  const sizes = [
    count(nonterminalsOf(vocabulary).size, "nonterminal"),
    count(productions.length, "production"),
    count(vocabulary.tokens.size, "token"),
  ];
  const prose = `${title}: ${enumerate(sizes, "and")}, from ${enumerate(files, "and")}.`;
  return [
    { prose },
    ...(productions.length > 0 ? [{ code: productionLines(productions, MAX_IN_SUMMARY).join("\n") }] : []),
  ];
}

function productionLines(productions: readonly Production[], most: number): string[] {
  const rest = productions.length > most ? [`// and ${productions.length - most} more`] : [];
  return [...productions.slice(0, most).map((each) => formatProduction(each, "names")), ...rest];
}
