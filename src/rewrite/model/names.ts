// Name analysis: finds the names that a term uses and declares, from the annotations of its language. A name's key
// consists of its name space and its spelling, or the one that stands for all its spellings under `@names`.

import { isOutliving, type Scoping, scopeKindsIn } from "../../grammar/annotations.ts";
import { isChain } from "../../grammar/chains.ts";
import { groupOf, type Language, type Production } from "../../grammar/language.ts";
import { nameOf } from "../../grammar/name-equality.ts";
import { KeySet } from "./key-set.ts";
import { type DeclaredNames, RewriteTerm, type TermNames, type Value } from "./terms.ts";
import { bottomUp, CONS, elementsOf, isToken, LIST, NIL } from "./values.ts";

/** An annotation that binds or declares the names in a slot. */
export type Introduction = Extract<Scoping, { parts: unknown }>;

const NOTHING: TermNames = {
  free: KeySet.NONE,
  hoisted: new Map(),
  scoped: KeySet.NONE,
  exported: new Map(),
  outliving: new Map(),
  pinned: KeySet.NONE,
};

export function keyOf(space: string, spelling: string): string {
  return `${space} ${spelling}`;
}

/** The spelling that stands for all the spellings of a token's name. */
export function nameIn({ con, args }: RewriteTerm): string {
  const language = con.sort.signature?.language;
  return language ? nameOf(args[0] as string, language, con.name) : (args[0] as string);
}

export function spaceOf(key: string): string {
  return key.slice(0, key.indexOf(" "));
}

export function spellingOf(key: string): string {
  return key.slice(key.indexOf(" ") + 1);
}

/** Whether `spelling` is one of the spellings of the key's name. */
export function isSpelledAs(key: string, spelling: string, language: Language | undefined): boolean {
  const name = spellingOf(key);
  if (name === spelling || !language) return name === spelling;
  return [...language.nameRules.values()].some(
    ({ token }) =>
      language.tokens.get(token)?.pattern.regex.accepts(spelling) && nameOf(spelling, language, token) === name,
  );
}

/** The language of a tree, or that of the first tree in a list or another value. */
export function languageOf(value: Value): Language | undefined {
  for (const stack = [value]; stack.length > 0; ) {
    const term = stack.pop();
    if (!(term instanceof RewriteTerm)) continue;
    if (term.con.sort.signature) return term.con.sort.signature.language;
    stack.push(...term.args.toReversed());
  }
  return undefined;
}

export function namesIn(value: Value): TermNames {
  if (!(value instanceof RewriteTerm)) return NOTHING;
  if (!value.names) bottomUp(value, (term) => term.names !== undefined, findNames);
  return value.names as TermNames;
}

/** The keys of the names that a value uses and does not declare, in their order. */
export function freeNamesIn(value: Value): string[] {
  const names = namesIn(value);
  return names.free.sorted().filter((key) => !isHoistedOut(names, key));
}

export function isHoistedOut({ hoisted }: TermNames, key: string): boolean {
  for (const keys of hoisted.values()) if (keys.has(key)) return true;
  return false;
}

/** The keys of the names whose scope a term is. They come in the order of the text, which no renaming changes. */
export function hoistedTo(scope: RewriteTerm): Set<string> {
  const keys = new Set<string>();
  for (const kind of scopeKindsIn(scopingOf(scope))) {
    const stack = scope.args.toReversed();
    for (let term = stack.pop(); term !== undefined; term = stack.pop()) {
      if (!(term instanceof RewriteTerm && namesIn(term).hoisted.has(kind))) continue;
      for (const each of introductionsOf(term))
        if (each.kind === "hoists" && each.to === kind)
          for (const key of introducedBy(term, each).keys()) keys.add(key);
      if (!scopeKindsIn(scopingOf(term)).includes(kind)) stack.push(...term.args.toReversed());
    }
  }
  return keys;
}

export function scopingOf({ con }: RewriteTerm): readonly Scoping[] {
  return con.production?.scoping ?? [];
}

export function introductionsOf(term: RewriteTerm): Introduction[] {
  return scopingOf(term).filter((each) => "parts" in each);
}

export function isFixedSlot(term: RewriteTerm, slot: number): boolean {
  return scopingOf(term).some((each) => each.kind === "fixed" && each.slot === slot);
}

/** Whether a use in `term` forbids to rename the binders of this name. */
export function pins(term: RewriteTerm, key: string): boolean {
  return namesIn(term).pinned.has(key) || term.args.some((arg) => namesIn(arg).pinned.has(key));
}

/** Returns the tokens of an argument that is a token or a list of tokens. */
export function tokensIn(arg: Value): (RewriteTerm & { args: readonly [string] })[] {
  return (arg instanceof RewriteTerm && arg.con === CONS ? elementsOf(arg) : [arg]).filter(isToken);
}

/** The names that `term` introduces with one of its annotations. */
export function introducedBy(term: RewriteTerm, { slot, space }: Introduction): DeclaredNames {
  const isFixed = isFixedSlot(term, slot);
  const names = new Map<string, boolean>();
  for (const token of tokensIn(term.args[slot])) names.set(keyOf(space, nameIn(token)), isFixed);
  for (const [key, fixed] of namesIn(term.args[slot]).exported)
    if (spaceOf(key) === space) names.set(key, fixed || isFixed);
  return names;
}

/**
 * Returns the declarations that a slot makes visible to the later slots. These are all that it exports, except in the
 * name spaces for which an annotation of the production says where they go. `arg` may be one element of the slot.
 */
