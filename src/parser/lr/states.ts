import { ANY, type Scanner } from "../scan/scanner.ts";
import type { ParserRule } from "../tables/bnf.ts";
import { IntBuffer } from "../tables/buffer.ts";
import { EMPTY, type Lists } from "../tables/lists.ts";
import { COMPLETE } from "../tables/numbered-grammar.ts";
import { PairTable, UNKNOWN } from "../tables/pair-table.ts";
import type { Prediction } from "../tables/prediction.ts";
import type { TableCache } from "../tables/table-cache.ts";
import type { Tables } from "../tables/tables.ts";
import { Items } from "./items.ts";

/** A state's kernel items, the items that they reach by skipping nullable symbols, and what all of those predict. */
interface Closure {
  readonly items: readonly number[];
  readonly prediction: Prediction;
  terminals: readonly number[] | undefined;
}

/**
 * An LR(0) automaton with SLR look-ahead. It is built lazily, so only the states that a text reaches ever exist.
 *
 * A state is the hash-consed list of its kernel items. An action is a terminal to shift or, if negative, `~item` to
 * reduce. There are no reductions by chain rules, because the goto on a symbol also advances the items that await a
 * symbol above it. There are none by empty rules either; see `Items`.
 */
export class States {
  readonly items: Items;
  readonly lists: Lists;
  private readonly closures: Map<number, Closure> = new Map();
  /** By prediction and symbol, the list of the predicted items after that symbol. They make up most of a state. */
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

  /** The state after shifting or reducing `symbol`, or `EMPTY` if that symbol cannot come next. */
  goto(state: number, symbol: number): number {
    const known = this.cache.gotos.get(state, symbol);
    return known === UNKNOWN ? this.computeGoto(state, symbol) : known;
  }

  /**
   * The list of all actions for `lookahead`, which is the scanner's list of terminals. More than one is a conflict, and
   * none is a syntax error. For `ANY`, the list has every reduction and no shift.
   */
  actionsOf(state: number, lookahead: number): number {
    const known = this.cache.actions.get(state, lookahead);
    return known === UNKNOWN ? this.computeActions(state, lookahead) : known;
  }

  /** The terminals that the state can shift. */
  terminalsOf(state: number): readonly number[] {
    const closure = this.closureOf(state);
    if (closure.terminals) return closure.terminals;
    const { grammar, predictions, isTerminal } = this.tables;
    const predicted = predictions.predictedBy(closure.prediction);
    const awaited = new Set(closure.items.map((item) => grammar.awaited[this.items.dotOf(item)]));
    closure.terminals = [...isTerminal.keys()].filter((id) => isTerminal[id] && (predicted[id] || awaited.has(id)));
    return closure.terminals;
  }

  private computeGoto(state: number, symbol: number): number {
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

  private computeActions(state: number, lookahead: number): number {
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
      if (this.goto(state, next.terminals[i]) !== EMPTY) actions = lists.with(actions, next.terminals[i]);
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
