import type { Spacing } from "../../grammar/language.ts";
import { DEAD, START } from "../../regular/automaton.ts";
import { codePointAt, widthOf } from "../../text/characters.ts";
import { EMPTY, type Lists } from "../tables/lists.ts";
import type { Lookahead } from "../tables/lookahead.ts";
import { END } from "../tables/numbered-grammar.ts";
import type { TableCache } from "../tables/table-cache.ts";
import type { Tables } from "../tables/tables.ts";
import { NO_MATCH, type ScanPosition } from "./position.ts";
import { ADJACENT, AFTER_SPACE, MAY_END, MAY_SPLIT, TokenAutomaton } from "./token-automaton.ts";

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
   * the `=` in `a == b`.
   */
  scanViable(position: ScanPosition): number {
    const { start, input, gluedOnly } = position;
    if (start < input.text.length || this.tables.grammar.hasSpacing || gluedOnly) return this.scan(position, MAY_SPLIT);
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
  private scan(position: ScanPosition, shorterTokenFlag: number): number {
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
      if (transition & shorterTokenFlag) return this.scanEach(position);
      state = transition >> 2;
      at += widthOf(codePoint);
    }
    const terminals = automaton.acceptedIn(state, from < start ? AFTER_SPACE : ADJACENT);
    for (let rest = terminals; rest !== EMPTY; rest = lists.rest(rest)) {
      this.starts[lists.last(rest)] = start;
      this.arrivals[lists.last(rest)] = at * 2;
    }
    return terminals;
  }

  /** Handles tokens of several lengths or starts. The automaton only finds the candidates, and each is then matched. */
  private scanEach(position: ScanPosition): number {
    const spacings: readonly Spacing[] = this.tables.grammar.hasSpacing ? ["free", "glued", "spaced"] : ["free"];
    let terminals = EMPTY;
    for (const spacing of spacings) {
      const start = position.startFor(spacing);
      const candidates = start === NO_MATCH ? [] : this.candidates(position.input.text, start);
      if (!candidates) return ANY;
      for (const candidate of candidates) {
        const terminal = this.tables.grammar.findVariant(candidate, spacing);
        const arrival = terminal === undefined ? NO_MATCH : position.match(terminal, start);
        if (terminal === undefined || arrival === NO_MATCH) continue;
        this.starts[terminal] = start;
        this.arrivals[terminal] = arrival;
        terminals = this.lists.with(terminals, terminal);
      }
    }
    return terminals;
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
        if (symbols[terminal].spacing === "free" && !found.includes(terminal)) found.push(terminal);
    }
    return found;
  }
}
