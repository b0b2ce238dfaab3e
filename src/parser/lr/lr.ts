import { ScanPosition } from "../scan/position.ts";
import { ANY, type Scanner } from "../scan/scanner.ts";
import type { ParserRule } from "../tables/bnf.ts";
import type { IntBuffer } from "../tables/buffer.ts";
import { EMPTY } from "../tables/lists.ts";
import type { TableCache } from "../tables/table-cache.ts";
import type { Tables } from "../tables/tables.ts";
import { type Watched, watchedKeywords } from "../tables/watched-keywords.ts";
import type { Input } from "../tree/input.ts";
import { FIRST_CHILD, NODE_SIZE, ParseTree } from "../tree/parse-tree.ts";
import { runFastPath } from "./fast-path.ts";
import { Glr } from "./glr.ts";
import { Stack } from "./stack.ts";
import { States } from "./states.ts";

/**
 * The LR parser, which is tried before Earley's algorithm because it is much faster. It accepts any grammar, conflicts
 * included, and has three tiers. For each token it uses the first that applies:
 * 1. `runFastPath` parses for as long as the text is ASCII, every table entry is cached, and there is no conflict.
 * 2. `shiftNextToken` handles one token that has no real conflict, and computes the table entries that are missing.
 * 3. `Glr` forks the stack at a conflict, and follows all the branches until one is left.
 *
 * The parser never reports anything. It gives up on a text with a syntax error, an ambiguity or a warning, and Earley's
 * algorithm then parses that text from its start. So every message has a single source.
 */
export class Lr {
  private readonly states: States;

  constructor(
    private readonly tables: Tables,
    private readonly scanner: Scanner,
    private readonly cache: TableCache,
  ) {
    this.states = new States(tables, scanner, cache);
  }

  /** The tree, built in `room`, or undefined if the parser gives up. */
  parse(input: Input, acceptRule: ParserRule, room: IntBuffer, watched?: Watched): ParseTree | undefined {
    const { tables, states, scanner, cache } = this;
    // Reserve a node for each character. Untouched memory costs nothing, and the fast path stops at a full buffer.
    room.clear(input.text.length * NODE_SIZE);
    const stack = new Stack(tables.grammar, states, states.start(acceptRule), room);
    const position = new ScanPosition(tables, input);
    const glr = new Glr({ tables, states, stack, scanner, position }, watchedKeywords(tables.grammar, watched));
    // `arrival` is the position after the last token; see `ScannedToken`. Shifting the end of the text takes it past
    // the text's length, which ends the loop.
    for (let arrival: number | undefined = 0; arrival >> 1 <= input.text.length; ) {
      if ((arrival & 1) === 0) arrival = runFastPath(position, arrival >> 1, tables, cache, stack);
      position.moveTo(arrival);
      arrival = this.shiftNextToken(stack, position) ?? glr.resolveConflict(arrival);
      if (arrival === undefined) return undefined;
    }
    // After the end of the text has been shifted, the only item in the state is that of the accept rule.
    stack.reduce(states.lists.last(stack.top));
    const tree = new ParseTree(tables, input, stack.finish());
    return stack.hasAmbiguousEmpty || (tables.chains.isAmbiguous && hasAmbiguousChain(tree)) ? undefined : tree;
  }

  /**
   * Makes the reductions before the next token, shifts it, and returns its arrival. Returns undefined as soon as there
   * is not exactly one action, if the scanner has no answer, or if the reductions seem to cycle. The reductions made
   * until then stay on the stack, and `Glr` continues from there.
   */
  private shiftNextToken(stack: Stack, position: ScanPosition): number | undefined {
    const { states, scanner } = this;
    const lookahead = scanner.scanViable(position, stack);
    if (lookahead === ANY) return undefined;
    // If a symbol derives itself, reductions that do not shrink the stack could go on for ever, so they are counted.
    for (let stalled = 0; stalled <= this.tables.grammar.symbols.length; ) {
      const action = this.onlyAction(stack, lookahead);
      if (action === undefined) break;
      if (action >= 0) {
        stack.shift(action, scanner.starts[action], scanner.arrivals[action] >> 1);
        return scanner.arrivals[action];
      }
      stack.reduce(~action);
      stalled = states.items.entryCountOf(~action) > 1 ? 0 : stalled + 1;
    }
    return undefined;
  }

  /**
   * The action for the top state, if there is exactly one. Look-ahead is SLR: a reduction is listed if the token can
   * follow its left side anywhere in the grammar. That causes most conflicts, so this first drops each reduction whose
   * goto state has no action for the token.
   */
  private onlyAction(stack: Stack, lookahead: number): number | undefined {
    const { states } = this;
    const { lists } = states;
    const actions = states.actionsOf(stack.top, lookahead);
    if (actions !== EMPTY && lists.rest(actions) === EMPTY) return lists.last(actions);
    let only: number | undefined;
    for (let rest = actions; rest !== EMPTY; rest = lists.rest(rest)) {
      const action = lists.last(rest);
      if (action < 0 && states.actionsOf(stack.stateAfter(~action), lookahead) === EMPTY) continue;
      if (only !== undefined) return undefined;
      only = action;
    }
    return only;
  }
}

/** No branch forks for chain rules, so a second path of them above some node is looked for in the finished tree. */
function hasAmbiguousChain(tree: ParseTree): boolean {
  const { nodes, tables } = tree;
  for (let node = 0; node < nodes.length; node += NODE_SIZE) {
    const slots = tree.rule(node)?.rhs ?? [];
    for (let i = 0, child = nodes[node + FIRST_CHILD]; i < slots.length; i++, child += NODE_SIZE)
      if (tables.chains.paths(slots[i], tree.symbol(child)).length > 1) return true;
  }
  return false;
}
