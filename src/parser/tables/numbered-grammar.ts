import { isChain } from "../../grammar/chains.ts";
import {
  ADJACENT,
  AFTER_SPACE,
  allows,
  bothGuards,
  formatGuard,
  isFree,
  NO_GUARD,
  seesLines,
  sortedExclusions,
} from "../../grammar/guards.ts";
import type { GrammarSymbol, Greed, Guard, Language, Production, Repetition } from "../../grammar/language.ts";
import { spellingIn } from "../../grammar/lexical.ts";
import { leftOutByChains } from "../../grammar/operators/later.ts";
import { type ClassSet, classesOf, setOf } from "../../grammar/precedence/classes.ts";
import { operatorsOf } from "../../grammar/precedence/operators.ts";
import { keyOfSpelling, type Spelling } from "../../regular/caseless.ts";
import { OBJECT_BYTES, reserveMemory } from "../../text/memory.ts";
import type { ParserRule, RuleSymbol, SymbolMeaning } from "./bnf.ts";
import { beginnersOf, exclusionOf } from "./exclusions.ts";

/** The terminal that stands for the end of the text. */
export const END: number = 0;
/** In `NumberedGrammar.awaited`, a dot at the end of its rule. */
export const COMPLETE: number = -1;

/**
 * A language as plain BNF with numbered symbols, rules and dots. Lists, options, guards and precedence are compiled
 * away.
 */
export class NumberedGrammar {
  readonly symbols: RuleSymbol[] = [];
  readonly rules: ParserRule[] = [];
  /** For each dot, the index of its rule. */
  readonly ruleAt: Int32Array;
  /** For each dot, the symbol after it, or `COMPLETE`. */
  readonly awaited: Int32Array;
  /** Whether any symbol is under `~` or `_`. */
  readonly hasSpacing: boolean;
  /** For each base symbol, itself and its variants. */
  readonly variants: readonly (readonly RuleSymbol[])[];
  /** The terminals that stand for a literal that is left out. */
  readonly omitted: readonly RuleSymbol[];
  /** Whether a line end means more than other whitespace. */
  readonly seesLines: boolean;
  private readonly ids: Map<string, number> = new Map();
  private readonly acceptRules: Map<string, ParserRule> = new Map();
  private readonly alone: Map<number, ReadonlySet<number>> = new Map();
  private readonly beginners: Map<string, ReadonlySet<number>> = new Map();
  /** The rules before those of variants are added. */
  private readonly baseRules: readonly ParserRule[];
  private dots: number = 0;

  constructor(readonly language: Language) {
    this.intern("end", { kind: "end" });
    const ranked = operatorsOf(language).nonterminals;
    const narrowed = new Map([...leftOutByChains(language)].filter(([chain]) => !ranked.has(chain.slots[0].name)));
    const leftOut = new Set([...narrowed.values()].flatMap((twins) => [...twins.keys()]));
    const split = new Set(Array.from(leftOut, ({ nonterminal }) => nonterminal));
    for (const production of language.productions.values()) {
      const { nonterminal } = production;
      if (ranked.has(nonterminal)) continue;
      const twins = narrowed.get(production);
      const rhs = twins ? [this.narrowed(production, twins, leftOut)] : this.rightSideOf(production);
      const isInCore = split.has(nonterminal) && !leftOut.has(production);
      this.addRule(isInCore ? this.core(nonterminal) : this.named(nonterminal), rhs, isChain(production), production);
    }
    for (const name of ranked) this.addClasses(name);
    const accept = this.intern("accept", { kind: "accept" });
    for (const name of language.names) this.acceptRules.set(name, this.addRule(accept, [this.named(name), END], false));
    for (const [key, id] of [...this.ids])
      if (key.startsWith("plus ")) this.acceptRules.set(key, this.addRule(accept, [id, END], false));
    this.addOmissions();
    this.findEmptyRules();
    this.baseRules = [...this.rules];
    // The array grows during this loop, as variants call for further variants.
    for (const symbol of this.symbols) if (symbol.id !== accept) this.addOpenings(symbol);

    const spacings = [...new Set(this.symbols.map(({ spacing }) => spacing))];
    const variants: RuleSymbol[][] = this.symbols.map(() => []);
    for (const symbol of this.symbols) variants[symbol.base].push(symbol);
    this.variants = variants;
    this.omitted = this.symbols.filter(isOmitted);
    this.hasSpacing = spacings.some((each) => allows(each, ADJACENT) !== allows(each, AFTER_SPACE));
    this.seesLines = this.omitted.length > 0 || spacings.some(seesLines);
    this.ruleAt = new Int32Array(this.dots);
    this.awaited = new Int32Array(this.dots).fill(COMPLETE);
    for (const { index, rhs, firstDot } of this.rules) {
      this.ruleAt.fill(index, firstDot, firstDot + rhs.length + 1);
      this.awaited.set(rhs, firstDot);
    }
  }

