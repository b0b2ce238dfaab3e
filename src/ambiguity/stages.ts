// Unordered operators are ambiguous in every combination, which would bury all other causes. So once a witness shows
// that a nonterminal lacks a `@precedence`, the analysis starts again on the language with the declaration that the
// report will advise. That checks the advice, and whatever it still finds is an ambiguity of the original too.
import { type MissingPrecedence, precedenceThatSettles } from "../grammar/hints/missing-precedence.ts";
import type { Production } from "../grammar/language.ts";
import { Analysis } from "./analysis.ts";
import { atMost, type Steps } from "./provers/prover.ts";
import type { Subject } from "./subjects.ts";
import { type AmbiguityFinding, ambiguityOf } from "./witnesses/causes.ts";

/** The verdict is known by then, so an amended language gets only this many times the work of a usual proof. */
const AMENDED_SHARE: number = 4;

/** The analyses of one grammar of a term: of the grammar itself, and then with each declaration that it lacks. */
export class Stages {
  readonly first: Analysis;
  private last: Analysis;
  private readonly found: AmbiguityFinding[] = [];
  /** How many of the last analysis' witnesses are in `found`. */
  private taken: number = 0;
  private spent: number = 0;
  /** What the language of the last analysis lacks. */
  private missing: MissingPrecedence | undefined;

  constructor(readonly subject: Subject) {
    this.first = new Analysis(subject.language, subject.starts, subject.role === "inverse");
    this.last = this.first;
  }

  get ambiguities(): readonly AmbiguityFinding[] {
    this.takeWitnesses();
    return this.found;
  }

  get undecided(): Production[][] {
    return this.last.undecided;
  }

  *decide(): Steps<void> {
    yield* this.untilPrecedenceIsMissed();
    while (this.missing) {
      this.last = new Analysis(this.missing.amended, this.subject.starts);
      this.taken = 0;
      this.missing = undefined;
      yield* atMost(AMENDED_SHARE * this.last.usualWork, this.untilPrecedenceIsMissed());
    }
  }

  private *untilPrecedenceIsMissed(): Steps<void> {
    for (const work of this.last.decide(this.spent)) {
      this.spent += work;
      yield work;
      this.takeWitnesses();
      if (this.missing) return;
    }
    this.takeWitnesses();
  }

  private takeWitnesses(): void {
    const { subject, last } = this;
    for (; this.taken < last.witnesses.length; this.taken++) {
      const witness = last.witnesses[this.taken];
      // To an inverse, a declaration would only hide one of two programs that have the same image.
      const missing =
        subject.role === "inverse" ? undefined : precedenceThatSettles(witness.language, witness.readings);
      this.found.push(ambiguityOf(witness, subject, missing));
      this.missing ??= missing;
    }
  }
}
