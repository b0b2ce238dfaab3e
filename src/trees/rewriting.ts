import type { HostMapping } from "../rewrite/host.ts";
import { type Place, placeAt, placesIn, positionOf, replaceAt, wholeWith } from "./cursor.ts";
import { strategyFails, wrongArity } from "./errors.ts";
import { type Pattern, Patterns, patternType, solutions, typedPattern, Variable } from "./patterns.ts";
import { applyAt, COMBINATORS, Strategy } from "./strategies.ts";
import type { Description, Mapping, Position, Rewriting, Types } from "./types.ts";
import { type ProductionView, View } from "./view.ts";

type Result = (bound: object, here: () => Position) => unknown;

/** Patterns and strategies for a language that `banana types` has printed: on its trees, or on the host's own objects. */
export function rewriting<L extends Description>(language: L): Rewriting<L>;
export function rewriting<L extends Description, T extends Types<L>>(
  language: L,
  mapping: Mapping<L, T>,
): Rewriting<L, T>;
export function rewriting(language: Description, mapping?: object): object {
  const view = new View(language, mapping as HostMapping | undefined);
  const patterns = new Patterns(view);
  const apply = (strategy: unknown, tree: unknown): unknown => applyAt(view, strategy, view.root(tree));
  return {
    is: Object.fromEntries(
      [...view.nonterminals.keys(), ...view.tokens].map((sort) => [
        sort,
        withProductions(
          (pattern: unknown): Pattern => patterns.ofSort(sort, pattern),
          view.nonterminals.get(sort) ?? [],
          (production, args) => patterns.ofProduction(production, args),
        ),
      ]),
    ),
    _: new Variable(undefined, false),
    $: (name: string, pattern?: unknown): Variable | Pattern =>
      pattern === undefined ? new Variable(name, false) : patterns.named(name, typedPattern(pattern)),
    many: (name?: string): Variable => new Variable(name, true),
    make: Object.fromEntries(
      Array.from(view.nonterminals, ([sort, productions]) => [
        sort,
        withProductions({}, productions, (production, args) => make(view, production, args)),
      ]),
    ),
    matches: (pattern: unknown, tree: unknown): Iterable<object> => solutions(typedPattern(pattern), tree),
    rule: (pattern: unknown, result: Result): Strategy => rule(view, typedPattern(pattern), result),
    ...COMBINATORS,
    apply,
    rewrite(strategy: unknown, tree: unknown): unknown {
      const result = apply(strategy, tree);
      if (result === undefined) throw strategyFails();
      return result;
    },
    successors: (strategy: unknown, tree: unknown): unknown[] =>
      [...placesIn(view, tree)].flatMap((place) => {
        const result = applyAt(view, strategy, place);
        return result === undefined ? [] : [wholeWith(view, place, result)];
      }),
    subterms: (tree: unknown, type: string): unknown[] =>
      [...placesIn(view, tree)].filter((place) => place.type === type).map(({ value }) => value),
    positions: (tree: unknown): Position[] => Array.from(placesIn(view, tree), positionOf),
    get(tree: unknown, position: Position, type: string): unknown {
      const place = placeAt(view, tree, position);
      return place?.type === type ? place.value : undefined;
    },
    replace: (tree: unknown, position: Position, part: unknown): unknown => replaceAt(view, tree, position, part),
  };
}

/** They are defined and not assigned, since a production may be called `name`, `length` or `__proto__`. */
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
  const fitted = slots.map((slot, i) => view.fit(args[i], slot));
  return view.build(production, fitted);
}

function rule(view: View, pattern: Pattern, result: Result): Strategy {
  const attempt = (place: Place): unknown => {
    if (patternType(place.type) !== pattern.type) return undefined;
    for (const bound of solutions(pattern, place.value)) {
      const value = result(bound, () => positionOf(place));
      if (value !== undefined) return view.fit(value, place.type);
    }
    return undefined;
  };
  return new Strategy({ kind: "Rule", attempt });
}
