import { bothGuards, formatGuard, isFree, NO_GUARD } from "../../grammar/guards.ts";
import type { Guard, Language } from "../../grammar/language.ts";
import { parserFor } from "../../parser/parser.ts";
import type { ParserRule } from "../../parser/tables/bnf.ts";
import { isOmitted, type NumberedGrammar } from "../../parser/tables/numbered-grammar.ts";
import { PlainGrammar, type PlainRule, shortestTexts } from "../model/plain-grammar.ts";
import type { Alphabet } from "./alphabet.ts";

/**
 * Removing empty rules doubles a rule for each nullable symbol in it. After this many, the rest of the rule becomes a
 * symbol of its own, a `Tail`, which keeps the growth linear.
 */
const MAX_NULLABLE: number = 5;

/** A symbol for the part of a rule from some position on. */
export interface Tail {
  readonly rule: ParserRule;
  readonly from: number;
  readonly guard: Guard;
}

/**
 * Converts a language to a `PlainGrammar`. Its symbols are the parser's, followed by the tails. Each derives the same
 * texts as before, except the empty one.
 */
export class TokenModel {
  readonly numbered: NumberedGrammar;
  readonly grammar: PlainGrammar;
  readonly tails: Map<number, Tail> = new Map();
  /** The parser's rules that can occur in a tree of one of the starts. */
  readonly useful: readonly ParserRule[];
  /**
   * The symbols whose places must be checked. A variant with a guard is left out, since its texts are among its
   * base's.
   */
  readonly nonterminals: readonly number[];
  readonly shortest: ReturnType<typeof shortestTexts>;
  private readonly tailIds: Map<string, number> = new Map();

  constructor(
    readonly language: Language,
    starts: Iterable<string>,
    readonly alphabet: Alphabet,
  ) {
    this.numbered = parserFor(language).tables.grammar;
    const { symbols } = this.numbered;
    const all = this.expandAll();
    const partners = [...alphabet.partners, ...Array.from(this.tails, () => [])];
    this.shortest = shortestTexts(new PlainGrammar(all, partners));
    const hasText = (symbol: number): boolean => this.shortest.lengths[symbol] < Infinity;
    const productive = new PlainGrammar(
      all.filter(({ rhs }) => rhs.every(hasText)),
      partners,
    );

    const bases = new Set(Array.from(starts, (name) => this.numbered.find("name", name) as number));
    const useful: ParserRule[] = [];
    for (const base of bases) {
      for (const rule of symbols[base].rules) {
        if (!rule.rhs.every((symbol) => hasText(symbol) || this.numbered.isNullable(symbol))) continue;
        useful.push(rule);
        for (const symbol of rule.rhs) bases.add(symbols[symbol].base);
      }
    }
    const reached = new Set(bases);
    for (const symbol of reached)
      for (const { rhs } of productive.rulesOf[symbol]) for (const each of rhs) reached.add(each);
    const rules = productive.rules.filter(({ lhs }) => reached.has(lhs)).map((rule, index) => ({ ...rule, index }));
    this.useful = useful;
    this.grammar = new PlainGrammar(rules, partners, alphabet.adjacency);
    this.nonterminals = [...reached].filter((symbol) => isFree(symbols[symbol] ?? this.tails.get(symbol)?.guard));
  }

  private expandAll(): PlainRule[] {
    const { symbols } = this.numbered;
    const rules: PlainRule[] = [];
    const add = (lhs: number, { rule, from, guard }: Tail): void => {
      for (const rhs of this.expand(rule, from, guard, MAX_NULLABLE)) {
        if (rhs.length > 0) rules.push({ index: rules.length, lhs, rhs, origin: rule });
      }
    };
    for (const symbol of symbols) {
      if (symbol.meaning.kind === "accept") continue;
      for (const rule of symbols[symbol.base].rules) {
        // Two trees that tie with a literal left out tie with that literal written, too.
        const isLeftOut = rule.rhs.some((each) => isOmitted(symbols[each]));
        if (!isLeftOut && !symbol.excluded?.includes(rule.production?.key ?? ""))
          add(symbol.id, { rule, from: 0, guard: symbol });
      }
    }
    for (const [id, tail] of this.tails) add(id, tail);
    return rules;
  }

  /**
   * The right sides for the part of `rule` from `from` on, one for each choice of nullable symbols to leave out.
   * `guard` applies to the first symbol that is kept.
   */
  private expand(rule: ParserRule, from: number, guard: Guard, choices: number): number[][] {
    const { numbered } = this;
    if (from === rule.rhs.length) return [[]];
    const isOptional = numbered.isNullable(rule.rhs[from]);
    if (isOptional && choices === 0) {
      const tail = [this.tailFor({ rule, from, guard })];
      return rule.rhs.slice(from).every((symbol) => numbered.isNullable(symbol)) ? [tail, []] : [tail];
    }
    const written = numbered.symbols[rule.rhs[from]];
    const left = choices - Number(isOptional);
    const both = bothGuards(guard, written);
    const first = both && numbered.findVariant(this.withoutHelpers(written.base), both);
    return [
      ...(first === undefined ? [] : this.expand(rule, from + 1, NO_GUARD, left).map((rest) => [first, ...rest])),
      ...(isOptional ? this.expand(rule, from + 1, guard, left) : []),
    ];
  }

  /** Without its empty text an option is its element, and a `*` list is a `+` list. */
  private withoutHelpers(symbol: number): number {
    const { meaning, rules } = this.numbered.symbols[symbol];
    return ["element", "option", "star"].includes(meaning.kind) && rules.length > 0
      ? this.withoutHelpers(rules[0].rhs[0])
      : symbol;
  }

  private tailFor(tail: Tail): number {
    const key = `${tail.rule.index} ${tail.from} ${formatGuard(tail.guard)}`;
    const id = this.tailIds.get(key) ?? this.numbered.symbols.length + this.tails.size;
    this.tailIds.set(key, id);
    this.tails.set(id, tail);
    return id;
  }
}
