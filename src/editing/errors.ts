import type { Diagnostic } from "../text/diagnostic.ts";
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
