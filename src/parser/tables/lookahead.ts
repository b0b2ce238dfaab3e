import { COMPLETE, END, type NumberedGrammar } from "./numbered-grammar.ts";

/** The set of terminals that match at one position. The parsers drop any item that none of them can continue. */
export class Lookahead {
  /** By terminal, this set with that terminal added. */
  readonly extensions: Map<number, Lookahead> = new Map();
  /**
   * Two flags for each symbol, filled in on first use. The first half of the array says whether the symbol can begin
   * with one of the terminals (FIRST). The second half says whether one of them can follow the symbol (FOLLOW).
   */
  allows: Uint8Array | undefined;

  constructor(
    readonly id: number,
    readonly terminals: readonly number[],
  ) {}
}

/** Interns the look-ahead sets that have occurred, and computes their flags. */
export class Lookaheads {
  /** Stands for an unknown look-ahead, and allows every item. */
  readonly any: Lookahead = new Lookahead(0, []);
  private readonly none: Lookahead = new Lookahead(1, []);
  /**
   * For each dot, the index in `Lookahead.allows` that says whether an item with that dot can continue. It is the FIRST
   * flag of the symbol after the dot or, at the end of a rule, the FOLLOW flag of the rule's left side.
   */
  readonly flagIndexAt: Int32Array;
  /** For each symbol, the symbols that can come directly before it in a rule, skipping nullable ones. */
  private readonly precededBy: number[][];
  /** For each symbol, the symbols that can come last in one of its rules, skipping nullable ones. */
  private readonly endsWith: number[][];
  private count: number = 2;

  constructor(private readonly grammar: NumberedGrammar) {
    const { symbols, rules, awaited, ruleAt } = grammar;
    this.any.allows = new Uint8Array(symbols.length * 2).fill(1);
    this.flagIndexAt = awaited.map((symbol, dot) =>
      symbol === COMPLETE ? symbols.length + symbols[rules[ruleAt[dot]].lhs].base : symbol,
    );
    this.precededBy = symbols.map(() => []);
    this.endsWith = symbols.map(() => []);
    for (const { lhs, rhs } of rules) {
      for (let next = 1; next <= rhs.length; next++) {
        const before = next < rhs.length ? this.precededBy[rhs[next]] : this.endsWith[lhs];
        for (let i = next - 1; i >= 0; i--) {
          before.push(symbols[rhs[i]].base);
          if (!grammar.isNullable(rhs[i])) break;
        }
      }
    }
  }

  private extend(lookahead: Lookahead, terminal: number): Lookahead {
    let extended = lookahead.extensions.get(terminal);
    if (!extended) {
      extended = new Lookahead(this.count++, [...lookahead.terminals, terminal]);
      lookahead.extensions.set(terminal, extended);
    }
    return extended;
  }

  of(terminals: readonly number[]): Lookahead {
    return terminals.reduce((lookahead, terminal) => this.extend(lookahead, terminal), this.none);
  }

  /** Whether one of the terminals can follow `symbol` anywhere in the grammar. */
  mayFollow(lookahead: Lookahead, symbol: number): boolean {
    return this.allowedBy(lookahead)[this.grammar.symbols.length + symbol] === 1;
  }

  allowedBy(lookahead: Lookahead): Uint8Array {
    lookahead.allows ??= this.computeFlags(lookahead.terminals);
    return lookahead.allows;
  }

  private computeFlags(terminals: readonly number[]): Uint8Array {
    const { symbols } = this.grammar;
    const allows = new Uint8Array(symbols.length * 2);
    const beginning = [...terminals];
    const followed: number[] = [];
    for (let symbol = beginning.pop(); symbol !== undefined; symbol = beginning.pop()) {
      if (allows[symbol]) continue;
      allows[symbol] = 1;
      for (const { lhs } of symbols[symbol].opens) beginning.push(lhs);
      for (const lhs of symbols[symbol].chainedFrom) beginning.push(lhs);
      for (const before of this.precededBy[symbol]) followed.push(before);
    }
    if (terminals.includes(END)) return allows.fill(1, symbols.length);
    for (let symbol = followed.pop(); symbol !== undefined; symbol = followed.pop()) {
      if (allows[symbols.length + symbol]) continue;
      allows[symbols.length + symbol] = 1;
      for (const last of this.endsWith[symbol]) followed.push(last);
    }
    return allows;
  }
}
