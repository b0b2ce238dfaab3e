import type { Span } from "../../text/source.ts";
import { Language } from "../language.ts";
import { checkCompatible } from "./add.ts";

/** The right side of `\`: a language, and productions or tokens given by their names alone. */
export interface Removal {
  readonly language: Language;
  readonly names: ReadonlySet<string>;
}

/** `language \ removal` */
export function restrictLanguage(language: Language, removal: Removal, operator: Span): Language {
  checkCompatible(language, removal.language, operator);
  const removed = new Set([
    ...removal.names,
    ...removal.language.productions.keys(),
    ...removal.language.tokens.keys(),
  ]);
  const productions = new Map([...language.productions].filter(([key, { isGroup }]) => !isGroup && !removed.has(key)));
  const tokens = new Map([...language.tokens].filter(([name]) => !removed.has(name)));
  // A start outlives its productions, since `<<` removes them only to supply others.
  return new Language({ ...(productions.size > 0 ? language : {}), productions, tokens });
}
