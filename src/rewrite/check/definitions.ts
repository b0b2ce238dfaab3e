import type { Word } from "../../notation/syntax.ts";
import { type Diagnostic, Failure, Faults } from "../../text/diagnostic.ts";
import type { Span } from "../../text/source.ts";
import { bySpecificity, coverageWarnings } from "../match/coverage.ts";
import { skeletonOf } from "../match/skeleton.ts";
import { Constructor, type Parameter, type RewriteTerm, type Sort, type Type } from "../model/terms.ts";
import { named, sortOf, unknown } from "../model/types.ts";
import { elementsOf, INT, LIST, listOf, NONE, OPTION, SOME } from "../model/values.ts";
import { BUILTINS, type Builtin, type BuiltinContext } from "../runtime/builtins.ts";
import {
  ANYTHING,
  binding,
  constant,
  type Expression,
  type Procedure,
  primitive,
  type RewriteRule,
  type RulePattern,
  type RuleVariable,
} from "../runtime/ir.ts";
import { CheckContext, type SharedCheckState } from "./context.ts";
import * as errors from "./errors.ts";
import { checkRule, describeFunction } from "./expressions.ts";
import { isConstructorName } from "./patterns.ts";
import type { DeclaredFunction, Entity, Scope } from "./scope.ts";
import type { Case, Definition, Phrase, SignatureSyntax, StrategySyntax } from "./syntax.ts";

/** Collects the checked definitions of all the files of a rule set. */
export interface DefinitionCollector extends SharedCheckState {
  readonly functions: Procedure[];
  readonly hooks: Map<Constructor, Procedure>;
  readonly strategies: Map<Constructor, Procedure>;
  readonly warnings: Diagnostic[];
  isInSystemFile(span: Span): boolean;
  /** Returns the implementation of a function that is marked `@host`. */
  hostFunction(declared: DeclaredFunction, scope: Scope): Builtin;
}

type Of<Kind> = Definition & { readonly kind: Kind };

/** Checks the definitions of one file, which may come in any order, and enters them in its scope. */
export function define(definitions: readonly Definition[], scope: Scope, collector: DefinitionCollector): void {
  new DefinitionChecker(scope, collector).run(definitions);
}

class DefinitionChecker {
  private readonly faults: Faults = new Faults();

  constructor(
    private readonly scope: Scope,
    private readonly collector: DefinitionCollector,
  ) {}

  run(definitions: readonly Definition[]): void {
    const each = <Kind extends Definition["kind"]>(kind: Kind, action: (definition: Of<Kind>) => void): void => {
      for (const definition of definitions)
        if (definition.kind === kind) this.faults.attempt(() => action(definition as Of<Kind>));
    };
    each("data", (data) => this.declareSort(data));
    this.faults.throwIfAny();
    each("data", (data) => this.declareConstructors(data));
    each("strategy", (strategy) => this.declareStrategy(strategy));
    each("signature", (signature) => this.declareFunction(signature));
    this.faults.throwIfAny();
    each("rule", (rule) => this.rule(rule));
    each("strategy", (strategy) => this.strategy(strategy));
    this.faults.throwIfAny();
    each("signature", ({ name }) => this.finishFunction(this.scope.entities.get(name.text) as DeclaredFunction));
    this.faults.throwIfAny();
  }

  private declareSort({ name, generics }: Of<"data">): void {
    const earlier = this.scope.sorts.get(name.text);
    if (earlier || /^(Int|String|Bool|List)$/.test(name.text))
      throw new Failure(errors.definedTwice(name, earlier?.span));
    const isOpen = name.text === "Strategy" && this.collector.isInSystemFile(name.span);
    this.scope.sorts.set(name.text, {
      name: name.text,
      parameters: parametersOf(generics),
      constructors: [],
      isOpen,
      span: name.span,
    });
  }

  private declareConstructors({ name, variants }: Of<"data">): void {
    const sort = this.scope.sorts.get(name.text) as Sort;
    for (const variant of variants) {
      this.declareConstructor(
        variant.name,
        sort,
        variant.fields.map((field) => this.scope.type(field, sort.parameters)),
      );
    }
  }

