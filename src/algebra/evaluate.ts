import { checkBrackets } from "../cata/brackets.ts";
import { compose } from "../cata/operators/compose.ts";
import { invert } from "../cata/operators/invert.ts";
import {
  addTransformations,
  overwrite,
  renameSource,
  renameTarget,
  restrictTransformation,
} from "../cata/operators/operators.ts";
import { identity, Transformation } from "../cata/transformation.ts";
import { prefixedWords } from "../grammar/hints/literal-hints.ts";
import { Language } from "../grammar/language.ts";
import { addLanguages } from "../grammar/operators/add.ts";
import { oldName, type Renaming, renameLanguage } from "../grammar/operators/rename.ts";
import { restrictLanguage } from "../grammar/operators/restrict.ts";
import { readTerm } from "../notation/read.ts";
import { decodePath } from "../notation/strings.ts";
import type { TermSort, TermSyntax, Word } from "../notation/syntax.ts";
import { both, type Diagnostic, Failure, mapAll } from "../text/diagnostic.ts";
import type { Source, Span } from "../text/source.ts";
import {
  baseOfBothSorts,
  fileCycle,
  fileNotFound,
  nameAlone,
  nestedTooDeeply,
  nothingThere,
  productionWithoutRule,
  renamingSides,
  rulesAsTerm,
  unboundVariable,
  wrongSort,
} from "./errors.ts";
import { type DeclaredLanguage, declareLanguage } from "./language.ts";
import { declareTransformation } from "./transformation.ts";

/** Where included files come from. */
export interface Files {
  /** The file that `name` means in `from`; the same object each time for the same file. */
  open(name: string, from: Source): Source | undefined;
  /** The names that `open` would find from there, for a suggestion. */
  namesNear(name: string, from: Source): string[];
  /** The syntax of a whole file, if it need not be parsed. */
  syntaxOf?(source: Source): TermSyntax | undefined;
  /** To keep values from one reduction to the next. A file that is found here adds no sums, middles or warnings. */
  readonly finished?: Finished;
}

export type Finished = WeakMap<Source, { value: Value; span: Span } | Failure>;

/** Two languages that `+` or `<<` brought together. */
export interface Sum {
  readonly left: Language;
  readonly right: Language;
  readonly at: Span;
}

/** What the left side of an `o` reads, which holds all that the right side writes; or what an `inv` reads. */
export interface Middle {
  readonly isInverse?: boolean;
  readonly language: Language;
  readonly at: Span;
}

/** A `(| … |)` as it was written, with the places of its opening bracket and of its target. */
export interface WrittenConstant {
  readonly value: Transformation;
  readonly at: Span;
  readonly targetAt: Span;
}

export interface Reduced {
  readonly constant: Language | Transformation;
  /** What the constant no longer shows of the term, in the order of evaluation. */
  readonly sums: readonly Sum[];
  readonly middles: readonly Middle[];
  readonly constants?: readonly WrittenConstant[];
  /** The languages from which a `\` has removed something. */
  readonly restricted?: readonly Language[];
  readonly warnings: readonly Diagnostic[];
  /** The start of the term, for faults that have no better place. */
  readonly span: Span;
}

/** Told the value of each subterm, in included files too, after those of its parts. */
export type Observer = (term: TermSyntax, value: Language | Transformation) => void;

/** Reduces the term in `source`, or in a `range` of it, to a constant, or fails with all its independent faults. */
export function reduce(source: Source, files: Files, observe?: Observer, range?: Span): Reduced {
  const evaluator = new Evaluator(files, observe);
  try {
    const { value, span } = evaluator.file(source, source.span(0), range);
    const constant = value instanceof Transformation ? value : asLanguage(value, span);
    if (constant instanceof Transformation) checkBrackets(constant);
    const { sums, middles, constants, restricted, warnings } = evaluator;
    return { constant, sums, middles, constants, restricted, warnings, span: source.span(span.start) };
  } catch (thrown) {
    if (thrown instanceof RangeError) throw new Failure(nestedTooDeeply(source.span(0)));
    throw thrown;
  }
}

type Value = DeclaredLanguage | Transformation;

/** The paper keeps the variables of `let` and of `letx` apart, so one name may be both. */
interface Binding {
  readonly name: string;
  readonly sort: TermSort;
  /** Absent if its term has a fault, which is reported once, there. */
  readonly value: Value | undefined;
}

type Scope = readonly Binding[];

/** The rules of Figures 3 and 4, one case each. */
class Evaluator {
  readonly warnings: Diagnostic[] = [];
  readonly sums: Sum[] = [];
  readonly middles: Middle[] = [];
  readonly constants: WrittenConstant[] = [];
  readonly restricted: Language[] = [];
  private readonly finished: Finished;
  private readonly underway: Source[] = [];

  constructor(
    private readonly files: Files,
    private readonly observe?: Observer,
  ) {
    this.finished = files.finished ?? new WeakMap();
  }

