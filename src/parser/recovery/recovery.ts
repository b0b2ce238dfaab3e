// Error recovery, by which an editor learns of more than the first syntax error, and gets a tree of a half-typed text.
//
// A repair is a made-up edge of Earley's chart: a token is inserted or replaced, some tokens are left out, or the open
// constructs are closed. The parser follows many repairs side by side, and as far as they go, so that the wrong ones die
// where the text contradicts them. The next error is thus at or near a place that no repair gets past, and a wrong guess
// causes no false error later. If none gets far, the text is skipped line by line until it fits again.
import type { Diagnostic } from "../../text/diagnostic.ts";
import { syntaxError } from "../diagnostics/errors.ts";
import { ARRIVAL, DOT, EDGE_SIZE, FIRST_WAITING, ORIGIN, TOKEN_START, WAITER, WAITING_SIZE } from "../earley/chart.ts";
import type { Earley, EarleyOutcome } from "../earley/earley.ts";
import { TreeBuilder } from "../earley/tree-builder.ts";
import type { ScannedToken } from "../scan/token.ts";
import { COMPLETE, END, type NumberedGrammar } from "../tables/numbered-grammar.ts";
import type { ParseTree } from "../tree/parse-tree.ts";
import type { Lexeme, Lexer } from "./lexer.ts";

/** How many tokens before an error may be left out. */
const WINDOW: number = 24;
/** How many tokens before an error one may be inserted or replaced. At the start of a line, the whole window counts. */
const LOOK_BACK: number = 3;
/** A repair holds if the parser then reads this many tokens. A likely one needs fewer if it gets to another line. */
const TOKENS_TO_CONFIRM: number = 4;
const TOKENS_TO_CONFIRM_LINE: number = 2;
/** How many symbols are made up to close the open constructs: at an error, and at the end of the text. */
const CLOSERS_AT_ERROR: number = 8;
const CLOSERS_AT_END: number = 400;
/** A text that needs more than this is hardly in the language at all, so its rest is not read. */
const MAX_REPAIRS: number = 50;
const MAX_SKIPPED_TOKENS: number = 1000;

/** A place between two tokens, with the edges that end there. */
interface Boundary {
  readonly offset: number;
  readonly edges: readonly number[];
}

/** A column that was built without look-ahead, so that a repair can leave from it. */
interface Departure {
  readonly column: number;
  readonly offset: number;
  readonly terminals: ReadonlySet<number>;
  /** What it costs to go on from here: the tokens that are dropped, or the symbols that were made up. */
  readonly penalty: number;
}

/** Repairs that are followed side by side. */
interface Repairs {
  /** Adds their edges to the chart. */
  readonly edges: () => number[];
  /** Where the tokens that confirm them begin, and where the text that they may skip ends. */
  readonly from: number;
  readonly end: number;
  /** Whether fewer tokens confirm them if the parser gets to another line. */
  readonly isLenient: boolean;
}

/** A range of the text in which the tree may have made-up tokens, or lack real ones. */
export interface Damage {
  readonly start: number;
  readonly end: number;
  /** Where the parser was stuck. */
  readonly error: number;
  /** Whether no small repair has helped, so that text after the error may have been skipped. */
  readonly isLarge?: boolean;
}

export class Recovery {
  readonly damages: Damage[] = [];
  /** The comment or token that takes the rest of the text, since it is never closed. */
  unclosed: Lexeme | undefined;
  /** Whether the parser has read on to the end of the text. */
  reachedEnd: boolean = false;
  private outcome: EarleyOutcome = "stuck";
  private skipped: number = 0;

  constructor(
    readonly earley: Earley,
    private readonly lexer: Lexer,
    /** Whether the text is only the beginning of one, so that it is no merit of a repair to make it complete. */
    private readonly isPrefix: boolean,
  ) {}

  /** Reads the text. `report` is told each error after the first, which `Parser.parse` explains better. */
  run(report?: (error: Diagnostic) => void): this {
    const { earley, lexer, damages } = this;
    const { text } = earley.input;
    // An error before this offset is taken to be an effect of the last one.
    let quietUntil = Infinity;
    for (this.outcome = earley.run(); this.outcome === "stuck"; ) {
      const { from, start: error } = earley.position;
      const here = { offset: from, edges: [...earley.arrived] };
      if (report && error >= quietUntil) this.undoing(here, () => report(syntaxError(earley)));
      const starts = [...here.edges.slice(0, 1).map((edge) => earley.chart.edges.data[edge + TOKEN_START]), error];
      this.unclosed = starts.map((start) => lexer.unclosedAt(start)).find(Boolean);
      const found = lexer.next(from);
      const damage = found && !this.unclosed && damages.length < MAX_REPAIRS ? this.repair(here, found) : undefined;
      damages.push(damage ?? { start: from, end: text.length, error });
      if (!damage) {
        earley.reopen(here.edges);
        this.reachedEnd = !found && !this.unclosed;
        return this;
      }
      const endsSoon = !this.areApart(damage.end, text.length, TOKENS_TO_CONFIRM);
      quietUntil = endsSoon ? Infinity : damage.isLarge ? lineEndAfter(text, damage.end) : 0;
    }
    this.reachedEnd = this.outcome === "accepted";
    return this;
  }