  /** The rule `accept : name end`. The name may also be a `listStart`. */
  acceptRule(name: string): ParserRule {
    return this.acceptRules.get(name) as ParserRule;
  }

  find(kind: "name" | "element" | "option" | `${Greed} option`, name: string): number | undefined {
    return this.ids.get(`${kind} ${name}`);
  }

  /** The symbol that a gap of this name is read as. It stands for a whole tree, so no precedence constrains it. */
  findForGap(name: string): number | undefined {
    return this.ids.get(`classes ${name} ${setOf([0])}`) ?? this.ids.get(`core ${name}`) ?? this.find("name", name);
  }

  /** Whether the rule only says that one set of a nonterminal's trees is part of another. It never has a node. */
  isInclusion({ lhs, production }: ParserRule): boolean {
    return !production && this.symbols[lhs].meaning.kind === "nonterminal";
  }

  findVariant(base: number, guard: Guard): number | undefined {
    const find = (each: Guard | undefined): number | undefined =>
      each && (isFree(each) ? base : this.ids.get(formatGuard(each) + base));
    return find(guard) ?? find(this.neededPart(guard, base));
  }

  /** Whether a text of `symbol` can begin with something that a `@not` lists. */
  canBeginWith(symbol: number, exclusion: string): boolean {
    if (!this.beginners.has(exclusion))
      this.beginners.set(exclusion, beginnersOf(this.symbols, this.baseRules, exclusion));
    const { base, excluded } = this.symbols[symbol];
    return !excluded?.includes(exclusion) && (this.beginners.get(exclusion) as ReadonlySet<number>).has(base);
  }

  emptyRulesOf(symbol: number): readonly ParserRule[] {
    return this.symbols[this.symbols[symbol].base].emptyRules;
  }

  isNullable(symbol: number): boolean {
    return this.emptyRulesOf(symbol).length > 0;
  }

  /** The base symbols that can be all of this one's text, itself among them. */
  derivedAlone(symbol: number): ReadonlySet<number> {
    const { symbols, rules, ruleAt } = this;
    const known = this.alone.get(symbol);
    if (known) return known;
    const reached = new Set([symbols[symbol].base]);
    for (const each of reached) {
      for (const { first, dot } of symbols[each].openings) {
        const { rhs, firstDot } = rules[ruleAt[dot]];
        if (rhs.slice(dot - firstDot).every((rest) => this.isNullable(rest))) reached.add(symbols[first].base);
      }
    }
    this.alone.set(symbol, reached);
    return reached;
  }

  isTerminal(symbol: number): boolean {
    const { kind } = this.symbols[symbol].meaning;
    return kind === "literal" || kind === "token" || kind === "end";
  }

  /** The literals, and the tokens that some production uses, with any spacing. */
  get scanned(): RuleSymbol[] {
    return this.symbols.filter(({ meaning }) =>
      meaning.kind === "literal" ? !meaning.omission : meaning.kind === "token" && this.language.used.has(meaning.name),
    );
  }

  /**
   * The rules of a nonterminal with precedence. Each class of its trees and each set that an operand takes becomes a
   * symbol with the nonterminal's meaning. A set has a chain rule, an *inclusion*, to each of its largest parts.
   */
  private addClasses(name: string): void {
    const { language } = this;
    const { count, rules } = classesOf(operatorsOf(language), language.productionsOf(name));
    const singles = Array.from({ length: count }, (_, i) => setOf([i]));
    const all = setOf(singles.keys());
    const symbolOf = (set: ClassSet): number =>
      set === all ? this.named(name) : this.intern(`classes ${name} ${set}`, { kind: "nonterminal", name });
    for (const { production, result, operands } of rules) {
      const rhs = production.symbols.map((symbol, i) =>
        operands[i] === undefined ? this.symbolFor(symbol) : this.variant(symbolOf(operands[i]), symbol),
      );
      this.addRule(symbolOf(singles[result]), rhs, isChain(production), production);
    }
    const size = (set: ClassSet): number => singles.filter((single) => set & single).length;
    const sets = new Set([all, ...rules.flatMap(({ operands }) => operands.flatMap((each) => each ?? [])), ...singles]);
    const largestFirst = [...sets].map((set) => ({ set, size: size(set) })).sort((a, b) => b.size - a.size);
    for (const whole of largestFirst) {
      let rest = whole.set;
      for (const { set: part } of largestFirst) {
        if (part === whole.set || (part & rest) !== part) continue;
        this.addRule(symbolOf(whole.set), [symbolOf(part)], true);
        rest ^= part;
      }
    }
  }

