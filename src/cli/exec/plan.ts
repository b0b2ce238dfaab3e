// What `banana exec` is to run: the programs that the command line or the project names, transformed.
import path from "node:path";
import { runnerFor, transformationOf } from "../../algebra/operations.ts";
import { extensionOf, type Language } from "../../grammar/language.ts";
import { noPrograms, whichMain } from "../../project/errors.ts";
import { encode, encodingGiven } from "../../system/encoding.ts";
import { isFile, isFolder, withExtension } from "../../system/files.ts";
import { read, report } from "../../system/io.ts";
import { isWithin, type ProgramFile, programsOf } from "../../system/programs.ts";
import { findProjectFile } from "../../system/project-lookup.ts";
import { checkFiles, entryFor, type Project, type ProjectEntry, shown } from "../../system/projects.ts";
import { UsageError } from "../../system/usage.ts";
import { writeWhole } from "../../system/write.ts";
import { Failure, mapAll } from "../../text/diagnostic.ts";
import { mayUseProject, type ParsedArgs, withTerm } from "../arguments/command.ts";
import { checkOutputs } from "../shared/jobs.ts";
import type { CommandOptions } from "../shared/options.ts";
import { useCachedTables } from "../shared/parser-cache.ts";
import { entryOptions, projectFor } from "../shared/project.ts";
import { load } from "../shared/term.ts";
import { wordsOf } from "./command-line.ts";
import { sameOutput } from "./errors.ts";
import type { Launcher } from "./launcher.ts";
import { launcherFor } from "./launchers.ts";
import type { Unit } from "./program.ts";

export interface ExecArgs extends ParsedArgs {
  readonly with?: string;
}

export interface Plan {
  readonly launcher: Launcher;
  /** The main program comes first. */
  readonly units: readonly Unit[];
  readonly isMainGuessed: boolean;
}

/** Is told of each path before it is read, whether or not there is a file, and of each way to list programs. */
export interface Observer {
  file(name: string): void;
  listing(list: () => readonly ProgramFile[]): void;
}

/** A term with its programs. */
interface Group {
  readonly options: CommandOptions;
  readonly programs: readonly ProgramFile[];
  readonly outDir?: string;
}

export function planFor(argv: ExecArgs, observer?: Observer): Plan {
  const command = argv.with === undefined ? undefined : wordsOf(argv.with);
  const project = projectFor(argv, observer?.file);
  if (project) return planOfProject(project, argv, command, observer);
  const options = withTerm(argv);
  const { inputs } = options;
  if (inputs.length === 0 && mayUseProject(argv)) throw new UsageError(noProgramOfProject(argv.words[0]));
  const folder = inputs.find(isFolder);
  if (folder !== undefined)
    throw new UsageError(`${folder} is a folder; name its files, or tie them to the term in a banana.json`);
  if (inputs.length === 0) throw new UsageError("give the file of a program, or - to read one from standard input");
  const ready = prepared({ options, programs: belowCommonFolder(inputs) }, observer);
  const launcher = launcherFor(ready.target, command, inputs[0]);
  launcher.check?.();
  return { launcher, units: ready.transform(), isMainGuessed: false };
}

/** Explains a lone operand that is neither a term nor a project's program. It may be a class name or an argument. */
function noProgramOfProject(word: string): string {
  if (word === "-" || isFile(word))
    return `no banana.json includes ${word}, so give its term first: banana exec TERM ${word}`;
  const fault = isFolder(word) ? `${word} is a folder` : `there is no file ${word}`;
  return findProjectFile(".") === undefined
    ? `${fault}; give a term and the file of a program`
    : `${fault}; banana exec alone runs the project, and the program's arguments follow --`;
}

