import type { Span } from "../../text/source.ts";
import { type RuleCandidate, selector } from "../match/select.ts";
import type { Constructor, Type } from "../model/terms.ts";
import type { Builtin, BuiltinContext } from "../runtime/builtins.ts";
import type { RuleSite } from "../runtime/errors.ts";
import type { Procedure, RewriteRule } from "../runtime/ir.ts";
import type { Machine } from "../runtime/machine.ts";

/** All that a rule set defines. */
export interface Definitions {
  readonly functions: readonly Procedure[];
  readonly hooks: ReadonlyMap<Constructor, Procedure>;
  readonly strategies: ReadonlyMap<Constructor, Procedure>;
  /** Whether a span lies in a system file, such as the prelude. */
  isInSystemFile(span: Span): boolean;
}

/** The constants, procedure names and decision trees that all the generated code of a rule set shares. */
export class CompilationUnit {
  readonly constants: Map<unknown, string> = new Map();
  readonly procedures: Map<Procedure, number> = new Map();
  private readonly selectors: Map<object, string> = new Map();
  private readonly sites: Map<RewriteRule, RuleSite> = new Map();
  readonly declarations: string[] = [];
  readonly current: { machine?: Machine } = {};

  constructor(
    private readonly definitions: Definitions,
    private readonly isTraced: boolean,
  ) {}

  namesOf(procedure: Procedure): { direct: string; deep: string; code: string } {
    const index = this.procedures.get(procedure) ?? this.procedures.size;
    this.procedures.set(procedure, index);
    return { direct: `f${index}`, deep: `g${index}`, code: `code${index}` };
  }

  constant(value: unknown): string {
    if (typeof value === "number" || typeof value === "boolean") return String(value);
    if (!this.constants.has(value)) this.constants.set(value, `k${this.constants.size}`);
    return this.constants.get(value) as string;
  }

  builtinCall(builtin: Builtin, span: Span, args: readonly string[], result?: Type): string {
    return `${this.constant(builtin)}(${[this.constant(new CallSite(this.current, span, result)), ...args]})`;
  }

  /** Declares a decision tree and returns its name. The direct and the deep form of a procedure share it by `key`. */
  selector(key: object, candidates: readonly RuleCandidate[], arity: number): string {
    if (!this.selectors.has(key)) {
      this.selectors.set(key, `s${this.selectors.size}`);
      this.declarations.push(
        `const ${this.selectors.get(key)} = ${selector(candidates, arity, (value) => this.constant(value))};`,
      );
    }
    return this.selectors.get(key) as string;
  }

  site(procedure: Procedure, rule: RewriteRule): string {
    const isOwn =
      procedure.captured === undefined || (procedure.role === "strategy" && rule !== procedure.rules.at(-1));
    if (!this.sites.has(rule))
      this.sites.set(rule, {
        procedureName: procedure.name,
        span: rule.span,
        isInternal: !isOwn || this.definitions.isInSystemFile(rule.span),
      });
    return this.constant(this.sites.get(rule));
  }

  traces(rule: RewriteRule): boolean {
    return this.isTraced && !this.sites.get(rule)?.isInternal;
  }

  hookOf(con: Constructor): Procedure | undefined {
    return this.definitions.hooks.get(con);
  }
}

class CallSite implements BuiltinContext {
  constructor(
    private readonly current: { machine?: Machine },
    readonly span: Span,
    readonly result: Type | undefined,
  ) {}

  get machine(): Machine {
    return this.current.machine as Machine;
  }
}
