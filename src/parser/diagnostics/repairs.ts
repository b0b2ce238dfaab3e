// Finds small edits that would let a stuck parser continue. An edit is tried by adding a made-up edge to the chart, and
// parsing on from it. The results only choose the words of the error; no text is ever changed.

import { type GrammarSymbol, type Language, literalOf } from "../../grammar/language.ts";
import { spells } from "../../regular/caseless.ts";
import { nearest } from "../../text/words.ts";
import { ARRIVAL, DEPARTURE, EDGE_SIZE, TOKEN_START } from "../earley/chart.ts";
import type { Earley } from "../earley/earley.ts";
import type { RuleSymbol } from "../tables/bnf.ts";
import { END } from "../tables/numbered-grammar.ts";
import { type InputGap, OPEN } from "../tree/input.ts";
import { acceptableSymbols } from "./expected.ts";

/** A repair succeeds if the parser then reads this many tokens past the error, or all that are left. */
const TOKENS_TO_CONFIRM: number = 3;
/** A literal that is inserted well before the error is more likely to help by chance, so it must get further. */
const TOKENS_TO_CONFIRM_EARLIER: number = 12;
/** How many tokens before an error are searched for its cause. */
const LOOK_BACK: number = 6;

/** A mistake before the error: a misspelled keyword, a literal that is missing, or a gap of another type. */
export type Culprit = { readonly start: number; readonly end: number } & (
  | { readonly keyword: string }
  | { readonly missing: string }
  | { readonly gap: InputGap; readonly types: readonly string[] }
);

export interface Repairs {
  /** The terminals that help when they are inserted before the offending token. */
  readonly inserted: readonly number[];
  /** The terminals that help when they replace the offending token. */
  readonly replacing: readonly number[];
  /** If the offending token is a gap, the types with which it would fit. */
  readonly gapTypes: readonly string[];
  readonly culprit?: Culprit;
}

/**
 * Tries each repair. The parser must be at the column at which it was stuck, rebuilt without look-ahead, and is left
 * there again. `foundEnd` is the end of the offending token.
 */
export function findRepairs(earley: Earley, foundEnd: number): Repairs {
  const { chart, position, tables, input } = earley;
  const { from, start, gap } = position;
  const arrived = [...earley.arrived];
  const lastEdge = chart.edges.length - EDGE_SIZE;
  const acceptable = acceptableSymbols(earley);
  const terminals = acceptable.flatMap(({ id }) => (tables.isTerminal[id] && id !== END ? [id] : []));
  const { column } = earley;
  const helps = (terminal: number, end: number): boolean =>
    canContinue(earley, chart.addEdge(terminal, from, end * 2, column), end);
  const repairs = {
    inserted: terminals.filter((terminal) => helps(terminal, from)),
    replacing: start < input.text.length ? terminals.filter((terminal) => helps(terminal, foundEnd)) : [],
    gapTypes: gap ? typesOf(acceptable.filter(({ id }) => helps(id, foundEnd))) : [],
    culprit: findCulprit(earley, arrived, lastEdge, from),
  };
  earley.reopen(arrived);
  return repairs;
}

/** Whether the parser, started at `edge`, reads this many `tokens` past the offset `error`, or all that are left. */
export function canContinue(earley: Earley, edge: number, error: number, tokens: number = TOKENS_TO_CONFIRM): boolean {
  const outcome = earley.runFrom(edge, { beyond: error, tokens });
  return outcome === "accepted" || outcome === "paused";
}

/** Whether some token, inserted where the parser is stuck, lets it read on past the offset `error`. */
export function insertionPasses(earley: Earley, error: number): boolean {
  const { chart, position, tables } = earley;
  earley.reopen([...earley.arrived]);
  const [{ from }, { column }] = [position, earley];
  return acceptableSymbols(earley).some(
    ({ id }) =>
      tables.isTerminal[id] && id !== END && canContinue(earley, chart.addEdge(id, from, from * 2, column), error),
  );
}

/** Steps back from the error one token at a time, and returns the first mistake whose repair succeeds. */
function findCulprit(earley: Earley, arrived: readonly number[], lastEdge: number, error: number): Culprit | undefined {
  const { chart, input } = earley;
  let last = arrived;
  for (let steps = 0; steps < LOOK_BACK && last.length > 0; steps++) {
    const [start, end] = [chart.edges.data[last[0] + TOKEN_START], chart.tokenEnd(last[0])];
    last = edgesBefore(earley, last[0], lastEdge);
    earley.reopen(last);
    const { column } = earley;
    const acceptable = acceptableSymbols(earley);
    const helps = ({ id }: RuleSymbol): boolean =>
      canContinue(earley, chart.addEdge(id, start, end * 2, column), error);
    const gap = input.gaps?.find(
      (each) => each.start === start && each.slot.kind === "name" && each.slot.name !== OPEN,
    );
    if (gap) {
      const types = typesOf(acceptable.filter(helps));
      if (types.length > 0) return { start, end, gap, types };
    }
    const word = input.text.slice(start, end);
    const keywords = new Map(acceptable.flatMap((each) => ("text" in each.meaning ? [[each.meaning.text, each]] : [])));
    const isKeyword = acceptable.some(({ meaning }) => "text" in meaning && spells(meaning, word));
    const keyword = /^\p{L}{2,30}$/u.test(word) && !isKeyword ? nearest(word, keywords.keys()) : undefined;
    if (keyword !== undefined && helps(keywords.get(keyword) as RuleSymbol)) return { start, end, keyword };
    const from = last.length > 0 ? chart.tokenEnd(last[0]) : start;
    if (!input.text.slice(from, start).includes("\n")) continue;
    for (const [missing, { id }] of keywords) {
      if (/\p{L}/u.test(missing) || !endsOrSeparates(earley.tables.grammar.language, missing)) continue;
      if (canContinue(earley, chart.addEdge(id, from, from * 2, column), error, TOKENS_TO_CONFIRM_EARLIER))
        return { start: from, end: from, missing };
    }
  }
  return undefined;
}

/**
 * Whether the literal ends a production or separates a list. Only such a literal is easily forgotten at the end of a
 * line.
 */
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
export function edgesBefore({ chart }: Earley, edge: number, lastEdge: number): number[] {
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
