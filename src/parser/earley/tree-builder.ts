import { IntBuffer } from "../tables/buffer.ts";
import type { ParserRule } from "../tables/numbered-grammar.ts";
import type { Tables } from "../tables/tables.ts";
import type { Input } from "../tree/input.ts";
import { END, FIRST_CHILD, KIND, NODE_SIZE, ParseTree, START } from "../tree/parse-tree.ts";
import { CHILD, type Chart, DOT, NO_CHILD, PREVIOUS, SKIPPED, SYMBOL, TOKEN_START } from "./chart.ts";

/** A place where the text has a second reading. */
export interface Doubt {
  readonly node: number;
  /** Another chain of productions above the node, another way for it to be empty, or an item of it with a tie. */
  readonly cause: "chain" | "empty" | number;
}

/** Reads one tree out of the chart, breadth first: the tree's own array is the queue. */
export class TreeBuilder {
  readonly doubts: Doubt[] = [];
  private readonly nodes: IntBuffer;

  /** With a `detour`, it takes the second reading at that doubt of an earlier build. */
  constructor(
    private readonly tables: Tables,
    private readonly chart: Chart,
    private readonly detour?: Doubt,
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
    this.measure();
    return new ParseTree(this.tables, input, nodes.data.subarray(0, nodes.length));
  }

  /** Until a node gets its children, FIRST_CHILD holds its item, or `NO_CHILD` if it is empty. */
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
      if (tie && this.takesDetour(node, item)) ({ previous, child } = tie);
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
    let child = found >= 0 && chart.items.data[found + DOT] === SKIPPED ? this.restoreSkipped(found) : found;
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
    const choice = emptyRules.length > 1 && this.takesDetour(node, "empty") ? 1 : 0;
    this.nodes.data[node + KIND] = emptyRules[choice].index;
    this.nodes.data[node + FIRST_CHILD] = NO_CHILD;
  }

  private restoreSkipped(record: number): number {
    let child = this.chart.items.data[record + CHILD];
    for (const link of this.chart.skippedLinks(record))
      child = this.chart.addItem(link.dot, link.origin, link.previous, child);
    return child;
  }

  /** The first chain stays implied; the second is spelled out in items. */
  private chooseChain(node: number, slot: number, child: number): number {
    const { chart, tables } = this;
    const symbol = child < 0 ? chart.edges.data[~child + SYMBOL] : tables.lhsAt[chart.items.data[child + DOT]];
    const [, second] = tables.chains.paths(slot, symbol);
    if (!second || !this.takesDetour(node, "chain")) return child;
    return second.reduceRight((inner, { firstDot }) => chart.addItem(firstDot + 1, 0, ~(firstDot + 1), inner), child);
  }

  private takesDetour(node: number, cause: Doubt["cause"]): boolean {
    this.doubts.push({ node, cause });
    return this.detour?.node === node && this.detour.cause === cause;
  }

  /** Gives each rule's node the span of its tokens. An empty node keeps the span from 0 to 0. */
  private measure(): void {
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
