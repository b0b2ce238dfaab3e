import type { Production } from "../../grammar/language.ts";
import { hasPreferences, prefers } from "../../grammar/preferences.ts";
import { cyclicSymbols } from "../preference/cycles.ts";
import type { ParserRule } from "./bnf.ts";
import type { NumberedGrammar } from "./numbered-grammar.ts";

type Path = readonly ParserRule[];

/**
 * The transitive closure of the chain rules (unit rules, `A : B`). The parsers never reduce by a chain rule, and
 * neither the chart nor the parse tree records one, so this table supplies them when they are needed. If `A : B`, then
 * A is said to be above B.
 */
export class ChainTable {
  /** Whether two different paths of chain rules connect the same symbols, or one forms a cycle. */
  readonly isAmbiguous: boolean;
  /** With preferences, the symbols that derive themselves. */
  readonly cyclic: readonly number[];
  private readonly hasPreferences: boolean;
  /** By the pair of a slot and a symbol. */
  private readonly knownSteps: Map<number, readonly Path[]> = new Map();
  private readonly preferredPaths: Map<number, readonly Path[]> = new Map();
  private readonly aboveBySymbol: (Uint8Array | undefined)[];
  private readonly pathsBySymbol: (Map<number, Path[]> | undefined)[] = [];
  private readonly productionsOnPath: Map<Path, readonly Production[]> = new Map();

  constructor(private readonly grammar: NumberedGrammar) {
    this.aboveBySymbol = grammar.symbols.map(() => undefined);
    this.hasPreferences = hasPreferences(grammar.language);
    this.cyclic = this.hasPreferences ? cyclicSymbols(grammar) : [];
    this.isAmbiguous = grammar.symbols.some(({ id }) => {
      const reached = new Set([id]);
      let steps = 0;
      for (const symbol of reached) {
        for (const above of grammar.symbols[symbol].chainedFrom) reached.add(above);
        steps += grammar.symbols[symbol].chainedFrom.length;
      }
      return steps >= reached.size;
    });
  }

  /** A flag for each symbol: 1 for `symbol` itself, and for every symbol that derives it by chain rules alone. */
  above(symbol: number): Uint8Array {
    return this.aboveBySymbol[symbol] ?? this.findAbove(symbol);
  }

  /** The preferred or else the shortest path from `slot` down to `symbol`, and another one if it ties with that. */
  paths(slot: number, symbol: number): readonly Path[] {
    const { symbols } = this.grammar;
    const from = symbols[slot].base;
    this.pathsBySymbol[from] ??= this.findPaths(from);
    const shortest = this.pathsBySymbol[from].get(symbols[symbol].base) ?? [];
    if (shortest.length < 2 || !this.hasPreferences || this.passesCycle(slot, symbol)) return shortest;
    return this.remembered(this.preferredPaths, slot, symbol, () =>
      this.preferredSteps(slot, symbol)
        .flatMap((step) => this.paths(step[step.length - 1].rhs[0], symbol).map((rest) => [...step, ...rest]))
        .slice(0, 2),
    );
  }

  /**
   * How the paths from `slot` down to `symbol` begin: each up to its first production, or whole if it has none. Those
   * are left out to whose production another is preferred. No path may pass a cycle.
   */
  preferredSteps(slot: number, symbol: number): readonly Path[] {
    const { symbols, language } = this.grammar;
    return this.remembered(this.knownSteps, slot, symbol, () => {
      const above = this.above(symbols[symbol].base);
      const stepsFrom = (from: number): Path[] =>
        from === symbols[symbol].base
          ? [[]]
          : symbols[from].rules
              .filter(({ isChain, rhs }) => isChain && above[rhs[0]])
              .flatMap((rule) => (rule.production ? [[rule]] : stepsFrom(rule.rhs[0]).map((rest) => [rule, ...rest])));
      const steps = stepsFrom(symbols[slot].base);
      const productions = steps.map((step) => step.at(-1)?.production);
      const loses = (own: Production): boolean => productions.some((other) => other && prefers(language, other, own));
      return steps.filter((_, i) => !productions[i] || !loses(productions[i]));
    });
  }

  /** Whether one of the `cyclic` symbols is on a path from `slot` down to `symbol`, or is one of those two. */
  passesCycle(slot: number, symbol: number): boolean {
    const { symbols } = this.grammar;
    return this.cyclic.some((each) => this.above(symbols[symbol].base)[each] && this.above(each)[symbols[slot].base]);
  }

  /** The user's productions on the first path from `slot` down to `symbol`, outermost first. */
  productions(slot: number, symbol: number): readonly Production[] {
    const [path] = this.paths(slot, symbol);
    let productions = this.productionsOnPath.get(path);
    if (!productions) {
      productions = path.flatMap((rule) => rule.production ?? []);
      this.productionsOnPath.set(path, productions);
    }
    return productions;
  }

  private remembered<T>(known: Map<number, T>, slot: number, symbol: number, compute: () => T): T {
    const key = slot * this.grammar.symbols.length + symbol;
    if (!known.has(key)) known.set(key, compute());
    return known.get(key) as T;
  }

  private findAbove(symbol: number): Uint8Array {
    const marks = new Uint8Array(this.grammar.symbols.length);
    const reached = new Set([symbol]);
    for (const each of reached) {
      marks[each] = 1;
      for (const above of this.grammar.symbols[each].chainedFrom) reached.add(above);
    }
    this.aboveBySymbol[symbol] = marks;
    return marks;
  }

  private findPaths(from: number): Map<number, Path[]> {
    const found = new Map<number, Path[]>();
    const queue: [number, Path][] = [[from, []]];
    for (const [symbol, path] of queue) {
      const known = found.get(symbol) ?? [];
      if (known.length === 2) continue;
      found.set(symbol, [...known, path]);
      for (const rule of this.grammar.symbols[symbol].rules)
        if (rule.isChain) queue.push([rule.rhs[0], [...path, rule]]);
    }
    return found;
  }
}
