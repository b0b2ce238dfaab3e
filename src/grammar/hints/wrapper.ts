import { chainsFrom } from "../chains.ts";
import { type Language, literalOf, type Production } from "../language.ts";

/** A production that only puts punctuation around one name or list, such as `"{" Stm* "}"`. */
export interface Wrapper {
  readonly production: Production;
  readonly open: string;
  readonly inner: string;
  readonly close: string;
}

/** The wrappers of these nonterminals, those with punctuation on both sides first. */
export function wrappers(language: Language, nonterminals: Iterable<string>): Wrapper[] {
  const sides = ({ open, close }: Wrapper): number => Number(open !== "") + Number(close !== "");
  return [...new Set(nonterminals)]
    .flatMap((name) => language.productionsOf(name))
    .filter(({ symbols, slots }) => slots.length === 1 && !/\p{L}/u.test(symbols.map(literalOf).join("")))
    .map((production) => {
      const {
        symbols,
        slots: [slot],
      } = production;
      const words = symbols.map((symbol) => (symbol.kind === "literal" ? symbol.text : ""));
      const at = symbols.indexOf(slot);
      return { production, open: words.slice(0, at + 1).join(" "), inner: slot.name, close: words.slice(at).join(" ") };
    })
    .filter((wrapper) => sides(wrapper) > 0)
    .sort((a, b) => sides(b) - sides(a));
}

/** `text`, which is a `type`, with the punctuation that makes it one of the `wanted` nonterminals. */
export function wrapToFit(
  language: Language,
  wanted: readonly string[],
  type: string,
  text: string,
): string | undefined {
  const nonterminals = wanted.flatMap((name) => [...chainsFrom(language, name).keys()]);
  const wrapper = wrappers(language, nonterminals).find(({ inner }) => chainsFrom(language, inner).has(type));
  return wrapper && wrapper.open + text + wrapper.close;
}
