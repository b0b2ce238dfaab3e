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

export function nonterminalOf(key: string): string {
  return key.slice(0, key.indexOf("."));
}
