import type { Diagnostic } from "../../text/diagnostic.ts";
import type { Source } from "../../text/source.ts";

/** The errors and warnings that `report` and `warn` have noted during one run. */
export class Reports {
  hasErrors: boolean = false;
  private readonly noted: Map<string, Diagnostic> = new Map();

  constructor(
    private readonly input: Source | undefined,
    private readonly isQuiet: boolean,
  ) {}

  /** Returns false for a repeat. Rules backtrack and visit a tree twice, so one fault is often found several times. */
  add(diagnostic: Diagnostic): boolean {
    const key = keyOf(diagnostic);
    const isNew = !this.noted.has(key);
    const isError = diagnostic.severity === "error";
    if (isNew || isError) this.noted.set(key, diagnostic);
    this.hasErrors ||= isError;
    return isNew;
  }

  /**
   * Returns them in the order of their places, with those outside the input last. `fatal` are the faults that have
   * ended the run, and they follow all others.
   */
  inOrder(fatal: readonly Diagnostic[] = []): Diagnostic[] {
    const repeated = new Set(fatal.map(keyOf));
    const shown = [...this.noted.values()].filter(
      (each) => !repeated.has(keyOf(each)) && !(this.isQuiet && each.severity === "warning"),
    );
    const files = [...new Set([this.input, ...shown.map(({ span }) => span?.source)])];
    const byPlace = ({ span: a }: Diagnostic, { span: b }: Diagnostic): number =>
      files.indexOf(a?.source) - files.indexOf(b?.source) || (a?.start ?? 0) - (b?.start ?? 0);
    return [...shown.sort(byPlace), ...fatal];
  }
}

function keyOf({ span, message }: Diagnostic): string {
  return `${span?.source.name} ${span?.start} ${span?.end} ${message}`;
}
