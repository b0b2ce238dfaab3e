/**
 * Says which tokens cannot be adjacent, because the longest match of the first would always take in the second.
 *
 * Terminals that behave alike share a class, and class 0 has no restriction. The *boundary* of a token string is one
 * number for the classes of its two ends: `first * lastClasses + last`. In most grammars every boundary is 0.
 */
export class Adjacency {
  /** By terminal, its class as the first token of a string, and as the last. */
  private readonly asFirst: number[];
  private readonly asLast: number[];
  private readonly lastClasses: number;
  /** The forbidden pairs of classes, encoded like a boundary: the right token's class first, then the left token's. */
  private readonly clashes: Set<number> = new Set();

  constructor(private readonly pairs: readonly (readonly [left: number, right: number])[] = []) {
    const classes = (side: 0 | 1): number[] => {
      const others: number[][] = [];
      for (const pair of pairs) others[pair[side]] = [...(others[pair[side]] ?? []), pair[1 - side]];
      const known = [...new Set(others.flatMap((all) => all.join()))];
      return others.map((all) => known.indexOf(all.join()) + 1);
    };
    this.asLast = classes(0);
    this.asFirst = classes(1);
    this.lastClasses = this.asLast.reduce((most, each) => Math.max(most, each), 0) + 1;
    for (const [left, right] of pairs) this.clashes.add(this.asFirst[right] * this.lastClasses + this.asLast[left]);
  }

  mirrored(): Adjacency {
    return new Adjacency(this.pairs.map(([left, right]) => [right, left]));
  }

  /**
   * The boundary of one token that is read as both terminals. It must suit its neighbours as each of them, so the
   * classes of either will do.
   */
  boundaryOf([a, b]: readonly [number, number]): number {
    return (this.asFirst[a] ?? this.asFirst[b] ?? 0) * this.lastClasses + (this.asLast[a] ?? this.asLast[b] ?? 0);
  }

  /** The boundary of two strings in a row, or -1 if they cannot be adjacent. */
  joined(head: number, tail: number): number {
    if (head === 0 && tail === 0) return 0;
    const [headLast, tailLast] = [head % this.lastClasses, tail % this.lastClasses];
    return this.clashes.has(tail - tailLast + headLast) ? -1 : head - headLast + tailLast;
  }
}
