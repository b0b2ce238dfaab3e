// A macro without idx(base) + reads its own productions and nothing else. Its errors then have that one cause.
import { addTransformations, overwrite } from "../cata/operators/operators.ts";
import { identity, Transformation } from "../cata/transformation.ts";
import { reachableFrom } from "../grammar/chains.ts";
import { undefinedNamesOf } from "../grammar/hints/name-hints.ts";
import type { Language } from "../grammar/language.ts";
import { type Details, Faults } from "../text/diagnostic.ts";
import { textAt } from "../text/source.ts";
import type { Reduced } from "./evaluate.ts";

/** A target's term that is longer than this is not repeated in the advice. */
const LONGEST_QUOTED: number = 60;

/**
 * Advice for a term with a transformation whose target is missing from the term's source. It is given if the target
 * defines a name that the source uses in vain, or if the completed source `helps` with the fault at hand.
 */
export function forgottenIdx(reduced: Reduced, helps: (completed: Language) => boolean): Details | undefined {
  const { constant, constants = [] } = reduced;
  if (!(constant instanceof Transformation)) return undefined;
  const { source } = constant;
  for (const { value, at, targetAt } of constants) {
    const { target } = value;
    const own = value.source.declared;
    // Otherwise the term goes on to restrict or to rename this source, and the advice would not hold.
    if (!own.every((each) => source.productions.get(each.key)?.span === each.span)) continue;
    const lacking = target.declared.map(({ key }) => key).filter((key) => !source.productions.has(key));
    // A source that only had a few productions removed has not forgotten its base.
    if (lacking.length * 2 < target.declared.length) continue;
    if (!own.some(({ nonterminal }) => target.nonterminals.has(nonterminal))) continue;
    const faults = new Faults();
    const sum = faults.attempt(() => addTransformations(identity(target), value, at));
    const completed = sum ?? faults.attempt(() => overwrite(identity(target), value, at));
    if (!completed) continue;
    const needed = own.flatMap(({ nonterminal }) => [...reachableFrom(source, nonterminal)]);
    const supplies = undefinedNamesOf(source).some((name) => needed.includes(name) && target.defines(name));
    if (!supplies && !helps(completed.source)) continue;
    const base = targetAt.end - targetAt.start > LONGEST_QUOTED ? "…" : textAt(targetAt).replace(/\s+/g, " ");
    return {
      notes: [{ span: at, message: "this transformation reads only its own productions, not the rest of its target" }],
      help: `write idx(${base}) ${sum ? "+" : "<<"} before it`,
    };
  }
  return undefined;
}
