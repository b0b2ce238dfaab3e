import { limits } from "../../text/limits.ts";
import { NO_MATCH, ScanPosition } from "../scan/position.ts";
import type { Scanner } from "../scan/scanner.ts";
import type { Lookahead } from "../tables/lookahead.ts";
import { COMPLETE, type ParserRule } from "../tables/numbered-grammar.ts";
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

/** The fast paths, which the tests turn off or force in order to hold each to the plain algorithm's answer. */
export interface Tuning {
  /** Without a scanner there is no look-ahead. */
  readonly scanner: Scanner | undefined;
  /** Leo's links cost more than they save, until the completions exceed this many for each column. */
  readonly leoAfter: number;
}

export type EarleyOutcome = "accepted" | "stuck" | "paused" | "given up";

/** A trial pauses once it has read this many tokens beyond an offset. */
export interface Horizon {
  readonly beyond: number;
  readonly tokens: number;
}

/** A step is to make an item. To weigh a rival costs more, and to pass over a waiter less. */
const STEPS_PER_RIVAL: number = 6;
const WAITERS_PER_STEP: number = 32;
/** What any text may take for each column, beside the limit on work. */
const STEPS_PER_COLUMN: number = 150;

/** Earley's algorithm on one text. `chart.ts` explains the records; predictions and chain rules get no items. */
export class Earley {
  readonly position: ScanPosition;
  /** The current column, and the edges that led to it. */
  column: number = 0;
  readonly arrived: number[] = [];
  /** Edges of a literal beside which a named token was accepted too. */
  readonly contestedKeywords: number[] = [];
  /** The item that accepts the text. */
  accepted: number = -1;

  private readonly rivals: DerivationResolver;
  private readonly leo: Leo;
  /** Edges whose column is still to come. */
  private readonly pending: number[] = [];
  /** Completed items of this column that have not yet advanced their waiters. */
  private readonly agenda: number[] = [];
  private completions: number = 0;
  private waitersSeen: number = 0;

  private lookahead: Lookahead;
  private allows: Uint8Array;
  private prediction: Prediction;
  /** To find an item again: the first one of this column for each dot, and any further ones by dot and origin. */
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
    this.rivals = new DerivationResolver(tables.grammar, chart, new Set(openGaps), keywordsTie);
    this.leo = new Leo(tables, chart);
    this.lookahead = tables.lookaheads.any;
    this.allows = tables.lookaheads.allowedBy(this.lookahead);
    this.prediction = tables.predictions.all[0];
    this.firstWithDot = new Int32Array(tables.grammar.awaited.length).fill(-1);
  }

  run(): EarleyOutcome {
    this.visit(0);
    return this.drain();
  }

  /** Parses on from one edge alone, as if the other tokens at its place did not match. */
  runFrom(edge: number, horizon?: Horizon): EarleyOutcome {
    this.pending.splice(0, this.pending.length, edge);
    return this.drain(horizon);
  }

  /** Makes the column behind these edges again, without look-ahead, so that it holds all that could come next. */
  reopen(edges: readonly number[]): void {
    this.returnTo(edges);
    this.fill(this.tables.lookaheads.any);
  }

  /** Whether the current column can go on with `symbol`. */
  accepts(symbol: number): boolean {
    if (this.tables.predictions.predictedBy(this.prediction)[symbol]) return true;
    const waiting = this.chart.waiting.data;
    const first = this.chart.columns.data[this.column + FIRST_WAITING];
    for (let entry = first; entry < this.chart.waiting.length; entry += WAITING_SIZE) {
      if (waiting[entry + AWAITED] === symbol) return true;
    }
    return false;
  }

  private drain(horizon?: Horizon): EarleyOutcome {
    for (let tokens = 0; this.pending.length > 0; ) {
      const arrival = this.nearestArrival();
      if (horizon && arrival >> 1 > horizon.beyond && ++tokens === horizon.tokens) return "paused";
      if (arrival & 1) {
        this.visitGluedOnly(arrival);
        continue;
      }
      this.takeEdges(arrival);
      if (arrival >> 1 > this.input.text.length) {
        this.fill(this.tables.lookaheads.any);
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
    return this.chart.items.length / ITEM_SIZE + this.rivals.work * STEPS_PER_RIVAL + waiters;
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

  /** If nothing is glued to a keyword that runs into a name, it never matched, and no error is placed behind it. */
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

  private visit(arrival: number): void {
    const { scanner } = this.tuning;
    this.position.moveTo(arrival);
    const lookahead = scanner?.scanAll(this.position);
    this.fill(lookahead ?? this.tables.lookaheads.any);
    const before = this.pending.length;
    if (scanner && lookahead) {
      for (let i = 0; i < lookahead.terminals.length; i++) {
        const terminal = lookahead.terminals[i];
        if (this.accepts(terminal)) this.depart(terminal, scanner.starts[terminal], scanner.arrivals[terminal]);
      }
    } else {
      this.scanAcceptable();
    }
    if (this.pending.length > before + 1) this.noteFork(before);
  }

  /** Makes a new column from the edges that arrived. */
  private fill(lookahead: Lookahead): void {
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

    this.rivals.settle();
    chart.columns.data[column + WAITING_END] = chart.waiting.length;
    chart.columns.data[column + PREDICTION] = this.prediction.id;
  }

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

  /** Moves over `child` every item of column `origin`, real or predicted, that awaits something `symbol` stands for. */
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

  /** Adds the item at `from`, and those behind the empty symbols that follow (Aycock and Horspool, 2002). */
  private add(from: number, origin: number, previous: number, child: number): void {
    const { canSkip, lookaheads } = this.tables;
    for (let dot = from; ; dot++) {
      if (this.allows[lookaheads.flagIndexAt[dot]]) this.insert(dot, origin, previous, child);
      if (!canSkip[dot]) return;
    }
  }

  private insert(dot: number, origin: number, previous: number, child: number): void {
    const { chart, tables } = this;
    const first = this.firstWithDot[dot];
    if (first < this.firstItem) {
      this.firstWithDot[dot] = chart.items.length;
    } else {
      const key = origin * this.firstWithDot.length + dot;
      const known = chart.items.data[first + ORIGIN] === origin ? first : this.furtherItems.get(key);
      if (known !== undefined) {
        this.rivals.challenge(known, previous, child);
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

  /** Tries each token that the column accepts, and a template's gap. */
  private scanAcceptable(): void {
    const { position, tables } = this;
    const { gap } = position;
    const asGap = gap ? position.gapSymbols(gap) : [];
    for (const { id, base, spacing } of tables.grammar.symbols) {
      const fitsGap = asGap.includes(base);
      const start = (fitsGap || tables.isTerminal[id]) && this.accepts(id) ? position.startFor(spacing) : NO_MATCH;
      if (start === NO_MATCH) continue;
      const atGap = start === gap?.start;
      const arrival = atGap ? fitsGap && gap.end * 2 : tables.isTerminal[id] && position.match(id, start);
      if (arrival && arrival !== NO_MATCH) this.depart(id, start, arrival);
    }
  }

  private depart(symbol: number, start: number, arrival: number): void {
    this.pending.push(this.chart.addEdge(symbol, start, arrival, this.column));
  }

  /** This column's edges are the pending ones from `first` on. */
  private noteFork(first: number): void {
    this.rivals.lastFork = this.column;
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