  /**
   * Calls `visit` in each column in which the text could go on, with all that could come next: the one after its last
   * token, and the one after a literal that may be left out there although more text follows.
   */
  visitEnds(visit: () => void): void {
    const { earley } = this;
    const { chart, input, position, tables } = earley;
    if (this.outcome === "accepted" || position.isAfterOmitted)
      earley.reopen(this.boundariesUpTo(input.text.length).at(-1)?.edges ?? []);
    visit();
    const { from } = position;
    const edges = tables.grammar.omitted
      .filter((symbol) => earley.accepts(symbol.id) && position.mayOmitBeforeAny(symbol))
      .map(({ id }) => chart.addEdge(id, from, position.match(id, from), earley.column));
    if (edges.length === 0) return;
    earley.reopen(edges);
    visit();
  }

  /**
   * A tree of the repaired text, and any one if there are several. It has leaves that are no tokens of the text, but
   * only within the `damages`. Undefined if the text was too much work.
   */
  tree(): ParseTree | undefined {
    const { earley } = this;
    const { chart, tables, input } = earley;
    for (let count = 0; this.outcome === "stuck" && count < CLOSERS_AT_END; count++) {
      const { length } = input.text;
      if (earley.accepts(END))
        this.outcome = earley.runFrom(chart.addEdge(END, length, (length + 1) * 2, earley.column));
      else if (!this.close()) break;
    }
    return this.outcome === "accepted" ? new TreeBuilder(tables, chart).build(input, earley.accepted) : undefined;
  }

  /**
   * Gets the parser past the error at the token `found`, and lets it run until it is stuck again. Returns undefined
   * if the rest of the text never fits.
   */
  private repair(here: Boundary, found: Lexeme): Damage | undefined {
    const { earley } = this;
    const { text } = earley.input;
    // Repairs of repairs would multiply, so the window ends at the last damage.
    const floor = this.damages.at(-1)?.end ?? -1;
    const boundaries = [...this.boundariesUpTo(here.offset - 1).filter(({ offset }) => offset > floor), here];
    const before = boundaries.map(({ edges }, i) => {
      earley.reopen(edges);
      return this.departure(boundaries.length - i);
    });
    const closed: Departure[] = [];
    while (closed.length < CLOSERS_AT_ERROR && this.close(closed.length === 0))
      closed.push(this.departure(closed.length + 1));
    const departures = [...before, ...closed];
    const rollBack = earley.checkpoint();
    let last: Repairs | undefined;
    /** Leaves the parser where the repairs have brought it, and says how far that is, or -1 if they do not hold. */
    const reachOf = (repairs: Repairs): number => {
      rollBack();
      last = repairs;
      const edges = repairs.edges();
      this.outcome = edges.length > 0 ? earley.runFromAll(edges) : "stuck";
      if (this.outcome !== "stuck") return this.isPrefix ? text.length : Infinity;
      return edges.length > 0 && this.isConfirmed(repairs.from, repairs.isLenient) ? earley.position.start : -1;
    };
    const chosen = (repairs: Repairs): Damage => {
      if (last !== repairs) reachOf(repairs);
      return { start: boundaries[0].offset, error: found.start, end: repairs.end, isLarge: repairs.from > found.start };
    };
    const skipping = (ends: readonly number[], isLenient: boolean): Repairs => ({
      edges: (): number[] => ends.flatMap((offset, i) => this.resuming(departures, offset, i + 1)),
      from: ends[ends.length - 1],
      end: ends[ends.length - 1],
      isLenient,
    });
    let ends = this.restOfLine(here.offset);

    // What follows a character that begins no token, such as a stray quote, fits only by chance.
    if (found.terminal !== undefined) {
      const tried: [Repairs, number][] = [];
      for (const edges of this.smallRepairs(before, closed, found)) {
        const repairs = { edges, from: found.start, end: found.end, isLenient: true };
        const reach = reachOf(repairs);
        if (reach === Infinity) return chosen(repairs);
        if (reach >= 0) tried.push([repairs, reach]);
      }
      const best = Math.max(...tried.map(([, reach]) => reach));
      if (best >= 0) {
        // A repair that lets the line be read may still have led the parser astray, so skipping the line gets a chance.
        const line = skipping(ends, false);
        // An error at the start of a line is often one of the line before, and so may the one at the start of the next be.
        const isSuspect = this.endsLine(here.offset) ? this.areApart(line.end, best, 1) : best > line.end;
        const lineReach = isSuspect ? reachOf(line) : -1;
        if (lineReach === Infinity || this.areApart(best, lineReach, WINDOW)) return chosen(line);
        // If the next error is near, an odd repair may outlive a likely one by chance, and would only misplace that error.
        // Otherwise all repairs stay alive, since the text after that error may yet tell them apart.
        const isNear = this.isPrefix || !this.areApart(found.start, best, WINDOW / 2);
        const likeliest = tried.find(([, reach]) => isNear && !this.areApart(reach, best, TOKENS_TO_CONFIRM));
        return chosen((likeliest ?? tried[tried.length - 1])[0]);
      }
    }
    for (; ends.length > 0 && this.skipped < MAX_SKIPPED_TOKENS; ends = this.restOfLine(ends[ends.length - 1])) {
      // The line after a stray character is most likely sound, while other lines that do not fit may go on in the next.
      const repairs = skipping(ends, found.terminal === undefined && ends[0] === found.end);
      if (reachOf(repairs) >= 0) return chosen(repairs);
      this.skipped += ends.length;
    }
    rollBack();
    return undefined;
  }

