// The functions that a .rw file cannot define. Their types are in prelude.rw and strategies.rw.
import { isChain } from "../../grammar/chains.ts";
import type { Language } from "../../grammar/language.ts";
import { type Case, inCase } from "../../grammar/syntax/made-tokens.ts";
import { Failure } from "../../text/diagnostic.ts";
import { positionOf, type Span } from "../../text/source.ts";
import { compareTexts } from "../../text/words.ts";
import { add, divide, type Integer, integer, multiply, remainder, subtract } from "../model/arithmetic.ts";
import { freeNamesIn, isSpelledAs, languageOf, spellingOf } from "../model/names.ts";
import {
  Closure,
  type Code,
  type Named,
  RewriteTerm,
  type Sort,
  type TermSpacing,
  type Type,
  type Value,
} from "../model/terms.ts";
import { resolved, sortOf } from "../model/types.ts";
import { CELL_BYTES, cellsOf, cons, elementsOf, isToken, LIST, listOf, NIL, optionOf } from "../model/values.ts";
import { skipChains } from "../print/edits.ts";
import { writePart } from "../print/output.ts";
import { showValue } from "../print/show.ts";
import { substitute } from "./binders.ts";
import { dividesByZero, needsTree, raised } from "./errors.ts";
import type { Machine } from "./machine.ts";
import { childrenOf, hasSort, positionsIn, replaceAt, subtermAt, subtermsOf, withChildren } from "./positions.ts";

/** The context that a built-in function is given. There is one for each place at which it is called. */
export interface BuiltinContext {
  /** The machine of the current run. */
  readonly machine: Machine;
  readonly span: Span;
  readonly result?: Type;
}

export type Builtin = (call: BuiltinContext, ...args: never[]) => Value;

function arithmetic(operation: typeof add, isDivision: boolean = false): Builtin {
  return (call: BuiltinContext, a: Integer, b: Integer): Integer => {
    if (isDivision && b === 0) throw new Failure(dividesByZero(call.span));
    const result = operation(a, b);
    if (typeof result === "bigint") call.machine.charge(4 * result.toString(32).length);
    return result;
  };
}

/**
 * Returns the elements of `front` before the cell `end`, followed by `tail`. If `joint` is given, it becomes the
 * spacing before the first element.
 */
export function spliced(
  call: BuiltinContext,
  front: RewriteTerm,
  tail: RewriteTerm,
  joint?: TermSpacing,
  end: RewriteTerm = NIL,
): RewriteTerm {
  if (tail === NIL && end === NIL)
    return joint && front !== NIL ? cons(front.args[0], front.args[1] as RewriteTerm, joint) : front;
  const cells = cellsOf(front, end);
  call.machine.charge(cells.length);
  call.machine.allocate(cells.length * CELL_BYTES);
  return cells.reduceRight((rest, { args, spacing }, i) => cons(args[0], rest, (i === 0 && joint) || spacing), tail);
}

/** Puts all other arguments before the elements of the last one, which is a list. */
export function prepended(_: BuiltinContext, ...values: Value[]): RewriteTerm {
  return listOf(values.slice(0, -1), values.at(-1) as RewriteTerm);
}

const LONG_STRING: number = 100_000;

function append(call: BuiltinContext, a: string | RewriteTerm, b: string | RewriteTerm): Value {
  if (a instanceof RewriteTerm) return spliced(call, a, b as RewriteTerm);
  const shorter = Math.min(a.length, (b as string).length);
  call.machine.charge(shorter >> 3);
  // The JavaScript engine only links the two strings, but it copies both as soon as the result is read.
  if (shorter > LONG_STRING) call.machine.allocate(2 * (a.length + (b as string).length));
  return a + b;
}

export function equal({ machine }: BuiltinContext, a: Value, b: Value): boolean {
  return a === b || (typeof a === "object" && machine.interner.equal(a, b));
}

export const OPERATORS: ReadonlyMap<string, Builtin> = new Map<string, Builtin>([
  ["+", arithmetic(add)],
  ["-", arithmetic(subtract)],
  ["*", arithmetic(multiply)],
  ["/", arithmetic(divide, true)],
  ["%", arithmetic(remainder, true)],
  ["++", append],
  ["==", equal],
  ["!=", (call: BuiltinContext, a: Value, b: Value): boolean => !equal(call, a, b)],
  ["<", (_: BuiltinContext, a: Integer, b: Integer): boolean => a < b],
  ["<=", (_: BuiltinContext, a: Integer, b: Integer): boolean => a <= b],
  [">", (_: BuiltinContext, a: Integer, b: Integer): boolean => a > b],
  [">=", (_: BuiltinContext, a: Integer, b: Integer): boolean => a >= b],
  ["!", (_: BuiltinContext, a: boolean): boolean => !a],
]);

function text({ machine }: BuiltinContext, value: Value): string {
  if (typeof value === "string" || isToken(value)) return typeof value === "string" ? value : value.args[0];
  const written =
    value instanceof RewriteTerm && value.con.sort.signature
      ? writePart(value, machine.input)
      : showValue(value, machine.input);
  machine.charge(10 * written.length);
  return written;
}

function isChainTerm(value: Value): value is RewriteTerm {
  return value instanceof RewriteTerm && value.con.production !== undefined && isChain(value.con.production);
}

function tree(call: BuiltinContext, value: Value, role: string): RewriteTerm {
  if (value instanceof RewriteTerm && value.con.sort.signature) return value;
  throw new Failure(needsTree(call.span, role, call.machine.describe(value)));
}

/** The type of the elements that a function such as `subterms` returns. */
function wanted({ result }: BuiltinContext): Sort {
  return sortOf((resolved(result as Type) as Named).args[0]) as Sort;
}

