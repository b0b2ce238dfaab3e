import { type Files, type Reduced, reduce } from "../../src/algebra/evaluate.ts";
import { languageOf, transformationOf } from "../../src/algebra/operations.ts";
import { GivenFiles } from "../../src/api/files.ts";
import { invert } from "../../src/cata/operators/invert.ts";
import type { Transformation } from "../../src/cata/transformation.ts";
import type { Language } from "../../src/grammar/language.ts";
import { chooseStart } from "../../src/grammar/start.ts";
import type { TermSyntax } from "../../src/notation/syntax.ts";
import { Failure } from "../../src/text/diagnostic.ts";
import { Source } from "../../src/text/source.ts";
import { type Reduction, type RequestOf, TERM } from "../protocol.ts";
import { asProblem, outcome } from "./problems.ts";

export type TermValue = Language | Transformation;

/** The result of reducing a term, with the value of each subterm and the files that it includes. */
export class Evaluation {
  readonly values: Map<TermSyntax, TermValue> = new Map();
  /** The whole term of each file, by its name. */
  readonly roots: Map<string, TermSyntax> = new Map();
  readonly includes: Set<string> = new Set();
  readonly result: Reduced | Failure;
  private inverted: Reduced | Failure | undefined;

  constructor(readonly text: string) {
    const shipped = new GivenFiles();
    const files: Files = {
      open: (name: string, from: Source): Source | undefined => {
        const source = shipped.open(name, from);
        if (source) this.includes.add(source.name);
        return source;
      },
      namesNear: (): string[] => shipped.namesNear(),
    };
    this.result = outcome(() =>
      reduce(new Source(TERM, text), files, (term, value) => {
        this.values.set(term, value);
        this.roots.set(term.span.source.name, term);
      }),
    );
  }

  get reduced(): Reduced {
    if (this.result instanceof Failure) throw this.result;
    return this.result;
  }

  /** What `inv` makes of the whole term. */
  get inverse(): Reduced | Failure {
    const { reduced } = this;
    this.inverted ??= outcome(() => this.standingFor(invert(transformationOf(reduced), reduced.span, [])));
    return this.inverted;
  }

  /** A transformation that is derived from the term, ready to run, with its faults placed at the term. */
  standingFor(constant: Transformation): Reduced {
    return { constant, sums: [], middles: [], warnings: [], span: this.reduced.span };
  }
}

let last: Evaluation | undefined;

/** Most edits are to the program, so the last term is kept. */
export function evaluated(text: string): Evaluation {
  if (last?.text !== text) last = new Evaluation(text);
  return last;
}

export function reduction({ term }: RequestOf<"reduce">): Reduction {
  const { result, includes } = evaluated(term);
  if (result instanceof Failure)
    return { isSound: false, problems: result.diagnostics.map(asProblem), includes: [...includes], nonterminals: [] };
  const language = languageOf(result);
  const start = outcome(() => chooseStart(language, undefined, result.span));
  return {
    isSound: true,
    problems: result.warnings.map(asProblem),
    includes: [...includes],
    nonterminals: [...new Set(language.declared.map(({ nonterminal }) => nonterminal))],
    ownStart: start instanceof Failure ? undefined : start,
  };
}
