import { excludes } from "../../grammar/guards.ts";
import { type Language, perLanguage } from "../../grammar/language.ts";
import { operatorsOf } from "../../grammar/precedence/operators.ts";
import { hasPreferences } from "../../grammar/preferences.ts";
import { parserFor } from "../../parser/parser.ts";
import type { RuleSymbol } from "../../parser/tables/bnf.ts";
import { exclusionOf } from "../../parser/tables/exclusions.ts";

/**
 * Whether a text that was written from a tree of the language can be another tree's, or none's. That is so if the language
 * chooses among trees, or if it has a `@not` that the writer cannot keep by putting in brackets.
 */
export const mustReadBack: (language: Language) => boolean = perLanguage((language) => {
  if (hasPreferences(language)) return true;
  const hasExclusions = [...language.productions.values()].some(({ symbols }) => symbols.some((each) => each.excluded));
  if (!hasExclusions) return false;
  const { grammar } = parserFor(language).tables;
  const guarded = new Set(grammar.rules.flatMap(({ rhs }) => rhs).filter((id) => grammar.symbols[id].excluded));
  return [...guarded].some((id) => escapesTheWriter(language, grammar.symbols[id]));
});

/** The writer follows each production's first symbol, and each option, down to a node that it can put in brackets. */
function escapesTheWriter(language: Language, { base, excluded = [] }: RuleSymbol): boolean {
  const { grammar } = parserFor(language).tables;
  const mayClash = (symbol: number): boolean => excluded.some((each) => grammar.canBeginWith(symbol, each));
  const followed = new Set([base].filter(mayClash));
  for (const id of followed) {
    const { rules, meaning } = grammar.symbols[id];
    // A literal that only begins an excluded token is kept apart from what follows it, like any other.
    if (meaning.kind === "plus" || (grammar.isTerminal(id) && excluded.includes(exclusionOf(meaning)))) return true;
    for (const { production, isChain, rhs } of rules) {
      if (production && excludes(excluded, production)) {
        if (isChain || !operatorsOf(language).bracketsFor(production.nonterminal)) return true;
        continue;
      }
      if (rhs.length > 0 && mayClash(rhs[0])) followed.add(grammar.symbols[rhs[0]].base);
      for (let i = 1; i < rhs.length && grammar.isNullable(rhs[i - 1]); i++) if (mayClash(rhs[i])) return true;
    }
  }
  return false;
}
