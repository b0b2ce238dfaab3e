// Relates a term that rules have built to the input node that it replaces.
import { isChain } from "../../grammar/chains.ts";
import type { ParseTree } from "../../parser/tree/parse-tree.ts";
import { lastAtMost } from "../../text/source.ts";
import { nextTokenStart } from "../../unparser/trivia.ts";
import { hasLineEnd } from "../../unparser/writer/line-ends.ts";
import { KEPT, NO_ORIGIN, RESPACED, type RewriteTerm } from "../model/terms.ts";
import { isToken, LIST } from "../model/values.ts";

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
 * or lists, and moves no part to another slot. A node that has only empty lists counts if it has several lines.
 */
export function isEditOf(input: ParseTree, term: RewriteTerm, node: number): boolean {
  if (node === NO_ORIGIN || input.rule(node)?.production?.key !== term.con.name) return false;
  let keepsSome = false;
  let isHollow = true;
  for (const [slot, arg] of (term.args as RewriteTerm[]).entries()) {
    const child = input.slot(node, slot).node;
    const { origin } = skipChains(arg);
    const isPart = origin === node ? nodeOf(arg) === node : liesIn(input, origin, node);
    if (isPart && !liesIn(input, origin, child)) return false;
    isHollow &&= arg.con.sort === LIST;
    keepsSome ||= isPart || (arg.con.sort === LIST && !input.isEmpty(child));
  }
  return keepsSome || (isHollow && hasLineEnd(input.text(node)));
}

/** How many terms that rules have built are searched for what they hold. */
const SEARCHED_TERMS: number = 300;

/** The nodes of the input that a term holds near its top, and whether the templates around them have several lines. */
export function heldBy(input: ParseTree, root: RewriteTerm): { nodes: number[]; hasLines: boolean } {
  const nodes: number[] = [];
  let hasLines = false;
  const queue = [root];
  for (let i = 0; i < queue.length && i < SEARCHED_TERMS; i++) {
    const term = skipChains(queue[i]);
    const node = term.con.sort === LIST ? undefined : nodeOf(term);
    if (node !== undefined && !input.isEmpty(node)) nodes.push(node);
    if (node !== undefined || isToken(term)) continue;
    hasLines ||= Array.isArray(term.spacing) && term.spacing.some(hasLineEnd);
    queue.push(...(term.args as RewriteTerm[]));
  }
  return { nodes, hasLines };
}

/**
 * The node within `outer` that a built term continues: it has the term's production and first part, and goes on after
 * that part on another line, as a link in a chain of calls does.
 */
export function continuedNode(input: ParseTree, term: RewriteTerm, outer: number): number | undefined {
  const isOpenAtLeft = outer !== NO_ORIGIN && term.con.production?.symbols[0]?.kind === "name";
  const part = isOpenAtLeft ? skipChains(term.args[0] as RewriteTerm).origin : NO_ORIGIN;
  if (part === outer || !liesIn(input, part, outer) || (Array.isArray(term.spacing) && term.spacing.some(hasLineEnd)))
    return undefined;
  const end = input.end(part);
  if (!hasLineEnd(input.input.text.slice(end, nextTokenStart(input, end)))) return undefined;
  let node: number | undefined = outer;
  while (node !== undefined && input.rule(node)?.rhs.length && input.child(node, 0).node !== part)
    node = input.children(node).find((child) => liesIn(input, part, child.node))?.node;
  return node !== undefined && isEditOf(input, term, node) ? node : undefined;
}

/** How a list lines up with the original one. */
export interface Alignment {
  /** For each element, the index of the original that it stands for. */
  readonly indexes: readonly (number | undefined)[];
  /** The elements that hold their original, with others or on a line of its own, so that its comments go inside. */
  readonly wrappers: ReadonlySet<number>;
}

/**
 * An original goes to the element that it still is, or else to the one that is most like it: which holds parts of it,
 * has its production, and was built from it. An original that is left goes to a new element at its position.
 */
export function alignElements(
  input: ParseTree,
  originals: readonly number[],
  elements: readonly RewriteTerm[],
): Alignment {
  const wrappers = new Set<number>();
  const free = new Map(originals.map((node, index) => [node, index]));
  const take = (node: number | undefined): number | undefined => {
    const index = free.get(node ?? NO_ORIGIN);
    free.delete(node ?? NO_ORIGIN);
    return index;
  };
  const isLike = (i: number, node: number): boolean =>
    nodeOf(elements[i]) === undefined && input.rule(node)?.production?.key === skipChains(elements[i]).con.name;
  const indexes = elements.map((element) => take(nodeOf(element)));
  if (free.size === 0) return { indexes, wrappers };

  const starts = originals.map((node) => input.start(node));
  const candidates = elements.flatMap((element, i) => {
    if (indexes[i] !== undefined) return [];
    const { nodes, hasLines } = heldBy(input, element);
    const { origin } = skipChains(element);
    const holders = nodes.map((node) => originals[lastAtMost(starts, input.start(node))] ?? NO_ORIGIN);
    const held = holders.filter((holder, j) => free.has(holder) && liesIn(input, nodes[j], holder));
    const wholes = nodes.filter((node) => free.has(node));
    return [...new Set([...held.sort((a, b) => input.start(a) - input.start(b)), origin])]
      .filter((node) => free.has(node))
      .map((node) => ({
        i,
        node,
        score:
          8 * Number(wholes.includes(node)) +
          4 * Number(held.includes(node)) +
          2 * Number(isLike(i, node)) +
          Number(node === origin),
        wraps: wholes.includes(node) && (hasLines || wholes.length > 1),
      }));
  });
  for (const { i, node, wraps } of candidates.sort((a, b) => b.score - a.score)) {
    if (indexes[i] !== undefined || !free.has(node)) continue;
    indexes[i] = take(node);
    if (wraps) wrappers.add(i);
  }
  for (const mustBeLike of [true, false]) {
    let last = -1;
    for (let i = 0; i < indexes.length; i++) {
      const next: number | undefined = originals[last + 1];
      if (next !== undefined && (!mustBeLike || isLike(i, next))) indexes[i] ??= take(next);
      last = indexes[i] ?? last;
    }
  }
  return { indexes, wrappers };
}
