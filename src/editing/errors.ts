import { type Diagnostic, error } from "../text/diagnostic.ts";
import { positionOf, type Source, type Span } from "../text/source.ts";

export function baseName({ name }: Source): string {
  return name.replace(/.*[/\\]/s, "");
}

/**
 * Moves a diagnostic from `origin`, which is in another file, to `at`. Its message and a note point back to `origin`.
 */
export function relocated(at: Span, diagnostic: Diagnostic, origin: Span): Diagnostic {
  const { message, notes = [] } = diagnostic;
  return {
    ...diagnostic,
    span: at,
    message: `${baseName(origin.source)}:${positionOf(origin.source, origin.start).line}: ${message}`,
    notes: [{ span: origin, message }, ...notes.filter(({ span }) => span !== at)],
  };
}

export function termNotFound(program: Source, term: string): Diagnostic {
  return error(program.span(0), `cannot find ${term}, which banana.json names as the term of this file`);
}

/** One error at the start of a program stands for all the faults of its term, which are shown in the term's own files. */
export function faultyTerm(program: Source, faults: readonly Diagnostic[]): Diagnostic {
  const [first] = faults;
  const at = program.span(0);
  const placed =
    first.span && first.span.source !== program ? relocated(at, first, first.span) : { ...first, span: at };
  const more = faults.length > 1 ? [{ message: `the term has ${faults.length} faults, and this is the first` }] : [];
  return { ...placed, notes: [...(placed.notes ?? []), ...more] };
}
