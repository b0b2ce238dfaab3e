// How a term that rules have built relates to the input's node in whose place it stands.
import { isChain } from "../../grammar/chains.ts";
import type { ListParts, ParseTree } from "../../parser/tree/parse-tree.ts";
import { KEPT, NO_ORIGIN, RESPACED, type RewriteTerm } from "../model/terms.ts";
import { LIST } from "../model/values.ts";

export function belowChains(root: RewriteTerm): RewriteTerm {
  let term = root;
  while (term.con.production && isChain(term.con.production)) term = term.args[0] as RewriteTerm;
  return term;
}

/** The node of the input that a term is, but for changes further down. */
export function nodeOf(root: RewriteTerm): number | undefined {
  const { look, origin } = belowChains(root);
  return (look === KEPT || look === RESPACED) && origin !== NO_ORIGIN ? origin : undefined;
}

export function liesIn(input: ParseTree, inner: number, outer: number): boolean {
  return inner !== NO_ORIGIN && input.start(outer) <= input.start(inner) && input.end(inner) <= input.end(outer);
}

/** Whether a built term is an edit of this node: it has its production, and some of its parts or lists, and moves none. */
export function isEditOf(input: ParseTree, term: RewriteTerm, node: number): boolean {
  if (node === NO_ORIGIN || input.rule(node)?.production?.key !== term.con.name) return false;
  let keepsSome = false;
  for (const [slot, arg] of (term.args as RewriteTerm[]).entries()) {
    const child = input.slot(node, slot).node;
    const { origin } = belowChains(arg);
    const isPart = origin === node ? nodeOf(arg) === node : liesIn(input, origin, node);
    if (isPart && !liesIn(input, origin, child)) return false;
    keepsSome ||= isPart || (arg.con.sort === LIST && !input.isEmpty(child));
  }
  return keepsSome;
}

/**
 * For each element, the index of the original one that it is. Any other takes the place behind its predecessor's, if the
 * element that stood there is gone.
 */
export function placesIn({ elements: originals }: ListParts, elements: readonly RewriteTerm[]): (number | undefined)[] {
  const free = new Map(originals.map(({ node }, index) => [node, index]));
  const take = (node: number | undefined): number | undefined => {
    const index = free.get(node ?? NO_ORIGIN);
    free.delete(node ?? NO_ORIGIN);
    return index;
  };
  const places = elements.map((element) => take(nodeOf(element)));
  for (const [i, element] of elements.entries()) places[i] ??= take(belowChains(element).origin);
  let last = -1;
  for (let i = 0; i < places.length; i++) {
    places[i] ??= take(originals[last + 1]?.node);
    last = places[i] ?? last;
  }
  return places;
}
