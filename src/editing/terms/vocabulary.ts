import { oldName, type Renaming, renamedName, renamedProduction } from "../../grammar/operators/rename.ts";
import type { FunctionName, TermSort } from "../../notation/syntax.ts";
import type { Span } from "../../text/source.ts";
import type { ProductionSketch, TokenSketch } from "./syntax/partial-ast.ts";

// The algebra on names alone. It checks nothing, so it has an answer for a term with faults, and it parses no template.

/** A place where a nonterminal, a token or a production is named. */
export interface Mention {
  readonly span: Span;
  readonly isDefinition: boolean;
}

/** A language, with every place that means each of its names and each key of a production. */
export interface Vocabulary {
  readonly productions: ReadonlyMap<string, ProductionSketch>;
  readonly tokens: ReadonlyMap<string, TokenSketch>;
  readonly mentions: ReadonlyMap<string, ReadonlySet<Mention>>;
  /** What is given by its name alone, for the right side of `\`. */
  readonly alone: readonly string[];
}

/** A language is its own source, and has no target. */
export interface TermVocabulary {
  readonly source: Vocabulary;
  readonly target?: Vocabulary;
}

export const EMPTY: Vocabulary = { productions: new Map(), tokens: new Map(), mentions: new Map(), alone: [] };

export const FUNCTIONS: Readonly<
  Record<FunctionName, { takes: TermSort; gives(argument: TermVocabulary): TermVocabulary }>
> = {
  idx: { takes: "language", gives: ({ source }: TermVocabulary): TermVocabulary => ({ source, target: source }) },
  inv: { takes: "transformation", gives: ({ source }: TermVocabulary): TermVocabulary => ({ source, target: source }) },
  src: { takes: "transformation", gives: ({ source }: TermVocabulary): TermVocabulary => ({ source }) },
  tgt: { takes: "transformation", gives: ({ target = EMPTY }: TermVocabulary): TermVocabulary => ({ source: target }) },
};

export function sum(left: Vocabulary, right: Vocabulary): Vocabulary {
  if (left === right || right === EMPTY) return left;
  const mentions = new Map(left.mentions);
  for (const [key, more] of right.mentions) mentions.set(key, united(mentions.get(key), more));
  const productions = new Map([...left.productions, ...right.productions]);
  return {
    productions,
    tokens: new Map([...left.tokens, ...right.tokens]),
    mentions,
    alone: [...left.alone, ...right.alone],
  };
}

function united(some: ReadonlySet<Mention> | undefined, more: ReadonlySet<Mention>): ReadonlySet<Mention> {
  return !some || some === more ? more : new Set([...some, ...more]);
}

export function mentioning(base: Vocabulary, added: readonly (readonly [key: string, Mention])[]): Vocabulary {
  const mentions = new Map<string, Set<Mention>>();
  for (const [key, mention] of added) mentions.set(key, (mentions.get(key) ?? new Set()).add(mention));
  return added.length > 0 ? sum(base, { ...EMPTY, mentions }) : base;
}

export function without(whole: Vocabulary, keys: ReadonlySet<string>): Vocabulary {
  const kept = <V>(map: ReadonlyMap<string, V>): Map<string, V> => new Map([...map].filter(([key]) => !keys.has(key)));
  return { ...EMPTY, productions: kept(whole.productions), tokens: kept(whole.tokens), mentions: kept(whole.mentions) };
}

export function renamed({ productions, tokens, mentions }: Vocabulary, renaming: Renaming): Vocabulary {
  const rekeyed = <V>(map: ReadonlyMap<string, V>): Map<string, V> =>
    new Map(Array.from(map, ([key, value]) => [renamedKey(key, renaming), value]));
  const changed = Array.from(productions.values(), (old) => ({ ...old, ...renamedProduction(old, renaming) }));
  return {
    ...EMPTY,
    productions: new Map(changed.map((each) => [each.key, each])),
    tokens: rekeyed(tokens),
    mentions: rekeyed(mentions),
  };
}

export function renamedKey(key: string, renaming: Renaming): string {
  const [name, ...rest] = key.split(".");
  if (rest.length > 0 && key === oldName(renaming)) return `${name}.${renaming.to}`;
  return [renamedName(name, renaming), ...rest].join(".");
}

/** The productions of a nonterminal, or the one with this key. */
export function productionsNamed({ productions }: Vocabulary, key: string): ProductionSketch[] {
  return [...productions.values()].filter((each) => each.key === key || each.nonterminal === key);
}

export function nonterminalsOf({ productions }: Vocabulary): Set<string> {
  return new Set(Array.from(productions.values(), ({ nonterminal }) => nonterminal));
}

/** Whether it uses a name that it leaves to another language to define. */
export function isFragment(vocabulary: Vocabulary): boolean {
  const { productions, tokens } = vocabulary;
  const nonterminals = nonterminalsOf(vocabulary);
  const slots = [...productions.values()].flatMap((each) => each.slots);
  return slots.some(({ name }) => !nonterminals.has(name) && !tokens.has(name));
}