  /** The sets of repairs that skip nothing after the token `found`, the likeliest first. The last set has them all. */
  private smallRepairs(before: readonly Departure[], closed: readonly Departure[], found: Lexeme): Repairs["edges"][] {
    const here = before[before.length - 1];
    const tokens = this.lexer.tokensAfter(here.offset);
    const closing = closed.find(({ terminals }) => tokens.some(({ terminal }) => terminals.has(terminal)));
    const offsets = [...before.map(({ offset }) => offset), found.end];
    return [
      (): number[] => (closing ? this.resuming([closing], here.offset, 0, false) : []),
      (): number[] => [...this.editing([here], found), ...this.resuming([here], found.end, 1, false)],
      (): number[] => [
        ...offsets.flatMap((offset, i) => this.resuming([...before, ...closed], offset, i - before.length + 1)),
        ...this.editing(before, found),
      ],
    ];
  }

  /** The ends of the next token after `from`, and of those after it on its line. */
  private restOfLine(from: number): number[] {
    const ends: number[] = [];
    for (let token = this.lexer.next(from); token && ends.length < WINDOW; token = this.lexer.next(token.end)) {
      ends.push(token.end);
      if (this.endsLine(token.end)) break;
    }
    return ends;
  }

  /** Whether the next token after `offset` is on another line. */
  private endsLine(offset: number): boolean {
    return /[\n\r]/.test(this.earley.input.text.slice(offset, this.lexer.skipSpace(offset)));
  }

  /**
   * The edges by which the text goes on at `offset`, from each departure that is not after it. A half-typed line may
   * lack the bracket that opens the lines below it, so at the end of a line they may also insert one, if `opens`.
   */
  private resuming(departures: readonly Departure[], offset: number, skipped: number, opens: boolean = true): number[] {
    const openers = opens && this.endsLine(offset) ? openersOf(this.earley.tables.grammar) : [];
    const tokens = [
      ...this.lexer.tokensAfter(offset),
      ...openers.map((terminal) => ({ terminal, start: offset, arrival: offset * 2 })),
    ];
    return departures.flatMap((departure) =>
      tokens
        .filter(({ terminal }) => departure.offset <= offset && departure.terminals.has(terminal))
        .map((token) => this.addEdge(departure, token, Math.max(1, departure.penalty + skipped))),
    );
  }

  /** The edges that insert a token or replace one, shortly before the error or at the start of a line. */
  private editing(departures: readonly Departure[], found: Lexeme): number[] {
    return departures.flatMap((departure, i) => {
      const { offset, terminals } = departure;
      const start = this.lexer.skipSpace(offset);
      if (i < departures.length - 1 - LOOK_BACK && !this.endsLine(offset)) return [];
      const end = departures[i + 1]?.offset ?? found.end;
      return [...terminals].flatMap((terminal) => {
        if (terminal === END) return [];
        const inserted = this.addEdge(departure, { terminal, start: offset, arrival: offset * 2 }, 1);
        return start < end ? [inserted, this.addEdge(departure, { terminal, start, arrival: end * 2 }, 2)] : inserted;
      });
    });
  }

