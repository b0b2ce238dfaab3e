// FIRST and FOLLOW sets of plain rules, and the questions about choices that a few tokens of lookahead can answer.
import {
  type Grammar,
  type ImportedProduction,
  type ImportedRules,
  type Item,
  isSame,
  leastSet,
  rankOf,
  reachable,
} from "./model.ts";

/** A set of tokens, with one bit for each. The lowest bit is the end of the text. */
export type TokenSet = bigint;

type Items = readonly Item[];

/** A place where a name is used, with the parts that come after it. */
interface Use {
  readonly rule: string;
  readonly production: ImportedProduction;
  readonly at: number;
  readonly next: TokenSet;
  readonly mayBeLast: boolean;
}

const END: TokenSet = 1n;
/** How many pairs of sequences one comparison may look at. */
const COMPARISON_WORK: number = 200;

export class Lookahead {
  private readonly nullable: ReadonlySet<string>;
  /** The rules with a text that is not a single token. The others, such as a list of keywords, are never unfolded. */
  private readonly phrases: ReadonlySet<string>;
  private readonly bits: Map<string, TokenSet> = new Map();
  private readonly firsts: Map<string, TokenSet> = new Map();
  private readonly uses: Map<string, Use[]> = new Map();
  private readonly follows: Map<string, TokenSet> = new Map();
  private readonly ownContinuations: Map<string, TokenSet> = new Map();

  constructor(
    private readonly rules: ImportedRules,
    private readonly tokenTypes?: Grammar["tokenTypes"],
  ) {
    this.nullable = leastSet(rules.values(), ({ parts }, known) => parts.every((item) => itemMayBeEmpty(item, known)));
    this.phrases = leastSet(
      rules.values(),
      ({ parts: [only, ...rest] }, known) =>
        !only || rest.length > 0 || only.kind === "list" || (only.kind === "name" && known.has(only.name)),
    );
    for (const name of rules.keys()) this.firsts.set(name, 0n);
    const backwards = [...rules.values()].reverse();
    for (let hasGrown = true; hasGrown; ) {
      hasGrown = false;
      for (const { name, alternatives } of backwards) {
        const first = unionOf(alternatives, ({ parts }) => this.first(parts));
        hasGrown ||= first !== this.firsts.get(name);
        this.firsts.set(name, first);
      }
    }
    for (const { name: rule, alternatives } of backwards) {
      for (const production of alternatives) {
        for (const [at, item] of production.parts.entries()) {
          if (item.kind === "literal" || !rules.has(item.name)) continue;
          const rest = production.parts.slice(at + 1);
          const next = this.first(rest) | this.first(moreOf(item));
          const use = { rule, production, at, next, mayBeLast: this.mayBeEmpty(rest) };
          if (!this.uses.get(item.name)?.push(use)) this.uses.set(item.name, [use]);
        }
      }
    }
  }

  mayBeEmpty(items: Items): boolean {
    return items.every((item) => itemMayBeEmpty(item, this.nullable));
  }

  first(items: Items): TokenSet {
    let first = 0n;
    for (const item of items) {
      if (item.kind === "literal") return first | this.bit(`"${item.text}`);
      first |= this.firsts.get(item.name) ?? this.bit(item.name);
      if (item.kind === "list" && item.separator && this.nullable.has(item.name))
        first |= this.bit(`"${item.separator}`);
      if (!itemMayBeEmpty(item, this.nullable)) break;
    }
    return first;
  }

  /** The tokens that may come after a rule, by the uses that `counts`. Any rule may be the start, so the end is one. */
  followBy(name: string, counts: (production: ImportedProduction, at: number) => boolean): TokenSet {
    const usesOf = (each: string): Use[] => (this.uses.get(each) ?? []).filter((use) => counts(use.production, use.at));
    const around = reachable([name], (each) => usesOf(each).flatMap(({ rule, mayBeLast }) => (mayBeLast ? rule : [])));
    return END | unionOf(around, (each) => unionOf(usesOf(each), ({ next }) => next));
  }

  /** Whether one text may go on both as `a` and as `b` to the end of `rule`. False is a proof, but true is not. */
  mayCompete(a: Items, b: Items, rule: string): boolean {
    const next = (items: Items): TokenSet => this.first(items) | (this.mayBeEmpty(items) ? this.follow(rule) : 0n);
    const pairs = [[a, b]];
    for (const [left, right] of pairs) {
      if ((next(left) & next(right)) === 0n) continue;
      if (left.length === 0 || right.length === 0 || pairs.length > COMPARISON_WORK) return true;
      for (const pair of this.advanced(left, right)) pairs.push(pair);
    }
    return false;
  }

