// Checks the types of expressions and rules, and translates them to the intermediate representation.
import { countsOf } from "../../cata/counts.ts";
import type { Slot } from "../../grammar/language.ts";
import type { Word } from "../../notation/syntax.ts";
import { Failure } from "../../text/diagnostic.ts";
import type { Span } from "../../text/source.ts";
import { Constructor, type Named, type Signature, type Sort, type Type } from "../model/terms.ts";
import {
  formatType,
  groupConstructorOf,
  instantiating,
  named,
  resolved,
  sortOf,
  unify,
  unknown,
} from "../model/types.ts";
import { BOOL, CONS, INT, LIST, NIL, STRING } from "../model/values.ts";
import { type Builtin, OPERATORS, PASSING_ON, prepended, spliced, TYPED_BY_RESULT } from "../runtime/builtins.ts";
import { needsTree } from "../runtime/errors.ts";
import {
  type Condition,
  constant,
  type Expression,
  memberOf,
  primitive,
  type RewriteRule,
  type RuleVariable,
} from "../runtime/ir.ts";
import { type CheckContext, chainBetween, expectType } from "./context.ts";
import * as errors from "./errors.ts";
import { instantiate } from "./instantiate.ts";
import { isConstructorName, PatternChecker } from "./patterns.ts";
import type { DeclaredFunction, Translation } from "./scope.ts";
import type { Case, ConditionSyntax, ElementSyntax, Phrase, Template } from "./syntax.ts";
import { gapSlot, parseTemplate, templateSort } from "./templates.ts";
import { constructorType, elementOf, groupFor, tokenFor, typeOfLiteral } from "./typing.ts";

type Of<Kind> = Phrase & { readonly kind: Kind };

const LONG_LIST: number = 200;

/** Checks that `phrase` has the type `wanted`, whose unknowns it may solve. */
export function check(phrase: Phrase, wanted: Type, context: CheckContext): Expression {
  const { span } = phrase;
  switch (phrase.kind) {
    case "literal": {
      const token = typeof phrase.value === "string" ? tokenFor(phrase.value, wanted, span) : undefined;
      if (token) return context.construct(token, [constant(phrase.value)], span);
      expectType(typeOfLiteral(phrase.value), wanted, span);
      return constant(phrase.value);
    }
    case "name":
      return checkName(phrase, wanted, context);
    case "operator":
      return checkOperator(phrase, wanted, context);
    case "typed": {
      const type = context.scope.type(phrase.type, context.generics);
      return context.coerce(check(phrase.inner, type, context), type, wanted, span);
    }
    case "list": {
      const group = groupFor(phrase, wanted);
      if (group) {
        const parts = phrase.elements.map((each) => each.phrase);
        return context.construct(group, checkAll(parts, group.fields, context), span);
      }
      const element = elementOf(wanted, span);
      const parts = phrase.elements.map(({ phrase, isMany }) => check(phrase, isMany ? wanted : element, context));
      if (parts.length > LONG_LIST && !phrase.elements.some(({ isMany }) => isMany)) return longList(parts, span);
      return parts.reduceRight((tail, part, i) => {
        if (!phrase.elements[i].isMany) return context.construct(CONS, [part, tail], span);
        return i === parts.length - 1 ? part : primitive(spliced, [part, tail], span);
      }, constant(NIL));
    }
    case "template":
      return checkTemplate(phrase, wanted, context);
    case "lambda":
      return checkLambda(phrase, wanted, context);
    case "if": {
      const test = check(phrase.test, named(BOOL), context);
      const [yes, no] = checkAll([phrase.yes, phrase.no], [wanted, wanted], context);
      return { kind: "if", test, yes, no };
    }
    case "let":
    case "match": {
      const type = unknown();
      const value = check(phrase.subject, type, context);
      const inner = context.nested();
      const subject = inner.temporary(type, span);
      inner.deriveFrom([subject]);
      const rules = phrase.cases.map((each) => checkRule([each.left], each, [subject], wanted, inner));
      // A `let` with a pattern says that its author knows the case.
      if (phrase.kind === "match") context.shared.checkCoverage(rules, phrase.subject.span);
      return { kind: "let", variable: subject, value, body: { kind: "match", subject, rules, span } };
    }
    case "collect": {
      const inner = context.nested();
      const conditions = checkConditions(phrase.conditions, inner, context);
      return { kind: "collect", conditions, element: check(phrase.element, elementOf(wanted, span), inner) };
    }
    case "alias":
      throw new Failure(errors.onlyInPatterns(span, "name@…"));
  }
}

