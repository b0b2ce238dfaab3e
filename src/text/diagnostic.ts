import type { Source, Span } from "./source.ts";

export interface Note {
  readonly message: string;
  readonly span?: Span;
}

export interface Diagnostic {
  readonly severity: "error" | "warning" | "note";
  readonly message: string;
  /** Absent only when the fault has no place in any text, such as a file that cannot be read. */
  readonly span?: Span;
  readonly notes?: readonly Note[];
  /** What would fix the fault. */
  readonly help?: string;
}

export type Details = Pick<Diagnostic, "notes" | "help">;

export function error(span: Span | undefined, message: string, details: Details = {}): Diagnostic {
  return { severity: "error", message, span, ...details };
}

export function warning(span: Span, message: string, details: Details = {}): Diagnostic {
  return { severity: "warning", message, span, ...details };
}

/** Faults in the user's files. Any other exception is a bug of ours. */
export class Failure extends Error {
  readonly diagnostics: readonly Diagnostic[];

  constructor(diagnostics: Diagnostic | readonly Diagnostic[]) {
    const all = [diagnostics].flat();
    super(all[0]?.message);
    this.diagnostics = all;
  }
}

/** For a caller that goes on after a failure. */
export function resultOrFailure<T>(action: () => T): T | Failure {
  try {
    return action();
  } catch (thrown) {
    if (thrown instanceof Failure) return thrown;
    throw thrown;
  }
}

/** Gathers independent faults, so that one run reports them all. */
export class Faults {
  private readonly found: Diagnostic[] = [];
  private failed: boolean = false;

  add(diagnostic: Diagnostic): void {
    this.failed = true;
    this.found.push(diagnostic);
  }

  attempt<T>(action: () => T): T | undefined {
    try {
      return action();
    } catch (thrown) {
      if (!(thrown instanceof Failure)) throw thrown;
      this.failed = true;
      for (const diagnostic of thrown.diagnostics) this.found.push(diagnostic);
      return undefined;
    }
  }

  throwIfAny(): void {
    if (!this.failed) return;
    // One fault can surface twice: in a file that is included twice, or in both the source and the target of a sum.
    const key = ({ span, message }: Diagnostic): string => `${span?.source.name} ${span?.start} ${message}`;
    throw new Failure([...new Map(this.found.map((each) => [key(each), each])).values()]);
  }
}

/** Runs both actions even if the first fails. */
export function both<A, B>(first: () => A, second: () => B): [A, B] {
  const faults = new Faults();
  const results = [faults.attempt(first), faults.attempt(second)];
  faults.throwIfAny();
  return results as [A, B];
}

/** Maps every item even if some fail. */
export function mapAll<T, R>(items: readonly T[], action: (item: T, index: number) => R): R[] {
  const faults = new Faults();
  const results = items.map((item, i) => faults.attempt(() => action(item, i)));
  faults.throwIfAny();
  return results as R[];
}

/** Gives `span` to the faults of `action` that have no place of their own. */
export function placedAt<T>(span: Span, action: () => T): T {
  try {
    return action();
  } catch (thrown) {
    throw thrown instanceof Failure
      ? new Failure(thrown.diagnostics.map((each) => ({ ...each, span: each.span ?? span })))
      : thrown;
  }
}

/** For a source that only stands in for data without a text. */
export function withoutPlacesIn<T>(source: Source, action: () => T): T {
  try {
    return action();
  } catch (thrown) {
    throw thrown instanceof Failure
      ? new Failure(
          thrown.diagnostics.map((each) => (each.span?.source === source ? { ...each, span: undefined } : each)),
        )
      : thrown;
  }
}