export function passedOn(term: RewriteTerm, slot: number, arg: Value = term.args[slot]): DeclaredNames {
  const { exported } = namesIn(arg);
  if (exported.size === 0 || scopingOf(term).length === 0) return exported;
  const claimed = introductionsOf(term).flatMap((each) => (each.slot === slot ? each.space : []));
  const isFixed = isFixedSlot(term, slot);
  const kept = [...exported].filter(([key]) => !claimed.includes(spaceOf(key)));
  return new Map(kept.map(([key, fixed]) => [key, fixed || isFixed]));
}

/** Those of the declarations that a slot passes on which do not end with the next scope. */
export function outlivingIn(term: RewriteTerm, slot: number): DeclaredNames {
  if (isOutliving(scopingOf(term), slot)) return passedOn(term, slot);
  const { outliving } = namesIn(term.args[slot]);
  return outliving.size === 0 ? outliving : new Map([...passedOn(term, slot)].filter(([key]) => outliving.has(key)));
}

/** If a slot is a list of groups from which `@binds` takes names, its elements. Those names are visible in no later one. */
export function parallelElements(term: RewriteTerm, slot: number): RewriteTerm[] | undefined {
  const isParallel =
    scopingOf(term).some((each) => each.kind === "binds" && each.slot === slot) &&
    groupOf((term.con.production as Production).slots[slot]);
  return isParallel ? (elementsOf(term.args[slot] as RewriteTerm) as RewriteTerm[]) : undefined;
}

function freeInSlot(term: RewriteTerm, slot: number): KeySet {
  const elements = parallelElements(term, slot);
  if (!elements) return namesIn(term.args[slot]).free;
  return elements.reduceRight(
    (later, element) => namesIn(element).free.union(without(later, passedOn(term, slot, element))),
    KeySet.NONE,
  );
}

/** Returns the first token of a use of a name, or undefined if the use begins with a literal. */
export function firstToken(use: Value): (RewriteTerm & { args: readonly [string] }) | undefined {
  let term = use;
  while (term instanceof RewriteTerm && !isToken(term) && term !== NIL) {
    if (term.con.production?.symbols[0]?.kind === "literal") return undefined;
    term = term.args[0];
  }
  return isToken(term) ? term : undefined;
}

function usesIn(arg: Value): readonly Value[] {
  return arg instanceof RewriteTerm && arg.con.sort === LIST ? elementsOf(arg) : [arg];
}

function findNames(term: RewriteTerm): void {
  const scoping = scopingOf(term);
  const introductions = introductionsOf(term).map((each) => [each, introducedBy(term, each)] as const);
  let { free, hoisted, scoped, exported, outliving, pinned } = NOTHING;
  for (let slot = 0; slot < term.args.length; slot++) {
    const arg = term.args[slot];
    let used = scoping.length > 0 ? freeInSlot(term, slot) : namesIn(arg).free;
    pinned = pinned.union(namesIn(arg).pinned);
    for (const [kind, keys] of namesIn(arg).hoisted) {
      hoisted = withHoisted(hoisted, kind, keys);
      if (isFixedSlot(term, slot)) pinned = pinned.union(keys);
    }
    for (const each of scoping) {
      if (each.kind !== "refers" || each.slot !== slot) continue;
      for (const use of usesIn(arg)) {
        const token = firstToken(use);
        if (!token) continue;
        used = used.with(keyOf(each.space, nameIn(token)));
        if (isFixedSlot(term, slot)) pinned = pinned.with(keyOf(each.space, nameIn(token)));
      }
    }
    for (const [{ parts }, bound] of introductions) if (parts.includes(slot)) used = without(used, bound);
    free = free.union(without(used, exported));
    exported = merged(exported, passedOn(term, slot));
    outliving = merged(outliving, outlivingIn(term, slot));
  }
  if (scoping.some(({ kind }) => kind === "scope")) [exported, outliving] = [outliving, NOTHING.outliving];
  const kinds = scopeKindsIn(scoping).filter((kind) => hoisted.has(kind));
  for (const kind of kinds) scoped = scoped.union(hoisted.get(kind) as KeySet);
  if (kinds.length > 0) hoisted = new Map([...hoisted].filter(([kind]) => !kinds.includes(kind)));
  for (const key of scoped.sorted()) free = free.without(key);
  for (const [introduction, declared] of introductions) {
    if (introduction.kind === "declares") exported = merged(exported, declared);
    if (introduction.kind !== "hoists") continue;
    for (const [key, isFixed] of declared) {
      hoisted = withHoisted(hoisted, introduction.to, KeySet.NONE.with(key));
      if (isFixed) pinned = pinned.with(key);
    }
  }
  // A name that is hoisted past a binder of the same name is open all the same.
  if (scoping.length > 0) for (const keys of hoisted.values()) free = free.union(keys);
  if (term.con.production && isChain(term.con.production)) scoped = scoped.union(namesIn(term.args[0]).scoped);
  const isEmpty = free.size + exported.size + scoped.size === 0;
  term.names = isEmpty ? NOTHING : { free, hoisted, scoped, exported, outliving, pinned };
}

function withHoisted(hoisted: TermNames["hoisted"], kind: string, keys: KeySet): TermNames["hoisted"] {
  return new Map(hoisted).set(kind, hoisted.get(kind)?.union(keys) ?? keys);
}

function without(keys: KeySet, bound: DeclaredNames): KeySet {
  let rest = keys;
  if (keys.size > 0 && bound.size > 0) for (const key of bound.keys()) rest = rest.without(key);
  return rest;
}

function merged(a: DeclaredNames, b: DeclaredNames): DeclaredNames {
  return a.size === 0 ? b : b.size === 0 ? a : new Map([...a, ...b]);
}
