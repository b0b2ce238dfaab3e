import { type Diagnostic, Failure } from "../../src/text/diagnostic.ts";
import { place, type Span } from "../../src/text/source.ts";
import type { Problem, ProblemLocation } from "../protocol.ts";

export function asProblem({ severity, message, span, notes = [], help }: Diagnostic): Problem {
  return {
    severity,
    message: inPageTerms(message),
    place: placeOf(span),
    notes: notes.map((note) => ({ message: inPageTerms(note.message), place: placeOf(note.span) })),
    help: help && inPageTerms(help),
  };
}

/** The result of `action`, or the faults that it finds in the user's texts. */
export function outcome<T>(action: () => T): T | Failure {
  try {
    return action();
  } catch (thrown) {
    if (thrown instanceof Failure) return thrown;
    throw thrown;
  }
}

export function placeOf(span: Span | undefined): ProblemLocation | undefined {
  return span && { file: span.source.name, from: span.start, to: span.end, label: place(span) };
}

/** Rewords the parts of a message that name options, since the page has no command line. */
function inPageTerms(message: string): string {
  return message
    .replace(/ \(--max-\w+\)|; --quiet turns warnings off$/g, "")
    .replace(/(?<=^(?:choose one|add the .*) with )--start[^,]*/, "the Start menu");
}
