// Types, constructors and terms. They share a file because they are mutually recursive: a sort lists its
// constructors, a constructor has typed fields and compiled rules, and a term has a constructor.

import type { Language, Production } from "../../grammar/language.ts";
import type { TokenPattern } from "../../regular/pattern.ts";
import type { Span } from "../../text/source.ts";
import type { Keys } from "./key-set.ts";
import type { Deep } from "./trampoline.ts";

export type Type =
  | Named
  | Unknown
  | Parameter
  | { readonly kind: "function"; readonly parameters: readonly Type[]; readonly result: Type };

export interface Named {
  readonly kind: "named";
  readonly sort: Sort;
  readonly args: readonly Type[];
}

/** The `a` of `List<a>`, inside the definition that has it. */
export interface Parameter {
  readonly kind: "parameter";
  readonly name: string;
}

/** A type that is still being worked out. */
export interface Unknown {
  readonly kind: "unknown";
  solution?: Type;
}

/** What a type's name stands for: a built-in type, a data type, or a language's nonterminal or token. */
export interface Sort {
  readonly name: string;
  readonly parameters: readonly Parameter[];
  readonly constructors: Constructor[];
  /** Whether it has values that no listed constructor builds. */
  isOpen?: boolean;
  readonly signature?: Signature;
  readonly span?: Span;
}

/** A language as types and constructors. A list or an option in a production has the type `List`. */
export interface Signature {
  readonly language: Language;
  /** The sorts, by the name of their nonterminal or token. */
  readonly sorts: ReadonlyMap<string, Sort>;
  /** The constructors, by the key of their production or the name of their token. */
  readonly constructors: ReadonlyMap<string, Constructor>;
  sort(name: string): Sort;
  type(name: string): Type;
  constructorOf(key: string): Constructor;
  /** Returns the chain productions that turn an `inner` into an `outer`, outermost first, if there are such. */
  chain(outer: Sort, inner: Sort): Constructor[] | undefined;
  /** Is like `chain`, but the path leads through one production that puts parentheses around its part. */
  bracketed(outer: Sort, inner: Sort): Constructor[] | undefined;
}

/** An integer is a bigint only if it is too large for a number. */
export type Value = number | bigint | string | boolean | RewriteTerm | Closure;

let constructorCount: number = 0;

export class Constructor {
  /** Those of one type are neighbours, so that a switch over them is a jump. */
  readonly id: number = constructorCount++;
  /** In a language, a constructor is a production, or else a token whose one field is its text. */
  production: Production | undefined;
  token: TokenPattern | undefined;
  /** The rules that keep its terms in normal form. For a strategy, the rules that it stands for. */
  hook: Code | undefined;
  rules: Code | undefined;
  /** The one value of a constructor without fields. */
  readonly bare: RewriteTerm = new RewriteTerm(this, [], NO_ORIGIN, undefined);

  constructor(
    readonly name: string,
    readonly sort: Sort,
    readonly fields: readonly Type[],
    readonly span?: Span,
  ) {
    sort.constructors.push(this);
  }
}

export const NO_ORIGIN: number = -1;

/** The term is the very node of the input that is its origin, or has that node's production and spacing. */
export const KEPT = 1;
export const RESPACED = 2;

/** How a term is spaced: as at its origin, as in a template, or in the usual way. A list's cell has what is before it. */
export type TermSpacing = typeof KEPT | typeof RESPACED | readonly string[] | undefined;

/** One occurrence of a tree. Equal occurrences share their `shape`, which like `names` is worked out on first use. */
export class RewriteTerm {
  shape: InternedTerm | undefined = undefined;
  names: TermNames | undefined = undefined;

  constructor(
    readonly con: Constructor,
    readonly args: readonly Value[],
    /** A node of the input's parse tree. */
    readonly origin: number,
    readonly look: TermSpacing,
  ) {}
}

/** A compiled function, in two forms: `direct` is fast and is told how deep the stack is, and `deep` needs no stack. */
export interface Code {
  direct(depth: number, ...args: unknown[]): Value | undefined;
  deep(...args: unknown[]): Deep<Value | undefined>;
}

/** A function with the values of its free variables, which are its first argument. A lazy argument has no others. */
export class Closure {
  value: Value | undefined = undefined;

  constructor(
    readonly code: Code,
    readonly captured: readonly Value[],
  ) {}
}

/** What equal terms have in common. There is one for each distinct tree, so to compare two takes constant time. */
export interface InternedTerm {
  readonly id: number;
  readonly hasBinders: boolean;
  /** The shape that all trees share which differ from this one only in the names that they bind. */
  nameless?: InternedTerm;
}

/** Keys, each with whether it must keep its spelling. */
export type DeclaredName = ReadonlyMap<string, boolean>;

export interface TermNames {
  readonly free: Keys;
  /** What is visible behind the term. */
  readonly exported: DeclaredName;
  /** The names that have a use under `@fixed`, so that no binder of theirs may be renamed. */
  readonly pinned: Keys;
}
