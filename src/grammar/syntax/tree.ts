import { OBJECT_BYTES, reserveMemory } from "../../text/memory.ts";
import type { Production } from "../language.ts";

/**
 * A tree in abstract syntax: a parsed program or, with gaps, the right side of a rule. Subtrees may be shared, and may
 * be far deeper than the call stack, so nothing recurses over them. Spacing never affects equality.
 */
export type Tree = Node | Text | List | Gap | Splice | Padded;

interface Measured {
  /** The number of nodes, counting a shared one each time that it occurs. */
  readonly size: number;
  readonly hasGaps: boolean;
  /** Whether it holds a named token. */
  readonly hasTokens: boolean;
}

export interface Node extends Measured {
  readonly kind: "node";
  readonly production: Production;
  /** One for each of the production's slots. */
  readonly args: readonly Tree[];
  /** The whitespace between each symbol and the next; absent for the usual spaces. */
  readonly spaces?: readonly string[];
}

/** A named token. */
export interface Text extends Measured {
  readonly kind: "text";
  readonly text: string;
  /** In a template whose names have been resolved, which of the names that it binds this is. */
  readonly bound?: number;
}

/** A list or an option. */
export interface List extends Measured {
  readonly kind: "list";
  readonly parts: readonly Tree[];
  /** Two for each pair of neighbouring parts: the whitespace before their separator, and after it. */
  readonly spaces?: readonly string[];
}

/** `$1` has the index 0. */
export interface Gap extends Measured {
  readonly kind: "gap";
  readonly index: number;
}

/** A part of a list: one `body` for each element of a list gap. The only gap in `body` is that one, as the element. */
export interface Splice extends Measured {
  readonly kind: "splice";
  readonly index: number;
  readonly body: Tree;
}

/** The whitespace at the two ends of a template. */
export interface Padded extends Measured {
  readonly kind: "padded";
  readonly before: string;
  readonly body: Tree;
  readonly after: string;
}

export function node(production: Production, args: readonly Tree[], spaces?: readonly string[]): Node {
  return { kind: "node", production, args, spaces, ...measure(args) };
}

export function text(content: string): Text {
  return { kind: "text", text: content, size: 1, hasGaps: false, hasTokens: true };
}

export function list(parts: readonly Tree[], spaces?: readonly string[]): List {
  return { kind: "list", parts, spaces, ...measure(parts) };
}

export function gap(index: number): Gap {
  return { kind: "gap", index, size: 1, hasGaps: true, hasTokens: false };
}

export function splice(index: number, body: Tree): Splice {
  return { kind: "splice", index, body, size: body.size + 1, hasGaps: true, hasTokens: body.hasTokens };
}

export function padded(before: string, body: Tree, after: string): Tree {
  if (body.kind === "padded") return padded(before + body.before, body.body, body.after + after);
  const { size, hasGaps, hasTokens } = body;
  return before || after ? { kind: "padded", before, body, after, size, hasGaps, hasTokens } : body;
}

export function unpadded(tree: Tree): Tree {
  return tree.kind === "padded" ? tree.body : tree;
}

/** Wraps `tree` in chain productions, given outermost first. */
export function wrapped(chain: readonly Production[], tree: Tree): Tree {
  return chain.reduceRight((inner: Tree, production) => node(production, [inner]), tree);
}

function measure(children: readonly Tree[]): Measured {
  reserveMemory((2 + children.length) * OBJECT_BYTES);
  return {
    size: children.reduce((sum, child) => sum + child.size, 1),
    hasGaps: children.some((child) => child.hasGaps),
    hasTokens: children.some((child) => child.hasTokens),
  };
}

/** The spacing of a tree that was written in abstract syntax. */
export function usualSpaces(tree: Node | List): string[] {
  if (tree.kind === "list") return tree.parts.slice(1).flatMap(() => ["", " "]);
  return tree.production.symbols.slice(1).map((symbol) => (symbol.spacing === "glued" ? "" : " "));
}

export function spacesOf(tree: Node | List): readonly string[] {
  return tree.spaces ?? usualSpaces(tree);
}

export function childrenOf(tree: Tree): readonly Tree[] {
  if (tree.kind === "node") return tree.args;
  if (tree.kind === "list") return tree.parts;
  return "body" in tree ? [tree.body] : [];
}

export function withChildren(tree: Tree, children: readonly Tree[]): Tree {
  switch (tree.kind) {
    case "node":
      return node(tree.production, children, tree.spaces);
    case "list":
      return list(children, tree.spaces);
    case "splice":
      return splice(tree.index, children[0]);
    case "padded":
      return padded(tree.before, children[0], tree.after);
    default:
      return tree;
  }
}

/** Combines results from the leaves up, once for each shared subtree. */
export function fold<T, R>(root: T, children: (item: T) => readonly T[], combine: (item: T, below: R[]) => R): R {
  const results = new Map<T, R>();
  const opened = new Set<T>();
  const stack = [root];
  while (stack.length > 0) {
    const item = stack[stack.length - 1];
    if (!results.has(item) && !opened.has(item)) {
      reserveMemory();
      opened.add(item);
      for (const child of children(item).toReversed()) stack.push(child);
      continue;
    }
    stack.pop();
    if (!opened.delete(item)) continue;
    const below = children(item).map((child) => results.get(child) as R);
    results.set(item, combine(item, below));
  }
  return results.get(root) as R;
}

/** Replaces each token, from left to right and each time that it occurs. `type` is its name, or "" if it is the root. */
export function mapTokens(root: Tree, replace: (token: Text, type: string) => Text): Tree {
  const results: Tree[] = [];
  // A subtree with its type is still to be mapped; one without has its children among the results.
  const stack: [tree: Tree, type?: string][] = [[root, ""]];
  for (let next = stack.pop(); next; next = stack.pop()) {
    const [tree, type] = next;
    const children = childrenOf(tree);
    if (type === undefined) {
      results.push(withChildren(tree, results.splice(results.length - children.length)));
    } else if (tree.kind === "text" || !tree.hasTokens) {
      results.push(tree.kind === "text" ? replace(tree, type) : tree);
    } else {
      stack.push([tree]);
      for (let i = children.length - 1; i >= 0; i--) {
        stack.push([children[i], tree.kind === "node" ? tree.production.slots[i].name : type]);
      }
    }
  }
  return results[0];
}

/** Every distinct subtree of `root`. */
export function subtrees(root: Tree): Set<Tree> {
  const found = new Set([root]);
  for (const tree of found) for (const child of childrenOf(tree)) found.add(child);
  return found;
}

export function sameTree(a: Tree, b: Tree): boolean {
  const pairs: [Tree, Tree][] = [[a, b]];
  for (let pair = pairs.pop(); pair; pair = pairs.pop()) {
    const [left, right] = pair.map(unpadded);
    if (left === right) continue;
    if (left.kind !== right.kind || left.size !== right.size || headOf(left) !== headOf(right)) return false;
    const others = childrenOf(right);
    for (const [i, child] of childrenOf(left).entries()) pairs.push([child, others[i]]);
  }
  return true;
}

/** What, beside its kind and its children, tells a tree from another. */
export function headOf(tree: Tree): string | number {
  if (tree.kind === "node") return tree.production.key;
  if (tree.kind === "text") return tree.text;
  return "index" in tree ? tree.index : childrenOf(tree).length;
}
