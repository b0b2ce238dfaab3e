// The types of `rewriting`. They are worked out from the description that `banana types` prints.

/** The key of phantom fields, which exist only for the type checker. */
declare const HIDDEN: unique symbol;

/** The default export of a module that `banana types` has printed. */
export interface Description {
  readonly format: 1;
  readonly tokens: readonly string[];
  /**
   * The slots of each production, such as `["Id", "Exp*"]`, by nonterminal and name. A chain production has just the
   * name of its one slot.
   */
  readonly productions: Readonly<Record<string, Readonly<Record<string, string | readonly string[]>>>>;
  /** The slots of each group, by the name that it has in the slots of others. */
  readonly groups?: Readonly<Record<string, readonly string[]>>;
  /** The productions with `@since`, and the nonterminals that came with them. A mapping may be older than those. */
  readonly later?: readonly string[];
  /** The type of each nonterminal's trees. This field does not exist at run time. */
  readonly trees?: unknown;
}

type Nonterminal<L extends Description> = keyof L["productions"] & string;
type Token<L extends Description> = L["tokens"][number];
type Group<L extends Description> = L extends { readonly groups: infer Groups } ? keyof Groups : never;
type Parts<L extends Description, G> = NonNullable<L["groups"]>[G & keyof NonNullable<L["groups"]>];
type Later<L extends Description> = L extends { readonly later: readonly (infer Name)[] } ? Name : never;
type Sort<L extends Description> = Nonterminal<L> | Token<L>;
type Slots<Production> = Production extends string ? readonly [Production] : Production;
type ListOf<Name extends string> = `${Name}${"*" | "+" | "?"}`;

/** The host's type for each nonterminal. */
export type Types<L extends Description> = { readonly [N in Exclude<Nonterminal<L>, Later<L>>]: unknown };

type Chained<L extends Description, N> =
  N extends Nonterminal<L> ? Extract<L["productions"][N][keyof L["productions"][N]], string> : never;

/** The names in `Next`, and those that chain productions lead to from them. */
type Below<L extends Description, Next, Seen = never> = [Next] extends [never]
  ? Seen
  : Below<L, Exclude<Chained<L, Next>, Seen | Next>, Seen | Next>;

type ValueOf<L extends Description, T, Slot> =
  Slot extends ListOf<infer Name>
    ? readonly ValueOf<L, T, Name>[]
    : Slot extends Token<L>
      ? string
      : Slot extends Group<L>
        ? Values<L, T, Parts<L, Slot>>
        : T[Slot & keyof T];

/** What may stand in a slot, once chain productions are put around it. */
type Fitting<L extends Description, T, Slot> =
  Slot extends ListOf<infer Name>
    ? readonly Fitting<L, T, Name>[]
    : Slot extends Token<L>
      ? string
      : Slot extends Group<L>
        ? Fittings<L, T, Parts<L, Slot>>
        : T[Below<L, Slot> & keyof T];

type Values<L extends Description, T, S> = { readonly [I in keyof S]: ValueOf<L, T, S[I]> };
type Fittings<L extends Description, T, S> = { readonly [I in keyof S]: Fitting<L, T, S[I]> };

/** A strategy keeps a tree's nonterminal, but not its production. */
type Widened<T, Tree> = { [N in keyof T]: Tree extends T[N] ? T[N] : never }[keyof T];

/** How to see the host's objects as trees, and how to make them. `T` gives the host's type for each nonterminal. */
export type Mapping<L extends Description, T extends Types<L>> = Entries<L, T> & { readonly [HIDDEN]?: T };

type Entries<L extends Description, T extends Types<L>> = [Later<L>] extends [never]
  ? AllEntries<L, T>
  : Omit<AllEntries<L, T>, Later<L> & string> & Partial<AllEntries<L, T>>;

