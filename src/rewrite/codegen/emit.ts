import { isChain } from "../../grammar/chains.ts";
import type { Span } from "../../text/source.ts";
import { unexpectedAddition } from "../match/coverage.ts";
import { NO_RULE } from "../match/select.ts";
import { intersection, isUnconditional, rowOf } from "../match/skeleton.ts";
import { NO_ORIGIN, type RewriteTerm, type Value } from "../model/terms.ts";
import { NIL } from "../model/values.ts";
import { equal, spliced } from "../runtime/builtins.ts";
import {
  type Condition,
  type Construction,
  constant,
  type Expression,
  type Procedure,
  type RewriteRule,
  type RulePattern,
  type RuleVariable,
} from "../runtime/ir.ts";
import { hasSort } from "../runtime/positions.ts";
import type { CompilationUnit } from "./unit.ts";

/** A direct function switches to its deep form when the frames on the stack take about this many words. */
const STACK_WORDS: number = 75_000;
const WORDS_PER_FRAME: number = 16;

/**
 * Says where a value goes. Undefined returns it; otherwise it is stored in a register, and the labelled block is left.
 */
type Exit = undefined | { readonly register: string; readonly label: string };

/**
 * Writes one procedure as JavaScript. In that code, `m` is the machine, `d` the depth of the stack, `a0`, … the
 * arguments, `c` the captured values, and `v0`, … the registers, which rules share so that frames stay small. No text
 * of the user's is ever a part of the code: each value is one of the unit's constants.
 *
 * Tail recursion modulo a constructor, as in `plus(x, Suc(y)) = Suc(plus(x, y))`, becomes a loop too. The term is built
 * first with its last argument left open: `root` is the result so far, and `hole` is the array of arguments whose last
 * one is missing.
 */
export class ProcedureEmitter {
  private readonly lines: string[] = [];
  private readonly locations: Map<RuleVariable, string> = new Map();
  private registers: number = 0;
  private maxRegisters: number = 0;
  private labels: number = 0;
  /** The words of the stack frame that are taken by the expressions around the current one. */
  private nesting: number = 0;
  private deepest: number = 0;
  /** The assignments that are put off until the rule is certain to fire. */
  private deferred: string[] = [];
  private readonly leavesHoles: boolean;

  constructor(
    private readonly procedure: Procedure,
    private readonly isDeep: boolean,
    private readonly unit: CompilationUnit,
  ) {
    this.leavesHoles = procedure.rules
      .flatMap(({ body }) => tailExpressionsOf(body))
      .some((each) => this.wrapsOwnCall(each));
  }

  /** The statement that fails when none of the rules has matched the values in `subjects`. */
  private noMatch(
    name: string | undefined,
    { rules, span }: { readonly rules: readonly RewriteRule[]; readonly span: Span },
    subjects: readonly string[],
  ): string {
    const additionIn = (values: readonly Value[]): RewriteTerm | undefined => unexpectedAddition(rules, values);
    const constants = [name, span, additionIn].map((each) => this.unit.constant(each));
    return `m.noMatch(${constants}, [${subjects}]);`;
  }

  emit(): string {
    const { procedure, unit } = this;
    const own = procedure.parameters.map((variable, i) => this.place(variable, `a${i}`));
    for (const [i, variable] of procedure.captured?.entries() ?? []) this.place(variable, `c[${i}]`);
    const onNoMatch = procedure.role === "hook" ? "return undefined;" : this.noMatch(procedure.name, procedure, own);
    this.rules(procedure.rules, own, undefined, onNoMatch, true);
    const parameters = [...(procedure.captured ? ["c"] : []), ...own];
    const registers = Array.from({ length: this.maxRegisters }, (_, i) => `v${i}`);
    if (this.leavesHoles) registers.push("root", "hole");
    const body = `${registers.length > 0 ? `let ${registers};` : ""} start: for (;;) {\n${this.lines.join("\n")}\n}`;
    const { direct, deep } = unit.namesOf(procedure);
    if (this.isDeep) return `function* ${deep}(${parameters}) { ${body} }`;
    const words = WORDS_PER_FRAME + registers.length + 2 * parameters.length + this.deepest;
    return `function ${direct}(${["d", ...parameters]}) { if (d > ${STACK_WORDS}) return drive(${deep}(${parameters})); d += ${words}; ${body} }`;
  }

