// Checks the rules of a strategy. Its procedure takes three arguments, and returns an option:
// - the path to the term, reversed, in which 0 is a step through a chain production;
// - the term, which may be a value of any type;
// - the node below the term's chain productions, if none is above it. Only a left side without a type looks at this. So it is
//   tried once for each node, where the whole place is known that a replacement must fit.
import { chainsFrom, isChain } from "../../grammar/chains.ts";
import type { Production } from "../../grammar/language.ts";
import { type Diagnostic, Failure, type Faults } from "../../text/diagnostic.ts";
import { coverageWarnings } from "../match/coverage.ts";
import { skeletonOf } from "../match/skeleton.ts";
import { Constructor, type RewriteTerm, type Signature, type Sort } from "../model/terms.ts";
import { named, sortOf, unknown } from "../model/types.ts";
import { elementsOf, INT, LIST, listOf, NONE, SOME } from "../model/values.ts";
import type { BuiltinContext } from "../runtime/builtins.ts";
import { topOf } from "../runtime/candidates.ts";
import {
  ANYTHING,
  binding,
  type Condition,
  constant,
  type Procedure,
  primitive,
  type RewriteRule,
  type RulePattern,
  type RuleVariable,
} from "../runtime/ir.ts";
import { CheckContext, type SharedCheckState } from "./context.ts";
import * as errors from "./errors.ts";
import { checkLeftSide, checkRule } from "./expressions.ts";
import { typeOfLeft } from "./patterns.ts";
import type { Scope } from "./scope.ts";
import { replacementsFor } from "./sequences.ts";
import type { Case, Phrase, Reading, StrategySyntax, Template } from "./syntax.ts";
import { onlyNonterminal } from "./templates.ts";
import { alternativesFor, leftReadings, replacement } from "./untyped.ts";

/** A rule of the procedure. `asWritten` has the one pattern of its left side, which is of this `sort`. */
interface CheckedRule {
  readonly sort: Sort;
  readonly isUntyped: boolean;
  readonly asWritten: RewriteRule;
  readonly rule: RewriteRule;
}

export class StrategyChecker {
  private readonly fields: readonly RuleVariable[];
  private readonly parameters: readonly RuleVariable[];

  constructor(
    private readonly syntax: StrategySyntax,
    con: Constructor,
    private readonly scope: Scope,
    private readonly shared: SharedCheckState,
  ) {
    const { span } = syntax.name;
    this.fields = syntax.fields.map(({ name }, i) => ({ name: name.text, type: con.fields[i], span: name.span }));
    this.parameters = [named(LIST, named(INT)), unknown(), unknown()].map((type) => ({ name: "", type, span }));
  }

  procedure(faults: Faults): Procedure {
    const { name, cases } = this.syntax;
    const { span } = name;
    const checked = cases.flatMap((rule) => faults.attempt(() => this.rulesOf(rule)) ?? []);
    this.shared.warnings.push(...deadRules(checked));
    const patterns = [ANYTHING, ANYTHING, ANYTHING];
    const rules = [...checked.map(({ rule }) => rule), { patterns, conditions: [], body: constant(NONE.bare), span }];
    return { name: name.text, span, parameters: this.parameters, captured: this.fields, role: "strategy", rules };
  }

  private rulesOf(rule: Case): CheckedRule[] {
    const left = withoutAliases(rule.left);
    const isUntyped = left.kind === "template" && (rule.searchedAs || !onlyNonterminal(this.scope));
    return isUntyped ? this.untyped(rule, left) : [this.typed(rule)];
  }

  private typed(rule: Case): CheckedRule {
    const { span } = rule.left;
    const subject: RuleVariable = { name: "", type: typeOfLeft(rule.left, this.scope), span };
    return this.inContext(subject, (context, here) => {
      const asWritten = checkRule([rule.left], rule, [subject], subject.type, context);
      const [written] = asWritten.patterns;
      const sort = sortOf(subject.type);
      if (sort?.parameters.length !== 0) throw new Failure(errors.strategyOfUnknownType(span, subject.type));
      const left = withoutAliases(rule.left);
      if (left.kind === "typed" && left.inner.kind === "template") this.warnOfMisses(left, sort, written);
      const showsType = skeletonOf(written)?.head instanceof Constructor;
      const patterns = [
        ANYTHING,
        binding(subject, showsType ? written : { kind: "typed", sort, inner: written }),
        ANYTHING,
      ];
      const conditions = [...here(), ...asWritten.conditions];
      const body = context.construct(SOME, [asWritten.body], span);
      return { sort, isUntyped: false, asWritten, rule: { patterns, conditions, body, span } };
    });
  }

