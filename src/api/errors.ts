import { Failure, type Diagnostic as Fault } from "../text/diagnostic.ts";
import { setLimits } from "../text/limits.ts";
import { render } from "../text/render.ts";
import { positionOf, type Span } from "../text/source.ts";
import type { Diagnostic, Limits, Place } from "./types.ts";

/** Faults in a term, a program or a tree. Its message is what the command would print. */
export class BananaError extends Error {
  override readonly name: string = "BananaError";

  constructor(readonly diagnostics: readonly Diagnostic[]) {
    super(
      diagnostics
        .map(({ text }) => text)
        .join("")
        .trimEnd(),
    );
  }
}

/** Runs `action` under these limits, and turns its faults into a `BananaError`. */
export function guarded<T>(limits: Limits | undefined, action: () => T): T {
  const before = setLimits(Object.fromEntries(Object.entries(limits ?? {}).filter(([, limit]) => limit !== undefined)));
  try {
    return action();
  } catch (thrown) {
    throw thrown instanceof Failure ? new BananaError(thrown.diagnostics.map(asData)) : thrown;
  } finally {
    setLimits(before);
  }
}

export function asData(fault: Fault): Diagnostic {
  const { severity, message, span, notes = [], help } = fault;
  return {
    severity,
    message,
    ...placeOf(span),
    notes: notes.map((note) => ({ message: note.message, ...placeOf(note.span) })),
    ...(help === undefined ? {} : { help }),
    text: render(fault),
  };
}

function placeOf(span: Span | undefined): { place?: Place } {
  if (!span) return {};
  const [start, end] = [span.start, span.end].map((offset) => positionOf(span.source, offset));
  return { place: { file: span.source.name, ...start, endLine: end.line, endColumn: end.column } };
}
