// From a language to the rules that its start can use.
import { reachableFrom } from "../../grammar/chains.ts";
import type { GrammarSymbol, Production } from "../../grammar/language.ts";
import { keyOfSpelling } from "../../regular/caseless.ts";
import { exampleOutside } from "../../regular/decide.ts";
import { NOTHING } from "../../regular/regex.ts";
import { Failure } from "../../text/diagnostic.ts";
import type { Span } from "../../text/source.ts";
import { compareTexts } from "../../text/words.ts";
import { derivesNothing, emptyLanguage, notReached } from "../errors.ts";
import {
  type Alternative,
  closure,
  derives,
  type Item,
  type Job,
  keysIn,
  type Rule,
  type Rules,
  rulesDeriving,
  symbol,
} from "./model.ts";

/** The start comes first, and the rest in the order of the user's files. */
export function rulesOf({ language, start, span, warnings }: Job): Rules {
  const inOrder = language.declared.toSorted((a, b) => compareSpans(a.span, b.span));
  const all = new Map<string, { nonterminal: string; alternatives: Alternative[] }>();
  for (const nonterminal of [start, ...inOrder.map((each) => each.nonterminal)])
    all.set(nonterminal, { nonterminal, alternatives: [] });
  for (const origin of inOrder)
    all.get(origin.nonterminal)?.alternatives.push({ items: itemsOf(origin), origin, label: origin.name });

  const reached = reachableFrom(language, start);
  const matchesNothing = (name: string): boolean =>
    exampleOutside(language.tokens.get(name)?.pattern.regex ?? NOTHING, NOTHING) === undefined;
  const useless = new Set([...reached].filter((name) => !language.nonterminals.has(name) && matchesNothing(name)));
  const productive = rulesDeriving(all, (key) => !useless.has(key));
  if (!productive.has(start)) throw new Failure(emptyLanguage(language.placeOf(start) ?? span, start));
  for (const name of reached) {
    if (useless.has(name) || (all.has(name) && !productive.has(name)))
      warnings.push(derivesNothing(language.placeOf(name) ?? span, name, language.defines(name)));
  }
  const others = [...all.keys()].filter((name) => !reached.has(name));
  if (others.length > 0) warnings.push(notReached(language.placeOf(others[0]) ?? span, others, start));
  return pruned(all, start, useless);
}

/** Without all that derives no text, and without the rules that the start then does not reach. */
export function pruned(rules: Rules, start: string, useless: ReadonlySet<string> = new Set()): Rules {
  const productive = rulesDeriving(rules, (key) => !useless.has(key));
  const holds = (key: string): boolean => (rules.has(key) ? productive.has(key) : !useless.has(key));
  const prunedItems = (items: readonly Item[]): Item[] =>
    items.flatMap((item): Item[] => {
      if (item.kind !== "list") return [item];
      return derives(item.body, holds) ? [{ ...item, body: prunedItems(item.body) }] : [];
    });
  const kept = new Map<string, Rule>();
  for (const [key, rule] of rules) {
    const alternatives = rule.alternatives.filter(({ items }) => derives(items, holds));
    kept.set(key, { ...rule, alternatives: alternatives.map((each) => ({ ...each, items: prunedItems(each.items) })) });
  }
  const reached = closure([start], (key) => kept.get(key)?.alternatives.flatMap(({ items }) => keysIn(items)) ?? []);
  return new Map([...kept].filter(([key]) => reached.has(key)));
}

export function itemsOf({ symbols, slots, partNames }: Production): Item[] {
  return symbols.map((each) => itemOf(each, each.kind === "literal" ? undefined : partNames[slots.indexOf(each)]));
}

function itemOf(written: GrammarSymbol, part: string | undefined): Item {
  if (written.kind === "literal") return symbol(keyOfSpelling(written));
  if (written.kind === "name") return symbol(written.name, part);
  const { name, group, repeat, separator: text, isCaseless } = written;
  const separator = text === undefined ? undefined : symbol(keyOfSpelling({ text, isCaseless }));
  return { kind: "list", body: group ? itemsOf(group) : [symbol(name)], repeat, separator, part };
}

export function compareSpans(a: Span, b: Span): number {
  return compareTexts(a.source.name, b.source.name) || a.start - b.start;
}
