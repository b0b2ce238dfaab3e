// The process that grades one folder. Whatever a student's term does to it, the command that started it lives on.
//
// It first transforms all the inputs, and announces each step, so that its parent can kill it if one takes too long.
// Only then does it start programs. So it has no children while it may be killed, and it is never too busy for a signal
// while it has some.
import { once } from "node:events";
import { readExamples } from "../../examples/file.ts";
import { clipped, type ExampleOutcome } from "../../examples/report.ts";
import type { Result } from "../../examples/run.ts";
import { UsageError } from "../../system/usage.ts";
import { type Diagnostic, Failure } from "../../text/diagnostic.ts";
import { type Limits, setLimits } from "../../text/limits.ts";
import { Source } from "../../text/source.ts";
import { allEnded } from "./limiter.ts";
import type { Settings } from "./options.ts";
import { ProgramRunner } from "./run-programs.ts";
import type { Suite } from "./suites.ts";
import { outcomeOf, runnerOf } from "./transform.ts";

export interface Assignment {
  readonly folder: string;
  readonly settings: Settings;
  readonly limits: Limits;
  readonly files: readonly (Pick<Source, "name" | "text"> & Pick<Suite, "entries" | "subfolder">)[];
  /** The examples to leave out. Here and in the messages, the examples of all files are numbered through from 0. */
  readonly skipped: readonly number[];
}

export type GraderMessage =
  | { readonly kind: "reducing" | "transforming"; readonly example: number }
  | { readonly kind: "running" }
  | { readonly kind: "done"; readonly outcomes: readonly SentOutcome[] }
  /** The machine lacks something that the programs need. */
  | { readonly kind: "fault"; readonly diagnostics: readonly Diagnostic[] };

/** An outcome without the parts that the parent has too. */
export interface SentOutcome extends Pick<ExampleOutcome, "tested" | "termWarnings"> {
  readonly example: number;
  readonly results: readonly Omit<Result, "expectation">[];
}

/** How much longer than the expected text an actual one may be in the grades of a whole class. */
const LONGEST_EXCESS: number = 10_000;

export async function serveParent(): Promise<void> {
  if (!process.send) throw new UsageError("there is no option --grader");
  const [assignment] = (await once(process, "message")) as [Assignment];
  const stop = (): void => void process.kill(process.pid, "SIGTERM");
  process.on("disconnect", stop);
  setLimits(assignment.limits);
  try {
    await send({ kind: "done", outcomes: await grade(assignment) });
  } catch (thrown) {
    if (!(thrown instanceof Failure)) throw thrown;
    await send({
      kind: "fault",
      diagnostics: thrown.diagnostics.map(({ severity, message, help }) => ({ severity, message, help })),
    });
  } finally {
    process.off("disconnect", stop);
  }
}

async function grade({ folder, settings, files, skipped }: Assignment): Promise<SentOutcome[]> {
  const suites = files.map(({ name, text, ...rest }): Suite => {
    const source = new Source(name, text);
    return { source, examples: readExamples(source), ...rest };
  });
  const all = suites.flatMap(({ examples }) => examples);
  const transformed: ExampleOutcome[][] = [];
  for (const suite of suites) {
    const runner = runnerOf(suite, settings.folders, folder);
    const outcomes: ExampleOutcome[] = [];
    for (const example of suite.examples) {
      const number = all.indexOf(example);
      if (skipped.includes(number)) continue;
      await send({ kind: "reducing", example: number });
      runner.preload(example);
      await send({ kind: "transforming", example: number });
      outcomes.push(outcomeOf(runner, example));
    }
    transformed.push(outcomes);
  }
  await send({ kind: "running" });
  const programs = new ProgramRunner(settings);
  const complete = settings.exec
    ? await allEnded(suites.map((suite, i) => programs.complete(suite, transformed[i])))
    : transformed;
  return complete.flat().map(({ example, tested, results, termWarnings = "" }) => ({
    example: all.indexOf(example),
    tested,
    results: results.map(sent),
    termWarnings: clipped(termWarnings, LONGEST_EXCESS),
  }));
}

function sent({ expectation, program, actual, ...rest }: Result): SentOutcome["results"][number] {
  return { ...rest, actual: rest.passed ? "" : clipped(actual, expectation.text.length + LONGEST_EXCESS) };
}

/** It waits until the message has left, since the work that follows may never return to the event loop. */
function send(message: GraderMessage): Promise<void> {
  return new Promise((resolve) => process.send?.(message, undefined, undefined, () => resolve()));
}
