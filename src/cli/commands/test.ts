import path from "node:path";
import { withSections } from "../../examples/file.ts";
import { gradeCsv, gradeOf, gradeTable } from "../../examples/grades.ts";
import { describeOutcomes, type ExampleOutcome, jsonReport, summaryLine } from "../../examples/report.ts";
import type { Result } from "../../examples/run.ts";
import { type Decoded, encode } from "../../system/encoding.ts";
import { print, printToStderr, read, report, terminalAt } from "../../system/io.ts";
import { writeWhole } from "../../system/write.ts";
import { Failure, mapAll } from "../../text/diagnostic.ts";
import { render } from "../../text/render.ts";
import { count } from "../../text/words.ts";
import { Progress } from "../shared/progress.ts";
import { allEnded } from "../testing/limiter.ts";
import { type Settings, settingsOf, type TestFlags } from "../testing/options.ts";
import { distinct, exampleFilesAt, type Suite, suiteOf } from "../testing/suites.ts";
import { outcomeOf, runnerOf } from "../testing/transform.ts";

/** An example file that has been run. */
interface TestedFile {
  readonly decoded: Decoded;
  readonly suite: Suite;
  readonly outcomes: readonly ExampleOutcome[];
}

export async function test(flags: TestFlags): Promise<void> {
  if (flags.grader) return (await import("../testing/grader.ts")).serveParent();
  const settings = settingsOf(flags);
  const paths = distinct(flags.words.length > 0 ? flags.words : ["."]);
  return flags.each ? grade(paths, flags.each, flags, settings) : testFiles(paths, flags, settings);
}

async function testFiles(paths: readonly string[], { update, json }: TestFlags, settings: Settings): Promise<void> {
  const errors: string[] = [];
  const attempt = <T>(action: () => T[]): T[] => {
    try {
      return action();
    } catch (thrown) {
      if (!(thrown instanceof Failure)) throw thrown;
      errors.push(thrown.diagnostics.map(render).join(""));
      report(thrown.diagnostics);
      return [];
    }
  };
  const transform = (file: string): TestedFile => {
    const decoded = readWithWarnings(file);
    const suite = suiteOf(decoded.source, settings.exec && !settings.command);
    const runner = runnerOf(suite, settings.folders);
    return { decoded, suite, outcomes: suite.examples.map((example) => outcomeOf(runner, example)) };
  };
  const conclude = ({ decoded, outcomes }: TestedFile): ExampleOutcome[] => {
    const updated = update
      ? outcomes.flatMap(({ results }) => results.filter((each) => !each.passed && !each.isOtherKind))
      : [];
    const fixed = (result: Result): Result => (updated.includes(result) ? { ...result, passed: true } : result);
    const after = outcomes.map((outcome) => ({ ...outcome, results: outcome.results.map(fixed) }));
    if (!json) print(describeOutcomes(decoded.source.name, after, terminalAt(1) !== undefined));
    if (updated.length > 0) writeUpdates(decoded, updated);
    return after;
  };
  const files = distinct(paths.flatMap((place) => attempt(() => exampleFilesAt(place))));
  // No program starts before all inputs are transformed, since a busy thread could neither time nor stop it.
  const outcomes = settings.exec
    ? (
        await withProgramsRun(
          files.flatMap((file) => attempt(() => [transform(file)])),
          settings,
        )
      ).flatMap((each) => attempt(() => conclude(each)))
    : files.flatMap((file) => attempt(() => conclude(transform(file))));
  const summary = jsonReport(outcomes, errors);
  print(`${json ? JSON.stringify(summary) : summaryLine(summary)}\n`);
  if (summary.failed > 0) process.exitCode = 1;
}

async function withProgramsRun(files: readonly TestedFile[], settings: Settings): Promise<TestedFile[]> {
  const programs = new (await import("../testing/run-programs.ts")).ProgramRunner(settings);
  const work = allEnded(
    files.map(async (file) => ({ ...file, outcomes: await programs.complete(file.suite, file.outcomes) })),
  );
  return new Progress().during(
    work,
    () => `ran ${programs.progress.done} of ${count(programs.progress.all, "program")}`,
  );
}

function writeUpdates(decoded: Decoded, updated: readonly Result[]): void {
  const { source } = decoded;
  const text = withSections(
    source,
    updated.map(({ expectation, actual }) => [expectation, actual]),
  );
  writeWhole(source.name, encode(source.name, text, decoded));
  printToStderr(`${source.name}: updated ${updated.length}\n`);
}

/** A fault in an example file or an option is the teacher's, so it ends the command before any folder has a grade. */
async function grade(
  paths: readonly string[],
  folders: readonly string[],
  { json, csv }: TestFlags,
  settings: Settings,
): Promise<void> {
  const found = mapAll(paths, (place) => exampleFilesAt(place, folders));
  const suites = mapAll(distinct(found.flat()), (file) => {
    const place = paths[found.findIndex((files) => files.includes(file))];
    const subfolder = place === file ? "" : path.relative(place, path.dirname(file));
    return { ...suiteOf(readWithWarnings(file).source, settings.exec && !settings.command, folders), subfolder };
  });
  const graded = await (await import("../testing/grade-folders.ts")).gradeFolders(folders, suites, settings);
  const grades = graded.map(gradeOf);
  if (json) print(`${JSON.stringify({ folders: grades })}\n`);
  else if (csv) print(gradeCsv(grades));
  else {
    // The failures of a single folder are shown in full.
    for (const { source } of graded.length === 1 ? suites : [])
      print(
        describeOutcomes(
          source.name,
          graded[0].outcomes.filter(({ example }) => example.span.source === source),
        ),
      );
    print(gradeTable(graded));
  }
  if (grades.some(({ notRun }) => notRun)) {
    const message = "the examples with a --- prints section were not run, and count as neither passed nor failed";
    report([{ severity: "warning", message, help: "add --exec, which runs the graded code with your rights" }]);
  }
  if (grades.some(({ failed }) => failed > 0)) process.exitCode = 1;
}

function readWithWarnings(file: string): Decoded {
  const decoded = read(file);
  report(decoded.warnings ?? []);
  return decoded;
}
