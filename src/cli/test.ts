import path from "node:path";
import { readExamples, withSections } from "../examples/file.ts";
import { describeFailure, jsonReport, type Outcome } from "../examples/report.ts";
import { type Result, Runner } from "../examples/run.ts";
import { error, Failure } from "../text/diagnostic.ts";
import { render } from "../text/render.ts";
import { quote } from "../text/words.ts";
import { DiskFiles, filesBelow, isFolder } from "./files.ts";
import { print, read, report, writeWhole } from "./io.ts";
import { isShipped, LIBRARY } from "./term.ts";

export interface TestOptions {
  readonly paths: readonly string[];
  readonly folders: readonly string[];
  readonly update: boolean;
  readonly json: boolean;
}

export function test(options: TestOptions): void {
  const outcomes: Outcome[] = [];
  const errors: string[] = [];
  for (const file of options.paths.flatMap(exampleFilesAt)) {
    try {
      outcomes.push(...runFile(file, options));
    } catch (thrown) {
      if (!(thrown instanceof Failure)) throw thrown;
      errors.push(thrown.diagnostics.map(render).join(""));
      report(thrown.diagnostics);
    }
  }
  const summary = jsonReport(outcomes, errors);
  print(`${options.json ? JSON.stringify(summary) : `${summary.passed} passed, ${summary.failed} failed`}\n`);
  if (summary.failed > 0) process.exitCode = 1;
}

function exampleFilesAt(place: string): string[] {
  if (!isFolder(place)) return [place];
  const files = filesBelow(
    place,
    (entry) => path.basename(entry) !== "node_modules" && !path.basename(entry).startsWith("."),
  );
  const found = files.filter((file) => file.endsWith(".test")).map((file) => path.join(place, file));
  if (found.length === 0) throw new Failure(error(undefined, `${place} holds no .test file`));
  return found;
}

function runFile(file: string, { folders, update, json }: TestOptions): Outcome[] {
  const { source, encoding } = read(file);
  const files = new DiskFiles([...folders, ...LIBRARY], path.dirname(file));
  const stem = path.parse(file).name;
  const namesake = [".x", ".l"].map((extension) => stem + extension).find((name) => files.open(name));
  const runner = new Runner({ files, defaultTerm: quote(namesake ?? `${stem}.x`), isShipped });
  const updated: Result[] = [];
  const outcomes = readExamples(source).map((example) => {
    const failed = runner.run(example).filter(({ passed }) => !passed);
    const failures = failed.filter(({ isOtherKind }) => !update || isOtherKind);
    updated.push(...failed.filter((result) => !failures.includes(result)));
    if (!json) for (const failure of failures) print(describeFailure(example, failure));
    return { example, failures };
  });
  if (updated.length > 0) {
    writeWhole(
      file,
      mark +
        withSections(
          source,
          updated.map(({ expectation, actual }) => [expectation, actual]),
        ),
    );
    process.stderr.write(`${file}: updated ${updated.length}\n`);
  }
  return outcomes;
}
