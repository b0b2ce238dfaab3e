import { alphabetOf, exampleInBoth } from "./decide.ts";
import { NOTHING, type Regex } from "./regex.ts";

/** A group of this many is compared pair by pair. */
const FEW: number = 16;
/** The groups that are split, for each regex. Patterns that never part would have no end of them. */
const SPLITS: number = 8;

/** The regexes that may still match after some text: the index of each, and what is left of it. */
type Group = readonly (readonly [index: number, rest: Regex])[];

/**
 * For each regex, the indexes of those that may share a text with it. They are read side by side, as in a trie, and
 * only those that stay together are compared, so a thousand keywords do not cost a million comparisons.
 */
export function overlaps(regexes: readonly Regex[]): Set<number>[] {
  const shared = regexes.map(() => new Set<number>());
  const suspects = new Map<number, readonly [Regex, Regex]>();
  const suspect = (group: Group): void => {
    for (const [at, [i, left]] of group.entries()) {
      for (const [j, right] of group.slice(at + 1)) {
        // Two that meet after several texts are compared whole, so that no pair is compared twice.
        const pair = i * regexes.length + j;
        suspects.set(pair, suspects.has(pair) ? [regexes[i], regexes[j]] : [left, right]);
      }
    }
  };
  const alphabet = regexes.length > FEW ? alphabetOf(regexes) : [];
  const groups = new Map<string, Group>([["", [...regexes.entries()]]]);
  for (const group of groups.values()) {
    if (group.length <= FEW) {
      suspect(group);
      continue;
    }
    if (groups.size > SPLITS * regexes.length) {
      suspect([...regexes.entries()]);
      break;
    }
    const ended = group.filter(([, rest]) => rest.acceptsEmpty);
    for (const [i] of ended) for (const [j] of ended) shared[i].add(j);
    for (const codePoint of alphabet) {
      const next = group.map(([i, rest]) => [i, rest.after(codePoint)] as const).filter(([, rest]) => rest !== NOTHING);
      if (next.length > 1) groups.set(next.map(([i, { id }]) => `${i}:${id}`).join(), next);
    }
  }
  for (const [i, regex] of regexes.entries()) suspects.set(i * regexes.length + i, [regex, regex]);
  for (const [pair, [left, right]] of suspects) {
    const [i, j] = [Math.floor(pair / regexes.length), pair % regexes.length];
    if (shared[i].has(j) || exampleInBoth(left, right) === undefined) continue;
    shared[i].add(j);
    shared[j].add(i);
  }
  return shared;
}