function planOfProject(
  project: Project,
  argv: ExecArgs,
  command: readonly string[] | undefined,
  observer?: Observer,
): Plan {
  const { entries } = project;
  if (argv.words.length > 1)
    throw new UsageError(`exec runs one program of a project; its arguments follow --, as in: -- ${argv.words[1]}`);
  for (const { term, main, programs } of entries) {
    for (const file of [term, main ?? term]) observer?.file(file);
    observer?.listing(() => programsOf(programs));
  }
  checkFiles(entries);
  const groups = entries.map((entry) => ({
    entry,
    options: entryOptions(entry, argv),
    programs: programsOf(entry.programs),
    outDir: entry.outDir,
  }));
  const { entry, main } = mainOf(project, argv.words[0], groups);
  const ready = mapAll(groups, (group) => prepared(group, observer));
  const { target } = ready[entries.indexOf(entry)];
  const own = entry.exec === undefined ? undefined : wordsOf(entry.exec, entry.placeOf("exec"));
  const { programs } = groups[entries.indexOf(entry)];
  const launcher = launcherFor(target, command ?? own, main ?? programs[0].file);
  if (main === undefined && programs.length > 1 && !launcher.findsMain)
    throw new Failure(whichMain(entry.placeOf(), 0));
  launcher.check?.();
  // The outputs of other languages are written too, but only those of this one make up the program.
  const isPart = (other: Language): boolean =>
    other === target || (extensionOf(other) ?? "") === (extensionOf(target) ?? "?");
  const units = mapAll(ready, (each) => each.transform()).flatMap((each, i) => (isPart(ready[i].target) ? each : []));
  const isFirst = ({ input }: Unit): number => Number(path.resolve(input.name) === (main ?? programs[0].file));
  return { launcher, units: units.toSorted((a, b) => isFirst(b) - isFirst(a)), isMainGuessed: main === undefined };
}

function mainOf(
  project: Project,
  named: string | undefined,
  groups: readonly (Group & { entry: ProjectEntry })[],
): { entry: ProjectEntry; main?: string } {
  if (named !== undefined) {
    // A file that is not there gets the usual message.
    read(named);
    return { entry: entryFor(project, named) as ProjectEntry, main: path.resolve(named) };
  }
  const [first, second] = project.entries.filter(({ main }) => main !== undefined);
  if (second) throw new Failure(whichMain(second.placeOf("main"), 2));
  if (first) return { entry: first, main: first.main };
  const inhabited = groups.filter(({ programs }) => programs.length > 0);
  if (inhabited.length === 0) throw new Failure(noPrograms(project.entries[0].placeOf("include")));
  if (inhabited.length > 1) throw new Failure(whichMain(project.entries[0].placeOf(), 0));
  return { entry: inhabited[0].entry };
}

/** The files keep their places relative to each other, since one may load another. */
function belowCommonFolder(inputs: readonly string[]): ProgramFile[] {
  const files = [...new Set(inputs.map((input) => (input === "-" ? input : path.resolve(input))))];
  const named = files.filter((file) => file !== "-");
  let folder = path.dirname(named[0] ?? "");
  while (folder !== path.dirname(folder) && !named.every((file) => isWithin(file, folder)))
    folder = path.dirname(folder);
  const given = (file: string): string => inputs.find((input) => path.resolve(input) === file) ?? file;
  return files.map((file) => ({ file: given(file), relative: file === "-" ? "stdin" : path.relative(folder, file) }));
}

/** Loads the term. Its programs are transformed only once it is known that they can be run. */
function prepared(
  { options, programs, outDir }: Group,
  observer?: Observer,
): { target: Language; transform(): Unit[] } {
  const loaded = load(options, observer?.file);
  const { source, target } = transformationOf(loaded);
  const { start, layout = "keep", quiet, encoding } = options;
  const transpile = runnerFor(loaded, { start, layout, warns: !quiet, tracksOrigins: true });
  const jobs = programs.map(({ file, relative }) => {
    const name = withExtension(relative, extensionOf(target, relative));
    return { input: options.programs ? shown(file) : file, name, output: outDir && path.join(outDir, name) };
  });
  const transform = (): Unit[] => {
    const writers = new Map<string, string>();
    for (const { input, name } of jobs) {
      if (writers.has(name)) throw new Failure(sameOutput(writers.get(name) as string, input));
      writers.set(name, input);
    }
    checkOutputs(jobs, loaded.files);
    const saveTables = useCachedTables(source, options);
    const units = mapAll(jobs, ({ input, name, output: written }): Unit => {
      observer?.file(input);
      const decoded = read(input, encodingGiven(encoding));
      const { output, warnings, origins } = transpile(decoded.source);
      if (!quiet) report([...(decoded.warnings ?? []), ...warnings]);
      if (written) writeWhole(written, encode(written, output, decoded, origins));
      return { input: decoded.source, output, origins, name, written };
    });
    saveTables();
    return units;
  };
  return { target, transform };
}
