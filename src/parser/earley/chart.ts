import { IntBuffer } from "../tables/buffer.ts";

/**
 * An item is a dot in a rule, the column at which the rule began, and one derivation.
 *
 * CHILD is what was last read: a completed item, `~edge` for a token, or `NO_CHILD`. PREVIOUS is the item before
 * that step or, if the rule was only predicted until then, `~dot` for the dot behind the child. Symbols that a
 * derivation passes over in silence are empty.
 */
export const DOT = 0;
export const ORIGIN = 1;
export const PREVIOUS = 2;
export const CHILD = 3;
export const ITEM_SIZE = 4;

/** No edge has the offset 0, so that this is not taken for one. */
export const NO_CHILD = -1;
/** The DOT of a record that stands for the completions that a Leo link skipped; its ORIGIN is the link's index. */
export const SKIPPED = -1;

/**
 * An edge is a token that a column accepted. ARRIVAL is twice the token's end, plus 1 if only a glued token may
 * follow. Edges with the same arrival lead to the same column, so the chart is a lattice of all ways to cut the text.
 */
export const SYMBOL = 0;
export const TOKEN_START = 1;
export const ARRIVAL = 2;
export const DEPARTURE = 3;
export const EDGE_SIZE = 4;

/** A column is a range of the `waiting` buffer, and the id of its prediction. */
export const FIRST_WAITING = 0;
export const WAITING_END = 1;
export const PREDICTION = 2;
export const COLUMN_SIZE = 3;

/** An entry of `waiting` is an incomplete item and the symbol that it awaits. */
export const WAITER = 0;
export const AWAITED = 1;
export const WAITING_SIZE = 2;

/** The only way on from a completed symbol, when that way completes another. See `leo.ts`. */
export interface Link {
  readonly index: number;
  /** The fields of the item that is completed. */
  readonly dot: number;
  readonly origin: number;
  readonly previous: number;
  /** The link for that item in turn, and the last link of that path. */
  readonly parent: Link | undefined;
  top: Link;
}

export interface Derivation {
  readonly previous: number;
  readonly child: number;
}

/** The Earley chart, which is also the parse forest. Its buffers are reused from one text to the next. */
export class Chart {
  readonly items: IntBuffer = new IntBuffer();
  readonly edges: IntBuffer = new IntBuffer();
  readonly columns: IntBuffer = new IntBuffer();
  readonly waiting: IntBuffer = new IntBuffer();
  readonly links: Link[] = [];
  /** For an ambiguous item, a second derivation that cuts the text in the same way. */
  readonly ties: Map<number, Derivation> = new Map();

  clear(): void {
    this.items.length = 0;
    this.edges.length = EDGE_SIZE;
    this.columns.length = 0;
    this.waiting.length = 0;
    this.links.length = 0;
    this.ties.clear();
  }

  addItem(dot: number, origin: number, previous: number, child: number): number {
    const item = this.items.allocate(ITEM_SIZE);
    const items = this.items.data;
    items[item + DOT] = dot;
    items[item + ORIGIN] = origin;
    items[item + PREVIOUS] = previous;
    items[item + CHILD] = child;
    return item;
  }

  addEdge(symbol: number, start: number, arrival: number, departure: number): number {
    const edge = this.edges.allocate(EDGE_SIZE);
    const edges = this.edges.data;
    edges[edge + SYMBOL] = symbol;
    edges[edge + TOKEN_START] = start;
    edges[edge + ARRIVAL] = arrival;
    edges[edge + DEPARTURE] = departure;
    return edge;
  }

  tokenEnd(edge: number): number {
    return this.edges.data[edge + ARRIVAL] >> 1;
  }

  /** The links whose items a `SKIPPED` record stands for, innermost first. */
  skippedLinks(record: number): Link[] {
    const links: Link[] = [];
    let link = this.links[this.items.data[record + ORIGIN]];
    for (; link.parent; link = link.parent) links.push(link);
    return links;
  }
}
