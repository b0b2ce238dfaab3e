// ANTLR parses a left-recursive rule by precedence climbing, with earlier alternatives binding tighter. Whether an
// operator may stand at some place depends on two numbers: the least precedence that the operator to the left admits,
// and the precedence of the operator to the right, which an open operand would have taken. So there is a nonterminal
// for each pair. Most are equal, and what is left of them is the usual ladder, with a second side where a prefix or
// a postfix operator binds more loosely than a binary one (`a * not b`).
import { Failure } from "../../text/diagnostic.ts";
import { tooLarge } from "../errors.ts";
import type { ImportedProduction, ImportedRule, ImportedRules, Item } from "../model/model.ts";
import type { NameAllocator } from "../model/names.ts";
import { Closing } from "./closing.ts";
import { refine } from "./refine.ts";

const OPERATOR_LIMIT: number = 120;

/** A production at one place, with the places of its outer operands. */
interface Use {
  readonly id: number;
  readonly left?: number;
  readonly right?: number;
}

interface Form {
  readonly production: ImportedProduction;
  readonly precedence: number;
  readonly hasLeft: boolean;
  /** The least precedence in its right operand. */
  readonly right?: number;
  /** For one that ends in a whole expression by way of a sub-rule: whether this form is for before an operator. */
  readonly isFollowed?: boolean;
}

export function buildLadders(rules: ImportedRules, names: NameAllocator): void {
  const recursive = [...rules.values()].filter(({ name, alternatives }) =>
    alternatives.some(({ parts }) => parts.length > 1 && refersTo(parts[0], name)),
  );
  const opaque = new Set(recursive.map(({ name }) => name));
  for (const rule of recursive) {
    const closing = new Closing(rules, names, { name: rule.name, opaque });
    const forms = formsOf(rule, closing);
    if (forms.filter(({ hasLeft, right }) => hasLeft || right).length > OPERATOR_LIMIT)
      throw new Failure(tooLarge(rule.alternatives[0].span, rule.name));
    closing.addCopies(`it does not end in ${rule.name}, which would take the operator that follows`);
    for (const rung of rungsOf(rule, forms, names)) {
      rules.set(rung.name, rung);
      opaque.add(rung.name);
    }
  }
}

function refersTo(item: Item | undefined, name: string): boolean {
  return item?.kind === "name" && item.name === name;
}

function formsOf({ name, alternatives }: ImportedRule<Item>, closing: Closing): Form[] {
  return alternatives.flatMap((production, i): Form[] => {
    const { parts, isRightAssociative } = production;
    const precedence = alternatives.length - i;
    const hasLeft = parts.length > 1 && refersTo(parts[0], name);
    const form = { production, precedence, hasLeft };
    if (parts.length > 1 && refersTo(parts.at(-1), name))
      return [{ ...form, right: hasLeft && !isRightAssociative ? precedence + 1 : precedence }];
    const closed = closing.close(production);
    if (closed[0] === production) return [form];
    return [{ ...form, isFollowed: false }, ...closed.map((each) => ({ ...form, production: each, isFollowed: true }))];
  });
}

/** For each place that can be reached, what may stand there. The first is the whole expression. */
function placesOf(forms: readonly Form[]): Use[][] {
  const ids = new Map<string, number>();
  const pairs: (readonly [least: number, following: number])[] = [];
  const place = (least: number, following: number): number => {
    if (!ids.has(`${least} ${following}`)) ids.set(`${least} ${following}`, pairs.push([least, following]) - 1);
    return ids.get(`${least} ${following}`) as number;
  };
  place(0, 0);
  const places: Use[][] = [];
  for (const [least, following] of pairs) {
    places.push(
      forms.flatMap(({ precedence, hasLeft, right, isFollowed }, id) => {
        if ((hasLeft && precedence < least) || (right !== undefined && right <= following)) return [];
        if (isFollowed !== undefined && isFollowed !== following > 0) return [];
        return { id, left: hasLeft ? place(least, precedence) : undefined, right: right && place(right, following) };
      }),
    );
  }
  return places;
}

function rungsOf(rule: ImportedRule<Item>, forms: readonly Form[], names: NameAllocator): ImportedRule<Item>[] {
  const places = placesOf(forms);
  const primaries = forms.flatMap(({ hasLeft, right, isFollowed }, id) =>
    hasLeft || right || isFollowed !== undefined ? [] : { id },
  );
  // Two ladders that would each end in all the primaries get a rung for them.
  if (primaries.length > 1 && places.every((uses) => uses.length > primaries.length)) places.push(primaries);
  const keyOf = ({ id, left = -1, right = -1 }: Use, known: readonly number[]): string =>
    `${id} ${known[left]} ${known[right]}`;
  const { classes, members } = refine(places.length, (i, known) => places[i].map((use) => keyOf(use, known)).join());
  const keys = members.map((member) => new Set(places[member].map((use) => keyOf(use, classes))));
  const bySize = [...members.keys()].sort((a, b) => keys[b].size - keys[a].size);
  const below = keys.map((own) =>
    bySize.find(
      (other) => keys[other].size > 0 && keys[other].size < own.size && [...keys[other]].every((key) => own.has(key)),
    ),
  );
  const spare = places.at(-1) === primaries ? classes[places.length - 1] : undefined;
  const isSpare = spare !== undefined && below.filter((each) => each === spare).length < 2;
  if (isSpare) for (const [rung, next] of below.entries()) if (next === spare) below[rung] = undefined;
  // Each ladder from top to bottom, and what they share behind them all.
  const order = new Set<number>();
  for (const top of [0, ...bySize].filter((each) => each === 0 || (each !== spare && !below.includes(each)))) {
    for (let rung: number | undefined = top; rung !== undefined; rung = below[rung]) {
      if (rung !== 0) order.delete(rung);
      order.add(rung);
    }
  }
  const nameOf = new Map([...order].map((rung, i) => [rung, i === 0 ? rule.name : names.fresh(`${rule.name}${i}`)]));
  const operand = (rung: number): Item => ({ kind: "name", name: nameOf.get(rung) as string });

  return Array.from(nameOf, ([rung, name]) => {
    const next = below[rung];
    const alternatives = places[members[rung]]
      .filter((use) => next === undefined || !keys[next].has(keyOf(use, classes)))
      .map(({ id, left, right }): ImportedProduction => {
        const { production } = forms[id];
        const parts = [...production.parts];
        if (left !== undefined) parts[0] = operand(classes[left]);
        if (right !== undefined) parts[parts.length - 1] = operand(classes[right]);
        return { ...production, parts };
      });
    if (next !== undefined)
      alternatives.push({ parts: [operand(next)], label: "next", span: rule.alternatives[0].span });
    return rung === 0 ? { ...rule, alternatives } : { name, alternatives, owner: rule.name, isRung: true };
  });
}
