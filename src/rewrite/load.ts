import { fileCycle, fileNotFound, nestedTooDeeply } from "../algebra/errors.ts";
import { type Files, type Reduced, reduce } from "../algebra/evaluate.ts";
import { Transformation } from "../cata/transformation.ts";
import type { Language } from "../grammar/language.ts";
import { decodePath } from "../notation/strings.ts";
import { parserFor } from "../parser/parser.ts";
import { KIND, NODE_SIZE, type ParseTree } from "../parser/tree/parse-tree.ts";
import { type Diagnostic, Failure, Faults, resultOrFailure } from "../text/diagnostic.ts";
import { DEFAULT_LIMITS, limits, setLimits } from "../text/limits.ts";
import { Source, type Span, textAt } from "../text/source.ts";
import { CheckContext } from "./check/context.ts";
import { type DefinitionCollector, define } from "./check/definitions.ts";
import { type Notation, readDefinitions } from "./check/read.ts";
import { type DeclaredFunction, type NameReference, Scope, type Translation } from "./check/scope.ts";
import type { Definition } from "./check/syntax.ts";
import { translator } from "./check/translator.ts";
import { type Compiled, compile } from "./codegen/compile.ts";
import { engineLimitExceeded, rulesNamed, transformationUnnamed } from "./errors.ts";
import { type HostFunctions, type HostMapping, hostFunction } from "./host.ts";
import { coverageWarnings } from "./match/coverage.ts";
import { LanguageSignature } from "./model/signature.ts";
import { Signatures } from "./model/signatures.ts";
import type { Constructor, RewriteTerm, Signature, Value } from "./model/terms.ts";
import { NONE, OPTION, SOME } from "./model/values.ts";
import type { Builtin } from "./runtime/builtins.ts";
import type { Procedure, RewriteRule } from "./runtime/ir.ts";
import { Machine } from "./runtime/machine.ts";

export interface RuleFiles extends Files {
  /** Returns a file of the library, even if the user has a file of that name. */
  shipped(name: string): Source;
}

export interface RuleSetOptions {
  readonly host?: HostFunctions;
  readonly mapping?: HostMapping;
  readonly isTraced?: boolean;
  /** Whether runs leave out what `warn` notes. */
  readonly isQuiet?: boolean;
  /** Each use of a name is added to this array, even if the rules have faults. */
  readonly references?: NameReference[];
  /** The signature of rw.l. It is given when sugar.rw is loaded, so that the grammar is not read again. */
  readonly notation?: Signature;
}

/** The system files define the rule language itself. Their rules are left out of traces. */
const SYSTEM_FILES: readonly string[] = ["prelude.rw", "strategies.rw", "maps.rw"];

/** The productions of rw.l that sugar.rw removes. */
const SUGAR_PRODUCTIONS: readonly string[] = ["Atom.tuple", "Type.tuple", "Or.or", "And.and"];

/** A checked `.rw` file, together with all the files that it uses. */
export class RuleSet implements DefinitionCollector {
  readonly functions: Procedure[] = [];
  readonly hooks: Map<Constructor, Procedure> = new Map();
  readonly strategies: Map<Constructor, Procedure> = new Map();
  readonly warnings: Diagnostic[] = [];
  readonly reservedNames: Set<string> = new Set();
  readonly scope: Scope;
  /** The terms of the algebra that it uses. */
  readonly terms: Reduced[] = [];
  private readonly prelude: Scope;
  private readonly finished: Map<Source, Scope | Failure> = new Map();
  private readonly loading: Source[] = [];
  /** What the term of each `use` stands for: a rule file, or a term of the algebra. */
  private readonly uses: Map<Definition, Source | Reduced | Failure> = new Map();
  private readonly signatures: Signatures = new Signatures();
  private readonly translators: { key: readonly unknown[]; procedure: Procedure }[] = [];
  private readonly systemFiles: ReadonlySet<Source>;
  private compiled: Compiled | undefined;

