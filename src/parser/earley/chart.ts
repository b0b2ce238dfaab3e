import { IntBuffer } from "../tables/buffer.ts";

/**
 * An item is the offset of a record in `Chart.items`. DOT is its dot, and ORIGIN is the column at which its rule began.
 * The other two fields are back pointers, which record one derivation:
 * - CHILD is what the dot last moved over: a completed item, `~edge` for a token, or `NO_CHILD`.
 * - PREVIOUS is the item before that move. If the rule was only predicted until then, there is no such item, and it is
 *   `~dot` for the dot after the child.
 *
 * Any symbol before the dot that the back pointers do not account for is empty.
 */
export const DOT = 0;
export const ORIGIN = 1;
export const PREVIOUS = 2;
export const CHILD = 3;
export const ITEM_SIZE = 4;

/** This equals `~0`. No edge has the offset 0, so it cannot be mistaken for one. */
export const NO_CHILD = -1;
/**
 * The DOT of a record that stands for the completions that a Leo link skipped. Its ORIGIN is the link's index, and its
 * CHILD is the completed item at the bottom of the path.
 */
export const SKIPPED = -1;

/**
 * An edge is a token that a column accepted. DEPARTURE is that column. ARRIVAL is twice the token's end, plus 1 if only
 * a glued token may follow. Edges with the same arrival lead to the same column, so the chart is a lattice of all the
 * ways to split the text into tokens.
 */
export const SYMBOL = 0;
export const TOKEN_START = 1;
export const ARRIVAL = 2;
export const DEPARTURE = 3;
export const EDGE_SIZE = 4;

/**
 * A column is an Earley set. Its record holds what later columns need from it: the range of its entries in
 * `Chart.waiting`, and the id of its prediction.
 */
export const FIRST_WAITING = 0;
export const WAITING_END = 1;
export const PREDICTION = 2;
export const COLUMN_SIZE = 3;

/** An entry of `Chart.waiting` is an incomplete item, and the symbol after its dot. */
export const WAITER = 0;
export const AWAITED = 1;
export const WAITING_SIZE = 2;

/** A step of a deterministic reduction path: completing some symbol completes exactly one item. See `leo.ts`. */
export interface Link {
  readonly index: number;
  /** The fields of the item that is completed. */
  readonly dot: number;
  readonly origin: number;
  readonly previous: number;
  /** The next step, which completing that item leads to. */
  readonly parent: Link | undefined;
  /** The last step of the path. */
  top: Link;
}

/** The PREVIOUS and CHILD of an item. */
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
  /** For an ambiguous item, a second derivation with the same tokens. */
  readonly ties: Map<number, Derivation> = new Map();
  /** For an edge that error recovery has added, how far it strays from the text. The lower penalty wins. */
  readonly penalties: Map<number, number> = new Map();

  clear(): void {
    this.items.length = 0;
    this.edges.length = EDGE_SIZE;
    this.columns.length = 0;
    this.waiting.length = 0;
    this.links.length = 0;
    this.ties.clear();
    this.penalties.clear();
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

  derivationOf(item: number): Derivation {
    return { previous: this.items.data[item + PREVIOUS], child: this.items.data[item + CHILD] };
  }

  /** Adds the items that a `SKIPPED` record stands for, and returns the outermost. */
  restoreSkipped(record: number): number {
    let child = this.items.data[record + CHILD];
    for (const link of this.skippedLinks(record)) child = this.addItem(link.dot, link.origin, link.previous, child);
    return child;
  }

  /** The links whose items a `SKIPPED` record stands for, innermost first. */
  skippedLinks(record: number): Link[] {
    const links: Link[] = [];
    let link = this.links[this.items.data[record + ORIGIN]];
    for (; link.parent; link = link.parent) links.push(link);
    return links;
  }
}
