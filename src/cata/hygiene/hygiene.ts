import type { Language } from "../../grammar/language.ts";
import { nameOf } from "../../grammar/name-equality.ts";
import { isChoice } from "../../grammar/syntax/folds.ts";
import { type Binder, binderTokensOf, resolve } from "../../grammar/syntax/resolve.ts";
import {
  childrenOf,
  type Fold,
  mapTokens,
  sameTree,
  subtrees,
  type Text,
  type Tree,
} from "../../grammar/syntax/tree.ts";
import { BETWEEN_GAPS, BEYOND, type BoundName, THROUGHOUT } from "../../unparser/names.ts";
import { shorthandTokensIn } from "../../unparser/shorthands.ts";
import type { Rule } from "../transformation.ts";

/** What the names in a rule's tree are, by the annotations of a target. */
export interface RuleNames {
  /** The rule's tree without sharing. A token of a bound name has that name's index as its `bound`. */
  readonly tree: Tree;
  /** Binders of one spelling share an entry unless one hides the other. */
  readonly bound: readonly BoundName[];
  /** For each token of a bound name, what binds it: a binder or, under `@fresh`, the spelling. */
  readonly binders: ReadonlyMap<Text, Binder | string>;
  /** The tokens that use a name which the rule neither binds nor keeps. */
  readonly free: ReadonlySet<Text>;
  /** The tokens of the names that it declares and cannot rename, where they meet the user's text in an exact scope. */
  readonly fixed: ReadonlySet<Text>;
  /** By spelling, the tokens of which neither the target nor the rule says anything. */
  readonly unannotated: ReadonlyMap<string, ReadonlySet<Text>>;
  /** The spellings that no bound name, of this rule or another, may take. */
  readonly reserved: ReadonlySet<string>;
}

type Template = Pick<Rule, "tree" | "kept" | "fresh">;

const known: WeakMap<Language, WeakMap<Template, RuleNames>> = new WeakMap();

export function namesOf(rule: Template, target: Language): RuleNames {
  if (!known.has(target)) known.set(target, new WeakMap());
  const names = known.get(target)?.get(rule) ?? findNames(rule, target);
  known.get(target)?.set(rule, names);
  return names;
}

function findNames({ tree: shared, kept, fresh }: Template, target: Language): RuleNames {
  const binders = new Map<Text, Binder | string>();
  const [free, fixed] = [new Set<Text>(), new Set<Text>()];
  const reserved = new Set(kept);
  const unannotated = new Map<string, Set<Text>>();
  const noteUnannotated = (token: Text): void => {
    if (!kept.has(token.text)) unannotated.set(token.text, (unannotated.get(token.text) ?? new Set()).add(token));
  };
  if (!target.hasScoping && fresh.size === 0) {
    for (const each of subtrees(shared)) {
      if (each.kind !== "text") continue;
      reserved.add(each.text);
      noteUnannotated(each);
    }
    return { tree: shared, bound: [], binders, free, fixed, reserved, unannotated };
  }
  const tokens = new Map<Text & { text: string; bound?: number }, string>();
  const tree = mapTokens(shared, (token, type) => {
    const copy = { ...token };
    tokens.set(copy, type);
    return copy;
  });
  const { names, exported, fixed: underFixed } = resolve(tree, target);
  // `@keep` and `@fresh` list one spelling, and mean every spelling of that name.
  const listedIn = (listed: ReadonlySet<string>, token: Text): string | undefined =>
    [...listed].find(
      (each) => nameOf(each, target, tokens.get(token)) === nameOf(token.text, target, tokens.get(token)),
    );
  const binderOf = (token: Text): Binder | string | undefined => listedIn(fresh, token) ?? names.get(token);
  const homes = homesOf(tree, binderOf);
  const folds = [undefined, ...new Set(homes.values())];
  const outlasting = visibleAfterTheirRound(tree, target);
  const binderTokens = binderTokensOf(target);
  const bound = new Map<string, BoundName & { index: number }>();
  for (const [token, type] of tokens) {
    const binder = binderOf(token);
    if (listedIn(kept, token) !== undefined) continue;
    // All the tokens of one binder are written alike, however the template spells them.
    const text = typeof binder === "string" ? binder : (binder?.token ?? token).text;
    if (binder === undefined) {
      if (names.has(token)) free.add(token);
      // A language whose scopes are approximate has said that it leaves some names alone.
      else if (!underFixed.has(token) && !binderTokens.get(type)) noteUnannotated(token);
      if (names.has(token) || binderTokens.size === 0) reserved.add(text);
      continue;
    }
    if (typeof binder !== "string" && (binder.isFixed || binder.isPinned)) {
      const meetsUser = binder.meetsGap || exported.has(binder);
      if (meetsUser && !target.approximate.has(binder.space)) {
        fixed.add(token);
        reserved.add(text);
      }
      continue;
    }
    const home = homes.get(binder);
    const key = typeof binder === "string" ? text : `${binder.hides ?? 0} ${folds.indexOf(home)} ${text}`;
    const { index, lasts } = bound.get(key) ?? { index: bound.size, lasts: BETWEEN_GAPS };
    const isLasting = typeof binder === "string" || exported.has(binder) || outlasting.has(binder.token);
    const own = isLasting ? BEYOND : binder.meetsGap ? THROUGHOUT : BETWEEN_GAPS;
    bound.set(key, { index, text, type, lasts: Math.max(lasts, own), home });
    binders.set(token, binder);
    token.text = text;
    token.bound = index;
  }
  return { tree, bound: [...bound.values()], binders, free, fixed, reserved, unannotated };
}

