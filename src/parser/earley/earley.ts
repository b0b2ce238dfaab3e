// Earley's algorithm, which parses any context-free grammar. It reads templates, and every program that the LR parser
// gives up on. `chart.ts` gives the layout of its records.
//
// For each position, `visit` builds a column (an Earley set). It advances the items that awaited the tokens which end
// there, runs the completer until no completed item is left, and then scans the tokens that the new column can accept.
// The differences from the textbook algorithm are:
// - There is no separate lexer. Each token that matches and is acceptable becomes an edge, and columns are built in the
//   order of the edges' ends. `DerivationResolver` chooses between parses that split the text differently,
//   and `Settler` between those that do not.
// - Predicted items are not stored. A column refers to a shared `Prediction`, and a rule gets its first item when its
//   first symbol has been read.
// - Chain rules get no items. A completed symbol also advances the items that await a symbol above it.
// - The dot moves over nullable symbols when an item is added, so nothing is ever completed as empty.
// - An item that the next token cannot continue is never added.
// - Right recursion takes linear time; see `leo.ts`.
import { isWithinWord } from "../../text/characters.ts";
import { limits } from "../../text/limits.ts";
import { NO_MATCH, ScanPosition } from "../scan/position.ts";
import type { Scanner } from "../scan/scanner.ts";
import type { ParserRule } from "../tables/bnf.ts";
import type { Lookahead } from "../tables/lookahead.ts";
import { COMPLETE } from "../tables/numbered-grammar.ts";
import type { Prediction } from "../tables/prediction.ts";
import type { Tables } from "../tables/tables.ts";
import { type Input, OPEN } from "../tree/input.ts";
import {
  ARRIVAL,
  AWAITED,
  type Chart,
  COLUMN_SIZE,
  DEPARTURE,
  DOT,
  FIRST_WAITING,
  ITEM_SIZE,
  NO_CHILD,
  ORIGIN,
  PREDICTION,
  SKIPPED,
  SYMBOL,
  WAITER,
  WAITING_END,
  WAITING_SIZE,
} from "./chart.ts";
import { DerivationResolver } from "./derivation-resolver.ts";
import { Leo } from "./leo.ts";
import { Settler } from "./settler.ts";

/** The optimisations. The tests turn them off or force them on, to check each against the plain algorithm. */
export interface Tuning {
  /** Without a scanner there is no look-ahead. */
  readonly scanner: Scanner | undefined;
  /** Leo's links cost more than they save until there are more completions than this for each column, on average. */
  readonly leoAfter: number;
}

export type EarleyOutcome = "accepted" | "stuck" | "paused" | "given up";

/** Ends a trial parse early: it pauses once it has read this many `tokens` past the offset `beyond`. */
export interface Horizon {
  readonly beyond: number;
  readonly tokens: number;
}

/**
 * Work is measured in steps, and adding an item is one step. Comparing derivations costs more than that, and looking at
 * a waiting item costs less.
 */
const STEPS_PER_COMPARISON: number = 6;
const WAITERS_PER_STEP: number = 32;
/**
 * The steps that are allowed for each column in addition to the limit on work, so that length alone never passes it.
 */
const STEPS_PER_COLUMN: number = 150;

/** One run of the parser on one text. After an error, the diagnostics use it for trial parses on the same chart. */
export class Earley {
  readonly position: ScanPosition;
  /** The current column. */
  column: number = 0;
  /** The edges that led to the current column. */
  readonly arrived: number[] = [];
  /** The edges of literals whose text the same column also accepted as a named token. */
  readonly contestedKeywords: number[] = [];
  /** The completed item of the accept rule, or -1 while the text is not accepted. */
  accepted: number = -1;

  private readonly resolver: DerivationResolver;
  private readonly settler: Settler | undefined;
  private readonly leo: Leo;
  /** The edges whose column has not been built yet. */
  private readonly pending: number[] = [];
  /** The completed items of this column that the completer has yet to process. */
  private readonly agenda: number[] = [];
  private completions: number = 0;
  private waitersSeen: number = 0;

  private lookahead: Lookahead;
  private allows: Uint8Array;
  private prediction: Prediction;
  /**
   * These three find duplicates. The current column's items are those from `firstItem` on. Most dots occur only once in
   * a column, so an array has the first item for each dot, and a map has the others by dot and origin.
   */
  private firstItem: number = 0;
  private readonly firstWithDot: Int32Array;
  private readonly furtherItems: Map<number, number> = new Map();

