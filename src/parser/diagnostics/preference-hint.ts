import type { Production } from "../../grammar/language.ts";
import { formatSymbol } from "../../grammar/symbols.ts";
import type { Readings } from "../../grammar/syntax/readings.ts";
import { childrenOf, type Tree } from "../../grammar/syntax/tree.ts";
import type { Tables } from "../tables/tables.ts";

/** Two trees at one place, or two lists with the production that holds them. */
interface Pair {
  readonly a: Tree | undefined;
  readonly b: Tree | undefined;
  readonly owner?: Production;
  readonly slot?: number;
}

/**
 * Adds to a hint the declaration that would settle the first difference of two readings. Only a language that has
 * preferences gets it, since elsewhere it is better to remove an ambiguity than to hide it.
 */
export function withPreferenceHint(
  hint: string,
  { grammar, preferences, chains }: Tables,
  [first, second]: Readings,
): string {
  if (!preferences) return hint;
  // A hint may end in a declaration, whose ";" takes no full stop.
  const said = hint.endsWith(";") ? hint : `${hint}.`;
  if (chains.cyclic.length > 0) {
    const { kind, name } = grammar.symbols[chains.cyclic[0]].meaning as { kind: string; name: string };
    const cycle = kind === "nonterminal" ? `${name} can derive itself` : `a list of ${name} can have empty elements`;
    return `${said} Note that ${cycle}, and no preference settles a text that can be read in that way`;
  }
  for (const pending: Pair[] = [{ a: first, b: second }]; pending.length > 0; ) {
    const { a, b, owner, slot = 0 } = pending.pop() as Pair;
    if (!a || !b)
      return owner
        ? `${said} Or let the list go on: @greedy ${formatSymbol(owner.slots[slot])} in ${owner.key.split("$")[0]}`
        : hint;
    if (a.kind !== b.kind) return hint;
    if (a.kind === "node" && b.kind === "node" && a.production !== b.production)
      return `${said} Or choose the first reading: @prefer ${a.production.key} > ${b.production.key} ;`;
    const [left, right] = [childrenOf(a), childrenOf(b)];
    for (let i = Math.max(left.length, right.length) - 1; i >= 0; i--)
      pending.push({
        a: left[i],
        b: right[i],
        ...(a.kind === "node" ? { owner: a.production, slot: i } : { owner, slot }),
      });
  }
  return hint;
}
