// A result may take the place of its input only if it is a text of the same kind. Otherwise a checker or a compiler that
// is run with --in-place would destroy the user's files.
import { parserFor } from "../parser/parser.ts";
import { programInput } from "../parser/tree/input.ts";
import { Failure, resultOrFailure } from "../text/diagnostic.ts";
import { Source } from "../text/source.ts";
import { describeFunction } from "./check/expressions.ts";
import type { DeclaredFunction } from "./check/scope.ts";
import * as errors from "./errors.ts";
import type { Signature, Sort } from "./model/terms.ts";
import { resolved, sortOf } from "./model/types.ts";

/**
 * Whether `main` gives a tree of another sort than its `input`, so that each result needs `checkSameKind`. It fails if
 * the type shows that no result can replace the input.
 */
export function mayChangeKind(main: DeclaredFunction, input: Sort | undefined): boolean {
  const result = sortOf(main.result);
  if (input && (result === input || resolved(main.result).kind === "parameter")) return false;
  if (input?.signature && result?.signature) return true;
  throw new Failure(errors.mainReplacesNothing(main.procedure.span, main.procedure.name, describeFunction(main)));
}

/** Fails unless `output` parses as `program` did, from `start`. */
export function checkSameKind(program: Source, output: string, start: Sort): void {
  const parser = parserFor((start.signature as Signature).language);
  const parsed = resultOrFailure(() => parser.parse(programInput(new Source(program.name, output)), start.name));
  if (parsed instanceof Failure)
    throw new Failure(errors.resultOfOtherKind(program.name, start, parsed.diagnostics[0]));
}
