import { drive, tail } from "../../text/trampoline.ts";
import { Closure, type Code, RewriteTerm, type Value } from "../model/terms.ts";
import { listOf } from "../model/values.ts";
import { CandidateFinder } from "../runtime/candidates.ts";
import type { Procedure } from "../runtime/ir.ts";
import type { Machine } from "../runtime/machine.ts";
import { ProcedureEmitter } from "./emit.ts";
import { CompilationUnit, type Definitions } from "./unit.ts";

export interface Compiled {
  /** Runs `action` with `machine` as the one that all compiled code uses. */
  on<T>(machine: Machine, action: () => T): T;
  call(procedure: Procedure, args: readonly Value[]): Value;
}

/** Turns the rules into JavaScript functions, and gives the constructors their hooks. */
export function compile(definitions: Definitions, isTraced: boolean): Compiled {
  const unit = new CompilationUnit(definitions, isTraced);
  const { functions, hooks, strategies } = definitions;
  const { procedures, current } = unit;
  for (const procedure of [...functions, ...hooks.values(), ...strategies.values()]) unit.namesOf(procedure);
  // The map grows during this loop, as the emitted procedures refer to others.
  for (const procedure of procedures.keys()) {
    const { direct, deep, code } = unit.namesOf(procedure);
    const both = [false, true].map((isDeep) => new ProcedureEmitter(procedure, isDeep, unit).emit());
    unit.declarations.push(...both, `const ${code} = { direct: ${direct}, deep: ${deep} };`);
  }
  const source = `"use strict"; let m;
      ${Array.from(unit.constants.values(), (name, i) => `const ${name} = constants[${i}];`).join("\n")}
      ${unit.declarations.join("\n")}
      return [(machine) => { m = machine; }, [${Array.from(procedures.keys(), (each) => unit.namesOf(each).code)}]];`;
  const runtime = { constants: [...unit.constants.keys()], RewriteTerm, Closure, drive, tail, listOf };
  const [setMachine, codes]: [(machine?: Machine) => void, Code[]] = new Function(...Object.keys(runtime), source)(
    ...Object.values(runtime),
  );
  const codeOf = (procedure: Procedure): Code => codes[procedures.get(procedure) as number];
  for (const [con, procedure] of hooks) con.hook = codeOf(procedure);
  for (const [con, procedure] of strategies) {
    con.rules = codeOf(procedure);
    con.candidates = new CandidateFinder(procedure.rules.flatMap(({ patterns }) => patterns));
  }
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
