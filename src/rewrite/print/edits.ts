// Relates a term that rules have built to the input node that it replaces.
import { isChain } from "../../grammar/chains.ts";
import type { ListParts, ParseTree } from "../../parser/tree/parse-tree.ts";
import { KEPT, NO_ORIGIN, RESPACED, type RewriteTerm } from "../model/terms.ts";
import { LIST } from "../model/values.ts";

export function skipChains(root: RewriteTerm): RewriteTerm {
  let term = root;
  while (term.con.production && isChain(term.con.production)) term = term.args[0] as RewriteTerm;
  return term;
}

/** Returns the input node that a term still is, apart from changes in its subterms. */
export function nodeOf(root: RewriteTerm): number | undefined {
  const { spacing, origin } = skipChains(root);
  return (spacing === KEPT || spacing === RESPACED) && origin !== NO_ORIGIN ? origin : undefined;
}

export function liesIn(input: ParseTree, inner: number, outer: number): boolean {
  return inner !== NO_ORIGIN && input.start(outer) <= input.start(inner) && input.end(inner) <= input.end(outer);
}

/**
 * Whether a built term is an edit of this node. It is if it has the node's production, keeps at least one of its parts
 * or lists, and moves no part to another slot.
 */
export function isEditOf(input: ParseTree, term: RewriteTerm, node: number): boolean {
  if (node === NO_ORIGIN || input.rule(node)?.production?.key !== term.con.name) return false;
  let keepsSome = false;
  for (const [slot, arg] of (term.args as RewriteTerm[]).entries()) {
    const child = input.slot(node, slot).node;
    const { origin } = skipChains(arg);
    const isPart = origin === node ? nodeOf(arg) === node : liesIn(input, origin, node);
    if (isPart && !liesIn(input, origin, child)) return false;
    keepsSome ||= isPart || (arg.con.sort === LIST && !input.isEmpty(child));
  }
  return keepsSome;
}

/**
 * Aligns a list with the original one: returns for each element the index of the original that it stands for. A new
 * element takes the index after that of its predecessor, if the original at that index is gone.
 */
export function alignElements(
  { elements: originals }: ListParts,
  elements: readonly RewriteTerm[],
): (number | undefined)[] {
  const free = new Map(originals.map(({ node }, index) => [node, index]));
  const take = (node: number | undefined): number | undefined => {
    const index = free.get(node ?? NO_ORIGIN);
    free.delete(node ?? NO_ORIGIN);
    return index;
  };
  const indexes = elements.map((element) => take(nodeOf(element)));
  for (const [i, element] of elements.entries()) indexes[i] ??= take(skipChains(element).origin);
  let last = -1;
  for (let i = 0; i < indexes.length; i++) {
    indexes[i] ??= take(originals[last + 1]?.node);
    last = indexes[i] ?? last;
  }
  return indexes;
}
