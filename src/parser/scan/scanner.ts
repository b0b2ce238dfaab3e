import { ADJACENT } from "../../grammar/guards.ts";
import { DEAD, START } from "../../regular/automaton.ts";
import { codePointAt, isWithinWord, widthOf } from "../../text/characters.ts";
import type { RuleSymbol } from "../tables/bnf.ts";
import { EMPTY, type Lists } from "../tables/lists.ts";
import type { Lookahead } from "../tables/lookahead.ts";
import { END } from "../tables/numbered-grammar.ts";
import type { TableCache } from "../tables/table-cache.ts";
import type { Tables } from "../tables/tables.ts";
import { NO_MATCH, type ScanPosition } from "./position.ts";
import { MAY_END, MAY_SPLIT, TokenAutomaton, WITH_OMITTED } from "./token-automaton.ts";

/**
 * Returned instead of a list of terminals when the scanner has no answer. The parser must then match each terminal that
 * it can accept, with `ScanPosition.match`.
 */
export const ANY = -1;

/**
 * The scanner gives up on a token that is longer than this. It does not know which tokens the parser can accept, so it
 * might otherwise match a long token in vain at many positions.
 */
const MAX_SCAN_LENGTH: number = 256;

/** A parser that is in a single state. */
export interface ScanContext {
  /** False only if it cannot take any of the terminals in this list next. */
  mayShift(terminals: number): boolean;
}

/**
 * Finds all the tokens that match at a position, in one pass of one automaton. It runs before the parser works on that
 * position, so the tokens can serve as look-ahead. It must agree with `ScanPosition`, which defines the answer.
 */
export class Scanner {
  /** By terminal, the start and the arrival of each token that the last scan found. */
  readonly starts: Int32Array;
  readonly arrivals: Int32Array;
  private readonly automaton: TokenAutomaton;
  private readonly lists: Lists;
  private readonly lookaheads: Map<number, Lookahead> = new Map();

  constructor(
    private readonly tables: Tables,
    cache: TableCache,
  ) {
    const { symbols } = tables.grammar;
    this.starts = new Int32Array(symbols.length);
    this.arrivals = new Int32Array(symbols.length);
    this.automaton = new TokenAutomaton(tables, cache);
    this.lists = cache.lists;
  }

  /** All the tokens that match, since an error message may need any of them. Undefined stands for `ANY`. */
  scanAll(position: ScanPosition): Lookahead | undefined {
    const isPlain = !this.tables.grammar.hasSpacing || position.start === position.input.text.length;
    const terminals = isPlain ? this.scan(position, MAY_END) : this.scanEach(position);
    return terminals === ANY ? undefined : this.lookaheadOf(terminals);
  }

  /**
   * The list of the terminals that match, or `ANY`. It may omit a shorter token that nothing could follow here, such as
   * the `=` in `a == b`. With a `context`, it may omit longer ones that the parser cannot take too.
   */
  scanViable(position: ScanPosition, context?: ScanContext): number {
    const { start, input, gluedOnly } = position;
    const { hasSpacing, omitted } = this.tables.grammar;
    if (start < input.text.length || hasSpacing || omitted.length > 0 || gluedOnly)
      return this.scan(position, MAY_SPLIT, context);
    this.starts[END] = start;
    this.arrivals[END] = position.match(END, start);
    return this.lists.with(EMPTY, END);
  }

  lookaheadOf(terminals: number): Lookahead {
    let lookahead = this.lookaheads.get(terminals);
    if (!lookahead) {
      lookahead = this.tables.lookaheads.of(this.lists.elements(terminals));
      this.lookaheads.set(terminals, lookahead);
    }
    return lookahead;
  }

