import { CHILD, type Chart, type Derivation, DOT, NO_CHILD, PREVIOUS, SKIPPED } from "./chart.ts";

/**
 * Knows which derivations hold a losing token, one that another token from the same column beats. Two derivations
 * without any have the same tokens, and each beats every derivation with one. So most comparisons need no walk, which
 * would cost the length of the text each time.
 */
export class LosingTokens {
  readonly edges: Set<number> = new Set();
  private readonly verdicts: Map<number, boolean> = new Map();
  /** The items of the current column that were found to hold one. They may yet get a better derivation. */
  private readonly provisional: number[] = [];
  private firstOfColumn: number = 0;

  constructor(private readonly chart: Chart) {}

  areIn({ previous, child }: Derivation): boolean {
    return (child !== NO_CHILD && this.areInPart(child)) || (previous >= 0 && this.areInPart(previous));
  }

  derivationChanged(): void {
    for (const item of this.provisional.splice(0)) this.verdicts.delete(item);
  }

  columnFinished(): void {
    if (this.provisional.length > 0) this.provisional.length = 0;
    this.firstOfColumn = this.chart.items.length;
  }

  /** A part is an item or a `~edge`. Derivations can be very deep, so this keeps a stack of its own. */
  private areInPart(root: number): boolean {
    const known = (part: number): boolean | undefined => (part < 0 ? this.edges.has(~part) : this.verdicts.get(part));
    for (const stack = [root]; known(root) === undefined; ) {
      const item = stack[stack.length - 1];
      const parts = this.partsOf(item);
      const verdict = parts.some(known);
      const unknown = verdict ? [] : parts.filter((part) => known(part) === undefined);
      for (const part of unknown) stack.push(part);
      if (unknown.length > 0) continue;
      stack.pop();
      this.verdicts.set(item, verdict);
      if (verdict && item >= this.firstOfColumn) this.provisional.push(item);
    }
    return known(root) as boolean;
  }

  private partsOf(item: number): number[] {
    const items = this.chart.items.data;
    const fronts =
      items[item + DOT] === SKIPPED
        ? this.chart.skippedLinks(item).map(({ previous }) => previous)
        : [items[item + PREVIOUS]];
    const parts = fronts.filter((previous) => previous >= 0);
    return items[item + CHILD] === NO_CHILD ? parts : [...parts, items[item + CHILD]];
  }
}
