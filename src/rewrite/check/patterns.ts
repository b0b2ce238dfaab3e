import { namesOf } from "../../cata/hygiene/hygiene.ts";
import { namesWrappedBy } from "../../grammar/chains.ts";
import { asSplice } from "../../grammar/syntax/folds.ts";
import type { Gap, Tree } from "../../grammar/syntax/tree.ts";
import type { Word } from "../../notation/syntax.ts";
import { OPEN } from "../../parser/tree/input.ts";
import { Failure } from "../../text/diagnostic.ts";
import type { Span } from "../../text/source.ts";
import { BEYOND } from "../../unparser/names.ts";
import { Constructor, type Named, type RewriteTerm, type Signature, type Type } from "../model/terms.ts";
import { named, resolved, sortOf, unknown } from "../model/types.ts";
import { CONS, EMPTY, elementsOf, LIST } from "../model/values.ts";
import { type BuiltinContext, equal } from "../runtime/builtins.ts";
import { unwrapped } from "../runtime/fitting.ts";
import {
  ANYTHING,
  binding,
  type Condition,
  constructed,
  type Expression,
  primitive,
  type RulePattern,
  type RuleVariable,
} from "../runtime/ir.ts";
import { type CheckContext, chainBetween, expectType } from "./context.ts";
import * as errors from "./errors.ts";
import { instantiate, NO_ANNOTATIONS } from "./instantiate.ts";
import type { Scope } from "./scope.ts";
import type { Phrase, Template } from "./syntax.ts";
import { gapSlot, parseTemplate, slotFor, templateSort } from "./templates.ts";
import { constructorType, elementOf, groupFor, tokenFor, typeOfLiteral } from "./typing.ts";

/** Checks patterns that are matched together, so that a variable which stands twice in them stands for equal values. */
export class PatternChecker {
  /** The conditions that must hold in addition to the patterns. */
  readonly conditions: Condition[] = [];
  private readonly bound: Map<string, RuleVariable> = new Map();

  constructor(private readonly context: CheckContext) {}

  check(phrase: Phrase, wanted: Type): RulePattern {
    const { context } = this;
    const { span } = phrase;
    switch (phrase.kind) {
      case "literal": {
        const literal: RulePattern = { kind: "literal", value: phrase.value };
        const token = typeof phrase.value === "string" ? tokenFor(phrase.value, wanted, span) : undefined;
        if (!token) expectType(typeOfLiteral(phrase.value), wanted, span);
        return token ? constructed(token, literal) : literal;
      }
      case "name":
        return phrase.args || isConstructorName(phrase.name.text)
          ? this.constructed(phrase, wanted)
          : this.variable(phrase.name, wanted);
      case "alias": {
        const inner = this.check(phrase.inner, wanted);
        if (this.bound.has(phrase.name.text)) throw new Failure(errors.boundTwice(phrase.name));
        const outer = this.variable(phrase.name, wanted);
        return outer.kind === "bind" ? { ...outer, inner } : inner;
      }
      case "typed": {
        const type = context.scope.type(phrase.type, context.generics);
        return coercePattern(wanted, type, span, () => this.check(phrase.inner, type));
      }
      case "list": {
        const group = groupFor(phrase, wanted);
        if (group)
          return constructed(group, ...phrase.elements.map((each, i) => this.check(each.phrase, group.fields[i])));
        const element = elementOf(wanted, span);
        return listPattern(
          phrase.elements.map(({ phrase, isMany }) => [this.check(phrase, isMany ? wanted : element), isMany]),
        );
      }
      case "template":
        return this.template(phrase, wanted);
      default:
        throw new Failure(errors.notAPattern(span));
    }
  }

  /** A lazy argument can only be named, since to match it would be to compute it. */
  lazy(phrase: Phrase, type: Type): RulePattern {
    const isName =
      phrase.kind === "name" &&
      !phrase.args &&
      !isConstructorName(phrase.name.text) &&
      !this.bound.has(phrase.name.text);
    if (!isName) throw new Failure(errors.lazyMatched(phrase.span));
    return this.variable(phrase.name, type, true);
  }

  private variable(name: Word, type: Type, isLazy?: boolean): RulePattern {
    const { context } = this;
    if (name.text === "_") return ANYTHING;
    const earlier = this.bound.get(name.text);
    if (earlier?.isLazy) throw new Failure(errors.lazyMatched(name.span));
    const variable = earlier ?? context.declare({ name: name.text, type, span: name.span, isLazy });
    context.recordReference(name.span, variable.span, name.text, () => variable.type);
    this.bound.set(name.text, variable);
    if (!earlier) return binding(variable);
    context.use(earlier);
    // In `$x - $x`, the two stand at different levels of a precedence ladder.
    if (chainBetween(type, earlier.type) || !haveCommonTrees(type, earlier.type))
      return coercePattern(type, earlier.type, name.span, () => ({ kind: "same", variable: earlier }));
    const again = context.use(context.temporary(type, name.span));
    const both = [earlier, again].map((variable): Expression => ({ kind: "variable", variable }));
    this.conditions.push({ kind: "test", value: primitive(equalWhenUnwrapped, both, name.span) });
    return binding(again);
  }

