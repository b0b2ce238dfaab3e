// No word is reserved, so the keyword of a macro can also be read as a name. A mistake in a use of the macro then gives
// either a valid program with another meaning, or an error about the wrong parse. This file explains both, by parsing
// on from the keyword's edge alone.

import { wrapToFit } from "../../grammar/hints/wrapper.ts";
import type { Production } from "../../grammar/language.ts";
import { formatAsTyped } from "../../grammar/symbols.ts";
import { resolve } from "../../grammar/syntax/resolve.ts";
import type { Tree } from "../../grammar/syntax/tree.ts";
import type { Diagnostic } from "../../text/diagnostic.ts";
import { quote, withArticle } from "../../text/words.ts";
import {
  ARRIVAL,
  AWAITED,
  DEPARTURE,
  DOT,
  EDGE_SIZE,
  FIRST_WAITING,
  ITEM_SIZE,
  ORIGIN,
  PREDICTION,
  SKIPPED,
  SYMBOL,
  TOKEN_START,
  WAITER,
  WAITING_END,
  WAITING_SIZE,
} from "../earley/chart.ts";
import type { Earley } from "../earley/earley.ts";
import { COMPLETE } from "../tables/numbered-grammar.ts";
import type { Watched } from "../tables/watched-keywords.ts";
import { toAbstract } from "../tree/abstract.ts";
import type { ParseTree } from "../tree/parse-tree.ts";
import { earlyCloserNotes } from "./early-closer.ts";
import { type ErrorContext, keywordReadAsName, syntaxError } from "./errors.ts";
import type { RecentWord } from "./grammar-hints.ts";
import { canContinue } from "./repairs.ts";

const MAX_WARNINGS: number = 20;
/** A keyword within this many tokens before an error may be its cause, even if nothing after it fits its production. */
const NEAR: number = 3;
/** A watched production that began well may have failed up to this many tokens before the error. */
const FAR: number = 12;
/** How many keywords before an error are tried, and within how many characters. */
const MAX_ATTEMPTS: number = 4;
const ATTEMPT_WINDOW: number = 2000;

/**
 * The warnings for a valid program. This finds the keywords of `watched` productions that the tree has as names, and
 * parses on from each one to see what its production lacked.
 */
export function keywordWarnings(earley: Earley, tree: ParseTree, watched: Watched): Diagnostic[] {
  const { chart } = earley;
  const warnings: Diagnostic[] = [];
  let bound: ReadonlySet<number> | undefined;
  for (const edge of [...earley.contestedKeywords]) {
    const production = productionsReading(earley, edge).find(watched);
    if (!production) continue;
    const [start, end] = [chart.edges.data[edge + TOKEN_START], chart.tokenEnd(edge)];
    const token = tree.tokenAt(start);
    if (token === undefined || tree.start(token) !== start || tree.end(token) !== end) continue;
    if (tree.meaning(tree.symbol(token)).kind !== "token") continue;
    const outcome = earley.runFrom(edge);
    const parsedOn = chart.edges.data[earley.arrived[0] + ARRIVAL] > chart.edges.data[edge + ARRIVAL];
    if (outcome === "stuck" && parsedOn) {
      bound ??= boundTokens(tree);
      if (!bound.has(token)) warnings.push(keywordReadAsName(earley, start, end, production.key));
    }
    if (outcome !== "stuck" || warnings.length === MAX_WARNINGS) break;
  }
  return warnings;
}

/** The nodes of the names that the program itself declares. Such a word is meant as a name. */
function boundTokens(tree: ParseTree): Set<number> {
  const nodes = new Map<Tree, number>();
  const program = toAbstract(tree, tree.root, {
    observe: (each, node) => each.kind === "text" && nodes.set(each, node),
  });
  const { names } = resolve(program, tree.tables.grammar.language);
  return new Set([...names].flatMap(([token, binder]) => (binder ? (nodes.get(token) ?? []) : [])));
}

