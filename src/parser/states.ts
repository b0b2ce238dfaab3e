import type { Lookahead } from "./lookahead.ts";
import type { Prediction } from "./prediction.ts";
import { COMPLETE, type Rule } from "./rules.ts";
import type { Tables } from "./tables.ts";

/** A dot in a rule. Empty symbols are skipped, never reduced, so it also says which of those before it are on the stack. */
export class Item {
  /** This item one symbol on: `[skipped, read]`. */
  readonly next: [Item | undefined, Item | undefined] = [undefined, undefined];
  readonly dot: number;
  /** How many symbols are on the stack. */
  readonly size: number;

  constructor(
    readonly id: number,
    readonly rule: Rule,
    readonly isRead: readonly boolean[],
  ) {
    this.dot = rule.firstDot + isRead.length;
    this.size = isRead.filter(Boolean).length;
  }
}

/** An Earley set without its origins, which the stack stands in for. */
export class State {
  /** By symbol, and by look-ahead. All three are filled on first use. */
  readonly successors: (State | undefined)[] = [undefined];
  readonly moves: (readonly Move[] | undefined)[] = [undefined];
  terminals: readonly number[] | undefined;

  constructor(
    readonly id: number,
    readonly items: readonly Item[],
    readonly prediction: Prediction,
  ) {}
}

/** To reduce a complete item or, if there is none, to shift the look-ahead's terminal with the index `token`. */
export interface Move {
  readonly complete: Item | undefined;
  readonly token: number;
}

/** The items that a symbol begins. They are most of a state, and many states have the same ones. */
interface Opened {
  readonly id: number;
  readonly items: readonly Item[];
}

/** An LR(0) automaton without chain rules and empty symbols, built only as far as the texts lead. */
export class States {
  readonly all: State[] = [];
  private readonly byItems: Map<string, State> = new Map();
  private readonly byDots: Map<string, Opened> = new Map();
  private readonly firstItems: (Item | undefined)[] = [];
  private itemCount: number = 0;

  constructor(private readonly tables: Tables) {}

  start(acceptRule: Rule): State {
    return this.intern([this.firstItem(acceptRule)], this.opened([]));
  }

  /** It has no items if `symbol` cannot come next. */
  after(state: State, symbol: number): State {
    return state.successors[symbol] ?? this.findSuccessor(state, symbol);
  }

  movesOf(state: State, lookahead: Lookahead): readonly Move[] {
    return state.moves[lookahead.id] ?? this.findMoves(state, lookahead);
  }

  /** The terminals that can come next. */
  terminalsOf(state: State): readonly number[] {
    const { grammar, predictions, isTerminal } = this.tables;
    const isNext = (symbol: number): boolean =>
      predictions.predictedBy(state.prediction)[symbol] === 1 ||
      state.items.some(({ dot }) => grammar.awaited[dot] === symbol);
    state.terminals ??= [...isTerminal.keys()].filter((symbol) => isTerminal[symbol] && isNext(symbol));
    return state.terminals;
  }

  private findSuccessor(state: State, symbol: number): State {
    const { grammar, chains, predictions, lookaheads } = this.tables;
    const above = chains.above(symbol);
    const advanced: Item[] = [];
    for (const item of state.items) {
      const awaited = grammar.awaited[item.dot];
      if (awaited !== COMPLETE && above[awaited]) advanced.push(this.step(item, true));
    }
    const dots = predictions.opened(state.prediction, symbol, lookaheads.any);
    state.successors[symbol] = this.intern(advanced, this.opened(dots));
    return state.successors[symbol];
  }

  private opened(dots: Int32Array | readonly number[]): Opened {
    const key = dots.join();
    const known = this.byDots.get(key);
    if (known) return known;
    const { rules, ruleAt } = this.tables.grammar;
    const items = Array.from(dots, (dot) => {
      let item = this.firstItem(rules[ruleAt[dot]]);
      while (item.dot < dot - 1) item = this.step(item, false);
      return this.step(item, true);
    });
    const opened = { id: this.byDots.size, items };
    this.byDots.set(key, opened);
    return opened;
  }

  private findMoves(state: State, lookahead: Lookahead): readonly Move[] {
    const { grammar, lookaheads } = this.tables;
    const allows = lookaheads.allowedBy(lookahead);
    const moves: Move[] = [];
    for (const item of state.items) {
      if (grammar.awaited[item.dot] === COMPLETE && allows[lookaheads.needs[item.dot]])
        moves.push({ complete: item, token: 0 });
    }
    for (const [token, terminal] of lookahead.terminals.entries()) {
      if (this.after(state, terminal).items.length > 0) moves.push({ complete: undefined, token });
    }
    state.moves[lookahead.id] = moves;
    return moves;
  }

  private intern(advanced: readonly Item[], opened: Opened): State {
    const key = `${opened.id} ${advanced.map(({ id }) => id).sort((a, b) => a - b)}`;
    const known = this.byItems.get(key);
    if (known) return known;
    const { grammar, predictions, canSkip, isTerminal } = this.tables;
    const items = [...advanced, ...opened.items];
    let prediction = predictions.all[0];
    for (const item of items) {
      const awaited = grammar.awaited[item.dot];
      if (awaited !== COMPLETE && !isTerminal[awaited]) prediction = predictions.extend(prediction, awaited);
      if (canSkip[item.dot]) items.push(this.step(item, false));
    }
    const state = new State(this.all.length, items, prediction);
    this.all.push(state);
    this.byItems.set(key, state);
    return state;
  }

  private firstItem(rule: Rule): Item {
    this.firstItems[rule.index] ??= new Item(this.itemCount++, rule, []);
    return this.firstItems[rule.index] as Item;
  }

  private step(item: Item, reads: boolean): Item {
    item.next[Number(reads)] ??= new Item(this.itemCount++, item.rule, [...item.isRead, reads]);
    return item.next[Number(reads)] as Item;
  }
}
