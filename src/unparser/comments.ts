// Finds new places for the comments of a construct that a template replaces.

import type { Production } from "../grammar/language.ts";
import type { ParserRule } from "../parser/tables/bnf.ts";
import type { ParseTree, Placed } from "../parser/tree/parse-tree.ts";
import { isBlank } from "../text/characters.ts";
import { type DocComment, docCommentsOf } from "./doc-comments.ts";
import type { Template } from "./rule-table.ts";
import { hasLineEnd } from "./writer/line-ends.ts";

const NONE: readonly string[] = [];

/** Each comment is handed out once. The maps go by the node of the part that a comment stood before, or right after. */
export class Comments {
  readonly before: Map<number, string[]> = new Map();
  readonly after: Map<number, string[]> = new Map();
  /** Those that no part follows. */
  rest: readonly string[] = NONE;
  /** Where a template repeats, it may leave out a part that it could write. Such parts with their inner comments. */
  readonly unwritten: Map<number, () => string[]> = new Map();

  takeBefore(node: number): readonly string[] {
    if (this.unwritten.size > 0) this.unwritten.delete(node);
    return take(this.before, node);
  }

  takeAfter(node: number): readonly string[] {
    return take(this.after, node);
  }

  takeRest(): readonly string[] {
    if (this === NO_COMMENTS) return NONE;
    const { before, after, unwritten, rest } = this;
    const left = [...before, ...Array.from(unwritten, ([node, find]) => [node, find()] as const), ...after];
    for (const each of [before, after, unwritten]) each.clear();
    this.rest = NONE;
    return [...left.flatMap(([, comments]) => comments), ...rest];
  }
}

function take(comments: Map<number, string[]>, node: number): readonly string[] {
  const found = comments.size > 0 ? comments.get(node) : undefined;
  if (found) comments.delete(node);
  return found ?? NONE;
}

export const NO_COMMENTS: Comments = new Comments();

/**
 * A comment between a part and a literal stays after that part; any other goes with the next part that the template
 * writes. The rule of a chain production, which `isAboveNode`, has that node as its one part. A doc comment goes
 * only with its own part, and `doc` is that of the first one.
 */
export function commentsOf(
  tree: ParseTree,
  node: number,
  template: Template,
  isAboveNode: boolean,
  doc?: DocComment,
): Comments {
  let comments = NO_COMMENTS;
  const own = (): Comments => {
    if (comments === NO_COMMENTS) comments = new Comments();
    return comments;
  };
  let open: string[] = [];
  let lastEnd = doc?.start ?? tree.start(node);
  let lastWritten = -1;
  const pass = (leaf: number, isWritten: boolean): void => {
    if (tree.isEmpty(leaf)) return;
    let space = tree.input.text.slice(lastEnd, tree.start(leaf));
    if (!isWritten && !isBlank(space)) space = docCommentsOf(tree).without(lastEnd, tree.start(leaf));
    if (!isBlank(space) && lastWritten >= 0 && !isWritten) own().after.set(lastWritten, trailingComments(tree, space));
    else if (!isBlank(space)) open.push(leadingComments(tree, space));
    lastEnd = tree.end(leaf);
    lastWritten = isWritten ? leaf : -1;
    if (!tree.rule(leaf)) {
      // A token has no comments inside.
    } else if (!isWritten) open = open.concat(commentsWithin(tree, leaf));
    else if (template.repeats) own().unwritten.set(leaf, () => commentsWithin(tree, leaf));
    if (!isWritten || open.length === 0) return;
    own().before.set(leaf, open);
    open = [];
  };
  if (isAboveNode) pass(node, template.written.size > 0);
  else passLeaves(tree, node, "", template, pass);
  if (open.length > 0) own().rest = open;
  return comments;
}

/** Passes a node's children or, where the template repeats, those of its lists and groups. `above` begins their addresses. */
function passLeaves(
  tree: ParseTree,
  node: number,
  above: string,
  template: Template,
  pass: (leaf: number, isWritten: boolean) => void,
): void {
  const { symbols } = (tree.rule(node) as ParserRule).production as Production;
  for (let i = 0, slot = 0; i < symbols.length; i++) {
    const symbol = symbols[i];
    const child: Placed = tree.child(node, i);
    const address = symbol.kind === "literal" ? "" : above + slot++;
    if (symbol.kind !== "list" || !template.repeats) {
      pass(child.node, template.written.has(address));
      continue;
    }
    const { elements, separators } = tree.list(child);
    for (let j = 0; j < elements.length; j++) {
      if (symbol.group) passLeaves(tree, elements[j].node, `${address},`, template, pass);
      else pass(elements[j].node, template.written.has(address));
      if (j < separators.length) pass(separators[j], false);
    }
  }
}

/** The comments in a part that is not written. Its doc comments go with it. */
export function commentsWithin(tree: ParseTree, node: number): string[] {
  const found: string[] = [];
  if (!tree.rule(node)) return found;
  for (let end = tree.end(node); end > tree.start(node); ) {
    const token = tree.tokenAt(end - 1) as number;
    let space = tree.input.text.slice(tree.end(token), end);
    if (!isBlank(space)) space = docCommentsOf(tree).without(tree.end(token), end);
    if (!isBlank(space)) found.push(leadingComments(tree, space));
    end = tree.start(token);
  }
  return found.reverse();
}

/** The comments of some whitespace, with the whitespace before them, and with that after them if it ends their line. */
export function trailingComments(tree: ParseTree, space: string): string[] {
  const pieces = tree.tables.whitespace.split(space);
  const last = pieces.findLastIndex((piece) => !isBlank(piece));
  return [hasLineEnd(pieces.slice(last).join("")) ? space : pieces.slice(0, last + 1).join("")];
}

/** With the whitespace after them. */
function leadingComments(tree: ParseTree, space: string): string {
  const pieces = tree.tables.whitespace.split(space);
  return pieces.slice(pieces.findIndex((piece) => !isBlank(piece))).join("");
}