/** The error for a parser that is stuck, with notes on how far the production of a recent keyword got. */
export function syntaxErrorWithKeywords(earley: Earley, watched: Watched | undefined): Diagnostic {
  if (earley.input.gaps) return syntaxError(earley);
  const arrived = [...earley.arrived];
  const error = earley.position.start;
  const tokens = lastTokens(earley);
  const earlyCloser = earlyCloserNotes(earley);
  const firstItem = earley.chart.items.length;
  earley.reopen(arrived);
  const attempt =
    progressOf(earley, earley.contestedKeywords) ??
    wrongNonterminal(earley, firstItem, watched) ??
    failedAttempt(earley, [...tokens.keys()], error, watched);
  earley.reopen(arrived);
  return syntaxError(earley, { recent: [...tokens.values()].slice(-NEAR), watched, attempt, earlyCloser });
}

/** The last `FAR` tokens that the parser has read, in text order and keyed by their starts. */
function lastTokens({ chart, input, tables }: Earley): Map<number, RecentWord> {
  const tokens = new Map<number, RecentWord>();
  for (let edge = chart.edges.length - EDGE_SIZE; edge > 0; edge -= EDGE_SIZE) {
    const start = chart.edges.data[edge + TOKEN_START];
    const known = tokens.get(start);
    if (!known && tokens.size === FAR) break;
    const text = input.text.slice(start, chart.tokenEnd(edge));
    const isLiteral = tables.grammar.symbols[chart.edges.data[edge + SYMBOL]].meaning.kind === "literal";
    if (!known || text.length > known.text.length || (text === known.text && isLiteral))
      tokens.set(start, { text, wasKeyword: isLiteral });
  }
  return new Map([...tokens].sort(([a], [b]) => a - b));
}

/**
 * Says how far a production has come that began with one of the `keywords`, which are edges. The current column must
 * have been rebuilt without look-ahead.
 */
function progressOf({ chart, tables, column }: Earley, keywords: readonly number[]): ErrorContext["attempt"] {
  const { grammar } = tables;
  const begun = new Map(keywords.map((edge) => [chart.edges.data[edge + DEPARTURE], chart.edges.data[edge + SYMBOL]]));
  for (let entry = chart.columns.data[column + FIRST_WAITING]; entry < chart.waiting.length; entry += WAITING_SIZE) {
    const item = chart.waiting.data[entry + WAITER];
    const dot = chart.items.data[item + DOT];
    const { production, firstDot, rhs } = grammar.rules[grammar.ruleAt[dot]];
    if (!production || begun.get(chart.items.data[item + ORIGIN]) !== rhs[0] || tables.canSkip[dot]) continue;
    const symbols = production.symbols.map(formatAsTyped);
    const [read, rest] = [symbols.slice(0, dot - firstDot), symbols.slice(dot - firstDot)];
    const next = production.symbols[dot - firstDot];
    return {
      notes: [{ message: `${production.key} got as far as ${read.join(" ")}, and still needs ${rest.join(" ")}` }],
      awaited: next.kind === "literal" ? next.text : undefined,
    };
  }
  return undefined;
}

/**
 * Finds a watched production that is complete, where what follows needs another nonterminal in its place, as an `else`
 * needs a closed statement. The items from `firstItem` on are those of the column at which the parser is stuck.
 */
