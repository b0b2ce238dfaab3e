import { isFree } from "./guards.ts";
import type { Language, Production } from "./language.ts";

/** `A.p : B` */
export function isChain({ symbols, isGroup }: Production): boolean {
  return !isGroup && symbols.length === 1 && symbols[0].kind === "name" && isFree(symbols[0]);
}

/** For `from` and each name that chain productions lead to from it: a shortest such path, outermost first. */
export function chainsFrom(language: Language, from: string): Map<string, readonly Production[]> {
  const paths = new Map<string, readonly Production[]>([[from, []]]);
  for (const [name, path] of paths) {
    for (const chain of language.productionsOf(name).filter(isChain)) {
      if (!paths.has(chain.slots[0].name)) paths.set(chain.slots[0].name, [...path, chain]);
    }
  }
  return paths;
}

/** `from` and every name that it leads to through any productions. */
export function reachableFrom(language: Language, from: string): Set<string> {
  const reached = new Set([from]);
  for (const name of reached) {
    for (const { slots } of language.productionsOf(name)) for (const slot of slots) reached.add(slot.name);
  }
  return reached;
}

/** `name` and all from which chain productions lead to it, the nearest first. */
export function namesAbove(language: Language, name: string): Set<string> {
  const chains = language.declared.filter(isChain);
  const reached = new Set([name]);
  for (const each of reached)
    for (const { nonterminal, slots } of chains) if (slots[0].name === each) reached.add(nonterminal);
  return reached;
}

/**
 * `name` and all whose text can be its whole text: through chain productions, and through those without literals whose
 * other parts may be absent.
 */
export function namesWrappedBy(language: Language, name: string): Set<string> {
  const reached = new Set([name]);
  for (const each of reached) {
    for (const { symbols, slots } of language.productionsOf(each)) {
      const needed = slots.filter((slot) => slot.kind === "name" || slot.repeat === "+");
      if (slots.length < symbols.length || needed.length > 1) continue;
      for (const slot of needed.length > 0 ? needed : slots) reached.add(slot.name);
    }
  }
  return reached;
}

/** Whether some trees of `name`, once unwrapped, can stand as a `place`. */
export function shareTrees(language: Language, place: string, name: string): boolean {
  const wrapped = namesWrappedBy(language, name);
  return [...chainsFrom(language, place).keys()].some((each) => wrapped.has(each));
}
