// Where the command line names no term, banana.json does.
import path from "node:path";
import { noOutDir, noPrograms } from "../../project/errors.ts";
import { isFile, isFolder } from "../../system/files.ts";
import { read } from "../../system/io.ts";
import { isWithin, programsOf } from "../../system/programs.ts";
import { findProjectFile } from "../../system/project-lookup.ts";
import { checkFiles, entryFor, type Project, type ProjectEntry, projectIn, shown } from "../../system/projects.ts";
import { UsageError } from "../../system/usage.ts";
import { Failure, resultOrFailure } from "../../text/diagnostic.ts";
import { mayUseProject, type ParsedArgs, withTerm } from "../arguments/command.ts";
import { type CommandOptions, editFlagOf } from "./options.ts";
import { beginsLikeTerm } from "./order-hint.ts";

/**
 * The project of a command line that has no operands, or whose first operand is one of a project's programs.
 * `onLookup` is called with the path of its banana.json.
 */
export function projectFor(argv: ParsedArgs, onLookup?: (file: string) => void): Project | undefined {
  if (!mayUseProject(argv)) return undefined;
  const [first] = argv.words;
  const file = findProjectFile(first ?? ".");
  if (file === undefined && first === undefined)
    throw new UsageError(
      "give a term: a file, or -e 'term'\nThere is no banana.json here or above either; banana init java starts a project.",
    );
  if (file === undefined) return undefined;
  onLookup?.(file);
  const project = resultOrFailure(() => projectIn(read(shown(file)).source, file));
  if (first === undefined && !(project instanceof Failure)) return project;
  if (!(project instanceof Failure)) return entryFor(project, first) && project;
  // A term may lie in a file of any name, and then owes nothing to a faulty project around it.
  if (first !== undefined && (!isFile(first) || beginsLikeTerm(read(first).source))) return undefined;
  throw project;
}

/** The options with the entry's term and start, and without inputs. */
export function entryOptions({ term, start, programs }: ProjectEntry, argv: ParsedArgs): CommandOptions {
  return { ...withTerm({ ...argv, words: [shown(term)] }), start: argv.start ?? start, programs };
}

/** The options of a command that reads the programs which it is given, with the term of their project if none is. */
export function withTermOfPrograms(argv: ParsedArgs): CommandOptions {
  const project = projectFor(argv);
  if (!project) return withTerm(argv);
  const { words } = argv;
  const entries = new Set(words.length > 0 ? words.map((word) => entryFor(project, word)) : project.entries);
  const [entry] = entries;
  if (entries.size > 1 || !entry)
    throw new UsageError("give a term, or programs that one entry of banana.json includes");
  checkFiles([{ ...entry, main: undefined }]);
  return { ...entryOptions(entry, argv), inputs: words, programs: undefined };
}

/** What `run` is to do. For a whole project, that is one run for each of its entries. */
export function runsFor(argv: ParsedArgs): CommandOptions[] {
  const { words, output, include } = argv;
  const edits = editFlagOf(argv) !== undefined;
  // A folder is no term, so it stands for the project's programs in it.
  const project = words.length === 0 || (edits && isFolder(words[0])) ? projectFor({ ...argv, words: [] }) : undefined;
  if (!project) return [withTermOfPrograms(argv)];
  if (output !== undefined || include)
    throw new UsageError(`${include ? "--include" : "-o"} needs a term or a program, not a whole project`);
  checkFiles(project.entries);
  if (words.length > 0) return runsWithin(project, argv);
  return project.entries.map((entry) => {
    const outDir = edits ? argv.outDir : (argv.outDir ?? (entry.outDir && shown(entry.outDir)));
    if (outDir === undefined && !edits) throw new Failure(noOutDir(entry.placeOf()));
    if (!argv.watch && programsOf(entry.programs).length === 0) throw new Failure(noPrograms(entry.placeOf("include")));
    return { ...entryOptions(entry, argv), outDir };
  });
}

/**
 * The options of a search whose first operand is its pattern, which stays the first of the `inputs`. The others are the
 * project's programs, or those of them among the operands or below them.
 */
export function searchOfProject(argv: ParsedArgs): CommandOptions {
  const [pattern, ...operands] = argv.words;
  const project = projectFor({ ...argv, words: [] }) as Project;
  if (argv.include) throw new UsageError("--include needs a term");
  checkFiles(project.entries.map((entry) => ({ ...entry, main: undefined })));
  const all = project.entries.map((entry) => ({
    ...entryOptions(entry, argv),
    inputs: programsOf(entry.programs).map(({ file }) => shown(file)),
    programs: undefined,
  }));
  const runs = operands.length > 0 ? runsWithin(project, { ...argv, words: operands }) : all;
  if (runs.length > 1) throw new UsageError("give a term, or programs that one entry of banana.json includes");
  if (runs[0].inputs.length === 0) throw new Failure(noPrograms(project.entries[0].placeOf("include")));
  return { ...runs[0], inputs: [pattern, ...runs[0].inputs] };
}

/** One run for each entry that has programs among the operands, or below them. */
function runsWithin({ entries }: Project, argv: ParsedArgs): CommandOptions[] {
  const isBelow = (file: string, word: string): boolean => isWithin(file, path.resolve(word));
  const programs = entries.map((entry) => programsOf(entry.programs).map(({ file }) => file));
  const unused = argv.words.find((word) => !programs.flat().some((file) => isBelow(file, word)));
  if (unused !== undefined) throw new UsageError(`give a term, since banana.json includes nothing of ${unused}`);
  return entries.flatMap((entry, i) => {
    const inputs = programs[i].filter((file) => argv.words.some((word) => isBelow(file, word))).map(shown);
    return inputs.length > 0 ? { ...entryOptions(entry, argv), inputs, programs: undefined } : [];
  });
}
