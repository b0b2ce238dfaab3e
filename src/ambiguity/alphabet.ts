import type { Language } from "../grammar/language.ts";
import { parserFor } from "../parser/parser.ts";
import type { RuleSymbol } from "../parser/rules.ts";
import { exampleInBoth, exampleOutside, sampleOf } from "../regular/decide.ts";
import { difference, exactly, type Regex, sequence, union } from "../regular/regex.ts";
import type { Twin } from "./lockstep.ts";
import { Neighbours } from "./neighbours.ts";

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
    const shared = new Map(bases.map((a) => [a.id, bases.filter((b) => this.shareText(a, b)).map(({ id }) => id)]));
    this.literals = union(bases.flatMap(({ meaning }) => (meaning.kind === "literal" ? exactly(meaning.text) : [])));
    this.partners = this.symbols.map((a) => {
      const same = this.isTerminal(a) ? (shared.get(a.base) ?? []) : [];
      const agree = (b: RuleSymbol): boolean => a.spacing === b.spacing || a.spacing === "free" || b.spacing === "free";
      return same.length > 0 ? terminals.filter((b) => same.includes(b.base) && agree(b)).map(({ id }) => id) : [];
    });
    const touching = terminals.filter(({ spacing }) => spacing === "glued" || !this.hasWhitespace);
    this.neighbours = new Neighbours(
      terminals.flatMap((left) =>
        touching.filter((right) => runsOn(left, right)).map((right) => [left.id, right.id] as const),
      ),
    );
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
      const others = [...this.language.tokens]
        .filter(([name]) => this.language.used.has(name) && name !== a.name && name !== b.name)
        .map(([, { pattern }]) => pattern.regex);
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

  private shareText({ meaning: a }: RuleSymbol, { meaning: b }: RuleSymbol): boolean {
    if (a.kind === "token" && b.kind === "token") return exampleInBoth(a.pattern.regex, b.pattern.regex) !== undefined;
    const [literal, token] = a.kind === "literal" ? [a, b] : [b, a];
    if (literal.kind !== "literal" || token.kind !== "token") return a === b;
    return this.keywords.has(literal.text) && token.pattern.regex.accepts(literal.text);
  }
}

/** Whether the longest match of a named token always takes in the token that touches it. */
function runsOn({ meaning: left }: RuleSymbol, { meaning: right }: RuleSymbol): boolean {
  const next = right.kind === "token" ? right.pattern.regex : right.kind === "literal" && exactly(right.text);
  if (left.kind !== "token" || !next) return false;
  const both = sequence(left.pattern.regex, next);
  return left.pattern.extent.accepts(sampleOf(both) ?? "") && exampleOutside(both, left.pattern.extent) === undefined;
}
