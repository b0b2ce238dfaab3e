import type { Language } from "../../grammar/language.ts";
import { nameOf } from "../../grammar/name-equality.ts";
import { isChoice } from "../../grammar/syntax/folds.ts";
import { resolve } from "../../grammar/syntax/resolve.ts";
import { type Fold, subtrees } from "../../grammar/syntax/tree.ts";
import { Failure } from "../../text/diagnostic.ts";
import { usedOutsideRound } from "../macro-errors.ts";
import type { Rule } from "../transformation.ts";
import { namesOf, roundsAround } from "./hygiene.ts";

/** Fails if a rule binds a name in the step of a fold and uses it outside, where each round's spelling is unknown. */
export function checkRounds(rule: Rule, target: Language): void {
  const { tree, binders } = namesOf(rule, target);
  const rounds = roundsAround(tree);
  if (![...binders.keys()].some((token) => rounds.get(token)?.length)) return;
  const { names, twinned } = resolve(tree, target);
  for (const [token, own] of names) {
    if (!own || !binders.has(token) || rule.fresh.has(token.text)) continue;
    const folds = rounds.get(own.token) ?? [];
    const leaves = folds.some(
      (fold) => !rounds.get(token)?.includes(fold) && !(twinned.has(own.token) && isChoice(fold)),
    );
    // The seed of a prefix comes after the repeated text, so a reader would take such a name there for the round's.
    const fold = folds.at(-1);
    const isHidden = (): boolean => {
      const inSeed = subtrees((fold as Fold).seed);
      return [...names].some(
        ([use, binder]) =>
          nameOf(use.text, target) === nameOf(token.text, target) &&
          inSeed.has(use) &&
          !(binder && inSeed.has(binder.token)),
      );
    };
    const isPrefix = token === own.token && own.meetsGap && fold?.direction === "right" && !isChoice(fold);
    if (leaves || (isPrefix && isHidden())) throw new Failure(usedOutsideRound(rule, token.text));
  }
}