type AllEntries<L extends Description, T extends Types<L>> = {
  readonly [Each in Productions<L> as Each["key"]]: {
    /** The arguments, if the object is of this production. */
    readonly view: (object: T[keyof T]) => Values<L, T, Each["slots"]> | false | undefined;
    readonly make: (...args: Extract<Values<L, T, Each["slots"]>, readonly unknown[]>) => T[Each["sort"] & keyof T];
  };
};

type Productions<L extends Description> = {
  [N in Nonterminal<L>]: {
    [P in keyof L["productions"][N] & string]: { key: `${N}.${P}`; sort: N; slots: Slots<L["productions"][N][P]> };
  }[keyof L["productions"][N] & string];
}[Nonterminal<L>];

/** Matches a `Type`, such as `"Exp"` or `"Exp*"`, and gives the variables in `Bound` their values. */
export interface Pattern<Type extends string, Bound> {
  readonly [HIDDEN]: { readonly type: Type; readonly bound: Bound };
}

/** A pattern variable. It takes the type of the slot in which it stands. */
export interface Variable<Name extends string, Takes extends "one" | "many"> {
  readonly [HIDDEN]: { readonly name: Name; readonly takes: Takes };
}

export interface Strategy {
  readonly [HIDDEN]: "strategy";
}

type PatternFor<L extends Description, Slot> =
  | Variable<string, "one">
  | (Slot extends ListOf<infer Name>
      ? Elements<L, Name> | Pattern<`${Name}*`, unknown>
      : Pattern<Below<L, Slot> & string, unknown> | (Slot extends Token<L> ? string : never));

type Elements<L extends Description, Name> = readonly (
  | Variable<string, "one" | "many">
  | Pattern<Below<L, Name> & string, unknown>
  | (Name extends Token<L> ? string : Name extends Group<L> ? PartPatterns<L, Parts<L, Name>> : never)
)[];

type PartPatterns<L extends Description, S> = { readonly [I in keyof S]: PatternFor<L, S[I]> };

type PatternsFor<L extends Description, S> = Extract<PartPatterns<L, S>, readonly unknown[]>;

/** A variable that stands twice has the value, and so the type, of its first place. */
type Joined<A, B> = { readonly [Name in keyof A | keyof B]: Name extends keyof A ? A[Name] : B[Name & keyof B] };

type BoundBy<L extends Description, T, P, Slot> =
  P extends Pattern<string, infer Bound>
    ? Bound
    : P extends Variable<infer Name, infer Takes>
      ? Record<Name, Takes extends "many" ? readonly ValueOf<L, T, Slot>[] : ValueOf<L, T, Slot>>
      : P extends readonly unknown[]
        ? BoundByAll<
            L,
            T,
            P,
            Slot extends Group<L> ? Parts<L, Slot> : { [I in keyof P]: Slot extends ListOf<infer Name> ? Name : never }
          >
        : unknown;

type BoundByAll<L extends Description, T, Ps, S, Bound = unknown> = [Ps, S] extends [
  readonly [infer P, ...infer OtherPs],
  readonly [infer Slot, ...infer OtherSlots],
]
  ? BoundByAll<L, T, OtherPs, OtherSlots, Joined<Bound, BoundBy<L, T, P, Slot>>>
  : Bound;

type Matchers<L extends Description, T> = {
  readonly [N in Sort<L>]: {
    <const P extends Elements<L, N>>(elements: P): Pattern<`${N}*`, BoundBy<L, T, P, `${N}*`>>;
    <P extends PatternFor<L, N>>(pattern: P): Pattern<N, BoundBy<L, T, P, N>>;
  } & (N extends Nonterminal<L> ? ProductionMatchers<L, T, N, L["productions"][N]> : unknown);
};

type ProductionMatchers<L extends Description, T, N extends string, Own> = {
  readonly [P in keyof Own]: <const Ps extends PatternsFor<L, Slots<Own[P]>>>(
    ...patterns: Ps
  ) => Pattern<N, BoundByAll<L, T, Ps, Slots<Own[P]>>>;
};

