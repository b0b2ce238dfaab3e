// `@doc`, which says which comments belong to the phrase that follows them.
import { quote } from "../text/words.ts";
import type { Language } from "./language.ts";

type Docs = Language["docs"];

/** A nonterminal, and one opener of its doc comments. */
export type DocPair = readonly [name: string, opener: string];

export function docPairs(docs: Docs): DocPair[] {
  return [...docs].flatMap(([name, openers]) => Array.from(openers, (opener): DocPair => [name, opener]));
}

export function docsOf(pairs: readonly DocPair[]): Docs {
  const docs = new Map<string, Set<string>>();
  for (const [name, opener] of pairs) docs.set(name, (docs.get(name) ?? new Set<string>()).add(opener));
  return docs;
}

/** The declarations. Nonterminals with the same openers share one. */
export function formatDocs(docs: Docs): string[] {
  const byOpeners = new Map<string, string[]>();
  for (const [name, openers] of docs) {
    const key = [...openers].sort().map(quote).join(", ");
    byOpeners.set(key, [...(byOpeners.get(key) ?? []), name]);
  }
  return Array.from(byOpeners, ([openers, names]) => `@doc ${openers} before ${names.join(", ")} ;`);
}
