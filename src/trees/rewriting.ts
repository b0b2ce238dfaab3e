import type { HostMapping } from "../rewrite/host.ts";
import { cursorAt, cursorsIn, positionOf, replaceAt, rootWith, type TreeCursor } from "./cursor.ts";
import { strategyFails, wrongArity } from "./errors.ts";
import {
  type CompiledPattern,
  PatternCompiler,
  PatternVariable,
  patternType,
  solutions,
  typedPattern,
} from "./patterns.ts";
import { applyAt, COMBINATORS, StrategyNode } from "./strategies.ts";
import type { Description, Mapping, Position, Rewriting, Types } from "./types.ts";
import { type ProductionView, View } from "./view.ts";

type Result = (bound: object, here: () => Position) => unknown;

/**
 * Returns patterns and strategies for a language that `banana types` has printed. They work on its trees or, with a
 * mapping, on the host's own objects.
 */
export function rewriting<L extends Description>(language: L): Rewriting<L>;
export function rewriting<L extends Description, T extends Types<L>>(
  language: L,
  mapping: Mapping<L, T>,
): Rewriting<L, T>;
export function rewriting(language: Description, mapping?: object): object {
  const view = new View(language, mapping as HostMapping | undefined);
  const patterns = new PatternCompiler(view);
  const apply = (strategy: unknown, tree: unknown): unknown => applyAt(view, strategy, view.root(tree));
  return {
    is: Object.fromEntries(
      [...view.nonterminals.keys(), ...view.tokens].map((sort) => [
        sort,
        withProductions(
          (pattern: unknown): CompiledPattern => patterns.ofSort(sort, pattern),
          view.nonterminals.get(sort) ?? [],
          (production, args) => patterns.ofProduction(production, args),
        ),
      ]),
    ),
    _: new PatternVariable(undefined, false),
    $: (name: string, pattern?: unknown): PatternVariable | CompiledPattern =>
      pattern === undefined ? new PatternVariable(name, false) : patterns.named(name, typedPattern(pattern)),
    many: (name?: string): PatternVariable => new PatternVariable(name, true),
    make: Object.fromEntries(
      Array.from(view.nonterminals, ([sort, productions]) => [
        sort,
        withProductions({}, productions, (production, args) => make(view, production, args)),
      ]),
    ),
    matches: (pattern: unknown, tree: unknown): Iterable<object> => solutions(typedPattern(pattern), tree),
    rule: (pattern: unknown, result: Result): StrategyNode => rule(view, typedPattern(pattern), result),
    ...COMBINATORS,
    apply,
    rewrite(strategy: unknown, tree: unknown): unknown {
      const result = apply(strategy, tree);
      if (result === undefined) throw strategyFails();
      return result;
    },
    successors: (strategy: unknown, tree: unknown): unknown[] =>
      [...cursorsIn(view, tree)].flatMap((cursor) => {
        const result = applyAt(view, strategy, cursor);
        return result === undefined ? [] : [rootWith(view, cursor, result)];
      }),
    subterms: (tree: unknown, type: string): unknown[] =>
      [...cursorsIn(view, tree)].filter((cursor) => cursor.type === type).map(({ value }) => value),
    positions: (tree: unknown): Position[] => Array.from(cursorsIn(view, tree), positionOf),
    get(tree: unknown, position: Position, type: string): unknown {
      const cursor = cursorAt(view, tree, position);
      return cursor?.type === type ? cursor.value : undefined;
    },
    replace: (tree: unknown, position: Position, part: unknown): unknown => replaceAt(view, tree, position, part),
  };
}

/**
 * Gives `owner` a method for each production. The methods are defined and not assigned, since a production may be
 * called `name`, `length` or `__proto__`.
 */
function withProductions(
  owner: object,
  productions: readonly ProductionView[],
  call: (production: ProductionView, args: readonly unknown[]) => unknown,
): object {
  for (const production of productions) {
    const value = (...args: unknown[]): unknown => call(production, args);
    Object.defineProperty(owner, production.name, { value, enumerable: true });
  }
  return owner;
}

function make(view: View, production: ProductionView, args: readonly unknown[]): unknown {
  const { key, slots } = production;
  if (args.length !== slots.length) throw wrongArity(key, slots.length, args.length);
  const coerced = slots.map((slot, i) => view.coerce(args[i], slot));
  return view.build(production, coerced);
}

function rule(view: View, pattern: CompiledPattern, result: Result): StrategyNode {
  const attempt = (cursor: TreeCursor): unknown => {
    if (patternType(cursor.type) !== pattern.type) return undefined;
    for (const bound of solutions(pattern, cursor.value)) {
      const value = result(bound, () => positionOf(cursor));
      if (value !== undefined) return view.coerce(value, cursor.type);
    }
    return undefined;
  };
  return new StrategyNode({ kind: "Rule", attempt });
}