/** Builds a long list in chunks, since a nested cell for each element would overflow the compiler's stack. */
function longList(elements: readonly Expression[], span: Span): Expression {
  if (elements.length === 0) return constant(NIL);
  return primitive(prepended, [...elements.slice(0, LONG_LIST), longList(elements.slice(LONG_LIST), span)], span);
}

/** Checks one rule. `lefts` are its patterns, one for each of the `subjects`. */
export function checkRule(
  lefts: readonly Phrase[],
  rule: Case,
  subjects: readonly RuleVariable[],
  result: Type,
  outer: CheckContext,
): RewriteRule {
  const { context, ...left } = checkLeftSide(lefts, rule.conditions, subjects, outer);
  return { ...left, body: check(rule.right, result, context), span: rule.left.span };
}

/** Checks the patterns and the conditions of a rule. `context` has their variables. */
export function checkLeftSide(
  lefts: readonly Phrase[],
  written: readonly ConditionSyntax[],
  subjects: readonly RuleVariable[],
  outer: CheckContext,
): Pick<RewriteRule, "patterns" | "conditions"> & { context: CheckContext } {
  const context = outer.nested();
  const matcher = new PatternChecker(context);
  const patterns = lefts.map((left, i) =>
    subjects[i].isLazy ? matcher.lazy(left, subjects[i].type) : matcher.check(left, subjects[i].type),
  );
  return { patterns, conditions: [...matcher.conditions, ...checkConditions(written, context, outer)], context };
}

/**
 * Checks conditions and declares their variables in `context`. For each variable that `outer` lacks, it records whether
 * it is used before the rule's body.
 */
function checkConditions(written: readonly ConditionSyntax[], context: CheckContext, outer: CheckContext): Condition[] {
  const conditions = written.flatMap((condition): Condition[] => {
    if (condition.kind === "test") return [{ kind: "test", value: check(condition.value, named(BOOL), context) }];
    const type = unknown();
    const value = check(condition.value, condition.kind === "match" ? type : named(LIST, type), context);
    const matcher = new PatternChecker(context);
    const pattern = matcher.check(condition.pattern, type);
    return [
      { kind: "match", pattern: condition.kind === "match" ? pattern : memberOf(pattern), value },
      ...matcher.conditions,
    ];
  });
  const { variables } = context;
  for (const variable of variables.slice(0, variables.length - outer.variables.length))
    variable.isUsedInCondition = variable.isUsed;
  return conditions;
}

/** Checks several phrases. Those whose type can be inferred go first, since they may settle the types of the others. */
function checkAll(
  phrases: readonly Phrase[],
  types: readonly Type[],
  context: CheckContext,
  isLazy: readonly boolean[] = [],
): Expression[] {
  const checked: Expression[] = [];
  for (const isLate of [false, true]) {
    for (const [i, phrase] of phrases.entries()) {
      if (needsContext(phrase) === isLate) checked[i] = (isLazy[i] ? delayed : check)(phrase, types[i], context);
    }
  }
  return checked;
}

function needsContext(phrase: Phrase): boolean {
  if (phrase.kind === "list") return phrase.elements.every((each) => needsContext(each.phrase));
  return (
    phrase.kind === "template" ||
    phrase.kind === "lambda" ||
    (phrase.kind === "literal" && typeof phrase.value === "string")
  );
}

function delayed(phrase: Phrase, wanted: Type, context: CheckContext): Expression {
  const inner = context.closure();
  const body = check(phrase, wanted, inner);
  if (body.kind === "force") return { kind: "variable", variable: body.variable };
  const { span } = phrase;
  const rules = [{ patterns: [], conditions: [], body, span }];
  return {
    kind: "closure",
    procedure: { name: "a lazy argument", span, parameters: [], captured: inner.captured, role: "lazy", rules },
  };
}

