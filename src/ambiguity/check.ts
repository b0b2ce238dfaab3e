import type { Reduced } from "../algebra/evaluate.ts";
import type { Production } from "../grammar/language.ts";
import type { Diagnostic } from "../text/diagnostic.ts";
import { OBJECT_BYTES, reserveMemory } from "../text/memory.ts";
import { Analysis } from "./analysis.ts";
import type { Steps } from "./provers/prover.ts";
import { barrenNames, joinedLiterals, undefinedNames } from "./report/warnings.ts";
import { type Subject, subjectsOf } from "./subjects.ts";
import { type AmbiguityFinding, ambiguityOf, oneForEachCause } from "./witnesses/causes.ts";
import { findTakeovers, type Takeover } from "./witnesses/takeovers.ts";

export type Verdict = "unambiguous" | "ambiguous" | "undecided";

/** A place that was neither cleared nor shown ambiguous: two productions, or one that may be cut in two ways. */
export interface Undecided {
  readonly subject: Subject;
  readonly productions: readonly Production[];
}

export interface Findings {
  readonly verdict: Verdict;
  readonly ambiguities: readonly AmbiguityFinding[];
  readonly undecided: readonly Undecided[];
  readonly takeovers: readonly Takeover[];
}

export const DEFAULT_SECONDS: number = 10;
const WORK_BETWEEN_TICKS: number = 200;
/** With several grammars, each gets this much work before the next one has its turn. */
const TURN: number = 5000;

/** Checks every grammar of a term. The caller takes the steps, and may ask for the findings after any of them. */
export class Check {
  private readonly subjects: readonly Subject[];
  private readonly analyses: readonly Analysis[];
  private readonly takeovers: Takeover[] = [];

  constructor(
    private readonly reduced: Reduced,
    start?: string,
  ) {
    this.subjects = subjectsOf(reduced, start);
    this.analyses = this.subjects.map(
      ({ language, starts, role }) => new Analysis(language, starts, role === "inverse"),
    );
  }

  /** What makes a verdict say less than it seems to, or a grammar less than its author meant. */
  get warnings(): Diagnostic[] {
    const all = this.subjects.flatMap(({ language }, i) => [
      ...undefinedNames(language, this.reduced),
      ...barrenNames(language, this.analyses[i].barren),
    ]);
    return [...new Map([...all, ...joinedLiterals(this.reduced)].map((each) => [each.message, each])).values()];
  }

  *steps(): Steps<void> {
    const [source] = this.subjects;
    // In what an inverse reads, a keyword that takes over is an ambiguity already.
    const sums = this.subjects.some(({ role }) => role === "inverse") ? [] : this.reduced.sums;
    const takeovers = findTakeovers(source, sums, (found) => this.takeovers.push(found));
    yield* inTurns([...this.analyses.map((analysis) => analysis.decide()), takeovers]);
  }

  /** Takes the steps until `performance.now()` passes `deadline`, and says whether it got to their end. */
  runUntil(deadline: number, tick?: () => void): boolean {
    let unseen = 0;
    for (const work of this.steps()) {
      reserveMemory((work + 1) * OBJECT_BYTES);
      unseen += work + 1;
      if (unseen < WORK_BETWEEN_TICKS) continue;
      unseen = 0;
      if (performance.now() > deadline) return false;
      tick?.();
    }
    return true;
  }

  /** Only looks for witnesses, with this much work for each grammar, so the result is the same on every machine. */
  glance(work: number): readonly AmbiguityFinding[] {
    for (const analysis of this.analyses) Array.from(analysis.glance(work));
    return this.findings.ambiguities;
  }

  get findings(): Findings {
    const { subjects, analyses, takeovers } = this;
    const all = analyses.flatMap(({ witnesses }, i) => witnesses.map((witness) => ambiguityOf(witness, subjects[i])));
    const ambiguities = oneForEachCause(all);
    const keyOf = (productions: readonly Production[]): string => productions.map(({ key }) => key).join();
    const shown = new Set(all.map(({ productions }) => keyOf(productions)));
    const undecided = analyses.flatMap((analysis, i) => {
      const places = new Map(analysis.undecided.map((productions) => [keyOf(productions), productions]));
      return [...places.keys()]
        .filter((key) => !shown.has(key))
        .sort()
        .map((key) => ({ subject: subjects[i], productions: places.get(key) as Production[] }));
    });
    const verdict = ambiguities.length > 0 ? "ambiguous" : undecided.length > 0 ? "undecided" : "unambiguous";
    return { verdict, ambiguities, undecided, takeovers };
  }
}

function* inTurns(computations: readonly Steps<void>[]): Steps<void> {
  const running = new Set(computations);
  for (const steps of running) {
    running.delete(steps);
    let done = 0;
    for (let next = steps.next(); !next.done; next = steps.next()) {
      yield next.value;
      done += next.value;
      if (done < TURN) continue;
      running.add(steps);
      break;
    }
  }
}
