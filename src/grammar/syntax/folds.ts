// The shapes of folds and lists that readers, fusion and the writer single out.
import { isChain } from "../chains.ts";
import type { Production } from "../language.ts";
import {
  bottomUp,
  childrenOf,
  type Fold,
  isHole,
  type List,
  list,
  spacesOf,
  subtrees,
  type Tree,
  unpadded,
  type Variable,
  withChildren,
  wrapped,
} from "./tree.ts";

/** A fold that gives some parts for each element, one element after the other. */
export interface Mapped {
  readonly parts: List;
  /** The whitespace before and after the separator between two elements' parts. Absent if it is the usual one. */
  readonly joint: readonly [before: string, after: string] | undefined;
}

const knownMaps: WeakMap<Fold, Mapped | undefined> = new WeakMap();

export function asMap(fold: Fold): Mapped | undefined {
  if (!knownMaps.has(fold)) knownMaps.set(fold, findMap(fold));
  return knownMaps.get(fold);
}

function findMap(fold: Fold): Mapped | undefined {
  const { direction, step, seed } = fold;
  if (direction !== "right" || step.kind !== "list" || seed.kind !== "list" || seed.parts.length > 0) return undefined;
  const last = step.parts.at(-1);
  if (last?.kind !== "variable" || !isResultOf(fold, last)) return undefined;
  const spaces = spacesOf(step);
  const parts = list(step.parts.slice(0, -1), spaces.slice(0, -2));
  if (variablesOf(fold, parts).some(({ role }) => role === "result")) return undefined;
  const [before = "", after = " "] = spaces.slice(-2);
  return { parts, joint: before === "" && after === " " ? undefined : [before, after] };
}

/** The body, if the fold is `[$1 -> body]`: one tree for each element of a gap, made of that element alone. */
export function asSplice(fold: Fold): { readonly index: number; readonly body: Tree } | undefined {
  const map = asMap(fold);
  if (fold.list.kind !== "gap" || !map || map.joint || map.parts.parts.length !== 1) return undefined;
  const [body] = map.parts.parts;
  const isPlain = (tree: Tree): boolean => {
    if (tree.kind === "variable") return tree.loop === fold.loop && tree.part === undefined;
    return tree.kind === "node" ? !tree.production.isGroup : !["gap", "fold", "call"].includes(tree.kind);
  };
  return [...subtrees(body)].every(isPlain) ? { index: fold.list.index, body } : undefined;
}

/** Whether the fold only chooses between its step and its seed, by whether its list has elements. */
export function isChoice(fold: Fold): boolean {
  return variablesOf(fold).every(({ role }) => role === "element");
}

export function variablesOf(fold: Fold, within: Tree = fold.step): Variable[] {
  return [...subtrees(within)].filter((each): each is Variable => each.kind === "variable" && each.loop === fold.loop);
}

function isResultOf({ loop }: Fold, variable: Variable): boolean {
  return variable.loop === loop && variable.role === "result";
}

/** The chain productions at the top of a tree, and what is below them, with no padding. */
export function belowChain(tree: Tree): [chain: Production[], core: Tree] {
  const chain: Production[] = [];
  let core = unpadded(tree);
  for (; core.kind === "node" && isChain(core.production); core = unpadded(core.args[0])) chain.push(core.production);
  return [chain, core];
}

/** Whether a tree only puts chain productions around a hole, and so has no text of its own. */
export function isBareHole(tree: Tree): boolean {
  return isHole(belowChain(tree)[1]);
}

/** The tree in which no list is a part of a list, nor stands below padding or a chain production. */
export function withFlatLists(root: Tree): Tree {
  const flat = new Map<Tree, List>();
  const children = (tree: Tree): readonly Tree[] => {
    if (!flat.has(tree) && belowChain(tree)[1].kind === "list") flat.set(tree, flattened(tree));
    return childrenOf(flat.get(tree) ?? tree);
  };
  return bottomUp(root, children, (tree, below: Tree[]) => {
    const old = flat.get(tree) ?? tree;
    return childrenOf(old).every((child, i) => child === below[i]) ? old : withChildren(old, below);
  });
}

function flattened(root: Tree): List {
  if (root.kind === "list" && root.parts.every((part) => belowChain(part)[1].kind !== "list")) return root;
  const parts: Tree[] = [];
  const spaces: string[] = [];
  let joint: readonly string[] = [];
  // Trees to take apart, each below the chain productions that were above its list, and the joints between them.
  const stack: ({ tree: Tree; above: readonly Production[] } | { joint: readonly string[] })[] = [
    { tree: root, above: [] },
  ];
  for (let next = stack.pop(); next; next = stack.pop()) {
    if ("joint" in next) {
      joint = next.joint;
      continue;
    }
    const [chain, core] = belowChain(next.tree);
    if (core.kind !== "list") {
      if (parts.length > 0) spaces.push(...joint);
      parts.push(wrapped(next.above, next.tree));
      continue;
    }
    const [above, own] = [[...next.above, ...chain], spacesOf(core)];
    for (let i = core.parts.length - 1; i >= 0; i--) {
      stack.push({ tree: core.parts[i], above });
      if (i > 0) stack.push({ joint: own.slice(2 * i - 2, 2 * i) });
    }
  }
  return list(parts, spaces);
}
