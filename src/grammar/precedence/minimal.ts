// `@brackets minimal(…)`: the writer drops each pair that a template has written, and puts one back where it is needed.
// In a ladder that is where a tree's level is looser than its place, so each place must tell what it can take.
import { chainsFrom, isChain } from "../chains.ts";
import type { Language, Production } from "../language.ts";

export interface Place {
  /** The brackets that are dropped here. */
  readonly brackets: Production;
  /** The keys of the productions that those can hold, but that cannot stand here without them. */
  readonly looser: ReadonlySet<string>;
}

/** For a slot of this `type`. Undefined if no minimal brackets can stand there, or if they must stay. */
export function placeFor(language: Language, type: string): Place | undefined {
  const fitting = chainsFrom(language, type);
  const brackets = [...language.brackets]
    .flatMap(([key, { isMinimal }]) => (isMinimal && language.productions.get(key)) || [])
    .find(({ nonterminal, slots }) => fitting.has(nonterminal) && slots[0].kind === "name");
  if (!brackets) return undefined;
  const others = [...chainsFrom(language, brackets.slots[0].name).keys()].filter((name) => !fitting.has(name));
  // A token has no node by which the writer could tell that it needs brackets.
  if (others.some((name) => !language.nonterminals.has(name))) return undefined;
  const looser = others.flatMap((name) => language.productionsOf(name).filter((each) => !isChain(each)));
  return { brackets, looser: new Set(looser.map(({ key }) => key)) };
}
