import type { PlainGrammar } from "./plain-grammar.ts";
import { meet, SymbolSets, spread, type Terminals } from "./sets.ts";

/** The tokens that may come next, with their partners. Equal sets are one object, which remembers its answers. */
export class Next {
  private readonly unions: Map<Next, Next> = new Map();
  /** By symbol: 0 if not yet known, 1 for yes, 2 for no. */
  private readonly answers: Uint8Array;

  constructor(
    private readonly terminals: Terminals,
    private readonly all: NextSets,
  ) {
    this.answers = new Uint8Array(all.firstTokens.length);
  }

  /** Whether `symbol` can begin with one of them. */
  admits(symbol: number): boolean {
    this.answers[symbol] ||= meet(this.terminals, this.all.firstTokens[symbol]) ? 1 : 2;
    return this.answers[symbol] === 1;
  }

  with(other: Next): Next {
    let union = this.unions.get(other);
    if (!union) {
      union = this.all.of(this.terminals | other.terminals);
      this.unions.set(other, union);
    }
    return union;
  }
}

export class NextSets {
  readonly firstTokens: readonly Terminals[];
  readonly none: Next;
  /** By symbol: what comes next before it, and behind it where it is not the first of a rule. */
  readonly ahead: readonly Next[];
  readonly behind: readonly Next[];
  private readonly known: Map<Terminals, Next> = new Map();

  constructor(grammar: PlainGrammar) {
    const first = new SymbolSets(grammar, "first");
    this.firstTokens = first.own;
    this.none = this.of(0n);
    this.ahead = first.wide.map((set) => this.of(set));
    this.behind = followers(grammar, first.wide).map((set) => this.of(set));
  }

  of(terminals: Terminals): Next {
    if (!this.known.has(terminals)) this.known.set(terminals, new Next(terminals, this));
    return this.known.get(terminals) as Next;
  }
}

function followers({ rules, partners }: PlainGrammar, first: readonly Terminals[]): Terminals[] {
  const seeds = partners.map(() => 0n);
  for (const { rhs } of rules) for (let i = 1; i < rhs.length; i++) seeds[rhs[i - 1]] |= first[rhs[i]];
  const anywhere = spread(
    seeds,
    rules.map(({ lhs, rhs }) => [lhs, rhs[rhs.length - 1]]),
  );
  const follow = partners.map(() => 0n);
  for (const { lhs, rhs } of rules) {
    for (let i = 1; i < rhs.length; i++) follow[rhs[i]] |= i + 1 < rhs.length ? first[rhs[i + 1]] : anywhere[lhs];
  }
  return follow;
}
