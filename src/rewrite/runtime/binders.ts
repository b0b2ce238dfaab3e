// Capture-avoiding substitution, and the canonical renaming by which terms are compared.

import { shorthandIn } from "../../grammar/annotations.ts";
import { isChain } from "../../grammar/chains.ts";
import { nameOf } from "../../grammar/name-equality.ts";
import type { Diagnostic } from "../../text/diagnostic.ts";
import type { Span } from "../../text/source.ts";
import { type Deep, drive } from "../../text/trampoline.ts";
import {
  firstToken,
  freeNamesIn,
  hoistedTo,
  introducedBy,
  introductionsOf,
  isFixedSlot,
  isHoistedOut,
  isSpelledAs,
  keyOf,
  nameIn,
  namesIn,
  outlivingIn,
  parallelElements,
  passedOn,
  pins,
  scopingOf,
  spaceOf,
  spellingOf,
  tokensIn,
} from "../model/names.ts";
import {
  type Constructor,
  type DeclaredNames,
  RewriteTerm,
  type Signature,
  type Sort,
  type Value,
} from "../model/terms.ts";
import { CONS, cellsOf, cons, elementsOf, isToken, LIST, listOf, NIL } from "../model/values.ts";
import { cannotSubstitute, fixedWouldCapture } from "./errors.ts";
import type { NameSupply } from "./name-supply.ts";
import { longForm } from "./shorthands.ts";

/** What renaming needs of the `Machine`, where each member is explained. */
export interface RenamingContext {
  readonly supply: NameSupply;
  charge(steps: number): void;
  work(steps: number): void;
  describe(value: Value): string;
  failAt(culprit: Value, fault: (at: Span | undefined) => Diagnostic): never;
  wrapped(term: RewriteTerm, chain: readonly Constructor[]): RewriteTerm;
  rebuilt(term: RewriteTerm, args: readonly Value[]): RewriteTerm;
}

/** Maps the key of a name to its new spelling, or to the term that replaces its uses. */
type Changes = ReadonlyMap<string, string | RewriteTerm>;

const NO_CHANGES: ReadonlyMap<string, never> = new Map<string, never>();
const STEPS_PER_NODE: number = 30;

/** Replaces each free use of `name` in `term` by `value`. A binder that would capture a name of `value` is renamed. */
export function substitute(term: Value, name: string, value: RewriteTerm, machine: RenamingContext): Value {
  const signature = value.con.sort.signature as Signature;
  const keys = freeNamesIn(term).filter((key) => isSpelledAs(key, name, signature.language));
  const fitting = isToken(value) ? keys : keys.filter((key) => takes(signature, spaceOf(key), value));
  const changes = new Map(
    (fitting.length > 0 ? fitting : keys).map((key) => [key, isToken(value) ? value.args[0] : value]),
  );
  return changes.size === 0 ? term : new Substitution(machine, signature).run(term as RewriteTerm, changes);
}

/** Renames the bound names to their de Bruijn levels. The result is good only for comparison. */
export function renamedCanonically(term: RewriteTerm, machine: RenamingContext): RewriteTerm {
  return drive(new Numbering(machine).visit(term, NO_CHANGES, NO_CHANGES, 0));
}

/** A walk that changes free names, and renames binders together with their uses. */
abstract class Renaming {
  constructor(protected readonly machine: RenamingContext) {}

  /** Applies `uses` to the free names of the term, and `exports` to the binders that remain visible after it. */
  *visit(term: RewriteTerm, uses: Changes, exports: Changes, depth: number): Deep<RewriteTerm> {
    this.machine.work(STEPS_PER_NODE);
    const scoping = scopingOf(term);
    if (scoping.length === 0 && exports.size === 0 && term.args.every(exportsNothing)) {
      // This is the fast path for the many nodes that neither bind nor export a name.
      const parts = term.args.slice();
      for (let slot = 0; slot < parts.length; slot++) {
        const arg = parts[slot];
        if (!(arg instanceof RewriteTerm)) continue;
        const below = restricted(uses, namesIn(arg).free);
        parts[slot] =
          this.shortcut(arg, below, NO_CHANGES) ??
          (yield this.visit(arg, below, NO_CHANGES, below.size > 0 ? depth : 0));
      }
      return this.finish(term, parts, uses.size === 0);
    }
    // A shorthand whose variable changes is walked in its long form, in which the fixed name has a token of its own.
    const shorthand = shorthandIn(scoping);
    const [name] = shorthand ? tokensIn(term.args[shorthand.slot]) : [];
    const isOwn = (key: string): boolean => spellingOf(key) === nameIn(name) && concerns(term, key);
    if (name && [...uses.keys(), ...exports.keys()].some(isOwn))
      return yield this.visit(longForm(term, name), uses, exports, depth);
    return yield* this.visitScoped(term, uses, exports, depth);
  }