  /** The part of a nonterminal that every later chain production leads to. The nonterminal includes it. */
  private core(name: string): number {
    return this.intern(`core ${name}`, { kind: "nonterminal", name }, (self) =>
      this.addRule(this.named(name), [self], true),
    );
  }

  /** What a later chain leads to: the core, and those productions outside it that only other chains leave out. */
  private narrowed(chain: Production, own: ReadonlyMap<Production, unknown>, leftOut: ReadonlySet<Production>): number {
    const { name } = chain.slots[0];
    const others = this.language.productionsOf(name).filter((each) => leftOut.has(each) && !own.has(each));
    if (others.length === 0) return this.core(name);
    return this.intern(`narrowed ${chain.key}`, { kind: "nonterminal", name }, (self) => {
      this.addRule(self, [this.core(name)], true);
      for (const each of others) this.addRule(self, this.rightSideOf(each), isChain(each), each);
    });
  }

  private rightSideOf({ symbols }: Production): number[] {
    return symbols.map((symbol) => this.symbolFor(symbol));
  }

  private symbolFor(symbol: GrammarSymbol): number {
    if (symbol.kind === "literal") return this.variant(this.literal(symbol), symbol);
    return this.variant(symbol.kind === "name" ? this.named(symbol.name) : this.repetition(symbol), symbol);
  }

  private literal(spelling: Spelling): number {
    const { text, isCaseless } = spelling;
    return this.intern(`literal ${keyOfSpelling(spelling)}`, { kind: "literal", text, isCaseless });
  }

  private named(name: string): number {
    const pattern = this.language.tokens.get(name)?.pattern;
    return this.intern(`name ${name}`, pattern ? { kind: "token", name, pattern } : { kind: "nonterminal", name });
  }

  private repetition(list: Repetition): number {
    const { name, repeat } = list;
    const separator = spellingIn(list);
    const helper = (key: string, kind: "element" | "option" | "star" | "plus", single: number): number =>
      this.intern(key, { kind, name, greed: kind === "option" || kind === "star" ? list.greed : undefined }, (self) => {
        this.addRule(self, [single], true);
        if (kind === "option" || kind === "star") this.addRule(self, [], false);
        const between = kind === "plus" && separator !== undefined ? [this.literal(separator)] : [];
        if (kind === "plus") this.addRule(self, [self, ...between, single], false);
      });
    // Greed changes how it derives the empty text; see `Preferences`.
    const greed = list.greed ? `${list.greed} ` : "";
    if (repeat === "?") return helper(`${greed}option ${name}`, "option", this.named(name));
    const element = helper(`element ${name}`, "element", this.named(name));
    const plus = helper(listStart(name, separator), "plus", element);
    return repeat === "+" ? plus : helper(`${greed}star ${plus}`, "star", plus);
  }

  /** Gives each rule a twin for each choice of its literals that may be left out. */
  private addOmissions(): void {
    for (const { lhs, rhs, production } of [...this.rules]) {
      let choices = [rhs];
      for (const [i, symbol] of production?.symbols.entries() ?? []) {
        if (symbol.kind !== "literal" || !symbol.omission) continue;
        const { text, isCaseless, omission } = symbol;
        const id = this.intern(`${omission} ${keyOfSpelling(symbol)}`, { kind: "literal", text, isCaseless, omission });
        choices = choices.flatMap((each) => [each, each.with(i, id)]);
      }
      for (const each of choices.slice(1)) this.addRule(lhs, each, false, production);
    }
  }

