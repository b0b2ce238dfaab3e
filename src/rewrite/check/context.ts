import { Failure } from "../../text/diagnostic.ts";
import type { Span } from "../../text/source.ts";
import type { Constructor, Parameter, Signature, TermSpacing, Type } from "../model/terms.ts";
import { formatType, sortOf, unify } from "../model/types.ts";
import type { Expression, Procedure, RewriteRule, RuleVariable } from "../runtime/ir.ts";
import { wrongType } from "./errors.ts";
import type { Scope, Translation } from "./scope.ts";

/** What the checks of all the rules of a rule set share. */
export interface Shared {
  /** The names that templates use freely, and that no fresh name may take. */
  readonly spelled: Set<string>;
  /** The function for a transformation from one language to another. */
  translator(translation: Translation, from: Signature, to: Signature, at: Span): Procedure;
  /** Looks for missing cases and for rules that cannot fire. */
  cover(rules: readonly RewriteRule[], at: Span): void;
}

interface Local {
  readonly variable: RuleVariable;
  readonly owner: CheckContext["captured"];
  readonly outer: Local | undefined;
}

/** The place of a phrase: what it sees, and which function it is a part of. */
export class CheckContext {
  private locals: Local | undefined;
  /** The variable whose origin the terms that are built here take. */
  origin: RuleVariable | undefined;

  constructor(
    readonly scope: Scope,
    readonly shared: Shared,
    readonly generics: readonly Parameter[],
    /** Checks that must wait until the types of the whole rule are known. */
    readonly postponed: (() => void)[] = [],
    /** The variables that this function takes from those around it. */
    readonly captured: RuleVariable[] = [],
    private readonly enclosing?: CheckContext,
  ) {}

  /** For a part of the same function, with variables of its own. */
  nested(): CheckContext {
    return this.copy(this.captured, this.enclosing);
  }

  /** For a lambda or a lazy argument. */
  closure(): CheckContext {
    return this.copy([], this);
  }

  declare(variable: RuleVariable): RuleVariable {
    this.locals = { variable, owner: this.captured, outer: this.locals };
    return variable;
  }

  /** A variable without a name, which the checker needs for itself. */
  temporary(type: Type, span: Span): RuleVariable {
    return this.declare({ name: "", type, span });
  }

  /** The innermost first. */
  get variables(): RuleVariable[] {
    const all: RuleVariable[] = [];
    for (let local = this.locals; local; local = local.outer) all.push(local.variable);
    return all;
  }

  use(variable: RuleVariable): RuleVariable {
    let local = this.locals;
    while (local && local.variable !== variable) local = local.outer;
    for (
      let each: CheckContext | undefined = this;
      local && each && each.captured !== local.owner;
      each = each.enclosing
    ) {
      if (!each.captured.includes(variable)) each.captured.push(variable);
    }
    variable.isUsed = true;
    return variable;
  }

  /** Takes the first of these that is a tree as the origin of what is built. */
  deriveFrom(variables: readonly RuleVariable[]): void {
    this.origin = variables.find(({ type, isLazy }) => !isLazy && sortOf(type)?.signature) ?? this.origin;
  }

  construct(con: Constructor, args: readonly Expression[], span: Span, look?: TermSpacing): Expression {
    const origin = con.sort.signature && this.origin && this.use(this.origin);
    return { kind: "construct", con, args, look, origin, span };
  }

  /** `value` as a `wanted`, below chain productions if it needs them. */
  fit(value: Expression, type: Type, wanted: Type, span: Span): Expression {
    const chain = chainBetween(wanted, type);
    if (chain) return chain.reduceRight((inner, con) => this.construct(con, [inner], span), value);
    agree(type, wanted, span);
    return value;
  }

  note(at: Span, target: Span | undefined, name: string, type: () => Type | string): void {
    const describe = (): string => {
      const known = type();
      return `${name} : ${typeof known === "string" ? known : formatType(known)}`;
    };
    this.scope.references.push({ at, name, target, describe });
  }

  private copy(captured: RuleVariable[], enclosing: CheckContext | undefined): CheckContext {
    const copy = new CheckContext(this.scope, this.shared, this.generics, this.postponed, captured, enclosing);
    copy.locals = this.locals;
    copy.origin = this.origin;
    return copy;
  }
}

export function chainBetween(outer: Type, inner: Type): Constructor[] | undefined {
  const [a, b] = [sortOf(outer), sortOf(inner)];
  return a && b && a.signature?.chain(a, b);
}

export function agree(type: Type, wanted: Type, span: Span): void {
  if (!unify(type, wanted)) throw new Failure(wrongType(span, type, wanted));
}
