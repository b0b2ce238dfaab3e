// Runs the examples of a file, short of starting their programs.
import path from "node:path";
import type { Example } from "../../examples/file.ts";
import type { ExampleOutcome } from "../../examples/report.ts";
import { type GradedFolder, Runner } from "../../examples/run.ts";
import { entriesOf, filesBelow, isFile, isFolder } from "../../system/files.ts";
import { realPath, report } from "../../system/io.ts";
import { isWithin } from "../../system/programs.ts";
import { DiskAndShippedFiles, isShipped, SHIPPED_FOLDERS } from "../../system/shipped-files.ts";
import { error, Failure, resultOrFailure } from "../../text/diagnostic.ts";
import type { Source } from "../../text/source.ts";
import type { Suite } from "./suites.ts";

/** How many folders deep a file is looked for that a student has put in the wrong place. */
const MISPLACED_DEPTH: number = 4;

/** `graded` is the folder that is graded, if any. It takes the place of the example file's own folder. */
export function runnerOf(
  { source, entries, subfolder = "" }: Suite,
  folders: readonly string[],
  graded?: string,
): Runner {
  const common = { stem: path.parse(source.name).name, isShipped, projectTerms: entries };
  if (graded !== undefined) return new Runner({ ...common, ...gradedFiles(graded, subfolder, folders) });
  const files = new DiskAndShippedFiles(folders, path.dirname(source.name));
  files.warn = report;
  return new Runner({ ...common, files });
}

export function outcomeOf(runner: Runner, example: Example): ExampleOutcome {
  const results = runner.run(example);
  const found = example.term ? undefined : resultOrFailure(() => runner.defaultTerm(example));
  const tested = found && !(found instanceof Failure) ? testedFile(found.source) : undefined;
  const mayFail = results.some(({ passed, isNotRun }) => !passed || isNotRun);
  return { example, results, tested, termWarnings: mayFail ? runner.termWarnings(example) : undefined };
}

function testedFile(source: Source): ExampleOutcome["tested"] {
  const shipped = isShipped(source);
  return { file: shipped ? path.basename(source.name) : source.name, shipped };
}

/**
 * A graded term reads only its own folder, the `-I` folders and the library. Neither `..`, an absolute path nor a link
 * leads it to another student's files or to the model solution. An example's term is looked for in `subfolder` first.
 */
function gradedFiles(
  folder: string,
  subfolder: string,
  folders: readonly string[],
): { files: DiskAndShippedFiles; graded: GradedFolder } {
  const [own, ...shared] = [folder, ...folders, ...SHIPPED_FOLDERS].map((each) => realPath(each));
  const refuseOutside = (file: string, roots: readonly string[]): void => {
    if (isFile(file) && !roots.some((root) => isWithin(realPath(file), root)))
      throw new Failure(error(undefined, `${file} leads out of ${folder}, which is graded by itself`));
  };
  const files = new DiskAndShippedFiles(folders, folder, (file) => {
    // The links in an -I folder are the teacher's, and those in the library a package manager's.
    const isGiven = [...folders, ...SHIPPED_FOLDERS].some((each) => isWithin(path.resolve(file), path.resolve(each)));
    if (!isGiven || isWithin(path.resolve(file), path.resolve(folder))) refuseOutside(file, [own, ...shared]);
  });
  const homes = [...new Set([subfolder, ""])];
  let handedIn: readonly string[] | undefined;
  const graded: GradedFolder = {
    name: isFolder(path.join(folder, subfolder)) && subfolder ? path.join(folder, subfolder) : folder,
    open(name: string): Source | undefined {
      for (const inFolder of path.isAbsolute(name) ? [name] : homes.map((home) => path.join(home, name))) {
        const file = path.isAbsolute(inFolder) ? inFolder : path.join(folder, inFolder);
        refuseOutside(file, [own]);
        if (isFile(file)) return files.open(inFolder);
      }
      return undefined;
    },
    namesNear: (name: string): string[] =>
      homes
        .flatMap((home) => entriesOf(path.join(folder, home, path.dirname(name))))
        .map((entry) => path.join(path.dirname(name), entry.name)),
    misplaced(names: readonly string[]): string | undefined {
      handedIn ??= filesHandedIn(folder);
      const found = handedIn.find((file) => names.some((name) => path.basename(name) === path.basename(file)));
      return found && path.relative(graded.name, path.join(folder, found));
    },
  };
  return { files, graded };
}

/** The files in the upper levels of a graded folder. They only serve for a hint, so a fault in listing them is dropped. */
function filesHandedIn(folder: string): string[] {
  const isWanted = (entry: string): boolean =>
    entry.split(path.sep).length <= MISPLACED_DEPTH + 1 && !/^(\.|node_modules$)/.test(path.basename(entry));
  const files = resultOrFailure(() => filesBelow(folder, isWanted));
  return files instanceof Failure ? [] : files;
}