  constructor(
    source: Source,
    private readonly files: RuleFiles,
    private readonly options: RuleSetOptions = {},
  ) {
    this.systemFiles = new Set(SYSTEM_FILES.map((name) => files.shipped(name)));
    try {
      this.resolveUses([files.shipped("prelude.rw"), source]);
      this.prelude = this.file(files.shipped("prelude.rw"), source.span(0));
      this.scope = this.file(source, source.span(0));
    } catch (thrown) {
      throw thrown instanceof RangeError ? new Failure(nestedTooDeeply(source.span(0))) : thrown;
    }
  }

  /** Runs `action`, which may call the rules' functions, within one budget of steps. A failure has all that was reported. */
  run<T>(
    input: ParseTree | undefined,
    action: (call: Compiled["call"], machine: Machine) => T,
    tracer?: (line: string) => void,
  ): T {
    const machine = new Machine(input, this.reservedNames, tracer, this.options.isQuiet);
    try {
      this.compiled ??= compile(this, Boolean(this.options.isTraced));
      const { call } = this.compiled;
      const result = this.compiled.on(machine, () => action(call, machine));
      machine.finish();
      return result;
    } catch (thrown) {
      const failure = thrown instanceof RangeError ? new Failure(engineLimitExceeded(thrown.message)) : thrown;
      if (!(failure instanceof Failure)) throw thrown;
      // A place in the prelude tells the user less than the one that the caller will give.
      throw new Failure(
        machine.reports
          .inOrder(failure.diagnostics)
          .map((each) => (each.span && this.isInSystemFile(each.span) ? { ...each, span: undefined } : each)),
      );
    }
  }

  isInSystemFile({ source }: Span): boolean {
    return this.systemFiles.has(source);
  }

  hostFunction(declared: DeclaredFunction, scope: Scope): Builtin {
    return hostFunction(declared, scope, this.options.host, this.options.mapping);
  }

  checkCoverage(rules: readonly RewriteRule[], span: Span): void {
    this.warnings.push(...coverageWarnings(rules, { span }, false));
  }

  translator(translation: Translation, from: Signature, to: Signature, at: Span): Procedure {
    const key = [translation, from, to];
    const known = this.translators.find((each) => each.key.every((part, i) => part === key[i]));
    const procedure =
      known?.procedure ?? translator(translation, from, to, at, new CheckContext(this.prelude, this, []));
    if (!known) this.translators.push({ key, procedure });
    return procedure;
  }

  /**
   * Finds all languages before any rule is checked, since a later `use` may bring a newer edition of one. Faults are
   * kept, to be reported when their file is read.
   */
  private resolveUses(roots: readonly Source[]): void {
    const sources = new Set(roots);
    for (const source of sources) {
      const definitions = resultOrFailure(() => definitionsIn(source, this.files));
      for (const each of definitions instanceof Failure ? [] : definitions) {
        if (each.kind !== "use" || (this.options.notation && !isRuleFile(each.term))) continue;
        const used = resultOrFailure(() => this.resolve(each));
        this.uses.set(each, used);
        if (used instanceof Source) sources.add(used);
        else if (!(used instanceof Failure)) this.signatures.add(languageOfTypes(used), each.term);
      }
    }
  }

  private resolve({ name, term }: Definition & { kind: "use" }): Source | Reduced {
    if (!isRuleFile(term)) return reduce(term.source, this.files, undefined, term);
    if (name) throw new Failure(rulesNamed(name.span));
    const path = decodePath({ text: textAt(term), span: term });
    const source = this.files.open(path, term.source);
    if (!source) throw new Failure(fileNotFound(term, path, this.files.namesNear(path, term.source)));
    return source;
  }

  private file(source: Source, usedAt: Span): Scope {
    const { loading, finished } = this;
    const cycle = loading.indexOf(source);
    if (cycle >= 0)
      throw new Failure(
        fileCycle(
          usedAt,
          [...loading.slice(cycle), source].map(({ name }) => name),
        ),
      );
    if (!finished.has(source)) {
      loading.push(source);
      try {
        finished.set(source, this.read(source));
      } catch (thrown) {
        if (!(thrown instanceof Failure)) throw thrown;
        finished.set(source, thrown);
      }
      loading.pop();
    }
    const result = finished.get(source) as Scope | Failure;
    if (result instanceof Failure) throw result;
    return result;
  }

