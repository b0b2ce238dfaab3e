/**
 * Which tokens cannot follow which, since the first would run on into the second. Terminals that behave alike share a
 * class, and a text's *edges* are the classes of its first and last token in one number. Most grammars have only 0.
 */
export class Neighbours {
  private readonly asFirst: number[];
  private readonly asLast: number[];
  private readonly lastClasses: number;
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

  mirrored(): Neighbours {
    return new Neighbours(this.pairs.map(([left, right]) => [right, left]));
  }

  /** A token must suit its neighbours as each of the terminals that it is, so the classes of either will do. */
  edgesOf([a, b]: readonly [number, number]): number {
    return (this.asFirst[a] ?? this.asFirst[b] ?? 0) * this.lastClasses + (this.asLast[a] ?? this.asLast[b] ?? 0);
  }

  /** The edges of two texts in a row, or -1 if they cannot be neighbours. */
  joined(head: number, tail: number): number {
    if (head === 0 && tail === 0) return 0;
    const [headLast, tailLast] = [head % this.lastClasses, tail % this.lastClasses];
    return this.clashes.has(tail - tailLast + headLast) ? -1 : head - headLast + tailLast;
  }
}
