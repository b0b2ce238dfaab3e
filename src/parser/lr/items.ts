import type { ParserRule } from "../tables/bnf.ts";
import type { IntBuffer } from "../tables/buffer.ts";
import type { NumberedGrammar } from "../tables/numbered-grammar.ts";
import type { PairTable } from "../tables/pair-table.ts";
import type { TableCache } from "../tables/table-cache.ts";

/**
 * An item is the offset of a record with these fields:
 * - RULE, LEFT_SIDE and DOT are the index of its rule, that rule's left side, and its dot.
 * - CHILD_COUNT is the number of symbols before the dot, and ENTRY_COUNT is how many of those are on the stack.
 * - CHILDREN begins one integer for each symbol before the dot: `ON_STACK`, or the rule by which it is empty.
 * - IS_PLAIN is 1 if each of those empty rules has no symbols and is its symbol's only one. The fast path reduces only
 *   such items.
 */
export const RULE = 0;
export const LEFT_SIDE = 1;
const DOT = 2;
export const ENTRY_COUNT = 3;
export const CHILD_COUNT = 4;
export const IS_PLAIN = 5;
export const CHILDREN = 6;
export const ON_STACK = -1;

/** A key of `TableCache.itemTransitions` is an item with SKIP or READ, or the index of a rule with BEGIN. */
const SKIP = 0;
const READ = 1;
const BEGIN = 2;

/**
 * The LR items. The parser never reduces an empty symbol, but moves the dot over it. So an item is more than a dot: it
 * also records which of the symbols before the dot were skipped, and which are on the stack.
 */
export class Items {
  readonly records: IntBuffer;
  private readonly transitions: PairTable;

  constructor(
    private readonly grammar: NumberedGrammar,
    cache: TableCache,
  ) {
    this.records = cache.items;
    this.transitions = cache.itemTransitions;
  }

  dotOf(item: number): number {
    return this.records.data[item + DOT];
  }

  entryCountOf(item: number): number {
    return this.records.data[item + ENTRY_COUNT];
  }

  leftSideOf(item: number): number {
    return this.records.data[item + LEFT_SIDE];
  }

  /** The item with the dot at the start of the rule. */
  first({ index, lhs, firstDot }: ParserRule): number {
    const known = this.transitions.get(index, BEGIN);
    if (known >= 0) return known;
    const item = this.records.allocate(CHILDREN);
    const { data } = this.records;
    data[item + RULE] = index;
    data[item + LEFT_SIDE] = lhs;
    data[item + DOT] = firstDot;
    data[item + IS_PLAIN] = 1;
    return this.transitions.add(index, BEGIN, item);
  }

  /** The item after the next symbol has been pushed on the stack. */
  read(item: number): number {
    const known = this.transitions.get(item, READ);
    if (known >= 0) return known;
    const next = this.extended(item, ON_STACK);
    this.records.data[next + ENTRY_COUNT]++;
    return this.transitions.add(item, READ, next);
  }

  /** The item after the next symbol has been skipped as empty. */
  skip(item: number): number {
    const known = this.transitions.get(item, SKIP);
    if (known >= 0) return known;
    const [rule, second] = this.grammar.emptyRulesOf(this.grammar.awaited[this.dotOf(item)]);
    const next = this.extended(item, rule.index);
    if (second || rule.rhs.length > 0) this.records.data[next + IS_PLAIN] = 0;
    return this.transitions.add(item, SKIP, next);
  }

  private extended(item: number, child: number): number {
    const size = CHILDREN + this.records.data[item + CHILD_COUNT];
    const next = this.records.allocate(size + 1);
    const { data } = this.records;
    data.copyWithin(next, item, item + size);
    data[next + DOT]++;
    data[next + CHILD_COUNT]++;
    data[next + size] = child;
    return next;
  }
}
