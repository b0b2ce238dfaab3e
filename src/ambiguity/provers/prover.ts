import type { GrammarPlace, PlainGrammar } from "../model/plain-grammar.ts";

/** A computation that can be abandoned between its steps. Each step yields the amount of work that it did. */
export type Steps<Result> = Generator<number, Result, void>;

/**
 * A method of proof. It calls `clear` for each of the `places` at which it proves that there is no innermost ambiguity.
 * It may fail to clear a harmless place, but must never clear an ambiguous one.
 *
 * An innermost ambiguity is a pair of different trees for one text, such that wherever both have the same nonterminal
 * over the same part of the text, except at the root, they have the same subtree. Every ambiguous grammar has one. So a
 * grammar is unambiguous if each place is cleared by some prover, not necessarily the same one.
 */
export type Prover = (
  grammar: PlainGrammar,
  places: readonly GrammarPlace[],
  clear: (place: GrammarPlace) => void,
) => Steps<void>;

/** The same prover, run on the mirrored grammar. */
export function backwards(prover: Prover): Prover {
  return (
    grammar: PlainGrammar,
    places: readonly GrammarPlace[],
    clear: (place: GrammarPlace) => void,
  ): Steps<void> => {
    const mirrored = grammar.mirrored();
    return prover(
      mirrored,
      places.map(([a, b]) => [mirrored.rules[a.index], mirrored.rules[b.index]]),
      clear,
    );
  };
}

/** Runs `steps` until they end or have done more than `most` work. Returns true if they ended. */
export function* atMost(most: number, steps: Steps<void>): Steps<boolean> {
  let done = 0;
  for (const work of steps) {
    yield work;
    done += work;
    if (done > most) return false;
  }
  return true;
}
