import type { Language, Production } from "./language.ts";

/** `A.p : B` */
export function isChain({ symbols, isGroup }: Production): boolean {
  return !isGroup && symbols.length === 1 && symbols[0].kind === "name" && symbols[0].spacing === "free";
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
