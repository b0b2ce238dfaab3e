// The term that reads a program, reduced once for each change of its files.
import { type Reduced, reduce } from "../../algebra/evaluate.ts";
import { runnerFor, startFor, transformationOf } from "../../algebra/operations.ts";
import type { Transpiled } from "../../cata/run/transpiler.ts";
import type { Transformation } from "../../cata/transformation.ts";
import type { Production } from "../../grammar/language.ts";
import { Failure, resultOrFailure } from "../../text/diagnostic.ts";
import type { Source } from "../../text/source.ts";
import { termNotFound } from "../errors.ts";
import type { Project, Tie } from "../file-kind.ts";
import { withFiles } from "../terms/diagnostics.ts";

export interface ProgramTerm {
  readonly reduced: Reduced;
  readonly transformation: Transformation;
  readonly start: string;
  /** What `banana run` does. */
  run(program: Source): Transpiled;
  /** The same, with the origins of the output. */
  trace(program: Source): Transpiled;
}

/** By the term's file, and the start that banana.json names. */
const terms: WeakMap<Source, Map<string | undefined, ProgramTerm | Failure>> = new WeakMap();

/** The term that banana.json ties to `program`, or its faults. */
export function termOf(
  program: Source,
  project: Project,
  throwIfCancelled: () => void = () => {},
): ProgramTerm | Failure {
  const { term, start } = project.tieOf(program) as Tie;
  const file = resultOrFailure(() => project.open(term, program));
  if (file instanceof Failure) return file;
  if (!file) return new Failure(termNotFound(program, term));
  const byStart = terms.get(file) ?? new Map<string | undefined, ProgramTerm | Failure>();
  terms.set(file, byStart);
  let known = byStart.get(start);
  if (!known) {
    const faults = withFiles(file, project, throwIfCancelled, (files) => {
      // A value from the cache would lack what the hints of syntax errors need.
      files.finished?.delete(file);
      known = prepared(reduce(file, files), start);
      return [];
    });
    known ??= new Failure(faults);
    byStart.set(start, known);
  }
  return known;
}

function prepared(reduced: Reduced, wanted: string | undefined): ProgramTerm {
  const start = startFor(reduced, wanted);
  const options = { start, layout: "keep", warns: true } as const;
  let tracer: ProgramTerm["trace"] | undefined;
  return {
    reduced,
    transformation: transformationOf(reduced),
    start,
    run: runnerFor(reduced, options),
    trace: (program: Source): Transpiled => {
      tracer ??= runnerFor(reduced, { ...options, tracksOrigins: true });
      return tracer(program);
    },
  };
}

/** Whether the transformation changes the production, or the one that a group is written in. */
export function isMacro(transformation: Transformation, production: Production): boolean {
  return !transformation.ruleFor(transformation.source.ownerOf(production)).isIdentity;
}
