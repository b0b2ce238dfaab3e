// The grammar on its way to another notation, and what the passes ask of it.
import type { Language, Production } from "../../grammar/language.ts";
import type { Diagnostic } from "../../text/diagnostic.ts";
import type { Span } from "../../text/source.ts";

export type Tool = "ANTLR" | "BNFC";

/** What is to be exported. Each pass adds its warnings. */
export interface Job {
  readonly language: Language;
  readonly start: string;
  readonly tool: Tool;
  /** The start of the term, for what has no better place. */
  readonly span: Span;
  readonly stem: string | undefined;
  readonly title: string | undefined;
  readonly warnings: Diagnostic[];
}

/** A rule or a terminal. The key of a literal is its `keyOfSpelling`, and that of a named token is its name. */
export interface SymbolItem {
  readonly kind: "symbol";
  readonly key: string;
  /** The name of the part, as in `test:Exp`. */
  readonly part?: string;
}

export interface ListItem {
  readonly kind: "list";
  readonly body: readonly Item[];
  readonly repeat: "?" | "*" | "+";
  readonly separator?: SymbolItem;
  readonly part?: string;
}

export interface ChoiceItem {
  readonly kind: "choice";
  readonly options: readonly (readonly Item[])[];
}

export type Item = SymbolItem | ListItem | ChoiceItem;

export interface Alternative {
  readonly items: readonly Item[];
  /** Absent where one level of a ladder only includes another. */
  readonly origin?: Production;
  /** The name to aim for. */
  readonly label: string;
  readonly isRightAssociative?: boolean;
}

export interface Rule {
  /** The user's nonterminal. Several rules share it if they are the levels of a ladder. */
  readonly nonterminal: string;
  readonly alternatives: readonly Alternative[];
}

/** By their keys, in the order in which they are printed. A key that is not among them is a terminal's. */
export type Rules = ReadonlyMap<string, Rule>;

export function symbol(key: string, part?: string): SymbolItem {
  return { kind: "symbol", key, part };
}

export function isSymbol(item: Item | undefined, key: string): boolean {
  return item?.kind === "symbol" && item.key === key;
}

/** The keys in these items, at any depth. */
export function keysIn(items: readonly Item[]): string[] {
  return items.flatMap((item) => {
    if (item.kind === "symbol") return item.key;
    if (item.kind === "choice") return item.options.flatMap(keysIn);
    return keysIn(item.separator ? [...item.body, item.separator] : item.body);
  });
}

/** Whether the items derive some text in which each symbol is one that `holds`. */
export function derives(items: readonly Item[], holds: (key: string) => boolean): boolean {
  return items.every((item) => {
    if (item.kind === "symbol") return holds(item.key);
    if (item.kind === "choice") return item.options.some((option) => derives(option, holds));
    return item.repeat !== "+" || derives(item.body, holds);
  });
}

/** The rules that derive a text of terminals that are `admitted`. */
export function rulesDeriving(rules: Rules, admitted: (terminal: string) => boolean): Set<string> {
  const found = new Set<string>();
  const holds = (key: string): boolean => (rules.has(key) ? found.has(key) : admitted(key));
  // Rules mostly use those after them, so the reverse order takes few rounds.
  const pending = [...rules].reverse();
  for (let size = -1; size < found.size; ) {
    size = found.size;
    for (const [key, { alternatives }] of pending)
      if (!found.has(key) && alternatives.some(({ items }) => derives(items, holds))) found.add(key);
  }
  return found;
}

export function nullableRules(rules: Rules): Set<string> {
  return rulesDeriving(rules, () => false);
}

/** The symbols that can stand first in these items, or last. */
export function outerKeys(items: readonly Item[], nullable: ReadonlySet<string>, end: "first" | "last"): string[] {
  const isEmpty = (some: readonly Item[]): boolean => derives(some, (key) => nullable.has(key));
  const keys: string[] = [];
  for (const item of end === "first" ? items : items.toReversed()) {
    if (item.kind === "symbol") keys.push(item.key);
    else if (item.kind === "choice") keys.push(...item.options.flatMap((each) => outerKeys(each, nullable, end)));
    else keys.push(...outerKeys(item.body, nullable, end));
    if (item.kind === "list" && item.separator && isEmpty(item.body)) keys.push(item.separator.key);
    if (!isEmpty([item])) break;
  }
  return keys;
}

/** `from` and all that `next` leads to from them. */
export function closure<T>(from: Iterable<T>, next: (each: T) => Iterable<T>): Set<T> {
  const reached = new Set(from);
  for (const each of reached) for (const other of next(each)) reached.add(other);
  return reached;
}

/** The same items, with each after all that `isBefore` it, and otherwise in their order. A circle is broken anywhere. */
export function sortedBy<T>(items: readonly T[], isBefore: (a: T, b: T) => boolean): T[] {
  const visited = new Set<T>();
  const sorted: T[] = [];
  const visit = (item: T): void => {
    visited.add(item);
    for (const other of items) if (!visited.has(other) && isBefore(other, item)) visit(other);
    sorted.push(item);
  };
  for (const item of items) if (!visited.has(item)) visit(item);
  return sorted;
}

export function originsOf(rules: Rules): Production[] {
  return [
    ...new Set([...rules.values()].flatMap(({ alternatives }) => alternatives.flatMap((each) => each.origin ?? []))),
  ];
}