  private variant(base: number, { spacing, excluded }: Guard): number {
    const guard = { spacing, excluded };
    if (isFree(guard)) return base;
    if (this.isTerminal(base) && excluded?.includes(exclusionOf(this.symbols[base].meaning)))
      return this.intern("nothing", { kind: "element", name: "" });
    return this.intern(formatGuard(guard) + base, this.symbols[base].meaning, undefined, { base, ...guard });
  }

  /**
   * The part of a guard that bears on `base`, or undefined if no text of it meets the guard. Where nothing does, the base
   * itself serves. That keeps the grammar small, and spares the LR parser conflicts between a rule and its own copy.
   */
  private neededPart({ spacing, excluded = [] }: Guard, base: number): Guard | undefined {
    const symbol = this.symbols[base];
    if (isOmitted(symbol)) return NO_GUARD;
    if (excluded.includes(exclusionOf(symbol.meaning))) return undefined;
    return { spacing, excluded: sortedExclusions(excluded.filter((each) => this.canBeginWith(base, each))) };
  }

  private intern(
    key: string,
    meaning: SymbolMeaning,
    define?: (id: number) => void,
    variant?: Guard & { base: number },
  ): number {
    const known = this.ids.get(key);
    if (known !== undefined) return known;
    const id = this.symbols.length;
    const { base, spacing, excluded } = variant ?? { base: id, ...NO_GUARD };
    this.ids.set(key, id);
    this.symbols.push({
      id,
      meaning,
      spacing,
      excluded,
      base,
      rules: [],
      emptyRules: [],
      openings: [],
      opens: [],
      chainedFrom: [],
    });
    define?.(id);
    return id;
  }

  private addRule(lhs: number, rhs: readonly number[], isChain: boolean, production?: Production): ParserRule {
    reserveMemory(10 * OBJECT_BYTES);
    const rule = { index: this.rules.length, lhs, rhs, firstDot: this.dots, isChain, production };
    this.dots += rhs.length + 1;
    this.rules.push(rule);
    this.symbols[lhs].rules.push(rule);
    return rule;
  }

  /** Finds the nullable symbols, by iterating to a fixed point. */
  private findEmptyRules(): void {
    let undecided = this.rules.filter(({ rhs }) => !rhs.some((symbol) => this.isTerminal(symbol)));
    for (let before = Infinity; undecided.length < before; ) {
      before = undecided.length;
      undecided = undecided.filter((rule) => {
        const isEmpty = rule.rhs.every((symbol) => this.isNullable(symbol));
        if (isEmpty) this.symbols[rule.lhs].emptyRules.push(rule);
        return !isEmpty;
      });
    }
    // An empty node takes the rule below an inclusion, so that the inclusion needs no node of its own.
    const below = (rule: ParserRule): ParserRule[] =>
      this.isInclusion(rule) ? this.emptyRulesOf(rule.rhs[0]).flatMap(below) : [rule];
    for (const { emptyRules } of this.symbols) emptyRules.splice(0, Infinity, ...emptyRules.flatMap(below));
  }

  /** Gives a variant a copy of its base symbol's rules, and records the openings of each rule of `symbol`. */
  private addOpenings(symbol: RuleSymbol): void {
    if (symbol.base !== symbol.id) {
      for (const rule of this.symbols[symbol.base].rules)
        if (!symbol.excluded?.includes(rule.production?.key ?? ""))
          this.addRule(symbol.id, rule.rhs, rule.isChain, rule.production);
    }
    for (const rule of symbol.rules) {
      for (const [position, written] of rule.rhs.entries()) {
        const { base } = this.symbols[written];
        const both = bothGuards(symbol, this.symbols[written]);
        const guard = both && (isFree(both) ? both : this.neededPart(both, base));
        if (guard) {
          const first = this.variant(base, guard);
          const opening = { lhs: symbol.id, first, dot: rule.firstDot + position + 1 };
          symbol.openings.push(opening);
          if (rule.isChain) this.symbols[first].chainedFrom.push(symbol.id);
          else this.symbols[first].opens.push(opening);
        }
        if (!this.isNullable(written)) break;
      }
    }
  }
}

export function isOmitted({ meaning }: RuleSymbol): boolean {
  return meaning.kind === "literal" && meaning.omission !== undefined;
}

/** The name under which a text is parsed as one or more elements of a list that the language has. */
export function listStart(element: string, separator: Spelling | undefined): string {
  return `plus ${element} ${separator ? keyOfSpelling(separator) : ""}`;
}
