// Decides which of the languages that a rule set uses have the same types.
import { Language, perLanguage } from "../../grammar/language.ts";
import { addLanguages, reconciled } from "../../grammar/operators/add.ts";
import { beforeAdditions, isAddition } from "../../grammar/operators/later.ts";
import { operatorsOf } from "../../grammar/precedence/operators.ts";
import { formatAnnotatedProduction, formatNested } from "../../grammar/symbols.ts";
import { Failure, resultOrFailure } from "../../text/diagnostic.ts";
import type { Span } from "../../text/source.ts";
import { LanguageSignature } from "./signature.ts";
import type { Signature } from "./terms.ts";

/** Languages that are one type. `language` has the additions and the corrections of them all. */
interface Family {
  language: Language;
  signature?: Signature;
}

/**
 * Equal languages have the same types, however they were written. So have two editions of a language, such as a stored
 * copy and a grammar that has grown since. All languages must be added before the first signature is asked for.
 */
export class Signatures {
  private readonly families: Family[] = [];
  private readonly byLanguage: Map<Language, Family> = new Map();

  add(language: Language, at: Span): void {
    if (this.byLanguage.has(language)) return;
    for (const family of this.families) {
      const united = unitedEditions(family.language, language, at);
      if (!united) continue;
      family.language = united;
      this.byLanguage.set(language, family);
      return;
    }
    const family = { language };
    this.families.push(family);
    this.byLanguage.set(language, family);
  }

  of(language: Language): Signature {
    const family = this.byLanguage.get(language) as Family;
    family.signature ??= new LanguageSignature(family.language);
    return family.signature;
  }
}

/** The language that stands for both, if they are equal but for later additions, corrections and `@brackets`. */
function unitedEditions(first: Language, second: Language, at: Span): Language | undefined {
  const [a, b] = [reconciled(first, second), reconciled(second, first)];
  if (syntaxOf(beforeAdditions(a)) !== syntaxOf(beforeAdditions(b))) return undefined;
  const isCorrected = a !== first || b !== second;
  const hasOwnAdditions = (one: Language, other: Language): boolean =>
    one.declared.some(({ key }) => !other.productions.has(key));
  const differInAge = isCorrected || hasOwnAdditions(a, b) || hasOwnAdditions(b, a);
  // A new edition may have other helper tokens, so there only those that the older productions use must be in both.
  const tokensOf = (language: Language): string =>
    [...language.tokens]
      .filter(([name]) => !differInAge || (language.used.has(name) && !isAddition(language, name)))
      .map(([name, { pattern }]) => `${name} ${pattern.regex.id}`)
      .join("\n");
  if (tokensOf(a) !== tokensOf(b) || a.whitespace.regex !== b.whitespace.regex) return undefined;
  if (!differInAge && syntaxOf(a) !== syntaxOf(b)) return undefined;
  if (!differInAge && [...b.brackets.keys()].every((key) => a.brackets.has(key))) return first;
  const sum = resultOrFailure(() => addLanguages(first, second, at));
  return sum instanceof Failure ? undefined : new Language({ ...sum, starts: first.starts, firsts: first.firsts });
}

/** All but the tokens that decides how a text is read: the productions, the order of operators, and nested comments. */
const syntaxOf: (language: Language) => string = perLanguage((language) => {
  const { order } = operatorsOf(language);
  const ranked = language.declared.map(({ key }) => key).filter((key) => order.has(key));
  const groupings = ranked.flatMap((first) =>
    ranked.flatMap((second) => {
      const grouping = order.grouping(first, second);
      return grouping ? `${first} ${second} ${grouping}` : [];
    }),
  );
  const productions = Array.from(language.productions.values(), formatAnnotatedProduction);
  return [...productions, ...groupings, ...Array.from(language.nested.values(), formatNested)].join("\n");
});