  /** A decision tree picks a rule. If its conditions fail, another picks among the later rules that overlap it. */
  private rules(
    rules: readonly RewriteRule[],
    subjects: readonly string[],
    exit: Exit,
    onNoMatch: string,
    countsSteps: boolean = false,
  ): void {
    const rows = rules.map(rowOf);
    const all = rows.map((row, rule) => ({ rule, row }));
    const select = (after: number): string => {
      const candidates =
        after < 0 ? all : all.filter(({ rule, row }) => rule > after && intersection(row, rows[after]));
      return candidates.length === 0
        ? `${NO_RULE}`
        : `${this.unit.selector(rules[after] ?? rules, candidates, subjects.length)}(${subjects})`;
    };
    const fire = (rule: RewriteRule): void =>
      this.scoped(() =>
        this.patterns(rule.patterns, subjects, true, () =>
          this.conditions(rule.conditions, () =>
            countsSteps ? this.step(rule, subjects) : this.statement(rule.body, exit),
          ),
        ),
      );
    if (rules.length > 0 && isUnconditional(rules[0]) && rows[0].every((cell) => !cell)) {
      fire(rules[0]);
      return;
    }
    const chosen = this.register();
    this.write(`for (${chosen} = ${select(-1)};;) switch (${chosen}) {`);
    for (const [i, rule] of rules.entries()) {
      this.write(`case ${i}:`);
      fire(rule);
      if (!isUnconditional(rule)) this.write(`${chosen} = ${select(i)}; continue;`);
    }
    this.write(`default: ${onNoMatch} }`);
  }

  private step(rule: RewriteRule, subjects: readonly string[]): void {
    const { procedure, unit } = this;
    const site = unit.site(procedure, rule);
    this.write(`if (--m.budget < 0) m.checkpoint(${site});`);
    if (procedure.role === "strategy" && rule !== procedure.rules.at(-1)) this.write(`m.lastSeen = ${site};`);
    if (!unit.traces(rule)) {
      this.statement(rule.body, undefined);
    } else if (procedure.role === "strategy" || procedure.role === "hook") {
      const result = this.spill(this.value(rule.body));
      // A strategy's second argument is the term, and its result is an option.
      const [term, value] = procedure.role === "hook" ? [subjects[0], result] : [subjects[1], `${result}.args[0]`];
      this.write(`if (${value} !== undefined) m.trace(${site}, [${term}], ${value}); return ${result};`);
    } else {
      this.write(`m.trace(${site}, [${subjects}]);`);
      this.statement(rule.body, undefined);
    }
  }

  // Matching. Each method writes code that runs what `then` writes once for each solution, and otherwise falls through.

  private patterns(
    patterns: readonly RulePattern[],
    values: readonly string[],
    isTested: boolean,
    then: () => void,
    from: number = 0,
  ): void {
    if (from === patterns.length) then();
    else
      this.pattern(patterns[from], values[from], isTested, () =>
        this.patterns(patterns, values, isTested, then, from + 1),
      );
  }

  /** `isTested` says that the skeleton is known to match. */
  private pattern(pattern: RulePattern, value: string, isTested: boolean, then: () => void): void {
    const { unit } = this;
    const inCase = (test: string | false, inner: () => void = then): void =>
      test ? this.block(`if (${test})`, inner) : inner();
    switch (pattern.kind) {
      case "any":
        then();
        break;
      case "bind":
        this.pattern(pattern.inner, this.place(pattern.variable, this.spill(value)), isTested, then);
        break;
      case "same":
        inCase(unit.builtinCall(equal, pattern.variable.span, [this.locations.get(pattern.variable) as string, value]));
        break;
      case "literal":
        inCase(!isTested && `${value} === ${unit.constant(pattern.value)}`);
        break;
      case "typed":
        inCase(`${unit.constant(hasSort)}(${value}, ${unit.constant(pattern.sort)})`, () =>
          this.pattern(pattern.inner, value, false, then),
        );
        break;
      case "constructor": {
        const term = value.split(".").length > 2 ? this.spill(value) : value;
        const parts = pattern.args.map((_, i) => `${term}.args[${i}]`);
        inCase(!isTested && `${term}.con === ${unit.constant(pattern.con)}`, () =>
          this.patterns(pattern.args, parts, isTested, then),
        );
        break;
      }
      case "split":
        this.split(pattern, this.spill(value), then);
    }
  }

  private split({ front, rest }: RulePattern & { kind: "split" }, list: string, then: () => void): void {
    const { unit } = this;
    const cell = this.register();
    const nil = unit.constant(NIL);
    const cut = (): string => unit.builtinCall(spliced, this.procedure.span, [list, nil, "undefined", cell]);
    const goOn = (): void => this.pattern(rest, cell, false, then);
    this.block(`for (${cell} = ${list};; ${cell} = ${cell}.args[1])`, () => {
      if (
        front.kind === "any" ||
        (front.kind === "bind" && front.inner.kind === "any" && !front.variable.isUsedInCondition)
      ) {
        if (front.kind === "bind") this.deferred.push(`${this.place(front.variable, this.register())} = ${cut()};`);
        goOn();
      } else {
        this.pattern(front, this.spill(cut()), false, goOn);
      }
      this.write(`if (${cell} === ${nil}) break; if (--m.budget < 0) m.work(0);`);
    });
  }

