// Proves that `@prefer` and `@greedy` settle a place for all its texts.
//
// Take a smallest text that has two trees which nothing beats. Both are made of best subtrees, so they are an innermost
// ambiguity (see `Prover`) at some place. No such pair exists there if the first difference between any two trees of
// that place is one that the preferences order. So a language is free of ties if each place is cleared or settled.
//
// If the two have the same production, their first differing children begin at the same token. They end at different
// ones, since a smaller text has one best tree. So the token after the shorter child stands within the longer one, and
// outside any brackets there. That rules most children out, and the same then holds for the children of the others.
import { greedOf } from "../../grammar/language.ts";
import { prefers } from "../../grammar/preferences.ts";
import type { ParserRule } from "../../parser/tables/bnf.ts";
import type { GrammarPlace, PlainRule } from "../model/plain-grammar.ts";
import { intersects, propagate, SymbolSets, singleton, type Terminals } from "../model/sets.ts";
import type { TokenModel } from "../witnesses/token-model.ts";
import { bracketEffects } from "./brackets.ts";
import type { Ends } from "./ends.ts";

/** What is known of some choices: none can come first, each that can is ordered, or one may not be. */
const CLEAR = 0;
const SETTLED = 1;
const OPEN = 2;
type Finding = typeof CLEAR | typeof SETTLED | typeof OPEN;

function worst(findings: readonly Finding[]): Finding {
  return findings.reduce((a, b) => Math.max(a, b) as Finding, CLEAR);
}

export class Settled {
  /** By symbol, the tokens that can begin its texts, and those that can stand in them outside of brackets. */
  private readonly first: readonly Terminals[];
  private readonly outer: readonly Terminals[];
  private readonly effects: readonly number[];
  private readonly findings: Map<ParserRule, Finding> = new Map();

  constructor(
    private readonly model: TokenModel,
    private readonly ends: Ends,
  ) {
    const { grammar } = model;
    this.effects = bracketEffects(grammar);
    this.first = new SymbolSets(grammar, "first").wide;
    this.outer = propagate(
      grammar.partners.map((all) => all.reduce((set, partner) => set | singleton(partner), 0n)),
      grammar.rules.flatMap(({ lhs, rhs }) => this.outsideBrackets(rhs).map((symbol) => [symbol, lhs] as const)),
    );
  }

  /** A place is "clear" if the proof needs no preference. */
  verdictOn([a, b]: GrammarPlace): "clear" | "settled" | "open" {
    const { grammar, numbered } = this.model;
    const below = (rule: PlainRule): PlainRule[] =>
      numbered.isInclusion(rule.origin) ? grammar.rulesOf[rule.rhs[0]].flatMap(below) : [rule];
    const finding = worst(below(a).flatMap((left) => below(b).map((right) => this.between(left, right))));
    return (["clear", "settled", "open"] as const)[finding];
  }

  private between(left: PlainRule, right: PlainRule): Finding {
    const [one, other] = [left.origin, right.origin];
    if (one.production !== other.production)
      return this.ends.mayShareText(left, right) ? this.order(one, other) : CLEAR;
    if (one.production && one !== other) return OPEN;
    // Without a production these are the rules of one list, and the longer one has all the parts of both.
    const rule = one.rhs.length < other.rhs.length ? other : one;
    if (!this.findings.has(rule)) this.findings.set(rule, this.within(rule));
    return this.findings.get(rule) as Finding;
  }

