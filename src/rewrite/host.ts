// Marshalling between the values of rules and those of a host program, which are numbers, strings, booleans, arrays,
// functions, and objects of the form `{ production, arguments }`.

import { Failure } from "../text/diagnostic.ts";
import { type Deep, drive } from "../text/trampoline.ts";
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
import { formatType, instantiating, named, resolved } from "./model/types.ts";
import { BOOL, elementsOf, INT, isToken, LIST, listOf, STRING } from "./model/values.ts";
import type { Builtin, BuiltinContext } from "./runtime/builtins.ts";
import type { RuleVariable } from "./runtime/ir.ts";
import type { Machine } from "./runtime/machine.ts";

export type HostFunctions = Readonly<Record<string, (...args: never[]) => unknown>>;

/** For each constructor, `view` gives the arguments of a host object that stands for it, and `make` builds one. */
export type HostMapping = Readonly<
  Record<string, { view(object: never): readonly unknown[] | false | undefined; make(...args: never[]): unknown }>
>;

/** Wraps a `@host` function as a built-in one. Arguments are converted by their values, and the result by its type. */
export function hostFunction(
  { procedure, result }: DeclaredFunction,
  scope: Scope,
  functions: HostFunctions = {},
  mapping?: HostMapping,
): Builtin {
  const { name, parameters } = procedure;
  return ({ machine, span }: BuiltinContext, ...args: Value[]): Value => {
    if (!Object.hasOwn(functions, name)) throw new Failure(hostMissing(span, name));
    const marshaller = marshallerOf(machine, scope, mapping);
    const given = args.map((arg, i) =>
      marshaller.toHost(
        arg,
        parameters[i].isLazy ? { kind: "function", parameters: [], result: parameters[i].type } : parameters[i].type,
      ),
    );
    return marshaller.fromHost(functions[name](...(given as never[])), result, `the result of ${name}`);
  };
}

const marshallers: WeakMap<Machine, Marshaller> = new WeakMap();

/** Returns the marshaller of a run. There is only one, so the first call for a machine decides the mapping. */
export function marshallerOf(machine: Machine, scope: Scope, mapping?: HostMapping): Marshaller {
  if (!marshallers.has(machine))
    marshallers.set(machine, new Marshaller(machine, scope, new Map(Object.entries(mapping ?? {}))));
  return marshallers.get(machine) as Marshaller;
}

/** Converts values in both directions. A term that goes to the host and comes back keeps its origin and its text. */
export class Marshaller {
  private readonly hostValues: Map<RewriteTerm | Closure, unknown> = new Map();
  private readonly terms: Map<unknown, RewriteTerm> = new Map();
  /** The values that were passed to the host under a type parameter, so that no type can guide their way back. */
  private readonly opaque: Map<unknown, Value> = new Map();

  constructor(
    private readonly machine: Machine,
    private readonly scope: Scope,
    private readonly mapping: ReadonlyMap<string, HostMapping[string]>,
  ) {}

  toHost(value: Value, type: Type): unknown {
    return drive(this.marshal(value, type));
  }

  /** Throws a `TypeError` if the value does not have this type. `what` names the value in that message. */
  fromHost(value: unknown, type: Type, what: string): Value {
    return drive(this.unmarshal(value, type, what, new Map()));
  }

  argument(value: unknown, { type, isLazy }: RuleVariable, what: string): Value {
    return isLazy
      ? this.closure(() => value, { kind: "function", parameters: [], result: type }, what)
      : this.fromHost(value, type, what);
  }

  private *marshal(value: Value, given: Type): Deep<unknown> {
    const type = resolved(given);
    if (typeof value !== "object") return value;
    let converted: unknown = isToken(value) ? value.args[0] : this.hostValues.get(value);
    if (converted === undefined && value instanceof Closure) converted = this.callable(value, type);
    if (converted === undefined && value instanceof RewriteTerm) {
      const isList = value.con.sort === LIST;
      const replace = instantiating(value.con.sort.parameters, type.kind === "named" ? type.args : undefined);
      const parts: unknown[] = [];
      for (const [i, part] of (isList ? elementsOf(value) : value.args).entries()) {
        parts.push(yield this.marshal(part, replace(isList ? LIST.parameters[0] : value.con.fields[i])));
      }
      converted = isList ? parts : this.made(value.con, parts);
      if (!isList) {
        this.terms.set(converted, value);
        this.hostValues.set(value, converted);
      }
    }
    if (type.kind === "parameter") this.opaque.set(converted, value);
    return converted;
  }

