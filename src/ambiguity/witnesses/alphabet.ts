import { ADJACENT, allows, bothSpacings } from "../../grammar/guards.ts";
import type { Language } from "../../grammar/language.ts";
import { parserFor } from "../../parser/parser.ts";
import type { RuleSymbol, SymbolMeaning } from "../../parser/tables/bnf.ts";
import { isOmitted } from "../../parser/tables/numbered-grammar.ts";
import { regexOfSpelling, type Spelling, spells } from "../../regular/caseless.ts";
import { exampleInBoth, exampleOutside, sampleOf, TOO_LARGE } from "../../regular/decide.ts";
import { overlaps } from "../../regular/overlaps.ts";
import { difference, exactly, type Regex, sequence, union } from "../../regular/regex.ts";
import { Adjacency } from "../model/adjacency.ts";
import type { TerminalPair } from "../provers/lockstep.ts";

/**
 * The terminals of a language, and which of them are partners: those that can be the same token in two trees of a text.
 *
 * A literal wins over a named token, and a longer token over a shorter one. So two trees tie only if they split the
 * text alike, and at each token have either literals that share a text, or named tokens that do. An undefined name
 * counts as a token that overlaps with no other.
 */
export class Alphabet {
  /** For each symbol of the parser, its partners. */
  readonly partners: readonly (readonly number[])[];
  readonly adjacency: Adjacency;
  private readonly symbols: readonly RuleSymbol[];
  private readonly shared: ReadonlyMap<number, ReadonlySet<number>>;
  private readonly literals: Regex;
  private readonly samples: Map<string, string[]> = new Map();

  /** The `keywords` are treated as partners of the named tokens that match them, in order to find where they win. */
  constructor(
    private readonly language: Language,
    private readonly keywords: ReadonlySet<string> = new Set(),
  ) {
    this.symbols = parserFor(language).tables.grammar.symbols;
    const terminals = this.symbols.filter((symbol) => this.isTerminal(symbol));
    const bases = terminals.filter(({ id, base }) => id === base);
    this.shared = this.sharingTexts(bases);
    this.literals = union(bases.flatMap(({ meaning }) => (meaning.kind === "literal" ? regexOfSpelling(meaning) : [])));
    this.partners = this.symbols.map((a) => {
      const same = this.isTerminal(a) && this.shared.get(a.base);
      const agree = (b: RuleSymbol): boolean => bothSpacings(a.spacing, b.spacing) !== undefined;
      return same ? terminals.filter((b) => same.has(b.base) && agree(b)).map(({ id }) => id) : [];
    });
    const touching = terminals.filter(({ spacing }) => spacing === "glued" || !this.hasWhitespace);
    this.adjacency = new Adjacency(inseparablePairs(terminals, touching));
  }

  isUndefined({ meaning }: RuleSymbol): boolean {
    return meaning.kind === "nonterminal" && !this.language.defines(meaning.name);
  }

  /** The literal that one of the two terminals is, if the other is a named token. */
  keywordOf(terminals: TerminalPair): string | undefined {
    const literals = terminals
      .map((terminal) => this.symbols[terminal].meaning)
      .filter((each) => each.kind === "literal");
    return literals.length === 1 ? literals[0].text : undefined;
  }

  /** Sample texts for a token that is both terminals. Those that no other terminal matches come first. */
  textsFor(terminals: TerminalPair): string[] {
    const meanings = terminals.map((terminal) => this.symbols[terminal].meaning);
    const [a, b] = meanings;
    if (a.kind === "literal" || b.kind === "literal")
      return [(a.kind === "literal" ? sharedText(a, b) : sharedText(b as Spelling, a)) ?? []].flat();
    if (a.kind !== "token" || b.kind !== "token") return "name" in a ? [a.name] : [];
    const key = `${a.name} ${b.name}`;
    if (!this.samples.has(key)) {
      const both = difference(a.pattern.regex, difference(a.pattern.regex, b.pattern.regex));
      const [ofA, ofB] = terminals.map((terminal) => this.shared.get(this.symbols[terminal].base));
      const overlapping = [...(ofA ?? [])].filter((id) => ofB?.has(id));
      const others = overlapping.flatMap((id) => {
        const { meaning } = this.symbols[id];
        return meaning.kind === "token" && ![a.name, b.name].includes(meaning.name) ? meaning.pattern.regex : [];
      });
      const avoided = [[this.literals, ...others], [this.literals], []];
      this.samples.set(key, [...new Set(avoided.flatMap((all) => sampleOf(difference(both, union(all))) ?? []))]);
    }
    return this.samples.get(key) as string[];
  }

