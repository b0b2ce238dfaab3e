// Writes out the precedence of a nonterminal as a rule for each level. It reads exactly what the parser reads, since it is
// made from the same classes of trees.
import type { Language } from "../../grammar/language.ts";
import { type ClassSet, classesOf, setOf } from "../../grammar/precedence/classes.ts";
import { operatorsOf } from "../../grammar/precedence/operators.ts";
import { type Alternative, type Job, type Rule, type Rules, symbol } from "./model.ts";
import { pruned } from "./rules.ts";

/** Replaces the rule of each `chosen` nonterminal, if its precedence restricts anything. */
export function withLadders({ language, start }: Job, rules: Rules, chosen: (name: string) => boolean): Rules {
  const restricted = operatorsOf(language).nonterminals;
  const all = [...rules].flatMap(([key, rule]): [string, Rule][] =>
    restricted.has(key) && chosen(key) ? ladderOf(language, rule) : [[key, rule]],
  );
  return pruned(new Map(all), start);
}

/** The loosest level keeps the nonterminal's key. */
function ladderOf(language: Language, { nonterminal, alternatives }: Rule): [string, Rule][] {
  const written = new Map(alternatives.flatMap((each) => (each.origin ? [[each.origin, each] as const] : [])));
  const { count, rules } = classesOf(operatorsOf(language), [...written.keys()]);
  const singles = Array.from({ length: count }, (_, i) => setOf([i]));
  const all = setOf(singles.keys());
  const size = (set: ClassSet): number => singles.filter((single) => set & single).length;
  const sets = new Set([all, ...rules.flatMap(({ operands }) => operands.flatMap((each) => each ?? []))]);
  const keyOf = (set: ClassSet): string => (set === all ? nonterminal : `${nonterminal} ${set}`);

  /** For each level, the smaller levels that it includes, and the classes that are left for its own alternatives. */
  const divide = (): { whole: ClassSet; parts: ClassSet[]; own: ClassSet }[] => {
    const largestFirst = [...sets].sort((a, b) => size(b) - size(a));
    return largestFirst.map((whole) => {
      const level = { whole, parts: [] as ClassSet[], own: whole };
      for (const part of largestFirst) {
        if (part === whole || part === 0n || (part & level.own) !== part) continue;
        level.parts.push(part);
        level.own ^= part;
      }
      return level;
    });
  };
  // An LR parser could not choose between two copies of a class, so a class that two levels need gets a rule of its own.
  let levels = divide();
  for (;;) {
    const shared = singles.filter((single) => levels.filter(({ own }) => own & single).length > 1);
    if (shared.length === 0) break;
    for (const single of shared) sets.add(single);
    levels = divide();
  }

  return levels.map(({ whole, parts, own }) => {
    const operators = rules
      .filter(({ result }) => own & singles[result])
      .map(({ production, operands }): Alternative => {
        const alternative = written.get(production) as Alternative;
        // The operands are the alternative's own nonterminals in turn. Their places may differ, if a list was pruned.
        const restrictions = operands.filter((_, i) => {
          const each = production.symbols[i];
          return each.kind === "name" && each.name === nonterminal;
        });
        const items = alternative.items.map((item) =>
          item.kind === "symbol" && item.key === nonterminal
            ? symbol(keyOf(restrictions.shift() ?? all), item.part)
            : item,
        );
        return { ...alternative, items };
      });
    const inclusions = parts.map((part) => ({ items: [symbol(keyOf(part))], label: "next" }));
    return [keyOf(whole), { nonterminal, alternatives: [...operators, ...inclusions] }];
  });
}
