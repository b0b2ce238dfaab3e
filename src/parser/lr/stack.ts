import type { ScanContext } from "../scan/scanner.ts";
import { IntBuffer } from "../tables/buffer.ts";
import { EMPTY } from "../tables/lists.ts";
import type { NumberedGrammar } from "../tables/numbered-grammar.ts";
import { END, FIRST_CHILD, KIND, NODE_SIZE, START } from "../tree/parse-tree.ts";
import { CHILDREN, ENTRY_COUNT, ON_STACK, RULE } from "./items.ts";
import type { States } from "./states.ts";

/**
 * An entry of the stack is the four fields of a node (see `parse-tree.ts`), followed by the STATE that the parser
 * reached by shifting or reducing that node. The bottom entry has only the start state.
 */
export const STATE = NODE_SIZE;
export const ENTRY_SIZE = NODE_SIZE + 1;

/**
 * The stack of the LR parser, which builds the tree as it reduces. A node lives in its stack entry until its parent is
 * reduced. Only then is it copied to `nodes`, together with its siblings, so siblings end up adjacent.
 */
export class Stack implements ScanContext {
  /**
   * Whether the tree has an empty node whose symbol can derive the empty text in two ways. No branch forks for that, so
   * `Lr.parse` checks this at the end, and gives up if it is set.
   */
  hasAmbiguousEmpty: boolean = false;
  readonly entries: IntBuffer = new IntBuffer();
  /** By symbol, the first child of its empty nodes. All the empty nodes of a symbol share their children. */
  private readonly emptyChildren: Map<number, number> = new Map();

  constructor(
    private readonly grammar: NumberedGrammar,
    private readonly states: States,
    start: number,
    /** The nodes that have left the stack, in the reverse of a `ParseTree`'s order. `finish` turns them around. */
    readonly nodes: IntBuffer,
  ) {
    this.push(start, 0, 0, 0, 0);
  }

  /** The state on top of the stack. */
  get top(): number {
    return this.stateAt(this.height);
  }

  get height(): number {
    return this.entries.length / ENTRY_SIZE;
  }

  /** The state that is on top when the stack has this height. */
  stateAt(height: number): number {
    return this.entries.data[(height - 1) * ENTRY_SIZE + STATE];
  }

  /** The goto state that would be on top after reducing `item`. */
  stateAfter(item: number): number {
    const { items } = this.states;
    return this.states.goto(this.stateAt(this.height - items.entryCountOf(item)), items.leftSideOf(item));
  }

  /** Follows the reductions for these terminals without making them. At a conflict it assumes that a shift will come. */
  mayShift(terminals: number): boolean {
    const { states } = this;
    const { lists, items } = states;
    let { top: state, height } = this;
    // The bound only ends a cycle of reductions, or a very long row of them.
    for (let steps = 0; steps < this.grammar.symbols.length; steps++) {
      const actions = states.actionsOf(state, terminals);
      if (actions === EMPTY) return false;
      const action = lists.last(actions);
      if (action >= 0 || lists.rest(actions) !== EMPTY) break;
      height -= items.entryCountOf(~action) - 1;
      state = states.goto(this.stateAt(height - 1), items.leftSideOf(~action));
    }
    return true;
  }

  shift(terminal: number, start: number, end: number): void {
    this.push(this.states.goto(this.top, terminal), ~terminal, start, end, 0);
  }

  /**
   * Pops the entries of a complete item, and pushes one for its rule. The popped nodes move to `nodes`, last child
   * first, and an empty node is added for each symbol that the item skipped. The parser never reduces an empty
   * symbol, wherever it stands in a rule, but moves the dot over it; see `Items`.
   */
  reduce(item: number): void {
    const state = this.stateAfter(item);
    const items = this.states.items.records.data;
    const { index, rhs } = this.grammar.rules[items[item + RULE]];
    const entries = this.entries.data;
    const last = this.entries.length - ENTRY_SIZE;
    const first = last - (items[item + ENTRY_COUNT] - 1) * ENTRY_SIZE;
    for (let i = 0; i < rhs.length; i++) if (items[item + CHILDREN + i] !== ON_STACK) this.prepareEmpty(rhs[i]);
    let node = this.nodes.allocate(rhs.length * NODE_SIZE);
    const nodes = this.nodes.data;
    for (let i = rhs.length - 1, entry = last; i >= 0; i--, node += NODE_SIZE) {
      if (items[item + CHILDREN + i] !== ON_STACK) {
        this.setEmpty(node, rhs[i]);
        continue;
      }
      nodes[node + KIND] = entries[entry + KIND];
      nodes[node + START] = entries[entry + START];
      nodes[node + END] = entries[entry + END];
      nodes[node + FIRST_CHILD] = entries[entry + FIRST_CHILD];
      entry -= ENTRY_SIZE;
    }
    this.entries.length = first;
    this.push(state, index, entries[first + START], entries[last + END], node - NODE_SIZE);
  }

  /** The nodes of a `ParseTree` whose root is the top entry. */
  finish(): Int32Array {
    const root = this.nodes.allocate(NODE_SIZE);
    const top = this.entries.length - ENTRY_SIZE;
    const built = this.nodes.data;
    built.set(this.entries.data.subarray(top, top + NODE_SIZE), root);
    reverse(built, root);
    return built.subarray(0, this.nodes.length);
  }

  private push(state: number, kind: number, start: number, end: number, firstChild: number): void {
    const entry = this.entries.allocate(ENTRY_SIZE);
    const entries = this.entries.data;
    entries[entry + KIND] = kind;
    entries[entry + START] = start;
    entries[entry + END] = end;
    entries[entry + FIRST_CHILD] = firstChild;
    entries[entry + STATE] = state;
  }

  /** Builds the children of the empty nodes of `symbol`, unless they exist already. */
  private prepareEmpty(symbol: number): void {
    if (this.emptyChildren.has(symbol)) return;
    const [{ rhs }, second] = this.grammar.emptyRulesOf(symbol);
    if (second) this.hasAmbiguousEmpty = true;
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

/** Reverses the nodes up to and including the one at `last`, in place, and adjusts their links to their children. */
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
