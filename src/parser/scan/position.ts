import { chainsFrom } from "../../grammar/chains.ts";
import { ADJACENT, AFTER_LINE, AFTER_SPACE, allows, boundaryOf } from "../../grammar/guards.ts";
import type { Spacing } from "../../grammar/language.ts";
import { isSpelledAt } from "../../regular/caseless.ts";
import type { Delimiters, KnownEnds } from "../../regular/nesting.ts";
import { codePointAt, endsInWordCharacter, isWithinWord, isWordCharacter, widthOf } from "../../text/characters.ts";
import { lastAtMost } from "../../text/source.ts";
import type { RuleSymbol } from "../tables/bnf.ts";
import type { Tables } from "../tables/tables.ts";
import { type Input, type InputGap, OPEN } from "../tree/input.ts";

export const NO_MATCH: number = -1;

/**
 * A position between two tokens. Its methods match one terminal at a time, and so define which tokens may come next.
 * `Scanner` is a faster way to the same answers.
 */
export class ScanPosition {
  /** The end of the previous token. */
  from: number = 0;
  /** The end of the whitespace after the previous token. */
  start: number = 0;
  /**
   * Whether only a glued token (`~`) may come next. That is so before an `unclosed` comment, and after a keyword that is
   * only the beginning of a longer name, as `if` is in `iffy`.
   */
  gluedOnly: boolean = false;
  /** Whether a literal has just been left out here. Only one can be, so that a parse always advances. */
  isAfterOmitted: boolean = false;
  /** What the whitespace is; see `ADJACENT`. Only a grammar that sees lines gets `AFTER_LINE`. */
  boundary: number = ADJACENT;
  /** The nested comment that opens at `start` and is never closed, if there is one. */
  unclosed: Delimiters | undefined;
  private readonly knownEnds: KnownEnds = new Map();
  /** The next gap of a template. No token or comment may extend into it, so its start is the `limit`. */
  private nextGap: InputGap | undefined;
  private limit: number = 0;
  private readonly gapStarts: readonly number[];

  constructor(
    private readonly tables: Tables,
    readonly input: Input,
  ) {
    this.gapStarts = input.gaps?.map((gap) => gap.start) ?? [];
  }

  /** Moves to the position after a token. `ScannedToken.arrival` explains the encoding. */
  moveTo(arrival: number): void {
    const { text, gaps } = this.input;
    this.from = arrival >> 1;
    this.nextGap = gaps?.[lastAtMost(this.gapStarts, this.from - 1) + 1];
    this.limit = this.nextGap?.start ?? text.length;
    const { whitespace, grammar } = this.tables;
    this.start = whitespace.skip(text, this.from, this.limit, this.knownEnds);
    this.unclosed = whitespace.openedAt(text, this.start, this.limit);
    const isRestricted = (arrival & 1) === 1;
    this.isAfterOmitted = isRestricted && !isWithinWord(text, this.from);
    this.gluedOnly = (isRestricted && !this.isAfterOmitted) || this.unclosed !== undefined;
    if (grammar.seesLines) this.boundary = boundaryOf(text, this.from, this.start);
    else this.boundary = this.from < this.start ? AFTER_SPACE : ADJACENT;
  }

  /** The gap that comes next, if only whitespace is before it. */
  get gap(): InputGap | undefined {
    return this.start === this.limit ? this.nextGap : undefined;
  }

  /** Where a token with this spacing would begin, or `NO_MATCH` if it cannot stand here. */
  startFor(spacing: Spacing): number {
    if (spacing === "glued") return this.from;
    return this.gluedOnly || !allows(spacing, this.boundary) ? NO_MATCH : this.start;
  }

  /** Like `startFor`. A literal that is left out is an empty token, directly after the previous one. */
  startOf(symbol: RuleSymbol): number {
    const { meaning, spacing } = symbol;
    if (meaning.kind !== "literal" || !meaning.omission) return this.startFor(spacing);
    return (this.mayOmitBeforeAny(symbol) || this.isBeforeCloser()) && this.mayOmit ? this.from : NO_MATCH;
  }

  /** Whether the literal's guard lets it be left out here whichever token follows. */
  mayOmitBeforeAny({ meaning }: RuleSymbol): boolean {
    return this.boundary === AFTER_LINE || (meaning.kind === "literal" && meaning.omission === "optional");
  }

  get mayOmit(): boolean {
    const isTight = this.boundary === ADJACENT;
    return !this.isAfterOmitted && !this.gluedOnly && !(isTight && isWithinWord(this.input.text, this.from));
  }

  /** The arrival of `terminal` if it matches at `start`, else `NO_MATCH`. */
  match(terminal: number, start: number): number {
    const arrival = this.matchAlone(terminal, start);
    const rivals = arrival === NO_MATCH ? undefined : this.tables.rivals[terminal];
    return rivals?.some((rival) => this.matchAlone(rival, start) >> 1 > arrival >> 1) ? NO_MATCH : arrival;
  }

  private matchAlone(terminal: number, start: number): number {
    const { text } = this.input;
    const { meaning } = this.tables.grammar.symbols[terminal];
    if (meaning.kind === "token") {
      const end = meaning.pattern.match(text, start, this.limit);
      return end < 0 ? NO_MATCH : end * 2;
    }
    // The end of the text is given a length of 1, so that the position after it differs from the one before it.
    if (meaning.kind !== "literal") return start === text.length ? (start + 1) * 2 : NO_MATCH;
    if (meaning.omission) return start * 2 + 1;
    const end = start + meaning.text.length;
    if (end > this.limit || !isSpelledAt(meaning, text, start)) return NO_MATCH;
    return end * 2 + Number(end < this.limit && this.runsIntoName(meaning.text, start, end));
  }

  /** The symbols, with free spacing, that the gap here can be read as. */
  gapSymbols({ slot, among }: InputGap): number[] {
    const { grammar } = this.tables;
    const { used } = grammar.language;
    const names = among ?? grammar.language.names;
    const isOpen = slot.name === OPEN;
    if (slot.kind === "name")
      return (isOpen ? [...names] : [slot.name]).flatMap((name) => grammar.findForGap(name) ?? []);
    const holders = isOpen ? [...names] : [...used].filter((name) => chainsFrom(grammar.language, name).has(slot.name));
    const kinds =
      isOpen || slot.repeat === "?"
        ? (["element", "option", "greedy option", "lazy option"] as const)
        : (["element"] as const);
    return holders.flatMap((name) => kinds.flatMap((kind) => grammar.find(kind, name) ?? []));
  }

  /** The end of the text counts as a closer. */
  private isBeforeCloser(): boolean {
    const { start, input, tables } = this;
    return start === input.text.length || tables.closers.some((closer) => (this.match(closer, start) & 1) === 0);
  }

  /** Whether some named token matches the keyword together with the word character that follows it. */
  private runsIntoName(literal: string, start: number, end: number): boolean {
    const { text } = this.input;
    const next = codePointAt(text, end);
    if (!isWordCharacter(next) || !endsInWordCharacter(literal)) return false;
    const longer = text.slice(start, end + widthOf(next));
    const { tokens, used } = this.tables.grammar.language;
    return [...tokens].some(([name, { pattern }]) => used.has(name) && pattern.extent.accepts(longer));
  }
}
