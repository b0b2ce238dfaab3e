// The "expected …" part of a syntax error.
import { chainsFrom } from "../../grammar/chains.ts";
import { ADJACENT, allows } from "../../grammar/guards.ts";
import type { Language, Spacing } from "../../grammar/language.ts";
import { shownName } from "../../grammar/symbols.ts";
import { quote, withArticle } from "../../text/words.ts";
import { AWAITED, DOT, FIRST_WAITING, ORIGIN, WAITER, WAITING_SIZE } from "../earley/chart.ts";
import type { Earley } from "../earley/earley.ts";
import type { ScanPosition } from "../scan/position.ts";
import type { RuleSymbol } from "../tables/bnf.ts";
import { COMPLETE, END, type NumberedGrammar } from "../tables/numbered-grammar.ts";

const MAX_EXPECTED: number = 4;

const CONDITIONS: Readonly<Record<Spacing, string>> = {
  free: "",
  glued: " with no space before it",
  spaced: " after a space",
  sameLine: " on the same line",
  spacedOnLine: " after a space, on the same line",
  newLine: " on a new line",
};

/** A symbol that an item of the stuck column awaits. The other fields rank it. */
interface Expectation {
  readonly words: readonly string[];
  /** The column at which the item's rule began. */
  readonly origin: number;
  /** How many symbols the item's left side can begin with. That is more for a construct that contains another. */
  readonly breadth: number;
  /** How many more symbols the item would need. */
  readonly remaining: number;
  readonly isSeparator: boolean;
  /** Whether the symbol is punctuation that something must follow. */
  readonly isOperator: boolean;
  readonly symbol: number;
}

/**
 * Names at most a few of the things that the stuck parser awaits. Its column must have been rebuilt without look-ahead.
 * If there are too many, this prefers those that begin with a `helpful` terminal. If those are too many as well, it
 * names what continues the outermost open construct, and a separator.
 */
export function expectedWords(earley: Earley, helpful: readonly number[]): string[] {
  const awaited = expectations(earley).sort(
    (a, b) => a.origin - b.origin || b.breadth - a.breadth || a.remaining - b.remaining,
  );
  const wordsOf = (some: readonly Expectation[]): string[] => [...new Set(some.flatMap(({ words }) => words))];
  if (wordsOf(awaited).length <= MAX_EXPECTED) return wordsOf(awaited);
  const outermost = awaited.filter(({ origin }) => origin === awaited[0].origin);
  // After a complete text, listing the first few of many operators would suggest that there are no others.
  const end = wordsOf(awaited.filter(({ symbol }) => symbol === END));
  const operators = wordsOf(awaited.filter(({ isOperator }) => isOperator));
  if (end.length > 0 && operators.length >= MAX_EXPECTED) return ["an operator", ...end];
  const { lookaheads, grammar } = earley.tables;
  const begins = lookaheads.allowedBy(lookaheads.of(helpful));
  const { boundary } = earley.position;
  const helping = wordsOf(
    awaited.filter(
      ({ symbol }) => begins[symbol] && (boundary === ADJACENT || allows(grammar.symbols[symbol].spacing, boundary)),
    ),
  );
  if (helping.length > 0 && helping.length < MAX_EXPECTED) return helping;
  const separators = awaited.filter(({ isSeparator }) => isSeparator);
  return [...new Set([...wordsOf(outermost).slice(0, MAX_EXPECTED - 1), ...wordsOf(separators).slice(0, 1)])];
}

/** The symbols that could have come next. */
export function acceptableSymbols(earley: Earley): RuleSymbol[] {
  return earley.tables.grammar.symbols.filter(({ id }) => earley.accepts(id));
}

/** Gives `an expression` for a name with that label, and `an Exp` for a name without one. */
export function describeName(language: Language, name: string): string {
  return labelOf(language, name) ?? withArticle(shownName(language, name));
}

