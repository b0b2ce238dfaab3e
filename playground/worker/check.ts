import { Check } from "../../src/ambiguity/check.ts";
import { ambiguityFound, describeFindings, summaryOf } from "../../src/ambiguity/report/report.ts";
import { isShipped } from "../../src/api/files.ts";
import type { AmbiguityCheck, Problem, RequestOf } from "../protocol.ts";
import { asProblem } from "./problems.ts";
import { evaluated } from "./term.ts";
import { picturesOf } from "./tree-diff.ts";

const MAX_DRAWN: number = 10;

export function check({ term, seconds }: RequestOf<"check">): AmbiguityCheck {
  const { reduced } = evaluated(term);
  const checking = new Check(reduced);
  const isFinished = checking.runUntil(performance.now() + seconds * 1000);
  const { findings, warnings } = checking;
  // An ambiguous grammar still runs every program that has one reading.
  const asWarning = (problem: Problem): Problem =>
    problem.severity === "error" ? { ...problem, severity: "warning" } : problem;
  return {
    verdict: findings.verdict,
    isFinished,
    summary: summaryOf(findings),
    problems: [...warnings, ...describeFindings(findings, reduced.sums, isShipped)].map(asProblem).map(asWarning),
    ambiguities: findings.ambiguities.slice(0, MAX_DRAWN).map((ambiguity) => {
      const { nonterminal, subject, text, readings } = ambiguity;
      const grammar = {
        language: "grammar",
        source: "source",
        target: "target",
        middle: "middle language",
        inverse: "what inv reads",
      };
      return {
        title: `In the ${grammar[subject.role]}, as ${nonterminal}`,
        text,
        pictures: picturesOf(readings),
        help: ambiguityFound(ambiguity, reduced.sums, isShipped).help,
      };
    }),
  };
}
