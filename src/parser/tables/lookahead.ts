import { COMPLETE, END, type NumberedGrammar } from "./numbered-grammar.ts";

/** What the tokens at one position mean for the items there: an item that none of them can continue is never made. */
export class Lookahead {
  readonly extensions: Map<number, Lookahead> = new Map();
  /** Indexed by `Lookaheads.needs`; filled on first use. */
  allows: Uint8Array | undefined;

  constructor(
    readonly id: number,
    readonly terminals: readonly number[],
  ) {}
}

/** All the sets of terminals that have been met at some position. */
export class Lookaheads {
  /** Lets every item through. */
  readonly any: Lookahead = new Lookahead(0, []);
  private readonly none: Lookahead = new Lookahead(1, []);
  /**
   * For each dot, the entry of `Lookahead.allows` that decides on it. The first half of that table says for each
   * symbol whether it can begin with one of the terminals; the second half, whether one of them can follow it.
   */
  readonly needs: Int32Array;
  private readonly precededBy: number[][];
  private readonly endsWith: number[][];
  private count: number = 2;

  constructor(private readonly grammar: NumberedGrammar) {
    const { symbols, rules, awaited, ruleAt } = grammar;
    this.any.allows = new Uint8Array(symbols.length * 2).fill(1);
    this.needs = awaited.map((symbol, dot) =>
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

  mayFollow(lookahead: Lookahead, symbol: number): boolean {
    return this.allowedBy(lookahead)[this.grammar.symbols.length + symbol] === 1;
  }

  allowedBy(lookahead: Lookahead): Uint8Array {
    lookahead.allows ??= this.tabulate(lookahead.terminals);
    return lookahead.allows;
  }

  private tabulate(terminals: readonly number[]): Uint8Array {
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
