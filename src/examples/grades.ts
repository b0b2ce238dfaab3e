// What `test --each` prints: a table, CSV or JSON.
import { printable, widthOf } from "../text/render.ts";
import { count } from "../text/words.ts";
import { clipped, type ExampleOutcome, failuresOf, headlineOf, jsonReport, type Summary } from "./report.ts";

export interface Grade extends Summary {
  /** As it was given on the command line. */
  readonly folder: string;
}

export interface GradedOutcomes {
  readonly folder: string;
  /** Every folder has the same examples, in the same order. */
  readonly outcomes: readonly ExampleOutcome[];
}

const LONGEST_HEADLINE: number = 120;

export function gradeOf({ folder, outcomes }: GradedOutcomes): Grade {
  return { folder, ...jsonReport(outcomes, []) };
}

export function gradeTable(graded: readonly GradedOutcomes[]): string {
  const grades = graded.map(gradeOf);
  const showsNotRun = grades.some(({ notRun }) => notRun);
  const rows = [
    ["folder", "passed", "failed", ...(showsNotRun ? ["not run"] : []), "first failure"],
    ...grades.map(({ folder, passed, failed, notRun = 0 }, i) => {
      const counts = [passed, failed, ...(showsNotRun ? [notRun] : [])];
      return [folder, ...counts.map(String), firstFailure(graded[i])].map(oneLine);
    }),
  ];
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => widthOf(row[column]))));
  const lines = rows.map((row) => {
    const padded = row.map((cell, column) => {
      const padding = " ".repeat(widths[column] - widthOf(cell));
      return column === 0 || column === row.length - 1 ? cell + padding : padding + cell;
    });
    return padded.join("  ").trimEnd();
  });
  const perfect = grades.filter(({ failed, notRun }) => failed === 0 && !notRun).length;
  return `${lines.join("\n")}\n\n${perfect} of ${count(grades.length, "folder")} passed every example\n`;
}

function firstFailure({ outcomes }: GradedOutcomes): string {
  const outcome = outcomes.find((each) => failuresOf(each).length > 0);
  return outcome ? clipped(headlineOf(outcome.example, failuresOf(outcome)[0]), LONGEST_HEADLINE) : "";
}

/** RFC 4180. An example's cell is 1 if it passed, 0 if it failed, and empty if it was not run. */
export function gradeCsv(grades: readonly Grade[]): string {
  const rows = [
    ["folder", "passed", "failed", ...columnTitles(grades[0].examples)],
    ...grades.map(({ folder, passed, failed, examples }) => {
      return [folder, passed, failed, ...examples.map((example) => (example.notRun ? "" : Number(example.passed)))];
    }),
  ];
  return rows.map((row) => `${row.map((cell) => csvField(String(cell))).join(",")}\r\n`).join("");
}

/** An example's name, with its place if the name alone would not tell its column from the others. */
function columnTitles(examples: Summary["examples"]): string[] {
  const taken = ["", "folder", "passed", "failed", ...examples.map(({ name }) => name)];
  return examples.map(({ name, file, line }) =>
    taken.indexOf(name) === taken.lastIndexOf(name) ? name : `${file}:${line} ${name}`.trimEnd(),
  );
}

/**
 * The start of a cell that a spreadsheet would take for a formula, with the full-width forms of the signs. In many
 * countries a spreadsheet splits a line at each `;`, so a cell may start there too.
 */
const FORMULA_START: RegExp = /(^|;)(?=[\s"]*[-+=@\uff0d\uff0b\uff1d\uff20])/g;

function csvField(text: string): string {
  const safe = oneLine(text).replace(FORMULA_START, "$1'");
  return /[",;]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

function oneLine(text: string): string {
  return printable(text).replaceAll("\t", " ");
}
