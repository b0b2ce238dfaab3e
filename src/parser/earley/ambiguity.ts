import { childrenOf, headOf, sameTree, type Tree } from "../../grammar/syntax/tree.ts";
import { COMPLETE, type NumberedGrammar } from "../tables/numbered-grammar.ts";
import { toAbstract } from "../tree/abstract.ts";
import { NODE_SIZE, type ParseTree, type Placed } from "../tree/parse-tree.ts";
import { type Chart, DOT, ITEM_SIZE, PREVIOUS, SKIPPED } from "./chart.ts";
import { type ChoicePoint, TreeBuilder } from "./tree-builder.ts";

/** A range of the text, and two different trees for it. */
export interface Ambiguity {
  readonly start: number;
  readonly end: number;
  readonly readings: readonly [Tree, Tree];
}

/** The smallest ambiguous part of `first`, which is the tree of `item` and has these choice points. */
export function smallestAmbiguity(
  chart: Chart,
  item: number,
  first: ParseTree,
  choicePoints: readonly ChoicePoint[],
): Ambiguity {
  const length = ({ node }: ChoicePoint): number => first.end(node) - first.start(node);
  const choicePoint = choicePoints.reduce((best, each) => {
    const order = length(each) - length(best) || first.start(each.node) - first.start(best.node);
    return order < 0 ? each : best;
  });
  const second = new TreeBuilder(first.tables, chart, choicePoint).build(first.input, item);
  const parents = parentsIn(first);
  // Both trees have the same nodes above the choice point. A list or a group is no tree by itself, so go further up.
  let shown = typeof choicePoint.cause === "number" ? choicePoint.node : parents[choicePoint.node / NODE_SIZE];
  while (shown > 0 && first.rule(shown)?.production?.isGroup !== false) shown = parents[shown / NODE_SIZE];

  const origins = new Map<Tree, number>();
  const [a, b] = narrow(
    toAbstract(first, placed(first, shown), { observe: (tree, node) => origins.set(tree, node) }),
    toAbstract(second, placed(second, shown)),
  );
  let piece = origins.get(a) ?? shown;
  if (!first.isEmpty(piece)) return { start: first.start(piece), end: first.end(piece), readings: [a, b] };
  // An empty node has no position of its own, so use the end of the last token before it.
  let before = 0;
  for (; piece > 0; piece = parents[piece / NODE_SIZE]) {
    const siblings = first.children(parents[piece / NODE_SIZE]);
    for (const { node } of siblings) if (node < piece) before = Math.max(before, first.end(node));
  }
  return { start: before, end: before, readings: [a, b] };
}

/** For a parse that was given up: the first completed production with a tie, which is among the smallest ones. */
export function firstTiedItem(grammar: NumberedGrammar, chart: Chart): number | undefined {
  const items = chart.items.data;
  for (let item = 0; item < chart.items.length; item += ITEM_SIZE) {
    const dot = items[item + DOT];
    if (dot === SKIPPED || grammar.awaited[dot] !== COMPLETE || !grammar.rules[grammar.ruleAt[dot]].production)
      continue;
    for (let part = item; part >= 0; part = items[part + PREVIOUS]) if (chart.ties.has(part)) return item;
  }
  return undefined;
}

function placed(tree: ParseTree, node: number): Placed {
  return tree.rule(node)?.production ? { node, slot: tree.symbol(node) } : tree.root;
}

function parentsIn(tree: ParseTree): Int32Array {
  const parents = new Int32Array(tree.nodes.length / NODE_SIZE);
  for (let node = 0; node < tree.nodes.length; node += NODE_SIZE) {
    for (const child of tree.children(node)) parents[child.node / NODE_SIZE] = node;
  }
  return parents;
}

/** Descends into both trees while they differ in only one child, and returns the smallest differing nodes. */
function narrow(first: Tree, second: Tree): [Tree, Tree] {
  let smallest: [Tree, Tree] = [first, second];
  for (let [a, b] = smallest; a.kind === b.kind && headOf(a) === headOf(b); ) {
    const [left, right] = [childrenOf(a), childrenOf(b)];
    const differing = left.length === 1 ? [0] : [...left.keys()].filter((i) => !sameTree(left[i], right[i]));
    if (differing.length !== 1) break;
    [a, b] = [left[differing[0]], right[differing[0]]];
    if (a.kind === "node" && b.kind === "node" && !a.production.isGroup) smallest = [a, b];
  }
  return smallest;
}
