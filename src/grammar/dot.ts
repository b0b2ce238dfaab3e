import { quote } from "../text/words.ts";
import { childrenOf, type Tree } from "./tree.ts";

/** Graphviz refuses a string of 16,384 bytes, so a long one is written as a sum of pieces. */
const PIECE: RegExp = /.{1,1000}/gsu;

/** A program's tree in Graphviz's language, with its nodes numbered in the order of the text. */
export function formatDot(root: Tree): string {
  const lines = ["digraph tree {", "  ordering=out;", "  node [shape=box, style=rounded];", "  edge [arrowhead=none];"];
  const stack: [tree: Tree, parent?: number][] = [[root]];
  for (let id = 0, next = stack.pop(); next; id++, next = stack.pop()) {
    const [tree, parent] = next;
    lines.push(`  n${id} [${attributesOf(tree)}];${parent === undefined ? "" : ` n${parent} -> n${id};`}`);
    for (const child of childrenOf(tree).toReversed()) stack.push([child, id]);
  }
  return `${lines.join("\n")}\n}\n`;
}

function attributesOf(tree: Tree): string {
  if (tree.kind === "node") return `label=${dotString(tree.production.key)}`;
  const label = tree.kind === "text" ? quote(tree.text) : childrenOf(tree).length > 0 ? "list" : "[ ]";
  return `label=${dotString(label)}, shape=plaintext`;
}

/** In a label, Graphviz gives a meaning to `\N` and its like, and to entities such as `&lt;`. */
function dotString(text: string): string {
  const spell = (piece: string): string => `"${piece.replace(/["\\]/g, "\\$&").replaceAll("&", "&amp;")}"`;
  return Array.from(text.matchAll(PIECE), ([piece]) => spell(piece)).join(" + ");
}
