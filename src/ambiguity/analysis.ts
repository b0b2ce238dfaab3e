// Decides whether one language is ambiguous, as far as that is possible.
//
// The question is split into places (see `GrammarPlace`). Cheap tests clear most of them. The provers then take turns
// on the places that are still open, with growing budgets. A place is closed when a prover clears it, or when the
// lockstep search finds a text for it that the real parser confirms as ambiguous. The language is unambiguous if every
// place is cleared, or else settled by its preferences.
import { isChain } from "../grammar/chains.ts";
import { type Language, literalsOf, type Production } from "../grammar/language.ts";
import { differingProductions, type Readings } from "../grammar/syntax/readings.ts";
import { parserFor } from "../parser/parser.ts";
import { compareTexts } from "../text/words.ts";
import type { GrammarPlace, PlainRule } from "./model/plain-grammar.ts";
import { withBracketsGrouped } from "./provers/brackets.ts";
import { Ends } from "./provers/ends.ts";
import type { Meeting, TerminalPair } from "./provers/lockstep.ts";
import { lrTest } from "./provers/lr.ts";
import { noncanonicalTest, UNBOUNDED_STACK } from "./provers/noncanonical.ts";
import { atMost, backwards, type Prover, type Steps } from "./provers/prover.ts";
import { Settled } from "./provers/settled.ts";
import type { StackBound } from "./provers/stacks.ts";
import { supersetTest } from "./provers/supersets.ts";
import { productionsWithOtherSplits } from "./provers/token-splits.ts";
import { Alphabet } from "./witnesses/alphabet.ts";
import { TokenModel } from "./witnesses/token-model.ts";
import { candidates, confirmed, LONGEST_WITNESS, usesOf, type Witness } from "./witnesses/witness.ts";

/** This bound is enough to prove most grammars unambiguous, including Java's. */
const SHALLOW_STACK: StackBound = { depth: 5, keepsShared: false };

/** A search for witnesses in which neither parser gets far from the other. It proves nothing. */
const NEARBY_SEARCH: StackBound = { depth: 2, keepsShared: true, givesUp: true };

/** Each round gives every unfinished prover this many times the work of the round before. */
const GROWTH: number = 4;
/** No prover gets more work than this in one run, since its memory grows with its work. */
const MAX_WORK: number = 8_000_000;
/** Once a witness is known, each search for further causes gets this much work. */
const FOLLOW_UP_WORK: number = 25_000;
/** Those searches end when the whole analysis has done this much, which is about what the proof of a large grammar takes. */
const USUAL_TOTAL: number = 250_000;
/** How many times the productions at fault are removed, in order to search the rest of the grammar. */
const MAX_RESTARTS: number = 4;

/** The analysis of one language. It may be stopped after any step, and then reports what it has found so far. */
export class Analysis {
  readonly witnesses: Witness[] = [];
  private readonly model: TokenModel;
  private readonly ends: Ends;
  /** The places that are neither cleared nor shown ambiguous. */
  private readonly open: Map<number, GrammarPlace>;
  /** The places at which the preferences choose among all the trees that there may be. */
  private readonly settledPlaces: readonly GrammarPlace[];
  /** The symbols that can be empty in two ways, unless the parser has confirmed that with a witness. */
  private readonly ambiguouslyEmpty: number[];
  /** For an inverse, the productions that no prover can clear; see `productionsWithOtherSplits`. */
  private readonly splitOtherwise: readonly Production[];

  /** With `countsTies`, a second reading counts even if it would lose to a keyword or to a longer token. */
  constructor(
    language: Language,
    starts: Iterable<string>,
    private readonly countsTies: boolean = false,
  ) {
    const model = new TokenModel(
      language,
      starts,
      new Alphabet(language, new Set(countsTies ? literalsOf(language).keys() : [])),
    );
    this.splitOtherwise = countsTies ? productionsWithOtherSplits(language) : [];
    const { grammar, nonterminals, numbered } = model;
    this.model = model;
    this.ends = new Ends(grammar);
    this.open = new Map(this.ends.placesLeft(nonterminals).map((place) => [grammar.keyOf(place), place]));
    this.settledPlaces = this.takeSettled();
    this.ambiguouslyEmpty = nonterminals.filter(
      (symbol) => numbered.symbols[symbol]?.emptyRules.length > 1 && !this.tryTokens(symbol, []),
    );
  }

  /** The nonterminals that derive no text, and so are only vacuously unambiguous. */
  get unproductive(): string[] {
    const { language, numbered, shortest } = this.model;
    const hasText = (symbol: number): boolean => numbered.isNullable(symbol) || shortest.lengths[symbol] < Infinity;
    return language.declaredNonterminals.filter((name) => !hasText(numbered.find("name", name) as number));
  }

