import { compareTokens, type ScannedToken } from "../scan/token.ts";
import type { NumberedGrammar } from "../tables/numbered-grammar.ts";
import {
  ARRIVAL,
  CHILD,
  type Chart,
  type Derivation,
  DOT,
  NO_CHILD,
  ORIGIN,
  PREVIOUS,
  SKIPPED,
  SYMBOL,
  TOKEN_START,
} from "./chart.ts";

interface Rival {
  readonly item: number;
  derivation: Derivation;
}

/**
 * Decides between derivations of one item, by the first token in which they differ. Derivations with the same tokens
 * tie, which is an ambiguity if the item ends up in the tree.
 */
export class DerivationResolver {
  /** Grows with the cube of a very ambiguous text's length. */
  work: number = 0;
  /** The last column that accepted more than one token. */
  lastFork: number = -1;
  private readonly open: Rival[] = [];

  constructor(
    private readonly grammar: NumberedGrammar,
    private readonly chart: Chart,
    /** Where the text has a gap of open type. There the more general type wins. */
    private readonly openGaps: ReadonlySet<number>,
    private readonly keywordsTie: boolean,
  ) {}

  challenge(item: number, previous: number, child: number): void {
    this.work++;
    if (this.chart.items.data[item + ORIGIN] <= this.lastFork)
      this.open.push({ item, derivation: { previous, child } });
    else if (!this.chart.ties.has(item)) this.chart.ties.set(item, { previous, child });
  }

  /** Runs at the end of a column, and until nothing changes, since a derivation may hold items that are in dispute too. */
  settle(): void {
    if (this.open.length === 0) return;
    for (let changed = true; changed; ) {
      changed = false;
      for (const rival of this.open) {
        const holder = this.derivationOf(rival.item);
        if (this.compare(rival.derivation, holder) <= 0) continue;
        this.chart.items.data[rival.item + PREVIOUS] = rival.derivation.previous;
        this.chart.items.data[rival.item + CHILD] = rival.derivation.child;
        rival.derivation = holder;
        changed = true;
      }
    }
    for (const { item, derivation } of this.open) {
      if (this.compare(derivation, this.derivationOf(item)) === 0) this.chart.ties.set(item, derivation);
    }
    this.open.length = 0;
  }

  private derivationOf(item: number): Derivation {
    return { previous: this.chart.items.data[item + PREVIOUS], child: this.chart.items.data[item + CHILD] };
  }

  /** Positive if `a` wins. Each stack holds the items and `~edges` that are still to be read, the leftmost on top. */
  private compare(a: Derivation, b: Derivation): number {
    const left: number[] = [];
    const right: number[] = [];
    this.pushParts(left, a);
    this.pushParts(right, b);
    while (left.length > 0 && right.length > 0) {
      this.work++;
      const x = left[left.length - 1];
      const y = right[right.length - 1];
      if (x !== y && (x >= 0 || y >= 0)) {
        // The later item is the likelier to contain the other, which is then passed over whole.
        this.expand(x > y ? left : right);
        continue;
      }
      const order = x === y ? 0 : this.compareEdges(~x, ~y);
      if (order !== 0) return order ?? 0;
      left.pop();
      right.pop();
    }
    return 0;
  }

  private expand(stack: number[]): void {
    const item = stack.pop() as number;
    if (this.chart.items.data[item + DOT] === SKIPPED) {
      stack.push(this.chart.items.data[item + CHILD]);
      for (const { previous } of this.chart.skippedLinks(item)) if (previous >= 0) stack.push(previous);
    } else {
      this.pushParts(stack, this.derivationOf(item));
    }
  }

  private pushParts(stack: number[], { previous, child }: Derivation): void {
    if (child !== NO_CHILD) stack.push(child);
    if (previous >= 0) stack.push(previous);
  }

  /** Undefined for two types of an open gap of which neither is more general. */
  private compareEdges(a: number, b: number): number | undefined {
    const [first, second] = [this.tokenOf(a), this.tokenOf(b)];
    if (this.keywordsTie && first.start === second.start && first.arrival === second.arrival) return 0;
    if (first.terminal === second.terminal || !this.openGaps.has(first.start))
      return compareTokens(this.grammar, first, second);
    const order =
      Number(this.covers(first.terminal, second.terminal)) - Number(this.covers(second.terminal, first.terminal));
    return order || undefined;
  }

  /** Whether `outer` can consist of `inner` alone. */
  private covers(outer: number, inner: number): boolean {
    const { symbols, rules, ruleAt } = this.grammar;
    const reached = new Set([symbols[outer].base]);
    for (const symbol of reached) {
      for (const { first, dot } of symbols[symbol].openings) {
        const { rhs, firstDot } = rules[ruleAt[dot]];
        if (rhs.slice(dot - firstDot).every((rest) => this.grammar.isNullable(rest))) reached.add(symbols[first].base);
      }
    }
    return reached.has(symbols[inner].base);
  }

  private tokenOf(edge: number): ScannedToken {
    const edges = this.chart.edges.data;
    return { terminal: edges[edge + SYMBOL], start: edges[edge + TOKEN_START], arrival: edges[edge + ARRIVAL] };
  }
}
