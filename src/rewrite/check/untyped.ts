// Checks the two sides of a strategy's rule whose left side is a template without a type.
import { namesAbove, namesWrappedBy, shareTrees } from "../../grammar/chains.ts";
import { OPEN } from "../../parser/tree/input.ts";
import { Failure } from "../../text/diagnostic.ts";
import type { Span } from "../../text/source.ts";
import type { RewriteTerm, Signature, Sort, Type, Value } from "../model/terms.ts";
import { sortOf, unknown } from "../model/types.ts";
import { LIST, NONE, optionOf, SOME } from "../model/values.ts";
import type { BuiltinContext } from "../runtime/builtins.ts";
import { leftAsItIs } from "../runtime/errors.ts";
import { fitted, fittedElements, isListElement } from "../runtime/fitting.ts";
import {
  ANYTHING,
  binding,
  type Condition,
  constructed,
  type Expression,
  primitive,
  type RewriteRule,
  type RuleVariable,
} from "../runtime/ir.ts";
import type { CheckContext } from "./context.ts";
import { cannotReplace, templateOfNoTree } from "./errors.ts";
import { type CheckedGap, check, checkGaps } from "./expressions.ts";
import { instantiate } from "./instantiate.ts";
import { failureOf, type GapChoice, readingsOf } from "./readings.ts";
import type { Phrase, Reading, Template } from "./syntax.ts";
import { parseTemplate, slotFor } from "./templates.ts";

/** The readings of a left side in the languages of the scope. It fails if there is none. */
export function leftReadings(template: Template, context: CheckContext): Reading[] {
  const { scope } = context;
  const { types, gaps } = leftGaps(template, context);
  const signatures = scope.signatures.filter((each) => types.every((sort) => !sort || sort.signature === each));
  if (signatures.length === 0) throw new Failure(templateOfNoTree(template.span, unknown(), undefined));
  const readings = signatures.flatMap((signature) => readingsOf(template, signature, gaps));
  if (readings.length === 0) throw failureOf(template, signatures[0], gaps);
  return readings;
}

export function leftGaps(
  template: Template,
  { scope, generics }: CheckContext,
): { types: (Sort | undefined)[]; gaps: GapChoice[] } {
  const types = template.gaps.map(({ type }) => type && sortOf(scope.type(type, generics)));
  return { types, gaps: template.gaps.map(({ isMany }, i) => ({ slot: slotFor(types[i]?.name ?? OPEN, isMany) })) };
}

/** One way to build a right side: the tree or the list of trees, and the conditions that fit its gaps. */
export interface Alternative {
  readonly conditions: readonly Condition[];
  readonly tree: Expression;
  readonly isList?: boolean;
}

/** The ways to build a right side for a match of the sort `top`. It fails if none can stand in any place of such a match. */
export function alternativesFor(right: Phrase, top: Sort, context: CheckContext): Alternative[] {
  const { language } = top.signature as Signature;
  const above = namesAbove(language, top.name);
  const mayReplace = ({ name, signature }: Sort): boolean =>
    signature === top.signature && [...namesAbove(language, name)].some((each) => above.has(each));
  const expression = right.kind === "template" ? loneGapOf(right) : right;
  if (expression) return [{ conditions: [], tree: treeOf(expression, top, mayReplace, context) }];

  const template = right as Template;
  const signature = top.signature as Signature;
  const gaps = checkGaps(template, top, context);
  const choices = choicesFor(gaps, signature);
  const readings = readingsOf(template, signature, choices);
  if (readings.length === 0) throw failureOf(template, signature, choices);
  const usableOf = (all: readonly Reading[]): Reading[] => all.filter(({ sort }) => mayReplace(sort));
  // Where a semicolon may be left out, an expression is also a statement.
  const usable = readings.some(({ sort }) => mayReplace(sort))
    ? usableOf(readings)
    : usableOf(readingsOf(template, signature, choices, true));
  if (usable.length === 0) throw new Failure(cannotReplace(template.span, readings[0].sort, top));
  return alternativesOf(template, usable, gaps, context);
}

/** A gap of a right side may stand in each place that can take some of its values. */
export function choicesFor(gaps: readonly CheckedGap[], { language }: Signature): GapChoice[] {
  return gaps.map(({ slot }): GapChoice => {
    if (slot.kind === "list") return { slot };
    const among = new Set([...language.names].filter((name) => shareTrees(language, name, slot.name)));
    return { slot: slotFor(OPEN, false), among };
  });
}

