import type { Spacing } from "../../grammar/language.ts";
import { DEAD, START } from "../../regular/automaton.ts";
import { codePointAt, widthOf } from "../../text/characters.ts";
import { EMPTY, type Lists } from "../tables/lists.ts";
import type { Lookahead } from "../tables/lookahead.ts";
import { END } from "../tables/numbered-grammar.ts";
import type { TableCache } from "../tables/table-cache.ts";
import type { Tables } from "../tables/tables.ts";
import { NO_MATCH, type ScanPosition } from "./position.ts";
import { APART, MAY_CUT, MAY_END, TOUCHING, TokenAutomaton } from "./token-automaton.ts";

/** In place of a list of terminals: the parser must ask for each acceptable token by itself. */
export const ANY = -1;

/**
 * The scanner does not know which tokens the parser can accept, so a long token might be matched in vain at many
 * positions. Beyond this length it gives up.
 */
const PATIENCE: number = 256;

/**
 * Finds all the tokens at a position in one pass of one automaton, before the parser works on that position, so that
 * they can serve as its look-ahead. `ScanPosition` defines the answer; this is the fast way to it.
 */
export class Scanner {
  /** By terminal, for the tokens that the last scan found. */
  readonly starts: Int32Array;
  readonly arrivals: Int32Array;
  private readonly automaton: TokenAutomaton;
  private readonly lists: Lists;
  private readonly lookaheads: Map<number, Lookahead> = new Map();

  constructor(
    private readonly tables: Tables,
    memory: TableCache,
  ) {
    const { symbols } = tables.grammar;
    this.starts = new Int32Array(symbols.length);
    this.arrivals = new Int32Array(symbols.length);
    this.automaton = new TokenAutomaton(tables, memory);
    this.lists = memory.lists;
  }

  /** All the tokens, as a message about an error needs them. Undefined stands for `ANY`. */
  scanAll(position: ScanPosition): Lookahead | undefined {
    const isPlain = !this.tables.grammar.hasSpacing || position.start === position.input.text.length;
    const terminals = isPlain ? this.scan(position, MAY_END) : this.scanEach(position);
    return terminals === ANY ? undefined : this.lookaheadOf(terminals);
  }

  /** The list of the terminals, or `ANY`. It may lack those that no other token can follow here. */
  scanUseful(position: ScanPosition): number {
    const { start, input, gluedOnly } = position;
    if (start < input.text.length || this.tables.grammar.hasSpacing || gluedOnly) return this.scan(position, MAY_CUT);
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

  /** A step with the bit `isShorter` passes the end of a token that is wanted. */
  private scan(position: ScanPosition, isShorter: number): number {
    const { automaton, lists } = this;
    const { text } = position.input;
    const { from, start } = position;
    if (start === text.length) return ANY;
    // A glued token may begin within the whitespace.
    const hasTwoStarts =
      this.tables.grammar.hasSpacing && from < start && automaton.step(START, codePointAt(text, from)) !== DEAD;
    if (hasTwoStarts || position.gluedOnly) return this.scanEach(position);
    let state = START;
    let at = start;
    while (at < text.length) {
      if (at >= start + PATIENCE) return ANY;
      const codePoint = codePointAt(text, at);
      const step = automaton.step(state, codePoint);
      if (step === DEAD) break;
      if (step & isShorter) return this.scanEach(position);
      state = step >> 2;
      at += widthOf(codePoint);
    }
    const terminals = automaton.outcomeOf(state, from < start ? APART : TOUCHING);
    for (let rest = terminals; rest !== EMPTY; rest = lists.rest(rest)) {
      this.starts[lists.last(rest)] = start;
      this.arrivals[lists.last(rest)] = at * 2;
    }
    return terminals;
  }

  /** For tokens of several lengths, or with spacing: the automaton only narrows down which ones to match. */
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

  private candidates(text: string, start: number): number[] | undefined {
    const { automaton, lists } = this;
    const { symbols } = this.tables.grammar;
    const found: number[] = [];
    for (let at = start, state = START; at < text.length && state !== DEAD; ) {
      if (at >= start + PATIENCE) return undefined;
      const codePoint = codePointAt(text, at);
      state = automaton.step(state, codePoint) >> 2;
      at += widthOf(codePoint);
      for (const terminal of lists.elements(automaton.outcomeOf(state, TOUCHING)))
        if (symbols[terminal].spacing === "free" && !found.includes(terminal)) found.push(terminal);
    }
    return found;
  }
}
