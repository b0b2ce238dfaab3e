import type { Diagnostic } from "../text/diagnostic.ts";
import type { Source, Span } from "../text/source.ts";
import { seenFromAfar } from "./errors.ts";

/** An include, with the files that it leads to. */
export interface Reach {
  readonly span: Span;
  readonly sources: ReadonlySet<Source>;
}

/** An editor shows a file's diagnostics in that file, so one that lies elsewhere moves to what brought it in. */
export function placedIn(source: Source, diagnostic: Diagnostic, includes: readonly Reach[]): Diagnostic[] {
  const { span, notes = [], severity } = diagnostic;
  if (!span) return [{ ...diagnostic, span: source.span(0) }];
  if (span.source === source) return [diagnostic];
  if (severity === "note") return [];
  const places = [span, ...notes.flatMap((note) => note.span ?? [])];
  // Of a conflict's notes, the last is at the operator.
  const own = places.findLast((place) => place.source === source);
  if (own) return [seenFromAfar(own, diagnostic, span)];
  const leadingTo = (wanted: readonly Span[]): Span[] =>
    includes.filter(({ sources }) => wanted.every((place) => sources.has(place.source))).map((each) => each.span);
  const blamed = [leadingTo(places), leadingTo([span])].find(({ length }) => length > 0) ?? [source.span(0)];
  return blamed.map((at) => seenFromAfar(at, diagnostic, span));
}
