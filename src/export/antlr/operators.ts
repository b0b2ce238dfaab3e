// Says precedence and preference as ANTLR does, by the order of a rule's alternatives.
import type { Language } from "../../grammar/language.ts";
import { isOpen, operatorsOf } from "../../grammar/precedence/operators.ts";
import { prefers } from "../../grammar/preferences.ts";
import { preferenceLost } from "../errors.ts";
import { type Alternative, type Item, isSymbol, type Job, type Rule, type Rules, sortedBy } from "../grammar/model.ts";
import { upperFirst } from "../grammar/names.ts";

type Fixity = "prefix" | "infix" | "postfix";

/** Within one level, the operators that take a shared operand from the others come first. */
const TIGHTEST_FIRST: Readonly<Record<"left" | "right", readonly Fixity[]>> = {
  left: ["prefix", "infix", "postfix"],
  right: ["postfix", "infix", "prefix"],
};

/** Whether an order cannot say a rule's precedence: it has a level that does not group, or a dangling part too. */
export function needsLadder(language: Language, { alternatives }: Rule): boolean {
  const operators = operatorsOf(language);
  const origins = alternatives.flatMap(({ origin }) => origin ?? []);
  const refusesText = origins.some(({ key }) => operators.order.associativityOf(key)?.[1] === "none");
  const dangles = origins.some((each) => each.symbols.some((_, i) => operators.edgesOf(each, i).surface));
  return origins.some((each) => isOpen(each, "left")) && (refusesText || dangles);
}

export function inAntlrOrder(job: Job, rules: Rules): Rules {
  return new Map(Array.from(rules, ([key, rule]) => [key, { ...rule, alternatives: ordered(job, key, rule) }]));
}

function ordered({ language }: Job, key: string, { alternatives }: Rule): Alternative[] {
  const operators = operatorsOf(language);
  const { order } = operators;
  const isRecursive = alternatives.some(({ items }) => isSymbol(items[0], key));
  const fixityOf = ({ items }: Alternative): Fixity | undefined => {
    const [left, right] = [items[0], items.at(-1)].map((item) => items.length > 1 && isSymbol(item, key));
    return !isRecursive ? undefined : left ? (right ? "infix" : "postfix") : right ? "prefix" : undefined;
  };
  const bindsTighter = (a: Alternative, b: Alternative): boolean => {
    const [first, second] = [fixityOf(a), fixityOf(b)];
    if (!a.origin || !b.origin || !first || !second) return false;
    const grouping = order.grouping(a.origin.key, b.origin.key);
    if (!order.isSameLevel(a.origin.key, b.origin.key)) return grouping === "left";
    const within = grouping === "left" || grouping === "right" ? TIGHTEST_FIRST[grouping] : [];
    return within.indexOf(first) < within.indexOf(second);
  };
  // ANTLR takes the first alternative that leads to a parse, and it decides for the outer statement first. So the short
  // `if` goes before the long one, and leaves the `else` to the inner statement.
  const leavesDanglingPart = ({ origin: short }: Alternative, { origin: long }: Alternative): boolean =>
    Boolean(short && long?.symbols.some((_, i) => operators.edgesOf(long, i).surface?.excluded.has(short.key)));
  const isPreferred = ({ origin: a }: Alternative, { origin: b }: Alternative): boolean =>
    Boolean(a && b && prefers(language, a, b));

  // Where a later addition reads the same text as an older production, the older one wins.
  const olderFirst = [true, false].flatMap((isOld) =>
    alternatives.filter(({ origin }) => (origin?.since === undefined) === isOld),
  );
  const preferred = sortedBy(olderFirst, (a, b) => leavesDanglingPart(a, b) || isPreferred(a, b));

  // Each alternative is a level of its own to ANTLR, so the infix operators of one level must share an alternative.
  const levels: Alternative[][] = [];
  for (const each of preferred) {
    const sharesLevel = ([other]: Alternative[]): boolean =>
      fixityOf(other) === "infix" && order.isSameLevel(other.origin?.key ?? "", each.origin?.key ?? " ");
    const level = fixityOf(each) === "infix" ? levels.find(sharesLevel) : undefined;
    if (level) level.push(each);
    else levels.push([each]);
  }
  return sortedBy(levels, ([a], [b]) => bindsTighter(a, b)).map((level) => {
    const [{ origin }] = level;
    const isRight = fixityOf(level[0]) === "infix" && origin && order.associativityOf(origin.key)?.[1] === "right";
    return { ...joined(level), isRightAssociative: isRight };
  });
}

/** `e '+' e` and `e '-' e` as `e ('+' | '-') e`. */
function joined(level: readonly Alternative[]): Alternative {
  const [first] = level;
  if (level.length === 1) return first;
  const label = level.map((each, i) => (i === 0 ? each.label : upperFirst(each.label))).join("Or");
  const signs: Item = { kind: "choice", options: level.map(({ items }) => items.slice(1, -1)) };
  return { ...first, label, items: [first.items[0], signs, ...first.items.slice(-1)] };
}

/** Reports each `@prefer` that the final order does not say. `rewritten` are the rules whose recursion was removed. */
export function reportLostPreferences(job: Job, rules: Rules, rewritten: ReadonlySet<string>): void {
  const { language, tool, warnings } = job;
  for (const ranking of language.preferences.values()) {
    const mentions = ranking.flatMap(({ members }) => members);
    const productions = mentions.flatMap(({ key }) => language.productions.get(key) ?? []);
    const own = [...rules].filter(([, { nonterminal }]) => nonterminal === productions[0]?.nonterminal);
    if (productions.length < 2 || own.length === 0) continue;
    const [[key, { alternatives }]] = own;
    const places = productions.map((each) => alternatives.findIndex(({ origin }) => origin === each));
    const isKept =
      own.length === 1 &&
      !rewritten.has(key) &&
      !productions.some((each) => isOpen(each, "left")) &&
      places.filter((place) => place >= 0).every((place, i, all) => i === 0 || all[i - 1] < place);
    if (!isKept) warnings.push(preferenceLost(mentions[0].span, tool));
  }
}