/** These functions select values by their result type, so that type must be known where they are called. */
export const TYPED_BY_RESULT: readonly string[] = ["subterms", "get"];

/** These functions are called without their last argument, which is computed afterwards and is the result. */
export const PASSING_ON: readonly string[] = ["report", "warn"];

/** A message is kept and printed, so a loop that notes ever new ones must reach the limit on steps early. */
const STEPS_PER_MESSAGE: number = 100;

function noting(severity: "error" | "warning"): Builtin {
  return ({ machine, span }: BuiltinContext, culprit: Value, message: string): boolean => {
    const isNew = machine.reports.add({ severity, message, span: machine.placeOf(culprit) ?? span });
    machine.charge((message.length >> 3) + (isNew ? STEPS_PER_MESSAGE : 0));
    return isNew;
  };
}

function coordinate(name: "line" | "column"): Builtin {
  return ({ machine }: BuiltinContext, value: Value): number => {
    const at = machine.placeOf(value);
    return at ? positionOf(at.source, at.start)[name] : 0;
  };
}

function caseChange(name: Case): Builtin {
  return (call: BuiltinContext, value: Value): string => {
    const before = text(call, value);
    call.machine.charge(before.length);
    call.machine.allocate(before.length * CELL_BYTES);
    return inCase(name, before);
  };
}

const FUNCTIONS: Readonly<Record<string, Builtin>> = {
  error: (call: BuiltinContext, culprit: Value, message: string): never =>
    call.machine.failAt(culprit, (at) => raised(at ?? call.span, message)),
  report: noting("error"),
  warn: noting("warning"),
  stopOnErrors({ machine }: BuiltinContext, value: Value): Value {
    if (machine.reports.hasErrors) machine.finish();
    return value;
  },
  line: coordinate("line"),
  column: coordinate("column"),
  upper: caseChange("upper"),
  lower: caseChange("lower"),
  capital: caseChange("capital"),
  text,
  show: (call: BuiltinContext, value: Value): string => text(call, showValue(value, call.machine.input)),
  toInt: (_: BuiltinContext, digits: string): RewriteTerm =>
    optionOf(/^[-+]?\d+$/.test(digits) ? integer(BigInt(digits)) : undefined),
  characters(call: BuiltinContext, string: string): RewriteTerm {
    call.machine.charge(string.length);
    call.machine.allocate(string.length * CELL_BYTES);
    return listOf([...string]);
  },
  compare: ({ machine }: BuiltinContext, a: Value, b: Value): number => machine.interner.compare(a, b),

  subst: (call: BuiltinContext, term: Value, name: Value, value: Value): Value =>
    substitute(term, text(call, name), tree(call, value, "the third argument of subst"), call.machine),
  freeNames: (_: BuiltinContext, term: Value): RewriteTerm =>
    listOf([...new Set(freeNamesIn(term).map(spellingOf))].sort(compareTexts)),
  occursFree(call: BuiltinContext, name: Value, term: Value): boolean {
    const spelling = text(call, name);
    return freeNamesIn(term).some((key) => isSpelledAs(key, spelling, languageOf(term)));
  },
  fresh(call: BuiltinContext, name: Value): RewriteTerm {
    if (!isToken(name))
      throw new Failure(needsTree(call.span, "the argument of fresh", call.machine.describe(name), "a token"));
    const spelling = call.machine.supply.unique(
      name.args[0],
      name.con.name,
      name.con.sort.signature?.language as Language,
      false,
    );
    return new RewriteTerm(name.con, [spelling], name.origin, undefined);
  },

  subterms: (call: BuiltinContext, root: Value): RewriteTerm =>
    listOf(subtermsOf(root, call.machine).filter((each) => hasSort(each, wanted(call)))),
  positions: ({ machine }: BuiltinContext, root: Value): RewriteTerm => listOf(positionsIn(root, machine)),
  get(call: BuiltinContext, root: Value, position: RewriteTerm): RewriteTerm {
    const found = subtermAt(root, elementsOf(position) as number[]);
    return optionOf(found !== undefined && hasSort(found, wanted(call)) ? found : undefined);
  },
  replace: (call: BuiltinContext, root: Value, position: RewriteTerm, value: Value): Value =>
    replaceAt(root, elementsOf(position) as number[], value, call.machine, call.span),

  _cast: (_: BuiltinContext, value: Value): Value => value,
  _children: (_: BuiltinContext, value: Value): RewriteTerm =>
    value instanceof RewriteTerm && value.con.sort === LIST ? value : listOf(childrenOf(value)),
  _withChildren: ({ machine }: BuiltinContext, value: Value, reversed: RewriteTerm, rest: RewriteTerm): Value =>
    withChildren(value, elementsOf(reversed).reverse().concat(elementsOf(rest)), machine),
  _firstIndex: (_: BuiltinContext, value: Value): number => (isChainTerm(value) ? 0 : 1),
  _node: (_: BuiltinContext, path: RewriteTerm, value: Value): Value =>
    path.args[0] === 0 ? false : isChainTerm(value) ? skipChains(value) : value,
  _shortcut({ machine }: BuiltinContext, mu: RewriteTerm, term: Value): RewriteTerm {
    const outcome = machine.shortcuts.outcomeOf(mu, term);
    return optionOf(outcome && optionOf(outcome === "keeps" ? term : undefined));
  },
  _rulesOf: (_: BuiltinContext, { con, args }: RewriteTerm): Closure => new Closure(con.rules as Code, args),
};

export const BUILTINS: ReadonlyMap<string, Builtin> = new Map(Object.entries(FUNCTIONS));
