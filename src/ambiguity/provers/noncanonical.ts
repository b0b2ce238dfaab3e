import type { GrammarPlace, PlainGrammar } from "../model/plain-grammar.ts";
import { Lockstep, type Meeting } from "./lockstep.ts";
import type { Prover, Steps } from "./prover.ts";
import type { StackBound } from "./stacks.ts";

/**
 * How many meetings are tried for each place. Even a real meeting of tokens may have no text that scans as those
 * tokens. With summarised stacks most meetings are false, so fewer are tried.
 */
const TRIES: number = 30;
const TRIES_IF_APPROXIMATE: number = 2;

/** With no bound every meeting is real, and the test becomes a search that finds the shortest witnesses first. */
export const UNBOUNDED_STACK: StackBound = { depth: Infinity, keepsShared: true };

/**
 * The prover for `Lockstep`: it clears the places at which the two parsers never meet. `confirm` says whether a meeting
 * is a real ambiguity.
 */
export function noncanonicalTest(
  bound: StackBound,
  confirm: (meeting: Meeting) => boolean = (): boolean => false,
): Prover {
  return function* (
    grammar: PlainGrammar,
    places: readonly GrammarPlace[],
    clear: (place: GrammarPlace) => void,
  ): Steps<void> {
    const allowed = bound === UNBOUNDED_STACK || bound.givesUp ? TRIES : TRIES_IF_APPROXIMATE;
    const unmet = new Map(places.map((place) => [grammar.keyOf(place), place]));
    const tries = new Map(Array.from(unmet.keys(), (key) => [key, allowed]));
    const roots = new Set(places.map(([{ lhs }]) => lhs));
    const lockstep = new Lockstep(grammar, roots, bound, (meeting) => {
      const key = grammar.keyOf(meeting.place);
      const left = tries.get(key);
      if (left === undefined) return;
      unmet.delete(key);
      if (confirm(meeting) || left === 1) tries.delete(key);
      else tries.set(key, left - 1);
    });
    for (let done = 0; tries.size > 0 && lockstep.advance(); done = lockstep.work) yield lockstep.work - done;
    if (!bound.givesUp) for (const place of unmet.values()) clear(place);
  };
}
