import { ADJACENT, AFTER_LINE, allows, BOUNDARIES } from "../../grammar/guards.ts";
import type { Spacing } from "../../grammar/language.ts";
import { Automaton, DEAD, START, UNBUILT } from "../../regular/automaton.ts";
import { regexOfSpelling } from "../../regular/caseless.ts";
import { NOTHING, type Regex } from "../../regular/regex.ts";
import { endsInWordCharacter, isWordCharacter } from "../../text/characters.ts";
import type { RuleSymbol } from "../tables/bnf.ts";
import { EMPTY } from "../tables/lists.ts";
import { UNKNOWN } from "../tables/pair-table.ts";
import type { TableCache } from "../tables/table-cache.ts";
import type { Tables } from "../tables/tables.ts";

/**
 * A transition is the next state times four, plus two flags. MAY_END says that a token ends before the character,
 * although a longer one goes on. MAY_SPLIT says that some token could also follow that shorter one, so a parse might
 * split the text there.
 *
 * A keyword that is the beginning of a longer name counts as ending only if a glued token could follow it. `UNBUILT`
 * has both flags, so one test catches it too.
 */
export const MAY_END = 1;
export const MAY_SPLIT = 2;

/**
 * Each state has a list of the terminals that it accepts for each boundary before the token (see `ADJACENT`), because
 * guards restrict where a terminal matches. WITH_OMITTED further on come the same lists with the literals that may be
 * left out before that token. The last list, ALIVE, has all that this state or a later one may have, and is made on demand.
 */
export const WITH_OMITTED = BOUNDARIES;
const ALIVE = 2 * BOUNDARIES;
export const LISTS_PER_STATE = ALIVE + 1;

/** The automaton of regexes from which the cached tables are computed. */
interface Derivatives {
  readonly automaton: Automaton;
  /** Regex `i` of the automaton is the extent of `terminals[i]`. */
  readonly terminals: readonly RuleSymbol[];
  /** For each terminal, the index of the regex of its whole pattern. It differs from `i` only for a difference. */
  readonly wholePattern: readonly number[];
}

/** One deterministic automaton for all the tokens of a language. It is built lazily, into the `TableCache`. */
export class TokenAutomaton {
  private known: Derivatives | undefined;

  constructor(
    private readonly tables: Tables,
    private readonly cache: TableCache,
  ) {
    while (cache.acceptedTerminals.length <= START * LISTS_PER_STATE) this.addState([]);
  }

  /** The encoded transition (see `MAY_END`), or `DEAD` if no token can continue with this character. */
  transition(state: number, codePoint: number): number {
    const { asciiTransitions, otherTransitions } = this.cache;
    const known =
      codePoint < 128 ? asciiTransitions.data[state * 128 + codePoint] : otherTransitions.get(state, codePoint);
    if (known >= 0) return known;
    this.cache.addedEntries++;
    const transition = this.buildTransition(state, codePoint);
    if (codePoint < 128) asciiTransitions.data[state * 128 + codePoint] = transition;
    else otherTransitions.add(state, codePoint, transition);
    return transition;
  }

  /** The list of the terminals that match the text read so far. `index` chooses among the state's lists. */
  acceptedIn(state: number, index: number): number {
    return this.cache.acceptedTerminals.data[state * LISTS_PER_STATE + index];
  }

  aliveIn(state: number): number {
    const known = this.acceptedIn(state, ALIVE);
    if (known !== UNKNOWN) return known;
    const alive = this.variantsOf(this.alive(state), () => true);
    const list = this.cache.lists.withAll(EMPTY, [...alive, ...this.omittedBefore(alive, AFTER_LINE)]);
    this.cache.acceptedTerminals.data[state * LISTS_PER_STATE + ALIVE] = list;
    return list;
  }

  private alive(state: number): number[] {
    const { automaton, terminals } = this.derivatives;
    return automaton.states[state].alive.flatMap((i) => terminals[i]?.id ?? []);
  }

  private buildTransition(state: number, codePoint: number): number {
    const next = this.nextState(state, codePoint);
    if (next === DEAD) return DEAD;
    const { automaton, terminals } = this.derivatives;
    const { accepted } = automaton.states[next];
    const goesOn = new Set(accepted);
    const ended = automaton.states[state].accepted.flatMap((i) => (goesOn.has(i) ? [] : (terminals[i] ?? [])));
    if (ended.length === 0) return next * 4;
    const isName = isWordCharacter(codePoint) && accepted.some((i) => terminals[i]?.meaning.kind === "token");
    const runsIntoName = ({ meaning }: RuleSymbol): boolean =>
      isName && meaning.kind === "literal" && endsInWordCharacter(meaning.text);
    if (ended.some((token) => this.canBeFollowed(token, codePoint, runsIntoName(token))))
      return next * 4 + MAY_END + MAY_SPLIT;
    return next * 4 + (ended.every(runsIntoName) ? 0 : MAY_END);
  }