  /** For each place that is still open, its one or two productions. */
  get undecided(): Production[][] {
    const empty = this.ambiguouslyEmpty.flatMap((symbol) => {
      const [a, b] = this.model.numbered.symbols[symbol].emptyRules;
      return this.productionsAt(symbol, [a.production, b.production]);
    });
    const places = this.withoutInclusions([...this.open.values()]);
    return empty.concat(
      this.splitOtherwise.map((production) => [this.model.language.ownerOf(production)]),
      places.flatMap(([a, b]) => this.productionsAt(a.lhs, [a.origin.production, b.origin.production])),
    );
  }

  /** For each settled place, its one or two productions. */
  get settled(): Production[][] {
    return this.withoutInclusions(this.settledPlaces).flatMap(([a, b]) =>
      this.productionsAt(a.lhs, [a.origin.production, b.origin.production]),
    );
  }

  /** One short search for witnesses. On most small grammars it also ends at once, with a proof. */
  quickSearch(work: number): Steps<boolean> {
    return atMost(work, this.apply(this.lockstep(SHALLOW_STACK)));
  }

  /**
   * Runs the provers until every place is cleared or a witness is found. After a witness, it searches briefly for
   * ambiguities with other causes. `spent` is the work that earlier analyses of this grammar have done.
   */
  *decide(spent: number = 0): Steps<void> {
    let done = spent;
    if (this.witnesses.length === 0) {
      for (const work of this.untilWitness(this.rounds())) {
        done += work;
        yield work;
      }
    }
    if (this.witnesses.length > 0) yield* atMost(Math.max(FOLLOW_UP_WORK, USUAL_TOTAL - done), this.followUp());
  }

  /** A cycle is an error whatever is preferred, and to an inverse any second reading is a second program. */
  private takeSettled(): GrammarPlace[] {
    const { model } = this;
    const { preferences, chains } = parserFor(model.language).tables;
    if (!preferences || chains.cyclic.length > 0 || this.countsTies) return [];
    const proof = new Settled(model, this.ends);
    const settled: GrammarPlace[] = [];
    for (const [key, place] of this.open) {
      const verdict = proof.verdictOn(place);
      if (verdict !== "open") this.open.delete(key);
      if (verdict === "settled") settled.push(place);
    }
    return settled;
  }

  private *followUp(): Steps<void> {
    // Near an ambiguity the two parsers can drift apart in endless ways, so keeping them close finds more.
    yield* atMost(FOLLOW_UP_WORK, this.apply(this.lockstep(NEARBY_SEARCH)));
    yield* atMost(FOLLOW_UP_WORK, this.rounds());
    for (let restart = 0; restart < MAX_RESTARTS && this.open.size > 0; restart++) {
      const culprits = new Set(this.witnesses.map(({ readings }) => culpritOf(readings)));
      const rest = this.model.grammar.without(({ origin }) => culprits.has(origin.production));
      const finder = this.lockstep(SHALLOW_STACK)(rest, [...this.open.values()], () => {});
      if (!(yield* this.untilWitness(atMost(this.usualWork, finder)))) return;
    }
  }

  /** Runs `steps` until shortly after a new witness, to catch related ones too. Returns false if there is none. */
  private *untilWitness(steps: Steps<unknown>): Steps<boolean> {
    const known = this.witnesses.length;
    let beyond = 0;
    for (const work of steps) {
      yield work;
      if (this.witnesses.length > known) beyond += work;
      if (beyond > FOLLOW_UP_WORK) break;
    }
    return this.witnesses.length > known;
  }

  /**
   * No prover suits every grammar, so they take turns, each on the places that are still open. One that runs out of
   * work goes to the end of the queue, and starts afresh with a larger share.
   */
  private *rounds(): Steps<void> {
    const keepingShared = (depth: number): StackBound => ({ depth, keepsShared: true });
    const shares = new Map<Prover, number>([
      [this.lockstep(SHALLOW_STACK), this.usualWork],
      [this.lockstep(NEARBY_SEARCH), this.usualWork / 2],
      [withBracketsGrouped(noncanonicalTest({ ...SHALLOW_STACK, depth: 6 })), 2 * this.usualWork],
      [supersetTest(0), 25_000],
      [lrTest, 25_000],
      [supersetTest(2), 25_000],
      [this.lockstep(UNBOUNDED_STACK), 60_000],
      [this.lockstepBackwards(UNBOUNDED_STACK), 60_000],
      [this.lockstepBackwards(SHALLOW_STACK), 15_000],
      [this.lockstep({ ...SHALLOW_STACK, depth: 7 }), 30_000],
      [backwards(lrTest), 15_000],
      ...[3, 8].flatMap((depth): [Prover, number][] => [
        [this.lockstep(keepingShared(depth)), 10_000],
        [this.lockstepBackwards(keepingShared(depth)), 10_000],
      ]),
    ]);
    yield* atMost(10_000, this.apply(this.lockstep(UNBOUNDED_STACK)));
    for (const [prover, share] of shares) {
      if (this.open.size === 0) return;
      const isFinished = yield* atMost(Math.min(share, MAX_WORK), this.apply(prover));
      shares.delete(prover);
      if (!isFinished && share < MAX_WORK) shares.set(prover, share * GROWTH);
    }
  }