  private within(root: ParserRule): Finding {
    const { numbered } = this.model;
    // By symbol, the tokens that may follow the shorter of two trees which hold the first difference.
    const nextTo = new Map<number, Terminals>();
    const pending = new Set<number>();
    const enter = (rule: ParserRule, next: Terminals): Finding[] =>
      rule.rhs.map((symbol, i) => {
        const rest = rule.rhs.slice(i + 1);
        const after = this.firstOf(rest) | (this.isNullable(rest) ? next : 0n);
        const { base } = numbered.symbols[symbol];
        const known = nextTo.get(base) ?? 0n;
        const grown = known | (after & this.outer[base]);
        if (!numbered.isTerminal(base) && grown !== known) {
          nextTo.set(base, grown);
          pending.add(base);
        }
        return this.atList(rule, i, after);
      });
    let finding = worst(enter(root, 0n));
    for (const symbol of pending) {
      if (finding === OPEN) break;
      pending.delete(symbol);
      const next = nextTo.get(symbol) as Terminals;
      const lists = numbered.symbols[symbol].rules.flatMap((rule) => enter(rule, next));
      finding = worst([finding, this.atChoice(symbol, next), ...lists]);
    }
    return finding;
  }

  /** Two productions matter if a text of one and a token of `next` can begin a text of the other. */
  private atChoice(symbol: number, next: Terminals): Finding {
    const { numbered } = this.model;
    const { meaning, rules } = numbered.symbols[symbol];
    if (meaning.kind !== "nonterminal") return CLEAR;
    // With precedence, one production has operands of different symbols, whose best trees for one text may differ.
    if (rules.some((rule) => numbered.isInclusion(rule))) return OPEN;
    const starts = rules.map(({ rhs }) => this.firstOf(rhs) | (this.isNullable(rhs) ? next : 0n));
    const findings = rules.flatMap((long) => {
      const first = this.firstOf(long.rhs);
      const goesOn = this.outsideBrackets(long.rhs).some((each) => intersects(this.setOf(this.outer, each), next));
      const shorts = rules.filter((short, i) => goesOn && short !== long && intersects(first, starts[i]));
      return shorts.map((short) => this.order(long, short));
    });
    return worst(findings);
  }

  /** A symbol of a rule matters if it is a list that could both go on and stop before a token of `after`. */
  private atList(rule: ParserRule, position: number, after: Terminals): Finding {
    const { symbols } = this.model.numbered;
    const written = rule.production?.symbols[position];
    if (written?.kind !== "list") return CLEAR;
    // What a helper symbol holds is the list's element, and its separator.
    const partsOf = (symbol: number): number[] =>
      symbols[symbol].meaning.kind === "nonterminal" || symbols[symbol].rules.length === 0
        ? [symbol]
        : symbols[symbol].rules.flatMap(({ rhs }) => rhs.filter((each) => each !== symbol).flatMap(partsOf));
    const mayGoOn = (part: number): boolean => this.isNullable([part]) || intersects(this.firstOf([part]), after);
    if (!partsOf(symbols[rule.rhs[position]].base).some(mayGoOn)) return CLEAR;
    return greedOf(written) ? SETTLED : OPEN;
  }

  private order({ production: a }: ParserRule, { production: b }: ParserRule): Finding {
    const { language } = this.model;
    return a && b && (prefers(language, a, b) || prefers(language, b, a)) ? SETTLED : OPEN;
  }

  /** An opening bracket counts as outside, and a closing one does not. */
  private outsideBrackets(symbols: readonly number[]): number[] {
    let depth = 0;
    return symbols.filter((symbol) => {
      const isOutside = depth === 0;
      depth += this.effects[symbol];
      return isOutside;
    });
  }

  private firstOf(symbols: readonly number[]): Terminals {
    let first = 0n;
    for (const symbol of symbols) {
      first |= this.setOf(this.first, symbol);
      if (!this.isNullable([symbol])) break;
    }
    return first;
  }

  /** The plain grammar may lack a symbol under `~` or `_`, but its base has all its texts. */
  private setOf(sets: readonly Terminals[], symbol: number): Terminals {
    return sets[symbol] | sets[this.model.numbered.symbols[symbol].base];
  }

  private isNullable(symbols: readonly number[]): boolean {
    return symbols.every((symbol) => this.model.numbered.isNullable(symbol));
  }
}
