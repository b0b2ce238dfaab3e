import { type Watched, watchedKeywords } from "../diagnostics/keywords.ts";
import { ScanPosition } from "../scan/position.ts";
import { ANY, type Scanner } from "../scan/scanner.ts";
import type { IntBuffer } from "../tables/buffer.ts";
import { EMPTY } from "../tables/lists.ts";
import type { ParserRule } from "../tables/numbered-grammar.ts";
import type { TableCache } from "../tables/table-cache.ts";
import type { Tables } from "../tables/tables.ts";
import type { Input } from "../tree/input.ts";
import { NODE_SIZE, ParseTree } from "../tree/parse-tree.ts";
import { runFastPath } from "./fast-path.ts";
import { Glr } from "./glr.ts";
import { Stack } from "./stack.ts";
import { States } from "./states.ts";

/**
 * The fast way to a tree: a plain stack while one reading is alive, and `Glr` where several are. It gives up on a text
 * with an error, an ambiguity or a warning, so that every message comes from Earley's algorithm.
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

  parse(input: Input, acceptRule: ParserRule, room: IntBuffer, watched?: Watched): ParseTree | undefined {
    const { tables, states, scanner, cache } = this;
    // A node for each character, which costs nothing until it is written.
    room.clear(input.text.length * NODE_SIZE);
    const stack = new Stack(tables.grammar, states, states.start(acceptRule), room);
    const position = new ScanPosition(tables, input);
    const forks = new Glr({ tables, states, stack, scanner, position }, watchedKeywords(tables.grammar, watched));
    for (let arrival: number | undefined = 0; arrival >> 1 <= input.text.length; ) {
      if ((arrival & 1) === 0) arrival = 2 * runFastPath(input.text, arrival >> 1, tables, cache, stack);
      position.moveTo(arrival);
      arrival = this.takeToken(stack, position) ?? forks.settle(arrival);
      if (arrival === undefined) return undefined;
    }
    // Behind the end, the only item is the accepting one.
    stack.reduce(states.lists.last(stack.top));
    return stack.isDoubtful ? undefined : new ParseTree(tables, input, stack.finish());
  }

  /** Makes the reductions before one token, and shifts it. Returns its arrival, unless there is not exactly one way. */
  private takeToken(stack: Stack, position: ScanPosition): number | undefined {
    const { states, scanner } = this;
    const lookahead = scanner.scanViable(position);
    if (lookahead === ANY) return undefined;
    // A grammar in which a symbol derives itself could reduce one cell for ever.
    for (let idle = 0; idle <= this.tables.grammar.symbols.length; ) {
      const move = this.onlyMove(stack, lookahead);
      if (move === undefined) break;
      if (move >= 0) {
        stack.shift(move, scanner.starts[move], scanner.arrivals[move] >> 1);
        return scanner.arrivals[move];
      }
      stack.reduce(~move);
      idle = states.items.cellCountOf(~move) > 1 ? 0 : idle + 1;
    }
    return undefined;
  }

  /** The look-ahead may follow a rule somewhere, and yet not here. Most conflicts are of that kind. */
  private onlyMove(stack: Stack, lookahead: number): number | undefined {
    const { states } = this;
    const { lists } = states;
    const actions = states.movesOf(stack.top, lookahead);
    if (actions !== EMPTY && lists.rest(actions) === EMPTY) return lists.last(actions);
    let only: number | undefined;
    for (let rest = actions; rest !== EMPTY; rest = lists.rest(rest)) {
      const move = lists.last(rest);
      if (move < 0 && states.movesOf(stack.stateAfter(~move), lookahead) === EMPTY) continue;
      if (only !== undefined) return undefined;
      only = move;
    }
    return only;
  }
}
