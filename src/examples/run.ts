import { type Reduced, reduce } from "../algebra/evaluate.ts";
import { parseProgram, runnerFor, startFor } from "../algebra/operations.ts";
import { Check } from "../ambiguity/check.ts";
import { atMost } from "../ambiguity/provers/prover.ts";
import { idleDeclarations } from "../ambiguity/report/declarations.ts";
import { describeFindings, summaryOf } from "../ambiguity/report/report.ts";
import { printConstant } from "../notation/print.ts";
import { printAbstractSyntax } from "../notation/print-parse-tree.ts";
import type { TermSyntax } from "../notation/syntax.ts";
import { type RuleFiles, RuleSet } from "../rewrite/load.ts";
import { rewriter } from "../rewrite/rewriter.ts";
import { joined } from "../text/builder.ts";
import { type Diagnostic, Failure, resultOrFailure } from "../text/diagnostic.ts";
import { render } from "../text/render.ts";
import { Source, type Span } from "../text/source.ts";
import { noDefaultTerm, notForRules } from "./errors.ts";
import { type Example, type Expectation, placeInFile, type Section } from "./file.ts";

export interface Result {
  readonly expectation: Expectation;
  readonly passed: boolean;
  readonly actual: string;
  /** Whether there was a fault where a result is expected, or the reverse. An update cannot fix that. */
  readonly isOtherKind: boolean;
  /** Whether a fault of the term or the start kept the example from running. `actual` is then that fault. */
  readonly isBlocked: boolean;
  /** For `--- prints`, the output that is still to be run. Until then, `passed` says only that there is an output. */
  readonly program?: Program;
}

/** The output of a transformation, with what it takes to run it. */
export interface Program {
  readonly text: string;
}

export interface ExampleEnvironment {
  readonly files: RuleFiles;
  /** The example file's name without its folder and its ending. */
  readonly stem: string;
  isShipped(source: Source): boolean;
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
   * Finds the default term, for examples that name none: a file with the same stem as the example file. A file of the
   * user's is preferred to one of the library.
   */
  defaultTerm({ span, files }: Example): Source | undefined {
    const found = this.defaultTermNames().flatMap((name) => this.filesWith(files).open(name, span.source) ?? []);
    return found.find((source) => !this.environment.isShipped(source)) ?? found[0];
  }

  run(example: Example): Result[] {
    return example.expectations.map((expectation) => {
      const observe = resultOrFailure(() => this.prepare(example, expectation));
      if (observe instanceof Failure) {
        const actual = trimmed(rendered(observe.diagnostics.map((each) => this.inFile(each))));
        return { expectation, actual, isOtherKind: true, isBlocked: true, passed: false };
      }
      const seen = resultOrFailure(observe);
      const isOtherKind = seen instanceof Failure !== (expectation.kind === "error");
      if (expectation.kind === "prints" && !(seen instanceof Failure))
        return { expectation, actual: "", isOtherKind, isBlocked: false, passed: true, program: { text: seen } };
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
   * text, or throws the fault, that is compared with the expectation.
   */
  private prepare(example: Example, expectation: Expectation): () => string {
    const { kind, input } = expectation;
    const source = this.termSource(example);
    if (example.term?.kind === "rules" || source.name.endsWith(".rw"))
      return this.prepareRules(source, example, expectation);
    if (kind === "error" && !input) {
      return (): string => {
        runnerFor(this.termOf(source, example), { layout: "keep", warns: false });
        return "";
      };
    }
    const reduced = this.termOf(source, example);
    const { constant, span } = reduced;
    if (kind === "reduced") return (): string => printConstant(constant);
    if (kind === "check") return (): string => this.check(reduced);
    if (!input) return (): string => rendered(reduced.warnings);
    const start = startFor(reduced, input.argument, input.argument ? input.header : span);
    const program = new Source("input", input.text);
    if (kind === "tree") return (): string => joined(printAbstractSyntax(parseProgram(reduced, program, start)));
    const layout = kind === "canonical" || kind === "pretty" ? kind : "keep";
    const transpile = runnerFor(reduced, { start, layout, warns: true });
    return (): string => (kind === "warnings" ? rendered(transpile(program).warnings) : transpile(program).output);
  }

  private prepareRules(source: Source, example: Example, { kind, input, header }: Expectation): () => string {
    const load = (): RuleSet => this.loaded(example, (files) => new RuleSet(source, files));
    if (kind === "reduced" || kind === "check" || kind === "tree") throw new Failure(notForRules(header, kind));
    if (!input && kind === "error") return (): string => rendered(load().warnings);
    const rules = load();
    if (!input || kind === "warnings") return (): string => rendered(rules.warnings);
    const layout = kind === "canonical" || kind === "pretty" ? kind : "keep";
    // After `--- input`, a function's name says what to run, and any other name where to start.
    const isMain =
      input.argument !== undefined && rules.scope.findSort({ text: input.argument, span: header }) === undefined;
    const { rewrite } = rewriter(rules, { layout, [isMain ? "main" : "start"]: input.argument });
    return (): string => rewrite(new Source("input", input.text)).output;
  }

  private defaultTermNames(): string[] {
    return [".x", ".rw", ".l"].map((ending) => this.environment.stem + ending);
  }

  private termSource(example: Example): Source {
    if (example.term) return this.sourceOf(example.term);
    const defaultTerm = this.defaultTerm(example);
    if (!defaultTerm) throw new Failure(noDefaultTerm(example.span.source.span(0), this.defaultTermNames()));
    return defaultTerm;
  }

  private termOf(source: Source, example: Example): Reduced {
    return this.loaded(example, (files) => reduce(source, files));
  }

  private loaded<T extends Reduced | RuleSet>({ term, files }: Example, load: (files: RuleFiles) => T): T {
    const key = [term, ...files].map((section) => section?.header.start).join();
    const loaded = this.terms.get(key) ?? resultOrFailure(() => load(this.filesWith(files)));
    this.terms.set(key, loaded);
    if (loaded instanceof Failure) throw loaded;
    return loaded as T;
  }

  private filesWith(sections: readonly Section[]): RuleFiles {
    const { files } = this.environment;
    const own = new Map(sections.map((each) => [each.argument ?? "", this.sourceOf(each)]));
    return {
      open: (name: string, from: Source): Source | undefined => own.get(name) ?? files.open(name, from),
      shipped: (name: string): Source => files.shipped(name),
      namesNear: (name: string, from: Source): string[] => [...own.keys(), ...files.namesNear(name, from)],
      syntaxOf: (source: Source): TermSyntax | undefined => files.syntaxOf?.(source),
    };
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
  return text.replace(/\r\n/g, "\n").replace(/\n+$/, "");
}

function rendered(diagnostics: readonly Diagnostic[]): string {
  return diagnostics.map(render).join("");
}
