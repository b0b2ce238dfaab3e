import { Closure, type InternedTerm, RewriteTerm, type Value } from "../model/terms.ts";
import { bottomUp, isToken } from "../model/values.ts";
import { type RenamingContext, renamedCanonically } from "./binders.ts";

/** The shapes of one run. */
export class Interner {
  private readonly byKey: Map<string, InternedTerm> = new Map();
  private readonly atoms: Map<Value, number> = new Map();

  constructor(private readonly machine: RenamingContext) {}

  /** Up to the names of binders. A function equals only itself. */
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
    const shape = this.exact(term);
    shape.nameless ??= shape.hasBinders ? this.exact(renamedCanonically(term, this.machine)) : shape;
    return shape.nameless;
  }

  private exact(root: RewriteTerm): InternedTerm {
    if (!root.shape) bottomUp(root, hasShape, (term) => this.intern(term));
    return root.shape as InternedTerm;
  }

  private intern(term: RewriteTerm): void {
    const { con, args } = term;
    // The one value of a constructor without fields outlives the run, and so must its shape.
    if (args.length === 0) {
      con.bare.shape ??= { id: ~con.id, hasBinders: false };
      term.shape = con.bare.shape;
      return;
    }
    let key = `${con.id}`;
    let hasBinders = con.production?.scoping.some((each) => "parts" in each) ?? false;
    for (const arg of args) {
      key += arg instanceof RewriteTerm ? ` ${arg.shape?.id}` : `'${this.atom(arg)}`;
      hasBinders ||= arg instanceof RewriteTerm && arg.shape?.hasBinders === true;
    }
    term.shape = this.byKey.get(key) ?? { id: this.byKey.size, hasBinders };
    this.byKey.set(key, term.shape);
    this.machine.charge(SHAPE_STEPS);
  }

  private atom(value: Value): number {
    if (!this.atoms.has(value)) this.atoms.set(value, this.atoms.size);
    return this.atoms.get(value) as number;
  }
}

const SHAPE_STEPS: number = 10;

function hasShape(term: RewriteTerm): boolean {
  return term.shape !== undefined;
}