  private conditions(conditions: readonly Condition[], then: () => void, from: number = 0): void {
    const condition: Condition | undefined = conditions[from];
    const next = (): void => this.conditions(conditions, then, from + 1);
    if (!condition) {
      this.write(...this.deferred.splice(0));
      then();
      return;
    }
    // A rule inside the condition has assignments of its own.
    const waiting = this.deferred.splice(0);
    const value = this.value(condition.value);
    this.deferred = waiting;
    if (condition.kind === "test") this.block(`if (${value})`, next);
    else this.pattern(condition.pattern, this.spill(value), false, next);
  }

  // Expressions.

  /** Writes code that computes `expression` and leaves by `exit`. */
  private statement(expression: Expression, exit: Exit): void {
    if (expression.kind === "if") {
      this.block(`if (${this.value(expression.test)})`, () => this.scoped(() => this.statement(expression.yes, exit)));
      this.statement(expression.no, exit);
    } else if (expression.kind === "let") {
      this.place(expression.variable, this.spill(this.value(expression.value)));
      this.statement(expression.body, exit);
    } else if (expression.kind === "match") {
      const subject = this.locations.get(expression.subject) as string;
      this.rules(expression.rules, [subject], exit, this.noMatch(undefined, expression, [subject]));
    } else if (exit) {
      this.write(`${exit.register} = ${this.value(expression)}; break ${exit.label};`);
    } else if (expression.kind === "call" && expression.callee === this.procedure) {
      const args = this.operands(expression.args).map((arg) => this.spill(arg, true));
      this.write(`${args.map((arg, i) => `a${i} = ${arg};`).join(" ")} continue start;`);
    } else if (this.wrapsOwnCall(expression)) {
      const term = this.spill(this.construction({ ...expression, args: expression.args.with(-1, constant(NIL)) }));
      this.write(`if (hole) hole[hole.length - 1] = ${term}; else root = ${term}; hole = ${term}.args;`);
      this.statement(expression.args[expression.args.length - 1], undefined);
    } else {
      const call = expression.kind === "call" || expression.kind === "apply" ? this.invocation(expression) : undefined;
      const value = call === undefined ? this.value(expression) : this.awaited(call);
      const result = this.isDeep && call !== undefined ? `tail(${call})` : value;
      this.write(
        `return ${this.leavesHoles ? `hole ? (hole[hole.length - 1] = ${value}, root) : ${result}` : result};`,
      );
    }
  }

  /** Whether it builds a term whose last argument is a recursive call, and no hook or check inspects that term. */
  private wrapsOwnCall(expression: Expression): expression is Construction {
    if (expression.kind !== "construct") return false;
    const { con, args } = expression;
    const last = args.at(-1);
    if (!last || this.unit.hookOf(con) || needsCheck(expression) || (con.production && isChain(con.production)))
      return false;
    return last.kind === "call" ? last.callee === this.procedure : this.wrapsOwnCall(last);
  }

  /** Returns a JavaScript expression for the value. It may first write statements that the expression needs. */
  private value(expression: Expression): string {
    const words = 4 + ("args" in expression ? expression.args.length : 0);
    this.nesting += words;
    this.deepest = Math.max(this.deepest, this.nesting);
    const code = this.expression(expression);
    this.nesting -= words;
    return code;
  }

  private expression(expression: Expression): string {
    const { unit } = this;
    switch (expression.kind) {
      case "constant":
        return unit.constant(expression.value);
      case "variable":
        return this.locations.get(expression.variable) as string;
      case "force": {
        const closure = this.locations.get(expression.variable) as string;
        return `(${closure}.value ??= ${this.awaited(this.closureCall(closure, []))})`;
      }
      case "construct":
        return this.construction(expression);
      case "call":
      case "apply":
        return this.awaited(this.invocation(expression));
      case "closure": {
        const captured = expression.procedure.captured?.map((variable) => this.locations.get(variable));
        return `new Closure(${unit.namesOf(expression.procedure).code}, [${captured}])`;
      }
      case "primitive":
        return unit.builtinCall(expression.builtin, expression.span, this.operands(expression.args), expression.result);
      case "collect": {
        const found = this.spill("[]");
        this.scoped(() =>
          this.conditions(expression.conditions, () => this.write(`${found}.push(${this.value(expression.element)});`)),
        );
        return `listOf(${found})`;
      }
    }
    if (expression.kind === "if" && needsNoStatements(expression)) {
      return `(${this.value(expression.test)} ? ${this.value(expression.yes)} : ${this.value(expression.no)})`;
    }
    const exit = { register: this.register(), label: `block${this.labels++}` };
    this.block(`${exit.label}:`, () => this.scoped(() => this.statement(expression, exit)));
    return exit.register;
  }