  constructor(
    readonly tables: Tables,
    readonly chart: Chart,
    readonly input: Input,
    readonly acceptRule: ParserRule,
    private readonly tuning: Tuning,
    keywordsTie: boolean,
  ) {
    chart.clear();
    this.position = new ScanPosition(tables, input);
    const openGaps = input.gaps?.flatMap(({ start, slot }) => (slot.name === OPEN ? [start] : []));
    this.settler = tables.preferences && new Settler(tables.grammar, tables.preferences, chart);
    this.resolver = new DerivationResolver(tables.grammar, chart, new Set(openGaps), keywordsTie, this.settler);
    this.leo = new Leo(tables, chart);
    this.lookahead = tables.lookaheads.any;
    this.allows = tables.lookaheads.allowedBy(this.lookahead);
    this.prediction = tables.predictions.all[0];
    this.firstWithDot = new Int32Array(tables.grammar.awaited.length).fill(-1);
  }

  run(): EarleyOutcome {
    this.visit(0);
    return this.processPending();
  }

  /** Continues the parse from one edge alone, as if no other token matched at its position. */
  runFrom(edge: number, horizon?: Horizon): EarleyOutcome {
    this.resolver.beginTrial();
    this.pending.splice(0, this.pending.length, edge);
    return this.processPending(horizon);
  }

  /** Continues the parse from all these edges side by side. They may leave from any columns. */
  runFromAll(edges: readonly number[]): EarleyOutcome {
    this.resolver.beginTrial();
    this.resolver.lastFork = this.chart.columns.length - COLUMN_SIZE;
    this.pending.length = 0;
    for (const edge of edges) this.pending.push(edge);
    return this.processPending();
  }

  /** Returns a function that removes from the chart all that is added after this call. */
  checkpoint(): () => void {
    const { chart, contestedKeywords } = this;
    const buffers = [chart.items, chart.edges, chart.columns, chart.waiting, contestedKeywords];
    const lengths = buffers.map(({ length }) => length);
    return (): void => {
      for (const [i, buffer] of buffers.entries()) buffer.length = lengths[i];
      for (const item of chart.ties.keys()) if (item >= chart.items.length) chart.ties.delete(item);
      for (const edge of chart.penalties.keys()) if (edge >= chart.edges.length) chart.penalties.delete(edge);
      this.firstWithDot.fill(-1);
      this.leo.forget();
    };
  }

  /** Rebuilds the column after these edges without look-ahead, so that it holds everything that could come next. */
  reopen(edges: readonly number[]): void {
    this.resolver.beginTrial();
    this.returnTo(edges);
    this.buildColumn(this.tables.lookaheads.any);
  }

  /** Whether the current column predicts or awaits `symbol`. */
  accepts(symbol: number): boolean {
    if (this.tables.predictions.predictedBy(this.prediction)[symbol]) return true;
    const waiting = this.chart.waiting.data;
    const first = this.chart.columns.data[this.column + FIRST_WAITING];
    for (let entry = first; entry < this.chart.waiting.length; entry += WAITING_SIZE) {
      if (waiting[entry + AWAITED] === symbol) return true;
    }
    return false;
  }

  /** The main loop: builds the column for the nearest pending edges, until the text is accepted or no edge is left. */
  private processPending(horizon?: Horizon): EarleyOutcome {
    for (let tokens = 0; this.pending.length > 0; ) {
      const arrival = this.nearestArrival();
      if (horizon && arrival >> 1 > horizon.beyond && ++tokens === horizon.tokens) return "paused";
      if (arrival & 1 && isWithinWord(this.input.text, arrival >> 1)) {
        this.visitGluedOnly(arrival);
        continue;
      }
      this.takeEdges(arrival);
      if (arrival >> 1 > this.input.text.length) {
        this.buildColumn(this.tables.lookaheads.any);
        this.accepted = this.firstWithDot[this.acceptRule.firstDot + this.acceptRule.rhs.length];
        return "accepted";
      }
      this.visit(arrival);
      if (this.steps > limits().work + (STEPS_PER_COLUMN * this.column) / COLUMN_SIZE) return "given up";
    }
    return "stuck";
  }

  private get steps(): number {
    const waiters = this.waitersSeen / WAITING_SIZE / WAITERS_PER_STEP;
    const comparisons = this.resolver.work + (this.settler?.work ?? 0);
    return this.chart.items.length / ITEM_SIZE + comparisons * STEPS_PER_COMPARISON + waiters;
  }

