// A grammar that grows takes new names, and a user's older file may have had them first. The grammar then vacates them.
import type { TokenPattern } from "../../regular/pattern.ts";
import { Language, type Production, perLanguage, WHITESPACE, withGroups } from "../language.ts";
import { nameRulesByText } from "../name-equality.ts";
import { byText, withoutOperator } from "../precedence/declarations.ts";
import { Order } from "../precedence/order.ts";
import { sameProduction } from "../symbols.ts";
import { only } from "./correct.ts";
import { beforeAdditions, dropping, isAddition, laterOf } from "./later.ts";

/** Whether the language has a production's key or a name only since it has grown. It may have dropped it again. */
export function isGained(language: Language, name: string): boolean {
  return language.dropped.has(name) || isAddition(language, name) || isGainedHelper(language, name);
}

/** A token that no production uses has no mark. It is new if no earlier edition had it or built a token from it. */
function isGainedHelper(language: Language, name: string): boolean {
  const token = language.tokens.get(name);
  if (!token || name === WHITESPACE || language.used.has(name)) return false;
  const editions = [...language.editions];
  if (editions.length === 0 && beforeAdditions(language) === language) return false;
  return !editions.some(({ tokens }) => tokens.has(name)) && !earlierPatterns(language).has(token.pattern.printed);
}

/** The patterns that the language read before it grew, and all their parts, as they are printed. */
const earlierPatterns: (language: Language) => ReadonlySet<string> = perLanguage((language) => {
  const patterns = new Set<TokenPattern>();
  for (const name of [WHITESPACE, ...beforeAdditions(language).used]) {
    const earlier = [...language.editions].flatMap(({ tokens }) => tokens.get(name) ?? []);
    for (const token of earlier.length > 0 ? earlier : [language.tokens.get(name)])
      if (token) patterns.add(token.pattern);
  }
  for (const { shape } of patterns) {
    for (const part of "parts" in shape ? shape.parts : "body" in shape ? [shape.body] : []) patterns.add(part);
  }
  return new Set(Array.from(patterns, ({ printed }) => printed));
});

/** The keys and names that `language` has gained, and that `other` has for something of its own. */
export function claimedBy(language: Language, other: Language): string[] {
  const isUnmarked = ({ since }: Production): boolean => since === undefined;
  // A production that is only restated, to give it a rule, keeps its level and its role as brackets.
  const keys = other.declared.filter((own) => {
    const later = language.productions.get(own.key) ?? language.dropped.get(own.key);
    if (!later || isUnmarked(later) || !isUnmarked(own)) return false;
    return (
      !sameProduction(later, own) ||
      new Order([...other.precedence.values(), ...other.preferences.values()]).has(own.key)
    );
  });
  const tokens = [...other.tokens].filter(
    ([name, { pattern }]) => language.defines(name) && language.tokens.get(name)?.pattern.printed !== pattern.printed,
  );
  // One that only adds productions to the nonterminal, and does not use it elsewhere, is an extension of it.
  const nonterminals = [...other.nonterminals].filter(([name, productions]) => {
    if (language.tokens.has(name)) return true;
    if (!language.nonterminals.has(name) || language.productionsOf(name).some(isUnmarked)) return false;
    if (other.isGroup(name) || !productions.every(isUnmarked)) return false;
    return other.declared.some((each) => each.nonterminal !== name && isUnmarked(each) && mentions(each, name));
  });
  const names = [...tokens, ...nonterminals].map(([name]) => name);
  return [...keys.map(({ key }) => key), ...names.filter((name) => isGained(language, name) && !isGained(other, name))];
}

/** The later additions that cannot stay without these keys and names. */
export function additionsWith(language: Language, names: readonly string[]): Production[] {
  return laterOf(language, (each) => names.some((name) => each.key === name || mentions(each, name)));
}

/** The language without these gained keys and names, and without all that it says of them. */
export function vacating(language: Language, names: readonly string[]): Language {
  if (names.length === 0) return language;
  const rest = dropping(language, additionsWith(language, names));
  // A dropped production serves messages. It would mislead if one of its names meant something else.
  const forgotten = [...rest.dropped.values()].filter((each) => names.some((name) => mentions(each, name)));
  const gone = new Set([...names, ...forgotten.map(({ key }) => key)]);
  const kept = <V>(map: ReadonlyMap<string, V>): Map<string, V> => new Map([...map].filter(([key]) => !gone.has(key)));
  // A token that `@names` needs stays, under another name.
  const tokens = kept(rest.tokens);
  const nameRules = [...rest.nameRules.values()]
    .filter(({ token }) => !gone.has(token))
    .map((rule) => {
      const token = rule.piece !== undefined && gone.has(rule.piece) && rest.tokens.get(rule.piece);
      if (!token) return rule;
      let piece = `${rule.piece}_`;
      while (rest.names.has(piece)) piece += "_";
      tokens.set(piece, token);
      return { ...rule, piece };
    });
  return new Language({
    ...rest,
    tokens,
    nameRules: nameRulesByText(nameRules),
    labels: kept(rest.labels),
    docs: kept(rest.docs),
    escapes: kept(rest.escapes),
    precedence: byText([...gone].reduce(withoutOperator, [...rest.precedence.values()])),
    preferences: byText([...gone].reduce(withoutOperator, [...rest.preferences.values()])),
    brackets: kept(rest.brackets),
    editions: new Set(Array.from(rest.editions, (each) => only(each, (name) => !gone.has(name)))),
    dropped: kept(rest.dropped),
  });
}

function mentions(production: Production, name: string): boolean {
  const uses = ({ slots }: Production): boolean => slots.some((slot) => slot.name === name);
  return production.nonterminal === name || withGroups(production).some(uses);
}
