import type { ParseTree, Placed } from "../parser/parse-tree.ts";
import { isBlank } from "../text/characters.ts";

/** The comments of a construct that a template replaces, each with the whitespace behind it. */
export interface Comments {
  /** By the index of the gap that they stood ahead of. */
  readonly before: (string[] | undefined)[];
  readonly after: string[];
}

/** `slots` are the children that are gaps, in order; a comment goes with the next gap that the template writes. */
export function commentsOf(
  tree: ParseTree,
  node: number,
  slots: readonly Placed[],
  used: ReadonlySet<number>,
): Comments {
  const before: (string[] | undefined)[] = [];
  let open: string[] = [];
  let lastEnd = tree.start(node);
  for (const { node: child } of tree.children(node)) {
    if (tree.isEmpty(child)) continue;
    open.push(...commentsBetween(tree, lastEnd, tree.start(child)));
    lastEnd = tree.end(child);
    const index = slots.findIndex((slot) => slot.node === child);
    if (!used.has(index)) open = open.concat(commentsWithin(tree, child));
    else if (open.length > 0) [before[index], open] = [open, []];
  }
  return { before, after: open };
}

export function commentsWithin(tree: ParseTree, node: number): string[] {
  const found: string[] = [];
  if (!tree.rule(node)) return found;
  for (let end = tree.end(node); end > tree.start(node); ) {
    const token = tree.tokenAt(end - 1) as number;
    found.push(...commentsBetween(tree, tree.end(token), end));
    end = tree.start(token);
  }
  return found.reverse();
}

export function commentsBetween(tree: ParseTree, start: number, end: number): string[] {
  const space = tree.input.text.slice(start, end);
  if (isBlank(space)) return [];
  const pieces = tree.tables.whitespace.split(space);
  return [pieces.slice(pieces.findIndex((piece) => !isBlank(piece))).join("")];
}
