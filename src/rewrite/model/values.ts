import type { Production } from "../../grammar/language.ts";
import type { TokenPattern } from "../../regular/pattern.ts";
import { OBJECT_BYTES, reserveMemory } from "../../text/memory.ts";
import type { Span } from "../../text/source.ts";
import type { InternedTerm } from "../runtime/interner.ts";
import type { TermNames } from "./names.ts";
import { named, type Parameter, type Sort, type Type } from "./types.ts";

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

/** A computation that yields each call that it makes, so that a driver can keep the stack on the heap. */
export type Deep<T = Value> = Generator<Deep<unknown>, T, never>;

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

function builtIn(name: string, ...parameters: Parameter[]): Sort {
  return { name, parameters, constructors: [] };
}

const ELEMENT: Parameter = { kind: "parameter", name: "a" };

export const INT: Sort = builtIn("Int");
export const STRING: Sort = builtIn("String");
export const BOOL: Sort = builtIn("Bool");
/** A value of any type, for the definition of strategies. */
export const ANY: Sort = builtIn("_Any");
export const LIST: Sort = builtIn("List", ELEMENT);
export const OPTION: Sort = builtIn("Option", ELEMENT);

export const EMPTY: Constructor = new Constructor("[]", LIST, []);
export const CONS: Constructor = new Constructor("[…]", LIST, [ELEMENT, named(LIST, ELEMENT)]);
export const NONE: Constructor = new Constructor("None", OPTION, []);
export const SOME: Constructor = new Constructor("Some", OPTION, [ELEMENT]);

export const NIL: RewriteTerm = EMPTY.bare;

/** A cell of a list is a term and the array of its two parts. */
export const CELL_BYTES: number = 1.5 * OBJECT_BYTES;

export function cons(head: Value, tail: RewriteTerm, look?: TermSpacing): RewriteTerm {
  return new RewriteTerm(CONS, [head, tail], NO_ORIGIN, look);
}

export function listOf(elements: readonly Value[], tail: RewriteTerm = NIL): RewriteTerm {
  reserveMemory(elements.length * CELL_BYTES);
  let list = tail;
  for (let i = elements.length - 1; i >= 0; i--) list = cons(elements[i], list);
  return list;
}

/** The cells of a list, up to the one at `end`. */
export function cellsOf(list: RewriteTerm, end: RewriteTerm = NIL): RewriteTerm[] {
  const cells: RewriteTerm[] = [];
  for (let cell = list; cell !== end; cell = cell.args[1] as RewriteTerm) cells.push(cell);
  return cells;
}

export function elementsOf(list: RewriteTerm): Value[] {
  const elements: Value[] = [];
  for (let cell = list; cell !== NIL; cell = cell.args[1] as RewriteTerm) elements.push(cell.args[0]);
  return elements;
}

export function optionOf(value: Value | undefined): RewriteTerm {
  return value === undefined ? NONE.bare : new RewriteTerm(SOME, [value], NO_ORIGIN, undefined);
}

export function isToken(value: Value): value is RewriteTerm & { args: readonly [string] } {
  return value instanceof RewriteTerm && value.con.token !== undefined;
}

/** Calls `compute` on the subterms that are not `isDone`, each after those below it. */
export function bottomUp(
  root: RewriteTerm,
  isDone: (term: RewriteTerm) => boolean,
  compute: (term: RewriteTerm) => void,
): void {
  for (const stack = [root]; stack.length > 0; ) {
    const term = stack[stack.length - 1];
    const height = stack.length;
    if (!isDone(term)) for (const arg of term.args) if (arg instanceof RewriteTerm && !isDone(arg)) stack.push(arg);
    if (stack.length > height) continue;
    reserveMemory(3 * OBJECT_BYTES);
    if (!isDone(term)) compute(term);
    stack.pop();
  }
}
