// `@precedence` as it was written. Productions are given by their keys, since a later sum may supply them.
import type { Span } from "../../text/source.ts";

export type Associativity = "left" | "right" | "none";

/** A production's key within a declaration. */
export interface Mention {
  readonly key: string;
  readonly span: Span;
}

/** Operators that bind equally tightly. */
export interface Level {
  readonly members: readonly Mention[];
  /** Absent for a single operator, of which the declaration says nothing but its place. */
  readonly associativity?: Associativity;
}

/** One declaration: its levels, the tightest first. */
export type Ranking = readonly Level[];

/** What `@brackets` says of one production. */
export interface BracketsMention {
  readonly span: Span;
  /** Whether even a pair that a template has written is left out where it is not needed. */
  readonly isMinimal: boolean;
}

export function formatRanking(ranking: Ranking): string {
  const level = ({ members, associativity }: Level): string => {
    const keys = members.map(({ key }) => key).sort();
    return associativity ? `${associativity}(${keys.join(", ")})` : keys[0];
  };
  return ranking.map(level).join(" > ");
}

/** By their text, so that a sum has each one once. */
export function byText(rankings: Iterable<Ranking>): Map<string, Ranking> {
  return new Map(Array.from(rankings, (each) => [formatRanking(each), each]));
}

export function renamedRanking(ranking: Ranking, rename: (key: string) => string): Ranking {
  return ranking.map((level) => ({
    ...level,
    members: level.members.map(({ key, span }) => ({ key: rename(key), span })),
  }));
}

/** The declarations without one operator. The others keep their order, also where it followed from that one. */
export function withoutOperator(rankings: readonly Ranking[], key: string): Ranking[] {
  const hasIt = (level: Level): boolean => level.members.some((each) => each.key === key);
  const mate = rankings
    .flatMap((ranking) => ranking.filter(hasIt).flatMap(({ members }) => members))
    .find((each) => each.key !== key);
  // Another operator of its level can stand for it everywhere.
  const replaced = (level: Level): Level[] => {
    if (!hasIt(level)) return [level];
    const others = level.members.filter((each) => each.key !== key && each.key !== mate?.key);
    return mate ? [{ ...level, members: [mate, ...others] }] : [];
  };
  const neighbours = (ranking: Ranking, step: number): Level[] =>
    ranking.flatMap((level, i) =>
      hasIt(level) && ranking[i + step] ? { members: ranking[i + step].members.slice(0, 1) } : [],
    );
  // Otherwise, what is tighter in one declaration must be joined to what is looser in another.
  const bridges = (mate ? [] : rankings).flatMap((one) =>
    neighbours(one, -1).flatMap((tighter) =>
      rankings.flatMap((other) => (other === one ? [] : neighbours(other, 1).map((looser) => [tighter, looser]))),
    ),
  );
  const rest = rankings.flatMap((ranking): Ranking[] => {
    if (!ranking.some(hasIt)) return [ranking];
    const levels = ranking.flatMap(replaced);
    return levels.length > 1 || levels[0]?.associativity ? [levels] : [];
  });
  return [...rest, ...bridges];
}

export function nonterminalOf(key: string): string {
  return key.slice(0, key.indexOf("."));
}
