import { ANY, type Scanner } from "../scan/scanner.ts";
import { IntBuffer } from "../tables/buffer.ts";
import { EMPTY, type Lists } from "../tables/lists.ts";
import { COMPLETE, type ParserRule } from "../tables/numbered-grammar.ts";
import { PairTable, UNKNOWN } from "../tables/pair-table.ts";
import type { Prediction } from "../tables/prediction.ts";
import type { TableCache } from "../tables/table-cache.ts";
import type { Tables } from "../tables/tables.ts";
import { Items } from "./items.ts";

/** A state's own items, those that they reach over empty symbols, and what they all predict. */
interface Closure {
  readonly items: readonly number[];
  readonly prediction: Prediction;
  terminals: readonly number[] | undefined;
}

/**
 * An LR(0) automaton without chain rules and empty symbols, built only as far as the texts lead. A state is a list of
 * items: an Earley set without its origins, which the stack stands in for. A move is a terminal to shift, or `~item` to
 * reduce.
 */
export class States {
  readonly items: Items;
  readonly lists: Lists;
  private readonly closures: Map<number, Closure> = new Map();
  /** By prediction and symbol, the list of the items that the symbol begins. They are most of a state. */
  private readonly opened: PairTable = new PairTable(new IntBuffer());

  constructor(
    private readonly tables: Tables,
    private readonly scanner: Scanner,
    private readonly cache: TableCache,
  ) {
    this.items = new Items(tables.grammar, cache);
    this.lists = cache.lists;
  }

  start(acceptRule: ParserRule): number {
    return this.lists.with(EMPTY, this.items.first(acceptRule));
  }

  /** `EMPTY` if `symbol` cannot come next. */
  after(state: number, symbol: number): number {
    const known = this.cache.gotos.get(state, symbol);
    return known === UNKNOWN ? this.findSuccessor(state, symbol) : known;
  }

  /** A list. */
  movesOf(state: number, lookahead: number): number {
    const known = this.cache.actions.get(state, lookahead);
    return known === UNKNOWN ? this.findMoves(state, lookahead) : known;
  }

  /** The terminals that can come next. */
  terminalsOf(state: number): readonly number[] {
    const closure = this.closureOf(state);
    if (closure.terminals) return closure.terminals;
    const { grammar, predictions, isTerminal } = this.tables;
    const predicted = predictions.predictedBy(closure.prediction);
    const awaited = new Set(closure.items.map((item) => grammar.awaited[this.items.dotOf(item)]));
    closure.terminals = [...isTerminal.keys()].filter((id) => isTerminal[id] && (predicted[id] || awaited.has(id)));
    return closure.terminals;
  }

  private findSuccessor(state: number, symbol: number): number {
    const { grammar, chains } = this.tables;
    const { items, prediction } = this.closureOf(state);
    const above = chains.above(symbol);
    const advanced: number[] = [];
    for (let i = 0; i < items.length; i++) {
      const awaited = grammar.awaited[this.items.dotOf(items[i])];
      if (awaited !== COMPLETE && above[awaited]) advanced.push(this.items.read(items[i]));
    }
    if (advanced.length > 1) advanced.sort((a, b) => a - b);
    this.cache.addedEntries++;
    return this.cache.gotos.add(state, symbol, this.lists.withAll(this.openedBy(prediction, symbol), advanced));
  }

  private openedBy(prediction: Prediction, symbol: number): number {
    const known = this.opened.get(prediction.id, symbol);
    if (known !== UNKNOWN) return known;
    const { items, lists } = this;
    const { grammar, predictions } = this.tables;
    const dots = predictions.allOpened(prediction, symbol);
    let opened = EMPTY;
    for (let i = 0; i < dots.length; i++) {
      let item = items.first(grammar.rules[grammar.ruleAt[dots[i]]]);
      while (items.dotOf(item) < dots[i] - 1) item = items.skip(item);
      opened = lists.with(opened, items.read(item));
    }
    return this.opened.add(prediction.id, symbol, opened);
  }

  private findMoves(state: number, lookahead: number): number {
    const { lists } = this;
    const { grammar, lookaheads } = this.tables;
    const { items } = this.closureOf(state);
    const next = lookahead === ANY ? lookaheads.any : this.scanner.lookaheadOf(lookahead);
    let actions = EMPTY;
    for (let i = 0; i < items.length; i++) {
      const dot = this.items.dotOf(items[i]);
      if (grammar.awaited[dot] === COMPLETE && lookaheads.allowedBy(next)[lookaheads.flagIndexAt[dot]])
        actions = lists.with(actions, ~items[i]);
    }
    for (let i = 0; i < next.terminals.length; i++) {
      if (this.after(state, next.terminals[i]) !== EMPTY) actions = lists.with(actions, next.terminals[i]);
    }
    this.cache.addedEntries++;
    return this.cache.actions.add(state, lookahead, actions);
  }

  private closureOf(state: number): Closure {
    const known = this.closures.get(state);
    if (known) return known;
    const { grammar, predictions, canSkip, isTerminal } = this.tables;
    const items = this.lists.elements(state);
    let prediction = predictions.all[0];
    for (let i = 0; i < items.length; i++) {
      const dot = this.items.dotOf(items[i]);
      const awaited = grammar.awaited[dot];
      if (awaited !== COMPLETE && !isTerminal[awaited]) prediction = predictions.extend(prediction, awaited);
      if (canSkip[dot]) items.push(this.items.skip(items[i]));
    }
    const closure = { items, prediction, terminals: undefined };
    this.closures.set(state, closure);
    return closure;
  }
}