  /** Each reading of the left side gives a rule, unless the conditions or the right side show that it is not meant. */
  private untyped(rule: Case, template: Template): CheckedRule[] {
    const outer = new CheckContext(this.scope, this.shared, []);
    const readings = rule.searchedAs ?? leftReadings(template, outer);
    const results = readings.map((reading) => outer.attempt(() => this.ruleFor(rule, reading, true)));
    const [first] = results;
    if (results.every((each) => each instanceof Failure)) throw first;
    // A search shows all its readings as matches, so it must not pass over one in silence.
    return results.flatMap((each, i) =>
      each instanceof Failure ? (rule.searchedAs ? this.ruleFor(rule, readings[i], false) : []) : each,
    );
  }

  private ruleFor(rule: Case, reading: Reading, replaces: boolean): CheckedRule {
    const { span } = rule.left;
    const { sort } = reading;
    const subject: RuleVariable = { name: "", type: named(sort), span };
    const whole: RuleVariable = { name: "", type: unknown(), span };
    return this.inContext(subject, (outer, here) => {
      const { context, ...left } = checkLeftSide([asRead(rule.left, reading)], rule.conditions, [subject], outer);
      const alternatives = replaces
        ? (rule.searchedAs ? replacementsFor : alternativesFor)(rule.right, sort, context)
        : [];
      const body = replacement(alternatives, whole, rule.right.span);
      const patterns = [ANYTHING, binding(whole), binding(subject, left.patterns[0])];
      const conditions = [...here(), ...left.conditions];
      return { sort, isUntyped: true, asWritten: { ...left, body, span }, rule: { patterns, conditions, body, span } };
    });
  }

  /** `action` gets a function that returns the condition which computes `here`, if the rule has used that. */
  private inContext<T>(subject: RuleVariable, action: (context: CheckContext, here: () => Condition[]) => T): T {
    const [path] = this.parameters;
    const here: RuleVariable = { name: "here", type: path.type, span: subject.span };
    const value = primitive(positionOf, [{ kind: "variable", variable: path }], subject.span);
    return new CheckContext(this.scope, this.shared, []).with([subject, here, ...this.fields], (context) =>
      action(context, () => (here.isUsed ? [{ kind: "match", pattern: binding(here), value }] : [])),
    );
  }

  private warnOfMisses({ span }: Phrase, sort: Sort, pattern: RulePattern): void {
    const { con } = topOf(pattern);
    const missed = con && con.sort !== sort ? productionWithout(sort, con.sort) : undefined;
    if (con && missed) this.shared.warnings.push(errors.missesPlaces(span, sort, con.sort, missed));
  }
}

function withoutAliases(left: Phrase): Phrase {
  return left.kind === "alias" ? withoutAliases(left.inner) : left;
}

function asRead(left: Phrase, parsed: Reading): Phrase {
  return left.kind === "alias" ? { ...left, inner: asRead(left.inner, parsed) } : { ...(left as Template), parsed };
}

function positionOf(_: BuiltinContext, path: RewriteTerm): RewriteTerm {
  return listOf(
    elementsOf(path)
      .reverse()
      .map((index) => index || 1),
  );
}

/** A production in which an `inner` can stand without being an `outer`. A place for just a token does not count. */
function productionWithout(outer: Sort, inner: Sort): Production | undefined {
  const { language } = outer.signature as Signature;
  const isMissed = (name: string): boolean =>
    name !== outer.name &&
    language.nonterminals.has(name) &&
    Boolean(
      chainsFrom(language, name)
        .get(inner.name)
        ?.every(({ nonterminal }) => nonterminal !== outer.name),
    );
  const users = language.declared.filter((each) => !isChain(each) && each.slots.some(({ name }) => isMissed(name)));
  // The best example is another kind of `outer`.
  return users.find(({ nonterminal }) => chainsFrom(language, outer.name).has(nonterminal)) ?? users[0];
}

/** The rules for one type take nothing away from those for another. A rule is dead only if it is so in all its readings. */
function deadRules(checked: readonly CheckedRule[]): Diagnostic[] {
  const warnings = [false, true].flatMap((isUntyped) => {
    const rules = checked.filter((each) => each.isUntyped === isUntyped);
    return [...new Set(rules.map(({ sort }) => sort))].flatMap((sort) => {
      const ofSort = rules.flatMap((each) => (each.sort === sort ? each.asWritten : []));
      return coverageWarnings(ofSort, ofSort[0], true);
    });
  });
  return [...new Set(warnings.map(({ span }) => span))].flatMap((span) => {
    const own = warnings.filter((each) => each.span === span);
    return own.length >= checked.filter(({ rule }) => rule.span === span).length ? own[0] : [];
  });
}
