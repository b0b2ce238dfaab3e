import { type Reduced, reduce } from "../algebra/evaluate.ts";
import { parseProgram, runnerFor, startFor, transformationOf } from "../algebra/operations.ts";
import { Check } from "../ambiguity/check.ts";
import { atMost } from "../ambiguity/provers/prover.ts";
import { idleDeclarations } from "../ambiguity/report/declarations.ts";
import { describeFindings, summaryOf } from "../ambiguity/report/report.ts";
import type { Language } from "../grammar/language.ts";
import { printConstant } from "../notation/print.ts";
import { printAbstractSyntax } from "../notation/print-parse-tree.ts";
import type { TermSyntax } from "../notation/syntax.ts";
import { type RuleFiles, RuleSet } from "../rewrite/load.ts";
import { rewriter } from "../rewrite/rewriter.ts";
import { joined } from "../text/builder.ts";
import { type Diagnostic, Failure, resultOrFailure } from "../text/diagnostic.ts";
import { render } from "../text/render.ts";
import { Source, type Span } from "../text/source.ts";
import { didYouMean } from "../text/words.ts";
import type { Origins } from "../unparser/source-maps/origins.ts";
import {
  libraryFileInTerm,
  noDefaultTerm,
  notForRules,
  notInGradedFolder,
  outputHasNoLanguage,
  severalProjectTerms,
} from "./errors.ts";
import { type Example, type Expectation, placeInFile, type Section } from "./file.ts";

export interface Result {
  readonly expectation: Expectation;
  readonly passed: boolean;
  readonly actual: string;
  /** Whether there was a fault where a result is expected, or the reverse. An update cannot fix that. */
  readonly isOtherKind: boolean;
  /** Whether a fault of the term or the start kept the example from running. `actual` is then that fault. */
  readonly isBlocked: boolean;
  /** Why there is nothing to compare, such as that a program does not compile. `actual` then has the details. */
  readonly reason?: string;
  /** Set for a `--- prints` until its program has been run. `passed` then says only that there is a program. */
  readonly isNotRun?: boolean;
  readonly program?: Program;
}

/** The output of a transformation, with what it takes to run it. */
export interface Program {
  readonly text: string;
  readonly language: Language;
  /** Its offsets count from the start of the input section. */
  readonly origins: Origins | undefined;
}

export interface ExampleEnvironment {
  readonly files: RuleFiles;
  /** The example file's name without its folder and its ending. */
  readonly stem: string;
  isShipped(source: Source): boolean;
  /** The terms of the project that the example file belongs to. */
  readonly projectTerms?: readonly ProjectTerm[];
  /** If there is one, the files that an example names as its term come from it alone. */
  readonly graded?: GradedFolder;
}

export interface ProjectTerm {
  /** The name that opens it. */
  readonly file: string;
  readonly start?: string;
}

export interface GradedFolder {
  readonly name: string;
  open(name: string): Source | undefined;
  namesNear(name: string): string[];
  /** The path of a file of one of these names that lies in some other subfolder, where it does not count. */
  misplaced(names: readonly string[]): string | undefined;
}

/** The file that is tested by an example that names no term. */
export interface DefaultTerm {
  readonly source: Source;
  readonly start?: string;
}

/** A `check` section counts work, not time, so that it says the same on every machine. */
const CHECK_WORK: number = 3_000_000;

/** Runs the examples of one file. Those with the same term and files reduce it once. */
export class Runner {
  private readonly terms: Map<string, Reduced | RuleSet | Failure> = new Map();
  /** The sections that terms and their files were read from. */
  private readonly sections: Map<Source, Section> = new Map();

  constructor(private readonly environment: ExampleEnvironment) {}

  /**
   * Finds the term for examples that name none: a file of the user's with the same stem as the example file, or else
   * the project's term, or else the library's file of that stem.
   */
  defaultTerm({ span, files }: Example): DefaultTerm {
    const { stem, projectTerms = [], graded, isShipped } = this.environment;
    const at = span.source.span(0);
    const open = (name: string): Source | undefined =>
      graded && !files.some(({ argument }) => argument === name)
        ? graded.open(name)
        : this.filesWith(files).open(name, span.source);
    const names = [".x", ".rw", ".l"].map((ending) => stem + ending);
    const found = names.flatMap((name) => open(name) ?? []);
    const own = found.find((source) => graded || !isShipped(source));
    if (own) return { source: own, start: projectTerms.find(({ file }) => open(file) === own)?.start };
    const ofProject = [...new Set(projectTerms.map(({ file }) => file))];
    if (ofProject.length > 1 && found.length === 0) throw new Failure(severalProjectTerms(at, ofProject));
    const source = ofProject.length === 1 ? open(ofProject[0]) : found[0];
    if (source) return { source, start: ofProject.length === 1 ? projectTerms[0].start : undefined };
    const tried = [...new Set([...names, ...ofProject])];
    throw new Failure(
      graded ? notInGradedFolder(at, tried, graded.name, graded.misplaced(tried)) : noDefaultTerm(at, tried),
    );
  }

