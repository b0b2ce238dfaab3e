// Types, constructors and terms. They share a file because they are mutually recursive: a sort lists its
// constructors, a constructor has typed fields and compiled rules, and a term has a constructor.

import type { Language, Production } from "../../grammar/language.ts";
import { type Node, spacesOf } from "../../grammar/syntax/tree.ts";
import type { ParseTree } from "../../parser/tree/parse-tree.ts";
import type { TokenPattern } from "../../regular/pattern.ts";
import type { Span } from "../../text/source.ts";
import type { Deep } from "../../text/trampoline.ts";
import type { KeySet } from "./key-set.ts";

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

/** A type parameter, such as the `a` of `List<a>`, as it is seen inside the definition that declares it. */
export interface Parameter {
  readonly kind: "parameter";
  readonly name: string;
}

/** A unification variable: a type that inference has yet to find. */
export interface Unknown {
  readonly kind: "unknown";
  solution?: Type;
}

/** What a type's name stands for: a built-in type, a data type, or a language's nonterminal or token. */
export interface Sort {
  readonly name: string;
  readonly parameters: readonly Parameter[];
  readonly constructors: Constructor[];
  /** Whether any file may add constructors to it, so that `constructors` need not be complete. */
  isOpen?: boolean;
  /** The language that it belongs to, if it is a nonterminal or a token. */
  readonly signature?: Signature;
  readonly span?: Span;
}

/** A language as types and constructors. A list or an option in a production has the type `List`. */
export interface Signature {
  readonly language: Language;
  /** The sorts, by the name of their nonterminal or token. A group's is also under `Stm.if.3` and `Stm.if.name`. */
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
  /** Brackets that only group, and can stand as a `place`: the productions down to them, and the sort that they hold. */
  brackets(place: Sort): { readonly path: Constructor[]; readonly inner: Sort } | undefined;
}

/** A run-time value of the rule language. An integer is a bigint only if it is too large for a number. */
export type Value = number | bigint | string | boolean | RewriteTerm | Closure;

let constructorCount: number = 0;

export class Constructor {
  /** The constructors of one sort have consecutive ids, so that a switch over them becomes a jump table. */
  readonly id: number = constructorCount++;
  /** A language's constructor stands either for a production or for a token, whose one field is its text. */
  production: Production | undefined;
  token: TokenPattern | undefined;
  /** The compiled rules that are tried on each term that it builds, to keep its terms in normal form. */
  hook: Code | undefined;
  /** If it is a strategy, the compiled rules that it stands for. */
  rules: Code | undefined;
  /** If it is a strategy, what finds the nodes of an input that its rules may match. */
  candidates: { nodesIn(tree: ParseTree): number[] } | undefined;
  /** The only term of a constructor that has no fields. */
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

/** The spacing of a term that is an unchanged node of the input, so that its text can be copied. */
export const KEPT = 1;
/** The spacing of a term that has the production and whitespace of its origin, but may have other children. */
export const RESPACED = 2;

/**
 * Where the printer finds the whitespace between a term's symbols: at the term's origin, in an array from a template,
 * or nowhere, in which case it uses the default. The array of a list cell holds the whitespace on the two sides of the
 * separator before its element.
 */
export type TermSpacing = typeof KEPT | typeof RESPACED | readonly string[] | undefined;

/** The spacing of a term that is built from a template's node. That node's `spellings`, if any, follow its spaces. */
export function spacingOf(node: Node): TermSpacing {
  return node.spellings ? [...spacesOf(node), ...node.spellings] : node.spaces;
}

/** Builds the arguments of the terms of an input. */
export interface ArgumentSource {
  argumentsAt(node: number): readonly Value[];
}

/** One occurrence of a tree. `interned` and `names` are caches, which are filled on first use. */
export class RewriteTerm {
  interned: InternedTerm | undefined = undefined;
  names: TermNames | undefined = undefined;

  constructor(
    readonly con: Constructor,
    private parts: readonly Value[] | ArgumentSource,
    /** The node of the input's parse tree that it comes from, or `NO_ORIGIN`. */
    readonly origin: number,
    readonly spacing: TermSpacing,
  ) {}

  get args(): readonly Value[] {
    const { parts } = this;
    return Array.isArray(parts) ? parts : this.buildArguments(parts as ArgumentSource);
  }

  private buildArguments(source: ArgumentSource): readonly Value[] {
    this.parts = source.argumentsAt(this.origin);
    return this.parts;
  }
}

/**
 * A compiled function in two forms. `direct` is fast, runs on the JavaScript stack and is told how deep that is. `deep`
 * runs on the trampoline, and so at any depth.
 */
export interface Code {
  direct(depth: number, ...args: unknown[]): Value | undefined;
  deep(...args: unknown[]): Deep<Value | undefined>;
}

/**
 * A function with the values of its free variables, which its code takes as the first argument. The code of a lazy
 * argument takes no others, and its result is cached in `value`.
 */
export class Closure {
  value: Value | undefined = undefined;

  constructor(
    readonly code: Code,
    readonly captured: readonly Value[],
  ) {}
}

/** The identity that equal terms share. Each distinct tree has one, so a comparison takes constant time. */
export interface InternedTerm {
  readonly id: number;
  readonly hasBinders: boolean;
  /** The identity of all trees that differ from this one only in the names that they bind. */
  nameless?: InternedTerm;
}

/** Maps the key of each declared name to whether it is fixed, which means that it must keep its spelling. */
export type DeclaredNames = ReadonlyMap<string, boolean>;

/** The result of name analysis for one term. A name's key consists of its name space and its spelling. */
export interface TermNames {
  /** The names that it uses without binding them, and those that it hoists, since their scope lies outside too. */
  readonly free: KeySet;
  /** By the kind of scope that they rise to, the names that are hoisted out of it. */
  readonly hoisted: ReadonlyMap<string, KeySet>;
  /** The hoisted names whose scope is this term, or the one below its chain productions. */
  readonly scoped: KeySet;
  /** The declarations that remain visible after the term. */
  readonly exported: DeclaredNames;
  /** Those of the exported names that `@outlives` keeps visible after the next scope. */
  readonly outliving: DeclaredNames;
  /** The names that are used or hoisted under `@fixed`, so that no binder of theirs may be renamed. */
  readonly pinned: KeySet;
}
