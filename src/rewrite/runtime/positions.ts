// A position is a list of indexes from 1. The children of a list are its elements, and a token has none.
import { Failure } from "../../text/diagnostic.ts";
import type { Span } from "../../text/source.ts";
import { RewriteTerm, type Sort, type Value } from "../model/terms.ts";
import {
  BOOL,
  CELL_BYTES,
  cellsOf,
  cons,
  elementsOf,
  INT,
  isToken,
  LIST,
  listOf,
  NIL,
  STRING,
} from "../model/values.ts";
import { noSuchPosition, replacedByOtherType } from "./errors.ts";
import type { Machine } from "./machine.ts";

export function childrenOf(value: Value): readonly Value[] {
  if (!(value instanceof RewriteTerm) || isToken(value)) return [];
  return value.con.sort === LIST ? elementsOf(value) : value.args;
}

export function withChildren(value: Value, children: readonly Value[], machine: Machine): Value {
  if (!(value instanceof RewriteTerm) || children.length === 0) return value;
  if (value.con.sort !== LIST) return machine.rebuilt(value, children);
  const cells = cellsOf(value);
  if (cells.every(({ args }, i) => args[0] === children[i])) return value;
  machine.allocate(cells.length * CELL_BYTES);
  return cells.reduceRight((rest, { args, spacing }, i) => {
    // Only the rule of a search gives a list for a tree. Its elements all take that tree's place.
    if (!hasSort(children[i], LIST) || hasSort(args[0], LIST)) return cons(children[i], rest, spacing);
    const several = cellsOf(children[i] as RewriteTerm);
    return several.reduceRight((tail, cell, j) => cons(cell.args[0], tail, j === 0 ? spacing : cell.spacing), rest);
  }, NIL);
}

function sortOfValue(value: Value): Sort | undefined {
  if (typeof value === "object") return value instanceof RewriteTerm ? value.con.sort : undefined;
  return typeof value === "string" ? STRING : typeof value === "boolean" ? BOOL : INT;
}

export function hasSort(value: Value, sort: Sort): boolean {
  return sortOfValue(value) === sort;
}

/** Returns `root` and all its subterms in preorder. */
export function subtermsOf(root: Value, machine: Machine): Value[] {
  const found: Value[] = [];
  for (const stack = [root]; stack.length > 0; machine.work(1)) {
    const children = childrenOf(found[found.push(stack.pop() as Value) - 1]);
    for (let i = children.length - 1; i >= 0; i--) stack.push(children[i]);
  }
  return found;
}

/** Returns the position of each subterm, in the order of `subtermsOf`. */
export function positionsIn(root: Value, machine: Machine): RewriteTerm[] {
  const found: RewriteTerm[] = [];
  for (const stack: [Value, number[]][] = [[root, []]]; stack.length > 0; ) {
    const [value, position] = stack.pop() as [Value, number[]];
    machine.work(position.length + 1);
    found.push(listOf(position));
    const children = childrenOf(value);
    for (let i = children.length; i > 0; i--) stack.push([children[i - 1], [...position, i]]);
  }
  return found;
}

export function subtermAt(root: Value, position: readonly number[]): Value | undefined {
  return position.reduce(
    (value: Value | undefined, index) => (value === undefined ? value : childrenOf(value)[Number(index) - 1]),
    root,
  );
}

export function replaceAt(root: Value, position: readonly number[], value: Value, machine: Machine, span: Span): Value {
  const path = [root];
  for (const index of position) {
    const child = childrenOf(path[path.length - 1])[Number(index) - 1];
    if (child === undefined) throw new Failure(noSuchPosition(span, position, machine.describe(root)));
    path.push(child);
  }
  const old = path.pop() as Value;
  const chain =
    old instanceof RewriteTerm &&
    value instanceof RewriteTerm &&
    old.con.sort.signature?.chain(old.con.sort, value.con.sort);
  if (!chain && !haveOneType(old, value))
    throw new Failure(replacedByOtherType(span, machine.describe(old), machine.describe(value)));
  machine.charge(position.length);
  return path.reduceRight(
    (child, parent, i) => withChildren(parent, childrenOf(parent).with(position[i] - 1, child), machine),
    chain ? machine.wrapped(value, chain) : value,
  );
}

/** A value of a generic type, such as an empty list, does not show its type arguments, so it never qualifies. */
function haveOneType(a: Value, b: Value): boolean {
  const sort = sortOfValue(a);
  return sort?.parameters.length === 0 && hasSort(b, sort);
}