  /** More work than `SHALLOW_STACK` needs for a programming language of this size. */
  get usualWork(): number {
    return 20_000 + 600 * this.model.grammar.rules.length;
  }

  private apply(prover: Prover): Steps<void> {
    const { grammar } = this.model;
    return prover(grammar, [...this.open.values()], (place) => this.open.delete(grammar.keyOf(place)));
  }

  private lockstep(bound: StackBound): Prover {
    return noncanonicalTest(bound, (meeting) => this.tryMeeting(meeting, false));
  }

  private lockstepBackwards(bound: StackBound): Prover {
    return backwards(noncanonicalTest(bound, (meeting) => this.tryMeeting(meeting, true)));
  }

  /** Asks the real parser whether a meeting is an ambiguity. If so, this records the witness and closes the place. */
  private tryMeeting({ place, length, tokens }: Meeting, isBackwards: boolean): boolean {
    if (length > LONGEST_WITNESS || !this.tryTokens(place[0].lhs, isBackwards ? tokens().reverse() : tokens()))
      return false;
    this.open.delete(this.model.grammar.keyOf(place));
    return true;
  }

  private tryTokens(symbol: number, tokens: readonly TerminalPair[]): boolean {
    for (const candidate of candidates(this.model, symbol, tokens)) {
      const witness = confirmed(this.model, candidate, this.countsTies);
      if (witness) return this.witnesses.push(witness) > 0;
    }
    return false;
  }

  /**
   * An inclusion has no production, so a place between two of them stands for the places between the
   * rules below. Of those, one is listed for each pair of productions, since a production may have hundreds of rules.
   */
  private withoutInclusions(all: readonly GrammarPlace[]): GrammarPlace[] {
    const { grammar, numbered } = this.model;
    const isInclusion = ({ origin }: PlainRule): boolean => numbered.isInclusion(origin);
    const below = (rule: PlainRule): PlainRule[] =>
      isInclusion(rule) ? grammar.rulesOf[rule.rhs[0]].flatMap(below) : [rule];
    const byProduction = (rule: PlainRule): [Production | undefined, PlainRule[]][] => {
      const groups = new Map<Production | undefined, PlainRule[]>();
      for (const each of below(rule))
        if (!groups.get(each.origin.production)?.push(each)) groups.set(each.origin.production, [each]);
      return [...groups];
    };
    const listed = new Map<Production | undefined, Set<Production | undefined>>();
    return all.flatMap((place): GrammarPlace[] => {
      if (!place.some(isInclusion)) return [place];
      const [lefts, rights] = place.map(byProduction);
      const places: GrammarPlace[] = [];
      let isListed = false;
      for (const [first, firstRules] of lefts) {
        const seconds = listed.get(first) ?? new Set();
        listed.set(first, seconds);
        for (const [second, secondRules] of rights) {
          if (!seconds.has(second) && firstRules.some((a) => secondRules.some((b) => this.ends.mayShareText(a, b)))) {
            seconds.add(second);
            places.push([firstRules[0], secondRules[0]]);
          }
          isListed ||= seconds.has(second);
        }
      }
      // The place must not vanish from the report.
      return isListed ? places : [[lefts[0][1][0], rights[0][1][0]]];
    });
  }

  /** The productions to report for a place. A list or a group has none of its own, so those that use it are reported. */
  private productionsAt(symbol: number, own: readonly (Production | undefined)[]): Production[][] {
    const declared = (each: Production | undefined): Production => this.model.language.ownerOf(each as Production);
    if (own[0] && own[1]) return [[...new Set(own.map(declared))].sort((a, b) => compareTexts(a.key, b.key))];
    return usesOf(this.model, symbol).map(([{ production }]) => [declared(production)]);
  }
}

/**
 * A production whose removal would remove this ambiguity. A chain production is avoided, since too much depends on it.
 */
function culpritOf(readings: Readings): Production | undefined {
  const involved = differingProductions(readings);
  return involved.find((production) => !isChain(production)) ?? involved[0];
}
