import type { PlainGrammar } from "./plain-grammar.ts";
import { intersects, propagate, SymbolSets, type Terminals } from "./sets.ts";

/** The tokens that may come next, with their partners. The sets are interned, and each caches its answers. */
export class NextTokens {
  private readonly unions: Map<NextTokens, NextTokens> = new Map();
  /** By symbol: 0 if not yet known, 1 for yes, 2 for no. */
  private readonly answers: Uint8Array;

  constructor(
    private readonly terminals: Terminals,
    private readonly all: NextSets,
  ) {
    this.answers = new Uint8Array(all.firstTokens.length);
  }

  /** Whether `symbol` can begin with one of these tokens. */
  admits(symbol: number): boolean {
    this.answers[symbol] ||= intersects(this.terminals, this.all.firstTokens[symbol]) ? 1 : 2;
    return this.answers[symbol] === 1;
  }

  with(other: NextTokens): NextTokens {
    let union = this.unions.get(other);
    if (!union) {
      union = this.all.of(this.terminals | other.terminals);
      this.unions.set(other, union);
    }
    return union;
  }
}

/** The FIRST and FOLLOW sets of a grammar. */
export class NextSets {
  readonly firstTokens: readonly Terminals[];
  readonly none: NextTokens;
  /** By symbol, the tokens that it can begin with. */
  readonly first: readonly NextTokens[];
  /** By symbol, the tokens that can follow it where it is not the first symbol of a rule. Only there is it a goal. */
  readonly follow: readonly NextTokens[];
  private readonly known: Map<Terminals, NextTokens> = new Map();

  constructor(grammar: PlainGrammar) {
    const first = new SymbolSets(grammar, "first");
    this.firstTokens = first.own;
    this.none = this.of(0n);
    this.first = first.wide.map((set) => this.of(set));
    this.follow = followSets(grammar, first.wide).map((set) => this.of(set));
  }

  of(terminals: Terminals): NextTokens {
    if (!this.known.has(terminals)) this.known.set(terminals, new NextTokens(terminals, this));
    return this.known.get(terminals) as NextTokens;
  }
}

function followSets({ rules, partners }: PlainGrammar, first: readonly Terminals[]): Terminals[] {
  const seeds = partners.map(() => 0n);
  for (const { rhs } of rules) for (let i = 1; i < rhs.length; i++) seeds[rhs[i - 1]] |= first[rhs[i]];
  const anywhere = propagate(
    seeds,
    rules.map(({ lhs, rhs }) => [lhs, rhs[rhs.length - 1]]),
  );
  const follow = partners.map(() => 0n);
  for (const { lhs, rhs } of rules) {
    for (let i = 1; i < rhs.length; i++) follow[rhs[i]] |= i + 1 < rhs.length ? first[rhs[i + 1]] : anywhere[lhs];
  }
  return follow;
}
