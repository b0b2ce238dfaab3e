// The built-in sorts, and functions to build and to traverse values.
import { OBJECT_BYTES, reserveMemory } from "../../text/memory.ts";
import {
  Constructor,
  NO_ORIGIN,
  type Parameter,
  RewriteTerm,
  type Sort,
  type TermSpacing,
  type Value,
} from "./terms.ts";
import { named } from "./types.ts";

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

/** The memory that a list cell takes: a term and the array of its head and tail. */
export const CELL_BYTES: number = 1.5 * OBJECT_BYTES;

export function cons(head: Value, tail: RewriteTerm, spacing?: TermSpacing): RewriteTerm {
  return new RewriteTerm(CONS, [head, tail], NO_ORIGIN, spacing);
}

export function listOf(elements: readonly Value[], tail: RewriteTerm = NIL): RewriteTerm {
  reserveMemory(elements.length * CELL_BYTES);
  let list = tail;
  for (let i = elements.length - 1; i >= 0; i--) list = cons(elements[i], list);
  return list;
}

/** Returns the cells of a list that come before the cell `end`. */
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
