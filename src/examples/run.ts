import { type Files, type Reduced, reduce } from "../algebra/evaluate.ts";
import { Check } from "../ambiguity/check.ts";
import { atMost } from "../ambiguity/prover.ts";
import { describeFindings, summaryOf } from "../ambiguity/report.ts";
import { identity, Transformation } from "../cata/transformation.ts";
import { type Transpiled, transpiler } from "../cata/transpiler.ts";
import { formatTree } from "../grammar/format.ts";
import { chooseStart } from "../grammar/start.ts";
import { printConstant } from "../notation/print.ts";
import { toAbstract } from "../parser/abstract.ts";
import { programInput } from "../parser/input.ts";
import { parserFor } from "../parser/parser.ts";
import { type Diagnostic, Failure } from "../text/diagnostic.ts";
import { render } from "../text/render.ts";
import { Source } from "../text/source.ts";
import type { Layout } from "../unparser/writer.ts";
import type { Example, Expectation, Section } from "./file.ts";

export interface Result {
  readonly expectation: Expectation;
  readonly passed: boolean;
  readonly actual: string;
  /** Whether there was a fault where a result is expected, or the reverse. An update cannot mend that. */
  readonly isOtherKind: boolean;
}

export interface Surroundings {
  readonly files: Files;
  /** The term for examples that name none. */
  readonly defaultTerm: string;
  isShipped(source: Source): boolean;
}

/** A `check` section counts work, not time, so that it says the same on every machine. */
const CHECK_WORK: number = 3_000_000;

/** Runs the examples of one file. Those with the same term and files reduce it once. */
export class Runner {
  private readonly terms: Map<string, Reduced | Failure> = new Map();

  constructor(private readonly surroundings: Surroundings) {}

  run(example: Example): Result[] {
    return example.expectations.map((expectation) => {
      const seen = attempt(() => this.observe(this.termOf(example), expectation));
      const actual = (seen instanceof Failure ? rendered(seen.diagnostics) : seen)
        .replace(/\r\n/g, "\n")
        .replace(/\n+$/, "");
      const isOtherKind = seen instanceof Failure !== (expectation.kind === "error");
      return { expectation, actual, isOtherKind, passed: !isOtherKind && matches(expectation, actual) };
    });
  }

  private termOf({ term, files }: Example): Reduced {
    const text = term?.text ?? this.surroundings.defaultTerm;
    const key = JSON.stringify([text, files.map((file) => [file.argument, file.text])]);
    const reduced = this.terms.get(key) ?? attempt(() => reduce(new Source("term", text), this.filesWith(files)));
    this.terms.set(key, reduced);
    if (reduced instanceof Failure) throw reduced;
    return reduced;
  }

  private filesWith(sections: readonly Section[]): Files {
    const { files } = this.surroundings;
    const own = new Map(sections.map(({ argument = "", text }) => [argument, new Source(argument, text)]));
    return {
      open: (name: string, from: Source): Source | undefined => own.get(name) ?? files.open(name, from),
      namesNear: (name: string, from: Source): string[] => [...own.keys(), ...files.namesNear(name, from)],
    };
  }

  private observe(reduced: Reduced, { kind, input }: Expectation): string {
    const { constant, span } = reduced;
    if (kind === "reduced") return printConstant(constant);
    if (kind === "check") return this.check(reduced);
    if (!input) return kind === "warnings" ? rendered(reduced.warnings) : "";
    const transformation = constant instanceof Transformation ? constant : identity(constant);
    const start = chooseStart(transformation.source, input.argument, span);
    const program = new Source("input", input.text);
    const run = (layout: Layout): Transpiled => transpiler(transformation, { start, layout, warns: true })(program);
    if (kind === "warnings") return rendered(run("keep").warnings);
    if (kind !== "tree") return run(kind === "output" || kind === "error" ? "keep" : kind).output;
    const { tree } = parserFor(transformation.source).parse(programInput(program), start);
    return formatTree(toAbstract(tree, tree.root));
  }

  private check(reduced: Reduced): string {
    const check = new Check(reduced);
    Array.from(atMost(CHECK_WORK, check.steps()));
    const { findings } = check;
    return rendered(describeFindings(findings, reduced.sums, this.surroundings.isShipped)) + summaryOf(findings);
  }
}

/** Of a message or a verdict, some words are enough. One that is given from its place on must be whole. */
function matches({ kind, text }: Expectation, actual: string): boolean {
  const isExcerpt = ["error", "warnings", "check"].includes(kind) && text !== "" && !/^\S+:\d+:\d+: /.test(text);
  const words = new RegExp(`(?<!\\p{L})${text.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&")}`, "u");
  return isExcerpt ? words.test(actual) : actual === text;
}

function attempt<T>(action: () => T): T | Failure {
  try {
    return action();
  } catch (thrown) {
    if (thrown instanceof Failure) return thrown;
    throw thrown;
  }
}

function rendered(diagnostics: readonly Diagnostic[]): string {
  return diagnostics.map(render).join("");
}