  private *visitScoped(term: RewriteTerm, uses: Changes, exports: Changes, depth: number): Deep<RewriteTerm> {
    const scoping = scopingOf(term);
    const isScope = scoping.some(({ kind }) => kind === "scope");
    const names = namesIn(term);
    const isChained = term.con.production !== undefined && isChain(term.con.production);
    let level = depth;
    // The spellings of the names that are hoisted to this node. A binder that is directly around it has chosen its own.
    const scoped = new Map<string, string>();
    // A name that is hoisted past this node is one with those that it binds, so the scope further out has chosen.
    const spell = (key: string, isFixed: boolean, at: number): string | RewriteTerm | undefined =>
      isHoistedOut(names, key)
        ? uses.get(key)
        : (scoped.get(key) ?? this.spell(key, isFixed || pins(term, key), term, uses, at));
    // Their levels are negative, so that none is that of the binder around it by chance.
    for (const key of hoistedTo(term)) {
      const chosen = exports.get(key) ?? spell(key, false, -++level);
      scoped.set(key, (chosen as string | undefined) ?? spellingOf(key));
    }
    // The node at which a binder's scope ends chooses its spelling and passes that down to its children.
    const decide = (declared: DeclaredNames, escaping: DeclaredNames | "all"): ReadonlyMap<string, string> => {
      if (declared.size === 0) return NO_CHANGES;
      const spellings = new Map<string, string>();
      for (const [key, isFixed] of declared) {
        const escapes = escaping === "all" || escaping.has(key);
        const chosen = escapes ? exports.get(key) : spell(key, isFixed, level++);
        spellings.set(key, (chosen as string | undefined) ?? spellingOf(key));
      }
      return spellings;
    };
    const introduced = introductionsOf(term).map((each) => ({
      own: each.slot,
      parts: each.parts,
      space: each.space,
      spellings: decide(introducedBy(term, each), each.kind === "declares" ? "all" : NO_CHANGES),
    }));
    const args = [...term.args];
    let visible = shadowed(uses, scoped);
    for (let slot = 0; slot < args.length; slot++) {
      const arg = term.args[slot];
      if (!(arg instanceof RewriteTerm)) continue;
      const passed = decide(passedOn(term, slot), isScope ? outlivingIn(term, slot) : "all");
      let inner = visible;
      let declared = shadowed(NO_CHANGES, passed);
      // A name that is hoisted to a part is one with a name that is bound in that part, like a `var` and a parameter.
      let shared = isChained ? exports : NO_CHANGES;
      for (const { own, parts, spellings, space } of introduced) {
        if (parts.includes(slot)) [inner, shared] = [shadowed(inner, spellings), shadowed(shared, spellings)];
        if (own !== slot) continue;
        declared = shadowed(declared, spellings);
        if (tokensIn(arg).length > 0)
          args[slot] = eachIn(arg, (token) => respelled(token, spellings.get(keyOf(space, nameIn(token)))));
      }
      const elements = parallelElements(term, slot);
      if (elements) {
        const renamed: RewriteTerm[] = [];
        for (const element of elements) {
          const below = restricted(inner, namesIn(element).free);
          const exported = restricted(declared, namesIn(element).exported);
          renamed.push(
            this.shortcut(element, below, exported) ??
              (yield this.visit(element, below, exported, below.size + exported.size > 0 ? level : 0)),
          );
          inner = shadowed(inner, restricted(passed, passedOn(term, slot, element)) as ReadonlyMap<string, string>);
        }
        if (renamed.some((each, i) => each !== elements[i]))
          args[slot] = cellsOf(arg).reduceRight((tail, { spacing }, i) => cons(renamed[i], tail, spacing), NIL);
      } else if (args[slot] === arg) {
        const below = restricted(inner, namesIn(arg).free);
        const tied = restricted(shared, namesIn(arg).scoped);
        const own = restricted(declared, namesIn(arg).exported);
        const exported = tied.size > 0 ? new Map([...tied, ...own]) : own;
        args[slot] =
          this.shortcut(arg, below, exported) ??
          (yield this.visit(arg, below, exported, below.size + exported.size > 0 ? level : 0));
      }
      for (const each of scoping) {
        if (each.kind !== "refers" || each.slot !== slot) continue;
        const changeOf = (use: RewriteTerm): string | RewriteTerm | undefined => {
          const token = firstToken(use);
          return token && inner.get(keyOf(each.space, nameIn(token)));
        };
        const change = arg.con === CONS ? undefined : changeOf(arg);
        if (change !== undefined && isFixedSlot(term, slot)) return this.failAt(term, change);
        if (change instanceof RewriteTerm) return this.replaced(term, change);
        args[slot] = eachIn(args[slot] as RewriteTerm, (use) => this.renamedUse(use, changeOf(use)));
      }
      visible = shadowed(visible, passed);
    }
    return this.finish(term, args, uses.size + exports.size === 0);
  }