  /** The next state in the automaton of regexes. If that state is new, this adds it to the cache. */
  private nextState(state: number, codePoint: number): number {
    const { automaton, terminals, wholePattern } = this.derivatives;
    const { acceptedTerminals, stateLog } = this.cache;
    const next = automaton.next(state, codePoint);
    if (next * LISTS_PER_STATE < acceptedTerminals.length) return next;
    const { accepted } = automaton.states[next];
    // Thousands may be accepted at once, where each keyword is a difference whose extent is that of a name.
    const all = new Set(accepted);
    const matching = accepted.filter((i) => i < terminals.length && all.has(wholePattern[i]));
    this.addState(matching.map((i) => terminals[i].id));
    stateLog.push(state);
    stateLog.push(codePoint);
    return next;
  }

  private addState(terminals: readonly number[]): void {
    const { asciiTransitions, acceptedTerminals, lists } = this.cache;
    const row = asciiTransitions.allocate(128);
    asciiTransitions.data.fill(UNBUILT, row, row + 128);
    const byBoundary = Array.from({ length: BOUNDARIES }, (_, boundary) => this.variantsAt(terminals, boundary));
    for (const variants of byBoundary) acceptedTerminals.push(lists.withAll(EMPTY, variants));
    for (const [boundary, variants] of byBoundary.entries())
      acceptedTerminals.push(lists.withAll(EMPTY, [...variants, ...this.omittedBefore(variants, boundary)]));
    acceptedTerminals.push(UNKNOWN);
  }

  /** The literals that may be left out before one of the terminals, as far as the grammar lets that follow them. */
  private omittedBefore(terminals: readonly number[], boundary: number): number[] {
    const { grammar, lookaheads, closers } = this.tables;
    const ends = boundary === AFTER_LINE || terminals.some((id) => closers.includes(id));
    return grammar.omitted
      .filter(({ meaning }) => ends || (meaning.kind === "literal" && meaning.omission === "optional"))
      .flatMap(({ id }) => (lookaheads.mayFollow(lookaheads.of(terminals), id) ? id : []));
  }

  /**
   * Whether whitespace or a token that begins with `codePoint` could follow the token `ended`. In `a == b`, nothing
   * that begins with `=` can follow a `=`, so no parse splits the text there.
   */
  private canBeFollowed(ended: RuleSymbol, codePoint: number, isGluedOnly: boolean): boolean {
    const { lookaheads, whitespace } = this.tables;
    if (isGluedOnly && !this.tables.grammar.hasSpacing) return false;
    if (!isGluedOnly && whitespace.beginning.after(codePoint) !== NOTHING) return true;
    const beginning = this.alive(this.nextState(START, codePoint));
    const next = isGluedOnly
      ? this.variantsOf(beginning, (spacing) => spacing === "glued")
      : this.variantsAt(beginning, ADJACENT);
    return lookaheads.mayFollow(lookaheads.of([...next, ...this.omittedBefore(next, ADJACENT)]), ended.id);
  }

  private variantsAt(terminals: readonly number[], boundary: number): number[] {
    return this.variantsOf(terminals, (spacing) => allows(spacing, boundary));
  }

  private variantsOf(terminals: readonly number[], isWanted: (spacing: Spacing) => boolean): number[] {
    const variants = terminals.flatMap((id) => this.tables.grammar.variants[id]);
    return variants.flatMap(({ id, spacing }) => (isWanted(spacing) ? id : []));
  }

  /** Built on first use, since it is not needed while the cache has every transition that the text takes. */
  private get derivatives(): Derivatives {
    if (this.known) return this.known;
    const terminals = this.tables.grammar.scanned.filter(({ id, base }) => id === base);
    const regexes = terminals.map(extentOf);
    const wholePattern = terminals.map(({ meaning }, i) =>
      meaning.kind === "token" && meaning.pattern.regex !== regexes[i] ? regexes.push(meaning.pattern.regex) - 1 : i,
    );
    const automaton = new Automaton(regexes);
    // Replaying the log gives the states the numbers that they have in the cache.
    const { data, length } = this.cache.stateLog;
    for (let i = 0; i < length; i += 2) automaton.next(data[i], data[i + 1]);
    this.cache.addedEntries += length / 2;
    this.known = { automaton, terminals, wholePattern };
    return this.known;
  }
}

function extentOf({ meaning }: RuleSymbol): Regex {
  if (meaning.kind === "token") return meaning.pattern.extent;
  return meaning.kind === "literal" ? regexOfSpelling(meaning) : NOTHING;
}