  private declareStrategy({ name, fields }: StrategySyntax): void {
    const sort = this.scope.strategies?.sorts.get("Strategy");
    if (!sort) throw new Failure(errors.strategiesNotUsed(name.span));
    this.declareConstructor(
      name,
      sort,
      fields.map(({ type }) => this.scope.type(type, [])),
    );
  }

  private declareConstructor(name: Word, sort: Sort, fields: readonly Type[]): void {
    if (!/^\p{Lu}[^.]*$/u.test(name.text)) throw new Failure(errors.wrongCase(name, "constructor"));
    this.enter(name, new Constructor(name.text, sort, fields, name.span));
  }

  private declareFunction({ name, generics: words, parameters, result, attributes }: SignatureSyntax): void {
    const { scope, collector } = this;
    if (isConstructorName(name.text)) throw new Failure(errors.wrongCase(name, "function"));
    const generics = parametersOf(words);
    const variables = parameters.map(
      ({ type, isLazy }): RuleVariable => ({ name: "", type: scope.type(type, generics), span: name.span, isLazy }),
    );
    const procedure: Procedure = { name: name.text, span: name.span, parameters: variables, rules: [] };
    const declared: DeclaredFunction = {
      kind: "function",
      generics,
      procedure,
      result: scope.type(result, generics),
      attributes,
    };
    if (attributes.includes("host")) declared.builtin = collector.hostFunction(declared, scope);
    if (attributes.includes("builtin")) {
      declared.builtin = this.collector.isInSystemFile(name.span) ? BUILTINS.get(name.text) : undefined;
      if (!declared.builtin) throw new Failure(errors.noSuchBuiltin(name));
    }
    this.enter(name, declared);
    if (!declared.builtin) collector.functions.push(procedure);
  }

  private enter(name: Word, entity: Entity): void {
    const earlier = this.scope.entities.get(name.text);
    if (earlier)
      throw new Failure(errors.definedTwice(name, "procedure" in earlier ? earlier.procedure.span : earlier.span));
    this.scope.entities.set(name.text, entity);
  }

  private rule(rule: Case): void {
    const { left } = rule;
    if (left.kind !== "name" || (isConstructorName(left.name.text) && this.scope.findEntity(left.name))) {
      this.hook(rule);
      return;
    }
    const { name, args = [] } = left;
    const declared = this.scope.entities.get(name.text);
    if (!declared || !("procedure" in declared) || declared.builtin) {
      throw new Failure(
        errors.ruleWithoutSignature(name, args.length, this.scope.findEntity(name) !== undefined, [
          ...this.scope.entities.keys(),
        ]),
      );
    }
    const { procedure, generics, result } = declared;
    if (args.length !== procedure.parameters.length)
      throw new Failure(errors.wrongArity(name, procedure.parameters.length, args.length));
    this.inContext(generics, procedure.parameters, (context) => {
      context.recordReference(name.span, procedure.span, name.text, () => describeFunction(declared));
      procedure.rules.push(checkRule(args, rule, procedure.parameters, result, context));
    });
  }

  /** Checks a hook: a rule for a constructor, which is tried on each term that the constructor builds. */
  private hook(rule: Case): void {
    const { hooks } = this.collector;
    const { left } = rule;
    const { span } = left;
    const root = left.kind === "name" ? this.scope.findEntity(left.name) : undefined;
    const generics = root instanceof Constructor ? root.sort.parameters : [];
    const subject: RuleVariable = {
      name: "",
      type: root instanceof Constructor ? named(root.sort, ...generics) : this.typeOfLeft(left),
      span,
    };
    this.inContext(generics, [subject], (context) => {
      const checked = checkRule([left], rule, [subject], subject.type, context);
      const con = skeletonOf(checked.patterns[0])?.head;
      if (!(con instanceof Constructor) || con.sort === LIST || con.sort === OPTION)
        throw new Failure(errors.notALeftSide(span));
      const procedure = hooks.get(con) ?? {
        name: con.name,
        span,
        parameters: [{ ...subject }],
        role: "hook",
        rules: [],
      };
      hooks.set(con, procedure);
      procedure.rules.push({ ...checked, patterns: [binding(subject, checked.patterns[0])] });
    });
  }

