import {
  childrenOf,
  fold,
  type List,
  list,
  node,
  spacesOf,
  splice,
  type Tree,
  withChildren,
} from "../grammar/syntax/tree.ts";
import type { Rule, Transformation } from "./transformation.ts";

/**
 * The catamorphism itself: replaces each node, from the leaves up, by its rule's tree, or by what `instance` makes of
 * that. Gaps stay gaps.
 */
export function apply(transformation: Transformation, root: Tree, instance?: (rule: Rule) => Tree): Tree {
  return fold(root, childrenOf, (tree, below: Tree[]) => {
    if (tree.kind !== "node") return withChildren(tree, below);
    const rule = transformation.ruleFor(tree.production);
    if (rule.isIdentity) return node(rule.production, below, tree.spaces);
    return fill(instance?.(rule) ?? rule.tree, (index) => below[index]);
  });
}

/** `template` with an argument in each gap. What has no gaps is shared, and so is an argument that is used twice. */
function fill(template: Tree, argument: (index: number) => Tree): Tree {
  const open = (tree: Tree): readonly Tree[] => (tree.hasGaps && tree.kind !== "splice" ? childrenOf(tree) : []);
  return fold(template, open, (tree, below: Tree[]) => {
    if (!tree.hasGaps) return tree;
    if (tree.kind === "gap") return argument(tree.index);
    if (tree.kind === "splice") return mapElements(argument(tree.index) as List, tree.body);
    return tree.kind === "list" ? concatenate(tree, below) : withChildren(tree, below);
  });
}

function mapElements({ parts, spaces }: List, body: Tree): List {
  const wrap = (element: Tree): Tree => fill(body, () => element);
  return list(
    parts.map((part) => (part.kind === "splice" ? splice(part.index, wrap(part.body)) : wrap(part))),
    spaces,
  );
}

/** In `filled`, each splice of `template` has become a list of its own. */
function concatenate(template: List, filled: readonly Tree[]): List {
  const joints = spacesOf(template);
  const parts: Tree[] = [];
  const spaces: string[] = [];
  for (const [i, tree] of filled.entries()) {
    const inner = tree.kind === "list" ? tree : list([tree]);
    if (parts.length > 0 && inner.parts.length > 0) spaces.push(joints[2 * i - 2], joints[2 * i - 1]);
    for (const part of inner.parts) parts.push(part);
    for (const space of spacesOf(inner)) spaces.push(space);
  }
  return list(parts, spaces);
}
