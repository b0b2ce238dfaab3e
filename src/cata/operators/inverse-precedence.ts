// An inverse reads the texts of the target, so its productions take the levels of the operators that they spell.
import { byText, type Level, nonterminalOf, type Ranking } from "../../grammar/precedence/declarations.ts";
import { isOpen, operatorsOf, SIDES } from "../../grammar/precedence/operators.ts";
import type { Order } from "../../grammar/precedence/order.ts";
import { subtrees, type Tree, unpadded } from "../../grammar/syntax/tree.ts";
import { Failure, mapAll } from "../../text/diagnostic.ts";
import type { Span } from "../../text/source.ts";
import { notInvertible } from "../errors.ts";
import type { Rule, Transformation } from "../transformation.ts";

/** A level of the inverse, and one operator of the target's level that it stands for. */
interface Heir extends Level {
  readonly operator: string;
  readonly members: Level["members"][number][];
}

export function inversePrecedence({ target, rules }: Transformation, at: Span): Map<string, Ranking> {
  for (const rule of target.brackets.size > 0 ? rules.values() : []) {
    const isMinimal = (tree: Tree): boolean =>
      tree.kind === "node" && Boolean(target.brackets.get(tree.production.key)?.isMinimal);
    if (!rule.isIdentity && [...subtrees(rule.tree)].some(isMinimal))
      throw new Failure(notInvertible(at, rule, "its brackets are minimal", "the output may lack them"));
  }
  if (target.precedence.size === 0) return new Map();
  const { order } = operatorsOf(target);
  const levels: Heir[] = [];
  const nonterminalIn = ({ members }: Heir): string => nonterminalOf(members[0].key);
  mapAll([...rules.values()], (rule) => {
    const operator = operatorOf(rule, order, at);
    if (operator === undefined) return;
    const { key, nonterminal } = rule.production;
    const associativity = order.associativityOf(operator)?.[1];
    // Without an associativity, two productions cannot be said to share a level.
    const level = levels.find(
      (each) => associativity && nonterminalIn(each) === nonterminal && order.isSameLevel(each.operator, operator),
    );
    if (level) level.members.push({ key, span: at });
    else levels.push({ operator, associativity, members: [{ key, span: at }] });
  });
  const isAbove = (a: Heir, b: Heir): boolean =>
    nonterminalIn(a) === nonterminalIn(b) &&
    !order.isSameLevel(a.operator, b.operator) &&
    order.grouping(a.operator, b.operator) === "left";
  return byText(
    levels.flatMap((upper): Ranking[] => {
      const below = levels.filter((each) => isAbove(upper, each));
      const next = below.filter((lower) => !below.some((between) => isAbove(between, lower)));
      const isMentioned = next.length > 0 || levels.some((each) => isAbove(each, upper));
      return isMentioned ? next.map((lower) => [upper, lower]) : [[upper]];
    }),
  );
}

/** The key of the ranked operator that the rule's template is. One that only holds such an operator is refused. */
function operatorOf(rule: Rule, order: Order, at: Span): string | undefined {
  const root = unpadded(rule.tree);
  for (const tree of subtrees(root)) {
    if (tree.kind !== "node" || !order.has(tree.production.key) || (tree !== root && !tree.hasGaps)) continue;
    const { production, args } = tree;
    const operands = SIDES.filter((side) => isOpen(production, side)).map((side) => args.at(side === "left" ? 0 : -1));
    if (operands.length === 0 || (tree === root && operands.every((each) => each?.kind === "gap"))) continue;
    const reason = "a template with an operator can be read back only if it is that operator between its gaps";
    throw new Failure(notInvertible(at, rule, `it depends on the precedence of ${production.key}`, reason));
  }
  return root.kind === "node" && order.has(root.production.key) ? root.production.key : undefined;
}
