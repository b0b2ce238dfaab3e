import type { GrammarPlace, PlainGrammar } from "../model/plain-grammar.ts";

/** A computation that can be given up between its steps. It yields the work done since the last one. */
export type Steps<Result> = Generator<number, Result, void>;

/**
 * A method of proof. It calls `clear` for each of the places that it finds free of innermost ambiguities: pairs of trees
 * of one text that agree wherever they have one nonterminal over one piece, but for their root. Every ambiguous grammar
 * has such a pair, so methods can share the places among them.
 */
export type Prover = (
  grammar: PlainGrammar,
  places: readonly GrammarPlace[],
  clear: (place: GrammarPlace) => void,
) => Steps<void>;

/** The same method on the texts read backwards. */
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

/** Passes on the steps of a computation until it ends, which gives true, or has done `most` work. */
export function* atMost(most: number, steps: Steps<void>): Steps<boolean> {
  let done = 0;
  for (const work of steps) {
    yield work;
    done += work;
    if (done > most) return false;
  }
  return true;
}