  private nearestArrival(): number {
    const { pending } = this;
    const edges = this.chart.edges.data;
    let nearest = edges[pending[0] + ARRIVAL];
    for (let i = 1; i < pending.length; i++) nearest = Math.min(nearest, edges[pending[i] + ARRIVAL]);
    return nearest;
  }

  /** Moves the pending edges with this arrival to `arrived`. */
  private takeEdges(arrival: number): void {
    const { pending, arrived } = this;
    const edges = this.chart.edges.data;
    while (arrived.length > 0) arrived.pop();
    let kept = 0;
    for (let i = 0; i < pending.length; i++) {
      if (edges[pending[i] + ARRIVAL] === arrival) arrived.push(pending[i]);
      else pending[kept++] = pending[i];
    }
    while (pending.length > kept) pending.pop();
  }

  /**
   * Visits the position after a keyword that is only the beginning of a longer name. If no glued token follows, the
   * keyword did not match after all, so this steps back, and an error is not reported after the keyword.
   */
  private visitGluedOnly(arrival: number): void {
    const earlier = [...this.arrived];
    const edgesBefore = this.chart.edges.length;
    this.takeEdges(arrival);
    this.visit(arrival);
    if (this.chart.edges.length === edgesBefore) this.returnTo(earlier);
  }

  private returnTo(edges: readonly number[]): void {
    this.arrived.splice(0, this.arrived.length, ...edges);
    this.position.moveTo(edges.length > 0 ? this.chart.edges.data[edges[0] + ARRIVAL] : 0);
  }

  /** Builds the column at a position, and adds an edge for each token there that the column accepts. */
  private visit(arrival: number): void {
    const { scanner } = this.tuning;
    this.position.moveTo(arrival);
    const lookahead = scanner?.scanAll(this.position);
    this.buildColumn(lookahead ?? this.tables.lookaheads.any);
    const before = this.pending.length;
    if (scanner && lookahead) {
      for (let i = 0; i < lookahead.terminals.length; i++) {
        const terminal = lookahead.terminals[i];
        if (this.accepts(terminal)) this.addPendingEdge(terminal, scanner.starts[terminal], scanner.arrivals[terminal]);
      }
    } else {
      this.scanAcceptable();
    }
    if (this.pending.length > before + 1) this.recordTokenFork(before);
  }

  /** Builds a new column: advances items over the edges that arrived, and then runs the completer. */
  private buildColumn(lookahead: Lookahead): void {
    const { chart, tables, agenda, arrived } = this;
    const column = chart.columns.allocate(COLUMN_SIZE);
    chart.columns.data[column + FIRST_WAITING] = chart.waiting.length;
    this.column = column;
    this.lookahead = lookahead;
    this.allows = tables.lookaheads.allowedBy(lookahead);
    this.prediction = tables.predictions.all[0];
    this.firstItem = chart.items.length;
    if (this.furtherItems.size > 0) this.furtherItems.clear();

    if (arrived.length === 0) this.add(this.acceptRule.firstDot, column, ~this.acceptRule.firstDot, NO_CHILD);
    for (let i = 0; i < arrived.length; i++) {
      const edges = chart.edges.data;
      this.advance(edges[arrived[i] + SYMBOL], edges[arrived[i] + DEPARTURE], ~arrived[i]);
    }
    while (agenda.length > 0) this.complete(agenda.pop() as number);

    this.resolver.resolve();
    this.settler?.settleColumn();
    chart.columns.data[column + WAITING_END] = chart.waiting.length;
    chart.columns.data[column + PREDICTION] = this.prediction.id;
  }

  /** The completer. It advances the items that awaited the left side of `item`, or follows a Leo path to its top. */
  private complete(item: number): void {
    const symbol = this.tables.lhsAt[this.chart.items.data[item + DOT]];
    const origin = this.chart.items.data[item + ORIGIN];
    const isRepeating = ++this.completions * COLUMN_SIZE > this.tuning.leoAfter * (this.column + COLUMN_SIZE);
    const link = isRepeating ? this.leo.linkFor(symbol, origin) : undefined;
    if (link?.parent) {
      const skipped = this.chart.addItem(SKIPPED, link.index, NO_CHILD, item);
      this.add(link.top.dot, link.top.origin, link.top.previous, skipped);
    } else {
      this.advance(symbol, origin, item);
    }
  }