  /** Reduces the term of an example before `run`, which reports its faults. */
  preload(example: Example): void {
    this.tryLoading(example);
  }

  /** The warnings about the term of an example, as they are printed. */
  termWarnings(example: Example): string {
    const loaded = this.tryLoading(example);
    return loaded instanceof Failure ? "" : rendered(loaded.warnings.map((each) => this.inFile(each)));
  }

  run(example: Example): Result[] {
    return example.expectations.map((expectation) => {
      const observe = resultOrFailure(() => this.prepare(example, expectation));
      if (observe instanceof Failure)
        return blocked(
          expectation,
          observe.diagnostics.map((each) => this.inFile(each)),
        );
      const seen = resultOrFailure(observe);
      const isOtherKind = seen instanceof Failure !== (expectation.kind === "error");
      if (typeof seen !== "string" && !(seen instanceof Failure))
        return { expectation, actual: "", isOtherKind, isBlocked: false, passed: true, isNotRun: true, program: seen };
      const actual = trimmed(
        seen instanceof Failure
          ? rendered(isOtherKind ? seen.diagnostics.map(withStartAsHeader) : seen.diagnostics)
          : seen,
      );
      const passed = !isOtherKind && matches(expectation, actual);
      return { expectation, actual, isOtherKind, isBlocked: false, passed };
    });
  }

  /**
   * Loads what an expectation needs, and throws the faults that it is not about. The returned function computes the
   * text, or throws the fault, that is compared with the expectation. For `--- prints` it computes the program.
   */
  private prepare(example: Example, expectation: Expectation): () => string | Program {
    const { kind, input } = expectation;
    const { source, start: usualStart } = this.termFor(example);
    if (isRules(source, example)) return this.prepareRules(source, example, expectation);
    if (kind === "error" && !input) {
      return (): string => {
        runnerFor(this.termOf(source, example), { start: usualStart, layout: "keep", warns: false });
        return "";
      };
    }
    const reduced = this.termOf(source, example);
    const { constant, span } = reduced;
    if (kind === "reduced") return (): string => printConstant(constant);
    if (kind === "check") return (): string => this.check(reduced);
    if (!input) return (): string => rendered(reduced.warnings);
    const start = startFor(reduced, input.argument ?? usualStart, input.argument ? input.header : span);
    const program = new Source("input", input.text);
    if (kind === "tree") return (): string => joined(printAbstractSyntax(parseProgram(reduced, program, start)));
    const layout = kind === "canonical" || kind === "pretty" ? kind : "keep";
    const transpile = runnerFor(reduced, { start, layout, warns: true, tracksOrigins: kind === "prints" });
    if (kind === "prints") {
      return (): Program => {
        const { output, origins } = transpile(program);
        return { text: output, language: transformationOf(reduced).target, origins };
      };
    }
    return (): string => (kind === "warnings" ? rendered(transpile(program).warnings) : transpile(program).output);
  }

  private prepareRules(source: Source, example: Example, { kind, input, header }: Expectation): () => string | Program {
    const load = (): RuleSet => this.rulesOf(source, example);
    if (kind === "reduced" || kind === "check" || kind === "tree") throw new Failure(notForRules(header, kind));
    if (!input && kind === "error") return (): string => rendered(load().warnings);
    const rules = load();
    if (!input) return (): string => rendered(rules.warnings);
    const layout = kind === "canonical" || kind === "pretty" ? kind : "keep";
    // After `--- input`, a function's name says what to run, and any other name where to start.
    const isMain =
      input.argument !== undefined && rules.scope.findSort({ text: input.argument, span: header }) === undefined;
    const tracksOrigins = kind === "prints";
    const { rewrite } = rewriter(rules, { layout, tracksOrigins, [isMain ? "main" : "start"]: input.argument });
    const program = new Source("input", input.text);
    if (kind === "warnings") {
      return (): string => {
        const result = resultOrFailure(() => rewrite(program));
        const messages = result instanceof Failure ? result.diagnostics : result.warnings;
        return rendered([...rules.warnings, ...messages.filter(({ severity }) => severity === "warning")]);
      };
    }
    return (): string | Program => {
      const { output, language, origins } = rewrite(program);
      if (kind !== "prints") return output;
      if (!language) throw new Failure(outputHasNoLanguage(header));
      return { text: output, language, origins };
    };
  }

  private tryLoading(example: Example): Reduced | RuleSet | Failure {
    return resultOrFailure(() => {
      const { source } = this.termFor(example);
      return isRules(source, example) ? this.rulesOf(source, example) : this.termOf(source, example);
    });
  }

  private termFor(example: Example): DefaultTerm {
    return example.term ? { source: this.sourceOf(example.term) } : this.defaultTerm(example);
  }

  private rulesOf(source: Source, example: Example): RuleSet {
    return this.loaded(example, (files) => new RuleSet(source, files));
  }

  private termOf(source: Source, example: Example): Reduced {
    return this.loaded(example, (files) => reduce(source, files));
  }

