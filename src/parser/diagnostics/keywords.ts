import { wrapToFit } from "../../grammar/hints/wrapper.ts";
import type { Production } from "../../grammar/language.ts";
import { formatSymbol } from "../../grammar/symbols.ts";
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
import { COMPLETE, type NumberedGrammar } from "../tables/numbered-grammar.ts";
import type { ParseTree } from "../tree/parse-tree.ts";
import { type ErrorContext, keywordReadAsName, syntaxError } from "./errors.ts";
import type { RecentWord } from "./grammar-hints.ts";
import { goesOn } from "./repairs.ts";

const MOST_WARNINGS: number = 20;
/** A keyword this many tokens before an error may be its cause, even if nothing after it fits its production. */
const NEAR: number = 3;
/** A watched production that began well may have failed this many tokens before the error. */
const FAR: number = 12;
/** How many keywords before an error are tried, and how many characters back. */
const MOST_ATTEMPTS: number = 4;
const ATTEMPT_WINDOW: number = 2000;

/** Picks the productions whose keywords get a warning when they are read as names. It is used with one language only. */
export type Watched = (production: Production) => boolean;

const keywords: WeakMap<Watched, Uint8Array> = new WeakMap();

/** Marks the literals of the watched productions, with any spacing. */
export function watchedKeywords({ symbols, rules }: NumberedGrammar, watched: Watched | undefined): Uint8Array {
  if (!watched) return new Uint8Array(symbols.length);
  if (!keywords.has(watched)) {
    const parts = rules.flatMap(({ production, rhs }) => (production && watched(production) ? rhs : []));
    const bases = new Set(parts.map((part) => symbols[part].base));
    keywords.set(
      watched,
      Uint8Array.from(symbols, ({ base, meaning }) => Number(meaning.kind === "literal" && bases.has(base))),
    );
  }
  return keywords.get(watched) as Uint8Array;
}

/**
 * No word is reserved, so a mistake after a keyword can leave a valid program in which that word is a name. This finds
 * the keywords of `watched` productions that lost in that way, and parses on from each to see what it lacked.
 */
export function lostKeywords(earley: Earley, tree: ParseTree, watched: Watched): Diagnostic[] {
  const { chart } = earley;
  const warnings: Diagnostic[] = [];
  for (const edge of [...earley.contestedKeywords]) {
    const production = productionsReading(earley, edge).find(watched);
    if (!production) continue;
    const [start, end] = [chart.edges.data[edge + TOKEN_START], chart.tokenEnd(edge)];
    const token = tree.tokenAt(start);
    if (token === undefined || tree.start(token) !== start || tree.end(token) !== end) continue;
    if (tree.meaning(tree.symbol(token)).kind !== "token") continue;
    const outcome = earley.runFrom(edge);
    const parsedOn = chart.edges.data[earley.arrived[0] + ARRIVAL] > chart.edges.data[edge + ARRIVAL];
    if (outcome === "stuck" && parsedOn) warnings.push(keywordReadAsName(earley, start, end, production.key));
    if (outcome !== "stuck" || warnings.length === MOST_WARNINGS) break;
  }
  return warnings;
}

/**
 * The message for a parser that is stuck. A miswritten macro often leaves its keyword to be read as a name, and then the
 * error is about that other reading. So this also says how far the keyword's own production got.
 */
export function syntaxErrorWithKeywords(earley: Earley, watched: Watched | undefined): Diagnostic {
  if (earley.input.gaps) return syntaxError(earley);
  const arrived = [...earley.arrived];
  const error = earley.position.start;
  const tokens = lastTokens(earley);
  const firstItem = earley.chart.items.length;
  earley.reopen(arrived);
  const attempt =
    progressOf(earley, earley.contestedKeywords) ??
    tooLoose(earley, firstItem, watched) ??
    failedAttempt(earley, [...tokens.keys()], error, watched);
  earley.reopen(arrived);
  return syntaxError(earley, { recent: [...tokens.values()].slice(-NEAR), watched, attempt });
}

/** The last `FAR` tokens that the parser has read, by their starts and in their order. */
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

/** For an unfiltered column: how far a production has come that began with one of the `keywords`, which are edges. */
function progressOf({ chart, tables, column }: Earley, keywords: readonly number[]): ErrorContext["attempt"] {
  const { grammar } = tables;
  const begun = new Map(keywords.map((edge) => [chart.edges.data[edge + DEPARTURE], chart.edges.data[edge + SYMBOL]]));
  for (let entry = chart.columns.data[column + FIRST_WAITING]; entry < chart.waiting.length; entry += WAITING_SIZE) {
    const item = chart.waiting.data[entry + WAITER];
    const dot = chart.items.data[item + DOT];
    const { production, firstDot, rhs } = grammar.rules[grammar.ruleAt[dot]];
    if (!production || begun.get(chart.items.data[item + ORIGIN]) !== rhs[0] || tables.canSkip[dot]) continue;
    const symbols = production.symbols.map(formatSymbol);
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
 * A watched production is complete, but what follows needs another nonterminal in its place, as an `else` needs a closed
 * statement. The items from `firstItem` on are those of the column at which the parser is stuck.
 */
function tooLoose(earley: Earley, firstItem: number, watched: Watched | undefined): ErrorContext["attempt"] {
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
      if (meaning.kind !== "nonterminal" || !goesOn(earley, chart.addEdge(id, start, from * 2, origin), from)) continue;
      const wrapped = wrapToFit(grammar.language, [meaning.name], production.nonterminal, "…");
      if (!wrapped) continue;
      const [type, needed] = [production.nonterminal, meaning.name].map(withArticle);
      const message = `${production.key} is ${type}, but what follows needs ${needed} here; ${wrapped} would fit`;
      return { notes: [{ span: input.locate(start, from), message }] };
    }
  }
  return undefined;
}

/** The nearest keyword whose production failed shortly before the error. `starts` are those of the last tokens. */
function failedAttempt(
  earley: Earley,
  starts: readonly number[],
  error: number,
  watched: Watched | undefined,
): ErrorContext["attempt"] {
  const { chart, input, position } = earley;
  for (const edge of earley.contestedKeywords.slice(-MOST_ATTEMPTS).reverse()) {
    const [start, end] = [chart.edges.data[edge + TOKEN_START], chart.tokenEnd(edge)];
    const productions = productionsReading(earley, edge);
    const production = productions.find((each) => watched?.(each)) ?? productions[0];
    if (!production || start < error - ATTEMPT_WINDOW || earley.runFrom(edge) !== "stuck") continue;
    earley.reopen([...earley.arrived]);
    if (position.start >= error || position.start < starts[0]) continue;
    const parsedOn = position.from > end;
    // A name that a sign follows, as in `record.size`, was hardly meant as a keyword.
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

function productionsReading({ chart, tables }: Earley, edge: number): Production[] {
  const { grammar, predictions, lookaheads } = tables;
  const symbol = chart.edges.data[edge + SYMBOL];
  const column = chart.edges.data[edge + DEPARTURE];
  const columns = chart.columns.data;
  const dots = [...predictions.opened(predictions.all[columns[column + PREDICTION]], symbol, lookaheads.any)];
  for (let entry = columns[column + FIRST_WAITING]; entry < columns[column + WAITING_END]; entry += WAITING_SIZE) {
    if (chart.waiting.data[entry + AWAITED] === symbol)
      dots.push(chart.items.data[chart.waiting.data[entry + WAITER] + DOT]);
  }
  return dots.flatMap((dot) => grammar.rules[grammar.ruleAt[dot]].production ?? []);
}