  /**
   * Moves the dot over `child` in each item of the column `origin`, stored or predicted, that awaits `symbol` or a
   * symbol above it.
   */
  private advance(symbol: number, origin: number, child: number): void {
    const { chart } = this;
    const { chains, predictions } = this.tables;
    const columns = chart.columns.data;
    const above = chains.above(symbol);
    const end = columns[origin + WAITING_END];
    this.waitersSeen += end - columns[origin + FIRST_WAITING];
    for (let entry = columns[origin + FIRST_WAITING]; entry < end; entry += WAITING_SIZE) {
      if (!above[chart.waiting.data[entry + AWAITED]]) continue;
      const item = chart.waiting.data[entry + WAITER];
      this.add(chart.items.data[item + DOT] + 1, chart.items.data[item + ORIGIN], item, child);
    }
    const dots = predictions.opened(predictions.all[columns[origin + PREDICTION]], symbol, this.lookahead);
    for (let i = 0; i < dots.length; i++) this.add(dots[i], origin, ~dots[i], child);
  }

  /** Adds the item with the dot `from`, and one for each nullable symbol that follows (Aycock and Horspool, 2002). */
  private add(from: number, origin: number, previous: number, child: number): void {
    const { canSkip, lookaheads } = this.tables;
    for (let dot = from; ; dot++) {
      if (this.allows[lookaheads.flagIndexAt[dot]]) this.insert(dot, origin, previous, child);
      if (!canSkip[dot]) return;
    }
  }

  /**
   * Stores a new item, and puts it on the agenda if it is complete, or else on the waiting list. If the column has the
   * item already, this is a second derivation of it, which goes to the resolver.
   */
  private insert(dot: number, origin: number, previous: number, child: number): void {
    const { chart, tables } = this;
    const first = this.firstWithDot[dot];
    if (first < this.firstItem) {
      this.firstWithDot[dot] = chart.items.length;
    } else {
      const key = origin * this.firstWithDot.length + dot;
      const known = chart.items.data[first + ORIGIN] === origin ? first : this.furtherItems.get(key);
      if (known !== undefined) {
        this.resolver.addAlternative(known, previous, child);
        return;
      }
      this.furtherItems.set(key, chart.items.length);
    }
    const item = chart.addItem(dot, origin, previous, child);
    const awaited = tables.grammar.awaited[dot];
    if (awaited === COMPLETE) {
      this.agenda.push(item);
      return;
    }
    const entry = chart.waiting.allocate(WAITING_SIZE);
    chart.waiting.data[entry + WAITER] = item;
    chart.waiting.data[entry + AWAITED] = awaited;
    if (!tables.isTerminal[awaited]) this.prediction = tables.predictions.extend(this.prediction, awaited);
  }

  /** Scans without the `Scanner`: matches each terminal that the column accepts, and a template's gap. */
  private scanAcceptable(): void {
    const { position, tables } = this;
    const { gap } = position;
    const asGap = gap ? position.gapSymbols(gap) : [];
    for (const symbol of tables.grammar.symbols) {
      const { id, base } = symbol;
      const fitsGap = asGap.includes(base);
      const start = (fitsGap || tables.isTerminal[id]) && this.accepts(id) ? position.startOf(symbol) : NO_MATCH;
      if (start === NO_MATCH) continue;
      const atGap = start === gap?.start && !tables.isOmitted[id];
      const arrival = atGap ? fitsGap && gap.end * 2 : tables.isTerminal[id] && position.match(id, start);
      if (arrival && arrival !== NO_MATCH) this.addPendingEdge(id, start, arrival);
    }
  }

  private addPendingEdge(symbol: number, start: number, arrival: number): void {
    this.pending.push(this.chart.addEdge(symbol, start, arrival, this.column));
  }

  /** Records that this column accepted several tokens. Its edges are the pending ones from the index `first` on. */
  private recordTokenFork(first: number): void {
    this.resolver.addFork(this.column, this.pending.slice(first));
    const { symbols } = this.tables.grammar;
    const edges = this.chart.edges.data;
    for (let i = first; i < this.pending.length; i++) {
      for (let j = first; j < this.pending.length; j++) {
        const [word, name] = [this.pending[i], this.pending[j]];
        if (edges[word + ARRIVAL] !== edges[name + ARRIVAL]) continue;
        const isContested =
          symbols[edges[word + SYMBOL]].meaning.kind === "literal" &&
          symbols[edges[name + SYMBOL]].meaning.kind === "token";
        if (isContested && this.contestedKeywords.at(-1) !== word) this.contestedKeywords.push(word);
      }
    }
  }
}
