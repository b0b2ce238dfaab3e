import type { Production } from "../grammar/language.ts";
import type { Diagnostic } from "../text/diagnostic.ts";
import {
  ARRIVAL,
  AWAITED,
  DEPARTURE,
  DOT,
  FIRST_WAITING,
  PREDICTION,
  SYMBOL,
  TOKEN_START,
  WAITER,
  WAITING_END,
  WAITING_SIZE,
} from "./chart.ts";
import type { Earley } from "./earley.ts";
import { keywordReadAsName } from "./errors.ts";
import type { ParseTree } from "./parse-tree.ts";
import type { RuleSet } from "./rules.ts";

const MOST_WARNINGS: number = 20;

/** Picks the productions whose keywords get a warning when they are read as names. It is used with one language only. */
export type Watched = (production: Production) => boolean;

const keywords: WeakMap<Watched, Uint8Array> = new WeakMap();

/** Marks the literals of the watched productions, with any spacing. */
export function watchedKeywords({ symbols, rules }: RuleSet, watched: Watched | undefined): Uint8Array {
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
