import type { IntBuffer } from "../tables/buffer.ts";
import type { NumberedGrammar, ParserRule } from "../tables/numbered-grammar.ts";
import type { PairTable } from "../tables/pair-table.ts";
import type { TableCache } from "../tables/table-cache.ts";

/**
 * An item is the offset of a record: its RULE, that rule's LEFT_SIDE, the DOT, and how many symbols lie before the dot, on
 * the stack and in all. One entry for each of them follows: `ON_STACK`, or the rule by which it is empty. IS_PLAIN is 1 if
 * each such rule is the only one, and has no symbols.
 */
export const RULE = 0;
export const LEFT_SIDE = 1;
const DOT = 2;
export const CELL_COUNT = 3;
export const CHILD_COUNT = 4;
export const IS_PLAIN = 5;
export const CHILDREN = 6;
export const ON_STACK = -1;

/** The keys of `TableCache.itemTransitions`: an item with SKIP or READ, or a rule with BEGIN. */
const SKIP = 0;
const READ = 1;
const BEGIN = 2;

/** Dots in rules. Empty symbols are skipped, never reduced, so an item also says which symbols are on the stack. */
export class Items {
  readonly records: IntBuffer;
  private readonly steps: PairTable;

  constructor(
    private readonly grammar: NumberedGrammar,
    cache: TableCache,
  ) {
    this.records = cache.items;
    this.steps = cache.itemTransitions;
  }

  dotOf(item: number): number {
    return this.records.data[item + DOT];
  }

  cellCountOf(item: number): number {
    return this.records.data[item + CELL_COUNT];
  }

  leftSideOf(item: number): number {
    return this.records.data[item + LEFT_SIDE];
  }

  first({ index, lhs, firstDot }: ParserRule): number {
    const known = this.steps.get(index, BEGIN);
    if (known >= 0) return known;
    const item = this.records.allocate(CHILDREN);
    const { data } = this.records;
    data[item + RULE] = index;
    data[item + LEFT_SIDE] = lhs;
    data[item + DOT] = firstDot;
    data[item + IS_PLAIN] = 1;
    return this.steps.add(index, BEGIN, item);
  }

  read(item: number): number {
    const known = this.steps.get(item, READ);
    if (known >= 0) return known;
    const next = this.extended(item, ON_STACK);
    this.records.data[next + CELL_COUNT]++;
    return this.steps.add(item, READ, next);
  }

  skip(item: number): number {
    const known = this.steps.get(item, SKIP);
    if (known >= 0) return known;
    const [rule, second] = this.grammar.emptyRulesOf(this.grammar.awaited[this.dotOf(item)]);
    const next = this.extended(item, rule.index);
    if (second || rule.rhs.length > 0) this.records.data[next + IS_PLAIN] = 0;
    return this.steps.add(item, SKIP, next);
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
