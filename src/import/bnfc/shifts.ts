// Ranks the productions of a BNFC grammar as its LR parsers choose. They shift rather than reduce, and of two rules that
// they could reduce they take the earlier one.
import { Lookahead } from "../model/lookahead.ts";
import { type ImportedProduction, type ImportedRules, type Item, isSame } from "../model/model.ts";

export function rankByShifts(rules: ImportedRules): void {
  const lookahead = new Lookahead(rules);
  const firstReduced = (production: ImportedProduction, other: ImportedProduction): number => {
    const wanted = lookahead.first(other.parts);
    const seen = new Set<string>();
    let current = production;
    for (let [only] = current.parts; current.parts.length === 1 && only.kind === "name"; [only] = current.parts) {
      const below = rules.get(only.name)?.alternatives.find(({ parts }) => (lookahead.first(parts) & wanted) !== 0n);
      if (!below || seen.has(only.name)) break;
      seen.add(only.name);
      current = below;
    }
    return current.span.start;
  };
  const beats = (a: ImportedProduction, b: ImportedProduction): boolean => {
    if (a.parts.length > 0 && b.parts.length > 0 && (lookahead.first(a.parts) & lookahead.first(b.parts)) === 0n)
      return false;
    const [aGoesOn, bGoesOn] = [lookahead.extensions(b.parts, a.parts), lookahead.extensions(a.parts, b.parts)];
    if ((aGoesOn === 0n) !== (bGoesOn === 0n)) return aGoesOn !== 0n;
    const parting = a.parts.findIndex((item, i) => !isSame(item, b.parts[i]));
    const [aShifts, bShifts] = [a, b].map(
      ({ parts }) => parting >= 0 && isToken(parts[parting]) && parting + 1 < parts.length,
    );
    return aShifts === bShifts ? firstReduced(a, b) < firstReduced(b, a) : aShifts;
  };
  const isToken = (item: Item | undefined): boolean =>
    item?.kind === "literal" || (item?.kind === "name" && !rules.has(item.name));

  for (const rule of [...rules.values()]) {
    const hasOperand = ({ parts }: ImportedProduction, at: number): boolean =>
      parts.length > 1 && isSame(parts.at(at), { kind: "name", name: rule.name });
    const order: ImportedProduction[] = [];
    for (const production of rule.alternatives) {
      const beaten = order.findIndex(
        (other) => !hasOperand(other, 0) && !hasOperand(production, 0) && beats(production, other),
      );
      order.splice(beaten < 0 ? order.length : beaten, 0, production);
    }
    // Shifting makes every operator take all that follows, which is to group them all to the right.
    const operators = rule.alternatives.filter((each) => hasOperand(each, 0) || hasOperand(each, -1));
    const groupsRight = [0, -1].every((at) => operators.some((each) => hasOperand(each, at)));
    const alternatives = rule.alternatives.map((each) => ({
      ...each,
      rank: order.indexOf(each),
      isOperator: hasOperand(each, 0),
      groupsRight: groupsRight && operators.includes(each),
    }));
    rules.set(rule.name, { ...rule, alternatives });
  }
}