  private read(source: Source): Scope {
    const definitions = definitionsIn(source, this.files);
    const scope = new Scope(source, this.prelude, this.options.references ?? []);
    if (!this.prelude) {
      scope.sorts.set(OPTION.name, OPTION);
      for (const con of [NONE, SOME]) scope.entities.set(con.name, con);
    }
    const faults = new Faults();
    for (const each of definitions) if (each.kind === "use") faults.attempt(() => this.use(each, scope));
    faults.throwIfAny();
    define(definitions, scope, this);
    return scope;
  }

  private use(definition: Definition & { kind: "use" }, scope: Scope): void {
    const { name, term } = definition;
    if (this.options.notation && !isRuleFile(term)) {
      scope.languages.push({ signature: this.options.notation, term });
      return;
    }
    const used = this.uses.get(definition) as Source | Reduced | Failure;
    if (used instanceof Failure) throw used;
    if (used instanceof Source) {
      const file = this.file(used, term);
      for (const each of [file, ...file.used]) scope.used.add(each);
      return;
    }
    const { constant } = used;
    const signature = this.signatures.of(languageOfTypes(used));
    this.terms.push(used);
    this.warnings.push(...used.warnings);
    if (!(constant instanceof Transformation)) {
      scope.languages.push({ signature, term, qualifier: name?.text });
      return;
    }
    if (!name) throw new Failure(transformationUnnamed(term));
    scope.entities.set(name.text, {
      kind: "transformation",
      name: name.text,
      transformation: constant,
      target: signature,
      span: name.span,
    });
    scope.languages.push({ signature, term, qualifier: name.text, isHidden: true });
  }
}

function isRuleFile(term: Span): boolean {
  return /^"[^"]*\.rw"$/.test(textAt(term));
}

/** A transformation brings the types of its target. */
function languageOfTypes({ constant }: Reduced): Language {
  return constant instanceof Transformation ? constant.target : constant;
}

const notations: WeakMap<Source, Notation> = new WeakMap();
const readFiles: WeakMap<Source, Definition[]> = new WeakMap();

export function definitionsIn(source: Source, files: RuleFiles): Definition[] {
  if (!readFiles.has(source)) readFiles.set(source, readDefinitions(source, notationIn(files)));
  return readFiles.get(source) as Definition[];
}

export function notationIn(files: RuleFiles): Notation {
  const grammar = files.shipped("rw.l");
  if (!notations.has(grammar)) notations.set(grammar, notationOf(grammar, files));
  return notations.get(grammar) as Notation;
}

/** sugar.rw and the files that it uses contain no syntactic sugar, so they can be read without it. */
function notationOf(grammar: Source, files: RuleFiles): Notation {
  const signature = new LanguageSignature(reduce(grammar, files).constant as Language);
  const { rules } = parserFor(signature.language).tables.grammar;
  const isSugar = rules.map(({ production }) => SUGAR_PRODUCTIONS.includes(production?.key ?? ""));
  let sugar: RuleSet | undefined;
  return {
    signature,
    desugared(term: RewriteTerm, tree: ParseTree): RewriteTerm {
      if (!tree.nodes.some((kind, i) => i % NODE_SIZE === KIND && isSugar[kind])) return term;
      sugar ??= new RuleSet(files.shipped("sugar.rw"), files, { notation: signature });
      const { procedure } = sugar.scope.entities.get("main") as DeclaredFunction;
      // The user's limits on a run are meant for the user's rules.
      const before = setLimits({ ...limits(), steps: DEFAULT_LIMITS.steps, memory: DEFAULT_LIMITS.memory });
      try {
        return sugar.run(tree, (call): Value => call(procedure, [term])) as RewriteTerm;
      } finally {
        setLimits(before);
      }
    },
  };
}
