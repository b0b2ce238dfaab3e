import type { Span } from "../../text/source.ts";
import { type RuleCandidate, selector } from "../match/select.ts";
import type { Type } from "../model/types.ts";
import { Closure, type Code, type Constructor, listOf, RewriteTerm, type Value } from "../model/values.ts";
import type { Builtin, Call } from "../runtime/builtins.ts";
import type { Procedure, RewriteRule } from "../runtime/ir.ts";
import { drive, type Machine, type Site, tail } from "../runtime/machine.ts";
import { Emitter } from "./emit.ts";

/** All that a rule set defines. */
export interface Definitions {
  readonly functions: readonly Procedure[];
  readonly hooks: ReadonlyMap<Constructor, Procedure>;
  readonly strategies: ReadonlyMap<Constructor, Procedure>;
  /** Whether a place lies in the prelude or in another of the library's basic files. */
  isPlumbing(span: Span): boolean;
}

export interface Compiled {
  /** Runs `action` with this machine behind all compiled code. */
  on<T>(machine: Machine, action: () => T): T;
  call(procedure: Procedure, args: readonly Value[]): Value;
}

/** Turns the rules into JavaScript functions, and gives the constructors their hooks. */
export function compile(definitions: Definitions, isTraced: boolean): Compiled {
  return new Unit(definitions, isTraced).link();
}

/** What the code of all procedures shares. */
export class Unit {
  private readonly constants: Map<unknown, string> = new Map();
  private readonly procedures: Map<Procedure, number> = new Map();
  private readonly selectors: Map<object, string> = new Map();
  private readonly sites: Map<RewriteRule, Site> = new Map();
  private readonly declarations: string[] = [];
  private readonly current: { machine?: Machine } = {};

  constructor(
    private readonly definitions: Definitions,
    private readonly isTraced: boolean,
  ) {}

  link(): Compiled {
    const { functions, hooks, strategies } = this.definitions;
    const { procedures, current } = this;
    for (const procedure of [...functions, ...hooks.values(), ...strategies.values()]) this.namesOf(procedure);
    // The map grows during this loop, as procedures call for others.
    for (const procedure of procedures.keys()) {
      const { direct, deep, code } = this.namesOf(procedure);
      const both = [false, true].map((isDeep) => new Emitter(procedure, isDeep, this).emit());
      this.declarations.push(...both, `const ${code} = { direct: ${direct}, deep: ${deep} };`);
    }
    const source = `"use strict"; let m;
      ${Array.from(this.constants.values(), (name, i) => `const ${name} = constants[${i}];`).join("\n")}
      ${this.declarations.join("\n")}
      return [(machine) => { m = machine; }, [${Array.from(procedures.keys(), (each) => this.namesOf(each).code)}]];`;
    const runtime = { constants: [...this.constants.keys()], RewriteTerm, Closure, drive, tail, listOf };
    const [setMachine, codes]: [(machine?: Machine) => void, Code[]] = new Function(...Object.keys(runtime), source)(
      ...Object.values(runtime),
    );
    const codeOf = (procedure: Procedure): Code => codes[procedures.get(procedure) as number];
    for (const [con, procedure] of hooks) con.hook = codeOf(procedure);
    for (const [con, procedure] of strategies) con.rules = codeOf(procedure);
    const switchTo = (machine: Machine | undefined): void => {
      current.machine = machine;
      setMachine(machine);
    };
    // A run that a host function starts finds the stack in use already.
    let runs = 0;
    return {
      on<T>(machine: Machine, action: () => T): T {
        const before = current.machine;
        switchTo(machine);
        runs++;
        try {
          return action();
        } finally {
          runs--;
          switchTo(before);
        }
      },
      call: (procedure: Procedure, args: readonly Value[]): Value =>
        codeOf(procedure).direct(runs > 1 ? Infinity : 0, ...args) as Value,
    };
  }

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

  /** The name of a decision tree. The direct and the deep form of a procedure ask with the same `key`. */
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
      this.sites.set(rule, { procedure, rule, isPlumbing: !isOwn || this.definitions.isPlumbing(rule.span) });
    return this.constant(this.sites.get(rule));
  }

  traces(rule: RewriteRule): boolean {
    return this.isTraced && !this.sites.get(rule)?.isPlumbing;
  }

  hookOf(con: Constructor): Procedure | undefined {
    return this.definitions.hooks.get(con);
  }
}

class CallSite implements Call {
  constructor(
    private readonly current: { machine?: Machine },
    readonly span: Span,
    readonly result: Type | undefined,
  ) {}

  get machine(): Machine {
    return this.current.machine as Machine;
  }
}
