import { IntBuffer } from "../tables/buffer.ts";
import type { NumberedGrammar } from "../tables/numbered-grammar.ts";
import { END, FIRST_CHILD, KIND, NODE_SIZE, START } from "../tree/parse-tree.ts";
import { CELL_COUNT, CHILDREN, ON_STACK, RULE } from "./items.ts";
import type { States } from "./states.ts";

/** A cell of the stack is a node of the tree whose parent is still to come, and the state behind it. */
export const STATE = NODE_SIZE;
export const CELL_SIZE = NODE_SIZE + 1;

/** The stack of an LR parser, which builds the tree as it reduces. */
export class Stack {
  /** Whether some node could be empty in two ways. */
  isDoubtful: boolean = false;
  readonly cells: IntBuffer = new IntBuffer();
  /** By symbol, the first child of its empty nodes, which all share their children. */
  private readonly emptyChildren: Map<number, number> = new Map();

  constructor(
    private readonly grammar: NumberedGrammar,
    private readonly states: States,
    start: number,
    /** The finished nodes, in the opposite order to that of a `ParseTree`. */
    readonly nodes: IntBuffer,
  ) {
    this.push(start, 0, 0, 0, 0);
  }

  get top(): number {
    return this.stateAt(this.height);
  }

  get height(): number {
    return this.cells.length / CELL_SIZE;
  }

  /** The state that is on top when the stack has this height. */
  stateAt(height: number): number {
    return this.cells.data[(height - 1) * CELL_SIZE + STATE];
  }

  /** The state that would be on top once `item` is reduced. */
  stateAfter(item: number): number {
    const { items } = this.states;
    return this.states.after(this.stateAt(this.height - items.cellCountOf(item)), items.leftSideOf(item));
  }

  shift(terminal: number, start: number, end: number): void {
    this.push(this.states.after(this.top, terminal), ~terminal, start, end, 0);
  }

  reduce(item: number): void {
    const state = this.stateAfter(item);
    const items = this.states.items.records.data;
    const { index, rhs } = this.grammar.rules[items[item + RULE]];
    const cells = this.cells.data;
    const last = this.cells.length - CELL_SIZE;
    const first = last - (items[item + CELL_COUNT] - 1) * CELL_SIZE;
    for (let i = 0; i < rhs.length; i++) if (items[item + CHILDREN + i] !== ON_STACK) this.prepareEmpty(rhs[i]);
    let node = this.nodes.allocate(rhs.length * NODE_SIZE);
    const nodes = this.nodes.data;
    for (let i = rhs.length - 1, cell = last; i >= 0; i--, node += NODE_SIZE) {
      if (items[item + CHILDREN + i] !== ON_STACK) {
        this.setEmpty(node, rhs[i]);
        continue;
      }
      nodes[node + KIND] = cells[cell + KIND];
      nodes[node + START] = cells[cell + START];
      nodes[node + END] = cells[cell + END];
      nodes[node + FIRST_CHILD] = cells[cell + FIRST_CHILD];
      cell -= CELL_SIZE;
    }
    this.cells.length = first;
    this.push(state, index, cells[first + START], cells[last + END], node - NODE_SIZE);
  }

  /** The nodes of a `ParseTree` whose root is the top cell. */
  finish(): Int32Array {
    const root = this.nodes.allocate(NODE_SIZE);
    const top = this.cells.length - CELL_SIZE;
    const built = this.nodes.data;
    built.set(this.cells.data.subarray(top, top + NODE_SIZE), root);
    reverse(built, root);
    return built.subarray(0, this.nodes.length);
  }

  private push(state: number, kind: number, start: number, end: number, firstChild: number): void {
    const cell = this.cells.allocate(CELL_SIZE);
    const cells = this.cells.data;
    cells[cell + KIND] = kind;
    cells[cell + START] = start;
    cells[cell + END] = end;
    cells[cell + FIRST_CHILD] = firstChild;
    cells[cell + STATE] = state;
  }

  private prepareEmpty(symbol: number): void {
    if (this.emptyChildren.has(symbol)) return;
    const [{ rhs }, second] = this.grammar.emptyRulesOf(symbol);
    if (second) this.isDoubtful = true;
    for (const part of rhs) this.prepareEmpty(part);
    for (const part of rhs.toReversed()) this.setEmpty(this.nodes.allocate(NODE_SIZE), part);
    this.emptyChildren.set(symbol, this.nodes.length - NODE_SIZE);
  }

  private setEmpty(node: number, symbol: number): void {
    const nodes = this.nodes.data;
    nodes[node + KIND] = this.grammar.emptyRulesOf(symbol)[0].index;
    nodes[node + START] = 0;
    nodes[node + END] = 0;
    nodes[node + FIRST_CHILD] = this.emptyChildren.get(symbol) as number;
  }
}

/** Reverses the order of the nodes up to the one at `last`. */
function reverse(nodes: Int32Array, last: number): void {
  for (let low = 0, high = last; low <= high; low += NODE_SIZE, high -= NODE_SIZE) {
    const kind = nodes[low + KIND];
    const start = nodes[low + START];
    const end = nodes[low + END];
    const firstChild = nodes[low + FIRST_CHILD];
    nodes[low + KIND] = nodes[high + KIND];
    nodes[low + START] = nodes[high + START];
    nodes[low + END] = nodes[high + END];
    nodes[low + FIRST_CHILD] = last - nodes[high + FIRST_CHILD];
    nodes[high + KIND] = kind;
    nodes[high + START] = start;
    nodes[high + END] = end;
    nodes[high + FIRST_CHILD] = last - firstChild;
  }
}
