import { Automaton, DEAD, START, UNBUILT } from "../regular/automaton.ts";
import { exactly, type Regex } from "../regular/regex.ts";
import { codePointAt, endsInWordCharacter, isWordCharacter, widthOf } from "../text/characters.ts";
import type { Lookahead } from "./lookahead.ts";
import { NO_MATCH, type Position } from "./position.ts";
import type { RuleSymbol } from "./rules.ts";
import type { Tables } from "./tables.ts";

/**
 * The scanner does not know which tokens the parser can accept, so a long token might be matched in vain at many
 * positions. Beyond this length it gives up, and the parser asks for each acceptable token by itself.
 */
const PATIENCE: number = 256;

/**
 * Finds all the tokens at a position in one pass of one automaton, before the parser works on that position, so that
 * they can serve as its look-ahead. `Position` defines the answer; this is the fast way to it.
 */
export class Scanner {
  /** The tokens found: terminal `i` of the look-ahead has these at `i`. */
  readonly starts: number[] = [];
  readonly arrivals: number[] = [];
  /** Regex `i` of the automaton is the extent of `terminals[i]`. The whole patterns of differences follow. */
  private readonly automaton: Automaton;
  private readonly terminals: readonly RuleSymbol[];
  private readonly wholePattern: readonly number[];
  private readonly hasSpacing: boolean;
  /** Like `Automaton.ascii`, but twice the state, plus 1 if some token's match may end ahead of that character. */
  private steps: Int32Array;
  /** By state: the look-ahead, for a scan that stops there with all its tokens equally long. */
  private readonly outcomes: (Lookahead | undefined)[] = [];

  constructor(private readonly tables: Tables) {
    const { symbols, language } = tables.grammar;
    this.terminals = symbols.filter(
      ({ meaning, spacing }) =>
        spacing === "free" &&
        (meaning.kind === "literal" || (meaning.kind === "token" && language.used.has(meaning.name))),
    );
    const regexes = this.terminals.map(extentOf);
    this.wholePattern = this.terminals.map(({ meaning }, i) =>
      meaning.kind === "token" && meaning.pattern.regex !== regexes[i] ? regexes.push(meaning.pattern.regex) - 1 : i,
    );
    this.automaton = new Automaton(regexes);
    this.steps = this.automaton.tableLike();
    this.hasSpacing = symbols.some(({ spacing }) => spacing !== "free");
  }

  /** Undefined leaves the position to the parser's plain method. */
  scan(position: Position): Lookahead | undefined {
    const { text } = position.input;
    const { start } = position;
    if (start === text.length) return undefined;
    if (this.hasSpacing || position.gluedOnly) return this.scanEach(position);
    const limit = Math.min(text.length, start + PATIENCE);
    let state = START;
    let at = start;
    while (at < limit) {
      const code = text.charCodeAt(at);
      let step = code < 128 ? this.steps[state * 128 + code] : UNBUILT;
      let width = 1;
      if (step === UNBUILT) {
        const codePoint = codePointAt(text, at);
        step = this.buildStep(state, codePoint);
        width = widthOf(codePoint);
      }
      if (step === DEAD) break;
      if (step & 1) return this.scanEach(position);
      state = step >> 1;
      at += width;
    }
    if (at >= start + PATIENCE) return undefined;
    const lookahead = this.outcomes[state] ?? this.buildOutcome(state);
    for (let i = 0; i < lookahead.terminals.length; i++) {
      this.starts[i] = start;
      this.arrivals[i] = at * 2;
    }
    return lookahead;
  }

  /** For tokens of several lengths, or with spacing: the automaton only narrows down which ones to match. */
  private scanEach(position: Position): Lookahead | undefined {
    const { grammar, lookaheads } = this.tables;
    let lookahead = lookaheads.none;
    for (const spacing of this.hasSpacing ? (["free", "glued", "spaced"] as const) : (["free"] as const)) {
      const start = position.startFor(spacing);
      const candidates = start === NO_MATCH ? [] : this.candidates(position.input.text, start);
      if (!candidates) return undefined;
      for (const candidate of candidates) {
        const terminal = grammar.findVariant(this.terminals[candidate].id, spacing);
        const arrival = terminal === undefined ? NO_MATCH : position.match(terminal, start);
        if (terminal === undefined || arrival === NO_MATCH) continue;
        this.starts[lookahead.terminals.length] = start;
        this.arrivals[lookahead.terminals.length] = arrival;
        lookahead = lookaheads.extend(lookahead, terminal);
      }
    }
    return lookahead;
  }

  private candidates(text: string, start: number): number[] | undefined {
    const found: number[] = [];
    for (let at = start, state = START; at < text.length && state !== DEAD; ) {
      if (at >= start + PATIENCE) return undefined;
      const codePoint = codePointAt(text, at);
      state = this.automaton.next(state, codePoint);
      at += widthOf(codePoint);
      for (const i of this.automaton.states[state].accepted)
        if (i < this.terminals.length && !found.includes(i)) found.push(i);
    }
    return found;
  }

  private buildStep(state: number, codePoint: number): number {
    const next = this.automaton.next(state, codePoint);
    const step = next === DEAD ? DEAD : next * 2 + Number(this.mayEndToken(state, next, codePoint));
    this.steps = this.automaton.tableLike(this.steps);
    if (codePoint < 128) this.steps[state * 128 + codePoint] = step;
    return step;
  }

  private mayEndToken(state: number, next: number, codePoint: number): boolean {
    const { accepted } = this.automaton.states[next];
    const kindOf = (i: number): string | undefined => this.terminals[i]?.meaning.kind;
    return this.automaton.states[state].accepted.some((i) => {
      const meaning = this.terminals[i]?.meaning;
      if (!meaning || accepted.includes(i)) return false;
      // A keyword that runs into a name is of no use, since this grammar glues nothing.
      const isKeyword = meaning.kind === "literal" && endsInWordCharacter(meaning.text);
      return !isKeyword || !isWordCharacter(codePoint) || !accepted.some((j) => kindOf(j) === "token");
    });
  }

  private buildOutcome(state: number): Lookahead {
    const { lookaheads } = this.tables;
    const { accepted } = this.automaton.states[state];
    const outcome = accepted
      .filter((i) => i < this.terminals.length && accepted.includes(this.wholePattern[i]))
      .reduce((lookahead, i) => lookaheads.extend(lookahead, this.terminals[i].id), lookaheads.none);
    this.outcomes[state] = outcome;
    return outcome;
  }
}

function extentOf({ meaning }: RuleSymbol): Regex {
  return meaning.kind === "token" ? meaning.pattern.extent : exactly(meaning.kind === "literal" ? meaning.text : "");
}
