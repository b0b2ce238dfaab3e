import { chainsFrom } from "./chains.ts";
import { type Language, literalOf, type Production } from "./language.ts";

/** The advice to write `{ text }`: punctuation around a `type` that make it one of the `wanted` nonterminals. */
export function wrapperFor(
  language: Language,
  wanted: Iterable<string>,
  type: string,
  text: string,
): string | undefined {
  const [wrapper] = [...new Set(wanted)]
    .flatMap((name) => language.productionsOf(name))
    .filter(({ symbols, slots }) => slots.length === 1 && symbols.length > 1)
    .filter(({ symbols }) => !/\p{L}/u.test(symbols.map(literalOf).join("")))
    .filter(({ slots }) => chainsFrom(language, slots[0].name).has(type))
    .sort((a, b) => Number(isBracketed(b)) - Number(isBracketed(a)) || lengthOf(a) - lengthOf(b));
  return wrapper?.symbols.map((symbol) => (symbol.kind === "literal" ? symbol.text : text)).join(" ");
}

function isBracketed({ symbols }: Production): boolean {
  return symbols[0].kind === "literal" && symbols[symbols.length - 1].kind === "literal";
}

function lengthOf({ symbols }: Production): number {
  return symbols.map(literalOf).join("").length;
}
