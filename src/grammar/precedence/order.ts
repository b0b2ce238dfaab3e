import { Failure } from "../../text/diagnostic.ts";
import type { Associativity, Mention, Ranking } from "./declarations.ts";
import { circularOrder, twoAssociativities } from "./errors.ts";

/** A step from one operator to another that a declaration makes: down a level, or within one. */
export interface Link {
  readonly from: Mention;
  readonly to: Mention;
  readonly isStrict: boolean;
}

/** All the `@precedence` declarations of a language, united and closed transitively. */
export class Order {
  /** By key, the links that lead from an operator. Those within a level go both ways. */
  private readonly links: Map<string, Link[]> = new Map();
  private readonly stated: (readonly [Mention, Associativity])[] = [];
  private readonly reached: Map<string, ReadonlyMap<string, Link | undefined>> = new Map();

  constructor(rankings: Iterable<Ranking>) {
    for (const ranking of rankings) {
      for (const [i, { members, associativity }] of ranking.entries()) {
        const [first, ...others] = members;
        if (!this.links.has(first.key)) this.links.set(first.key, []);
        for (const other of others) {
          this.link(first, other, false);
          this.link(other, first, false);
        }
        if (i > 0) this.link(ranking[i - 1].members[0], first, true);
        if (associativity) this.stated.push([first, associativity]);
      }
    }
  }

  has(key: string): boolean {
    return this.links.has(key);
  }

  /**
   * How `a FIRST b SECOND c` groups: to the "left" if the first operator takes `b`, to the "right" if the second does,
   * and "none" if the text is refused. Undefined if the declarations leave it open.
   */
  grouping(first: string, second: string): Associativity | undefined {
    const [isAtLeast, isAtMost] = [this.below(first).has(second), this.below(second).has(first)];
    if (isAtLeast && isAtMost) return this.associativityOf(first)?.[1];
    return isAtLeast ? "left" : isAtMost ? "right" : undefined;
  }

  isSameLevel(a: string, b: string): boolean {
    return this.below(a).has(b) && this.below(b).has(a);
  }

  /** The associativity of an operator's level, and where it is stated. */
  associativityOf(key: string): readonly [Mention, Associativity] | undefined {
    return this.stated.find(([mention]) => this.isSameLevel(key, mention.key));
  }

  /** The shortest way from an operator down to one that binds no tighter. */
  path(from: string, to: string): Link[] {
    const path: Link[] = [];
    for (let link = this.below(from).get(to); link; link = this.below(from).get(link.from.key)) path.unshift(link);
    return path;
  }

  /** Fails if an operator binds tighter than itself, or if a level groups in two ways. */
  check(): void {
    const cycle = this.shortestCycle();
    if (cycle) throw new Failure(circularOrder(cycle));
    for (const second of this.stated) {
      const first = this.associativityOf(second[0].key) as typeof second;
      if (first[1] !== second[1]) throw new Failure(twoAssociativities(first, second));
    }
  }

  /** A way from an operator back to itself that begins by going down a level. */
  shortestCycle(): Link[] | undefined {
    const closing = [...this.links.values()]
      .flat()
      .filter(({ from, to, isStrict }) => isStrict && this.below(to.key).has(from.key));
    const cycles = closing.map((link) => [link, ...this.path(link.to.key, link.from.key)]);
    return cycles.sort((a, b) => a.length - b.length)[0];
  }

  private link(from: Mention, to: Mention, isStrict: boolean): void {
    this.links.set(from.key, [...(this.links.get(from.key) ?? []), { from, to, isStrict }]);
  }

  /** The operators that bind no tighter than this one, each with the last link on the way to it. */
  private below(key: string): ReadonlyMap<string, Link | undefined> {
    const known = this.reached.get(key);
    if (known) return known;
    const found = new Map<string, Link | undefined>([[key, undefined]]);
    for (const each of found.keys())
      for (const link of this.links.get(each) ?? []) if (!found.has(link.to.key)) found.set(link.to.key, link);
    this.reached.set(key, found);
    return found;
  }
}