function expectations({ chart, column, tables, position }: Earley): Expectation[] {
  const { grammar, predictions } = tables;
  const found: Expectation[] = [];
  for (let entry = chart.columns.data[column + FIRST_WAITING]; entry < chart.waiting.length; entry += WAITING_SIZE) {
    const item = chart.waiting.data[entry + WAITER];
    const dot = chart.items.data[item + DOT];
    const symbol = grammar.symbols[chart.waiting.data[entry + AWAITED]];
    let remaining = 0;
    for (let next = dot + 1; grammar.awaited[next] !== COMPLETE; next++) remaining += 1 - tables.canSkip[next];
    found.push({
      words: describe(grammar, symbol, position),
      origin: chart.items.data[item + ORIGIN],
      symbol: symbol.id,
      breadth: predictions
        .predictedBy(predictions.extend(predictions.all[0], tables.lhsAt[dot]))
        .reduce((a, b) => a + b, 0),
      remaining: remaining + tables.canSkip[dot],
      isSeparator: symbol.meaning.kind === "literal" && grammar.symbols[tables.lhsAt[dot]].meaning.kind === "plus",
      isOperator: symbol.meaning.kind === "literal" && !/\p{L}/u.test(symbol.meaning.text) && remaining > 0,
    });
  }
  return found;
}

function describe(grammar: NumberedGrammar, { meaning, spacing }: RuleSymbol, position: ScanPosition): string[] {
  const { input, gap, boundary } = position;
  const inTemplate = input.gaps !== undefined;
  const condition = allows(spacing, boundary) ? "" : CONDITIONS[spacing];
  if (meaning.kind === "literal") return [quote(meaning.text) + condition];
  if (!("name" in meaning)) return [inTemplate ? "the end of the template" : "the end of the text"];
  // A token under a `@not` that names it has become a symbol without a name or a text.
  if (meaning.name === "") return [];
  const { language } = grammar;
  if (language.isGroup(meaning.name)) {
    // A group has no name to show, so it is described by what it can begin with.
    const { openings } = grammar.symbols[grammar.find("name", meaning.name) as number];
    return openings.flatMap(({ first }) => {
      const symbol = grammar.symbols[first];
      return describe(grammar, spacing === "free" ? symbol : { ...symbol, spacing }, position);
    });
  }
  const beginnings = language.labels.has(meaning.name) ? undefined : onlyLiteralsBegin(grammar, meaning.name);
  const label = beginnings?.length === 1 ? undefined : labelOf(language, meaning.name);
  const literals = label ? undefined : beginnings;
  // The author of a template needs the grammar's names too, since they are the types of gaps.
  const name = label && inTemplate ? `${label} (${meaning.name})` : (label ?? withArticle(meaning.name));
  return (literals && !gap ? literals.map(quote) : [name]).map((words) => words + condition);
}

/** A name's own label, or else that of the nearest name that derives it by chain productions. */
function labelOf(language: Language, name: string): string | undefined {
  if (language.tokens.has(name)) return language.labels.get(name);
  const distances = [...language.labels].map(([labelled, label]) => ({
    label,
    distance: chainsFrom(language, labelled).get(name)?.length ?? Infinity,
  }));
  return distances.filter(({ distance }) => distance < Infinity).sort((a, b) => a.distance - b.distance)[0]?.label;
}

/** The literals that a nonterminal begins with, if they are few and it begins with nothing else. */
function onlyLiteralsBegin(grammar: NumberedGrammar, name: string): string[] | undefined {
  const firsts = firstSymbols(grammar, name);
  const literals = new Set(firsts.flatMap(({ meaning }) => (meaning.kind === "literal" ? meaning.text : [])));
  const areAll = firsts.every(({ meaning }) => meaning.kind === "literal");
  return areAll && literals.size > 0 && literals.size < MAX_EXPECTED ? [...literals] : undefined;
}

/** The symbols without rules that a nonterminal can begin with. */
export function firstSymbols(grammar: NumberedGrammar, name: string): RuleSymbol[] {
  const reached = new Set([grammar.find("name", name) as number]);
  for (const id of reached) for (const { first } of grammar.symbols[id].openings) reached.add(first);
  return Array.from(reached, (id) => grammar.symbols[id]).filter(({ rules }) => rules.length === 0);
}
