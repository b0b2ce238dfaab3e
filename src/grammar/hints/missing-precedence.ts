// Works out the `@precedence` declaration that a nonterminal lacks: one that orders all its operators that compete for
// an operand, agrees with the declarations and the ladder that are there, and repeats as little of them as it can.
import { Failure } from "../../text/diagnostic.ts";
import { Language, type Production, perLanguage } from "../language.ts";
import { checkPrecedence } from "../precedence/check.ts";
import { type Associativity, byText, type Level, type Ranking } from "../precedence/declarations.ts";
import { continues, isOpen, operatorsOf, rungOf, SIDES, type Side } from "../precedence/operators.ts";
import type { Order } from "../precedence/order.ts";
import type { Readings } from "../syntax/readings.ts";
import { subtrees, type Tree } from "../syntax/tree.ts";
import { type Guess, guessFor } from "./usual-order.ts";

export interface MissingPrecedence {
  readonly nonterminal: string;
  readonly ranking: Ranking;
  /** The language with that declaration. */
  readonly amended: Language;
  /** The pairs of operators that compete for an operand and have no order yet. */
  readonly unordered: readonly Pair[];
  /** The pairs of a short production and a longer one whose last part dangles. */
  readonly dangling: readonly Pair[];
}

type Pair = readonly [Production, Production];

/** A level of the order that is being built. Its `ranked` members are in a declaration already. */
interface Tier {
  readonly ranked: Production[];
  readonly added: Production[];
  readonly guess: Guess;
}

/** The missing declaration, if its lack is the cause of these two readings. */
export function precedenceThatSettles(language: Language, readings: Readings): MissingPrecedence | undefined {
  const [root] = readings;
  const missing = root.kind === "node" ? missingPrecedence(language, root.production.nonterminal) : undefined;
  if (!missing || !areRegrouped(readings)) return undefined;
  return readings.every((tree) => operatorsOf(missing.amended).admits(tree)) ? undefined : missing;
}

/** Undefined if nothing is missing, or if no declaration that is added can complete the order. */
export function missingPrecedence(language: Language, nonterminal: string): MissingPrecedence | undefined {
  const known = missingByNonterminal(language);
  if (!known.has(nonterminal)) known.set(nonterminal, completed(language, nonterminal));
  return known.get(nonterminal);
}

const missingByNonterminal: (language: Language) => Map<string, MissingPrecedence | undefined> = perLanguage(
  () => new Map(),
);

/** Whether both readings consist of the same nodes. */
function areRegrouped(readings: Readings): boolean {
  const keys = (root: Tree): string =>
    Array.from(subtrees(root), (tree) => (tree.kind === "node" ? tree.production.key : ""))
      .sort()
      .join();
  return keys(readings[0]) === keys(readings[1]);
}

function completed(language: Language, nonterminal: string): MissingPrecedence | undefined {
  const { unordered, dangling } = openPairs(language, nonterminal);
  const operators = new Set([...unordered, ...dangling].flat());
  if (operators.size === 0) return undefined;
  const ranking = rankingOf(language, inOrder(language, tiersOf(language, operators, dangling)));
  if (ranking.length === 0) return undefined;
  const amended = new Language({ ...language, precedence: byText([...language.precedence.values(), ranking]) });
  try {
    checkPrecedence(amended);
  } catch (thrown) {
    if (thrown instanceof Failure) return undefined;
    throw thrown;
  }
  return { nonterminal, ranking, amended, unordered, dangling };
}

function openPairs(language: Language, nonterminal: string): Pick<MissingPrecedence, "unordered" | "dangling"> {
  const { order } = operatorsOf(language);
  const productions = language.productionsOf(nonterminal);
  const pairs = (isRival: (first: Production, second: Production) => boolean): Pair[] =>
    productions
      .filter((first) => isOpen(first, "right"))
      .flatMap((first) =>
        productions
          .filter((second) => isRival(first, second) && !order.grouping(first.key, second.key))
          .map((second): Pair => [first, second]),
      );
  return {
    unordered: pairs((_, second) => isOpen(second, "left")),
    dangling: pairs((short, long) => continues(long, short)),
  };
}