  /**
   * Handles the common case, in which all the tokens that match have the same start and end. It falls back to
   * `scanEach` if a transition has `shorterTokenFlag`, which means that a shorter token matters too.
   */
  private scan(position: ScanPosition, shorterTokenFlag: number, context?: ScanContext): number {
    const { automaton, lists } = this;
    const { text } = position.input;
    const { from, start } = position;
    if (start === text.length) return ANY;
    // A glued token may begin within the whitespace.
    const hasTwoStarts =
      this.tables.grammar.hasSpacing && from < start && automaton.transition(START, codePointAt(text, from)) !== DEAD;
    if (hasTwoStarts || position.gluedOnly) return this.scanEach(position);
    let state = START;
    let at = start;
    while (at < text.length) {
      if (at >= start + MAX_SCAN_LENGTH) return ANY;
      const codePoint = codePointAt(text, at);
      const transition = automaton.transition(state, codePoint);
      if (transition === DEAD) break;
      if (transition & shorterTokenFlag) {
        // A `}` may begin the rest of a template string, which would be looked for in vain after every block.
        const isDecided = context && !isWithinWord(text, at) && !context.mayShift(automaton.aliveIn(transition >> 2));
        if (!isDecided || this.hasRivals(automaton.acceptedIn(state, position.boundary)))
          return this.scanEach(position);
        break;
      }
      state = transition >> 2;
      at += widthOf(codePoint);
    }
    const { grammar, isOmitted } = this.tables;
    // An error is told best after a literal that is left out, so `scanAll` offers it even if nothing can follow.
    const isViable = shorterTokenFlag === MAY_SPLIT;
    const mayOmit = isViable && grammar.omitted.length > 0 && position.mayOmit;
    const terminals = automaton.acceptedIn(state, position.boundary + (mayOmit ? WITH_OMITTED : 0));
    for (let rest = terminals; rest !== EMPTY; rest = lists.rest(rest)) {
      const terminal = lists.last(rest);
      this.starts[terminal] = isOmitted[terminal] ? from : start;
      this.arrivals[terminal] = isOmitted[terminal] ? from * 2 + 1 : at * 2;
    }
    return isViable ? terminals : this.withOmitted(terminals, position);
  }

  private hasRivals(terminals: number): boolean {
    const { lists, tables } = this;
    for (let rest = terminals; rest !== EMPTY; rest = lists.rest(rest))
      if (tables.rivals[lists.last(rest)]) return true;
    return false;
  }

  /** Handles tokens of several lengths or starts. The automaton only finds the candidates, and each is then matched. */
  private scanEach(position: ScanPosition): number {
    const { grammar } = this.tables;
    let terminals = EMPTY;
    const { from, start, input } = position;
    for (const each of grammar.hasSpacing && from < start ? [start, from] : [start]) {
      const candidates = this.candidates(input.text, each);
      if (!candidates) return ANY;
      for (const candidate of candidates)
        for (const symbol of grammar.variants[candidate]) terminals = this.withMatch(terminals, symbol, position, each);
    }
    return this.withOmitted(terminals, position);
  }

  private withOmitted(terminals: number, position: ScanPosition): number {
    let list = terminals;
    for (const symbol of this.tables.grammar.omitted) list = this.withMatch(list, symbol, position, position.from);
    return list;
  }

  /** Adds the terminal to the list if it matches at `start`. */
  private withMatch(terminals: number, symbol: RuleSymbol, position: ScanPosition, start: number): number {
    const arrival = position.startOf(symbol) === start ? position.match(symbol.id, start) : NO_MATCH;
    if (arrival === NO_MATCH) return terminals;
    this.starts[symbol.id] = start;
    this.arrivals[symbol.id] = arrival;
    return this.lists.with(terminals, symbol.id);
  }

  /** The terminals that match some prefix of the text at `start`, or undefined if the scan gets too long. */
  private candidates(text: string, start: number): number[] | undefined {
    const { automaton, lists } = this;
    const { symbols } = this.tables.grammar;
    const found: number[] = [];
    for (let at = start, state = START; at < text.length && state !== DEAD; ) {
      if (at >= start + MAX_SCAN_LENGTH) return undefined;
      const codePoint = codePointAt(text, at);
      state = automaton.transition(state, codePoint) >> 2;
      at += widthOf(codePoint);
      for (const terminal of lists.elements(automaton.acceptedIn(state, ADJACENT)))
        if (symbols[terminal].base === terminal && !found.includes(terminal)) found.push(terminal);
    }
    return found;
  }
}
