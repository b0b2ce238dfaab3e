import type { PlainGrammar } from "./plain-grammar.ts";

/** A set of terminals, with a bit for each symbol. */
export type Terminals = bigint;

export const EVERY_TERMINAL: Terminals = -1n;

export function singleton(terminal: number): Terminals {
  return 1n << BigInt(terminal);
}

/**
 * The least sets that contain their `seeds`, such that set `to` contains set `from` for each `[from, to]` of `flows`.
 */
export function propagate(seeds: readonly Terminals[], flows: readonly (readonly [number, number])[]): Terminals[] {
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

/** For each symbol, the terminals that can be the first, the last, or any token of its texts. */
export class SymbolSets {
  /** The terminals themselves. */
  readonly own: readonly Terminals[];
  /** The terminals with their partners. Two symbols can share a token if `own` of one intersects this of the other. */
  readonly wide: readonly Terminals[];

  constructor({ rules, partners }: PlainGrammar, positions: "first" | "last" | "all") {
    const picked = (rhs: readonly number[]): readonly number[] =>
      positions === "all" ? rhs : [rhs[positions === "first" ? 0 : rhs.length - 1]];
    const flows = rules.flatMap(({ lhs, rhs }) => picked(rhs).map((symbol) => [symbol, lhs] as const));
    const own = partners.map((all, symbol) => (all.length > 0 ? singleton(symbol) : 0n));
    const wide = partners.map((all) => all.reduce((set, partner) => set | singleton(partner), 0n));
    this.own = propagate(own, flows);
    this.wide = propagate(wide, flows);
  }
}

export function intersects(a: Terminals, b: Terminals): boolean {
  return (a & b) !== 0n;
}
