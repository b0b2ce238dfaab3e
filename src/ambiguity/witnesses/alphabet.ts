import type { Language } from "../../grammar/language.ts";
import { parserFor } from "../../parser/parser.ts";
import type { RuleSymbol } from "../../parser/tables/numbered-grammar.ts";
import { exampleOutside, sampleOf } from "../../regular/decide.ts";
import { overlaps } from "../../regular/overlaps.ts";
import { difference, exactly, type Regex, sequence, union } from "../../regular/regex.ts";
import { Neighbours } from "../model/neighbours.ts";
import type { Twin } from "../provers/lockstep.ts";

/**
 * The terminals of a language, and which of them can be one token in two trees of a text. Since a literal wins over a
 * named token and a longer token over a shorter one, two trees tie only if they cut the text alike: at each token they
 * have the same literal, or named tokens that share a text. A name that nothing defines is a token like no other.
 */
export class Alphabet {
  /** By the parser's symbol. */
  readonly partners: readonly (readonly number[])[];
  readonly neighbours: Neighbours;
  private readonly symbols: readonly RuleSymbol[];
  private readonly shared: ReadonlyMap<number, ReadonlySet<number>>;
  private readonly literals: Regex;
  private readonly samples: Map<string, string[]> = new Map();

  /** The `keywords` are taken to tie with the named tokens that match them, in order to find where they win. */
  constructor(
    private readonly language: Language,
    private readonly keywords: ReadonlySet<string> = new Set(),
  ) {
    this.symbols = parserFor(language).tables.grammar.symbols;
    const terminals = this.symbols.filter((symbol) => this.isTerminal(symbol));
    const bases = terminals.filter(({ id, base }) => id === base);
    this.shared = this.sharingTexts(bases);
    this.literals = union(bases.flatMap(({ meaning }) => (meaning.kind === "literal" ? exactly(meaning.text) : [])));
    this.partners = this.symbols.map((a) => {
      const same = this.isTerminal(a) && this.shared.get(a.base);
      const agree = (b: RuleSymbol): boolean => a.spacing === b.spacing || a.spacing === "free" || b.spacing === "free";
      return same ? terminals.filter((b) => same.has(b.base) && agree(b)).map(({ id }) => id) : [];
    });
    const touching = terminals.filter(({ spacing }) => spacing === "glued" || !this.hasWhitespace);
    this.neighbours = new Neighbours(runningOn(terminals, touching));
  }

  isUndefined({ meaning }: RuleSymbol): boolean {
    return meaning.kind === "nonterminal" && !this.language.defines(meaning.name);
  }

  /** The literal that one of the two terminals is, if the other is a named token. */
  keywordOf(twin: Twin): string | undefined {
    const literals = twin.map((terminal) => this.symbols[terminal].meaning).filter((each) => each.kind === "literal");
    return literals.length === 1 ? literals[0].text : undefined;
  }

  /** Texts for a token that is both terminals. Those that no other terminal matches come first. */
  textsFor(twin: Twin): string[] {
    const meanings = twin.map((terminal) => this.symbols[terminal].meaning);
    const literal = meanings.find((meaning) => meaning.kind === "literal");
    if (literal) return [literal.text];
    const [a, b] = meanings;
    if (a.kind !== "token" || b.kind !== "token") return "name" in a ? [a.name] : [];
    const key = `${a.name} ${b.name}`;
    if (!this.samples.has(key)) {
      const both = difference(a.pattern.regex, difference(a.pattern.regex, b.pattern.regex));
      const [ofA, ofB] = twin.map((terminal) => this.shared.get(this.symbols[terminal].base));
      const rivals = [...(ofA ?? [])].filter((id) => ofB?.has(id));
      const others = rivals.flatMap((id) => {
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
    if (spacing === "spaced" && !this.hasWhitespace) return false;
    if (meaning.kind === "token") return this.language.used.has(meaning.name);
    return meaning.kind === "literal" || this.isUndefined(symbol);
  }

  private get hasWhitespace(): boolean {
    return this.language.whitespace.regex !== exactly("");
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
      if (meaning.kind !== "literal" || !this.keywords.has(meaning.text)) continue;
      for (const token of tokens.filter(({ regex }) => regex.accepts(meaning.text))) {
        shared.get(id)?.add(token.id);
        shared.get(token.id)?.add(id);
      }
    }
    return shared;
  }
}

/** The pairs in which the longest match of a named token always takes in the token that touches it. */
function runningOn(terminals: readonly RuleSymbol[], touching: readonly RuleSymbol[]): [number, number][] {
  const rights = touching.flatMap(({ id, meaning }) => {
    if (meaning.kind === "literal") return { id, regex: exactly(meaning.text), sample: meaning.text };
    const sample = meaning.kind === "token" ? sampleOf(meaning.pattern.regex) : undefined;
    return meaning.kind === "token" && sample !== undefined ? { id, regex: meaning.pattern.regex, sample } : [];
  });
  return terminals.flatMap(({ id, meaning }) => {
    if (meaning.kind !== "token" || rights.length === 0) return [];
    const { regex, extent } = meaning.pattern;
    const sample = sampleOf(regex);
    // One text rules out nearly every pair.
    return rights
      .filter((right) => sample !== undefined && extent.accepts(sample + right.sample))
      .filter((right) => exampleOutside(sequence(regex, right.regex), extent) === undefined)
      .map((right): [number, number] => [id, right.id]);
  });
}
