import type { Production } from "../grammar/language.ts";
import type { ParseTree } from "../parser/tree/parse-tree.ts";
import { isBlank } from "../text/characters.ts";
import { hasLineEnd } from "./writer/line-ends.ts";

/** The comments of a construct that a template replaces. */
export interface Comments {
  /** By the index of the gap that they stood before, or right after. */
  readonly before: (string[] | undefined)[];
  readonly after: (string[] | undefined)[];
  /** Those that no gap follows. */
  readonly rest: readonly string[];
}

export const NO_COMMENTS: Comments = { before: [], after: [], rest: [] };

/** A comment between a gap and a literal stays after that gap; any other goes with the next gap that is `used`. */
export function commentsOf(
  tree: ParseTree,
  node: number,
  { symbols }: Production,
  used: ReadonlySet<number>,
): Comments {
  const before: (string[] | undefined)[] = [];
  const after: (string[] | undefined)[] = [];
  let open: string[] = [];
  let lastEnd = tree.start(node);
  let lastIndex = -1;
  for (let i = 0, slots = 0; i < symbols.length; i++) {
    const child = tree.child(node, i).node;
    const index = symbols[i].kind === "literal" ? -1 : slots++;
    if (tree.isEmpty(child)) continue;
    if (used.has(lastIndex) && !used.has(index)) after[lastIndex] = trailingComments(tree, lastEnd, tree.start(child));
    else open.push(...commentsBetween(tree, lastEnd, tree.start(child)));
    [lastEnd, lastIndex] = [tree.end(child), index];
    if (!used.has(index)) open = open.concat(commentsWithin(tree, child));
    else if (open.length > 0) [before[index], open] = [open, []];
  }
  const hasNone = before.length === 0 && open.length === 0 && after.every((each) => !each?.length);
  return hasNone ? NO_COMMENTS : { before, after, rest: open };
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

/** With the whitespace before them, and with that after them if it ends their line. */
export function trailingComments(tree: ParseTree, start: number, end: number): string[] {
  const space = tree.input.text.slice(start, end);
  if (isBlank(space)) return [];
  const pieces = tree.tables.whitespace.split(space);
  const last = pieces.findLastIndex((piece) => !isBlank(piece));
  return [hasLineEnd(pieces.slice(last).join("")) ? space : pieces.slice(0, last + 1).join("")];
}

/** With the whitespace after them. */
function commentsBetween(tree: ParseTree, start: number, end: number): string[] {
  const space = tree.input.text.slice(start, end);
  if (isBlank(space)) return [];
  const pieces = tree.tables.whitespace.split(space);
  return [pieces.slice(pieces.findIndex((piece) => !isBlank(piece))).join("")];
}
