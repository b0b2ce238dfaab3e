import { COMPLETE } from "../tables/numbered-grammar.ts";
import type { Tables } from "../tables/tables.ts";
import {
  AWAITED,
  type Chart,
  DOT,
  FIRST_WAITING,
  type Link,
  ORIGIN,
  PREDICTION,
  WAITER,
  WAITING_END,
  WAITING_SIZE,
} from "./chart.ts";

type Step = Pick<Link, "dot" | "origin" | "previous">;

/**
 * Leo's optimisation (Joop Leo, 1991), which makes right recursion linear. If completing a symbol completes exactly one
 * item, and that one completes exactly one more, and so on, the parser adds only the last item of that path. The path
 * is cached, and the items that were skipped are restored only if they end up in the tree.
 */
export class Leo {
  /** By column and symbol, the first link of the path, or null if there is no path. */
  private readonly known: Map<number, Link | null> = new Map();

  constructor(
    private readonly tables: Tables,
    private readonly chart: Chart,
  ) {}

  /** The path for a symbol that is complete and began at the column `origin`, if there is one. */
  linkFor(completed: number, origin: number): Link | undefined {
    const symbolCount = this.tables.grammar.symbols.length;
    const path: [key: number, step: Step][] = [];
    let link: Link | undefined;
    for (let symbol = completed, column = origin; ; ) {
      const key = column * symbolCount + symbol;
      const known = this.known.get(key);
      const step = known === undefined ? this.onlyStep(symbol, column) : undefined;
      if (!step) {
        if (known === undefined) this.known.set(key, null);
        link = known ?? undefined;
        break;
      }
      path.push([key, step]);
      symbol = this.tables.lhsAt[step.dot];
      column = step.origin;
    }
    for (const [key, step] of path.reverse()) {
      link = this.addLink(step, link);
      this.known.set(key, link);
    }
    return link;
  }

  /** Drops the cached paths, since the columns that they are for are about to be built anew. */
  forget(): void {
    this.known.clear();
  }

  private addLink({ dot, origin, previous }: Step, parent: Link | undefined): Link {
    const link = { index: this.chart.links.length, dot, origin, previous, parent, top: parent?.top } as Link;
    link.top ??= link;
    this.chart.links.push(link);
    return link;
  }

  /** The item that `symbol` completes, if exactly one item of `column` awaits it, and as its last symbol. */
  private onlyStep(symbol: number, column: number): Step | undefined {
    const { chains, predictions, lookaheads, grammar } = this.tables;
    const items = this.chart.items.data;
    const waiting = this.chart.waiting.data;
    const columns = this.chart.columns.data;
    const opened = predictions.opened(predictions.all[columns[column + PREDICTION]], symbol, lookaheads.any);
    if (opened.length > 1) return undefined;
    let step = opened.length === 1 ? { dot: opened[0], origin: column, previous: ~opened[0] } : undefined;
    const above = chains.above(symbol);
    for (let entry = columns[column + FIRST_WAITING]; entry < columns[column + WAITING_END]; entry += WAITING_SIZE) {
      if (!above[waiting[entry + AWAITED]]) continue;
      if (step) return undefined;
      const item = waiting[entry + WAITER];
      step = { dot: items[item + DOT] + 1, origin: items[item + ORIGIN], previous: item };
    }
    return step && grammar.awaited[step.dot] === COMPLETE ? step : undefined;
  }
}
