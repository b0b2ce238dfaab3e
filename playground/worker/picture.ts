// Chooses the part of a tree that is small enough to draw.
import { isChain } from "../../src/grammar/chains.ts";
import { formatProduction } from "../../src/grammar/symbols.ts";
import { formatTree } from "../../src/grammar/syntax/format.ts";
import { knownText } from "../../src/grammar/syntax/made-tokens.ts";
import { childrenOf, type Node, subtrees, type Tree } from "../../src/grammar/syntax/tree.ts";
import { count, quote, shorten } from "../../src/text/words.ts";
import type { Picture } from "../protocol.ts";

/** A part of a tree whose children are made only if they are to be drawn. */
export interface Part extends Pick<Picture, "kind" | "label" | "detail" | "isMarked" | "origin"> {
  /** Whether anything below it is marked. */
  readonly holdsMark: boolean;
  children(): readonly Part[];
}

const MAX_NODES: number = 60;
/** Once all marks are drawn, the rest of the tree is drawn only up to this size. */
const MAX_AROUND_MARKS: number = 30;
const MAX_CHILDREN: number = 10;
const LONGEST_LABEL: number = 28;

/**
 * The top of the subtree at `path`, expanded breadth first. The nodes that lead to a mark are expanded before all
 * others.
 */
export function pictureOf(root: Part, path: readonly number[] = []): Picture {
  const top = path.reduce((part, index) => partsOf(part)[index] ?? part, root);
  const urgent: [Picture, readonly Part[]][] = [];
  const later: typeof urgent = [];
  let size = 0;
  const begin = (part: Part): Picture => {
    const { kind, label, detail, isMarked, holdsMark, origin } = part;
    const children = partsOf(part);
    const isFolded = children.length > 0;
    const picture = { kind, label, detail, origin, isMarked, isFolded, children: [] };
    if (isFolded) (isMarked || holdsMark ? urgent : later).push([picture, children]);
    size++;
    return picture;
  };
  const picture = begin(top);
  const most = (): number => (urgent.length > 0 || !top.holdsMark ? MAX_NODES : MAX_AROUND_MARKS);
  while (size < most()) {
    const next = urgent.shift() ?? later.shift();
    if (!next) break;
    next[0].isFolded = false;
    next[0].children.push(...next[1].map(begin));
  }
  for (const [folded] of urgent) folded.isMarked = true;
  return picture;
}

/** A node's children. If there are too many, they are grouped into runs that open like nodes. */
function partsOf(part: Part): readonly Part[] {
  return inRuns(part.children(), 0);
}

function inRuns(parts: readonly Part[], first: number): readonly Part[] {
  if (parts.length <= MAX_CHILDREN) return parts;
  let width = MAX_CHILDREN;
  while (width * MAX_CHILDREN < parts.length) width *= MAX_CHILDREN;
  return Array.from({ length: Math.ceil(parts.length / width) }, (_, i): Part => {
    const run = parts.slice(i * width, (i + 1) * width);
    const from = first + i * width;
    return {
      kind: "list",
      label: `${from + 1}…${from + run.length}`,
      detail: count(run.length, "part"),
      isMarked: false,
      holdsMark: run.some(({ isMarked, holdsMark }) => isMarked || holdsMark),
      children: (): readonly Part[] => inRuns(run, from),
    };
  });
}

export function captionOf(tree: Tree | string): Pick<Part, "kind" | "label" | "detail"> {
  if (typeof tree === "string") return { kind: "literal", label: shorten(tree, LONGEST_LABEL), detail: quote(tree) };
  if (tree.kind === "node") {
    const { production } = tree;
    return {
      kind: "node",
      label: production.isGroup ? "group" : production.key,
      detail: formatProduction(production, "names"),
    };
  }
  if (tree.kind === "text") return tokenCaption(quote(tree.text));
  if (tree.kind === "call") {
    // Only a run knows the file and the line, so a token that holds them is shown as its formula.
    const isKnown = ![...subtrees(tree)].some((each) => each.kind === "call" && ["file", "line"].includes(each.name));
    return tokenCaption(isKnown ? quote(knownText(tree)) : formatTree(tree));
  }
  const { length } = childrenOf(tree);
  return {
    kind: "list",
    label: length > 0 ? "list" : "[ ]",
    detail: `a list or an option with ${count(length, "element")}`,
  };
}

function tokenCaption(text: string): Pick<Part, "kind" | "label" | "detail"> {
  return { kind: "token", label: shorten(text, LONGEST_LABEL), detail: shorten(text, 200) };
}

/** Whether `tree` is a token, be it one that a rule makes from parts. */
export function isToken({ kind }: Tree): boolean {
  return kind === "text" || kind === "call";
}

/**
 * Whether `tree` is a chain production whose child is not a token. A precedence ladder would fill a picture with such
 * nodes.
 */
export function isChainNode(tree: Tree | string): tree is Node {
  return typeof tree !== "string" && tree.kind === "node" && isChain(tree.production) && !isToken(tree.args[0]);
}
