import type { Readings } from "../../src/grammar/syntax/readings.ts";
import { childrenOf, headOf, type Tree } from "../../src/grammar/syntax/tree.ts";
import type { Picture } from "../protocol.ts";
import { captionOf, isChainNode, type Part, pictureOf } from "./picture.ts";

/** One occurrence of a subtree or a literal. Offsets count the characters of tokens, so both readings agree on them. */
interface Phrase {
  readonly tree: Tree | string;
  readonly parent?: Phrase;
  readonly children: Phrase[];
  readonly from: number;
  to: number;
  isMarked?: boolean;
  holdsMark?: boolean;
}

/**
 * Draws two trees of one text, literals included. A node is marked if the other tree has no such node over the same
 * part of the text.
 */
export function picturesOf(readings: Readings): Picture[] {
  const all = readings.map(phrasesOf);
  const keys = all.map((phrases) => new Set(phrases.map(keyOf)));
  for (const [i, phrases] of all.entries()) {
    for (const phrase of phrases.toReversed()) {
      phrase.isMarked = !keys[1 - i].has(keyOf(phrase));
      if (phrase.parent && (phrase.isMarked || phrase.holdsMark)) phrase.parent.holdsMark = true;
    }
  }
  // Chain productions clutter the picture, so they are shown only if the trees differ in nothing else.
  const showsChains = all.flat().every((phrase) => !phrase.isMarked || isChainNode(phrase.tree));
  return all.map(([root]) => pictureOf(partOf(root, showsChains)));
}

function partOf({ tree, children, isMarked = false, holdsMark = false }: Phrase, showsChains: boolean): Part {
  const shown = (child: Phrase): Part => {
    let rest = child;
    while (isChainNode(rest.tree) && !(showsChains && rest.isMarked)) rest = rest.children[0];
    return partOf(rest, showsChains);
  };
  return { ...captionOf(tree), isMarked, holdsMark, children: (): Part[] => children.map(shown) };
}

function keyOf({ tree, from, to }: Phrase): string {
  return `${from} ${to} ${typeof tree === "string" ? "" : `${tree.kind} ${headOf(tree)}`}`;
}

/** All phrases of a tree in preorder, so each parent comes before its children. */
function phrasesOf(root: Tree): Phrase[] {
  const phrases: Phrase[] = [];
  const stack: { tree: Tree | string; separator?: string; parent?: Phrase }[] = [{ tree: root }];
  let offset = 0;
  for (let next = stack.pop(); next; next = stack.pop()) {
    const { tree, separator, parent } = next;
    const from = offset;
    offset += typeof tree === "string" ? tree.length : tree.kind === "text" ? tree.text.length : 0;
    const phrase: Phrase = { tree, parent, children: [], from, to: offset };
    phrases.push(phrase);
    parent?.children.push(phrase);
    if (typeof tree !== "string")
      for (const part of partsOf(tree, separator).reverse()) stack.push({ ...part, parent: phrase });
  }
  for (const { parent, to } of phrases.toReversed()) if (parent) parent.to = Math.max(parent.to, to);
  return phrases;
}

function partsOf(tree: Tree, separator: string | undefined): { tree: Tree | string; separator?: string }[] {
  if (tree.kind !== "node")
    return childrenOf(tree).flatMap((part, i) => [
      ...(i > 0 && separator ? [{ tree: separator }] : []),
      { tree: part },
    ]);
  let slot = 0;
  return tree.production.symbols.map((symbol) =>
    symbol.kind === "literal"
      ? { tree: symbol.text }
      : { tree: tree.args[slot++], separator: symbol.kind === "list" ? symbol.separator : undefined },
  );
}
