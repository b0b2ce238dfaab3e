import type { Spacing } from "../../grammar/language.ts";
import { Automaton, DEAD, START, UNBUILT } from "../../regular/automaton.ts";
import { exactly, NOTHING, type Regex } from "../../regular/regex.ts";
import { endsInWordCharacter, isWordCharacter } from "../../text/characters.ts";
import { EMPTY } from "../tables/lists.ts";
import type { RuleSymbol } from "../tables/numbered-grammar.ts";
import type { TableCache } from "../tables/table-cache.ts";
import type { Tables } from "../tables/tables.ts";

/**
 * A step is four times the next state, plus MAY_END if a token ends before the character, and MAY_CUT if a parse could
 * also go on from there. A keyword that runs into a name ends only if something may be glued to it. `UNBUILT` has both bits.
 */
export const MAY_END = 1;
export const MAY_CUT = 2;

/** A state has two outcomes: for a token that touches the one before it, and for one behind whitespace. */
export const TOUCHING = 0;
export const APART = 1;
export const OUTCOMES = 2;

/** The automaton of the regexes, in which regex `i` is the extent of `terminals[i]`. The whole patterns of differences follow. */
interface Derivatives {
  readonly automaton: Automaton;
  readonly terminals: readonly RuleSymbol[];
  readonly wholePattern: readonly number[];
}

/**
 * One automaton for all the tokens of a language. In the memory, it keeps the step from `state` on an ASCII `code` at
 * `state * 128 + code`; by state, the outcomes, which list the terminals that match the text so far; and the trail, which
 * is the state and the character that first led to each new state.
 */
export class TokenAutomaton {
  private known: Derivatives | undefined;

  constructor(
    private readonly tables: Tables,
    private readonly memory: TableCache,
  ) {
    while (memory.outcomes.length <= START * OUTCOMES) this.addState([]);
  }

  step(state: number, codePoint: number): number {
    const { asciiSteps, otherSteps } = this.memory;
    const known = codePoint < 128 ? asciiSteps.data[state * 128 + codePoint] : otherSteps.get(state, codePoint);
    if (known >= 0) return known;
    this.memory.news++;
    const step = this.buildStep(state, codePoint);
    if (codePoint < 128) asciiSteps.data[state * 128 + codePoint] = step;
    else otherSteps.add(state, codePoint, step);
    return step;
  }

  outcomeOf(state: number, place: number): number {
    return this.memory.outcomes.data[state * OUTCOMES + place];
  }

  private buildStep(state: number, codePoint: number): number {
    const next = this.follow(state, codePoint);
    if (next === DEAD) return DEAD;
    const { automaton, terminals } = this.derivatives;
    const { accepted } = automaton.states[next];
    const ended = automaton.states[state].accepted.flatMap((i) => (accepted.includes(i) ? [] : (terminals[i] ?? [])));
    if (ended.length === 0) return next * 4;
    const isName = isWordCharacter(codePoint) && accepted.some((i) => terminals[i]?.meaning.kind === "token");
    const runsIntoName = ({ meaning }: RuleSymbol): boolean =>
      isName && meaning.kind === "literal" && endsInWordCharacter(meaning.text);
    if (ended.some((token) => this.mayGoOn(token, codePoint, runsIntoName(token)))) return next * 4 + MAY_END + MAY_CUT;
    return next * 4 + (ended.every(runsIntoName) ? 0 : MAY_END);
  }

  private follow(state: number, codePoint: number): number {
    const { automaton, terminals, wholePattern } = this.derivatives;
    const { outcomes, trail } = this.memory;
    const next = automaton.next(state, codePoint);
    if (next * OUTCOMES < outcomes.length) return next;
    const { accepted } = automaton.states[next];
    const matching = accepted.filter((i) => i < terminals.length && accepted.includes(wholePattern[i]));
    this.addState(matching.map((i) => terminals[i].id));
    trail.push(state);
    trail.push(codePoint);
    return next;
  }

  private addState(terminals: readonly number[]): void {
    const { asciiSteps, outcomes, lists } = this.memory;
    const row = asciiSteps.allocate(128);
    asciiSteps.data.fill(UNBUILT, row, row + 128);
    outcomes.push(lists.withAll(EMPTY, this.variantsOf(terminals, ["free", "glued"])));
    outcomes.push(lists.withAll(EMPTY, this.variantsOf(terminals, ["free", "spaced"])));
  }

  /** In `a == b`, nothing that begins with `=` can follow a `=`, so no parse cuts the text there. */
  private mayGoOn(ended: RuleSymbol, codePoint: number, isGluedOnly: boolean): boolean {
    const { lookaheads, whitespace } = this.tables;
    const { automaton, terminals } = this.derivatives;
    if (isGluedOnly && !this.tables.grammar.hasSpacing) return false;
    if (!isGluedOnly && whitespace.piece.after(codePoint) !== NOTHING) return true;
    const beginning = automaton.states[this.follow(START, codePoint)].alive.flatMap((i) => terminals[i]?.id ?? []);
    const next = lookaheads.of(this.variantsOf(beginning, isGluedOnly ? ["glued"] : ["free", "glued"]));
    return lookaheads.mayFollow(next, ended.id);
  }

  private variantsOf(terminals: readonly number[], spacings: readonly Spacing[]): number[] {
    return spacings.flatMap((spacing) => terminals.flatMap((id) => this.tables.grammar.findVariant(id, spacing) ?? []));
  }

  /** Not needed for as long as the memory knows every step. */
  private get derivatives(): Derivatives {
    if (this.known) return this.known;
    const terminals = this.tables.grammar.scanned.filter(({ spacing }) => spacing === "free");
    const regexes = terminals.map(extentOf);
    const wholePattern = terminals.map(({ meaning }, i) =>
      meaning.kind === "token" && meaning.pattern.regex !== regexes[i] ? regexes.push(meaning.pattern.regex) - 1 : i,
    );
    const automaton = new Automaton(regexes);
    // This gives the states the numbers that they have in the memory.
    const { data, length } = this.memory.trail;
    for (let i = 0; i < length; i += 2) automaton.next(data[i], data[i + 1]);
    this.memory.news += length / 2;
    this.known = { automaton, terminals, wholePattern };
    return this.known;
  }
}

function extentOf({ meaning }: RuleSymbol): Regex {
  return meaning.kind === "token" ? meaning.pattern.extent : exactly(meaning.kind === "literal" ? meaning.text : "");
}