/** Puts each operator that no declaration names on the level of those that are like it, or else on a new one. */
function tiersOf(language: Language, operators: ReadonlySet<Production>, dangling: readonly Pair[]): Tier[] {
  const { order } = operatorsOf(language);
  const tiers: Tier[] = [];
  const rungSide = (each: Production): Side | undefined => SIDES.find((side) => rungOf(language, each, side));
  const isLong = (each: Production): boolean => dangling.some(([, long]) => long === each);
  const areAlike = (a: Production, b: Production): boolean => {
    // The operators of one rung of a ladder are one level, whatever their signs.
    if (rungSide(a) || rungSide(b)) return rungSide(a) === rungSide(b);
    if (order.has(a.key)) return false;
    const [x, y] = [a, b].map((each) => guessFor(language, each));
    const mayJoin = !order.has(b.key) || (x.isKnown && !isShort(language, a));
    return x.rank === y.rank && mayJoin && !isLong(a) && !isLong(b);
  };
  for (const operator of [...operators].sort((a, b) => Number(order.has(b.key)) - Number(order.has(a.key)))) {
    const isRanked = order.has(operator.key);
    let tier = tiers.find((each) =>
      membersOf(each).some((other) => order.isSameLevel(operator.key, other.key) || areAlike(operator, other)),
    );
    if (!tier) {
      const guess = guessFor(language, operator);
      const side = rungSide(operator);
      tier = { ranked: [], added: [], guess: side ? { ...guess, associativity: opposite(side) } : guess };
      tiers.push(tier);
    }
    (isRanked ? tier.ranked : tier.added).push(operator);
  }
  return tiers;
}

/** Whether another production goes on with a dangling part where this one ends. */
function isShort(language: Language, short: Production): boolean {
  return language.productionsOf(short.nonterminal).some((long) => continues(long, short));
}

function opposite(side: Side): Side {
  return side === "left" ? "right" : "left";
}

/** The tightest first. The declared order is kept, and a new level goes where the usual order is upset least. */
function inOrder(language: Language, tiers: readonly Tier[]): Tier[] {
  const tighter = tighterTiers(language, tiers);
  const sorted = (preferred: readonly Tier[]): Tier[] => {
    const result = new Set<Tier>();
    const place = (tier: Tier): void => {
      if (result.has(tier)) return;
      preferred.filter((other) => tighter.get(tier)?.has(other)).forEach(place);
      result.add(tier);
    };
    preferred.forEach(place);
    return [...result];
  };
  const usual = tiers.toSorted((a, b) => a.guess.rank - b.guess.rank);
  const all = sorted(usual.filter(({ ranked }) => ranked.length > 0));
  for (const tier of usual.filter(({ ranked }) => ranked.length === 0)) {
    const upsets = (at: number): number =>
      all.filter(({ guess }, i) => (i < at ? guess.rank > tier.guess.rank : guess.rank < tier.guess.rank)).length;
    const costs = Array.from({ length: all.length + 1 }, (_, at) => upsets(at));
    all.splice(costs.lastIndexOf(Math.min(...costs)), 0, tier);
  }
  return sorted(all);
}

/** For each tier, all those that must come before it. A demand that contradicts the earlier ones is left out. */
function tighterTiers(language: Language, tiers: readonly Tier[]): Map<Tier, Set<Tier>> {
  const { order } = operatorsOf(language);
  const demands: ((a: Production, b: Production) => boolean)[] = [
    (a: Production, b: Production): boolean => isTighter(order, a, b),
    (a: Production, b: Production): boolean =>
      SIDES.some((side) => isOpen(b, opposite(side)) && rungOf(language, a, side)),
    continues,
  ];
  const tighter = new Map(tiers.map((tier) => [tier, new Set<Tier>()]));
  for (const demand of demands) {
    for (const [upper, aboveUpper] of tighter) {
      for (const [lower, aboveLower] of tighter) {
        if (upper === lower || aboveUpper.has(lower) || aboveLower.has(upper)) continue;
        if (!membersOf(upper).some((a) => membersOf(lower).some((b) => demand(a, b)))) continue;
        for (const [tier, above] of tighter)
          if (tier === lower || above.has(lower)) for (const each of [upper, ...aboveUpper]) above.add(each);
      }
    }
  }
  return tighter;
}

function membersOf({ ranked, added }: Tier): Production[] {
  return [...ranked, ...added];
}

function isTighter(order: Order, a: Production, b: Production): boolean {
  return !order.isSameLevel(a.key, b.key) && order.grouping(a.key, b.key) === "left";
}

/** The declaration for this order. It names a level that is declared already only where a new step begins or ends. */
function rankingOf(language: Language, tiers: readonly Tier[]): Ranking {
  const { order } = operatorsOf(language);
  const isNewStep = (upper: Tier | undefined, lower: Tier | undefined): boolean => {
    if (!upper || !lower) return false;
    const [[a], [b]] = [upper.ranked, lower.ranked];
    return !a || !b || !isTighter(order, a, b);
  };
  return tiers.flatMap((tier, i): Level | Level[] => {
    const levels = tier.ranked.filter(({ key }, at, all) => all.findIndex((x) => order.isSameLevel(x.key, key)) === at);
    const operators = [...levels, ...tier.added];
    const members = operators.map(({ key, span }) => ({ key, span }));
    const stated: Associativity | undefined = order.associativityOf(members[0].key)?.[1];
    if (operators.length > 1 || (!stated && SIDES.every((side) => isOpen(operators[0], side))))
      return { members, associativity: stated ?? tier.guess.associativity };
    return isNewStep(tiers[i - 1], tier) || isNewStep(tier, tiers[i + 1]) ? { members } : [];
  });
}
