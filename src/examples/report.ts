import { structuredPatch } from "diff";
import * as z from "zod/mini";
import { error } from "../text/diagnostic.ts";
import { printable, render } from "../text/render.ts";
import type { Example } from "./file.ts";
import type { Result } from "./run.ts";

const Report = z.object({
  passed: z.number(),
  failed: z.number(),
  examples: z.array(
    z.object({
      file: z.string(),
      line: z.number(),
      name: z.string(),
      passed: z.boolean(),
      failures: z.array(z.object({ line: z.number(), kind: z.string(), expected: z.string(), actual: z.string() })),
    }),
  ),
  /** The messages for files that could not be read as examples. */
  errors: z.array(z.string()),
});

export interface Outcome {
  readonly example: Example;
  readonly failures: readonly Result[];
}

/** What `test --json` prints. */
export function jsonReport(outcomes: readonly Outcome[], errors: readonly string[]): z.infer<typeof Report> {
  const examples = outcomes.map(({ example: { name, span }, failures }) => ({
    file: span.source.name,
    line: span.source.lineAt(span.start).number,
    name,
    passed: failures.length === 0,
    failures: failures.map(({ expectation: { kind, text, header }, actual }) => {
      return { line: span.source.lineAt(header.start).number, kind, expected: text, actual };
    }),
  }));
  const passed = examples.filter((example) => example.passed).length;
  return Report.parse({ passed, failed: examples.length - passed + errors.length, examples, errors });
}

/** The place of a failure, and a diff from what is expected to what came. */
export function describeFailure({ name }: Example, { expectation, actual, isOtherKind }: Result): string {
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
