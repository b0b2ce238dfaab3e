// Groups witnesses by their cause, so that each fault in a grammar is reported once.
import type { Sum } from "../../algebra/evaluate.ts";
import { isChain } from "../../grammar/chains.ts";
import type { MissingPrecedence } from "../../grammar/hints/missing-precedence.ts";
import type { Language, Production } from "../../grammar/language.ts";
import { formatRanking } from "../../grammar/precedence/declarations.ts";
import { differingProductions } from "../../grammar/syntax/readings.ts";
import type { Span } from "../../text/source.ts";
import { compareTexts } from "../../text/words.ts";
import type { Subject } from "../subjects.ts";
import type { Witness } from "./witness.ts";

export interface AmbiguityFinding extends Witness {
  readonly subject: Subject;
  /** The productions at the readings' roots: two for a vertical ambiguity, and one for a horizontal one. */
  readonly productions: readonly Production[];
  /** All the productions in which the readings differ, including those at the roots. */
  readonly involved: readonly Production[];
  /** The declaration whose lack is the cause, if that is the cause. */
  readonly missing?: MissingPrecedence;
}

export function ambiguityOf(witness: Witness, subject: Subject, missing?: MissingPrecedence): AmbiguityFinding {
  const [a, b] = witness.readings;
  const readings = compareTexts(a.production.key, b.production.key) > 0 ? ([b, a] as const) : witness.readings;
  const productions = [...new Set(readings.map(({ production }) => production))];
  const involved = differingProductions(readings).filter(({ isGroup }) => !isGroup);
  return { ...witness, readings, subject, productions, involved, missing };
}

/**
 * The shortest ambiguity for each cause. Two ambiguities have the same cause if most productions of one are among those
 * of the other, since they then differ only in their context. A single production is a cause of its own, because
 * narrowing it against another does not fix its associativity. All that a nonterminal's `@precedence` lacks is one cause.
 */
export function oneForEachCause(ambiguities: readonly AmbiguityFinding[]): AmbiguityFinding[] {
  const size = ({ text }: AmbiguityFinding): number => text.split(/\s+/).length;
  const keys = ({ productions }: AmbiguityFinding): string => productions.map(({ key }) => key).join();
  const sorted = ambiguities.toSorted((a, b) => size(a) - size(b) || compareTexts(keys(a), keys(b)));
  const kept: AmbiguityFinding[] = [];
  for (const later of sorted) if (!kept.some((earlier) => haveOneCause(earlier, later))) kept.push(later);
  return kept;
}

const SAME_CAUSE_SHARE: number = 0.7;

function haveOneCause(...two: readonly AmbiguityFinding[]): boolean {
  const [x, y] = two.map(({ missing }) => missing && formatRanking(missing.ranking));
  if (x || y) return x === y;
  const [a, b] = two.map(({ productions }) => productions.map(({ span }) => span));
  if (a.length === b.length && a.every((span) => b.includes(span))) return true;
  const [fewer, more] = two.map(essentials).sort((a, b) => a.size - b.size);
  const shared = [...fewer].filter((span) => more.has(span)).length;
  return (fewer.size > 1 || more.size === 1) && shared > fewer.size * SAME_CAUSE_SHARE;
}

/**
 * The productions that identify an ambiguity's cause. They are given by their spans, which are the same in every
 * grammar of the term. Chain productions count only if little else differs.
 */
function essentials({ involved, productions }: AmbiguityFinding): Set<Span> {
  const nonChains = involved.filter((each) => !isChain(each));
  // A list that can be split in two ways is the same cause in every production that contains such a list.
  if (productions.length === 1 && nonChains.length > 3) return new Set(nonChains.slice(1).map(({ span }) => span));
  return new Set(
    (nonChains.length < productions.length ? [...nonChains, ...productions] : nonChains).map(({ span }) => span),
  );
}

/**
 * The first sum that has all these productions although neither of its sides does. They are compared by their spans,
 * which a renaming keeps.
 */
export function sumThatJoined(productions: readonly Production[], sums: readonly Sum[]): Sum | undefined {
  const hasAll = (...languages: Language[]): boolean => {
    const spans = new Set(languages.flatMap((each) => Array.from(each.productions.values(), ({ span }) => span)));
    return productions.every(({ span }) => spans.has(span));
  };
  return sums.find(({ left, right }) => hasAll(left, right) && !hasAll(left) && !hasAll(right));
}