export function alternativesOf(
  template: Template,
  readings: readonly Reading[],
  gaps: readonly CheckedGap[],
  context: CheckContext,
): Alternative[] {
  // A reading that could take any value in brackets must not come before one that takes it as it is.
  const bracketed = ({ sort: { signature }, types }: Reading): number =>
    types.filter((name) => signature?.brackets(signature.sort(name))).length;
  return readings
    .toSorted((a, b) => bracketed(a) - bracketed(b))
    .map((reading) => alternativeOf(template, reading, gaps, context));
}

export function loneGapOf({ text: { text, places }, gaps }: Template): Phrase | undefined {
  const isLone = gaps.length === 1 && !gaps[0].isMany && text.trim().length === places[0].end - places[0].start;
  return isLone ? gaps[0].phrase : undefined;
}

/** Templates within an expression need a type from outside, so it is tried as each type that the match may have. */
function treeOf(phrase: Phrase, top: Sort, mayReplace: (sort: Sort) => boolean, context: CheckContext): Expression {
  const signature = top.signature as Signature;
  const [own, ...others] = Array.from(namesAbove(signature.language, top.name), (name) => signature.type(name));
  const fits = (type: Type): boolean => {
    const sort = sortOf(type);
    const names = sort?.signature === signature ? namesWrappedBy(signature.language, sort.name) : [];
    return [...names].some((name) => mayReplace(signature.sort(name)));
  };
  let first: Failure | undefined;
  for (const type of [own, unknown(), ...others]) {
    const tree = context.attempt(() => check(phrase, type, context));
    if (tree instanceof Failure) first ??= tree;
    else if (fits(type)) return tree;
  }
  throw first;
}

function alternativeOf(
  template: Template,
  { sort, types, list }: Reading,
  gaps: readonly CheckedGap[],
  context: CheckContext,
): Alternative {
  const signature = sort.signature as Signature;
  const slots = gaps.map(({ slot }, i) => (slot.kind === "list" ? slot : slotFor(types[i], false)));
  // The second parse is the one that reports an ambiguity.
  const { tree } = parseTemplate(template, sort, slots, list);
  const conditions = gaps.map(({ value, variable }, i): Condition => {
    if (sortOf(variable.type) === LIST) return { kind: "match", pattern: binding(variable), value };
    const place = signature.sort(types[i]);
    const fit = ({ machine }: BuiltinContext, term: RewriteTerm): Value => optionOf(fitted(term, place, machine));
    return {
      kind: "match",
      pattern: constructed(SOME, binding(variable)),
      value: primitive(fit, [value], variable.span),
    };
  });
  const variables = gaps.map(({ variable }) => variable);
  const built = instantiate({ tree, kept: template.kept }, sort, variables, template.span, context);
  return { conditions, tree: built, isList: list !== undefined };
}

/**
 * An option: the first alternative that fits the place of `whole`, which is the match with its chain productions. If none
 * does, the match is left as it is, with a warning.
 */
export function replacement(alternatives: readonly Alternative[], whole: RuleVariable, span: Span): Expression {
  const matched: Expression = { kind: "variable", variable: whole };
  const inPlace = ({ machine }: BuiltinContext, term: RewriteTerm, old: RewriteTerm): Value =>
    optionOf(term.con.sort === LIST ? fittedElements(term, old, machine) : fitted(term, old.con.sort, machine));
  const giveUp = ({ machine }: BuiltinContext, old: RewriteTerm): Value => {
    const isMisplaced = alternatives.some(({ isList }) => isList) && !isListElement(old, machine);
    machine.reports.add(leftAsItIs(machine.placeOf(old), span, old.con.sort, isMisplaced));
    return NONE.bare;
  };
  const result: RuleVariable = { name: "", type: unknown(), span };
  const rules = alternatives.map(({ conditions, tree }): RewriteRule => {
    const pattern = binding(result, constructed(SOME, ANYTHING));
    return {
      patterns: [ANYTHING],
      conditions: [...conditions, { kind: "match", pattern, value: primitive(inPlace, [tree, matched], span) }],
      body: { kind: "variable", variable: result },
      span,
    };
  });
  const otherwise = { patterns: [ANYTHING], conditions: [], body: primitive(giveUp, [matched], span), span };
  return { kind: "match", subject: whole, rules: [...rules, otherwise], span };
}
