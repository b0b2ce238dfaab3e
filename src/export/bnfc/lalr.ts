// The conflicts of an LALR(1) parser, which is what Happy, Bison and CUP make of a BNFC grammar.

export interface PlainRule {
  readonly category: string;
  readonly symbols: readonly string[];
}

/** Before `next`, the parser could end the rule `reduced`, but also end `other` or go on with it. */
export interface Conflict<R> {
  readonly reduced: R;
  readonly other: R;
  readonly isShift: boolean;
  /** Undefined at the end of the text. */
  readonly next: string | undefined;
}

/** A set of terminals, with one bit for each. The lowest is the end of the text. */
type Terminals = bigint;

interface Item<R> {
  readonly id: number;
  readonly rule: R;
  /** The symbol after the dot, and the item after that symbol. Both are absent at the end of the rule. */
  readonly awaited?: string;
  readonly next?: Item<R>;
  /** What the symbols from the dot on can begin with, and whether they can be empty. */
  readonly first: Terminals;
  readonly isNullable: boolean;
}

/** Items with their look-aheads. */
type State<R> = Map<Item<R>, Terminals>;

const MAX_STATES: number = 20_000;

/** The first rule is the one for a whole text. Returns undefined if the automaton is too large. */
export function lalrConflicts<R extends PlainRule>(rules: readonly R[]): Conflict<R>[] | undefined {
  const categories = new Set(rules.map(({ category }) => category));
  const terminals = [
    undefined,
    ...new Set(rules.flatMap(({ symbols }) => symbols.filter((each) => !categories.has(each)))),
  ];
  const bits = new Map(terminals.map((each, i) => [each, 1n << BigInt(i)]));
  const initial = initialItems(rules, bits);

  const closure = (kernel: State<R>): State<R> => {
    const state = new Map(kernel);
    // All the initial items of a category have one look-ahead.
    const lookaheads = new Map<string, Terminals>();
    const changed = new Set(kernel.keys());
    for (const item of changed) {
      changed.delete(item);
      const { awaited, next } = item;
      if (awaited === undefined || !next || !categories.has(awaited)) continue;
      const known = lookaheads.get(awaited);
      const lookahead = (known ?? 0n) | next.first | (next.isNullable ? (state.get(item) as Terminals) : 0n);
      if (lookahead === known) continue;
      lookaheads.set(awaited, lookahead);
      for (const inner of initial.get(awaited) ?? []) {
        state.set(inner, lookahead);
        changed.add(inner);
      }
    }
    return state;
  };

  // States with the same items are one. It is visited again whenever its look-aheads have grown.
  const start: State<R> = new Map(initial.get(rules[0].category)?.map((item) => [item, 1n]));
  const kernels = new Map([["", start]]);
  const waiting = new Set([start]);
  for (const kernel of waiting) {
    waiting.delete(kernel);
    if (kernels.size > MAX_STATES) return undefined;
    const successors = new Map<string, State<R>>();
    for (const [{ awaited, next }, lookahead] of closure(kernel))
      if (awaited !== undefined && next)
        successors.set(awaited, (successors.get(awaited) ?? new Map()).set(next, lookahead));
    for (const successor of successors.values()) {
      const key = Array.from(successor.keys(), ({ id }) => id)
        .sort()
        .join();
      const known = kernels.get(key) ?? new Map();
      kernels.set(key, known);
      for (const [item, lookahead] of successor) {
        const before: Terminals | undefined = known.get(item);
        if (before === ((before ?? 0n) | lookahead)) continue;
        known.set(item, (before ?? 0n) | lookahead);
        waiting.add(known);
      }
    }
  }

  const conflicts: Conflict<R>[] = [];
  for (const kernel of kernels.values()) {
    const state = closure(kernel);
    for (const [item, lookahead] of state) {
      if (item.next) continue;
      for (const [other, own] of state) {
        const shared = lookahead & (other.next ? (bits.get(other.awaited) ?? 0n) : other.id > item.id ? own : 0n);
        if (shared === 0n) continue;
        const next = terminals[(shared & -shared).toString(2).length - 1];
        conflicts.push({ reduced: item.rule, other: other.rule, isShift: other.next !== undefined, next });
      }
    }
  }
  return conflicts;
}

/** By category, the item at the beginning of each of its rules. */
function initialItems<R extends PlainRule>(
  rules: readonly R[],
  bits: ReadonlyMap<string | undefined, Terminals>,
): Map<string, Item<R>[]> {
  const first = new Map(bits);
  const nullable = new Set<string>();
  for (;;) {
    const items = new Map<string, Item<R>[]>();
    let [count, isStable] = [0, true];
    for (const rule of rules) {
      const item = rule.symbols.reduceRight(
        (next: Item<R>, awaited): Item<R> => ({
          id: count++,
          rule,
          awaited,
          next,
          first: (first.get(awaited) ?? 0n) | (nullable.has(awaited) ? next.first : 0n),
          isNullable: nullable.has(awaited) && next.isNullable,
        }),
        { id: count++, rule, first: 0n, isNullable: true },
      );
      const { category } = rule;
      const known = first.get(category) ?? 0n;
      if ((known | item.first) !== known || (item.isNullable && !nullable.has(category))) isStable = false;
      first.set(category, known | item.first);
      if (item.isNullable) nullable.add(category);
      items.set(category, [...(items.get(category) ?? []), item]);
    }
    if (isStable) return items;
  }
}
