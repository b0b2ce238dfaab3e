import type { PlainGrammar } from "./plain-grammar.ts";

/** A set of terminals, with a bit for each symbol. */
export type Terminals = bigint;

export const EVERY_TERMINAL: Terminals = -1n;

export function only(terminal: number): Terminals {
  return 1n << BigInt(terminal);
}

/** The least sets that hold their seeds, and in which each `[from, to]` of `flows` makes `to` hold all of `from`. */
export function spread(seeds: readonly Terminals[], flows: readonly (readonly [number, number])[]): Terminals[] {
  const sets = [...seeds];
  const targets = seeds.map(() => new Set<number>());
  for (const [from, to] of flows) targets[from].add(to);
  const changed = new Set(seeds.keys());
  for (const from of changed) {
    changed.delete(from);
    for (const to of targets[from]) {
      const grown = sets[to] | sets[from];
      if (grown !== sets[to]) changed.add(to);
      sets[to] = grown;
    }
  }
  return sets;
}

/** For each symbol, the terminals at some positions of its rules: the first, the last, or all. */
export class SymbolSets {
  /** The terminals themselves, and those with their partners. Two texts can meet if `own` of one and `wide` of the other do. */
  readonly own: readonly Terminals[];
  readonly wide: readonly Terminals[];

  constructor({ rules, partners }: PlainGrammar, positions: "first" | "last" | "all") {
    const picked = (rhs: readonly number[]): readonly number[] =>
      positions === "all" ? rhs : [rhs[positions === "first" ? 0 : rhs.length - 1]];
    const flows = rules.flatMap(({ lhs, rhs }) => picked(rhs).map((symbol) => [symbol, lhs] as const));
    const own = partners.map((all, symbol) => (all.length > 0 ? only(symbol) : 0n));
    const wide = partners.map((all) => all.reduce((set, partner) => set | only(partner), 0n));
    this.own = spread(own, flows);
    this.wide = spread(wide, flows);
  }
}

export function meet(a: Terminals, b: Terminals): boolean {
  return (a & b) !== 0n;
}
