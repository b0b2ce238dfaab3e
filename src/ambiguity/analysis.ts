import { isChain } from "../grammar/chains.ts";
import { type Language, literalsOf, type Production } from "../grammar/language.ts";
import { differingProductions, type Readings } from "../grammar/syntax/readings.ts";
import { compareTexts } from "../text/words.ts";
import type { GrammarPlace } from "./model/plain-grammar.ts";
import { bracketwise } from "./provers/brackets.ts";
import { placesCutOtherwise } from "./provers/cuts.ts";
import { placesLeftByEnds } from "./provers/ends.ts";
import type { Meeting, Twin } from "./provers/lockstep.ts";
import { lrTest } from "./provers/lr.ts";
import { noncanonicalTest, TOTAL_RECALL } from "./provers/noncanonical.ts";
import { atMost, backwards, type Prover, type Steps } from "./provers/prover.ts";
import type { StackMemory } from "./provers/stacks.ts";
import { supersetTest } from "./provers/supersets.ts";
import { Alphabet } from "./witnesses/alphabet.ts";
import { Model } from "./witnesses/token-model.ts";
import { candidates, confirmed, LONGEST_WITNESS, usesOf, type Witness } from "./witnesses/witness.ts";

/** Enough for most grammars, Java's among them. */
const SHORT_MEMORY: StackMemory = { depth: 5, keepsShared: false };

const CLOSE_TOGETHER: StackMemory = { depth: 2, keepsShared: true, givesUp: true };

/** Each round gives every unfinished method this many times the work of the round before. */
const GROWTH: number = 4;
/** No method gets more work than this at once, since its memory grows with it. */
const MOST_WORK: number = 8_000_000;
/** Once the verdict is known, each look for further causes gets this much work. */
const AFTERMATH: number = 25_000;
/** How often the causes found are set aside in order to look at the rest. */
const FRESH_LOOKS: number = 4;

/** Decides whether one language is ambiguous. It may be stopped after any step, and then tells what it has. */
export class Analysis {
  readonly witnesses: Witness[] = [];
  private readonly model: Model;
  /** The places that are neither cleared nor shown ambiguous. */
  private readonly open: Map<number, GrammarPlace>;
  /** The symbols that can be empty in two ways, if the parser has not agreed. */
  private readonly twiceEmpty: number[];
  private readonly cutOtherwise: readonly Production[];

  /** With `countsTies`, neither a keyword nor a longer token wins over another reading. */
  constructor(
    language: Language,
    starts: Iterable<string>,
    private readonly countsTies: boolean = false,
  ) {
    const model = new Model(
      language,
      starts,
      new Alphabet(language, new Set(countsTies ? literalsOf(language).keys() : [])),
    );
    this.cutOtherwise = countsTies ? placesCutOtherwise(language) : [];
    const { grammar, nonterminals, ruleSet } = model;
    this.model = model;
    this.open = new Map(placesLeftByEnds(grammar, nonterminals).map((place) => [grammar.keyOf(place), place]));
    this.twiceEmpty = nonterminals.filter(
      (symbol) => ruleSet.symbols[symbol]?.emptyRules.length > 1 && !this.tryTokens(symbol, []),
    );
  }

  /** The nonterminals that derive no text, and so are unambiguous for a poor reason. */
  get barren(): string[] {
    const { language, ruleSet, shortest } = this.model;
    const hasText = (symbol: number): boolean => ruleSet.isNullable(symbol) || shortest.lengths[symbol] < Infinity;
    return [...language.nonterminals.keys()].filter((name) => !hasText(ruleSet.find("name", name) as number));
  }

  /** For each place that is left, its one or two productions. */
  get undecided(): Production[][] {
    const empty = this.twiceEmpty.flatMap((symbol) => {
      const [a, b] = this.model.ruleSet.symbols[symbol].emptyRules;
      return this.productionsAt(symbol, [a.production, b.production]);
    });
    const places = [...this.open.values()];
    return empty.concat(
      this.cutOtherwise.map((production) => [production]),
      places.flatMap(([a, b]) => this.productionsAt(a.lhs, [a.origin.production, b.origin.production])),
    );
  }

  /** One short look for witnesses. On most small grammars it also ends at once, with a proof. */
  glance(work: number): Steps<boolean> {
    return atMost(work, this.apply(this.lockstep(SHORT_MEMORY)));
  }

