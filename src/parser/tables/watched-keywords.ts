import type { Production } from "../../grammar/language.ts";
import type { NumberedGrammar } from "./numbered-grammar.ts";

/**
 * Selects the productions, such as those of macros, whose keywords get a warning when they are read as names. Results
 * are cached by this function, so each one must be used with a single language.
 */
export type Watched = (production: Production) => boolean;

const keywords: WeakMap<Watched, Uint8Array> = new WeakMap();

/** A flag for each symbol: 1 for the literals of the watched productions, with any spacing. */
export function watchedKeywords({ symbols, rules }: NumberedGrammar, watched: Watched | undefined): Uint8Array {
  if (!watched) return new Uint8Array(symbols.length);
  if (!keywords.has(watched)) {
    const parts = rules.flatMap(({ production, rhs }) => (production && watched(production) ? rhs : []));
    const bases = new Set(parts.map((part) => symbols[part].base));
    keywords.set(
      watched,
      Uint8Array.from(symbols, ({ base, meaning }) => Number(meaning.kind === "literal" && bases.has(base))),
    );
  }
  return keywords.get(watched) as Uint8Array;
}