  /**
   * Makes up the next symbol of the outermost items of the current column, and builds the column after it. Doing so
   * again and again closes the open constructs from the inside out. Returns false if nothing is left to close.
   * With `prefersLast`, a symbol that ends its item, as a semicolon does, rules out those that would continue one.
   */
  private close(prefersLast: boolean = false): boolean {
    const { chart, tables, column, position } = this.earley;
    let dots: number[] = [];
    let outermost = Infinity;
    for (let entry = chart.columns.data[column + FIRST_WAITING]; entry < chart.waiting.length; entry += WAITING_SIZE) {
      const item = chart.waiting.data[entry + WAITER];
      const origin = chart.items.data[item + ORIGIN];
      if (origin > outermost || tables.canSkip[chart.items.data[item + DOT]]) continue;
      if (origin < outermost) dots = [];
      outermost = origin;
      dots.push(chart.items.data[item + DOT]);
    }
    const { awaited } = tables.grammar;
    if (dots.some((dot) => awaited[dot] === END)) return false;
    const last = prefersLast ? dots.filter((dot) => awaited[dot + 1] === COMPLETE) : [];
    const symbols = new Set((last.length > 0 ? last : dots).map((dot) => awaited[dot]));
    if (symbols.size === 0) return false;
    this.earley.reopen(
      Array.from(symbols, (symbol) => chart.addEdge(symbol, position.from, position.from * 2, column)),
    );
    return true;
  }

  /** Whether the parser, which is stuck again, has come far enough from `from` for that to be another error. */
  private isConfirmed(from: number, isLenient: boolean): boolean {
    const { position, input } = this.earley;
    const { start } = position;
    if (start === input.text.length) return true;
    const isOnNextLine = isLenient && lineEndAfter(input.text, from) < start;
    return this.areApart(from, start, isOnNextLine ? TOKENS_TO_CONFIRM_LINE : TOKENS_TO_CONFIRM);
  }

  /** Whether at least `count` tokens lie between two offsets. */
  private areApart(from: number, to: number, count: number): boolean {
    let at: number | undefined = from;
    for (let i = 0; i < count && at !== undefined; i++) at = this.lexer.next(at, to)?.end;
    return at !== undefined;
  }

  /** The last boundaries that are not after `limit`, in the order of the text. */
  private boundariesUpTo(limit: number): Boundary[] {
    const { edges } = this.earley.chart;
    const found = new Map<number, number[]>();
    let edge = edges.length - EDGE_SIZE;
    for (; edge > 0 && found.size <= WINDOW; edge -= EDGE_SIZE) {
      const arrival = edges.data[edge + ARRIVAL];
      if (arrival & 1 || arrival >> 1 > limit) continue;
      if (!found.has(arrival >> 1)) found.set(arrival >> 1, []);
      found.get(arrival >> 1)?.push(edge);
    }
    if (edge === 0 && limit >= 0 && !found.has(0)) found.set(0, []);
    const boundaries = Array.from(found, ([offset, arrived]) => ({ offset, edges: arrived }));
    return boundaries.sort((a, b) => a.offset - b.offset).slice(-WINDOW);
  }

  /** The current column. */
  private departure(penalty: number): Departure {
    const { earley } = this;
    const terminals = new Set<number>();
    for (const [id, isTerminal] of earley.tables.isTerminal.entries())
      if (isTerminal && earley.accepts(id)) terminals.add(id);
    return { column: earley.column, offset: earley.position.from, terminals, penalty };
  }

  private addEdge({ column }: Departure, { terminal, start, arrival }: ScannedToken, penalty: number): number {
    const { chart } = this.earley;
    const edge = chart.addEdge(terminal, start, arrival, column);
    chart.penalties.set(edge, penalty);
    return edge;
  }

  /** Runs `trials`, which may add to the chart, and then returns to `here` as if they had never run. */
  private undoing(here: Boundary, trials: () => void): void {
    const rollBack = this.earley.checkpoint();
    trials();
    rollBack();
    this.earley.reopen(here.edges);
  }
}

/** The end of the line that holds `offset`. */
function lineEndAfter(text: string, offset: number): number {
  const lineEnd = /[\n\r]/g;
  lineEnd.lastIndex = offset;
  return lineEnd.exec(text)?.index ?? text.length;
}

const knownOpeners: WeakMap<NumberedGrammar, readonly number[]> = new WeakMap();

/** The literals that open a list within brackets, as the brace of a block does. */
function openersOf(grammar: NumberedGrammar): readonly number[] {
  let openers = knownOpeners.get(grammar);
  if (!openers) {
    const all = grammar.rules.flatMap(({ production, rhs }) => {
      const symbols = production?.symbols ?? [];
      const opener = symbols.findLastIndex(({ kind }, i) => kind === "literal" && i < symbols.length - 2);
      return opener >= 0 && symbols.at(-1)?.kind === "literal" && symbols[opener + 1].kind === "list"
        ? rhs[opener]
        : [];
    });
    openers = [...new Set(all)];
    knownOpeners.set(grammar, openers);
  }
  return openers;
}
