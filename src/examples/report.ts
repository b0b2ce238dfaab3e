import { structuredPatch } from "diff";
import * as z from "zod/mini";
import { error } from "../text/diagnostic.ts";
import { printable, render } from "../text/render.ts";
import { count } from "../text/words.ts";
import { examplesBlocked, failuresAbridged } from "./errors.ts";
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
      failures: z.array(
        z.object({
          line: z.number(),
          kind: z.string(),
          expected: z.string(),
          actual: z.string(),
          /** Why there was nothing to compare, if a program or a graded term failed or was stopped. */
          reason: z.optional(z.string()),
        }),
      ),
    }),
  ),
  /** The messages for files that could not be read as examples. */
  errors: z.array(z.string()),
});

export interface ExampleOutcome {
  readonly example: Example;
  readonly tested?: { readonly file: string; readonly shipped: boolean };
  /** One for each of its expectations. */
  readonly results: readonly Result[];
  /** The warnings about its term, which may explain a failure. */
  readonly termWarnings?: string;
}

export type Summary = z.infer<typeof Report>;

/** How many lines are shown of a program's messages, and of what it prints beyond the expected length. */
const MOST_LINES: number = 20;
const LONGEST_LINE: number = 500;
/** An abridged report begins no further failure in full once it has this many lines, so that the first stays in view. */
const ABRIDGED_LINES: number = 20;

export function failuresOf({ results }: ExampleOutcome): Result[] {
  return results.filter(({ passed }) => !passed);
}

/** What `test --json` prints. */
export function jsonReport(outcomes: readonly ExampleOutcome[], errors: readonly string[]): Summary {
  const examples = outcomes.map((outcome) => {
    const { name, span } = outcome.example;
    const failures = failuresOf(outcome);
    const isUnfinished = outcome.results.some(({ isNotRun }) => isNotRun);
    return {
      file: span.source.name,
      line: span.source.lineAt(span.start).number,
      name,
      tested: outcome.tested,
      passed: failures.length === 0 && !isUnfinished,
      notRun: (failures.length === 0 && isUnfinished) || undefined,
      failures: failures.map(({ expectation: { kind, text, header }, actual, reason }) => {
        return { line: span.source.lineAt(header.start).number, kind, expected: text, actual, reason };
      }),
    };
  });
  const passed = examples.filter((example) => example.passed).length;
  const notRun = examples.filter((example) => example.notRun).length;
  const failed = examples.length - passed - notRun + errors.length;
  return Report.parse({ passed, failed, notRun: notRun || undefined, examples, errors });
}

export function summaryLine({ passed, failed, notRun }: Summary): string {
  return `${passed} passed, ${failed} failed${notRun ? `, ${notRun} not run without --exec` : ""}`;
}

/**
 * Returns what `test` prints for one file: the default term if it used one, each fault of a term once, the warnings
 * about each term that fails an example, and the diffs. If `isAbridged`, the later failures get one line each.
 */
export function describeOutcomes(
  file: string,
  outcomes: readonly ExampleOutcome[],
  isAbridged: boolean = false,
): string {
  const defaultTerms = outcomes.flatMap(({ tested }) =>
    tested ? `${printable(`${file}: testing ${tested.shipped ? "the library's " : ""}${tested.file}`)}\n` : [],
  );
  const faults = new Set(outcomes.flatMap(blockingFaults));
  const blocks = Array.from(faults, (fault) => {
    const blocked = outcomes.filter((outcome) => blockingFaults(outcome).includes(fault));
    return `${fault}\n${render(examplesBlocked(blocked.length, blocked[0].tested?.file))}\n`;
  });
  const failures = outcomes.flatMap((outcome) =>
    failuresOf(outcome).flatMap((result) => (result.isBlocked ? [] : { ...outcome, result })),
  );
  // The diff of a `--- warnings` section has them already.
  const warnings = failures.flatMap(({ termWarnings, result }) =>
    termWarnings && result.expectation.kind !== "warnings" ? `${termWarnings}\n` : [],
  );
  let text = [...new Set(defaultTerms), ...blocks, ...new Set(warnings)].join("");
  for (const [i, { example, result }] of failures.entries()) {
    if (isAbridged && i > 0 && text.split("\n").length > ABRIDGED_LINES) {
      const rest = failures.slice(i).map((each) => `${placedHeadline(each.example, each.result).split("\n", 1)[0]}\n`);
      return `${text}${rest.join("")}${render(failuresAbridged(rest.length))}\n`;
    }
    text += describeFailure(example, result);
  }
  return text;
}

function blockingFaults({ results }: ExampleOutcome): string[] {
  return results.filter(({ isBlocked }) => isBlocked).map(({ actual }) => actual);
}

/** Says in one line what went wrong. */
export function headlineOf({ name }: Example, result: Result): string {
  if (result.isBlocked) return result.actual.split("\n", 1)[0].replace(/^banana: /, "");
  const what = result.reason ?? differenceOf(result);
  return name ? `${name}: ${what}` : what;
}

function differenceOf({ expectation: { kind }, isOtherKind }: Result): string {
  if (isOtherKind) return kind === "error" ? "there is no error" : "there is an error instead";
  return kind === "prints" ? "the program prints something else" : `the ${kind} differs`;
}

function placedHeadline(example: Example, result: Result): string {
  return render(error(result.expectation.header, headlineOf(example, result)));
}

/** Prints the place of a failure, and its details or a diff from the expected text to the actual one. */
function describeFailure(example: Example, result: Result): string {
  const { actual, reason } = result;
  const details = actual === "" ? [] : excerpt(actual, MOST_LINES).split("\n");
  const lines = reason === undefined ? diffOf(result) : details.map((line) => printable(`  ${line}`).trimEnd());
  return `${placedHeadline(example, result)}${lines.map((line) => `${line}\n`).join("")}\n`;
}

function diffOf({ expectation: { kind, text }, actual }: Result): string[] {
  const shown = kind === "prints" ? excerpt(actual, text.split("\n").length + MOST_LINES, text.length) : actual;
  const { hunks } = structuredPatch("", "", `${text}\n`, `${shown}\n`, "", "", { context: 2 });
  const lines = hunks.flatMap((hunk, i) => [...(i > 0 ? ["…"] : []), ...hunk.lines]);
  return ["- expected", "+ actual", "", ...lines].map((line) =>
    printable(`  ${line}`)
      .replace(/ $/, line.length > 1 ? "·" : "")
      .trimEnd(),
  );
}

/** The first lines of a text. A line is cut if it is far longer than `expectedLength`. */
function excerpt(text: string, mostLines: number, expectedLength: number = 0): string {
  const lines = text.split("\n");
  const kept = lines.slice(0, mostLines).map((line) => clipped(line, expectedLength + LONGEST_LINE));
  return [...kept, ...(lines.length > mostLines ? [`… and ${count(lines.length - mostLines, "more line")}`] : [])].join(
    "\n",
  );
}

export function clipped(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length).replace(/[\ud800-\udbff]$/, "")}…` : text;
}
