// Values as a host program sees them: numbers, strings, booleans, arrays, functions, and `{ production, arguments }`.

import { Failure } from "../text/diagnostic.ts";
import type { DeclaredFunction, Scope } from "./check/scope.ts";
import { hostMissing } from "./errors.ts";
import { integer } from "./model/arithmetic.ts";
import {
  Closure,
  type Code,
  Constructor,
  NO_ORIGIN,
  RewriteTerm,
  type Sort,
  type Type,
  type Value,
} from "./model/terms.ts";
import { type Deep, drive } from "./model/trampoline.ts";
import { formatType, instantiating, named, resolved } from "./model/types.ts";
import { BOOL, elementsOf, INT, isToken, LIST, listOf, STRING } from "./model/values.ts";
import type { Builtin, Call } from "./runtime/builtins.ts";
import type { RuleVariable } from "./runtime/ir.ts";
import type { Machine } from "./runtime/machine.ts";

export type HostFunctions = Readonly<Record<string, (...args: never[]) => unknown>>;

/** By constructor: how to see one of the host's own objects as its term, and how to make one. */
export type HostMapping = Readonly<
  Record<string, { view(object: never): readonly unknown[] | false | undefined; make(...args: never[]): unknown }>
>;

/** Its arguments are converted by their values, and its result by its type. */
export function hostFunction(
  { procedure, result }: DeclaredFunction,
  scope: Scope,
  functions: HostFunctions = {},
  mapping?: HostMapping,
): Builtin {
  const { name, parameters } = procedure;
  return ({ machine, span }: Call, ...args: Value[]): Value => {
    if (!Object.hasOwn(functions, name)) throw new Failure(hostMissing(span, name));
    const border = borderOf(machine, scope, mapping);
    const given = args.map((arg, i) =>
      border.toHost(
        arg,
        parameters[i].isLazy ? { kind: "function", parameters: [], result: parameters[i].type } : parameters[i].type,
      ),
    );
    return border.fromHost(functions[name](...(given as never[])), result, `the result of ${name}`);
  };
}

const borders: WeakMap<Machine, Border> = new WeakMap();

/** A run has one border, so the first call for its machine says what the mapping is. */
export function borderOf(machine: Machine, scope: Scope, mapping?: HostMapping): Border {
  if (!borders.has(machine)) borders.set(machine, new Border(machine, scope, new Map(Object.entries(mapping ?? {}))));
  return borders.get(machine) as Border;
}

/** Converts values in both directions. One that crosses and comes back is the same again, with its origin and its text. */
export class Border {
  private readonly outward: Map<RewriteTerm | Closure, unknown> = new Map();
  private readonly inward: Map<unknown, RewriteTerm> = new Map();
  /** The values that have gone out under a type parameter, of which the host can know nothing. */
  private readonly opaque: Map<unknown, Value> = new Map();

  constructor(
    private readonly machine: Machine,
    private readonly scope: Scope,
    private readonly mapping: ReadonlyMap<string, HostMapping[string]>,
  ) {}

  toHost(value: Value, type: Type): unknown {
    return drive(this.out(value, type));
  }

  /** A value that is no `type` is a fault of the host program. `what` says whose it is. */
  fromHost(value: unknown, type: Type, what: string): Value {
    return drive(this.in(value, type, what, new Map()));
  }

  argument(value: unknown, { type, isLazy }: RuleVariable, what: string): Value {
    return isLazy
      ? this.closure(() => value, { kind: "function", parameters: [], result: type }, what)
      : this.fromHost(value, type, what);
  }

  private *out(value: Value, given: Type): Deep<unknown> {
    const type = resolved(given);
    if (typeof value !== "object") return value;
    let converted: unknown = isToken(value) ? value.args[0] : this.outward.get(value);
    if (converted === undefined && value instanceof Closure) converted = this.callable(value, type);
    if (converted === undefined && value instanceof RewriteTerm) {
      const isList = value.con.sort === LIST;
      const replace = instantiating(value.con.sort.parameters, type.kind === "named" ? type.args : undefined);
      const parts: unknown[] = [];
      for (const [i, part] of (isList ? elementsOf(value) : value.args).entries()) {
        parts.push(yield this.out(part, replace(isList ? LIST.parameters[0] : value.con.fields[i])));
      }
      converted = isList ? parts : this.made(value.con, parts);
      if (!isList) {
        this.inward.set(converted, value);
        this.outward.set(value, converted);
      }
    }
    if (type.kind === "parameter") this.opaque.set(converted, value);
    return converted;
  }

  private made({ name }: Constructor, args: readonly unknown[]): unknown {
    const mapped = this.mapping.get(name);
    return mapped ? mapped.make(...(args as never[])) : { production: name, arguments: args };
  }

  /** The constructor of `sort` that has built a value, and its arguments. */
  private seen(value: unknown, sort: Sort): [Constructor, unknown] | [] {
    const { production, arguments: args = [] } = (value ?? {}) as { production?: unknown; arguments?: unknown };
    for (const con of sort.constructors) {
      const mapped = this.mapping.get(con.name);
      const parts = mapped ? mapped.view(value as never) : !con.token && con.name === production && args;
      if (parts) return [con, parts];
    }
    return [];
  }