  private loaded<T extends Reduced | RuleSet>(example: Example, load: (files: RuleFiles) => T): T {
    const key = termKey(example);
    const loaded = this.terms.get(key) ?? resultOrFailure(() => load(this.filesWith(example.files)));
    this.terms.set(key, loaded);
    if (loaded instanceof Failure) throw loaded;
    return loaded as T;
  }

  private filesWith(sections: readonly Section[]): RuleFiles {
    const { files } = this.environment;
    const own = new Map(sections.map((each) => [each.argument ?? "", this.sourceOf(each)]));
    return {
      open: (name: string, from: Source): Source | undefined => own.get(name) ?? this.open(name, from),
      shipped: (name: string): Source => files.shipped(name),
      namesNear: (name: string, from: Source): string[] => [...own.keys(), ...files.namesNear(name, from)],
      syntaxOf: (source: Source): TermSyntax | undefined => files.syntaxOf?.(source),
    };
  }

  private open(name: string, from: Source): Source | undefined {
    const { files, graded, isShipped } = this.environment;
    const kind = this.sections.get(from)?.kind;
    if (!graded || (kind !== "term" && kind !== "rules")) return files.open(name, from);
    const source = graded.open(name);
    if (source) return source;
    const other = files.open(name, from);
    const help =
      didYouMean(name, graded.namesNear(name)) ?? (other && isShipped(other) ? libraryFileInTerm(name) : undefined);
    // A name that is written with escapes is not found in the text, and the start of the term stands in for it.
    const start = from.text.indexOf(`"${name}"`);
    const at = start < 0 ? from.span(0) : from.span(start, start + name.length + 2);
    throw new Failure(notInGradedFolder(at, [name], graded.name, graded.misplaced([name]), help));
  }

  /** Makes a source whose lines count from the section's start, so that an expected message survives a move. */
  private sourceOf(section: Section): Source {
    const source = new Source(section.argument ?? section.kind, section.text);
    this.sections.set(source, section);
    return source;
  }

  private inFile(diagnostic: Diagnostic): Diagnostic {
    const moved = <T extends { readonly span?: Span }>(each: T): T => {
      const section = each.span && this.sections.get(each.span.source);
      return each.span && section ? { ...each, span: placeInFile(section, each.span) } : each;
    };
    return { ...moved(diagnostic), notes: diagnostic.notes?.map(moved) };
  }

  private check(reduced: Reduced): string {
    const check = new Check(reduced);
    Array.from(atMost(CHECK_WORK, check.steps()));
    const { findings } = check;
    // The warnings about undefined names are left out, since a fragment of a grammar is a usual example.
    const diagnostics = describeFindings(findings, reduced.sums, this.environment.isShipped);
    return rendered([...idleDeclarations(reduced), ...diagnostics]) + summaryOf(findings);
  }
}

/** Examples of one file with the same key have the same term and files. */
export function termKey({ term, files }: Example): string {
  return [term, ...files].map((section) => section?.header.start).join();
}

/** The result of an expectation that could not be tried, because of these faults. */
export function blocked(expectation: Expectation, faults: readonly Diagnostic[]): Result {
  return { expectation, actual: trimmed(rendered(faults)), isOtherKind: true, isBlocked: true, passed: false };
}

/** The result of an expectation whose work came to no end that could be compared. */
export function aborted(expectation: Expectation, reason: string, details: string = ""): Result {
  return { expectation, reason, actual: trimmed(details), isOtherKind: true, isBlocked: false, passed: false };
}

/** The result of a `--- prints` whose program has ended well. As in a section, a lone `\r` is a line end. */
export function printed(expectation: Expectation, stdout: string): Result {
  const actual = trimmed(stdout.replace(/\r\n?/g, "\n"));
  return { expectation, actual, isOtherKind: false, isBlocked: false, passed: actual === expectation.text };
}

function isRules(source: Source, { term }: Example): boolean {
  return term?.kind === "rules" || source.name.endsWith(".rw");
}

/**
 * A part of a message or a verdict is enough to match. An expected text that begins with a place must match in full.
 */
function matches({ kind, text }: Expectation, actual: string): boolean {
  if (!["error", "warnings", "check"].includes(kind)) return actual === text;
  // Spaces at the end of a line cannot be seen, and mean nothing in a message.
  const [expected, seen] = [text, actual].map((each) =>
    each
      .split("\n")
      .map((line) => line.trimEnd())
      .join("\n")
      .trimEnd(),
  );
  if (expected === "" || /^\S+:\d+:\d+: /.test(expected)) return seen === expected;
  return new RegExp(`(?<!\\p{L})${expected.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&")}`, "u").test(seen);
}

/** An example names its start in the header of its input, where the command has an option. */
function withStartAsHeader(diagnostic: Diagnostic): Diagnostic {
  return { ...diagnostic, help: diagnostic.help?.replace(/--start (\S+)$/, "$&, which in an example is --- input $1") };
}

function trimmed(text: string): string {
  // The lookbehind keeps the search linear in a text with very many empty lines.
  return text.replace(/\r\n/g, "\n").replace(/(?<!\n)\n+$/, "");
}

function rendered(diagnostics: readonly Diagnostic[]): string {
  return diagnostics.map(render).join("");
}
