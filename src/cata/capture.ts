import type { Language } from "../grammar/language.ts";
import { type Binder, resolve } from "../grammar/resolve.ts";
import { mapTokens, type Text, type Tree } from "../grammar/tree.ts";

/** A binder from outside a template, in whose scope the template uses a free name of the same spelling. */
export interface Capture {
  readonly binder: Text;
  readonly space: string;
  readonly type: string;
  readonly use: Text;
  /** The binder's token and its uses. */
  readonly tokens: ReadonlySet<Text>;
  /** False if one of them also stands where it means something else, and so cannot be renamed. */
  readonly isConsistent: boolean;
}

/** Who wrote a token of a tree that templates have built. */
export interface Authors {
  isOuter(token: Text): boolean;
  isFreeInTemplate(token: Text): boolean;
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
  const captors = new Map<Text, { space: string; use: Text }>();
  const { names } = resolve(tree, target, (use, visible) => {
    if (authors.isBoundInTemplate(original(use))) return undefined;
    for (const binder of visible) {
      const token = original(binder.token);
      if (authors.isBoundInTemplate(token)) continue;
      if (!authors.isFreeInTemplate(original(use)) || binder.isFixed) return binder;
      if (authors.isOuter(token) && !captors.has(token))
        captors.set(token, { space: binder.space, use: original(use) });
    }
    return undefined;
  });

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
  return Array.from(captors, ([binder, { space, use }]) => {
    const tokens = members.get(binder) as Set<Text>;
    const isConsistent = [...tokens].every((token) => meanings.get(token)?.size === 1 && authors.isOuter(token));
    return { binder, space, type: types.get(binder) as string, use, tokens, isConsistent };
  });
}