  private callable({ code, captured }: Closure, type: Type): (...args: unknown[]) => unknown {
    return (...args: unknown[]): unknown => {
      if (type.kind !== "function") throw new TypeError("the type of this function is not known here");
      const values = type.parameters.map((each, i) => this.fromHost(args[i], each, `argument ${i + 1}`));
      return this.toHost(drive(code.deep(captured, ...values)) as Value, type.result);
    };
  }

  /** `around` has the values that this one is a part of, by their sorts. */
  private *in(value: unknown, given: Type, what: string, around: Map<Sort, Set<unknown>>): Deep<Value> {
    const type = resolved(given);
    const wrong = (reason: string = `is not ${formatType(type)}`): TypeError =>
      new TypeError(
        `${what} ${[...around.values()].some(({ size }) => size > 0) ? "has a part that " : ""}${reason}: ${brief(value)}`,
      );
    if (type.kind === "function") {
      if (typeof value !== "function") throw wrong();
      return this.closure(value as (...args: unknown[]) => unknown, type, what);
    }
    if (type.kind !== "named") {
      const sort = this.opaque.has(value) ? undefined : this.sortShownBy(value);
      if (!sort && !this.opaque.has(value)) throw wrong("does not show its type");
      return sort
        ? yield this.in(value, named(sort, ...sort.parameters), what, around)
        : (this.opaque.get(value) as Value);
    }
    const { sort } = type;
    if (sort === INT && (typeof value === "bigint" || Number.isSafeInteger(value)))
      return integer(BigInt(value as number));
    if ((sort === STRING && typeof value === "string") || (sort === BOOL && typeof value === "boolean")) return value;
    const token = sort.constructors.find((con) => con.token);
    if (typeof value === "string" && token?.token?.regex.accepts(value)) {
      this.machine.supply.reserve(value);
      return this.machine.normal(new RewriteTerm(token, [value], NO_ORIGIN, undefined));
    }
    const known = this.inward.get(value);
    if (known?.con.sort === sort && sort.parameters.length === 0) return known;
    const [con, parts] = sort === LIST ? [undefined, value] : this.seen(value, sort);
    if (!Array.isArray(parts) || (con && parts.length !== con.fields.length)) throw wrong();
    // A mapping may see one object as several nested terms, but only a cycle leads back to it as the same sort.
    const open = around.get(sort) ?? new Set();
    if (open.has(value)) throw wrong("contains itself");
    const replace = instantiating(sort.parameters, type.args);
    const converted: Value[] = [];
    around.set(sort, open.add(value));
    for (const [i, part] of parts.entries())
      converted.push(yield this.in(part, con ? replace(con.fields[i]) : type.args[0], what, around));
    open.delete(value);
    if (!con) return listOf(converted);
    const built = this.machine.checked(new RewriteTerm(con, converted, NO_ORIGIN, undefined), undefined);
    const term = this.machine.normal(built);
    if (term === built && converted.every((part, i) => this.isAsGiven(part, parts[i]))) this.outward.set(term, value);
    this.inward.set(value, term);
    return term;
  }

  private sortShownBy(value: unknown): Sort | undefined {
    if (typeof value !== "object" || value === null)
      return { number: INT, bigint: INT, string: STRING, boolean: BOOL }[typeof value as string];
    const [mapped] = [...this.mapping].find(([, each]) => each.view(value as never)) ?? [];
    if (!mapped && Array.isArray(value)) return LIST;
    const text = mapped ?? String((value as { production?: unknown }).production);
    const con = this.scope.findEntity({ text, span: this.scope.source.span(0) });
    return con instanceof Constructor ? con.sort : undefined;
  }

  /** Whether no hook has changed a value on its way in. */
  private isAsGiven(value: Value, given: unknown): boolean {
    if (!(value instanceof RewriteTerm)) return true;
    if (isToken(value)) return value.args[0] === given;
    if (value.con.sort !== LIST) return this.outward.get(value) === given;
    return elementsOf(value).every((element, i) => this.isAsGiven(element, (given as unknown[])[i]));
  }

  private closure(
    host: (...args: unknown[]) => unknown,
    { parameters, result }: Type & { kind: "function" },
    what: string,
  ): Closure {
    const call = (args: readonly unknown[]): Value =>
      this.fromHost(
        host(...args.map((arg, i) => this.toHost(arg as Value, parameters[i]))),
        result,
        `the result of ${what}`,
      );
    const code: Code = {
      direct: (_depth: number, _captured: unknown, ...args: unknown[]): Value => call(args),
      // biome-ignore lint/correctness/useYield: a deep function must be a generator, even if it calls no other
      *deep(_captured: unknown, ...args: unknown[]): Deep<Value> {
        return call(args);
      },
    };
    return new Closure(code, []);
  }
}

export function brief(value: unknown): string {
  if (Array.isArray(value)) return `an array of ${value.length}`;
  if (typeof value !== "object" || value === null)
    return typeof value === "string" ? JSON.stringify(value.slice(0, 60)) : String(value);
  return "production" in value ? String(value.production) : "an object without a production";
}
