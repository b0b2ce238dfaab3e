import type { GrammarPlace, PlainGrammar } from "../model/plain-grammar.ts";
import { Lockstep, type Meeting } from "./lockstep.ts";
import type { Prover, Steps } from "./prover.ts";
import type { StackMemory } from "./stacks.ts";

/** A meeting that is real in tokens may still be none in text, so a place gets this many tries. */
const TRIES: number = 30;
const TRIES_IF_FORGETFUL: number = 2;

/** With this memory every meeting is real, and the test is a search that finds the shortest witnesses first. */
export const TOTAL_RECALL: StackMemory = { depth: Infinity, keepsShared: true };

/** Clears the places at which two readers in lockstep never meet. `confirm` says whether a meeting is an ambiguity. */
export function noncanonicalTest(
  memory: StackMemory,
  confirm: (meeting: Meeting) => boolean = (): boolean => false,
): Prover {
  return function* (
    grammar: PlainGrammar,
    places: readonly GrammarPlace[],
    clear: (place: GrammarPlace) => void,
  ): Steps<void> {
    const allowed = memory === TOTAL_RECALL || memory.givesUp ? TRIES : TRIES_IF_FORGETFUL;
    const unmet = new Map(places.map((place) => [grammar.keyOf(place), place]));
    const tries = new Map(Array.from(unmet.keys(), (key) => [key, allowed]));
    const roots = new Set(places.map(([{ lhs }]) => lhs));
    const lockstep = new Lockstep(grammar, roots, memory, (meeting) => {
      const key = grammar.keyOf(meeting.place);
      const left = tries.get(key);
      if (left === undefined) return;
      unmet.delete(key);
      if (confirm(meeting) || left === 1) tries.delete(key);
      else tries.set(key, left - 1);
    });
    for (let done = 0; tries.size > 0 && lockstep.advance(); done = lockstep.work) yield lockstep.work - done;
    if (!memory.givesUp) for (const place of unmet.values()) clear(place);
  };
}
