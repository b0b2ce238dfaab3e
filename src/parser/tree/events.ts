import type { Production } from "../../grammar/language.ts";
import { reserveMemory } from "../../text/memory.ts";
import type { ParseTree, Placed } from "./parse-tree.ts";

/** Receives a program's abstract syntax in text order. Chain productions have nodes in it, and lists are flat. */
export interface TreeListener {
  /** Called at the start of a node, or at the start of a list or a group if `production` is undefined. */
  open(production: Production | undefined, childCount: number): void;
  close(production: Production | undefined): void;
  token(text: string): void;
}

/** Reports the tree to `listener` without building it, so this needs memory only for the path to the current node. */
export function visitTree(tree: ParseTree, listener: TreeListener): void {
  // On the stack, a production stands for the end of its node, and `null` for the end of a list.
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
      if (production) open(production.isGroup ? undefined : production, tree.arguments(next.node));
      else listener.token(tree.text(next.node));
    }
  }
}
