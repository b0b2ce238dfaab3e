import { type Files, type Finished, reduce } from "../../algebra/evaluate.ts";
import { Check, DEFAULT_SECONDS } from "../../ambiguity/check.ts";
import { describeFindings } from "../../ambiguity/report/report.ts";
import { type Diagnostic, Failure } from "../../text/diagnostic.ts";
import type { Source } from "../../text/source.ts";
import type { Project, WorkProgress } from "../file-kind.ts";

const MS_BETWEEN_REPORTS: number = 200;

const finished: Finished = new WeakMap();

export function faults(
  source: Source,
  project: Project,
  throwIfCancelled: WorkProgress["throwIfCancelled"],
): readonly Diagnostic[] {
  // A file whose value is cached would give no warnings, so it is reduced again.
  finished.delete(source);
  return withFiles(source, project, throwIfCancelled, (files) =>
    reduce(source, files).warnings.filter(({ span }) => span?.source === source),
  );
}

/**
 * Returns the warnings of `action`, or its errors if it fails. The values of the files that it reduces are cached for
 * the next call.
 */
export function withFiles(
  source: Source,
  project: Project,
  throwIfCancelled: WorkProgress["throwIfCancelled"],
  action: (files: Files) => readonly Diagnostic[],
): readonly Diagnostic[] {
  const opened = [source];
  const files: Files = {
    open: (name: string, from: Source): Source | undefined => {
      throwIfCancelled();
      const found = project.open(name, from);
      if (found) opened.push(found);
      return found;
    },
    namesNear: (name: string, from: Source): string[] => project.namesNear(name, from),
    finished,
  };
  try {
    return action(files);
  } catch (thrown) {
    if (!(thrown instanceof Failure)) throw thrown;
    return thrown.diagnostics;
  } finally {
    // Failures are not cached, since the place where a cycle is reported depends on the file at which it is entered.
    for (const each of opened) if (finished.get(each) instanceof Failure) finished.delete(each);
  }
}

/**
 * Runs the search of `banana check`. Ambiguities are reported as they are found, and undecided places only at the end.
 */
export function search(source: Source, project: Project, { report, throwIfCancelled }: WorkProgress): void {
  const reduced = reduce(source, project);
  throwIfCancelled();
  const check = new Check(reduced);
  const { warnings } = check;
  const reportFindings = (isLast: boolean): void => {
    const { findings } = check;
    const shown = isLast ? findings : { ...findings, undecided: [] };
    report([...warnings, ...describeFindings(shown, reduced.sums, (each) => project.isShipped(each))]);
  };
  report(warnings);
  let due = performance.now() + MS_BETWEEN_REPORTS;
  check.runUntil(performance.now() + DEFAULT_SECONDS * 1000, () => {
    throwIfCancelled();
    if (performance.now() < due) return;
    reportFindings(false);
    due = performance.now() + MS_BETWEEN_REPORTS;
  });
  reportFindings(true);
}
