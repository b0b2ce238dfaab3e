import { alphabetOf, exampleInBoth } from "./decide.ts";
import { NOTHING, type Regex } from "./regex.ts";

/** A group of at most this many regexes is compared pair by pair. */
const MAX_PAIRWISE: number = 16;
/** Limits the number of groups for each regex. Patterns that never separate would otherwise make groups without end. */
const GROUPS_PER_REGEX: number = 8;

/** The regexes that may still match after some text: the index of each, and its derivative by that text. */
type Group = readonly (readonly [index: number, rest: Regex])[];

/**
 * For each regex, the indexes of those that may share a text with it. The regexes are run side by side, as in a trie,
 * and only those that stay together are compared. So a thousand keywords do not cost a million comparisons.
 */
export function overlaps(regexes: readonly Regex[]): Set<number>[] {
  const shared = regexes.map(() => new Set<number>());
  const candidates = new Map<number, readonly [Regex, Regex]>();
  const addCandidates = (group: Group): void => {
    for (const [at, [i, left]] of group.entries()) {
      for (const [j, right] of group.slice(at + 1)) {
        // A pair that occurs in several groups is compared once, as whole regexes, instead of once for each group.
        const pair = i * regexes.length + j;
        candidates.set(pair, candidates.has(pair) ? [regexes[i], regexes[j]] : [left, right]);
      }
    }
  };
  const alphabet = regexes.length > MAX_PAIRWISE ? alphabetOf(regexes) : [];
  const groups = new Map<string, Group>([["", [...regexes.entries()]]]);
  for (const group of groups.values()) {
    if (group.length <= MAX_PAIRWISE) {
      addCandidates(group);
      continue;
    }
    if (groups.size > GROUPS_PER_REGEX * regexes.length) {
      addCandidates([...regexes.entries()]);
      break;
    }
    const ended = group.filter(([, rest]) => rest.acceptsEmpty);
    for (const [i] of ended) for (const [j] of ended) shared[i].add(j);
    for (const codePoint of alphabet) {
      const next = group.map(([i, rest]) => [i, rest.after(codePoint)] as const).filter(([, rest]) => rest !== NOTHING);
      if (next.length > 1) groups.set(next.map(([i, { id }]) => `${i}:${id}`).join(), next);
    }
  }
  for (const [i, regex] of regexes.entries()) candidates.set(i * regexes.length + i, [regex, regex]);
  for (const [pair, [left, right]] of candidates) {
    const [i, j] = [Math.floor(pair / regexes.length), pair % regexes.length];
    if (shared[i].has(j) || exampleInBoth(left, right) === undefined) continue;
    shared[i].add(j);
    shared[j].add(i);
  }
  return shared;
}
