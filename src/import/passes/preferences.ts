// Says with `@prefer` and `@greedy` which tree the original's parser picks, wherever lookahead cannot rule out a choice.
//
// The earlier alternative wins, and a list goes on. The other passes have split some alternatives into a production that
// stops and others that go on with a tail: the operators of a ladder, or an option that is spelled out. The original
// chooses there only after it has read the common part, but a preference chooses before. So a tail yields if its first
// token can also make the common part longer, and nothing outside can take that token. Otherwise the tail wins.
import type { Diagnostic } from "../../text/diagnostic.ts";
import { orderApproximated } from "../errors.ts";
import { Lookahead, moreOf, unionOf } from "../model/lookahead.ts";
import {
  type Grammar,
  type ImportedProduction,
  type ImportedRule,
  type ImportedRules,
  type Item,
  rankOf,
} from "../model/model.ts";

type Rule = ImportedRule<Item>;
type List = Extract<Item, { kind: "list" }>;

/** Where a production with a tail stands to those that stop. One that competes with what follows the rule comes first. */
const CONTESTS: number = -2;
const WINS: number = -1;
const YIELDS: number = 1;
/** A prefix operator that an earlier operand beats, as `-1` may beat `-`, must lose to the operators after that operand too. */
const OUTRANKED: number = 2;

export function withPreferences(grammar: Grammar, warnings: Diagnostic[]): Grammar {
  return { ...grammar, rules: new Preferences(grammar.rules, grammar.tokenTypes, warnings).result };
}

class Preferences {
  readonly result: ImportedRules = new Map();
  private readonly lookahead: Lookahead;
  private readonly reported: Set<string> = new Set();

  constructor(
    private readonly rules: ImportedRules,
    tokenTypes: Grammar["tokenTypes"],
    private readonly warnings: Diagnostic[],
  ) {
    this.lookahead = new Lookahead(rules, tokenTypes);
    for (const rule of rules.values()) {
      const alternatives = rule.alternatives.map((each) => ({ ...each, marked: this.marked(each, rule.name) }));
      const preferences = this.rivalsIn(rule).map((rivals) => this.inOrder(rivals, rule));
      this.result.set(rule.name, { ...rule, alternatives, preferences });
    }
  }

  /** The parts, where each list that may have a choice has its mark. */
  private marked({ parts }: ImportedProduction, rule: string): Item[] {
    return parts.map((item, i): Item => {
      if (item.kind !== "list" || !this.hasChoice(item, parts.slice(i + 1), rule)) return item;
      return { ...item, greed: item.isLazy ? "lazy" : "greedy" };
    });
  }

  private hasChoice(list: List, rest: readonly Item[], rule: string): boolean {
    const some: Item[] = [list.repeat === "?" ? { kind: "name", name: list.name } : { ...list, repeat: "+" }];
    return [list.repeat === "+" ? [] : some, moreOf(list)].some(
      (more) => more.length > 0 && this.lookahead.mayCompete([...more, ...rest], rest, rule),
    );
  }

  /** The groups of productions, by index, between which a text may leave a choice. */
  private rivalsIn({ name, alternatives }: Rule): number[][] {
    const { lookahead } = this;
    const firsts = alternatives.map(({ parts }) => (lookahead.mayBeEmpty(parts) ? -1n : lookahead.first(parts)));
    let groups: number[][] = [];
    let earlier = 0n;
    for (const [i, { parts }] of alternatives.entries()) {
      const competes = (j: number): boolean =>
        (firsts[i] & firsts[j]) !== 0n && lookahead.mayCompete(alternatives[j].parts, parts, name);
      const joined = (firsts[i] & earlier) === 0n ? [] : groups.filter((group) => group.some(competes));
      if (joined.length > 0) groups = groups.filter((group) => !joined.includes(group));
      groups.push([...joined.flat(), i]);
      earlier |= firsts[i];
    }
    return groups.filter(({ length }) => length > 1).sort((a, b) => Math.min(...a) - Math.min(...b));
  }