  /** An estimate of the tokens with which the original goes on, where it could also end one of these alternatives. */
  continuations(productions: readonly ImportedProduction[]): TokenSet {
    const namesAtEnd = (all: readonly ImportedProduction[]): string[] =>
      all.flatMap(({ parts }) => this.ending(parts).flatMap((item) => (item.kind === "literal" ? [] : item.name)));
    const alternativesOf = (name: string): readonly ImportedProduction[] => this.rules.get(name)?.alternatives ?? [];
    const inner = reachable(namesAtEnd(productions), (name) => namesAtEnd(alternativesOf(name)));
    for (const name of inner)
      if (!this.ownContinuations.has(name))
        this.ownContinuations.set(name, this.continuationsAmong(alternativesOf(name)));
    return this.continuationsAmong(productions) | unionOf(inner, (name) => this.ownContinuations.get(name) as TokenSet);
  }

  /** An estimate of the tokens that `long` may have after a whole text of `short`. */
  extensions(short: Items, long: Items): TokenSet {
    let found = 0n;
    const pairs = [[short, long]];
    for (const [left, right] of pairs) {
      if (this.mayBeEmpty(left)) found |= this.first(right);
      if (pairs.length > COMPARISON_WORK || (this.first(left) & this.first(right)) === 0n) continue;
      // Two parts that begin alike and go on alike, as in `( exp )` and `( type ) exp`, are taken to match one text.
      const areAlike = isSame(left[0], right[0]) || (this.first(left.slice(1)) & this.first(right.slice(1))) !== 0n;
      const next = areAlike ? [[left.slice(1), right.slice(1)]] : this.advanced(left, right);
      for (const [a, b] of next) if (this.mayBeEmpty(a) || (this.first(a) & this.first(b)) !== 0n) pairs.push([a, b]);
    }
    return found;
  }

  /** The continuations that the productions make themselves, apart from those within the rules that they end in. */
  private continuationsAmong(all: readonly ImportedProduction[]): TokenSet {
    const firsts = all.map(({ parts, isOperator, isRung }) => (isOperator || isRung ? 0n : this.first(parts)));
    return unionOf(all.entries(), ([i, production]) => {
      const { parts, isOperator, tailAt } = production;
      const tail = isOperator ? 1 : tailAt;
      const first = this.mayBeEmpty(parts) ? -1n : firsts[i];
      const earlier = all.filter((other, j) => rankOf(other) < rankOf(production) && (firsts[j] & first) !== 0n);
      return (
        this.greedAtEnd(parts) |
        (tail === undefined ? 0n : this.first(parts.slice(tail))) |
        unionOf(earlier, (other) => this.extensions(parts, other.parts))
      );
    });
  }

  private greedAtEnd(items: Items): TokenSet {
    return unionOf(this.ending(items), (item) =>
      item.kind !== "list" || item.isLazy
        ? 0n
        : this.first(moreOf(item)) | (item.repeat === "+" ? 0n : this.first([item])),
    );
  }

  /** The items in which a text of `items` may end. */
  private ending(items: Items): Items {
    return items.slice(
      Math.max(
        0,
        items.findLastIndex((item) => !itemMayBeEmpty(item, this.nullable)),
      ),
    );
  }

  /** Unfolds the first item of one sequence, or passes the token that both begin with. */
  private advanced(left: Items, right: Items): Items[][] {
    return (
      this.unfolded(left)?.map((each) => [each, right]) ??
      this.unfolded(right)?.map((each) => [left, each]) ?? [[left.slice(1), right.slice(1)]]
    );
  }

  /** The ways to replace the first item with what it stands for. A token has none. */
  private unfolded([item, ...rest]: Items): Items[] | undefined {
    if (item.kind === "literal" || (item.kind === "name" && !this.phrases.has(item.name))) return undefined;
    if (item.kind === "name") return this.rules.get(item.name)?.alternatives.map(({ parts }) => [...parts, ...rest]);
    const one: Item = { kind: "name", name: item.name };
    return [
      ...(item.repeat === "+" ? [] : [rest]),
      [one, ...rest],
      ...(item.repeat === "?" ? [] : [[one, ...moreOf(item), ...rest]]),
    ];
  }

  private follow(name: string): TokenSet {
    if (!this.follows.has(name))
      this.follows.set(
        name,
        this.followBy(name, () => true),
      );
    return this.follows.get(name) as TokenSet;
  }

  private bit(name: string): TokenSet {
    const token = this.tokenTypes?.get(name) ?? name;
    if (!this.bits.has(token)) this.bits.set(token, 2n << BigInt(this.bits.size));
    return this.bits.get(token) as TokenSet;
  }
}

/** What comes after an element of a list that goes on. It is empty for any other item. */
export function moreOf(item: Item): Item[] {
  if (item.kind !== "list" || item.repeat === "?") return [];
  const separator: Item[] = item.separator ? [{ kind: "literal", text: item.separator }] : [];
  return [...separator, { ...item, repeat: "+" }];
}

export function itemMayBeEmpty(item: Item, nullable: ReadonlySet<string>): boolean {
  return item.kind !== "literal" && (nullable.has(item.name) || (item.kind === "list" && item.repeat !== "+"));
}

export function unionOf<T>(all: Iterable<T>, tokensOf: (each: T) => TokenSet): TokenSet {
  let union = 0n;
  for (const each of all) union |= tokensOf(each);
  return union;
}