  /** Checks a strategy. Its procedure takes the reversed position and a value of any type, and returns an option. */
  private strategy({ name, fields, cases }: StrategySyntax): void {
    const con = this.scope.entities.get(name.text) as Constructor;
    const { span } = name;
    const captured = fields.map(
      (field, i): RuleVariable => ({ name: field.name.text, type: con.fields[i], span: field.name.span }),
    );
    const parameters = [named(LIST, named(INT)), unknown()].map((type): RuleVariable => ({ name: "", type, span }));
    const typed = cases.flatMap(
      (rule) => this.faults.attempt(() => this.strategyRule(rule, captured, parameters[0])) ?? [],
    );
    // The rules for one type take nothing away from those for another.
    for (const sort of new Set(typed.map((rule) => rule.sort))) {
      const sameSort = typed.flatMap((rule) => (rule.sort === sort ? rule.asWritten : []));
      this.collector.warnings.push(...coverageWarnings(sameSort, { span }, true));
    }
    const failure: RewriteRule = { patterns: [ANYTHING, ANYTHING], conditions: [], body: constant(NONE.bare), span };
    this.collector.strategies.set(con, {
      name: name.text,
      span,
      parameters,
      captured,
      role: "strategy",
      rules: [...typed.map(({ rule }) => rule), failure],
    });
  }

  private strategyRule(
    rule: Case,
    fields: readonly RuleVariable[],
    path: RuleVariable,
  ): { sort: Sort; asWritten: RewriteRule; rule: RewriteRule } {
    const { span } = rule.left;
    const subject: RuleVariable = { name: "", type: this.typeOfLeft(rule.left), span };
    const here: RuleVariable = { name: "here", type: path.type, span };
    return this.inContext([], [subject, here, ...fields], (context) => {
      const asWritten = checkRule([rule.left], rule, [subject], subject.type, context);
      const { patterns, conditions, body } = asWritten;
      const sort = sortOf(subject.type);
      if (sort?.parameters.length !== 0) throw new Failure(errors.strategyOfUnknownType(span, subject.type));
      const isTyped = skeletonOf(patterns[0])?.head instanceof Constructor;
      const pattern: RulePattern = binding(
        subject,
        isTyped ? patterns[0] : { kind: "typed", sort, inner: patterns[0] },
      );
      const position: Expression = primitive(reversed, [{ kind: "variable", variable: path }], span);
      const first = here.isUsed ? [{ kind: "match", pattern: binding(here), value: position } as const] : [];
      const some = context.construct(SOME, [body], span);
      return {
        sort,
        asWritten,
        rule: { patterns: [ANYTHING, pattern], conditions: [...first, ...conditions], body: some, span },
      };
    });
  }

  /** Returns the type of a left side, as far as the root of the pattern shows it. */
  private typeOfLeft(left: Phrase): Type {
    if (left.kind === "alias") return this.typeOfLeft(left.inner);
    if (left.kind === "typed") return this.scope.type(left.type, []);
    const con =
      left.kind === "name" && isConstructorName(left.name.text) ? this.scope.findEntity(left.name) : undefined;
    return con instanceof Constructor && con.sort.signature ? named(con.sort) : unknown();
  }

  private inContext<T>(
    generics: readonly Parameter[],
    variables: readonly RuleVariable[],
    action: (context: CheckContext) => T,
  ): T {
    const context = new CheckContext(this.scope, this.collector, generics);
    for (const variable of variables) context.declare(variable);
    context.deriveFrom(variables);
    const result = action(context);
    for (const check of context.postponed) check();
    return result;
  }

  private finishFunction({ procedure, attributes, builtin }: DeclaredFunction): void {
    if (builtin) return;
    if (procedure.rules.length === 0) throw new Failure(errors.noRules(procedure.span, procedure.name));
    if (attributes.includes("specific")) procedure.rules = bySpecificity(procedure.rules, procedure.name);
    this.collector.warnings.push(...coverageWarnings(procedure.rules, procedure, attributes.includes("partial")));
  }
}

function parametersOf(words: readonly Word[]): Parameter[] {
  return words.map(({ text }) => ({ kind: "parameter", name: text }));
}

function reversed(_: BuiltinContext, list: RewriteTerm): RewriteTerm {
  return listOf(elementsOf(list).reverse());
}
