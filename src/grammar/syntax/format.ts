import { quote } from "../../text/words.ts";
import { type List, type Node, type Padded, spacesOf, type Tree, usualSpaces } from "./tree.ts";

/** How one tree is written: strings as they are, and subtrees in their turn. */
type Spelling = (tree: Tree) => readonly (string | Tree)[];

/** A tree in abstract syntax, on one line. */
export function formatTree(tree: Tree): string {
  return spell(tree, plainly);
}

/** The same, with `@(…)` wherever the spacing is not the usual one. */
export function formatSpacedTree(tree: Tree): string {
  return spell(tree, (each) => {
    const body = each.kind === "padded" ? each.body : each;
    const spaces = body.kind === "node" || body.kind === "list" ? unusualSpaces(body) : undefined;
    const all = each.kind === "padded" ? allSpaces(each) : spaces && ["", ...spaces, ""];
    return all ? [...plainly(body), `@(${all.map(quote).join(", ")})`] : plainly(body);
  });
}

function spell(root: Tree, spelling: Spelling): string {
  let output = "";
  const stack: (string | Tree)[] = [root];
  for (let next = stack.pop(); next !== undefined; next = stack.pop()) {
    if (typeof next === "string") output += next;
    else for (const piece of spelling(next).toReversed()) stack.push(piece);
  }
  return output;
}

function commaSeparated(trees: readonly Tree[]): (string | Tree)[] {
  return trees.flatMap((tree, i) => (i === 0 ? [tree] : [", ", tree]));
}

export function plainly(tree: Tree): (string | Tree)[] {
  switch (tree.kind) {
    case "node":
      return tree.args.length === 0
        ? [tree.production.key]
        : [`${tree.production.key}(`, ...commaSeparated(tree.args), ")"];
    case "text":
      return [quote(tree.text)];
    case "list":
      return ["[", ...commaSeparated(tree.parts), "]"];
    case "gap":
      return [`$${tree.index + 1}`];
    case "splice":
      return tree.body.kind === "gap" ? [tree.body] : [`$${tree.index + 1} -> `, tree.body];
    case "padded":
      return [tree.body];
  }
}

function unusualSpaces(tree: Node | List): readonly string[] | undefined {
  const usual = usualSpaces(tree);
  return tree.spaces?.some((space, i) => space !== usual[i]) ? tree.spaces : undefined;
}

function allSpaces({ before, body, after }: Padded): string[] {
  return [before, ...(body.kind === "node" || body.kind === "list" ? spacesOf(body) : []), after];
}
