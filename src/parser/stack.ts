import { IntBuffer } from "./buffer.ts";
import { END, FIRST_CHILD, KIND, NODE_SIZE, START } from "./parse-tree.ts";
import type { RuleSet } from "./rules.ts";
import type { Item, State, States } from "./states.ts";

/** A cell of the stack is a node of the tree whose parent is still to come, and the id of the state behind it. */
const STATE = NODE_SIZE;
const CELL_SIZE = NODE_SIZE + 1;

/** The stack of an LR parser, which builds the tree as it reduces. Its buffers are reused from one text to the next. */
export class Stack {
  top!: State;
  /** Whether some node could be empty in two ways. */
  isDoubtful: boolean = false;
  private readonly cells: IntBuffer = new IntBuffer();
  /** The finished nodes, in the opposite order to that of a `ParseTree`. */
  private readonly nodes: IntBuffer = new IntBuffer();
  /** By symbol, the first child of its empty nodes, which all share their children. */
  private emptyChildren: number[] = [];

  constructor(
    private readonly grammar: RuleSet,
    private readonly states: States,
  ) {}

  reset(start: State, textLength: number): void {
    this.cells.clear();
    // Room for a node for each character, which costs nothing until it is written.
    this.nodes.clear(textLength * NODE_SIZE);
    this.emptyChildren = [];
    this.isDoubtful = false;
    this.push(start, 0, 0, 0, 0);
  }

  get height(): number {
    return this.cells.length / CELL_SIZE;
  }

  /** The state that is on top when the stack has this height. */
  stateAt(height: number): State {
    return this.states.all[this.cells.data[(height - 1) * CELL_SIZE + STATE]];
  }

  shift(terminal: number, start: number, end: number): void {
    this.push(this.states.after(this.top, terminal), ~terminal, start, end, 0);
  }

  reduce({ rule, isRead, size }: Item): void {
    const cells = this.cells.data;
    const last = this.cells.length - CELL_SIZE;
    const first = last - (size - 1) * CELL_SIZE;
    if (size < isRead.length) for (let i = 0; i < isRead.length; i++) if (!isRead[i]) this.prepareEmpty(rule.rhs[i]);
    let node = this.nodes.allocate(isRead.length * NODE_SIZE);
    const nodes = this.nodes.data;
    for (let i = isRead.length - 1, cell = last; i >= 0; i--, node += NODE_SIZE) {
      if (!isRead[i]) {
        this.setEmpty(node, rule.rhs[i]);
        continue;
      }
      nodes[node + KIND] = cells[cell + KIND];
      nodes[node + START] = cells[cell + START];
      nodes[node + END] = cells[cell + END];
      nodes[node + FIRST_CHILD] = cells[cell + FIRST_CHILD];
      cell -= CELL_SIZE;
    }
    this.cells.length = first;
    const state = this.states.after(this.states.all[cells[first - CELL_SIZE + STATE]], rule.lhs);
    this.push(state, rule.index, cells[first + START], cells[last + END], node - NODE_SIZE);
  }

  /** The nodes of a `ParseTree` whose root is the top cell. */
  finish(): Int32Array {
    const root = this.nodes.allocate(NODE_SIZE);
    const top = this.cells.length - CELL_SIZE;
    const built = this.nodes.data;
    built.set(this.cells.data.subarray(top, top + NODE_SIZE), root);
    for (let node = 0; node <= root; node += NODE_SIZE) built[node + FIRST_CHILD] = root - built[node + FIRST_CHILD];
    for (let low = 0, high = root; low < high; low += NODE_SIZE, high -= NODE_SIZE) {
      for (let field = 0; field < NODE_SIZE; field++) {
        const value = built[low + field];
        built[low + field] = built[high + field];
        built[high + field] = value;
      }
    }
    return this.nodes.take();
  }

  private push(state: State, kind: number, start: number, end: number, firstChild: number): void {
    const cell = this.cells.allocate(CELL_SIZE);
    const cells = this.cells.data;
    cells[cell + KIND] = kind;
    cells[cell + START] = start;
    cells[cell + END] = end;
    cells[cell + FIRST_CHILD] = firstChild;
    cells[cell + STATE] = state.id;
    this.top = state;
  }

  private prepareEmpty(symbol: number): void {
    if (this.emptyChildren[symbol] !== undefined) return;
    const [{ rhs }, second] = this.grammar.emptyRulesOf(symbol);
    if (second) this.isDoubtful = true;
    for (const part of rhs) this.prepareEmpty(part);
    for (const part of rhs.toReversed()) this.setEmpty(this.nodes.allocate(NODE_SIZE), part);
    this.emptyChildren[symbol] = this.nodes.length - NODE_SIZE;
  }

  private setEmpty(node: number, symbol: number): void {
    const nodes = this.nodes.data;
    nodes[node + KIND] = this.grammar.emptyRulesOf(symbol)[0].index;
    nodes[node + START] = 0;
    nodes[node + END] = 0;
    nodes[node + FIRST_CHILD] = this.emptyChildren[symbol];
  }
}
