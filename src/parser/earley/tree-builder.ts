import type { ParserRule } from "../tables/bnf.ts";
import { IntBuffer } from "../tables/buffer.ts";
import type { Tables } from "../tables/tables.ts";
import type { Input } from "../tree/input.ts";
import { END, FIRST_CHILD, KIND, NODE_SIZE, ParseTree, START } from "../tree/parse-tree.ts";
import { CHILD, type Chart, DOT, NO_CHILD, PREVIOUS, SKIPPED, SYMBOL, TOKEN_START } from "./chart.ts";

/** A node at which the chart allows a second tree. */
export interface ChoicePoint {
  readonly node: number;
  /**
   * What differs in that tree: the chain productions above the node, the rule by which the node is empty, or the
   * derivation of this item, which is one of the node's.
   */
  readonly cause: "chain" | "empty" | number;
}

/** Builds one tree from the chart's back pointers. It works breadth first, with the tree's own array as the queue. */
export class TreeBuilder {
  /** The choice points that `build` passed. If there are any, the text is ambiguous. */
  readonly choicePoints: ChoicePoint[] = [];
  private readonly nodes: IntBuffer;

  /** `secondAt` is a choice point of an earlier build. This build takes the second choice there. */
  constructor(
    private readonly tables: Tables,
    private readonly chart: Chart,
    private readonly secondAt?: ChoicePoint,
  ) {
    this.nodes = new IntBuffer(chart.items.length * 2);
  }

  build(input: Input, item: number): ParseTree {
    const { nodes } = this;
    const { rules } = this.tables.grammar;
    this.setItem(nodes.allocate(NODE_SIZE), item);
    for (let node = 0; node < nodes.length; node += NODE_SIZE) {
      const kind = nodes.data[node + KIND];
      if (kind >= 0) this.addChildren(node, rules[kind]);
    }
    this.computeSpans();
    return new ParseTree(this.tables, input, nodes.data.subarray(0, nodes.length));
  }

  /**
   * Follows the back pointers of a node's item, and fills in its children from right to left. Until then, the node's
   * FIRST_CHILD holds that item, or `NO_CHILD` if the node is empty.
   */
  private addChildren(node: number, { rhs, firstDot }: ParserRule): void {
    const { chart, nodes } = this;
    const first = nodes.allocate(rhs.length * NODE_SIZE);
    let item = nodes.data[node + FIRST_CHILD];
    let position = rhs.length - 1;
    nodes.data[node + FIRST_CHILD] = first;
    while (item >= 0) {
      let previous = chart.items.data[item + PREVIOUS];
      let child = chart.items.data[item + CHILD];
      const tie = chart.ties.size > 0 ? chart.ties.get(item) : undefined;
      if (tie && this.takesSecond(node, item)) ({ previous, child } = tie);
      const childPosition = (previous < 0 ? ~previous - 1 : chart.items.data[previous + DOT]) - firstDot;
      for (; position > childPosition; position--) this.setEmpty(first + position * NODE_SIZE, rhs[position]);
      if (child !== NO_CHILD) {
        this.setChild(first + position * NODE_SIZE, rhs[position], child);
        position--;
      }
      item = previous;
    }
    for (; position >= 0; position--) this.setEmpty(first + position * NODE_SIZE, rhs[position]);
  }

  private setChild(node: number, slot: number, found: number): void {
    const { chart, nodes } = this;
    let child = found >= 0 && chart.items.data[found + DOT] === SKIPPED ? chart.restoreSkipped(found) : found;
    if (this.tables.chains.isAmbiguous) child = this.chooseChain(node, slot, child);
    if (child >= 0) {
      this.setItem(node, child);
    } else {
      nodes.data[node + KIND] = ~chart.edges.data[~child + SYMBOL];
      nodes.data[node + START] = chart.edges.data[~child + TOKEN_START];
      nodes.data[node + END] = chart.tokenEnd(~child);
    }
  }

  private setItem(node: number, item: number): void {
    this.nodes.data[node + KIND] = this.tables.grammar.ruleAt[this.chart.items.data[item + DOT]];
    this.nodes.data[node + FIRST_CHILD] = item;
  }

  private setEmpty(node: number, slot: number): void {
    const emptyRules = this.tables.grammar.emptyRulesOf(slot);
    const choice = emptyRules.length > 1 && this.takesSecond(node, "empty") ? 1 : 0;
    this.nodes.data[node + KIND] = emptyRules[choice].index;
    this.nodes.data[node + FIRST_CHILD] = NO_CHILD;
  }

  /** The first path of chain rules needs no nodes. If the second one is chosen, it gets explicit items. */
  private chooseChain(node: number, slot: number, child: number): number {
    const { chart, tables } = this;
    const symbol = child < 0 ? chart.edges.data[~child + SYMBOL] : tables.lhsAt[chart.items.data[child + DOT]];
    const [, second] = tables.chains.paths(slot, symbol);
    if (!second || !this.takesSecond(node, "chain")) return child;
    const shown = second.filter((rule) => !tables.grammar.isInclusion(rule));
    return shown.reduceRight((inner, { firstDot }) => chart.addItem(firstDot + 1, 0, ~(firstDot + 1), inner), child);
  }

  /** Records a choice point, and says whether to take the second choice at it. */
  private takesSecond(node: number, cause: ChoicePoint["cause"]): boolean {
    this.choicePoints.push({ node, cause });
    return this.secondAt?.node === node && this.secondAt.cause === cause;
  }

  /** Gives each rule's node the span of its tokens. An empty node keeps the span from 0 to 0. */
  private computeSpans(): void {
    const nodes = this.nodes.data;
    const { rules } = this.tables.grammar;
    for (let node = this.nodes.length - NODE_SIZE; node >= 0; node -= NODE_SIZE) {
      const kind = nodes[node + KIND];
      if (kind < 0) continue;
      let first = nodes[node + FIRST_CHILD];
      let last = first + (rules[kind].rhs.length - 1) * NODE_SIZE;
      while (first <= last && nodes[first + END] === 0) first += NODE_SIZE;
      if (first > last) continue;
      while (nodes[last + END] === 0) last -= NODE_SIZE;
      nodes[node + START] = nodes[first + START];
      nodes[node + END] = nodes[last + END];
    }
  }
}
