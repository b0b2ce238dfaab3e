import { type Diagnostic, Failure, resultOrFailure } from "../../text/diagnostic.ts";
import type { Span } from "../../text/source.ts";
import type { Constructor, Parameter, Signature, TermSpacing, Type } from "../model/terms.ts";
import { formatType, sortOf, unify } from "../model/types.ts";
import type { Expression, Procedure, RewriteRule, RuleVariable } from "../runtime/ir.ts";
import { wrongType } from "./errors.ts";
import type { Scope, Translation } from "./scope.ts";

/** What the checks of all the rules of a rule set share. */
export interface SharedCheckState {
  /** The names that templates use freely, and that no fresh name may take. */
  readonly reservedNames: Set<string>;
  readonly warnings: Diagnostic[];
  /** Returns the procedure that applies a transformation to the trees of `from` and builds those of `to`. */
  translator(translation: Translation, from: Signature, to: Signature, at: Span): Procedure;
  /** Looks for missing cases and for rules that cannot fire. */
  checkCoverage(rules: readonly RewriteRule[], at: Span): void;
}

interface Local {
  readonly variable: RuleVariable;
  readonly owner: CheckContext["captured"];
  readonly outer: Local | undefined;
}

/** The environment in which a phrase is checked: the variables in scope, and the function that it belongs to. */
export class CheckContext {
  private locals: Local | undefined;
  /** The variable whose origin the terms that are built here take. */
  origin: RuleVariable | undefined;

  constructor(
    readonly scope: Scope,
    readonly shared: SharedCheckState,
    readonly generics: readonly Parameter[],
    /** Checks that must wait until the types of the whole rule are known. */
    readonly postponed: (() => void)[] = [],
    /** The variables that this function takes from those around it. */
    readonly captured: RuleVariable[] = [],
    private readonly enclosing?: CheckContext,
  ) {}

  /** Checks one whole rule, which sees these variables. */
  with<T>(variables: readonly RuleVariable[], action: (context: CheckContext) => T): T {
    for (const variable of variables) this.declare(variable);
    this.deriveFrom(variables);
    const result = action(this);
    for (const check of this.postponed) check();
    return result;
  }

  /** Runs one of several checks of the same text. It leaves no trace if it fails, and repeats none that another has left. */
  attempt<T>(action: () => T): T | Failure {
    const { references } = this.scope;
    const { warnings } = this.shared;
    const [referencesBefore, warningsBefore, postponedBefore] = [references, warnings, this.postponed].map(
      ({ length }) => length,
    );
    const result = resultOrFailure(action);
    const [used, warned] = [references.splice(referencesBefore), warnings.splice(warningsBefore)];
    if (result instanceof Failure) {
      this.postponed.length = postponedBefore;
      return result;
    }
    references.push(...used.filter(({ at }) => !references.some((each) => each.at === at)));
    warnings.push(...warned.filter(({ span }) => !warnings.some((each) => each.span === span)));
    return result;
  }

  /** Returns the context for a nested scope of the same function. */
  nested(): CheckContext {
    return this.copy(this.captured, this.enclosing);
  }

  /** Returns the context for the body of a lambda or a lazy argument. */
  closure(): CheckContext {
    return this.copy([], this);
  }

  declare(variable: RuleVariable): RuleVariable {
    this.locals = { variable, owner: this.captured, outer: this.locals };
    return variable;
  }

  /** Declares a variable without a name, which the checker needs for itself. */
  temporary(type: Type, span: Span): RuleVariable {
    return this.declare({ name: "", type, span });
  }

  /** The variables in scope, innermost first. */
  get variables(): RuleVariable[] {
    const all: RuleVariable[] = [];
    for (let local = this.locals; local; local = local.outer) all.push(local.variable);
    return all;
  }

  /** Marks a variable as used, and as captured by each closure between this context and its declaration. */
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

  construct(con: Constructor, args: readonly Expression[], span: Span, spacing?: TermSpacing): Expression {
    const origin = con.sort.signature && this.origin && this.use(this.origin);
    return { kind: "construct", con, args, spacing, origin, span };
  }

  /** Coerces `value` from `type` to `wanted` by adding chain productions. It fails if the types do not fit. */
  coerce(value: Expression, type: Type, wanted: Type, span: Span): Expression {
    const chain = chainBetween(wanted, type);
    if (chain) return chain.reduceRight((inner, con) => this.construct(con, [inner], span), value);
    expectType(type, wanted, span);
    return value;
  }

  /** Records a use of a name for the editor. */
  recordReference(at: Span, target: Span | undefined, name: string, type: () => Type | string): void {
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

export function expectType(type: Type, wanted: Type, span: Span): void {
  if (!unify(type, wanted)) throw new Failure(wrongType(span, type, wanted));
}