  *decide(): Steps<void> {
    if (this.witnesses.length === 0 && !(yield* this.untilWitness(this.rounds()))) return;
    // Around an ambiguity there are endless ways to be far apart, so readers that stay close find more.
    yield* atMost(AFTERMATH, this.apply(this.lockstep(CLOSE_TOGETHER)));
    yield* atMost(AFTERMATH, this.rounds());
    for (let look = 0; look < FRESH_LOOKS && this.open.size > 0; look++) {
      const culprits = new Set(this.witnesses.map(({ readings }) => culpritOf(readings)));
      const rest = this.model.grammar.without(({ origin }) => culprits.has(origin.production));
      const finder = this.lockstep(SHORT_MEMORY)(rest, [...this.open.values()], () => {});
      if (!(yield* this.untilWitness(atMost(this.usualWork, finder)))) return;
    }
  }

  /** Goes on a little beyond a new witness, for its siblings. False if there is none. */
  private *untilWitness(steps: Steps<unknown>): Steps<boolean> {
    const known = this.witnesses.length;
    let beyond = 0;
    for (const work of steps) {
      yield work;
      if (this.witnesses.length > known) beyond += work;
      if (beyond > AFTERMATH) break;
    }
    return this.witnesses.length > known;
  }

  /** No method suits every grammar, so they take turns, each on the places that the others have left. */
  private *rounds(): Steps<void> {
    const remembering = (depth: number): StackMemory => ({ depth, keepsShared: true });
    const shares = new Map<Prover, number>([
      [this.lockstep(SHORT_MEMORY), this.usualWork],
      [this.lockstep(CLOSE_TOGETHER), this.usualWork / 2],
      [bracketwise(noncanonicalTest({ ...SHORT_MEMORY, depth: 6 })), 2 * this.usualWork],
      [supersetTest(0), 25_000],
      [lrTest, 25_000],
      [supersetTest(2), 25_000],
      [this.lockstep(TOTAL_RECALL), 60_000],
      [this.lockstepBackwards(TOTAL_RECALL), 60_000],
      [this.lockstepBackwards(SHORT_MEMORY), 15_000],
      [this.lockstep({ ...SHORT_MEMORY, depth: 7 }), 30_000],
      [backwards(lrTest), 15_000],
      ...[3, 8].flatMap((depth): [Prover, number][] => [
        [this.lockstep(remembering(depth)), 10_000],
        [this.lockstepBackwards(remembering(depth)), 10_000],
      ]),
    ]);
    yield* atMost(10_000, this.apply(this.lockstep(TOTAL_RECALL)));
    for (const [prover, share] of shares) {
      if (this.open.size === 0) return;
      const isFinished = yield* atMost(Math.min(share, MOST_WORK), this.apply(prover));
      shares.delete(prover);
      if (!isFinished && share < MOST_WORK) shares.set(prover, share * GROWTH);
    }
  }

  /** More than the short memory needs on a programming language of this size. */
  private get usualWork(): number {
    return 20_000 + 600 * this.model.grammar.rules.length;
  }

  private apply(prover: Prover): Steps<void> {
    const { grammar } = this.model;
    return prover(grammar, [...this.open.values()], (place) => this.open.delete(grammar.keyOf(place)));
  }

  private lockstep(memory: StackMemory): Prover {
    return noncanonicalTest(memory, (meeting) => this.tryMeeting(meeting, false));
  }

  private lockstepBackwards(memory: StackMemory): Prover {
    return backwards(noncanonicalTest(memory, (meeting) => this.tryMeeting(meeting, true)));
  }

  private tryMeeting({ place, length, twins }: Meeting, isBackwards: boolean): boolean {
    if (length > LONGEST_WITNESS || !this.tryTokens(place[0].lhs, isBackwards ? twins().reverse() : twins()))
      return false;
    this.open.delete(this.model.grammar.keyOf(place));
    return true;
  }

  private tryTokens(symbol: number, twins: readonly Twin[]): boolean {
    for (const candidate of candidates(this.model, symbol, twins)) {
      const witness = confirmed(this.model, candidate, this.countsTies);
      if (witness) return this.witnesses.push(witness) > 0;
    }
    return false;
  }

  /** A list has no productions of its own, so its place is charged to those that use it. */
  private productionsAt(symbol: number, own: readonly (Production | undefined)[]): Production[][] {
    if (own[0] && own[1]) return [[...new Set([own[0], own[1]])].sort((a, b) => compareTexts(a.key, b.key))];
    return usesOf(this.model, symbol).map(([{ production }]) => [production as Production]);
  }
}

/** A production without which these readings would be gone; a chain would take too much else along. */
function culpritOf(readings: Readings): Production | undefined {
  const involved = differingProductions(readings);
  return involved.find((production) => !isChain(production)) ?? involved[0];
}
