import { Forks } from "./forks.ts";
import type { Input } from "./input.ts";
import { type Watched, watchedKeywords } from "./keywords.ts";
import type { Lookahead } from "./lookahead.ts";
import { ParseTree } from "./parse-tree.ts";
import { Position } from "./position.ts";
import { COMPLETE, type Rule } from "./rules.ts";
import type { Scanner } from "./scanner.ts";
import { Stack } from "./stack.ts";
import { type Item, type Move, States } from "./states.ts";
import type { Tables } from "./tables.ts";

/**
 * The fast way to a tree: a plain stack while one reading is alive, and `Forks` where several are. It gives up on a text
 * with an error, an ambiguity or a warning, so that every message comes from Earley's algorithm.
 */
export class Lr {
  private readonly states: States;
  private readonly stack: Stack;

  constructor(
    private readonly tables: Tables,
    private readonly scanner: Scanner,
  ) {
    this.states = new States(tables);
    this.stack = new Stack(tables.grammar, this.states);
  }

  parse(input: Input, acceptRule: Rule, watched?: Watched): ParseTree | undefined {
    const { tables, states, stack, scanner } = this;
    const position = new Position(tables, input);
    const forks = new Forks({ tables, states, stack, scanner, position }, watchedKeywords(tables.grammar, watched));
    stack.reset(states.start(acceptRule), input.text.length);
    for (let arrival: number | undefined = 0; arrival >> 1 <= input.text.length; ) {
      arrival = forks.settle(this.advance(position, arrival));
      if (arrival === undefined) return undefined;
    }
    stack.reduce(stack.top.items.find(({ dot }) => tables.grammar.awaited[dot] === COMPLETE) as Item);
    return stack.isDoubtful ? undefined : new ParseTree(tables, input, stack.finish());
  }

  /** Parses for as long as there is exactly one move, and returns the arrival at which there is not. */
  private advance(position: Position, from: number): number {
    const { states, stack, scanner } = this;
    const symbolCount = this.tables.grammar.symbols.length;
    for (let arrival = from; ; ) {
      position.moveTo(arrival);
      const lookahead = scanner.scan(position);
      if (!lookahead) return arrival;
      // A grammar in which a symbol derives itself could reduce one cell for ever.
      for (let idle = 0; ; ) {
        const moves = states.movesOf(stack.top, lookahead);
        const move = moves.length === 1 ? moves[0] : this.onlyMove(moves, lookahead);
        if (!move || idle > symbolCount) return arrival;
        const { complete, token } = move;
        if (complete) {
          stack.reduce(complete);
          idle = complete.size > 1 ? 0 : idle + 1;
          continue;
        }
        arrival = scanner.arrivals[token];
        stack.shift(lookahead.terminals[token], scanner.starts[token], arrival >> 1);
        break;
      }
    }
  }

  /** The look-ahead may follow a rule somewhere, and yet not here. Most conflicts are of that kind. */
  private onlyMove(moves: readonly Move[], lookahead: Lookahead): Move | undefined {
    const { states, stack } = this;
    let only: Move | undefined;
    for (const move of moves) {
      const { complete } = move;
      const next = complete && states.after(stack.stateAt(stack.height - complete.size), complete.rule.lhs);
      if (next && states.movesOf(next, lookahead).length === 0) continue;
      if (only) return undefined;
      only = move;
    }
    return only;
  }
}
