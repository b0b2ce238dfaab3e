// Which symbols a `@not` bears on.
import { NOTHING } from "../../regular/regex.ts";
import { codePointAt } from "../../text/characters.ts";
import { quote } from "../../text/words.ts";
import type { ParserRule, RuleSymbol, SymbolMeaning } from "./bnf.ts";

/** The base symbols of which some text, by these rules, begins with what `exclusion` names. */
export function beginnersOf(
  symbols: readonly RuleSymbol[],
  rules: readonly ParserRule[],
  exclusion: string,
): Set<number> {
  const above: number[][] = symbols.map(() => []);
  const named = symbols.filter(({ meaning }) => exclusionOf(meaning) === exclusion);
  const token = named.find(({ meaning }) => meaning.kind !== "nonterminal");
  const shorter = token ? symbols.filter(({ meaning }) => beginsToken(meaning, token.meaning)) : [];
  const found = new Set([...named, ...shorter].map(({ id }) => id));
  for (const { lhs, rhs, production } of rules) {
    if (production?.key === exclusion) found.add(lhs);
    for (const first of rhs) {
      const { base, excluded } = symbols[first];
      if (!excluded?.includes(exclusion)) above[base].push(lhs);
      if (symbols[base].emptyRules.length === 0) break;
    }
  }
  for (const symbol of found) for (const lhs of above[symbol]) found.add(lhs);
  return found;
}

/** Whether the first is a literal with which a longer text of the second may begin. */
function beginsToken(literal: SymbolMeaning, token: SymbolMeaning): boolean {
  if (literal.kind !== "literal") return false;
  if (token.kind !== "token") return token.kind === "literal" && token.text.startsWith(literal.text);
  const rest = [...literal.text].reduce((regex, each) => regex.after(codePointAt(each, 0)), token.pattern.extent);
  return rest !== NOTHING;
}

/** How a `@not` names the symbol, or "" if it cannot. */
export function exclusionOf(meaning: SymbolMeaning): string {
  if (meaning.kind === "literal") return quote(meaning.text);
  return meaning.kind === "token" || meaning.kind === "nonterminal" ? meaning.name : "";
}