function checkName(phrase: Of<"name">, wanted: Type, context: CheckContext): Expression {
  const { name, args, span } = phrase;
  if (name.text === "_") throw new Failure(errors.onlyInPatterns(span, "_"));
  const variable = context.variables.find((each) => each.name === name.text);
  if (variable) {
    context.recordReference(name.span, variable.span, name.text, () => variable.type);
    const value: Expression = { kind: variable.isLazy ? "force" : "variable", variable: context.use(variable) };
    if (!args) return context.coerce(value, variable.type, wanted, span);
    const type: Type = { kind: "function", parameters: args.map(unknown), result: unknown() };
    if (!unify(variable.type, type)) throw new Failure(errors.notCallable(name, variable.type, args.length));
    return context.coerce(
      { kind: "apply", closure: value, args: checkAll(args, type.parameters, context) },
      type.result,
      wanted,
      span,
    );
  }
  const entity = context.scope.findEntity(name, sortOf(wanted)?.signature);
  if (!entity) {
    const known = [...context.variables.map((each) => each.name), ...context.scope.entityNames()];
    throw new Failure(
      errors.unknownName(name, isConstructorName(name.text) ? "constructor" : args ? "function" : "name", known),
    );
  }
  const arity =
    entity instanceof Constructor
      ? entity.fields.length
      : entity.kind === "function"
        ? entity.procedure.parameters.length
        : 1;
  if (!args && arity > 0) return checkLambda(etaExpanded(name, arity), wanted, context, name.text);
  if ((args?.length ?? 0) !== arity) throw new Failure(errors.wrongArity(name, arity, args?.length ?? 0));
  if (entity instanceof Constructor) {
    const { type, fields } = constructorType(entity, name, context);
    if (!type.sort.signature) unify(type, wanted);
    return context.coerce(context.construct(entity, checkAll(args ?? [], fields, context), span), type, wanted, span);
  }
  return (entity.kind === "function" ? checkCall : checkTranslation)(entity as never, phrase, wanted, context);
}

/** Eta-expands a name that is used as a value to `\a, b -> name(a, b)`. */
function etaExpanded(name: Word, arity: number): Of<"lambda"> {
  const { span } = name;
  const parameters = Array.from(
    { length: arity },
    (_, i): Phrase => ({ kind: "name", name: { text: `argument ${i + 1}`, span }, span }),
  );
  return { kind: "lambda", parameters, body: { kind: "name", name, args: parameters, span }, span };
}

function checkCall(
  callee: DeclaredFunction,
  { name, args = [], span }: Of<"name">,
  wanted: Type,
  context: CheckContext,
): Expression {
  const { procedure, builtin } = callee;
  const replace = instantiating(callee.generics);
  const result = replace(callee.result);
  const types = procedure.parameters.map(({ type }) => replace(type));
  context.recordReference(name.span, procedure.span, name.text, () => describeFunction(callee));
  if (!sortOf(result)?.signature) unify(result, wanted);
  const values = checkAll(
    args,
    types,
    context,
    procedure.parameters.map(({ isLazy }) => Boolean(isLazy)),
  );
  if (builtin && TYPED_BY_RESULT.includes(procedure.name)) {
    context.postponed.push(() => {
      const [element] = (resolved(result) as Named).args;
      if (sortOf(element)?.parameters.length !== 0)
        throw new Failure(errors.resultTypeNeeded(span, procedure.name, result));
    });
  }
  if (builtin && PASSING_ON.includes(procedure.name)) {
    const value = primitive(builtin, values.slice(0, -1), span);
    const variable = context.nested().temporary(named(BOOL), span);
    return context.coerce({ kind: "let", variable, value, body: values.at(-1) as Expression }, result, wanted, span);
  }
  const call: Expression = builtin
    ? { kind: "primitive", builtin, args: values, result, span }
    : { kind: "call", callee: procedure, args: values };
  return context.coerce(call, result, wanted, span);
}

export function describeFunction({ procedure, result }: DeclaredFunction): string {
  const parameters = procedure.parameters.map(({ type, isLazy }) => (isLazy ? "lazy " : "") + formatType(type));
  return [parameters.join(", "), formatType(result)].filter(Boolean).join(" -> ");
}

