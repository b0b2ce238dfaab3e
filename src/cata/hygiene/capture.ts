import { ALL_NAMES } from "../../grammar/annotations.ts";
import type { Language } from "../../grammar/language.ts";
import { NameSet } from "../../grammar/name-equality.ts";
import { type Binder, resolve } from "../../grammar/syntax/resolve.ts";
import { mapTokens, type Text, type Tree } from "../../grammar/syntax/tree.ts";

/** A binder from outside a template that meets a name of the same spelling, which the template cannot rename. */
export interface Capture {
  readonly binder: Text;
  readonly space: string;
  readonly type: string;
  /** The template's token: a use in the binder's scope or, if the binder `isHidden`, a binder that takes its uses. */
  readonly other: Text;
  readonly isHidden: boolean;
  /** Whether the annotations forbid to rename it. */
  readonly isFixed: boolean;
  /** The binder's token and its uses. */
  readonly tokens: ReadonlySet<Text>;
  /** False if one of them also stands where it means something else, and so cannot be renamed. */
  readonly isConsistent: boolean;
}

/** Who wrote a token of a tree that templates have built. */
export interface Authors {
  isOuter(token: Text): boolean;
  /** Whether it is a template's free name, or one that the template declares and cannot rename. */
  isUnrenamedInTemplate(token: Text): boolean;
  isBoundInTemplate(token: Text): boolean;
}

/** The captures in a tree that templates have built around tokens from outside. */
export function capturesIn(shared: Tree, target: Language, authors: Authors): Capture[] {
  const originals = new Map<Text, Text>();
  const types = new Map<Text, string>();
  const tree = mapTokens(shared, (token, type) => {
    const copy = { ...token };
    originals.set(copy, token);
    types.set(token, type);
    return copy;
  });
  const original = (copy: Text): Text => originals.get(copy) as Text;
  const captors = new Map<Text, { captor: Binder; other: Text; isHidden: boolean }>();
  const note = (captor: Binder, other: Text, isHidden: boolean): void => {
    const token = original(captor.token);
    if (authors.isOuter(token) && !captors.has(token)) captors.set(token, { captor, other: original(other), isHidden });
  };
  const global = new NameSet(target, target.global);
  const isGlobal = ({ text }: Text): boolean => target.global.has(ALL_NAMES) || global.has(text);
  const choose = (use: Text, visible: Iterable<Binder>): Binder | undefined => {
    if (authors.isBoundInTemplate(original(use))) return undefined;
    const isTemplates = authors.isUnrenamedInTemplate(original(use));
    // A use from outside means a template's fixed name only if no binder from outside is visible.
    let hiding: Binder | undefined;
    for (const binder of visible) {
      const token = original(binder.token);
      if (authors.isBoundInTemplate(token)) continue;
      if (authors.isUnrenamedInTemplate(token)) {
        if (isTemplates) return binder;
        hiding ??= binder;
      } else if (isTemplates) {
        // A template's free name may mean a field or a function of the user's.
        if (binder.isFixed && !isGlobal(use)) return binder;
        note(binder, use, false);
      } else {
        if (hiding && !(hiding.isFixed && binder.isFixed)) note(binder, hiding.token, true);
        return binder;
      }
    }
    return hiding;
  };
  const authorOf = (copy: Text): string =>
    authors.isBoundInTemplate(original(copy))
      ? "bound"
      : authors.isUnrenamedInTemplate(original(copy))
        ? "unrenamed"
        : "outer";
  const { names, collisions } = resolve(tree, target, { choose, authorOf });
  // Two hoisted declarations of a name meet even if nothing uses it.
  for (const [a, b] of collisions.flatMap((pair) => [pair, pair.toReversed()]))
    if (authorOf(b.token) === "unrenamed" && !a.isFixed) note(a, b.token, true);

  const binderOf = (copy: Text): Text | undefined => {
    const binder: Binder | undefined = names.get(copy);
    return binder && original(binder.token);
  };
  const members = new Map(Array.from(captors.keys(), (binder) => [binder, new Set<Text>()]));
  const meanings = new Map<Text, Set<Text | undefined>>();
  for (const [copy, token] of originals) {
    members.get(binderOf(copy) as Text)?.add(token);
    meanings.set(token, (meanings.get(token) ?? new Set()).add(binderOf(copy)));
  }
  return Array.from(captors, ([binder, { captor, other, isHidden }]) => {
    const tokens = members.get(binder) as Set<Text>;
    const isConsistent = [...tokens].every((token) => meanings.get(token)?.size === 1 && authors.isOuter(token));
    const isFixed = captor.isFixed || captor.isPinned === true || captor.hasDoubtfulUse === true;
    const type = types.get(binder) as string;
    return { binder, space: captor.space, type, other, isHidden, isFixed, tokens, isConsistent };
  });
}
