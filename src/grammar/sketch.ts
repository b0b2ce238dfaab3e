import { quote } from "../text/words.ts";
import { isChain } from "./chains.ts";
import type { Production } from "./language.ts";
import { childrenOf, type Tree } from "./tree.ts";

// Short pictures of a tree for messages. They show its top, so their recursion is shallow.

const WIDEST: number = 20;

/** The tokens, with brackets around the phrases near the top: `[n + n] * n`. */
export function bracketed(tree: Tree, depth: number = 0, separator?: string): string {
  const [, core] = splitChain(tree);
  if (core.kind === "text") return core.text;
  if ("index" in core) return `$${core.index + 1}`;
  if (depth > 8) return "…";
  if (core.kind !== "node") {
    const parts = childrenOf(core).slice(0, WIDEST);
    return parts.map((part) => bracketed(part, depth)).join(separator ? ` ${separator} ` : " ");
  }
  const args = [...core.args];
  const words = core.production.symbols
    .map((symbol) => {
      if (symbol.kind === "literal") return symbol.text;
      return bracketed(args.shift() as Tree, depth + 1, symbol.kind === "list" ? symbol.separator : undefined);
    })
    .filter(Boolean);
  return depth > 0 && depth < 3 && words.length > 1 ? `[${words.join(" ")}]` : words.join(" ");
}

/** The productions near the top: `e.mul(e.add(e.n, e.n), e.n)`. Chains are left out but for the topmost. */
export function outline(tree: Tree, depth: number = 0): string {
  const [chain, core] = splitChain(tree);
  if (depth === 0 && chain.length > 0) return chain.reduceRight((inner, { key }) => `${key}(${inner})`, outline(core));
  if (core.kind === "text") return quote(core.text);
  if ("index" in core) return `$${core.index + 1}`;
  const children = childrenOf(core).slice(0, WIDEST);
  if (core.kind !== "node") return `[${children.map((child) => outline(child, depth)).join(", ")}]`;
  if (children.length === 0) return core.production.key;
  return `${core.production.key}(${depth > 1 ? "…" : children.map((child) => outline(child, depth + 1)).join(", ")})`;
}

function splitChain(tree: Tree): [Production[], Tree] {
  const chain: Production[] = [];
  let core = tree;
  for (; core.kind === "node" && isChain(core.production); core = core.args[0]) chain.push(core.production);
  return [chain, core];
}
