import fs from "node:fs";
import path from "node:path";
import { noExampleFiles, termForExamples } from "../../examples/errors.ts";
import { readExamples, withSections } from "../../examples/file.ts";
import { describeOutcomes, type ExampleOutcome, jsonReport, summaryLine } from "../../examples/report.ts";
import { type Result, Runner } from "../../examples/run.ts";
import { encode } from "../../system/encoding.ts";
import { filesBelow, isFile, isFolder, joinable } from "../../system/files.ts";
import { print, printToStderr, read, report } from "../../system/io.ts";
import { DiskAndShippedFiles, isShipped } from "../../system/shipped-files.ts";
import { writeWhole } from "../../system/write.ts";
import { Failure } from "../../text/diagnostic.ts";
import { render } from "../../text/render.ts";
import type { Source } from "../../text/source.ts";
import type { ParsedArgs } from "../arguments/command.ts";

export interface TestOptions extends ParsedArgs {
  readonly update?: boolean;
  readonly json?: boolean;
}

export function test(options: TestOptions): void {
  const paths = options.words.length > 0 ? options.words : ["."];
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
  const files = distinct(paths).flatMap((place) => attempt(() => exampleFilesAt(place)));
  const outcomes = distinct(files).flatMap((file) => attempt(() => runFile(file, options)));
  const summary = jsonReport(outcomes, errors);
  print(`${options.json ? JSON.stringify(summary) : summaryLine(summary)}\n`);
  if (summary.failed > 0) process.exitCode = 1;
}

/** Drops each path that leads to the same file or folder as an earlier one. */
function distinct(places: readonly string[]): string[] {
  const real = places.map((place) => (isFile(place) || isFolder(place) ? fs.realpathSync(place) : path.resolve(place)));
  return places.filter((_, i) => real.indexOf(real[i]) === i);
}

function exampleFilesAt(place: string): string[] {
  if (!isFolder(place)) {
    const examples = place.replace(/\.(x|l|cata)$/, ".test");
    if (examples !== place) throw new Failure(termForExamples(place, examples, isFile(examples)));
    return [place];
  }
  const root = joinable(place);
  const files = filesBelow(
    root,
    (entry) => path.basename(entry) !== "node_modules" && !path.basename(entry).startsWith("."),
  );
  const found = files.filter((file) => file.endsWith(".test")).map((file) => path.join(root, file));
  if (found.length === 0) throw new Failure(noExampleFiles(place));
  return found;
}

function runFile(file: string, { folders, update, json }: TestOptions): ExampleOutcome[] {
  const decoded = read(file);
  const { source } = decoded;
  report(decoded.warnings ?? []);
  const files = new DiskAndShippedFiles(folders, path.dirname(file));
  files.warn = report;
  const runner = new Runner({ files, stem: path.parse(file).name, isShipped });
  const updated: Result[] = [];
  const outcomes = readExamples(source).map((example) => {
    const results = runner.run(example);
    const failed = results.filter(({ passed }) => !passed);
    const failures = failed.filter(({ isOtherKind }) => !update || isOtherKind);
    updated.push(...failed.filter((result) => !failures.includes(result)));
    const defaultTerm = example.term ? undefined : runner.defaultTerm(example);
    return {
      example,
      tested: defaultTerm && testedFile(defaultTerm),
      failures,
      isUnfinished: results.some(({ program }) => program),
    };
  });
  if (!json) print(describeOutcomes(file, outcomes));
  if (updated.length > 0) {
    const text = withSections(
      source,
      updated.map(({ expectation, actual }) => [expectation, actual]),
    );
    writeWhole(file, encode(file, text, decoded));
    printToStderr(`${file}: updated ${updated.length}\n`);
  }
  return outcomes;
}

function testedFile(source: Source): ExampleOutcome["tested"] {
  const shipped = isShipped(source);
  return { file: shipped ? path.basename(source.name) : source.name, shipped };
}
