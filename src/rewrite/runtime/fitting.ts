// Puts a tree into a place of another type, as one would move its text there.
import type { ParseTree } from "../../parser/tree/parse-tree.ts";
import { RewriteTerm, type Sort } from "../model/terms.ts";
import { cellsOf, cons, elementsOf, LIST, NIL } from "../model/values.ts";
import type { Machine } from "./machine.ts";

/** `term` as a tree of the sort `place`, with other chain productions or else in brackets. Undefined if it cannot be one. */
export function fitted(term: RewriteTerm, place: Sort, machine: Machine): RewriteTerm | undefined {
  const { signature } = place;
  const unbracketed = (sort: Sort): RewriteTerm | undefined => {
    for (let inner: RewriteTerm | undefined = term; inner; inner = wrappedPart(inner)) {
      const chain = signature?.chain(sort, inner.con.sort);
      if (chain) return machine.wrapped(inner, chain);
    }
    return undefined;
  };
  const plain = unbracketed(place);
  const brackets = plain ? undefined : signature?.brackets(place);
  const inside = brackets && unbracketed(brackets.inner);
  return brackets && inside ? machine.wrapped(inside, brackets.path) : plain;
}

/** The elements of `list` as trees that can stand in place of `old`, if that is an element of a list in the input. */
export function fittedElements(list: RewriteTerm, old: RewriteTerm, machine: Machine): RewriteTerm | undefined {
  if (!isListElement(old, machine)) return undefined;
  let result = NIL;
  for (const { args, spacing } of cellsOf(list).reverse()) {
    const element = fitted(args[0] as RewriteTerm, old.con.sort, machine);
    if (!element) return undefined;
    result = cons(element, result, spacing);
  }
  return result;
}

const listElements: WeakMap<ParseTree, Set<number>> = new WeakMap();

/** Whether a term stands where the input has an element of a list or of an option. */
export function isListElement({ origin }: RewriteTerm, { input }: Machine): boolean {
  if (!input) return false;
  if (!listElements.has(input)) listElements.set(input, listElementsIn(input));
  return (listElements.get(input) as Set<number>).has(origin);
}

function listElementsIn(input: ParseTree): Set<number> {
  const found = new Set<number>();
  for (const stack = [input.root.node]; stack.length > 0; ) {
    const parent = stack.pop() as number;
    for (const part of input.rule(parent) ? input.arguments(parent) : []) {
      for (const { node } of [part].flat()) {
        if (Array.isArray(part)) found.add(node);
        stack.push(node);
      }
    }
  }
  return found;
}

/** The innermost part of a term that has the term's whole text. */
export function unwrapped(term: RewriteTerm): RewriteTerm {
  let inner = term;
  for (let part = wrappedPart(inner); part; part = wrappedPart(inner)) inner = part;
  return inner;
}

function wrappedPart({ con: { production }, args }: RewriteTerm): RewriteTerm | undefined {
  if (!production || production.slots.length < production.symbols.length) return undefined;
  const parts = (args as RewriteTerm[]).flatMap((arg) => (arg.con.sort === LIST ? elementsOf(arg) : arg));
  return parts.length === 1 && parts[0] instanceof RewriteTerm ? parts[0] : undefined;
}
