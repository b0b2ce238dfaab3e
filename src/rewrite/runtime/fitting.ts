// Puts a tree into a place of another type, as one would move its text there.
import { RewriteTerm, type Sort } from "../model/terms.ts";
import { elementsOf, LIST } from "../model/values.ts";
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
