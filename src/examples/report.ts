import { structuredPatch } from "diff";
import * as z from "zod/mini";
import { error } from "../text/diagnostic.ts";
import { printable, render } from "../text/render.ts";
import { examplesBlocked } from "./errors.ts";
import type { Example } from "./file.ts";
import type { Result } from "./run.ts";

const Report = z.object({
  passed: z.number(),
  failed: z.number(),
  /** How many examples have no failure, but a `--- prints` that was not run. It is absent if there are none. */
  notRun: z.optional(z.number()),
  examples: z.array(
    z.object({
      file: z.string(),
      line: z.number(),
      name: z.string(),
      /** For an example without a term, the file that was found for it. */
      tested: z.optional(z.object({ file: z.string(), shipped: z.boolean() })),
      passed: z.boolean(),
      notRun: z.optional(z.literal(true)),
      failures: z.array(z.object({ line: z.number(), kind: z.string(), expected: z.string(), actual: z.string() })),
    }),
  ),
  /** The messages for files that could not be read as examples. */
  errors: z.array(z.string()),
});

export interface ExampleOutcome {
  readonly example: Example;
  readonly tested?: { readonly file: string; readonly shipped: boolean };
  readonly failures: readonly Result[];
  /** Whether it has a `--- prints` whose program was not run. */
  readonly isUnfinished: boolean;
}

/** What `test --json` prints. */
export function jsonReport(outcomes: readonly ExampleOutcome[], errors: readonly string[]): z.infer<typeof Report> {
  const examples = outcomes.map(({ example: { name, span }, tested, failures, isUnfinished }) => ({
    file: span.source.name,
    line: span.source.lineAt(span.start).number,
    name,
    tested,
    passed: failures.length === 0 && !isUnfinished,
    notRun: (failures.length === 0 && isUnfinished) || undefined,
    failures: failures.map(({ expectation: { kind, text, header }, actual }) => {
      return { line: span.source.lineAt(header.start).number, kind, expected: text, actual };
    }),
  }));
  const passed = examples.filter((example) => example.passed).length;
  const notRun = examples.filter((example) => example.notRun).length;
  const failed = examples.length - passed - notRun + errors.length;
  return Report.parse({ passed, failed, notRun: notRun || undefined, examples, errors });
}

export function summaryLine({ passed, failed, notRun }: z.infer<typeof Report>): string {
  return `${passed} passed, ${failed} failed${notRun ? `, ${notRun} not run without --exec` : ""}`;
}

/**
 * Returns what `test` prints for one file: the default term if it used one, each fault of a term once, and the diffs.
 */
export function describeOutcomes(file: string, outcomes: readonly ExampleOutcome[]): string {
  const defaultTerms = outcomes.flatMap(({ tested }) =>
    tested ? `${printable(`${file}: testing ${tested.shipped ? "the library's " : ""}${tested.file}`)}\n` : [],
  );
  const faults = new Set(outcomes.flatMap(blockingFaults));
  const blocks = Array.from(faults, (fault) => {
    const blocked = outcomes.filter((outcome) => blockingFaults(outcome).includes(fault));
    return `${fault}\n${render(examplesBlocked(blocked.length, blocked[0].tested?.file))}\n`;
  });
  const diffs = outcomes.flatMap(({ example, failures }) =>
    failures.filter(({ isBlocked }) => !isBlocked).map((failure) => describeFailure(example, failure)),
  );
  return [...new Set(defaultTerms), ...blocks, ...diffs].join("");
}

function blockingFaults({ failures }: ExampleOutcome): string[] {
  return failures.filter(({ isBlocked }) => isBlocked).map(({ actual }) => actual);
}

/** Prints the place of a failure, and a diff from the expected text to the actual one. */
function describeFailure({ name }: Example, { expectation, actual, isOtherKind }: Result): string {
  const { kind, text, header } = expectation;
  const what = !isOtherKind
    ? `the ${kind} differs`
    : kind === "error"
      ? "there is no error"
      : "there is an error instead";
  const { hunks } = structuredPatch("", "", `${text}\n`, `${actual}\n`, "", "", { context: 2 });
  const lines = hunks.flatMap((hunk, i) => [...(i > 0 ? ["…"] : []), ...hunk.lines]);
  const diff = ["- expected", "+ actual", "", ...lines].map((line) =>
    printable(`  ${line}`)
      .replace(/ $/, line.length > 1 ? "·" : "")
      .trimEnd(),
  );
  return `${render(error(header, name ? `${name}: ${what}` : what))}${diff.join("\n")}\n\n`;
}
