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
import { LosingTokens } from "./losing-tokens.ts";
import type { Settler } from "./settler.ts";

/** A derivation of `item` other than the one that the chart holds. */
interface Alternative {
  readonly item: number;
  derivation: Derivation;
}

/**
 * Chooses one derivation for each item that has several. If two derivations split the text into different tokens, the
 * first token in which they differ decides, by `compareTokens`. If their tokens are the same they tie, and the chart
 * records the tie unless the `Settler` finds one of them preferred. It is an ambiguity if the item ends up in the tree.
 */
export class DerivationResolver {
  /** Counts the steps taken. For a very ambiguous text it grows with the cube of the length. */
  work: number = 0;
  /** The last column that accepted more than one token. */
  lastFork: number = -1;
  /** The alternatives in the current column that have yet to be compared. */
  private readonly unresolved: Alternative[] = [];
  /** Absent where tokens are not compared by `compareTokens` alone, or where edges are added by hand. */
  private losing: LosingTokens | undefined;

  constructor(
    private readonly grammar: NumberedGrammar,
    private readonly chart: Chart,
    /** The offsets of the gaps of open type. At such a gap, the more general type wins. */
    private readonly openGaps: ReadonlySet<number>,
    /** Whether two tokens with the same text tie even if one is a literal. */
    private readonly keywordsTie: boolean,
    private settler: Settler | undefined,
  ) {
    this.losing = openGaps.size > 0 || keywordsTie ? undefined : new LosingTokens(chart);
  }

  /** Records that a column accepted all these edges. */
  addFork(column: number, edges: readonly number[]): void {
    this.lastFork = column;
    const best = edges.reduce((a, b) => ((this.compareEdges(b, a) ?? 0) > 0 ? b : a));
    for (const edge of edges) if ((this.compareEdges(best, edge) ?? 0) > 0) this.losing?.edges.add(edge);
  }

  /**
   * A trial parse chooses its own edges, and may reuse the numbers of items. Any of its trees will do, and derivations
   * with made-up edges can tie although their tokens differ, which the `Settler` could not compare.
   */
  beginTrial(): void {
    this.losing = undefined;
    this.settler = undefined;
  }

  /**
   * Records another derivation of `item`. If no column since the item's origin accepted several tokens, both
   * derivations have the same tokens, so they tie without a comparison.
   */
  addAlternative(item: number, previous: number, child: number): void {
    this.work++;
    if (this.chart.items.data[item + ORIGIN] <= this.lastFork)
      this.unresolved.push({ item, derivation: { previous, child } });
    else if (!this.chart.ties.has(item)) this.tie(item, { previous, child });
  }

  /**
   * Gives each item of the finished column its best derivation, and records the ties. It repeats until nothing changes,
   * since a derivation may contain items that have alternatives too.
   */
  resolve(): void {
    if (this.unresolved.length > 0) this.resolveAlternatives();
    this.losing?.columnFinished();
  }

  private resolveAlternatives(): void {
    for (let changed = true; changed; ) {
      changed = false;
      for (const alternative of this.unresolved) {
        const current = this.chart.derivationOf(alternative.item);
        if (this.compare(alternative.derivation, current) <= 0) continue;
        this.chart.items.data[alternative.item + PREVIOUS] = alternative.derivation.previous;
        this.chart.items.data[alternative.item + CHILD] = alternative.derivation.child;
        alternative.derivation = current;
        this.losing?.derivationChanged();
        changed = true;
      }
    }
    for (const { item, derivation } of this.unresolved) {
      if (this.compare(derivation, this.chart.derivationOf(item)) === 0) this.tie(item, derivation);
    }
    this.unresolved.length = 0;
  }

  private tie(item: number, derivation: Derivation): void {
    if (this.settler) this.settler.add(item, derivation);
    else this.chart.ties.set(item, derivation);
  }

  /**
   * Positive if `a` wins. It unfolds both derivations from left to right until their tokens differ. Each stack holds
   * the items and `~edges` that are still to be compared, with the leftmost on top.
   */
  private compare(a: Derivation, b: Derivation): number {
    if (this.losing) {
      this.work++;
      const [aLoses, bLoses] = [this.losing.areIn(a), this.losing.areIn(b)];
      if (!aLoses || !bLoses) return Number(bLoses) - Number(aLoses);
    }
    const left: number[] = [];
    const right: number[] = [];
    this.pushParts(left, a);
    this.pushParts(right, b);
    while (left.length > 0 && right.length > 0) {
      this.work++;
      const x = left[left.length - 1];
      const y = right[right.length - 1];
      if (x !== y && (x >= 0 || y >= 0)) {
        // The later item is more likely to contain the other, which can then be skipped on both sides at once.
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

  /** Replaces the item on top of the stack with its parts. */
  private expand(stack: number[]): void {
    const item = stack.pop() as number;
    if (this.chart.items.data[item + DOT] === SKIPPED) {
      stack.push(this.chart.items.data[item + CHILD]);
      for (const { previous } of this.chart.skippedLinks(item)) if (previous >= 0) stack.push(previous);
    } else {
      this.pushParts(stack, this.chart.derivationOf(item));
    }
  }

  private pushParts(stack: number[], { previous, child }: Derivation): void {
    if (child !== NO_CHILD) stack.push(child);
    if (previous >= 0) stack.push(previous);
  }

  /** Like `compareTokens`, but undefined for two types of an open gap of which neither is more general. */
  private compareEdges(a: number, b: number): number | undefined {
    const { penalties } = this.chart;
    const saving = penalties.size > 0 ? (penalties.get(b) ?? 0) - (penalties.get(a) ?? 0) : 0;
    if (saving !== 0) return saving;
    const [first, second] = [this.tokenOf(a), this.tokenOf(b)];
    if (this.keywordsTie && first.start === second.start && first.arrival === second.arrival) return 0;
    if (first.terminal === second.terminal || !this.openGaps.has(first.start))
      return compareTokens(this.grammar, first, second);
    const order =
      Number(this.covers(first.terminal, second.terminal)) - Number(this.covers(second.terminal, first.terminal));
    return order || undefined;
  }

  /** Whether `outer` can derive `inner` alone. */
  private covers(outer: number, inner: number): boolean {
    const { grammar } = this;
    return grammar.derivedAlone(outer).has(grammar.symbols[inner].base);
  }

  private tokenOf(edge: number): ScannedToken {
    const edges = this.chart.edges.data;
    return { terminal: edges[edge + SYMBOL], start: edges[edge + TOKEN_START], arrival: edges[edge + ARRIVAL] };
  }
}
