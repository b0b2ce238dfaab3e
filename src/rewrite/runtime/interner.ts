import { Closure, type InternedTerm, RewriteTerm, type Value } from "../model/terms.ts";
import { bottomUp, isToken } from "../model/values.ts";
import { type RenamingContext, renamedCanonically } from "./binders.ts";

/** Compares the values of one run by hash-consing: it gives equal terms the same `InternedTerm`. */
export class Interner {
  private readonly byKey: Map<string, InternedTerm> = new Map();
  private readonly atoms: Map<Value, number> = new Map();

  constructor(private readonly machine: RenamingContext) {}

  /** Tests equality up to the renaming of bound names. A function equals only itself. */
  equal(a: Value, b: Value): boolean {
    if (a === b) return true;
    if (!(a instanceof RewriteTerm && b instanceof RewriteTerm) || a.con !== b.con) return false;
    if (isToken(a)) return a.args[0] === b.args[0];
    return this.exact(a) === this.exact(b) || this.nameless(a) === this.nameless(b);
  }

  /** Numbers and texts have their usual order. That of other values is arbitrary, but the same in each run. */
  compare(a: Value, b: Value): number {
    const [left, right] = [a, b].map((value) => {
      if (isToken(value)) return value.args[0];
      return value instanceof RewriteTerm
        ? this.nameless(value).id
        : value instanceof Closure
          ? this.atom(value)
          : value;
    });
    return left < right ? -1 : left > right ? 1 : 0;
  }

  private nameless(term: RewriteTerm): InternedTerm {
    const interned = this.exact(term);
    interned.nameless ??= interned.hasBinders ? this.exact(renamedCanonically(term, this.machine)) : interned;
    return interned.nameless;
  }

  private exact(root: RewriteTerm): InternedTerm {
    if (!root.interned) bottomUp(root, isInterned, (term) => this.intern(term));
    return root.interned as InternedTerm;
  }

  private intern(term: RewriteTerm): void {
    const { con, args } = term;
    // The only term of a constructor without fields outlives the run, so its id must not depend on the run.
    if (args.length === 0) {
      con.bare.interned ??= { id: ~con.id, hasBinders: false };
      term.interned = con.bare.interned;
      return;
    }
    let key = `${con.id}`;
    let hasBinders = con.production?.scoping.some((each) => "parts" in each) ?? false;
    for (const arg of args) {
      key += arg instanceof RewriteTerm ? ` ${arg.interned?.id}` : `'${this.atom(arg)}`;
      hasBinders ||= arg instanceof RewriteTerm && arg.interned?.hasBinders === true;
    }
    term.interned = this.byKey.get(key) ?? { id: this.byKey.size, hasBinders };
    this.byKey.set(key, term.interned);
    this.machine.charge(STEPS_PER_INTERNED_TERM);
  }

  private atom(value: Value): number {
    if (!this.atoms.has(value)) this.atoms.set(value, this.atoms.size);
    return this.atoms.get(value) as number;
  }
}

const STEPS_PER_INTERNED_TERM: number = 10;

function isInterned(term: RewriteTerm): boolean {
  return term.interned !== undefined;
}