  private made({ name, production }: Constructor, args: readonly unknown[]): unknown {
    if (production?.isGroup) return args;
    const mapped = this.mapping.get(name);
    return mapped ? mapped.make(...(args as never[])) : { production: name, arguments: args };
  }

  /** Returns the constructor of `sort` that a host value stands for, with its arguments. */
  private viewed(value: unknown, sort: Sort): [Constructor, unknown] | [] {
    const { production, arguments: args = [] } = (value ?? {}) as { production?: unknown; arguments?: unknown };
    for (const con of sort.constructors) {
      if (con.production?.isGroup) return [con, value];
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

  /** `ancestors` holds the host values that contain this one, by sort, so that a cycle can be detected. */
  private *unmarshal(value: unknown, given: Type, what: string, ancestors: Map<Sort, Set<unknown>>): Deep<Value> {
    const type = resolved(given);
    const wrong = (reason: string = `is not ${formatType(type)}`): TypeError =>
      new TypeError(
        `${what} ${[...ancestors.values()].some(({ size }) => size > 0) ? "has a part that " : ""}${reason}: ${brief(value)}`,
      );
    if (type.kind === "function") {
      if (typeof value !== "function") throw wrong();
      return this.closure(value as (...args: unknown[]) => unknown, type, what);
    }
    if (type.kind !== "named") {
      const sort = this.opaque.has(value) ? undefined : this.sortShownBy(value);
      if (!sort && !this.opaque.has(value)) throw wrong("does not show its type");
      return sort
        ? yield this.unmarshal(value, named(sort, ...sort.parameters), what, ancestors)
        : (this.opaque.get(value) as Value);
    }
    const { sort } = type;
    if (sort === INT && (typeof value === "bigint" || Number.isSafeInteger(value)))
      return integer(BigInt(value as number));
    if ((sort === STRING && typeof value === "string") || (sort === BOOL && typeof value === "boolean")) return value;
    const token = sort.constructors.find((con) => con.token);
    if (typeof value === "string" && token?.token?.regex.accepts(value)) {
      this.machine.supply.reserve(value);
      return this.machine.normalised(new RewriteTerm(token, [value], NO_ORIGIN, undefined));
    }
    const known = this.terms.get(value);
    if (known?.con.sort === sort && sort.parameters.length === 0) return known;
    const [con, parts] = sort === LIST ? [undefined, value] : this.viewed(value, sort);
    if (!Array.isArray(parts) || (con && parts.length !== con.fields.length)) throw wrong();
    // A mapping may see one object as several nested terms, but only a cycle leads back to it as the same sort.
    const open = ancestors.get(sort) ?? new Set();
    if (open.has(value)) throw wrong("contains itself");
    const replace = instantiating(sort.parameters, type.args);
    const converted: Value[] = [];
    ancestors.set(sort, open.add(value));
    for (const [i, part] of parts.entries())
      converted.push(yield this.unmarshal(part, con ? replace(con.fields[i]) : type.args[0], what, ancestors));
    open.delete(value);
    if (!con) return listOf(converted);
    const built = this.machine.checked(new RewriteTerm(con, converted, NO_ORIGIN, undefined), undefined);
    const term = this.machine.normalised(built);
    if (term === built && converted.every((part, i) => this.isAsGiven(part, parts[i])))
      this.hostValues.set(term, value);
    this.terms.set(value, term);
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
    if (value.con.sort !== LIST) return this.hostValues.get(value) === given;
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

/** Describes a host value in a few words, for a message. */
export function brief(value: unknown): string {
  if (Array.isArray(value)) return `an array of ${value.length}`;
  if (typeof value !== "object" || value === null)
    return typeof value === "string" ? JSON.stringify(value.slice(0, 60)) : String(value);
  return "production" in value ? String(value.production) : "an object without a production";
}