  private constructed({ name, args = [], span }: Phrase & { kind: "name" }, wanted: Type): RulePattern {
    const { scope } = this.context;
    const con = scope.findEntity(name, sortOf(wanted)?.signature);
    if (!con) throw new Failure(errors.unknownName(name, "constructor", scope.entityNames()));
    if (!(con instanceof Constructor)) throw new Failure(errors.functionInPattern(name));
    if (args.length !== con.fields.length) throw new Failure(errors.wrongArity(name, con.fields.length, args.length));
    const { type, fields } = constructorType(con, name, this.context);
    return coercePattern(wanted, type, span, () =>
      constructed(con, ...args.map((arg, i) => this.check(arg, fields[i]))),
    );
  }

  private template(template: Template, wanted: Type): RulePattern {
    const { context } = this;
    const { span } = template;
    const sort = templateSort(template, wanted, context);
    const signature = sort.signature as Signature;
    const given = template.gaps.map(({ type, isMany, phrase }) => {
      const name = type ? gapSlot(context.scope.type(type, context.generics), sort, phrase.span).name : OPEN;
      return slotFor(name, isMany);
    });
    const parsed = template.parsed ?? parseTemplate(template, sort, given);
    const shape = { tree: parsed.tree, kept: template.kept ?? NO_ANNOTATIONS.kept };
    const { tree, bound } = namesOf({ ...NO_ANNOTATIONS, ...shape }, signature.language);
    const bindsNames = bound.some(({ lasts }) => lasts !== BEYOND);
    const gaps: RuleVariable[] = [];

    const gap = (index: number): RulePattern => {
      const { phrase, isMany } = template.gaps[index];
      const element = signature.type(parsed.types[index]);
      const type = isMany ? named(LIST, element) : element;
      const pattern = this.check(phrase, type);
      if (!bindsNames) return pattern;
      gaps[index] = context.use(context.temporary(type, phrase.span));
      return binding(gaps[index], pattern);
    };
    const convert = (each: Tree, type: string): RulePattern => {
      switch (each.kind) {
        case "node":
          return constructed(
            signature.constructorOf(each.production.key),
            ...each.args.map((arg, i) => convert(arg, each.production.slots[i].name)),
          );
        case "text": {
          const isRenamable = each.bound !== undefined && bound[each.bound].lasts !== BEYOND;
          return isRenamable
            ? ANYTHING
            : constructed(signature.constructorOf(type), { kind: "literal", value: each.text });
        }
        case "list":
          return listPattern(each.parts.map((part) => [convert(part, type), part.kind === "fold"]));
        case "fold": {
          const { index, body } = asSplice(each) as { index: number; body: Tree };
          if (body.kind !== "variable")
            throw new Failure(errors.listGapOfOtherType(template.gaps[index].phrase.span, signature.type(type)));
          return gap(index);
        }
        case "padded":
          return convert(each.body, type);
        default:
          return gap((each as Gap).index);
      }
    };
    const pattern = convert(tree, sort.name);
    if (!bindsNames) return pattern;
    // The names that the template binds match any spelling. To test that they are used in the same places, the rule
    // builds the template again from the matched gaps and compares it with the subject.
    const whole = context.use(context.temporary(named(sort), span));
    const again = instantiate(shape, sort, gaps, span, context, "keeps exported names");
    this.conditions.push({
      kind: "test",
      value: primitive(equal, [{ kind: "variable", variable: whole }, again], span),
    });
    return binding(whole, pattern);
  }
}

export function isConstructorName(name: string): boolean {
  return /^\p{Lu}|\./u.test(name);
}

/** Returns the type of a left side, as far as the root of the pattern shows it. */
export function typeOfLeft(left: Phrase, scope: Scope): Type {
  if (left.kind === "alias") return typeOfLeft(left.inner, scope);
  if (left.kind === "typed") return scope.type(left.type, []);
  const con = left.kind === "name" && isConstructorName(left.name.text) ? scope.findEntity(left.name) : undefined;
  return con instanceof Constructor && con.sort.signature ? named(con.sort) : unknown();
}

function haveCommonTrees(first: Type, second: Type): boolean {
  const [a, b] = [sortOf(first), sortOf(second)];
  if (a === LIST && b === LIST) {
    const [one, other] = [first, second].map((list) => (resolved(list) as Named).args[0]);
    return sortOf(one) !== sortOf(other) && haveCommonTrees(one, other);
  }
  const language = a?.signature === b?.signature ? a?.signature?.language : undefined;
  if (!a || !b || !language) return false;
  const wrapped = namesWrappedBy(language, a.name);
  return [...namesWrappedBy(language, b.name)].some((name) => wrapped.has(name));
}

function equalWhenUnwrapped(call: BuiltinContext, a: RewriteTerm, b: RewriteTerm): boolean {
  if (a.con.sort !== LIST) return equal(call, unwrapped(a), unwrapped(b));
  const [first, second] = [a, b].map(elementsOf) as RewriteTerm[][];
  return first.length === second.length && first.every((each, i) => equalWhenUnwrapped(call, each, second[i]));
}

/** Coerces a pattern for `type` to one for `wanted` by adding chain productions. */
function coercePattern(wanted: Type, type: Type, span: Span, inner: () => RulePattern): RulePattern {
  const chain = chainBetween(wanted, type);
  if (!chain) expectType(type, wanted, span);
  return (chain ?? []).reduceRight((pattern, con) => constructed(con, pattern), inner());
}

function listPattern(parts: readonly (readonly [pattern: RulePattern, isMany: boolean])[]): RulePattern {
  return parts.reduceRight((rest: RulePattern, [pattern, isMany], i): RulePattern => {
    if (!isMany) return constructed(CONS, pattern, rest);
    return i === parts.length - 1 ? pattern : { kind: "split", front: pattern, rest };
  }, constructed(EMPTY));
}
