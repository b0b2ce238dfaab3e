import { type GrammarSymbol, type Language, literalOf } from "../../grammar/language.ts";
import { nearest } from "../../text/words.ts";
import { ARRIVAL, DEPARTURE, EDGE_SIZE, TOKEN_START } from "../earley/chart.ts";
import type { Earley } from "../earley/earley.ts";
import { END, type RuleSymbol } from "../tables/numbered-grammar.ts";
import { type InputGap, OPEN } from "../tree/input.ts";
import { acceptableSymbols } from "./expected.ts";

/** A repair counts if the parser then reads this many tokens beyond the error, or all that are left. */
const PROOF: number = 3;
/** A literal that is put in well before the error has more ways to help by chance, so it must do so for longer. */
const LONG_PROOF: number = 12;
/** How many tokens before an error its cause is looked for. */
const LOOK_BACK: number = 6;

/** A mistake before the error: a misspelled keyword, a literal that is missing, or a gap of another type. */
export type Culprit = { readonly start: number; readonly end: number } & (
  | { readonly keyword: string }
  | { readonly missing: string }
  | { readonly gap: InputGap; readonly types: readonly string[] }
);

/** Small changes to the text with which a stuck parser would go on. They are only advice; no text is ever changed. */
export interface Repairs {
  /** The terminals that help if they are put before the token found, and those that help in its place. */
  readonly inserted: readonly number[];
  readonly replacing: readonly number[];
  /** If a gap was found, the types with which it would fit. */
  readonly gapTypes: readonly string[];
  readonly culprit?: Culprit;
}

/** Tries each repair on the chart, and leaves the parser at the unfiltered column at which it was stuck. */
export function findRepairs(earley: Earley, foundEnd: number): Repairs {
  const { chart, position, tables, input } = earley;
  const { from, start, gap } = position;
  const arrived = [...earley.arrived];
  const lastEdge = chart.edges.length - EDGE_SIZE;
  const acceptable = acceptableSymbols(earley);
  const terminals = acceptable.flatMap(({ id }) => (tables.isTerminal[id] && id !== END ? [id] : []));
  const { column } = earley;
  const helps = (terminal: number, end: number): boolean =>
    goesOn(earley, chart.addEdge(terminal, from, end * 2, column), end);
  const repairs = {
    inserted: terminals.filter((terminal) => helps(terminal, from)),
    replacing: start < input.text.length ? terminals.filter((terminal) => helps(terminal, foundEnd)) : [],
    gapTypes: gap ? typesOf(acceptable.filter(({ id }) => helps(id, foundEnd))) : [],
    culprit: findCulprit(earley, arrived, lastEdge, from),
  };
  earley.reopen(arrived);
  return repairs;
}

/** Whether the parser, started at `edge`, reads this many `tokens` beyond the `error`, or all that are left. */
export function goesOn(earley: Earley, edge: number, error: number, tokens: number = PROOF): boolean {
  const outcome = earley.runFrom(edge, { beyond: error, tokens });
  return outcome === "accepted" || outcome === "paused";
}

function findCulprit(earley: Earley, arrived: readonly number[], lastEdge: number, error: number): Culprit | undefined {
  const { chart, input } = earley;
  let last = arrived;
  for (let steps = 0; steps < LOOK_BACK && last.length > 0; steps++) {
    const [start, end] = [chart.edges.data[last[0] + TOKEN_START], chart.tokenEnd(last[0])];
    last = edgesAhead(earley, last[0], lastEdge);
    earley.reopen(last);
    const { column } = earley;
    const acceptable = acceptableSymbols(earley);
    const helps = ({ id }: RuleSymbol): boolean => goesOn(earley, chart.addEdge(id, start, end * 2, column), error);
    const gap = input.gaps?.find(
      (each) => each.start === start && each.slot.kind === "name" && each.slot.name !== OPEN,
    );
    if (gap) {
      const types = typesOf(acceptable.filter(helps));
      if (types.length > 0) return { start, end, gap, types };
    }
    const word = input.text.slice(start, end);
    const keywords = new Map(acceptable.flatMap((each) => ("text" in each.meaning ? [[each.meaning.text, each]] : [])));
    const keyword = /^\p{L}{2,30}$/u.test(word) && !keywords.has(word) ? nearest(word, keywords.keys()) : undefined;
    if (keyword !== undefined && helps(keywords.get(keyword) as RuleSymbol)) return { start, end, keyword };
    const from = last.length > 0 ? chart.tokenEnd(last[0]) : start;
    if (!input.text.slice(from, start).includes("\n")) continue;
    for (const [missing, { id }] of keywords) {
      if (/\p{L}/u.test(missing) || !endsOrSeparates(earley.tables.grammar.language, missing)) continue;
      if (goesOn(earley, chart.addEdge(id, from, from * 2, column), error, LONG_PROOF))
        return { start: from, end: from, missing };
    }
  }
  return undefined;
}

/** Only such a literal is easily forgotten at the end of a line; one that begins a construct is not. */
function endsOrSeparates({ productions }: Language, literal: string): boolean {
  const isIt = (symbol: GrammarSymbol): boolean => literalOf(symbol) === literal;
  return [...productions.values()].some(({ symbols }) =>
    symbols.some((symbol, i) => isIt(symbol) && (symbol.kind === "list" || (i > 0 && i === symbols.length - 1))),
  );
}

function typesOf(symbols: readonly RuleSymbol[]): string[] {
  return symbols.flatMap(({ meaning }) =>
    meaning.kind === "nonterminal" || meaning.kind === "token" ? meaning.name : [],
  );
}

/** The edges that led to the column from which `edge` departs. */
function edgesAhead({ chart }: Earley, edge: number, lastEdge: number): number[] {
  const edges = chart.edges.data;
  const found: number[] = [];
  let arrival = -1;
  for (let each = lastEdge; each > 0 && each > edge - LOOK_BACK * LOOK_BACK * EDGE_SIZE; each -= EDGE_SIZE) {
    if (edges[each + DEPARTURE] >= edges[edge + DEPARTURE] || chart.tokenEnd(each) > edges[edge + TOKEN_START])
      continue;
    if (edges[each + ARRIVAL] > arrival) [arrival, found.length] = [edges[each + ARRIVAL], 0];
    if (edges[each + ARRIVAL] === arrival) found.push(each);
  }
  return found;
}