  file(source: Source, includedAt: Span, range?: Span): { value: Value; span: Span } {
    const cycle = this.underway.indexOf(source);
    if (cycle >= 0)
      throw new Failure(
        fileCycle(
          includedAt,
          [...this.underway.slice(cycle), source].map(({ name }) => name),
        ),
      );
    // One file may hold many ranges, each with its own value.
    const finished: Finished = range ? new WeakMap() : this.finished;
    const known = finished.get(source);
    if (known instanceof Failure) throw known;
    if (known) return known;
    this.underway.push(source);
    try {
      const term = (!range && this.files.syntaxOf?.(source)) || readTerm(source, range);
      const result = { value: this.evaluate(term, []), span: term.span };
      finished.set(source, result);
      return result;
    } catch (thrown) {
      if (thrown instanceof Failure) finished.set(source, thrown);
      throw thrown;
    } finally {
      this.underway.pop();
    }
  }

  /** `sort` is what the context wants, if it can tell. */
  private evaluate(term: TermSyntax, scope: Scope, sort?: TermSort): Value {
    const value = this.byKind(term, scope, sort);
    this.observe?.(term, value instanceof Transformation ? value : value.language);
    return value;
  }

  private byKind(term: TermSyntax, scope: Scope, sort?: TermSort): Value {
    switch (term.kind) {
      case "language":
        return declareLanguage(term.declarations);
      case "zero":
        return identity(new Language());
      case "transformation": {
        const [source, target] = both(
          () => this.language(term.source, scope),
          () => this.language(term.target, scope),
        );
        const value = declareTransformation(term, source, target, term.span, this.warnings);
        const at = { ...term.span, end: term.span.start + "(|".length };
        this.constants.push({ value, at, targetAt: term.target.span });
        return value;
      }
      case "extend":
        return this.extend(term, scope);
      case "variable":
        return lookUp(term.name, term.span, scope, sort);
      case "file":
        return this.include(term.name);
      case "call":
        if (term.name === "idx") return identity(this.language(term.argument, scope));
        if (term.name === "inv") return this.inverse(term.argument, scope, term.span);
        return plain(this.transformation(term.argument, scope)[term.name === "src" ? "source" : "target"]);
      case "let": {
        let value: Value | undefined;
        const bind = (): void => {
          value = this.sorted(term.value, scope, term.sort);
        };
        return both(bind, () =>
          this.evaluate(term.body, [...scope, { name: term.name, sort: term.sort, value }], sort),
        )[1];
      }
      case "rename":
        return this.rename(term, scope);
      case "binary":
        return this.binary(term, scope, sort);
    }
  }

  private binary({ operator, at, left, right }: TermSyntax & { kind: "binary" }, scope: Scope, sort?: TermSort): Value {
    if (operator === "o" || operator === "<<") {
      const [x, y] = both(
        () => this.transformation(left, scope),
        () => this.transformation(right, scope),
      );
      if (operator === "o") this.middles.push({ language: x.source, at });
      else this.noteSum(x, y, at);
      return operator === "o" ? compose(x, y, at) : overwrite(x, y, at);
    }
    if (operator === "\\") {
      const [whole, part] = both(
        () => this.evaluate(left, scope, sort),
        () => this.sorted(right, scope, "language") as DeclaredLanguage,
      );
      const language = whole instanceof Transformation ? whole.source : asLanguage(whole, left.span);
      for (const [name, span] of part.alone) this.warnIfAbsent(span, "remove", name, language);
      this.restricted.push(language);
      const removal = { language: part.language, names: new Set(part.alone.keys()) };
      return whole instanceof Transformation
        ? restrictTransformation(whole, removal, at)
        : plain(restrictLanguage(language, removal, at));
    }
    let wanted = sort;
    const evaluateLeft = (): Value => {
      const value = this.evaluate(left, scope, sort);
      wanted = sortOf(value);
      return value;
    };
    const [x, y] = both(evaluateLeft, () => this.evaluate(right, scope, wanted));
    this.noteSum(x, y, at);
    if (x instanceof Transformation && y instanceof Transformation) return addTransformations(x, y, at);
    if (x instanceof Transformation || y instanceof Transformation) {
      // Most often an idx(…) is missing, so the language is blamed unless the context asks for one.
      const blamed = sort ?? "transformation";
      throw new Failure(wrongSort(sortOf(x) === blamed ? right.span : left.span, blamed));
    }
    return { language: addLanguages(x.language, y.language, at), alone: new Map([...x.alone, ...y.alone]) };
  }

