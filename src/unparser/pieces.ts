import type { Slot, Spacing } from "../grammar/language.ts";
import { childrenOf, fold, type List, type Node, spacesOf, type Tree } from "../grammar/tree.ts";

/** A tree laid flat for writing. A rule's output depends on these alone, so it is the same from a reduced file. */
export type Piece =
  | { readonly kind: "space"; readonly text: string }
  /** `name` is that of a named token. */
  | { readonly kind: "token"; readonly text: string; readonly name?: string }
  | { readonly kind: "gap"; readonly index: number }
  | { readonly kind: "splice"; readonly index: number; readonly body: readonly Piece[]; readonly separator?: string }
  /** Written only if each condition holds; a condition holds if one of its list gaps has elements. */
  | { readonly kind: "separator"; readonly text: string; readonly conditions: readonly (readonly number[])[] }
  /** `~` or `_` on the first token up to the matching release. */
  | { readonly kind: "demand"; readonly spacing: Spacing }
  | { readonly kind: "release" };

interface Part {
  readonly tree: Tree;
  readonly name: string;
  readonly separator?: string;
}

/** `type` is the name that the tree is derived from. */
export function flatten(root: Tree, type: string): Piece[] {
  const empty = emptySubtrees(root);
  const pieces: Piece[] = [];
  const stack: (Piece | Part)[] = [{ tree: root, name: type }];
  for (let next = stack.pop(); next; next = stack.pop()) {
    const last = pieces.at(-1);
    if ("tree" in next) for (const each of unfold(next, empty).reverse()) stack.push(each);
    else if (next.kind !== "space") pieces.push(next);
    else if (last?.kind === "space") pieces[pieces.length - 1] = space(last.text + next.text);
    else if (next.text !== "") pieces.push(next);
  }
  return pieces;
}

function unfold({ tree, name, separator }: Part, empty: ReadonlySet<Tree>): (Piece | Part)[] {
  switch (tree.kind) {
    case "text":
      return [{ kind: "token", text: tree.text, name }];
    case "gap":
      return [{ kind: "gap", index: tree.index }];
    case "splice":
      return [{ kind: "splice", index: tree.index, body: flatten(tree.body, name), separator }];
    case "padded":
      return [space(tree.before), { tree: tree.body, name }, space(tree.after)];
    case "node":
      return unfoldNode(tree, empty);
    case "list":
      return unfoldList(tree, name, separator, empty);
  }
}

function unfoldNode(tree: Node, empty: ReadonlySet<Tree>): (Piece | Part)[] {
  const spaces = spacesOf(tree);
  const unfolded: (Piece | Part)[] = [];
  let slot = 0;
  for (const [i, symbol] of tree.production.symbols.entries()) {
    const part = symbol.kind === "literal" ? token(symbol.text) : partFor(symbol, tree.args[slot++]);
    if ("tree" in part && empty.has(part.tree)) continue;
    if (unfolded.length > 0) unfolded.push(space(spaces[i - 1]));
    if (symbol.spacing === "free") unfolded.push(part);
    else unfolded.push({ kind: "demand", spacing: symbol.spacing }, part, { kind: "release" });
  }
  return unfolded;
}

function unfoldList(
  tree: List,
  name: string,
  separator: string | undefined,
  empty: ReadonlySet<Tree>,
): (Piece | Part)[] {
  const spaces = spacesOf(tree);
  const unfolded: (Piece | Part)[] = [];
  // The parts so far, for as long as all of them are list gaps.
  let earlier: number[] | undefined = [];
  for (const [i, part] of tree.parts.entries()) {
    if (i > 0 && separator !== undefined) {
      const conditions = [...(earlier ? [earlier] : []), ...(part.kind === "splice" ? [[part.index]] : [])];
      unfolded.push(space(spaces[2 * i - 2]));
      unfolded.push(conditions.length > 0 ? { kind: "separator", text: separator, conditions } : token(separator));
    }
    if (!empty.has(part)) {
      if (unfolded.length > 0) unfolded.push(space(spaces[2 * i - 1]));
      unfolded.push({ tree: part, name, separator });
    }
    earlier = earlier && part.kind === "splice" ? [...earlier, part.index] : undefined;
  }
  return unfolded;
}

/** The subtrees that surely write nothing. A list of several parts may have separators, so it is not among them. */
function emptySubtrees(root: Tree): Set<Tree> {
  const empty = new Set<Tree>();
  fold(root, childrenOf, (tree, below: boolean[]) => {
    const isEmpty = below.every(Boolean) && !tree.hasGaps && tree.kind !== "text" && !hasLiterals(tree);
    if (isEmpty) empty.add(tree);
    return isEmpty;
  });
  return empty;
}

function hasLiterals(tree: Tree): boolean {
  if (tree.kind === "list") return tree.parts.length > 1;
  return tree.kind === "node" && tree.production.slots.length < tree.production.symbols.length;
}

function partFor(symbol: Slot, tree: Tree): Part {
  return { tree, name: symbol.name, separator: symbol.kind === "list" ? symbol.separator : undefined };
}

function space(text: string): Piece {
  return { kind: "space", text };
}

function token(text: string): Piece {
  return { kind: "token", text };
}