  /** Returns a new spelling for a binder whose scope lies in `term`, or undefined if it keeps its own. */
  protected abstract spell(
    key: string,
    isFixed: boolean,
    term: RewriteTerm,
    uses: Changes,
    level: number,
  ): string | undefined;

  /** Returns the result for a subterm if that is known without a visit. */
  protected abstract shortcut(term: RewriteTerm, uses: Changes, exports: Changes): RewriteTerm | undefined;

  protected abstract finish(term: RewriteTerm, args: readonly Value[], isClosed: boolean): RewriteTerm;

  private renamedUse(use: RewriteTerm, change: string | RewriteTerm | undefined): RewriteTerm {
    if (change === undefined) return use;
    if (change instanceof RewriteTerm) return this.replaced(use, change);
    if (isToken(use)) return respelled(use, change);
    return this.finish(use, use.args.with(0, this.renamedUse(use.args[0] as RewriteTerm, change)), false);
  }

  private replaced(use: RewriteTerm, value: RewriteTerm): RewriteTerm {
    const result = isJustAName(use) ? coerced(value, use.con.sort, this.machine) : undefined;
    return result ?? this.failAt(use, value);
  }

  private failAt(use: RewriteTerm, value: RewriteTerm | string): never {
    const { machine } = this;
    return machine.failAt(use, (at) => cannotSubstitute(at, machine.describe(use), machine.describe(value)));
  }
}

class Substitution extends Renaming {
  constructor(
    machine: RenamingContext,
    private readonly signature: Signature,
  ) {
    super(machine);
  }

  run(term: RewriteTerm, changes: Changes): RewriteTerm {
    const exports = new Map<string, string>();
    for (const [key, isFixed] of namesIn(term).exported)
      exports.set(key, this.spell(key, isFixed || pins(term, key), term, changes) ?? spellingOf(key));
    const hoisted = new Map<string, string>();
    for (const keys of namesIn(term).hoisted.values())
      for (const key of keys.sorted())
        hoisted.set(key, this.spell(key, pins(term, key), term, changes) ?? spellingOf(key));
    return drive(this.visit(term, shadowed(changes, hoisted), shadowed(NO_CHANGES, exports), 0));
  }

  protected spell(key: string, isFixed: boolean, term: RewriteTerm, uses: Changes): string | undefined {
    const space = spaceOf(key);
    const { language } = this.signature;
    const tokenOf = (spelling: string): string | undefined =>
      [...this.signature.constructors.values()].find(
        (con) => con.token?.regex.accepts(spelling) && language.used.has(con.name),
      )?.name;
    const named = (spelling: string): string =>
      language.nameRules.size > 0 ? nameOf(spelling, language, tokenOf(spelling)) : spelling;
    const isBroughtIn = (candidate: string): boolean => {
      for (const [used, change] of uses)
        if (
          change instanceof RewriteTerm
            ? namesIn(change).free.has(candidate)
            : keyOf(spaceOf(used), named(change)) === candidate
        )
          return true;
      return false;
    };
    if (!isBroughtIn(key)) return undefined;
    if (isFixed)
      return this.machine.failAt(fixedDeclaration(term, key), (at) => fixedWouldCapture(at, spellingOf(key)));
    const near = [term, ...term.args].map(namesIn);
    const siblings = term.args.flatMap(tokensIn).map(nameIn);
    const isTaken = (spelling: string): boolean => {
      const candidate = keyOf(space, named(spelling));
      return (
        siblings.includes(named(spelling)) ||
        isBroughtIn(candidate) ||
        near.some(({ free, exported, scoped }) => [free, exported, scoped].some((keys) => keys.has(candidate)))
      );
    };
    const original = spellingOf(key);
    // The binders of one node that have one stem must not take the same spelling.
    const chosen = this.machine.supply.other(
      original,
      tokenOf(original) ?? "",
      language,
      (spelling) => isTaken(spelling) || (this.given.get(spelling) ?? key) !== key,
    );
    this.given.set(chosen, key);
    return chosen;
  }

  private readonly given: Map<string, string> = new Map();

  protected shortcut(term: RewriteTerm, uses: Changes, exports: Changes): RewriteTerm | undefined {
    return uses.size + exports.size === 0 ? term : undefined;
  }

