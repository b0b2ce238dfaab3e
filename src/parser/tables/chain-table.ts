import type { Production } from "../../grammar/language.ts";
import type { NumberedGrammar, ParserRule } from "./numbered-grammar.ts";

type Path = readonly ParserRule[];

/**
 * The transitive closure of the chain rules (unit rules, `A : B`). The parsers never reduce by a chain rule, and
 * neither the chart nor the parse tree records one, so this table supplies them when they are needed. If `A : B`, then
 * A is said to be above B.
 */
export class ChainTable {
  /** Whether two different paths of chain rules connect the same symbols, or one forms a cycle. */
  readonly isAmbiguous: boolean;
  private readonly aboveBySymbol: (Uint8Array | undefined)[];
  private readonly pathsBySymbol: (Map<number, Path[]> | undefined)[] = [];
  private readonly productionsOnPath: Map<Path, readonly Production[]> = new Map();

  constructor(private readonly grammar: NumberedGrammar) {
    this.aboveBySymbol = grammar.symbols.map(() => undefined);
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

  /** The shortest path from `slot` down to `symbol`, and the next shortest if there is one. */
  paths(slot: number, symbol: number): readonly Path[] {
    const { symbols } = this.grammar;
    const from = symbols[slot].base;
    this.pathsBySymbol[from] ??= this.findPaths(from);
    return this.pathsBySymbol[from].get(symbols[symbol].base) ?? [];
  }

  /** The user's productions on the shortest path from `slot` down to `symbol`, outermost first. */
  productions(slot: number, symbol: number): readonly Production[] {
    const [path] = this.paths(slot, symbol);
    let productions = this.productionsOnPath.get(path);
    if (!productions) {
      productions = path.flatMap((rule) => rule.production ?? []);
      this.productionsOnPath.set(path, productions);
    }
    return productions;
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