  private inOrder(rivals: readonly number[], { name, alternatives }: Rule): number[] {
    const ladder = this.withLevelsBelow(alternatives);
    const isOutranked = (each: ImportedProduction): boolean =>
      each.isPrefix === true && this.firstRival(ladder, [each]) < rankOf(each);
    const keys = rivals.map((index) => {
      const production = alternatives[index];
      const { isOperator, isRung, tailAt } = production;
      const rank = rankOf(production);
      const operands = (): ImportedProduction[] =>
        ladder.filter((each) =>
          each.isOperator ? rankOf(each) < rank && !alternatives.includes(each) : !isOutranked(each),
        );
      const shorter = (): ImportedProduction[] =>
        alternatives.filter((each) => rankOf(each) === rank && each.tailAt === undefined);
      return [
        isOperator ? this.placeOfTail(production, 1, operands(), name) : isOutranked(production) ? OUTRANKED : 0,
        isRung ? this.firstRival(this.withLevelsBelow([production]), alternatives) : rank,
        tailAt === undefined ? 0 : Math.sign(this.placeOfTail(production, tailAt, shorter(), name)),
        index,
      ];
    });
    return keys.sort((a, b) => a.map((each, i) => each - b[i]).find(Boolean) ?? 0).map((key) => key[3]);
  }

  /** Where a production that goes on at the part `at` stands to those that may have the parts before it as their text. */
  private placeOfTail(
    { parts, span }: ImportedProduction,
    at: number,
    stopping: readonly ImportedProduction[],
    rule: string,
  ): number {
    const { lookahead } = this;
    if (at === 0) return WINS;
    const tail = lookahead.first(parts.slice(at));
    const isElsewhere = (other: ImportedProduction, place: number): boolean => other.span !== span || place !== at - 1;
    // The middle operand of a tighter operator, as in `a BETWEEN b AND c`, lies within the common part.
    const tighter = new Set(stopping.flatMap((each) => (each.isOperator ? each.span : [])));
    const isOutside = (other: ImportedProduction, place: number): boolean =>
      isElsewhere(other, place) && !(tighter.has(other.span) && place > 0 && place < other.parts.length - 1);
    const isContested = (tail & lookahead.followBy(rule, isOutside)) !== 0n;
    // The levels of a ladder and a closed copy settle their own choices. Where anything else may make the common part
    // longer, the tail may have to yield for some texts and win for others, which no order of productions can say.
    const before = parts[at - 1];
    const isClosed = before.kind === "name" && this.rules.get(before.name)?.isCopy;
    const operands = stopping.filter(({ isOperator, isPrefix }) => !isOperator && !isPrefix);
    const longer = isClosed ? 0n : tail & lookahead.continuations(operands);
    if (longer !== 0n && (isContested || longer !== tail)) this.reportOnce(rule, span);
    if (isContested) return CONTESTS;
    const inside = lookahead.continuations(stopping) | (tighter.size > 0 ? lookahead.followBy(rule, isElsewhere) : 0n);
    return (tail & inside) !== 0n ? YIELDS : WINS;
  }

  private reportOnce(rule: string, at: ImportedProduction["span"]): void {
    const { owner, isLevel, isCopy } = this.rules.get(rule) as Rule;
    if (owner !== undefined && (isLevel || isCopy)) this.reportOnce(owner, at);
    else if (!this.reported.has(rule)) this.warnings.push(orderApproximated(at, rule));
    this.reported.add(rule);
  }

  /** The productions, with those that a step down a ladder leads to in the place of that step. */
  private withLevelsBelow(productions: readonly ImportedProduction[]): ImportedProduction[] {
    return productions.flatMap((each) => {
      const [next] = each.parts;
      return each.isRung && next.kind === "name"
        ? this.withLevelsBelow(this.rules.get(next.name)?.alternatives ?? [])
        : each;
    });
  }

  /** The rank of the first operand among `all` that begins like one among `others`. */
  private firstRival(all: readonly ImportedProduction[], others: readonly ImportedProduction[]): number {
    const tokens = unionOf(others.filter(isOperand), ({ parts }) => this.lookahead.first(parts));
    return all
      .filter((each) => isOperand(each) && (this.lookahead.first(each.parts) & tokens) !== 0n)
      .reduce((least, each) => Math.min(least, rankOf(each)), Number.MAX_SAFE_INTEGER);
  }
}

function isOperand({ isOperator, isRung }: ImportedProduction): boolean {
  return !isOperator && !isRung;
}
