import type { Span } from "../../text/source.ts";
import { docPairs, docsOf } from "../docs.ts";
import { declaredKey, Language } from "../language.ts";
import { checkCompatible, reconciled } from "./add.ts";
import { only } from "./correct.ts";

/** The right side of `\`: a language, and productions or tokens given by their names alone. */
export interface Removal {
  readonly language: Language;
  readonly names: ReadonlySet<string>;
}

/** `language \ removal` */
export function restrictLanguage(language: Language, removal: Removal, operator: Span): Language {
  checkCompatible(reconciled(language, removal.language), reconciled(removal.language, language), operator);
  const removed = new Set([
    ...removal.names,
    ...removal.language.productions.keys(),
    ...removal.language.tokens.keys(),
  ]);
  const productions = new Map([...language.productions].filter(([key, { isGroup }]) => !isGroup && !removed.has(key)));
  const tokens = new Map([...language.tokens].filter(([name]) => !removed.has(name)));
  const nested = without(language.nested, removal.language.nested);
  if (productions.size === 0) return new Language({ tokens, nested });
  // A start or a precedence outlives its productions, since `<<` removes them only to supply others.
  return new Language({
    ...language,
    productions,
    tokens,
    nameRules: without(language.nameRules, removal.language.nameRules),
    nested,
    docs: docsOf(docPairs(language.docs).filter(([name, opener]) => !removal.language.docs.get(name)?.has(opener))),
    precedence: without(language.precedence, removal.language.precedence),
    preferences: without(language.preferences, removal.language.preferences),
    extensions: new Set([...language.extensions].filter((each) => !removal.language.extensions.has(each))),
    closers: new Set([...language.closers].filter((each) => !removal.language.closers.has(each))),
    brackets: without(language.brackets, removal.language.brackets),
    editions: new Set(Array.from(language.editions, (each) => only(each, (name) => !removed.has(declaredKey(name))))),
    dropped: without(language.dropped, removed),
  });
}

function without<V>(map: ReadonlyMap<string, V>, removed: { has(key: string): boolean }): Map<string, V> {
  return new Map([...map].filter(([key]) => !removed.has(key)));
}