function checkTranslation(
  translation: Translation,
  { name, args = [], span }: Of<"name">,
  wanted: Type,
  context: CheckContext,
): Expression {
  const type = unknown();
  const value = check(args[0], type, context);
  const from = sortOf(type);
  if (!from?.signature) throw new Failure(needsTree(args[0].span, `the argument of ${name.text}`, formatType(type)));
  if (groupConstructorOf(from)) throw new Failure(errors.groupHasNoRule(args[0].span, name.text));
  const element = sortOf(wanted) === LIST ? (resolved(wanted) as Named).args[0] : wanted;
  const to: Signature = sortOf(element)?.signature ?? translation.target;
  const callee = context.shared.translator(translation, from.signature, to, name.span);
  const result = to.sorts.get(translation.transformation.typeOf(from.name));
  if (!result) throw new Failure(errors.noImage(name, from.name));
  const image = countsOf(translation.transformation).isPlural(from.name) ? named(LIST, named(result)) : named(result);
  context.recordReference(name.span, translation.span, name.text, () => `${formatType(type)} -> ${formatType(image)}`);
  return context.coerce({ kind: "call", callee, args: [value] }, image, wanted, span);
}

function checkOperator({ operator, operands, span }: Of<"operator">, wanted: Type, context: CheckContext): Expression {
  const apply = (args: readonly Expression[]): Expression => primitive(OPERATORS.get(operator) as Builtin, args, span);
  const all = (type: Type): Expression[] => checkAll(operands, [type, type], context);
  if (operator === "++") {
    context.postponed.push(() => {
      if (sortOf(wanted) !== LIST && sortOf(wanted) !== STRING) throw new Failure(errors.cannotAppend(span, wanted));
    });
    return apply(all(wanted));
  }
  const isArithmetic = "+-*/%".includes(operator);
  const args =
    operator === "==" || operator === "!=" ? comparable(operands, context) : all(named(operator === "!" ? BOOL : INT));
  expectType(named(isArithmetic ? INT : BOOL), wanted, span);
  return apply(isArithmetic && args.length === 1 ? [constant(0), ...args] : args);
}

/** Checks two operands against one type. If chain productions connect their types, that is the outer one. */
function comparable(operands: readonly Phrase[], context: CheckContext): Expression[] {
  const own = operands.some(needsContext) ? undefined : operands.map(unknown);
  const common = unknown();
  if (!own) return checkAll(operands, [common, common], context);
  const values = checkAll(operands, own, context);
  const outer = chainBetween(own[1], own[0]) ? own[1] : own[0];
  return values.map((value, i) => context.coerce(value, own[i], outer, operands[i].span));
}

function checkLambda(
  { parameters: lefts, body, span }: Of<"lambda">,
  wanted: Type,
  outer: CheckContext,
  name?: string,
): Expression {
  const type: Type = { kind: "function", parameters: lefts.map(unknown), result: unknown() };
  if (!unify(type, wanted)) throw new Failure(errors.unwantedFunction(span, name, lefts.length, wanted));
  const context = outer.closure();
  const parameters = type.parameters.map((each) => context.temporary(each, span));
  context.deriveFrom(parameters);
  const rule = checkRule(
    lefts,
    { left: { ...body, span }, right: body, conditions: [] },
    parameters,
    type.result,
    context,
  );
  return {
    kind: "closure",
    procedure: { name: name ?? "a lambda", span, parameters, captured: context.captured, rules: [rule] },
  };
}

/** The expression in a gap, a variable for its value, and the slot that its type makes it. */
export interface CheckedGap {
  readonly value: Expression;
  readonly variable: RuleVariable;
  readonly slot: Slot;
}

export function checkGaps(template: Template, sort: Sort, context: CheckContext): CheckedGap[] {
  return template.gaps.map((gap: ElementSyntax) => {
    const element = gap.type ? context.scope.type(gap.type, context.generics) : unknown();
    const type = gap.isMany ? named(LIST, element) : element;
    const value = check(gap.phrase, type, context);
    const variable: RuleVariable = { name: "", type, span: gap.phrase.span };
    return { value, variable, slot: gapSlot(type, sort, gap.phrase.span) };
  });
}

function checkTemplate(template: Template, wanted: Type, context: CheckContext): Expression {
  const sort = templateSort(template, wanted, context);
  const gaps = checkGaps(template, sort, context);
  const { tree } = parseTemplate(
    template,
    sort,
    gaps.map(({ slot }) => slot),
  );
  const body = instantiate(
    { tree },
    sort,
    gaps.map(({ variable }) => variable),
    template.span,
    context,
  );
  return gaps.reduceRight(
    (inner, { variable, value }): Expression => ({ kind: "let", variable, value, body: inner }),
    body,
  );
}
