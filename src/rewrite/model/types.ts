// Unification, instantiation and printing of types.
import { describeGroup } from "../../grammar/symbols.ts";
import type { Constructor, Named, Parameter, Sort, Type, Unknown } from "./terms.ts";

export function named(sort: Sort, ...args: Type[]): Named {
  return { kind: "named", sort, args };
}

export function unknown(): Unknown {
  return { kind: "unknown" };
}

export function resolved(type: Type): Type {
  return type.kind === "unknown" && type.solution ? resolved(type.solution) : type;
}

export function sortOf(type: Type): Sort | undefined {
  const known = resolved(type);
  return known.kind === "named" ? known.sort : undefined;
}

/** If the sort is that of a group's elements, its one constructor. */
export function groupConstructorOf(sort: Sort | undefined): Constructor | undefined {
  const con = sort?.constructors[0];
  return con?.production?.isGroup ? con : undefined;
}

/** Makes two types equal by solving their unknowns, if that can be done. */
export function unify(left: Type, right: Type): boolean {
  const [a, b] = [resolved(left), resolved(right)];
  if (a === b) return true;
  if (a.kind === "unknown") {
    if (!contains(b, a)) a.solution = b;
    return a.solution !== undefined;
  }
  if (b.kind === "unknown") return unify(b, a);
  if (a.kind !== b.kind || a.kind === "parameter" || sortOf(a) !== sortOf(b)) return false;
  const [lefts, rights] = [partsOf(a), partsOf(b)];
  return lefts.length === rights.length && lefts.every((part, i) => unify(part, rights[i]));
}

/** Returns a function that substitutes `args` for `parameters` in a type. By default `args` are new unknowns. */
export function instantiating(
  parameters: readonly Parameter[],
  args: readonly Type[] = parameters.map(unknown),
): (type: Type) => Type {
  const replace = (given: Type): Type => {
    const type = resolved(given);
    if (type.kind === "parameter") return args[parameters.indexOf(type)] ?? type;
    if (type.kind === "named") return { ...type, args: type.args.map(replace) };
    if (type.kind === "unknown") return type;
    return { kind: "function", parameters: type.parameters.map(replace), result: replace(type.result) };
  };
  return replace;
}

export function formatType(given: Type): string {
  const type = resolved(given);
  if (type.kind === "unknown") return "_";
  if (type.kind === "parameter") return type.name;
  if (type.kind === "function") return `(${type.parameters.map(formatType).join(", ")} -> ${formatType(type.result)})`;
  const group = groupConstructorOf(type.sort)?.production;
  if (group) return describeGroup(group);
  return type.sort.name + (type.args.length > 0 ? `<${type.args.map(formatType).join(", ")}>` : "");
}

function partsOf(type: Type): readonly Type[] {
  return type.kind === "named" ? type.args : type.kind === "function" ? [...type.parameters, type.result] : [];
}

function contains(type: Type, part: Unknown): boolean {
  return resolved(type) === part || partsOf(resolved(type)).some((each) => contains(each, part));
}
