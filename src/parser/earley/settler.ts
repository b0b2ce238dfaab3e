import type { Preferences } from "../preference/preferences.ts";
import { emptySubtree, type Reading, type Subtree, tokenSubtree } from "../preference/subtree.ts";
import type { ParserRule } from "../tables/bnf.ts";
import type { NumberedGrammar } from "../tables/numbered-grammar.ts";
import { CHILD, type Chart, type Derivation, DOT, NO_CHILD, ORIGIN, PREVIOUS, SKIPPED, SYMBOL } from "./chart.ts";

/**
 * Chooses by preference among the derivations of an item that have the same tokens. The item keeps those that no other
 * one beats. If they are several, they tie, but all of them may yet lose to another tree further up.
 */
export class Settler {
  /** The items of the current column that have yet to be settled, with their derivations but the first. */
  private readonly unsettled: Map<number, Derivation[]> = new Map();
  /** For each item with a tie, all its derivations but the one that the chart holds. */
  private readonly rivals: Map<number, Derivation[]> = new Map();
  /** For each `SKIPPED` record that a comparison has entered, the item that it stands for. */
  private readonly restored: Map<number, number> = new Map();
  private readonly acyclic: Set<unknown> = new Set();
  private readonly workBefore: number;

  constructor(
    private readonly grammar: NumberedGrammar,
    private readonly preferences: Preferences,
    private readonly chart: Chart,
  ) {
    this.workBefore = preferences.comparison.work;
  }

  get work(): number {
    return this.preferences.comparison.work - this.workBefore;
  }

  add(item: number, derivation: Derivation): void {
    const known = this.unsettled.get(item);
    if (known) known.push(derivation);
    else this.unsettled.set(item, [derivation]);
  }

  /** Settles the finished column. An item's parts must be settled before it, so the shortest items go first. */
  settleColumn(): void {
    if (this.unsettled.size === 0) return;
    const visited = new Set<number>();
    for (const item of [...this.unsettled.keys()].sort((a, b) => this.originOf(b) - this.originOf(a)))
      this.settleFromBelow(item, visited);
    this.unsettled.clear();
  }

  /** A child may be as long as its parent, if all else in the parent is empty or yet to come. */
  private settleFromBelow(item: number, visited: Set<number>): void {
    if (visited.has(item)) return;
    visited.add(item);
    const derivations = [this.chart.derivationOf(item), ...(this.unsettled.get(item) ?? [])];
    for (const { child } of derivations) {
      const items = this.chart.items.data;
      const below = child >= 0 && items[child + DOT] === SKIPPED ? items[child + CHILD] : child;
      if (below >= 0 && this.originOf(below) === this.originOf(item)) this.settleFromBelow(below, visited);
    }
    if (derivations.length > 1) this.settle(item, derivations);
  }

  private settle(item: number, derivations: readonly Derivation[]): void {
    const { chart, preferences } = this;
    const rule = this.ruleOf(item);
    const candidates = derivations.map((derivation) => {
      const sequences = this.sequencesOf(item, derivation);
      const isCyclic = sequences.some((children) => preferences.hasCycle(rule, children, this.acyclic));
      return { derivation, sequences, isCyclic };
    });
    type Candidate = (typeof candidates)[number];
    const beats = (a: Candidate, b: Candidate): boolean =>
      !a.isCyclic &&
      !b.isCyclic &&
      b.sequences.every((each) => preferences.comparison.ofChildren(rule, 0, a.sequences[0], each) === "beats");
    let unbeaten: Candidate[] = [];
    for (const candidate of candidates) {
      if (unbeaten.some((each) => beats(each, candidate))) continue;
      unbeaten = [...unbeaten.filter((each) => !beats(candidate, each)), candidate];
    }
    // Only the first derivation is sure not to contain the item itself.
    const kept = unbeaten.find((each) => each === candidates[0] || !each.isCyclic) as Candidate;
    chart.items.data[item + PREVIOUS] = kept.derivation.previous;
    chart.items.data[item + CHILD] = kept.derivation.child;
    const rivals = unbeaten.filter((each) => each !== kept).map(({ derivation }) => derivation);
    if (rivals.length === 0) return;
    this.rivals.set(item, rivals);
    chart.ties.set(item, rivals[0]);
  }

  /** The children before the item's dot by this derivation, and then by each that ties with it in an earlier item. */
  private sequencesOf(item: number, { previous, child }: Derivation): Subtree[][] {
    const { rhs, firstDot } = this.ruleOf(item);
    const items = this.chart.items.data;
    const empties = (from: number, to: number): Subtree[] =>
      rhs.slice(from, to).map((slot) => emptySubtree(this.grammar, slot));
    const length = items[item + DOT] - firstDot;
    if (child === NO_CHILD) return [empties(0, length)];
    const position = (previous < 0 ? ~previous - 1 : items[previous + DOT]) - firstDot;
    const last = [this.subtreeOf(child), ...empties(position + 1, length)];
    const fronts = previous < 0 ? [empties(0, position)] : this.allSequencesOf(previous);
    this.preferences.comparison.work += fronts.length;
    return fronts.map((front) => [...front, ...last]);
  }

  private allSequencesOf(item: number): Subtree[][] {
    const derivations = [this.chart.derivationOf(item), ...(this.rivals.get(item) ?? [])];
    return derivations.flatMap((derivation) => this.sequencesOf(item, derivation));
  }

  private subtreeOf(child: number): Subtree {
    const { chart } = this;
    if (child < 0) return tokenSubtree(chart.edges.data[~child + SYMBOL], child);
    const isSkipped = chart.items.data[child + DOT] === SKIPPED;
    if (isSkipped && !this.restored.has(child)) this.restored.set(child, chart.restoreSkipped(child));
    const item = isSkipped ? (this.restored.get(child) as number) : child;
    const rule = this.ruleOf(item);
    const readings = (): Reading[] => this.allSequencesOf(item).map((children) => ({ rule, children }));
    return { identity: item, symbol: rule.lhs, progress: item, readings };
  }

  private ruleOf(item: number): ParserRule {
    return this.grammar.rules[this.grammar.ruleAt[this.chart.items.data[item + DOT]]];
  }

  private originOf(item: number): number {
    return this.chart.items.data[item + ORIGIN];
  }
}