type Makers<L extends Description, T> = {
  readonly [N in Nonterminal<L>]: {
    readonly [P in keyof L["productions"][N]]: (
      ...args: Extract<Fittings<L, T, Slots<L["productions"][N][P]>>, readonly unknown[]>
    ) => ValueOf<L, T, N>;
  };
};

/**
 * A path of child numbers, which count from 1. A list's children are its elements, and a chain production is a level
 * too.
 */
export type Position = readonly number[];

/** A tree, a token, a list, or an element of a group. */
type Part<T> = T[keyof T] | string | readonly Part<T>[];

/** Patterns, constructors and strategies for the trees of one language. Its members need no `this`. */
export interface Rewriting<L extends Description, T = NonNullable<L["trees"]>> {
  /** `is.N.p(…)` matches a production, `is.N(pattern)` any `N`, and `is.N([…])` a list of them. */
  readonly is: Matchers<L, T>;
  readonly _: Variable<never, "one">;
  $<Name extends string>(name: Name): Variable<Name, "one">;
  $<Name extends string, Type extends string, Bound>(
    name: Name,
    pattern: Pattern<Type, Bound>,
  ): Pattern<Type, Joined<Record<Name, ValueOf<L, T, Type>>, Bound>>;
  /** Any number of a list's elements, the fewest first. */
  many(): Variable<never, "many">;
  many<Name extends string>(name: Name): Variable<Name, "many">;
  /** `make.N.p(…)` builds a tree, with the chain productions that its arguments need. */
  readonly make: Makers<L, T>;
  /** Yields the bindings for each way in which the pattern matches, lazily. */
  matches<Type extends string, Bound>(
    pattern: Pattern<Type, Bound>,
    tree: NoInfer<ValueOf<L, T, Type>>,
  ): IterableIterator<Bound>;
  /** Tries `result` on each way in which the pattern matches, until it gives something. */
  rule<Type extends string, Bound>(
    pattern: Pattern<Type, Bound>,
    // biome-ignore lint/suspicious/noConfusingVoidType: a rule that only collects has no return statement
    result: (bound: Bound, here: () => Position) => NoInfer<Fitting<L, T, Type>> | undefined | void,
  ): Strategy;

  readonly Identity: Strategy;
  readonly Fail: Strategy;
  Sequence(...strategies: Strategy[]): Strategy;
  Choice(...strategies: Strategy[]): Strategy;
  All(strategy: Strategy): Strategy;
  One(strategy: Strategy): Strategy;
  Mu(name: string, strategy: Strategy): Strategy;
  Again(name: string): Strategy;
  try(strategy: Strategy): Strategy;
  repeat(strategy: Strategy): Strategy;
  topDown(strategy: Strategy): Strategy;
  bottomUp(strategy: Strategy): Strategy;
  onceTopDown(strategy: Strategy): Strategy;
  onceBottomUp(strategy: Strategy): Strategy;
  innermost(strategy: Strategy): Strategy;
  outermost(strategy: Strategy): Strategy;

  /** Returns the rewritten tree, or undefined if the strategy fails. */
  apply<Tree extends T[keyof T]>(strategy: Strategy, tree: Tree): Widened<T, Tree> | undefined;
  /** Returns the rewritten tree, and throws if the strategy fails. */
  rewrite<Tree extends T[keyof T]>(strategy: Strategy, tree: Tree): Widened<T, Tree>;
  /** Returns each tree that results from applying the strategy once, at any position. */
  successors<Tree extends T[keyof T]>(strategy: Strategy, tree: Tree): Widened<T, Tree>[];
  subterms<N extends Sort<L>>(tree: T[keyof T], type: N): ValueOf<L, T, N>[];
  positions(tree: T[keyof T]): Position[];
  /** Returns the part at a position, or undefined if there is none or it has another type. */
  get<N extends Sort<L>>(tree: T[keyof T], position: Position, type: N): ValueOf<L, T, N> | undefined;
  replace<Tree extends T[keyof T]>(tree: Tree, position: Position, part: Part<T>): Widened<T, Tree>;
}