/** The binders that one round of a fold declares for the later ones too, which therefore cannot reuse their spellings. */
function visibleAfterTheirRound(root: Tree, target: Language): Set<Text> {
  const tokens = new Set<Text>();
  for (const tree of subtrees(root)) {
    if (tree.kind !== "fold" || !tree.step.hasTokens || isChoice(tree)) continue;
    for (const { token } of resolve(tree.step, target).exported) tokens.add(token);
  }
  return tokens;
}

/** For each token, the folds whose steps it lies in, the outermost first. The tree must not share tokens. */
export function roundsAround(root: Tree): Map<Text, readonly Fold[]> {
  const found = new Map<Text, readonly Fold[]>();
  for (const stack: [Tree, readonly Fold[]][] = [[root, []]]; stack.length > 0; ) {
    const [tree, folds] = stack.pop() as [Tree, readonly Fold[]];
    if (tree.kind === "text") found.set(tree, folds);
    for (const [i, child] of childrenOf(tree).entries())
      if (child.hasTokens) stack.push([child, tree.kind === "fold" && i === 1 ? [...folds, tree] : folds]);
  }
  return found;
}

/** For each name whose tokens all lie in the step of some fold, the innermost such fold. */
function homesOf(
  root: Tree,
  binderOf: (token: Text) => Binder | string | undefined,
): Map<Binder | string, Fold | undefined> {
  const common = new Map<Binder | string, readonly Fold[]>();
  for (const [token, folds] of roundsAround(root)) {
    const binder = binderOf(token);
    if (binder !== undefined) common.set(binder, common.get(binder)?.filter((fold) => folds.includes(fold)) ?? folds);
  }
  return new Map(Array.from(common, ([binder, folds]) => [binder, folds.at(-1)]));
}

/** The `free` and the `fixed` tokens of some rules, each with its rule. They keep their spelling, so others must yield. */
export function unrenamedIn(rules: Iterable<Rule>, target: Language): Map<Text, Rule> {
  const tokens = new Map<Text, Rule>();
  for (const rule of rules) {
    const { free, fixed } = namesOf(rule, target);
    for (const token of [...free, ...fixed]) tokens.set(token, rule);
  }
  return tokens;
}

/** Whether two rules differ at most in their spacing and in how they spell the names that they bind. */
export function sameRule(a: Rule, b: Rule, target: Language): boolean {
  if (a === b) return true;
  const spell = (names: ReadonlySet<string>): string => JSON.stringify([...names].sort());
  if (spell(a.kept) !== spell(b.kept)) return false;
  if (spell(a.fresh) === spell(b.fresh) && sameTree(a.tree, b.tree)) return true;
  const [left, right] = [a, b].map((rule) => {
    const { tree, binders } = namesOf(rule, target);
    const numbers = new Map([...new Set(binders.values())].map((binder, i) => [binder, i]));
    const shorthands = shorthandTokensIn(tree, target);
    return mapTokens(tree, (token) => {
      const binder = binders.get(token);
      const spelling = binder === undefined || shorthands.has(token) ? `"${token.text}` : "";
      return { ...token, text: binder === undefined ? spelling : `${typeof binder} ${numbers.get(binder)}${spelling}` };
    });
  });
  return sameTree(left, right);
}
