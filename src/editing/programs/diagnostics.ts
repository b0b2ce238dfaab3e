import { parserFor } from "../../parser/parser.ts";
import { programInput } from "../../parser/tree/input.ts";
import { type Diagnostic, Failure, Faults, resultOrFailure } from "../../text/diagnostic.ts";
import type { Source } from "../../text/source.ts";
import { faultyTerm } from "../errors.ts";
import type { Project } from "../file-kind.ts";
import { termOf } from "./term.ts";

/** What `banana run` reports for the program, and then the syntax errors after the first. */
export function faults(source: Source, project: Project, throwIfCancelled: () => void): readonly Diagnostic[] {
  const term = termOf(source, project, throwIfCancelled);
  if (term instanceof Failure) return [faultyTerm(source, term.diagnostics)];
  throwIfCancelled();
  const result = resultOrFailure(() => term.run(source));
  if (!(result instanceof Failure)) return result.warnings;
  throwIfCancelled();
  const found = [...result.diagnostics];
  const recovery = parserFor(term.transformation.source).recovery(programInput(source), term.start);
  // If a limit is passed on the way, the errors until then stand.
  new Faults().attempt(() =>
    recovery.run((later) => {
      throwIfCancelled();
      found.push(later);
    }),
  );
  return found;
}