  /** Figure 1 of the paper: `idx(L) + (| { … } -> L rules |)`, followed by the base if that is a transformation. */
  private extend({ base, typing, declarations, span }: TermSyntax & { kind: "extend" }, scope: Scope): Transformation {
    const at = span.source.span(span.start, span.start + "extend".length);
    const sorts = new Set(
      scope.flatMap(({ name, sort }) => (base.kind === "variable" && name === base.name ? sort : [])),
    );
    if (base.kind === "variable" && sorts.size > 1) throw new Failure(baseOfBothSorts(base.span, base.name));
    const [value, added] = both(
      () => this.evaluate(base, scope),
      () => asLanguage(declareLanguage(declarations, true), span),
    );
    const host = value instanceof Transformation ? value.source : asLanguage(value, base.span);
    const productions = declarations.filter((each) => each.kind === "production");
    const rules = mapAll(productions, ({ head, rule }) => {
      if (!rule) throw new Failure(productionWithoutRule(head.span));
      return rule;
    });
    const [unchanged, macros] = [
      identity(host),
      declareTransformation({ typing, rules }, added, host, span, this.warnings),
    ];
    this.warnings.push(...prefixedWords(added, host));
    this.noteSum(unchanged, macros, at);
    const extended = addTransformations(unchanged, macros, at);
    if (!(value instanceof Transformation)) return extended;
    this.middles.push({ language: host, at });
    return compose(value, extended, at);
  }

  private inverse(argument: TermSyntax, scope: Scope, span: Span): Transformation {
    const at = span.source.span(span.start, span.start + "inv".length);
    const inverse = invert(this.transformation(argument, scope), at, this.warnings);
    this.middles.push({ language: inverse.source, at, isInverse: true });
    return inverse;
  }

  private noteSum(x: Value, y: Value, at: Span): void {
    const [lefts, rights] = [x, y].map((each) => ("language" in each ? [each.language] : [each.source, each.target]));
    if (lefts.length === rights.length) this.sums.push(...lefts.map((left, i) => ({ left, right: rights[i], at })));
  }

  private rename({ term, source, target, span }: TermSyntax & { kind: "rename" }, scope: Scope): Value {
    const value = this.evaluate(term, scope, target ? "transformation" : "language");
    if (value instanceof Transformation !== Boolean(target)) {
      throw new Failure(renamingSides({ ...span, start: term.span.end }, sortOf(value)));
    }
    const present = (language: Language, renaming: Renaming): Renaming => {
      this.warnIfAbsent(renaming.span, "rename", oldName(renaming), language);
      return renaming;
    };
    if (!(value instanceof Transformation)) {
      return plain(
        source.reduce((l, renaming) => renameLanguage(l, present(l, renaming)), asLanguage(value, term.span)),
      );
    }
    const renamed = source.reduce((x, renaming) => renameSource(x, present(x.source, renaming)), value);
    return (target ?? []).reduce((x, renaming) => renameTarget(x, present(x.target, renaming)), renamed);
  }

  private include(word: Word): Value {
    const name = decodePath(word);
    const from = word.span.source;
    if (name.endsWith(".rw")) throw new Failure(rulesAsTerm(word.span));
    const source = this.files.open(name, from);
    if (!source) throw new Failure(fileNotFound(word.span, name, this.files.namesNear(name, from)));
    return this.file(source, word.span).value;
  }

  private sorted(term: TermSyntax, scope: Scope, sort: TermSort): Value {
    const value = this.evaluate(term, scope, sort);
    if (sortOf(value) !== sort) throw new Failure(wrongSort(term.span, sort));
    return value;
  }

  private language(term: TermSyntax, scope: Scope): Language {
    return asLanguage(this.evaluate(term, scope, "language"), term.span);
  }

  private transformation(term: TermSyntax, scope: Scope): Transformation {
    return this.sorted(term, scope, "transformation") as Transformation;
  }

  private warnIfAbsent(at: Span, verb: "remove" | "rename", name: string, language: Language): void {
    const isThere =
      [language.productions, language.dropped, language.tokens].some((each) => each.has(name)) ||
      (verb === "rename" && language.names.has(name));
    if (!isThere) this.warnings.push(nothingThere(at, verb, name, language));
  }
}

function lookUp(name: string, at: Span, scope: Scope, sort: TermSort | undefined): Value {
  const named = scope.filter((binding) => binding.name === name);
  const binding = named.findLast((each) => each.sort === sort) ?? named.at(-1);
  if (!binding)
    throw new Failure(
      unboundVariable(
        at,
        name,
        scope.map((each) => each.name),
      ),
    );
  if (!binding.value) throw new Failure([]);
  return binding.value;
}

function sortOf(value: Value): TermSort {
  return value instanceof Transformation ? "transformation" : "language";
}

function plain(language: Language): DeclaredLanguage {
  return { language, alone: new Map() };
}

function asLanguage(value: Value, at: Span): Language {
  if (value instanceof Transformation) throw new Failure(wrongSort(at, "language"));
  if (value.alone.size > 0) throw new Failure(Array.from(value.alone.values(), nameAlone));
  return value.language;
}
