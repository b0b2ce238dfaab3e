import type { Production } from "../../grammar/language.ts";
import { KIND, NODE_SIZE, type ParseTree, type Placed } from "../../parser/tree/parse-tree.ts";
import { OBJECT_BYTES, reserveMemory } from "../../text/memory.ts";
import { type Constructor, KEPT, RESPACED, RewriteTerm, type Signature, type Value } from "./terms.ts";
import { cons, NIL } from "./values.ts";

/** Applies the hook of its constructor to a term that has just been built. */
export type Normalise = (term: RewriteTerm) => RewriteTerm;

/** Converts a parse tree to a term. Each subterm has its node as its origin. */
export function termOf(
  tree: ParseTree,
  signature: Signature,
  normalise: Normalise = (term: RewriteTerm): RewriteTerm => term,
): RewriteTerm {
  const { nodes, tables } = tree;
  const { rules, symbols } = tables.grammar;
  reserveMemory(nodes.byteLength / 2);
  const terms = new Array<RewriteTerm>(nodes.length / NODE_SIZE);
  const byRule: (Constructor | undefined)[] = [];
  const chains = new Map<number, Constructor[]>();
  /** This stays true while no hook has changed a child of the current node. */
  let isKept = true;

  const placedTerm = (placed: Placed): RewriteTerm => {
    const { node, slot } = placed;
    const key = slot * symbols.length + tree.symbol(node);
    let chain = chains.get(key);
    if (!chain) {
      chain = tree
        .chain(placed)
        .map(({ key }: Production) => signature.constructorOf(key))
        .reverse();
      chains.set(key, chain);
    }
    reserveMemory((1 + chain.length) * 2 * OBJECT_BYTES);
    let term = terms[node / NODE_SIZE];
    for (const con of chain) term = normalise(new RewriteTerm(con, [term], node, isAt(term, node) ? KEPT : RESPACED));
    isKept &&= isAt(term, node);
    return term;
  };

  for (let node = nodes.length - NODE_SIZE; node > 0; node -= NODE_SIZE) {
    reserveMemory(2 * OBJECT_BYTES);
    const kind = nodes[node + KIND];
    if (kind < 0) {
      const { meaning } = symbols[~kind];
      if (meaning.kind !== "token") continue;
      terms[node / NODE_SIZE] = normalise(
        new RewriteTerm(signature.constructorOf(meaning.name), [tree.text(node)], node, KEPT),
      );
      continue;
    }
    const { production } = rules[kind];
    if (!production) continue;
    byRule[kind] ??= signature.constructorOf(production.key);
    const args = new Array<Value>(production.slots.length);
    isKept = true;
    for (let i = 0, slot = 0; slot < args.length; i++) {
      const { kind: symbolKind } = production.symbols[i];
      if (symbolKind === "name") args[slot++] = placedTerm(tree.child(node, i));
      if (symbolKind !== "list") continue;
      const { elements } = tree.list(tree.child(node, i));
      args[slot++] = elements.reduceRight((tail: RewriteTerm, element) => cons(placedTerm(element), tail), NIL);
    }
    terms[node / NODE_SIZE] = normalise(
      new RewriteTerm(byRule[kind] as Constructor, args, node, isKept ? KEPT : RESPACED),
    );
  }
  return placedTerm(tree.root);
}

function isAt(term: RewriteTerm, node: number): boolean {
  return term.spacing === KEPT && term.origin === node;
}
