import type { GrammarPlace, PlainGrammar } from "../model/plain-grammar.ts";
import { intersects, SymbolSets, singleton, type Terminals } from "../model/sets.ts";
import type { Steps } from "./prover.ts";

interface Item {
  readonly id: number;
  readonly lhs: number;
  /** The symbol after the dot, and the item after that symbol. Both are absent at the end of the rule. */
  readonly awaited?: number;
  readonly next?: Item;
}

/** Items with their look-aheads. */
type State = Map<Item, Terminals>;

/**
 * Knuth's LR(1) test, by the canonical construction. Two different trees of one nonterminal cause a conflict between
 * two rules that occur in them. So the places of a nonterminal are clear if no conflict has both its rules within that
 * nonterminal.
 */
export function* lrTest(
  grammar: PlainGrammar,
  places: readonly GrammarPlace[],
  clear: (place: GrammarPlace) => void,
): Steps<void> {
  const automaton = new Automaton(grammar);
  const open = new Set(places.map(([{ lhs }]) => lhs));
  const states = new Map<string, State>();
  const add = (kernel: State): void => {
    const key = Array.from(kernel, ([{ id }, lookahead]) => `${id}:${lookahead.toString(32)}`);
    states.set(key.sort().join(), kernel);
  };
  const covered = new Set<number>();
  for (const root of open) {
    if (!covered.has(root)) add(automaton.start(root));
    for (const symbol of grammar.within(root)) covered.add(symbol);
  }
  for (const kernel of states.values()) {
    const state = automaton.closure(kernel);
    for (const [a, b] of automaton.conflicts(state)) {
      for (const symbol of open)
        if (grammar.within(symbol).has(a) && grammar.within(symbol).has(b)) open.delete(symbol);
    }
    if (open.size === 0) return;
    for (const successor of automaton.successors(state)) add(successor);
    yield state.size;
  }
  for (const place of places) if (open.has(place[0].lhs)) clear(place);
}

class Automaton {
  private readonly first: SymbolSets;
  private readonly initialItems: readonly (readonly Item[])[];
  /** The terminal that follows the whole text. */
  private readonly end: number;
  private count: number = 0;

  constructor(private readonly grammar: PlainGrammar) {
    this.first = new SymbolSets(grammar, "first");
    this.initialItems = grammar.rulesOf.map((rules) => rules.map(({ lhs, rhs }) => this.itemsOf(lhs, rhs)));
    this.end = grammar.size;
  }

  start(root: number): State {
    return new Map([[this.itemsOf(root, [root, this.end]), 0n]]);
  }

  closure(kernel: State): State {
    const state = new Map(kernel);
    const changed = new Set(kernel.keys());
    for (const item of changed) {
      changed.delete(item);
      const following = item.next?.awaited;
      const lookahead =
        following === undefined ? (state.get(item) as Terminals) : (this.first.own[following] ?? singleton(following));
      for (const inner of this.initialItems[item.awaited ?? this.end] ?? []) {
        const known = state.get(inner) ?? 0n;
        if ((known | lookahead) === known) continue;
        state.set(inner, known | lookahead);
        changed.add(inner);
      }
    }
    return state;
  }

  /**
   * The left sides of each two items that are in conflict: one can be reduced on a token with which the other can
   * continue.
   */
  *conflicts(state: State): Generator<[number, number]> {
    for (const [item, lookahead] of state) {
      if (item.next || lookahead === 0n) continue;
      const { partners } = this.grammar;
      const wide = partners.reduce(
        (set, all, symbol) =>
          all.length > 1 && intersects(lookahead, singleton(symbol)) ? set | this.first.wide[symbol] : set,
        lookahead,
      );
      for (const [other, own] of state) {
        if (other !== item && intersects(wide, other.awaited === undefined ? own : singleton(other.awaited)))
          yield [item.lhs, other.lhs];
      }
    }
  }

  /**
   * The kernels of the next states. One token may be a different terminal in each tree, so the kernels of two partners
   * are also merged.
   */
  *successors(state: State): Generator<State> {
    const kernels = new Map<number, State>();
    for (const [{ awaited, next }, lookahead] of state) {
      if (awaited !== undefined && next) kernels.set(awaited, (kernels.get(awaited) ?? new Map()).set(next, lookahead));
    }
    for (const [symbol, kernel] of kernels) {
      yield kernel;
      for (const partner of this.grammar.partners[symbol] ?? []) {
        if (partner > symbol && kernels.has(partner)) yield new Map([...kernel, ...(kernels.get(partner) as State)]);
      }
    }
  }

  private itemsOf(lhs: number, rhs: readonly number[]): Item {
    return rhs.reduceRight((next: Item, awaited) => ({ id: this.count++, lhs, awaited, next }), {
      id: this.count++,
      lhs,
    });
  }
}
