import { type Files, type Reduced, reduce } from "../../src/algebra/evaluate.ts";
import { languageOf } from "../../src/algebra/operations.ts";
import { GivenFiles } from "../../src/api/files.ts";
import type { Transformation } from "../../src/cata/transformation.ts";
import type { Language } from "../../src/grammar/language.ts";
import { chooseStart } from "../../src/grammar/start.ts";
import type { TermSyntax } from "../../src/notation/syntax.ts";
import { Failure } from "../../src/text/diagnostic.ts";
import { Source } from "../../src/text/source.ts";
import { type Question, type Reduction, TERM } from "../protocol.ts";
import { asProblem, outcome } from "./problems.ts";

export type Constant = Language | Transformation;

/** A term's text, reduced, with what was seen on the way. */
export class Evaluation {
  readonly values: Map<TermSyntax, Constant> = new Map();
  /** The whole term of each file, by its name. */
  readonly roots: Map<string, TermSyntax> = new Map();
  readonly includes: Set<string> = new Set();
  readonly result: Reduced | Failure;

  constructor(readonly text: string) {
    const library = new GivenFiles();
    const files: Files = {
      open: (name: string, from: Source): Source | undefined => {
        const source = library.open(name, from);
        if (source) this.includes.add(source.name);
        return source;
      },
      namesNear: (): string[] => library.namesNear(),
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
}

let last: Evaluation | undefined;

/** Most edits are to the program, so the last term is kept. */
export function evaluated(text: string): Evaluation {
  if (last?.text !== text) last = new Evaluation(text);
  return last;
}

export function reduction({ term }: Question<"reduce">): Reduction {
  const { result, includes } = evaluated(term);
  if (result instanceof Failure)
    return { isSound: false, problems: result.diagnostics.map(asProblem), includes: [...includes], nonterminals: [] };
  const language = languageOf(result);
  const start = outcome(() => chooseStart(language, undefined, result.span));
  return {
    isSound: true,
    problems: result.warnings.map(asProblem),
    includes: [...includes],
    nonterminals: [...language.nonterminals.keys()],
    ownStart: start instanceof Failure ? undefined : start,
  };
}
