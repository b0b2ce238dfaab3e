// Rewrites a left-recursive rule as a precedence ladder, with one nonterminal for each level.
//
// ANTLR parses such a rule by precedence climbing, and earlier alternatives bind tighter. Whether an operator may stand
// in some operand depends on two numbers, the operand's *context*. One is the least precedence that the operator on its
// left admits. The other is the precedence of the operator on its right, which a loose right operand would have taken
// for itself.
//
// So this makes a nonterminal for each context, and merges the equivalent ones. What remains is the usual ladder, with
// a second branch where a prefix or postfix operator binds more loosely than a binary one (`a * not b`).
import { Failure } from "../../text/diagnostic.ts";
import { tooLarge } from "../errors.ts";
import {
  type ImportedProduction,
  type ImportedRule,
  type ImportedRules,
  type Item,
  inPlaceOf,
  isNamed,
  rankOf,
} from "../model/model.ts";
import type { NameAllocator } from "../model/names.ts";
import { refine } from "../model/refine.ts";
import { Closing } from "./closing.ts";

const OPERATOR_LIMIT: number = 120;
/** The precedence of the last alternative. An operand that admits it admits every operator. */
const LOOSEST: number = 1;

/**
 * A form in one context. `id` is the index of the form, and `left` and `right` are the contexts of its outer operands.
 */
interface Use {
  readonly id: number;
  readonly left?: number;
  readonly right?: number;
}

/** An alternative of the rule, seen as an operator. `hasLeft` says whether it has a left operand. */
interface Form {
  readonly production: ImportedProduction;
  readonly precedence: number;
  readonly hasLeft: boolean;
  /** The least precedence allowed in its right operand, if it has one. */
  readonly right?: number;
  /**
   * An alternative that ends in a whole expression through a sub-rule has two forms. This is true for the one that may
   * stand before an operator, and false for the other.
   */
  readonly isFollowed?: boolean;
}

export function buildLadders(rules: ImportedRules, names: NameAllocator): void {
  const recursive = [...rules.values()].filter(({ name, alternatives }) =>
    alternatives.some(({ parts }) => parts.length > 1 && isNamed(parts[0], name)),
  );
  const opaque = new Set(recursive.map(({ name }) => name));
  for (const rule of recursive) {
    const closing = new Closing(rules, names, { name: rule.name, opaque });
    const forms = formsOf(rule, closing);
    if (forms.filter(({ hasLeft, right }) => hasLeft || right).length > OPERATOR_LIMIT)
      throw new Failure(tooLarge(rule.alternatives[0].span, rule.name));
    closing.addCopies(`it does not end in ${rule.name}, which would take the operator that follows`);
    for (const level of levelsOf(rule, forms, names)) {
      rules.set(level.name, level);
      opaque.add(level.name);
    }
  }
}

function formsOf({ name, alternatives }: ImportedRule<Item>, closing: Closing): Form[] {
  return alternatives.flatMap((production, i): Form[] => {
    const { parts, isRightAssociative, endsInWholeExpression } = production;
    const precedence = alternatives.length - i;
    const hasLeft = parts.length > 1 && isNamed(parts[0], name);
    const form = { production, precedence, hasLeft };
    if (parts.length > 1 && endsInWholeExpression) return [{ ...form, right: LOOSEST }];
    if (parts.length > 1 && isNamed(parts.at(-1), name))
      return [{ ...form, right: hasLeft && !isRightAssociative ? precedence + 1 : precedence }];
    const closed = closing.close(production);
    if (closed[0] === production) return [form];
    return [{ ...form, isFollowed: false }, ...closed.map((each) => ({ ...form, production: each, isFollowed: true }))];
  });
}