  protected finish(term: RewriteTerm, args: readonly Value[]): RewriteTerm {
    return this.machine.rebuilt(term, args);
  }
}

class Numbering extends Renaming {
  /** Caches the results for subterms that use no outer binder. They are numbered from 0, wherever they stand. */
  private readonly closed: Map<RewriteTerm, RewriteTerm> = new Map();

  protected spell(
    _key: string,
    isFixed: boolean,
    _term: RewriteTerm,
    _uses: Changes,
    level: number,
  ): string | undefined {
    return isFixed ? undefined : `\0${level}`;
  }

  protected shortcut(term: RewriteTerm, uses: Changes, exports: Changes): RewriteTerm | undefined {
    if (uses.size + exports.size > 0) return undefined;
    return term.interned?.hasBinders ? this.closed.get(term) : term;
  }

  protected finish(term: RewriteTerm, args: readonly Value[], isClosed: boolean): RewriteTerm {
    const result = new RewriteTerm(term.con, args, term.origin, undefined);
    if (isClosed) this.closed.set(term, result);
    return result;
  }
}

/** Returns the changes that apply inside the scope of binders with these spellings. */
function shadowed(changes: Changes, spellings: ReadonlyMap<string, string>): Changes {
  let inner: Map<string, string | RewriteTerm> | undefined;
  for (const [key, spelling] of spellings) {
    if (spelling === spellingOf(key) && !changes.has(key)) continue;
    inner ??= new Map(changes);
    if (spelling === spellingOf(key)) inner.delete(key);
    else inner.set(key, spelling);
  }
  return inner ?? changes;
}

/** The part of a term that keeps a hoisted name from being renamed. For any other name, that is the term itself. */
function fixedDeclaration(term: RewriteTerm, key: string): RewriteTerm {
  const holdsIt = (arg: Value): arg is RewriteTerm => namesIn(arg).pinned.has(key) && isHoistedOut(namesIn(arg), key);
  let found = term;
  for (let inner = found.args.find(holdsIt); inner; inner = inner.args.find(holdsIt)) found = inner;
  return found;
}

/** Whether a change to this name is one to the term. */
function concerns(term: RewriteTerm, key: string): boolean {
  const { free, exported } = namesIn(term);
  return free.has(key) || exported.has(key);
}

function exportsNothing(value: Value): boolean {
  return namesIn(value).exported.size === 0;
}

function restricted(changes: Changes, keys: { has(key: string): boolean }): Changes {
  if (changes.size === 0) return changes;
  let kept = 0;
  for (const key of changes.keys()) if (keys.has(key)) kept++;
  if (kept === changes.size) return changes;
  return kept === 0 ? NO_CHANGES : new Map([...changes].filter(([key]) => keys.has(key)));
}

function respelled(token: RewriteTerm, spelling: string | undefined): RewriteTerm {
  return spelling === undefined || spelling === nameIn(token)
    ? token
    : new RewriteTerm(token.con, [spelling], token.origin, undefined);
}

/** Applies `change` to an argument, or to each of its elements if it is a list. */
function eachIn(arg: RewriteTerm, change: (term: RewriteTerm) => RewriteTerm): RewriteTerm {
  if (arg.con.sort !== LIST) return change(arg);
  const elements = elementsOf(arg) as RewriteTerm[];
  const changed = elements.map(change);
  return changed.every((each, i) => each === elements[i]) ? arg : listOf(changed);
}

function isJustAName(term: RewriteTerm): boolean {
  return (
    isToken(term) ||
    (term.con.production?.symbols.length === 1 && term.args.length === 1 && isJustAName(term.args[0] as RewriteTerm))
  );
}

/** Whether `value` can stand for a use of a name in this space. */
function takes(signature: Signature, space: string, { con: { sort } }: RewriteTerm): boolean {
  return [...signature.constructors.values()].some(
    (con) =>
      con.production?.scoping.some((each) => each.kind === "refers" && each.space === space) &&
      (con.sort === sort || signature.chain(sort, con.sort) || signature.chain(con.sort, sort)),
  );
}

/** Coerces `value` to `sort` by adding or removing chain productions, or else by adding parentheses. */
function coerced(value: RewriteTerm, sort: Sort, machine: RenamingContext): RewriteTerm | undefined {
  if (value.con.sort === sort) return value;
  const { signature } = sort;
  let chain = signature?.chain(sort, value.con.sort);
  let inner = value;
  while (!chain && inner.con.production && isChain(inner.con.production)) {
    inner = inner.args[0] as RewriteTerm;
    chain = signature?.chain(sort, inner.con.sort);
  }
  chain ??= signature?.bracketed(sort, inner.con.sort);
  return chain && machine.wrapped(inner, chain);
}
