// Proves that `@prefer` and `@greedy` settle a place for all its texts.
//
// Take a smallest text that has two trees which nothing beats. Both are made of best subtrees, so they are an innermost
// ambiguity (see `Prover`) at some place. No such pair exists there if the first difference between any two trees of
// that place is one that the preferences order. So a language is free of ties if each place is cleared or settled.
import { isGreedy } from "../../grammar/language.ts";
import { prefers } from "../../grammar/preferences.ts";
import type { ParserRule } from "../../parser/tables/numbered-grammar.ts";
import type { GrammarPlace, PlainRule } from "../model/plain-grammar.ts";
import { intersects, propagate, SymbolSets, type Terminals } from "../model/sets.ts";
import type { TokenModel } from "../witnesses/token-model.ts";
import type { Ends } from "./ends.ts";

export class Settled {
  private readonly first: readonly Terminals[];
  private readonly follow: readonly Terminals[];
  private readonly useful: ReadonlySet<ParserRule>;
  /** By symbol, not 0 if two of its trees that begin at one token may first differ in something that is not ordered. */
  private readonly isOpen: readonly bigint[];

  constructor(
    private readonly model: TokenModel,
    private readonly ends: Ends,
  ) {
    const { numbered, useful } = model;
    this.useful = new Set(useful);
    this.first = new SymbolSets(model.grammar, "first").wide;
    const seeds = numbered.symbols.map(() => 0n);
    const endings: [number, number][] = [];
    for (const { lhs, rhs } of useful) {
      for (const [i, symbol] of rhs.entries()) {
        seeds[this.baseOf(symbol)] |= this.firstOf(rhs.slice(i + 1));
        if (this.isNullable(rhs.slice(i + 1))) endings.push([lhs, this.baseOf(symbol)]);
      }
    }
    this.follow = propagate(seeds, endings);
    this.isOpen = propagate(
      numbered.symbols.map(({ id }) => (this.hasOpenChoice(id) ? 1n : 0n)),
      useful.flatMap(({ lhs, rhs }) => rhs.map((symbol) => [this.baseOf(symbol), lhs] as const)),
    );
  }

  isSettled([a, b]: GrammarPlace): boolean {
    const { grammar, numbered } = this.model;
    const below = (rule: PlainRule): PlainRule[] =>
      numbered.isInclusion(rule.origin) ? grammar.rulesOf[rule.rhs[0]].flatMap(below) : [rule];
    const settles = (left: PlainRule, right: PlainRule): boolean =>
      left.origin.production === right.origin.production
        ? this.isOrderedWithin(left.origin) && this.isOrderedWithin(right.origin)
        : this.areOrdered(left.origin, right.origin) || !this.ends.mayShareText(left, right);
    return below(a).every((left) => below(b).every((right) => settles(left, right)));
  }

  private isOrderedWithin(rule: ParserRule): boolean {
    return !this.hasOpenList(rule) && rule.rhs.every((symbol) => this.isOpen[this.baseOf(symbol)] === 0n);
  }

  /** A choice is harmless if it is ordered, or if the next token decides it. */
  private hasOpenChoice(symbol: number): boolean {
    const { numbered } = this.model;
    if (numbered.symbols[symbol].meaning.kind !== "nonterminal") return false;
    const rulesOf = (each: number): ParserRule[] =>
      numbered.symbols[each].rules
        .filter((rule) => this.useful.has(rule))
        .flatMap((rule) => (numbered.isInclusion(rule) ? rulesOf(rule.rhs[0]) : [rule]));
    const rules = rulesOf(symbol);
    const next = rules.map((rule) => this.nextTokens(rule, 0));
    const clash = (i: number, j: number): boolean =>
      rules[i].production !== rules[j].production &&
      (intersects(next[i], next[j]) || this.isNullable([...rules[i].rhs, ...rules[j].rhs])) &&
      !this.areOrdered(rules[i], rules[j]);
    return rules.some((rule, i) => this.hasOpenList(rule) || rules.slice(0, i).some((_, j) => clash(i, j)));
  }

  /** Whether the rule has a list that is not greedy, and could both go on and stop before one token. */
  private hasOpenList(rule: ParserRule): boolean {
    const { symbols } = this.model.numbered;
    // What a helper symbol holds is the list's element, and its separator.
    const partsOf = (symbol: number): number[] =>
      symbols[symbol].meaning.kind === "nonterminal" || symbols[symbol].rules.length === 0
        ? [symbol]
        : symbols[symbol].rules.flatMap(({ rhs }) => rhs.filter((each) => each !== symbol).flatMap(partsOf));
    return (rule.production?.symbols ?? []).some((written, i) => {
      if (written.kind !== "list" || isGreedy(written)) return false;
      const after = this.nextTokens(rule, i + 1);
      return partsOf(this.baseOf(rule.rhs[i])).some(
        (part) => this.isNullable([part]) || intersects(this.firstOf([part]), after),
      );
    });
  }

  private areOrdered({ production: a }: ParserRule, { production: b }: ParserRule): boolean {
    const { language } = this.model;
    return a !== undefined && b !== undefined && (prefers(language, a, b) || prefers(language, b, a));
  }

  /** The tokens that can come next at this position of a rule. */
  private nextTokens({ lhs, rhs }: ParserRule, position: number): Terminals {
    const rest = rhs.slice(position);
    return this.firstOf(rest) | (this.isNullable(rest) ? this.follow[lhs] : 0n);
  }

  private firstOf(symbols: readonly number[]): Terminals {
    let first = 0n;
    for (const symbol of symbols) {
      first |= this.first[this.baseOf(symbol)];
      if (!this.isNullable([symbol])) break;
    }
    return first;
  }

  private isNullable(symbols: readonly number[]): boolean {
    return symbols.every((symbol) => this.model.numbered.isNullable(symbol));
  }

  private baseOf(symbol: number): number {
    return this.model.numbered.symbols[symbol].base;
  }
}
