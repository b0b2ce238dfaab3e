import type { Word } from "../../notation/syntax.ts";
import { Failure, Faults } from "../../text/diagnostic.ts";
import type { Span } from "../../text/source.ts";
import { bySpecificity, coverageWarnings } from "../match/coverage.ts";
import { skeletonOf } from "../match/skeleton.ts";
import { Constructor, type Parameter, type Sort, type Type } from "../model/terms.ts";
import { named } from "../model/types.ts";
import { LIST, OPTION } from "../model/values.ts";
import { BUILTINS, type Builtin } from "../runtime/builtins.ts";
import { binding, type Procedure, type RuleVariable } from "../runtime/ir.ts";
import { CheckContext, type SharedCheckState } from "./context.ts";
import * as errors from "./errors.ts";
import { checkRule, describeFunction } from "./expressions.ts";
import { isConstructorName, typeOfLeft } from "./patterns.ts";
import type { DeclaredFunction, Entity, Scope } from "./scope.ts";
import { StrategyChecker } from "./strategies.ts";
import type { Case, Definition, SignatureSyntax, StrategySyntax } from "./syntax.ts";

/** Collects the checked definitions of all the files of a rule set. */
export interface DefinitionCollector extends SharedCheckState {
  readonly functions: Procedure[];
  readonly hooks: Map<Constructor, Procedure>;
  readonly strategies: Map<Constructor, Procedure>;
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
    new CheckContext(this.scope, this.collector, generics).with(procedure.parameters, (context) => {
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
      type: root instanceof Constructor ? named(root.sort, ...generics) : typeOfLeft(left, this.scope),
      span,
    };
    new CheckContext(this.scope, this.collector, generics).with([subject], (context) => {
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

  private strategy(syntax: StrategySyntax): void {
    const { scope, collector } = this;
    const con = scope.entities.get(syntax.name.text) as Constructor;
    collector.strategies.set(con, new StrategyChecker(syntax, con, scope, collector).procedure(this.faults));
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
