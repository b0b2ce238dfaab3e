// The intermediate representation that the checker produces and the code generator compiles. Names are resolved and
// templates are parsed. It belongs to this layer because its primitives are the run-time built-in functions.
import type { Span } from "../../text/source.ts";
import type { Constructor, Sort, TermSpacing, Type, Value } from "../model/terms.ts";
import { CONS } from "../model/values.ts";
import type { Builtin } from "./builtins.ts";

export interface RuleVariable {
  readonly name: string;
  readonly type: Type;
  readonly span: Span;
  /** Whether it holds a closure that computes its value. */
  readonly isLazy?: boolean;
  isUsed?: boolean;
  /** Whether a condition uses it. If none does, a sublist that it names is copied only once the rule fires. */
  isUsedInCondition?: boolean;
}

export type RulePattern =
  | { readonly kind: "any" }
  | { readonly kind: "bind"; readonly variable: RuleVariable; readonly inner: RulePattern }
  /** A repeated variable, which matches only a value that equals its first one. */
  | { readonly kind: "same"; readonly variable: RuleVariable }
  | { readonly kind: "literal"; readonly value: Value }
  | { readonly kind: "constructor"; readonly con: Constructor; readonly args: readonly RulePattern[] }
  /** Tries each way to split a list in two, beginning with the shortest `front`. */
  | { readonly kind: "split"; readonly front: RulePattern; readonly rest: RulePattern }
  /** Tests a value's sort at run time, since a strategy meets values of every type. */
  | { readonly kind: "typed"; readonly sort: Sort; readonly inner: RulePattern };

export type Condition =
  | { readonly kind: "test"; readonly value: Expression }
  | { readonly kind: "match"; readonly pattern: RulePattern; readonly value: Expression };

export interface RewriteRule {
  readonly patterns: readonly RulePattern[];
  readonly conditions: readonly Condition[];
  readonly body: Expression;
  readonly span: Span;
}

export type Expression =
  | { readonly kind: "constant"; readonly value: Value }
  | { readonly kind: "variable"; readonly variable: RuleVariable }
  /** The value of a lazy variable. */
  | { readonly kind: "force"; readonly variable: RuleVariable }
  | Construction
  | { readonly kind: "call"; readonly callee: Procedure; readonly args: readonly Expression[] }
  | { readonly kind: "apply"; readonly closure: Expression; readonly args: readonly Expression[] }
  | { readonly kind: "closure"; readonly procedure: Procedure }
  | Primitive
  | { readonly kind: "if"; readonly test: Expression; readonly yes: Expression; readonly no: Expression }
  | { readonly kind: "let"; readonly variable: RuleVariable; readonly value: Expression; readonly body: Expression }
  | {
      readonly kind: "match";
      readonly subject: RuleVariable;
      readonly rules: readonly RewriteRule[];
      readonly span: Span;
    }
  /** A list comprehension, which has one element for each solution of the conditions. */
  | { readonly kind: "collect"; readonly conditions: readonly Condition[]; readonly element: Expression };

export interface Construction {
  readonly kind: "construct";
  readonly con: Constructor;
  readonly args: readonly Expression[];
  readonly spacing?: TermSpacing;
  /** The variable that holds the term whose origin the new term takes. */
  readonly origin?: RuleVariable;
  readonly span: Span;
}

export interface Primitive {
  readonly kind: "primitive";
  readonly builtin: Builtin;
  readonly args: readonly Expression[];
  readonly result?: Type;
  readonly span: Span;
}

/** A named function, a lambda, a lazy argument, a hook, or the rules of a strategy. */
export interface Procedure {
  readonly name: string;
  readonly span: Span;
  readonly parameters: readonly RuleVariable[];
  /** The free variables, if the procedure is called through a closure. */
  readonly captured?: readonly RuleVariable[];
  readonly role?: "hook" | "strategy" | "lazy";
  rules: RewriteRule[];
}

export const ANYTHING: RulePattern = { kind: "any" };

export function binding(variable: RuleVariable, inner: RulePattern = ANYTHING): RulePattern {
  return { kind: "bind", variable, inner };
}

export function constructed(con: Constructor, ...args: RulePattern[]): RulePattern {
  return { kind: "constructor", con, args };
}

/** Returns a pattern that matches a list once for each element that `pattern` matches. */
export function memberOf(pattern: RulePattern): RulePattern {
  return { kind: "split", front: ANYTHING, rest: constructed(CONS, pattern, ANYTHING) };
}

export function constant(value: Value): Expression {
  return { kind: "constant", value };
}

export function primitive(builtin: Builtin, args: readonly Expression[], span: Span): Expression {
  return { kind: "primitive", builtin, args, span };
}