  private construction(construction: Construction): string {
    const { unit } = this;
    const { con, args, spacing, origin, span } = construction;
    // A chain production has no text of its own, so it comes from where its one part does.
    const only = con.production && isChain(con.production) ? this.register() : undefined;
    const source = only ?? (origin && this.locations.get(origin));
    const parts = `[${only ? `${only} = ` : ""}${this.operands(args)}]`;
    let term = `new RewriteTerm(${unit.constant(con)}, ${parts}, ${source ? `${source}.origin` : NO_ORIGIN}, ${spacing ? unit.constant(spacing) : "undefined"})`;
    if (args.length === 0 && !origin) term = unit.constant(con.bare);
    if (needsCheck(construction)) term = `m.checked(${term}, ${unit.constant(span)})`;
    const hook = unit.hookOf(con);
    if (!hook) return term;
    const built = this.register();
    return `(${built} = ${term}, ${this.awaited(this.procedureCall(hook, [built]))} ?? ${built})`;
  }

  /** Returns code for the operands, which are evaluated from left to right even if a later one needs statements. */
  private operands(args: readonly Expression[]): string[] {
    const last = args.findLastIndex((arg) => !needsNoStatements(arg));
    return args.map((arg, i) => (i < last ? this.spill(this.value(arg)) : this.value(arg)));
  }

  private invocation(call: Expression & { kind: "call" | "apply" }): string {
    if (call.kind === "call") return this.procedureCall(call.callee, this.operands(call.args));
    const [closure, ...args] = this.operands([call.closure, ...call.args]);
    return this.closureCall(closure, args);
  }

  private procedureCall(callee: Procedure, args: readonly string[]): string {
    const { direct, deep } = this.unit.namesOf(callee);
    return this.isDeep ? `${deep}(${args})` : `${direct}(${["d", ...args]})`;
  }

  private closureCall(closure: string, args: readonly string[]): string {
    const held = this.register();
    const all = [`${held}.captured`, ...args];
    return `(${held} = ${closure}).code.${this.isDeep ? `deep(${all})` : `direct(d, ${all})`}`;
  }

  private awaited(call: string): string {
    return this.isDeep ? `(yield ${call})` : call;
  }

  // Registers and text.

  private place(variable: RuleVariable, place: string): string {
    this.locations.set(variable, place);
    return place;
  }

  private register(): string {
    this.maxRegisters = Math.max(this.maxRegisters, ++this.registers);
    return `v${this.registers - 1}`;
  }

  /** Returns a register or an argument that holds `value`. With `isCopy`, it is always a register. */
  private spill(value: string, isCopy: boolean = false): string {
    if ((isCopy ? /^v\d+$/ : /^[av]\d+$/).test(value)) return value;
    const register = this.register();
    this.write(`${register} = ${value};`);
    return register;
  }

  /** Runs `inner`, and frees the registers that it has taken. */
  private scoped(inner: () => void): void {
    const { registers } = this;
    inner();
    this.registers = registers;
  }

  private block(head: string, inner: () => void): void {
    this.write(`${head} {`);
    inner();
    this.write("}");
  }

  private write(...lines: string[]): void {
    this.lines.push(...lines);
  }
}

/** Whether the term needs a run-time check, since types say nothing of a token's text or of a list's length. */
function needsCheck({ con, args }: Construction): boolean {
  if (con.token) return args[0].kind !== "constant";
  return con.production?.slots.some((slot) => slot.kind === "list" && slot.repeat !== "*") ?? false;
}

/** Returns the subexpressions that are in tail position. */
function tailExpressionsOf(expression: Expression): Expression[] {
  if (expression.kind === "if") return [expression.yes, expression.no].flatMap(tailExpressionsOf);
  if (expression.kind === "let") return tailExpressionsOf(expression.body);
  return expression.kind === "match" ? expression.rules.flatMap(({ body }) => tailExpressionsOf(body)) : [expression];
}

/** Whether an expression needs no statements. */
function needsNoStatements(expression: Expression): boolean {
  switch (expression.kind) {
    case "let":
    case "match":
    case "collect":
      return false;
    case "if":
      return [expression.test, expression.yes, expression.no].every(needsNoStatements);
    case "apply":
      return [expression.closure, ...expression.args].every(needsNoStatements);
    default:
      return !("args" in expression) || expression.args.every(needsNoStatements);
  }
}
