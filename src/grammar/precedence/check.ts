// The faults of `@precedence`, `@brackets` and `@prefer`. A sum may supply a production or close a cycle, so each
// sum is checked.
import { Failure, Faults } from "../../text/diagnostic.ts";
import type { Language } from "../language.ts";
import { checkPreferences } from "../preferences.ts";
import { encloses } from "../symbols.ts";
import { againstLadder, notBrackets } from "./errors.ts";
import { isOpen, rungOf, SIDES } from "./operators.ts";
import { Order } from "./order.ts";

export function checkPrecedence(language: Language): Language {
  const faults = new Faults();
  for (const [key, { span }] of language.brackets) {
    const production = language.productions.get(key);
    if (production && !encloses(production)) faults.add(notBrackets(span, production));
  }
  faults.attempt(() => {
    const order = new Order(language.precedence.values());
    order.check();
    if (language.precedence.size > 0) checkLadders(language, order);
  });
  faults.attempt(() => checkPreferences(language));
  faults.throwIfAny();
  return language;
}

/** An operand from a lower rung of a ladder cannot hold an operator of this one, whatever is declared. */
function checkLadders(language: Language, order: Order): void {
  const ranked = language.declared.filter(({ key }) => order.has(key));
  for (const fixed of ranked) {
    for (const side of SIDES) {
      const rung = rungOf(language, fixed, side);
      if (rung === undefined) continue;
      // Where the ladder's operand is on the right, the ladder groups to the left, and the other way round.
      const facing = side === "right" ? "left" : "right";
      for (const rival of ranked) {
        if (rival.nonterminal !== fixed.nonterminal || !isOpen(rival, facing)) continue;
        const [first, second] = side === "right" ? [fixed, rival] : [rival, fixed];
        if ((order.grouping(first.key, second.key) ?? facing) === facing) continue;
        const place = order.isSameLevel(fixed.key, rival.key)
          ? order.associativityOf(fixed.key)?.[0]
          : order.path(rival.key, fixed.key).find(({ isStrict }) => isStrict)?.from;
        throw new Failure(againstLadder(place?.span, fixed, rival, side, rung));
      }
    }
  }
}
