// The operators of the algebra, applied to names alone. They check nothing and parse no template, so they also have a
// result for a term with errors.
import { type GrammarSymbol, groupOf, type Production, revised } from "../../grammar/language.ts";
import { oldName, type Renaming, renamedName, renamedProduction } from "../../grammar/operators/rename.ts";
import { partsOf } from "../../grammar/parts.ts";
import { byText, type Ranking, renamedRanking } from "../../grammar/precedence/declarations.ts";
import type { FunctionName, TermSort } from "../../notation/syntax.ts";
import { hasCase } from "../../regular/caseless.ts";
import type { Span } from "../../text/source.ts";
import type { PartialLanguage, PartialProduction, PartialToken } from "./syntax/partial-ast.ts";

/** A place where a nonterminal, a token or a production is named. */
export interface Mention {
  readonly span: Span;
  readonly isDefinition: boolean;
}

/** The names of a language. `mentions` has every place that refers to each nonterminal, token and production key. */
export interface Vocabulary {
  readonly productions: ReadonlyMap<string, PartialProduction>;
  readonly tokens: ReadonlyMap<string, PartialToken>;
  readonly mentions: ReadonlyMap<string, ReadonlySet<Mention>>;
  /** The names that are declared without a definition, as on the right side of `\`. */
  readonly bareNames: readonly string[];
  /** The `@precedence` declarations by their text. */
  readonly precedence: ReadonlyMap<string, Ranking>;
}

/** The vocabularies of a term. For a language, `source` is the language itself and there is no `target`. */
export interface TermVocabulary {
  readonly source: Vocabulary;
  readonly target?: Vocabulary;
}

export const EMPTY: Vocabulary = {
  productions: new Map(),
  tokens: new Map(),
  mentions: new Map(),
  bareNames: [],
  precedence: new Map(),
};

export const FUNCTIONS: Readonly<
  Record<FunctionName, { takes: TermSort; gives(argument: TermVocabulary): TermVocabulary }>
> = {
  idx: { takes: "language", gives: ({ source }: TermVocabulary): TermVocabulary => ({ source, target: source }) },
  inv: { takes: "transformation", gives: ({ source }: TermVocabulary): TermVocabulary => ({ source, target: source }) },
  src: { takes: "transformation", gives: ({ source }: TermVocabulary): TermVocabulary => ({ source }) },
  tgt: { takes: "transformation", gives: ({ target = EMPTY }: TermVocabulary): TermVocabulary => ({ source: target }) },
};

/** A constant's productions by their keys, with the marks that `@caseless` gives their strings. */
export function productionsOf({ productions, keywords }: PartialLanguage): Map<string, PartialProduction> {
  const marks = keywords.filter(({ text }) => text === "@caseless");
  const isAllCaseless = marks.some(({ roles }) => roles.includes("declaration"));
  const marked = (production: Production): Production => revised(production, production.symbols.map(markedSymbol));
  const markedSymbol = (symbol: GrammarSymbol): GrammarSymbol => {
    if (symbol.kind === "name") return symbol;
    const text = symbol.kind === "literal" ? symbol.text : (symbol.separator ?? "");
    const group = groupOf(symbol);
    const isCaseless = (isAllCaseless || symbol.isCaseless) && hasCase(text);
    return { ...symbol, isCaseless, ...(group && { group: marked(group) }) };
  };
  return new Map(productions.map((each) => [each.key, marks.length > 0 ? { ...each, ...marked(each) } : each]));
}

export function sum(left: Vocabulary, right: Vocabulary): Vocabulary {
  if (left === right || right === EMPTY) return left;
  const mentions = new Map(left.mentions);
  for (const [key, more] of right.mentions) mentions.set(key, united(mentions.get(key), more));
  const productions = new Map(left.productions);
  for (const [key, second] of right.productions) {
    const first = productions.get(key);
    productions.set(key, first ? prevailing(first, second) : second);
  }
  return {
    productions,
    tokens: new Map([...left.tokens, ...right.tokens]),
    mentions,
    bareNames: [...left.bareNames, ...right.bareNames],
    precedence: new Map([...left.precedence, ...right.precedence]),
  };
}

/** A production without `@since` displaces one with it. Otherwise one of the two may give the parts their names. */
function prevailing(first: PartialProduction, second: PartialProduction): PartialProduction {
  if ((first.since === undefined) !== (second.since === undefined)) return first.since === undefined ? first : second;
  return namesParts(first) && !namesParts(second) ? first : second;
}

function namesParts({ places }: PartialProduction): boolean {
  return places.some(({ name }) => name);
}

function united(some: ReadonlySet<Mention> | undefined, more: ReadonlySet<Mention>): ReadonlySet<Mention> {
  return !some || some === more ? more : new Set([...some, ...more]);
}

/** Adds mentions to a vocabulary. */
export function withMentions(base: Vocabulary, added: readonly (readonly [key: string, Mention])[]): Vocabulary {
  const mentions = new Map<string, Set<Mention>>();
  for (const [key, mention] of added) mentions.set(key, (mentions.get(key) ?? new Set()).add(mention));
  return added.length > 0 ? sum(base, { ...EMPTY, mentions }) : base;
}

/** `keys` are names, keys of productions and texts of `@precedence` declarations. */
export function without(whole: Vocabulary, keys: ReadonlySet<string>): Vocabulary {
  const kept = <V>(map: ReadonlyMap<string, V>): Map<string, V> => new Map([...map].filter(([key]) => !keys.has(key)));
  return {
    ...EMPTY,
    productions: kept(whole.productions),
    tokens: kept(whole.tokens),
    mentions: kept(whole.mentions),
    precedence: kept(whole.precedence),
  };
}

export function renamed({ productions, tokens, mentions, precedence }: Vocabulary, renaming: Renaming): Vocabulary {
  const rekeyed = <V>(map: ReadonlyMap<string, V>): Map<string, V> =>
    new Map(Array.from(map, ([key, value]) => [renamedKey(key, renaming), value]));
  const changed = Array.from(productions.values(), (old) => ({ ...old, ...renamedProduction(old, renaming) }));
  return {
    ...EMPTY,
    productions: new Map(changed.map((each) => [each.key, each])),
    tokens: rekeyed(tokens),
    mentions: rekeyed(mentions),
    precedence: byText(
      Array.from(precedence.values(), (each) => renamedRanking(each, (key) => renamedKey(key, renaming))),
    ),
  };
}

export function renamedKey(key: string, renaming: Renaming): string {
  const [name, ...rest] = key.split(".");
  if (rest.length > 0 && key === oldName(renaming)) return `${name}.${renaming.to}`;
  return [renamedName(name, renaming), ...rest].join(".");
}

/** The productions of a nonterminal, or the one with this key. */
export function productionsNamed({ productions }: Vocabulary, key: string): PartialProduction[] {
  return [...productions.values()].filter((each) => each.key === key || each.nonterminal === key);
}

export function nonterminalsOf({ productions }: Vocabulary): Set<string> {
  return new Set(Array.from(productions.values(), ({ nonterminal }) => nonterminal));
}

/** Whether the language uses a name that it leaves to another language to define. */
export function isFragment(vocabulary: Vocabulary): boolean {
  const { productions, tokens } = vocabulary;
  const nonterminals = nonterminalsOf(vocabulary);
  return [...productions.values()].flatMap(namesUsedBy).some((name) => !nonterminals.has(name) && !tokens.has(name));
}

/** The nonterminals and tokens on the right of a production, in its groups too. */
export function namesUsedBy(production: Production): string[] {
  return partsOf(production).flatMap(({ slot }) => (groupOf(slot) ? [] : slot.name));
}
