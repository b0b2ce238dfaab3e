// Turns the tokens that a prover found into text, and has the real parser confirm that the text is ambiguous.
import { bothSpacings } from "../../grammar/guards.ts";
import type { Language, Spacing } from "../../grammar/language.ts";
import { bottomUp, childrenOf, type Node, type Tree, text, withChildren } from "../../grammar/syntax/tree.ts";
import { parserFor } from "../../parser/parser.ts";
import type { ParserRule } from "../../parser/tables/bnf.ts";
import type { Input, InputGap } from "../../parser/tree/input.ts";
import { Source, type Span } from "../../text/source.ts";
import { Writer } from "../../unparser/writer/writer.ts";
import type { TerminalPair } from "../provers/lockstep.ts";
import type { TokenModel } from "./token-model.ts";

/** A text for which the parser has found two trees. */
export interface Witness {
  /** The language that was searched. It may have a `@precedence` more than the user's; see `Stages`. */
  readonly language: Language;
  readonly nonterminal: string;
  readonly text: string;
  readonly readings: readonly [Node, Node];
}

export interface WitnessCandidate {
  readonly start: string;
  readonly input: Input;
}

/** In tokens. The limit is needed because a grammar's shortest text can be exponentially long. */
export const LONGEST_WITNESS: number = 10_000;
const MAX_CONTEXTS: number = 4;

interface WitnessToken {
  readonly terminals: TerminalPair;
  readonly spacing?: Spacing;
}

/**
 * Texts of the user's nonterminals in which `symbol` derives these tokens. Those that are most likely to scan as
 * intended come first.
 */
export function* candidates(
  model: TokenModel,
  symbol: number,
  tokens: readonly TerminalPair[],
): Generator<WitnessCandidate> {
  for (const [start, words] of sentences(
    model,
    symbol,
    tokens.map((terminals) => ({ terminals })),
  )) {
    const texts = words.map(({ terminals }) => model.alphabet.textsFor(terminals));
    const choices = texts.reduce((most, all) => Math.max(most, all.length), 1);
    for (let choice = 0; choice < choices && texts.every((all) => all.length > 0); choice++) {
      const chosen = texts.map((all) => all[Math.min(choice, all.length - 1)]);
      yield { start, input: written(model, words, chosen) };
    }
  }
}

/** The smallest ambiguous part of a candidate, if the parser finds that part ambiguous on its own too. */
export function confirmed(
  model: TokenModel,
  { start, input }: WitnessCandidate,
  keywordsTie: boolean,
): Witness | undefined {
  const found = parserFor(model.language).ambiguityIn(input, start, keywordsTie);
  if (!found) return undefined;
  const [a, b] = found.readings.map((tree) => withNamesForGaps(tree, input));
  if (a.kind !== "node" || b.kind !== "node") return undefined;
  const { nonterminal } = a.production;
  if (found.end - found.start >= input.text.trim().length)
    return { language: model.language, nonterminal, text: input.text, readings: [a, b] };
  const gaps = input.gaps?.filter((gap) => gap.start >= found.start && gap.end <= found.end);
  const moved = gaps?.map((gap, index) => ({
    ...gap,
    index,
    start: gap.start - found.start,
    end: gap.end - found.start,
  }));
  return confirmed(
    model,
    {
      start: nonterminal,
      input: inputOf(input.text.slice(found.start, found.end), moved ?? []),
    },
    keywordsTie,
  );
}

/** The user's rules that contain a helper symbol or a tail, each with the range of positions that it stands for. */
export function usesOf(model: TokenModel, symbol: number): [ParserRule, from: number, to: number][] {
  const { symbols } = model.numbered;
  const tail = model.tails.get(symbol);
  if (tail) return [[tail.rule, tail.from, tail.rule.rhs.length]];
  const holds = (outer: number): boolean =>
    outer === symbol ||
    symbols[outer].rules.some(({ isChain, production, rhs }) => isChain && !production && holds(rhs[0]));
  return model.useful
    .filter(({ production }) => production)
    .flatMap((rule) => rule.rhs.flatMap((each, i) => (holds(symbols[each].base) ? [[rule, i, i + 1] as const] : [])))
    .map(([rule, from, to]) => [rule, from, to]);
}

/** Pairs of a nonterminal and its tokens. A helper symbol or a group is no start, so it is put into a rule that uses it. */
function* sentences(model: TokenModel, symbol: number, words: WitnessToken[]): Generator<[string, WitnessToken[]]> {
  const { symbols } = model.numbered;
  const meaning = symbols[symbol]?.meaning;
  if (meaning?.kind === "nonterminal" && !model.language.isGroup(meaning.name)) {
    yield [meaning.name, words];
    return;
  }
  for (const [{ lhs, rhs, production }, from, to] of usesOf(model, symbol).slice(0, MAX_CONTEXTS)) {
    const [before, after] = [rhs.slice(0, from), rhs.slice(to)].map((part) => shortestWords(model, part));
    const spacing = model.tails.has(symbol) ? undefined : symbols[rhs[from]].spacing;
    const own = words.map((word, i) => (i === 0 && spacing !== "free" ? { ...word, spacing } : word));
    if (production && before && after) yield* sentences(model, symbols[lhs].base, [...before, ...own, ...after]);
  }
}

function shortestWords({ numbered, shortest }: TokenModel, symbols: readonly number[]): WitnessToken[] | undefined {
  const stack = symbols.filter((symbol) => !numbered.isNullable(symbol)).reverse();
  if (stack.reduce((sum, symbol) => sum + shortest.lengths[symbol], 0) > LONGEST_WITNESS) return undefined;
  const words: WitnessToken[] = [];
  for (let symbol = stack.pop(); symbol !== undefined; symbol = stack.pop()) {
    const rule = shortest.rules[symbol];
    if (rule) stack.push(...rule.rhs.toReversed());
    else words.push({ terminals: [symbol, symbol] });
  }
  return words;
}

/**
 * Writes the tokens in the canonical layout. An undefined name stands for itself, and is read like a template's gap.
 */
function written(
  { language, numbered, alphabet }: TokenModel,
  words: readonly WitnessToken[],
  texts: readonly string[],
): Input {
  const writer = new Writer(language, "canonical");
  const gaps: InputGap[] = [];
  for (const [i, { terminals, spacing: imposed }] of words.entries()) {
    const [symbol, other] = terminals.map((terminal) => numbered.symbols[terminal]);
    const spacing = imposed ?? bothSpacings(symbol.spacing, other.spacing) ?? "free";
    if (spacing !== "free") writer.demand(spacing);
    writer.token(texts[i], symbol.meaning.kind === "token" ? symbol.meaning.name : undefined);
    if (!alphabet.isUndefined(symbol)) continue;
    const slot = { kind: "name", name: texts[i], spacing: "free" } as const;
    gaps.push({ start: writer.length - texts[i].length, end: writer.length, index: gaps.length, slot });
  }
  const { length } = writer;
  return inputOf(writer.finish().slice(0, length), gaps);
}

function inputOf(content: string, gaps: readonly InputGap[]): Input {
  const source = new Source("witness", content);
  const locate = (start: number, end: number): Span => source.span(start, end);
  return { text: content, gaps: gaps.length > 0 ? gaps : undefined, locate };
}

function withNamesForGaps(root: Tree, { gaps = [] }: Input): Tree {
  return bottomUp(root, childrenOf, (tree, below: Tree[]) =>
    tree.kind === "gap" ? text(gaps[tree.index].slot.name) : withChildren(tree, below),
  );
}
