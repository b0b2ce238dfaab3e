import { DEAD, START } from "../../regular/automaton.ts";
import { codePointAt, isBlank, widthOf } from "../../text/characters.ts";
import type { Lexicon } from "./lexicon.ts";

/** Given the indexes in the lexicon of what would match across a boundary, whether the boundary is known to parse anyway. */
export type Trust = (crossing: ReadonlySet<number>) => boolean;

/** How much of the next text is looked at. */
const LOOK_AHEAD: number = 256;
const NO_TOKENS: readonly number[] = [];

/** Keeps tokens apart: follows every match that began at a recent token, to see if it would run across a boundary. */
export class TokenBoundaries {
  /** The automaton's states for those matches. */
  private live: number[] = [];
  private spare: number[] = [];
  /** The state for the last token, and its index in the lexicon if it is named. */
  private ownState: number = DEAD;
  private ownIndex: number | undefined;

  constructor(
    private readonly lexicon: Lexicon,
    private readonly lineEnd: string,
  ) {}

  /** Takes note of written text. `tokenStarts` are the offsets in it of its last tokens, and `name` is the last one's. */
  pass(text: string, tokenStarts: readonly number[] = NO_TOKENS, name?: string): void {
    const earlier = this.live;
    this.live = this.spare;
    this.spare = earlier;
    while (earlier.length > 0) this.keep(this.run(earlier.pop() as number, text, 0));
    if (tokenStarts.length === 0) return;
    for (let i = 0; i < tokenStarts.length; i++) {
      this.ownState = this.run(START, text, tokenStarts[i]);
      this.keep(this.ownState);
    }
    this.ownIndex = this.lexicon.indexOf(name);
  }

  /** The whitespace to write before `next`: `wanted` if that is safe, else the nearest that is. */
  choose(wanted: string, next: string, required: boolean, trust?: Trust): string {
    const upcoming = next.slice(0, LOOK_AHEAD);
    if (this.fits(wanted, upcoming, required)) {
      const crossing = this.crossing(wanted + upcoming);
      if (!crossing || trust?.(crossing)) return wanted;
    }
    return this.nearestSafe(wanted, upcoming, required);
  }

  private fits(space: string, upcoming: string, required: boolean): boolean {
    const { whitespace } = this.lexicon;
    if (space === "") return !required;
    if (isBlank(space)) return whitespace.admits(space);
    return whitespace.skip(space + upcoming, 0, space.length + upcoming.length) === space.length;
  }

  private nearestSafe(wanted: string, upcoming: string, required: boolean): string {
    const { lineEnd } = this;
    const { automaton } = this.lexicon;
    // The last one is for a line comment that a lone CR does not end.
    const withComments = [wanted + lineEnd, ` ${wanted}`, ` ${wanted}${lineEnd}`, lineEnd + wanted, `${wanted}\n`];
    const candidates = [wanted, ...(isBlank(wanted) ? [] : withComments), " ", "", lineEnd, "\n", "\t"].filter(
      (space) => this.fits(space, upcoming, required),
    );
    // What runs over spaces as well, like the text of an XML element, is no reason to change anything.
    const [tight, loose] = [this.crossing(upcoming), this.crossing(` ${upcoming}`)];
    const isHarmless = (index: number): boolean => Boolean(tight?.has(index) && loose?.has(index));
    const sparesOwn = candidates.filter((space) => !this.extendsOwn(space + upcoming));
    // Nor is a comment moved for a token that no space ends, as a template string's rest begins at any "}" of JavaScript.
    const open = new Set(this.live.flatMap((state) => automaton.states[this.run(state, " ", 0)].alive));
    const safe = sparesOwn.find((space) =>
      [...(this.crossing(space + upcoming) ?? [])].every(
        (index) => isHarmless(index) || (index !== 0 && open.has(index) && !isBlank(space)),
      ),
    );
    return safe ?? sparesOwn[0] ?? candidates[0] ?? "";
  }

  /** What would match into `text` from an earlier token's start. A comment counts as soon as it may have begun. */
  private crossing(text: string, from: readonly number[] = this.live): Set<number> | undefined {
    const { automaton } = this.lexicon;
    let found: Set<number> | undefined;
    for (let state of from) {
      for (let at = 0; at < text.length && state !== DEAD; ) {
        const codePoint = codePointAt(text, at);
        state = automaton.next(state, codePoint);
        at += widthOf(codePoint);
        const { accepted, alive } = automaton.states[state];
        if (accepted.length === 0 && alive[0] !== 0) continue;
        found ??= new Set();
        for (const index of accepted) found.add(index);
        if (alive[0] === 0) found.add(0);
      }
    }
    return found;
  }

  private extendsOwn(text: string): boolean {
    return this.ownIndex !== undefined && Boolean(this.crossing(text, [this.ownState])?.has(this.ownIndex));
  }

  private keep(state: number): void {
    if (state !== DEAD && !this.live.includes(state)) this.live.push(state);
  }

  private run(from: number, text: string, start: number): number {
    let state = from;
    for (let at = start; at < text.length && state !== DEAD; ) {
      const codePoint = codePointAt(text, at);
      state = this.lexicon.automaton.next(state, codePoint);
      at += widthOf(codePoint);
    }
    return state;
  }
}
