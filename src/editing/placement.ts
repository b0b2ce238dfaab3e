import type { Diagnostic } from "../text/diagnostic.ts";
import type { Source, Span } from "../text/source.ts";
import { relocated } from "./errors.ts";

/** An include, with all files that it reaches, directly or through other includes. */
export interface ResolvedInclude {
  readonly span: Span;
  readonly sources: ReadonlySet<Source>;
}

/**
 * An editor shows a file's diagnostics in that file. So a diagnostic that lies in another file is moved to one of its
 * notes in `source`, or else to the includes that reach it.
 */
export function placedIn(source: Source, diagnostic: Diagnostic, includes: readonly ResolvedInclude[]): Diagnostic[] {
  const { span, notes = [], severity } = diagnostic;
  if (!span) return [{ ...diagnostic, span: source.span(0) }];
  if (span.source === source) return [diagnostic];
  if (severity === "note") return [];
  const places = [span, ...notes.flatMap((note) => note.span ?? [])];
  // The last note of a conflict is at the operator, which is the best place to show it.
  const own = places.findLast((place) => place.source === source);
  if (own) return [relocated(own, diagnostic, span)];
  const leadingTo = (wanted: readonly Span[]): Span[] =>
    includes.filter(({ sources }) => wanted.every((place) => sources.has(place.source))).map((each) => each.span);
  const blamed = [leadingTo(places), leadingTo([span])].find(({ length }) => length > 0) ?? [source.span(0)];
  return blamed.map((at) => relocated(at, diagnostic, span));
}
