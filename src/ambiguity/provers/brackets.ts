// Two rewritings of a grammar that let the approximating provers match nested brackets.
import { type GrammarPlace, PlainGrammar, type PlainRule } from "../model/plain-grammar.ts";
import type { Prover, Steps } from "./prover.ts";

/**
 * The same language, with a copy of every symbol for each depth of brackets up to `levels`. A regular superset then
 * cannot mistake a token inside brackets for one outside. The rules of depth 0 keep their indexes. Returns undefined if
 * the grammar has no brackets.
 */
export function unfolded(grammar: PlainGrammar, levels: number): PlainGrammar | undefined {
  const effects = bracketEffects(grammar);
  if (!effects.includes(1)) return undefined;
  const at = (level: number, symbol: number): number => Math.min(level, levels) * grammar.size + symbol;
  const rules: PlainRule[] = [];
  const partners: number[][] = [];
  for (let level = 0; level <= levels; level++) {
    for (const { lhs, rhs, origin } of grammar.rules) {
      let depth = level;
      const tagged = rhs.map((symbol) => {
        depth += effects[symbol];
        return at(depth - Math.max(0, effects[symbol]), symbol);
      });
      rules.push({ index: rules.length, lhs: at(level, lhs), rhs: tagged, origin });
    }
    for (const all of grammar.partners) partners.push(all.map((partner) => at(level, partner)));
  }
  return new PlainGrammar(rules, partners);
}

/**
 * The same prover, run on a grammar in which everything between two brackets is one symbol. The two parsers of
 * `Lockstep` then begin and end that symbol together, so they match nested brackets exactly even where their rules
 * differ.
 */
export function withBracketsGrouped(prover: Prover): Prover {
  return function* (
    original: PlainGrammar,
    places: readonly GrammarPlace[],
    clear: (place: GrammarPlace) => void,
  ): Steps<void> {
    const { grammar, contents } = grouped(original);
    if (contents.size === 0) return;
    // A horizontal overlap may also lie within the rule's brackets, so those parts must be cleared too.
    const partsOf = ([a, b]: GrammarPlace): GrammarPlace[] => [
      [grammar.rules[a.index], grammar.rules[b.index]],
      ...(contents.get(a.index) ?? []).filter(() => a === b).map((rule): GrammarPlace => [rule, rule]),
    ];
    const cleared = new Set<number>();
    yield* prover(grammar, places.flatMap(partsOf), (place) => cleared.add(grammar.keyOf(place)));
    for (const place of places) if (partsOf(place).every((part) => cleared.has(grammar.keyOf(part)))) clear(place);
  };
}

/**
 * Replaces what stands between brackets with a new nonterminal. The rules keep their indexes, and `contents` maps each
 * index to the new rules that were taken out of that rule.
 */
function grouped(original: PlainGrammar): { grammar: PlainGrammar; contents: Map<number, PlainRule[]> } {
  const effects = bracketEffects(original);
  const added = new Map<string, PlainRule>();
  const contents = new Map<number, PlainRule[]>();
  const rules = original.rules.map((rule) => {
    const group = (rhs: number[]): number => {
      const [index, lhs] = [original.rules.length + added.size, original.size + added.size];
      const content = added.get(rhs.join()) ?? { index, lhs, rhs, origin: rule.origin };
      added.set(rhs.join(), content);
      contents.set(rule.index, [...(contents.get(rule.index) ?? []), content]);
      return content.lhs;
    };
    const levels: number[][] = [[]];
    for (const symbol of rule.rhs) {
      const inner = effects[symbol] < 0 ? (levels.pop() as number[]) : [];
      levels[levels.length - 1].push(...(inner.length > 1 ? [group(inner)] : inner), symbol);
      if (effects[symbol] > 0) levels.push([]);
    }
    return { ...rule, rhs: levels[0] };
  });
  const partners = [...original.partners, ...Array.from(added, () => [])];
  return { grammar: new PlainGrammar([...rules, ...added.values()], partners, original.adjacency), contents };
}

/** For each symbol, 1 if it opens a bracket and -1 if it closes one. Brackets are terminals that every rule balances. */
export function bracketEffects(grammar: PlainGrammar): number[] {
  let effects: number[] = grammar.partners.map(() => 0);
  const isBalanced = (candidate: readonly number[], { rhs }: PlainRule): boolean =>
    rhs.reduce((depth, symbol) => (depth < 0 ? depth : depth + candidate[symbol]), 0) === 0;
  for (const { rhs } of grammar.rules) {
    const terminals = rhs.filter((symbol) => grammar.isTerminal(symbol));
    for (const [i, open] of terminals.entries()) {
      for (const close of terminals.slice(i + 1)) {
        const opening = withPartners(grammar, open);
        if (effects[open] !== 0 || effects[close] !== 0 || opening.has(close)) continue;
        const closing = withPartners(grammar, close);
        const candidate = effects.map((effect, symbol) =>
          opening.has(symbol) ? 1 : closing.has(symbol) ? -1 : effect,
        );
        if (grammar.rules.every((rule) => isBalanced(candidate, rule))) effects = candidate;
      }
    }
  }
  return effects;
}

/**
 * A terminal's partners, transitively. They must all have the same effect, or two trees could disagree on a token's
 * depth.
 */
function withPartners(grammar: PlainGrammar, terminal: number): Set<number> {
  const found = new Set([terminal]);
  for (const each of found) for (const partner of grammar.partners[each]) found.add(partner);
  return found;
}
