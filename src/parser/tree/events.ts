import type { Production } from "../../grammar/language.ts";
import { reserveMemory } from "../../text/memory.ts";
import type { ParseTree, Placed } from "./parse-tree.ts";

/** Is told a program's abstract syntax in the order of the text, with its chain productions and with flat lists. */
export interface TreeListener {
  /** A node begins or, without a production, a list does. */
  open(production: Production | undefined, childCount: number): void;
  close(production: Production | undefined): void;
  token(text: string): void;
}

/** Tells the tree without building it, so this takes memory only for the path to the current node. */
export function tellTree(tree: ParseTree, listener: TreeListener): void {
  // A production on the stack is to be closed, and so is a list for each `null`.
  const stack: (Placed | Placed[] | Production | null)[] = [tree.root];
  const open = (production: Production | undefined, children: readonly (Placed | Placed[])[]): void => {
    listener.open(production, children.length);
    stack.push(production ?? null);
    for (let i = children.length - 1; i >= 0; i--) stack.push(children[i]);
  };
  for (let next = stack.pop(); next !== undefined; next = stack.pop()) {
    reserveMemory();
    if (Array.isArray(next)) {
      open(undefined, next);
    } else if (next === null || "key" in next) {
      listener.close(next ?? undefined);
    } else {
      for (const link of tree.chain(next)) {
        listener.open(link, 1);
        stack.push(link);
      }
      const production = tree.rule(next.node)?.production;
      if (production) open(production, tree.arguments(next.node));
      else listener.token(tree.text(next.node));
    }
  }
}