/** For each context that can be reached, the forms that may stand in it. Context 0 is the whole expression. */
function contextsOf(forms: readonly Form[]): Use[][] {
  const ids = new Map<string, number>();
  const pairs: (readonly [least: number, following: number])[] = [];
  const contextOf = (least: number, following: number): number => {
    if (!ids.has(`${least} ${following}`)) ids.set(`${least} ${following}`, pairs.push([least, following]) - 1);
    return ids.get(`${least} ${following}`) as number;
  };
  contextOf(0, 0);
  const contexts: Use[][] = [];
  for (const [least, following] of pairs) {
    contexts.push(
      forms.flatMap(({ precedence, hasLeft, right, isFollowed }, id) => {
        if ((hasLeft && precedence < least) || (right !== undefined && right <= following)) return [];
        if (isFollowed !== undefined && isFollowed !== following > 0) return [];
        return {
          id,
          left: hasLeft ? contextOf(least, precedence) : undefined,
          right: right && contextOf(right, following),
        };
      }),
    );
  }
  return contexts;
}

/**
 * The rules of the levels. Each lists only the forms that the level below it lacks, and a chain production to that
 * level.
 */
function levelsOf(rule: ImportedRule<Item>, forms: readonly Form[], names: NameAllocator): ImportedRule<Item>[] {
  const contexts = contextsOf(forms);
  const primaries = forms.flatMap(({ hasLeft, right, isFollowed }, id) =>
    hasLeft || right || isFollowed !== undefined ? [] : { id },
  );
  // If two branches would each end in all the primary expressions, those get a level of their own.
  if (primaries.length > 1 && contexts.every((uses) => uses.length > primaries.length)) contexts.push(primaries);
  const keyOf = ({ id, left = -1, right = -1 }: Use, known: readonly number[]): string =>
    `${id} ${known[left]} ${known[right]}`;
  const { classes, members } = refine(contexts.length, (i, known) =>
    contexts[i].map((use) => keyOf(use, known)).join(),
  );
  const keys = members.map((member) => new Set(contexts[member].map((use) => keyOf(use, classes))));
  const bySize = [...members.keys()].sort((a, b) => keys[b].size - keys[a].size);
  const below = keys.map((own) =>
    bySize.find(
      (other) => keys[other].size > 0 && keys[other].size < own.size && [...keys[other]].every((key) => own.has(key)),
    ),
  );
  const spare = contexts.at(-1) === primaries ? classes[contexts.length - 1] : undefined;
  const isSpare = spare !== undefined && below.filter((each) => each === spare).length < 2;
  if (isSpare) for (const [level, next] of below.entries()) if (next === spare) below[level] = undefined;
  // Order each branch from top to bottom, with the levels that branches share after all of them.
  const order = new Set<number>();
  for (const top of [0, ...bySize].filter((each) => each === 0 || (each !== spare && !below.includes(each)))) {
    for (let level: number | undefined = top; level !== undefined; level = below[level]) {
      if (level !== 0) order.delete(level);
      order.add(level);
    }
  }
  const nameOf = new Map([...order].map((level, i) => [level, i === 0 ? rule.name : names.fresh(`${rule.name}${i}`)]));
  const levelName = (level: number): string => nameOf.get(level) as string;

  return Array.from(nameOf, ([level, name]) => {
    const next = below[level];
    const alternatives = contexts[members[level]]
      .filter((use) => next === undefined || !keys[next].has(keyOf(use, classes)))
      .map(({ id, left, right }): ImportedProduction => {
        const { production } = forms[id];
        const parts = [...production.parts];
        if (left !== undefined) parts[0] = inPlaceOf(parts[0], levelName(classes[left]));
        if (right !== undefined)
          parts[parts.length - 1] = inPlaceOf(parts[parts.length - 1], levelName(classes[right]));
        // ANTLR tries all the binary operators before the postfix ones.
        const isPostfix = left !== undefined && (right === undefined || production.endsInWholeExpression);
        return {
          ...production,
          parts,
          rank: rankOf(production) + (isPostfix ? rule.alternatives.length : 0),
          isOperator: left !== undefined,
          isPrefix: left === undefined && right !== undefined,
        };
      });
    if (next !== undefined)
      alternatives.push({
        parts: [{ kind: "name", name: levelName(next) }],
        label: "next",
        isRung: true,
        span: rule.alternatives[0].span,
      });
    return level === 0 ? { ...rule, alternatives } : { name, alternatives, owner: rule.name, isLevel: true };
  });
}