function wrongNonterminal(earley: Earley, firstItem: number, watched: Watched | undefined): ErrorContext["attempt"] {
  const { chart, tables, input, position } = earley;
  const { grammar } = tables;
  const { from } = position;
  const lastItem = chart.items.length;
  for (let item = firstItem; item < lastItem; item += ITEM_SIZE) {
    const [dot, origin] = [chart.items.data[item + DOT], chart.items.data[item + ORIGIN]];
    const production =
      dot !== SKIPPED && grammar.awaited[dot] === COMPLETE && grammar.rules[grammar.ruleAt[dot]].production;
    if (!production || !watched?.(production)) continue;
    const keyword = earley.contestedKeywords.findLast((edge) => chart.edges.data[edge + DEPARTURE] === origin);
    if (keyword === undefined) continue;
    const start = chart.edges.data[keyword + TOKEN_START];
    const [first, end] = [FIRST_WAITING, WAITING_END].map((field) => chart.columns.data[origin + field]);
    for (let entry = first; entry < end; entry += WAITING_SIZE) {
      const { id, meaning } = grammar.symbols[chart.waiting.data[entry + AWAITED]];
      if (meaning.kind !== "nonterminal" || !canContinue(earley, chart.addEdge(id, start, from * 2, origin), from))
        continue;
      const wrapped = wrapToFit(grammar.language, [meaning.name], production.nonterminal, "…");
      if (!wrapped || grammar.language.isGroup(meaning.name)) continue;
      const [type, needed] = [production.nonterminal, meaning.name].map(withArticle);
      const message = `${production.key} is ${type}, but what follows needs ${needed} here; ${wrapped} would fit`;
      return { notes: [{ span: input.locate(start, from), message }] };
    }
  }
  return undefined;
}

/**
 * Notes on the nearest keyword whose production failed shortly before the error. `starts` are those of the last tokens.
 */
function failedAttempt(
  earley: Earley,
  starts: readonly number[],
  error: number,
  watched: Watched | undefined,
): ErrorContext["attempt"] {
  const { chart, input, position } = earley;
  for (const edge of earley.contestedKeywords.slice(-MAX_ATTEMPTS).reverse()) {
    const [start, end] = [chart.edges.data[edge + TOKEN_START], chart.tokenEnd(edge)];
    const productions = productionsReading(earley, edge);
    const production = productions.find((each) => watched?.(each)) ?? productions[0];
    if (!production || start < error - ATTEMPT_WINDOW || earley.runFrom(edge) !== "stuck") continue;
    earley.reopen([...earley.arrived]);
    if (position.start >= error || position.start < starts[0]) continue;
    const parsedOn = position.from > end;
    // A word that is followed by punctuation, as in `record.size`, was probably not meant as a keyword.
    const isNear =
      starts.slice(-NEAR).includes(start) && (parsedOn || /[\p{L}\p{N}]/u.test(input.text[position.start]));
    if (!isNear && !(parsedOn && watched?.(production))) continue;
    const progress = progressOf(earley, [edge])?.notes ?? [];
    const { span, message } = syntaxError(earley);
    const subject = `with ${quote(input.text.slice(start, end))} as the keyword of ${production.key}`;
    return { notes: [{ span, message: `${subject}: ${message}` }, ...progress] };
  }
  return undefined;
}

/** The productions that could read the token of `edge` at its column. */
function productionsReading(earley: Earley, edge: number): Production[] {
  const { grammar } = earley.tables;
  const edges = earley.chart.edges.data;
  const dots = dotsAfter(earley, edges[edge + SYMBOL], edges[edge + DEPARTURE]);
  return dots.flatMap((dot) => grammar.rules[grammar.ruleAt[dot]].production ?? []);
}

/** The dots that the items of a column, stored or predicted, would reach by reading the terminal `symbol`. */
export function dotsAfter({ chart, tables }: Earley, symbol: number, column: number): number[] {
  const { predictions, lookaheads } = tables;
  const columns = chart.columns.data;
  const dots = [...predictions.opened(predictions.all[columns[column + PREDICTION]], symbol, lookaheads.any)];
  for (let entry = columns[column + FIRST_WAITING]; entry < columns[column + WAITING_END]; entry += WAITING_SIZE) {
    if (chart.waiting.data[entry + AWAITED] === symbol)
      dots.push(chart.items.data[chart.waiting.data[entry + WAITER] + DOT] + 1);
  }
  return dots;
}