  private isTerminal(symbol: RuleSymbol): boolean {
    const { meaning, spacing } = symbol;
    if (isOmitted(symbol) || (!allows(spacing, ADJACENT) && !this.hasWhitespace)) return false;
    if (meaning.kind === "token") return this.language.used.has(meaning.name);
    return meaning.kind === "literal" || this.isUndefined(symbol);
  }

  private get hasWhitespace(): boolean {
    return this.language.whitespace.regex !== exactly("") || this.language.nested.size > 0;
  }

  /** For each of these terminals, those that can be the same token. */
  private sharingTexts(terminals: readonly RuleSymbol[]): Map<number, Set<number>> {
    const tokens = terminals.flatMap(({ id, meaning }) =>
      meaning.kind === "token" ? { id, regex: meaning.pattern.regex } : [],
    );
    const shared = new Map(terminals.map(({ id }) => [id, new Set([id])]));
    for (const [i, others] of overlaps(tokens.map(({ regex }) => regex)).entries())
      shared.set(tokens[i].id, new Set(Array.from(others, (j) => tokens[j].id)));
    for (const { id, meaning } of terminals) {
      if (meaning.kind !== "literal") continue;
      const isKeyword = this.keywords.has(meaning.text);
      // Only a caseless literal can share a text with another literal.
      for (const other of isKeyword || meaning.isCaseless ? terminals : []) {
        const mayTie = other.meaning.kind === "literal" ? meaning.isCaseless : isKeyword;
        if (!mayTie || sharedText(meaning, other.meaning) === undefined) continue;
        shared.get(id)?.add(other.id);
        shared.get(other.id)?.add(id);
      }
    }
    return shared;
  }
}

/** A text that both the literal and the other terminal match. The literal's own spelling is preferred. */
function sharedText(literal: Spelling, other: SymbolMeaning): string | undefined {
  if (other.kind === "literal")
    return [literal.text, other.text].find((text) => spells(literal, text) && spells(other, text));
  if (other.kind !== "token") return undefined;
  const { regex } = other.pattern;
  if (regex.accepts(literal.text)) return literal.text;
  const example = literal.isCaseless ? exampleInBoth(regexOfSpelling(literal), regex) : undefined;
  return example === TOO_LARGE ? literal.text : example;
}

/** The pairs of terminals that cannot touch, because the longest match of the first would always take in the second. */
function inseparablePairs(terminals: readonly RuleSymbol[], touching: readonly RuleSymbol[]): [number, number][] {
  const rights = touching.flatMap(({ id, meaning }) => {
    if (meaning.kind === "literal") return { id, regex: regexOfSpelling(meaning), sample: meaning.text };
    const sample = meaning.kind === "token" ? sampleOf(meaning.pattern.regex) : undefined;
    return meaning.kind === "token" && sample !== undefined ? { id, regex: meaning.pattern.regex, sample } : [];
  });
  return terminals.flatMap(({ id, meaning }) => {
    if (meaning.kind !== "token" || rights.length === 0) return [];
    const { regex, extent } = meaning.pattern;
    const sample = sampleOf(regex);
    // Testing one sample text rules out nearly every pair before the costly inclusion test.
    return rights
      .filter((right) => sample !== undefined && extent.accepts(sample + right.sample))
      .filter((right) => exampleOutside(sequence(regex, right.regex), extent) === undefined)
      .map((right): [number, number] => [id, right.id]);
  });
}
