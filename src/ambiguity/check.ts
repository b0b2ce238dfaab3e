import type { Reduced } from "../algebra/evaluate.ts";
import { languageOf } from "../algebra/operations.ts";
import type { Production } from "../grammar/language.ts";
import type { Diagnostic } from "../text/diagnostic.ts";
import { OBJECT_BYTES, reserveMemory } from "../text/memory.ts";
import type { Steps } from "./provers/prover.ts";
import { idleDeclarations } from "./report/declarations.ts";
import { joinedLiterals, undefinedNames, unproductiveNames } from "./report/warnings.ts";
import { Stages } from "./stages.ts";
import { type Subject, subjectsOf } from "./subjects.ts";
import { type AmbiguityFinding, oneForEachCause } from "./witnesses/causes.ts";
import { findTakeovers, type Takeover } from "./witnesses/takeovers.ts";

export type Verdict = "unambiguous" | "ambiguous" | "undecided";

/** A place that was neither cleared nor shown ambiguous: two productions, or one that may match a text in two ways. */
export interface Undecided {
  readonly subject: Subject;
  readonly productions: readonly Production[];
}

export interface Findings {
  readonly verdict: Verdict;
  readonly ambiguities: readonly AmbiguityFinding[];
  readonly undecided: readonly Undecided[];
  /** The places at which `@prefer` and `@greedy` are proved to choose one tree for every text. */
  readonly settled: readonly Undecided[];
  readonly takeovers: readonly Takeover[];
  /** The productions with `@since` that have dropped out of the source. */
  readonly dropped: readonly Production[];
}

export const DEFAULT_SECONDS: number = 10;
const WORK_BETWEEN_TICKS: number = 200;
/** When a term has several grammars, each gets this much work before it is the next one's turn. */
const WORK_PER_TURN: number = 5000;

/** Checks every grammar of a term. The caller drives the steps, and may ask for the findings after any of them. */
export class Check {
  private readonly subjects: readonly Subject[];
  private readonly analyses: readonly Stages[];
  private readonly takeovers: Takeover[] = [];

  constructor(
    private readonly reduced: Reduced,
    start?: string,
  ) {
    this.subjects = subjectsOf(reduced, start);
    this.analyses = this.subjects.map((subject) => new Stages(subject));
  }

  /** Warnings about what weakens the verdict, such as an undefined name, or is probably not what the author meant. */
  get warnings(): Diagnostic[] {
    const all = this.subjects.flatMap(({ language }, i) => [
      ...undefinedNames(language, this.reduced),
      ...unproductiveNames(language, this.analyses[i].first.unproductive),
    ]);
    all.push(...joinedLiterals(this.reduced), ...idleDeclarations(this.reduced));
    return [...new Map(all.map((each) => [each.message, each])).values()];
  }

  *steps(): Steps<void> {
    const [source] = this.subjects;
    // For an inverse, a keyword that takes over a text is already reported as an ambiguity.
    const sums = this.subjects.some(({ role }) => role === "inverse") ? [] : this.reduced.sums;
    const takeovers = findTakeovers(source, sums, (found) => this.takeovers.push(found));
    yield* roundRobin([...this.analyses.map((analysis) => analysis.decide()), takeovers]);
  }

  /** Takes steps until `performance.now()` passes `deadline`. Returns true if the check finished before that. */
  runUntil(deadline: number, tick?: () => void): boolean {
    let sinceTick = 0;
    for (const work of this.steps()) {
      reserveMemory((work + 1) * OBJECT_BYTES);
      sinceTick += work + 1;
      if (sinceTick < WORK_BETWEEN_TICKS) continue;
      sinceTick = 0;
      if (performance.now() > deadline) return false;
      tick?.();
    }
    return true;
  }

  /** Only searches for witnesses. The limit is `work` for each grammar, so the result is the same on every machine. */
  quickSearch(work: number): readonly AmbiguityFinding[] {
    for (const analysis of this.analyses) Array.from(analysis.first.quickSearch(work));
    return this.findings.ambiguities;
  }

  get findings(): Findings {
    const { subjects, analyses, takeovers } = this;
    const all = analyses.flatMap((analysis) => analysis.ambiguities);
    const ambiguities = oneForEachCause(all);
    const keyOf = (productions: readonly Production[]): string => productions.map(({ key }) => key).join();
    // A place that stays open with an advised declaration leaves the advice unproved, even if it has a witness without.
    const shown = new Set(all.filter(({ missing }) => !missing).map(({ productions }) => keyOf(productions)));
    const listed = (placesOf: (analysis: Stages) => Production[][]): Undecided[] =>
      analyses.flatMap((analysis, i) => {
        const places = new Map(placesOf(analysis).map((productions) => [keyOf(productions), productions]));
        return [...places.keys()]
          .filter((key) => !shown.has(key))
          .sort()
          .map((key) => ({ subject: subjects[i], productions: places.get(key) as Production[] }));
      });
    const undecided = listed((analysis) => analysis.undecided);
    // Several places may be reported under the same productions, and then all of them must be settled.
    const doubted = new Set([...undecided, ...all].map(({ productions }) => keyOf(productions)));
    const settled = listed(({ first }) => first.settled).filter(({ productions }) => !doubted.has(keyOf(productions)));
    const verdict = ambiguities.length > 0 ? "ambiguous" : undecided.length > 0 ? "undecided" : "unambiguous";
    return {
      verdict,
      ambiguities,
      undecided,
      settled,
      takeovers,
      dropped: [...languageOf(this.reduced).dropped.values()],
    };
  }
}

function* roundRobin(computations: readonly Steps<void>[]): Steps<void> {
  const running = new Set(computations);
  for (const steps of running) {
    running.delete(steps);
    let done = 0;
    for (let next = steps.next(); !next.done; next = steps.next()) {
      yield next.value;
      done += next.value;
      if (done < WORK_PER_TURN) continue;
      running.add(steps);
      break;
    }
  }
}
