// Every command's name, help and flags. To add a command, write its file in commands/ and list it in `COMMANDS`.
// Each command is imported only when it runs, so that none of them slows the start of another.

import type { Options as Flag } from "yargs";
import { isFolder } from "../system/files.ts";
import { type Command, mayUseProject, type ParsedArgs, withTerm } from "./arguments/command.ts";
import { LIMIT_FLAGS, REWRITING_LIMIT_FLAGS } from "./arguments/limits.ts";
import type { CommandOptions } from "./shared/options.ts";

function text(describe: string): Flag {
  return { type: "string", requiresArg: true, describe };
}

const COMMON: Readonly<Record<string, Flag>> = {
  e: text("The term itself, in place of its file"),
  I: { ...text("A folder to look for files in; may be repeated"), array: true },
  output: { ...text("Write to this file, not to standard output"), alias: "o" },
  quiet: { type: "boolean", alias: "q", describe: "Print no warnings" },
  // Only `run` and `rewrite` have a cache, but every command with a term takes --no-cache.
  cache: { type: "boolean", hidden: true },
  ...LIMIT_FLAGS,
};
const TERM: string = "A .l, .x or .cata file, unless -e gives the term";
const TERM_OR_RULES: string = "A .l, .x, .cata or .rw file, unless -e gives the term";
const ENCODING: Flag = text("The input's encoding, if it is none of UTF-8, marked UTF-16 and Windows-1252");
const START: Flag = text("The nonterminal to begin with");

/** The flags of a command whose result is a new version of its input. */
export const EDIT_FLAGS: Readonly<Record<string, Flag>> = {
  "in-place": { type: "boolean", describe: "Write each result over its input, if it differs" },
  diff: { type: "boolean", describe: "Print the changes as a unified diff, and write nothing" },
  check: { type: "boolean", describe: "Name the files that would change, and exit with 1 if there are any" },
};

export const RUN: Command = {
  name: "run",
  operands: { term: TERM, "input..": "Files or folders; standard input if there is none" },
  summary: "Transform files, folders or standard input",
  flags: {
    ...COMMON,
    start: START,
    encoding: ENCODING,
    watch: { type: "boolean", describe: "Run again whenever an input or a file of the term changes" },
    layout: {
      ...text("keep the input's spacing (the default), put one space between tokens, or follow the grammar's marks"),
      choices: ["keep", "canonical", "pretty"],
    },
    jobs: text("Spread the files over this many threads; by default, as many as pay"),
    cache: { type: "boolean", describe: "Keep the parser's tables between runs, unless --no-cache is given" },
    verify: { type: "boolean", describe: "Parse each output, and compare it with the tree that was built" },
    "source-map": { type: "boolean", describe: "Write FILE.map beside each output, for banana remap" },
    "out-dir": text("Write one file for each input below this folder"),
    include: {
      ...text("Take only a folder's files that match this glob, or with !GLOB leave them out; may be repeated"),
      array: true,
    },
    ext: text("Give the results this extension"),
    ...EDIT_FLAGS,
    ignore: { type: "boolean", describe: "Leave out what .gitignore names, unless --no-ignore or --out-dir is given" },
  },
  examples: [
    ["banana run repeat2java.x Foo.java", "Expand repeat … until in one file"],
    ["banana run repeat2java.x src --out-dir out --include '*.java'", "The same for a folder"],
  ],
  execute: async (argv: ParsedArgs): Promise<void> => (await import("./commands/run.ts")).run(withTerm(argv)),
  worksAfterWriting(argv: ParsedArgs): boolean {
    const { watch, outDir, inPlace, inputs } = withTerm(argv);
    return (
      Boolean(watch) || ((outDir !== undefined || Boolean(inPlace)) && (inputs.length > 1 || inputs.some(isFolder)))
    );
  },
};

export const REWRITE: Command = {
  name: "rewrite",
  operands: { rules: "A .rw file, unless -e gives its text", "input..": RUN.operands["input.."] },
  summary: "Rewrite files, folders or standard input by a set of rules",
  flags: {
    ...RUN.flags,
    e: text("The rules themselves, in place of their file"),
    main: text("The function or strategy to run; main by default"),
    trace: { type: "boolean", describe: "Show each rule that fires, on standard error" },
    ...REWRITING_LIMIT_FLAGS,
  },
  examples: [
    ["echo '(\\x.x y)' | banana rewrite lambda.rw", "Prints y"],
    ["banana rewrite java-conditions.rw src --out-dir out --include '*.java'", "Simplify the conditions in a folder"],
    ["banana rewrite java-conditions.rw src --diff", "Show what would change; --in-place changes it"],
  ],
  execute: async (argv: ParsedArgs): Promise<void> => (await import("./commands/rewrite.ts")).rewrite(withTerm(argv)),
  worksAfterWriting: RUN.worksAfterWriting,
};

/** The options of a command whose term may come from banana.json. */
async function withTermOrProject(argv: ParsedArgs): Promise<CommandOptions> {
  return mayUseProject(argv) ? (await import("./shared/project.ts")).withTermOfPrograms(argv) : withTerm(argv);
}

const TERM_OR_PROJECT: string = `${TERM} or banana.json does`;

export const COMMANDS: readonly Command[] = [
  {
    name: "init",
    operands: {
      kind: "java, javascript, lambda, language (one of your own) or course",
      folder: "Where to write; the current folder if there is none",
    },
    summary: "Write a project that runs",
    flags: {},
    examples: [["banana init java && banana exec", "A macro, a program and a test, to change"]],
    execute: async ({ words }: ParsedArgs): Promise<void> => (await import("./commands/init.ts")).init(words),
  },
  {
    name: "exec",
    operands: { term: TERM_OR_PROJECT, "file..": "The program's files, the main one first; its arguments follow --" },
    summary: "Transform a program, compile it and run it",
    flags: {
      ...Object.fromEntries(Object.entries(COMMON).filter(([name]) => name !== "output")),
      start: START,
      encoding: ENCODING,
      with: text("Run the output by this command, in which {} stands for its file"),
      watch: { type: "boolean", describe: "Run again whenever a program or a file of the term changes" },
      cache: RUN.flags.cache,
    },
    passesOn: true,
    examples: [
      ["banana exec", "Run the project of banana.json"],
      ["banana exec repeat2java.x Foo.java -- 10", "Run one file, with an argument"],
    ],
    execute: async (argv: ParsedArgs): Promise<void> => (await import("./commands/exec.ts")).exec(argv),
  },
  {
    ...RUN,
    operands: { ...RUN.operands, term: TERM_OR_PROJECT },
    async execute(argv: ParsedArgs): Promise<void> {
      if (!mayUseProject(argv)) return RUN.execute(argv);
      const [{ runAll }, { runsFor }] = await Promise.all([import("./commands/run.ts"), import("./shared/project.ts")]);
      return runAll(runsFor(argv));
    },
    worksAfterWriting: (argv: ParsedArgs): boolean =>
      (mayUseProject(argv) && (argv.words.length === 0 || argv.outDir !== undefined || Boolean(argv.inPlace))) ||
      Boolean(RUN.worksAfterWriting?.(argv)),
  },
  REWRITE,
  {
    name: "search",
    operands: {
      term: TERM_OR_PROJECT,
      pattern: "Text of the language with gaps, such as '$x.size() == 0'",
      "input..": RUN.operands["input.."],
    },
    summary: "Find the places that match a pattern, or replace them",
    flags: {
      ...COMMON,
      replace: text("Write this template in place of each match, the inner ones first; '' deletes it"),
      as: text("Match only where the pattern is read as this nonterminal"),
      json: { type: "boolean", describe: "Print the matches as JSON, with what each gap holds" },
      ...EDIT_FLAGS,
      ...Object.fromEntries(
        ["start", "encoding", "jobs", "cache", "verify", "out-dir", "include", "ignore"].map((name) => [
          name,
          RUN.flags[name],
        ]),
      ),
      ...REWRITING_LIMIT_FLAGS,
    },
    examples: [
      ["banana search java.l '$x.size() == 0' src", "Prints file:line:column: text for each match"],
      ["banana search java.l '$x.size() == 0' --replace '$x.isEmpty()' src --diff", "--in-place makes the change"],
    ],
    execute: async (argv: ParsedArgs): Promise<void> => (await import("./commands/search.ts")).search(argv),
    worksAfterWriting: RUN.worksAfterWriting,
  },
  {
    name: "reduce",
    operands: { term: TERM },
    summary: "Print a term as one constant that needs no other file",
    flags: { ...COMMON },
    examples: [["banana reduce repeat2java.x > out.cata", "Save the constant; run takes it as a term"]],
    execute: async (argv: ParsedArgs): Promise<void> =>
      (await import("./commands/reduce.ts")).reduce(await withTermOrProject(argv)),
  },
  {
    name: "check",
    operands: { term: TERM_OR_RULES },
    summary: "Prove a term's grammars unambiguous, or show a text that is not",
    flags: {
      ...COMMON,
      start: text("Check only what this nonterminal leads to"),
      timeout: text("Stop after this many seconds; 10 by default"),
      strict: { type: "boolean", describe: "Fail on an undecided grammar too" },
      json: { type: "boolean", describe: "Print the report as JSON" },
    },
    examples: [["banana check repeat2java.x", "Proves that Java with repeat … until is unambiguous"]],
    execute: async (argv: ParsedArgs): Promise<void> =>
      (await import("./commands/check.ts")).check(await withTermOrProject(argv)),
  },
  {
    name: "parse",
    operands: { term: TERM, input: "The program; standard input if there is none" },
    summary: "Print a program's tree",
    flags: {
      ...COMMON,
      start: START,
      encoding: ENCODING,
      json: { type: "boolean", describe: "Print JSON, not abstract syntax" },
      dot: { type: "boolean", describe: "Print a graph for Graphviz" },
      outline: { type: "boolean", describe: "Print an indented tree with places, without chain productions" },
      at: text("Outline only the productions around this place, given as LINE:COLUMN"),
    },
    examples: [
      ["echo '(f x)' | banana parse lambda.l", 'Prints exp.app(exp.var("f"), exp.var("x"))'],
      ["banana parse lambda.l a.lam --dot | dot -Tsvg > a.svg", "Draw the tree"],
      ["banana parse java.l Foo.java --at 3:8", "Find the nonterminal to extend"],
    ],
    execute: async (argv: ParsedArgs): Promise<void> =>
      (await import("./commands/parse.ts")).parse(await withTermOrProject(argv)),
  },
  {
    name: "unparse",
    operands: { term: TERM, input: "A tree in abstract syntax or JSON; standard input if there is none" },
    summary: "Print the program that a tree stands for",
    flags: { ...COMMON, start: text("The nonterminal that the tree must be"), encoding: ENCODING },
    examples: [[`echo 'exp.var("x")' | banana unparse lambda.l`, "Prints x"]],
    execute: async (argv: ParsedArgs): Promise<void> => (await import("./commands/unparse.ts")).unparse(withTerm(argv)),
  },
  {
    name: "types",
    operands: { term: TERM },
    summary: "Print TypeScript types and constructors for a language's trees",
    flags: { ...COMMON },
    examples: [["banana types lambda.l -o lambda.ts", 'Then: import { exp } from "./lambda.js"']],
    execute: async (argv: ParsedArgs): Promise<void> => (await import("./commands/types.ts")).types(withTerm(argv)),
  },
  {
    name: "build",
    operands: { term: TERM_OR_RULES },
    summary: "Write one JavaScript file that does run or rewrite with nothing installed",
    flags: {
      ...COMMON,
      output: { ...text("The file to write: .mjs, .cjs or .js"), alias: "o" },
      start: START,
      main: REWRITE.flags.main,
    },
    examples: [["banana build repeat2java.x -o repeat.mjs", "Then: node repeat.mjs Foo.java"]],
    execute: async (argv: ParsedArgs): Promise<void> => (await import("./commands/build.ts")).build(withTerm(argv)),
  },
  {
    name: "remap",
    operands: { "map..": "Maps, or folders of maps; FILE.map beside each file named is found without" },
    summary: "Rewrite the places in a compiler's messages or a stack trace to your own files",
    flags: {},
    examples: [["javac out/Foo.java 2>&1 | banana remap", "After run with -o out/Foo.java --source-map"]],
    execute: async ({ words }: ParsedArgs): Promise<void> => (await import("./commands/remap.ts")).remap(words),
  },
  {
    name: "test",
    operands: { "path..": "Example files, or folders of .test files; the current folder if there is none" },
    summary: "Run example files: inputs, each with the output or the error expected",
    flags: {
      I: COMMON.I,
      update: { type: "boolean", describe: "Write what comes out into the sections that differ" },
      json: { type: "boolean", describe: "Print a report for a grading script" },
      exec: { type: "boolean", describe: "Run the outputs for the --- prints sections, with your rights" },
      with: text("The command that runs an output, in which {} stands for its file"),
      timeout: text("Stop a program after this many seconds; 10 by default"),
      each: { ...text("Grade each folder by itself; takes all words up to the next option"), array: true },
      csv: { type: "boolean", describe: "With --each, print the grades for a spreadsheet" },
      jobs: text("Run this many programs or folders at once; by default, one for each core"),
      // `--each` starts the command anew with this flag, for each folder.
      grader: { type: "boolean", hidden: true },
      ...LIMIT_FLAGS,
    },
    greedyFlag: "each",
    examples: [
      ["banana test unless.test", "Tries unless.x on the examples in that file"],
      ["banana test exam.test --exec --csv --each class/*", "Grade a class by what the programs print"],
    ],
    execute: async (argv: ParsedArgs): Promise<void> => (await import("./commands/test.ts")).test(argv),
    // With --exec the writes come last, and only the main thread could stop the programs on a signal.
    worksAfterWriting: ({ update, exec }: ParsedArgs & { update?: boolean; exec?: boolean }): boolean =>
      Boolean(update) && !exec,
  },
  {
    name: "import",
    operands: { grammar: "An ANTLR 4 .g4 file, combined or the parser's, or a BNFC .cf file" },
    summary: "Print a .l file for an ANTLR 4 or a BNFC grammar",
    flags: { I: COMMON.I, output: COMMON.output, quiet: COMMON.quiet, ...LIMIT_FLAGS },
    examples: [
      ["banana import Calc.g4 -o calc.l", "Translate the grammar; banana check calc.l then looks for ambiguities"],
    ],
    execute: async (argv: ParsedArgs): Promise<void> => (await import("./commands/import.ts")).importFile(argv),
  },
  {
    name: "export",
    operands: { term: TERM },
    summary: "Print a language as an ANTLR 4 or a BNFC grammar",
    flags: { ...COMMON, to: { ...text("The notation to write"), choices: ["antlr", "bnfc"] }, start: START },
    examples: [["banana export c.l --to antlr -o C.g4", "Warnings say where ANTLR will read a text differently"]],
    execute: async (argv: ParsedArgs): Promise<void> =>
      (await import("./commands/export.ts")).exportTerm(withTerm(argv)),
  },
  {
    name: "list",
    operands: {},
    summary: "Name the shipped languages, transformations and rule sets",
    flags: {},
    examples: [["banana list | grep Java", "What there is for Java"]],
    execute: async (): Promise<void> => (await import("./commands/list.ts")).list(),
  },
  {
    name: "lsp",
    operands: {},
    summary: "Serve an editor, by the Language Server Protocol",
    flags: {
      stdio: { type: "boolean", describe: "Talk over standard input and output, which is also the default" },
      I: COMMON.I,
      // Some editors add this option, and vscode-languageserver reads it.
      clientProcessId: { type: "string", hidden: true },
      ...LIMIT_FLAGS,
    },
    examples: [["banana lsp --stdio", "The command to give to your editor"]],
    execute: async (argv: ParsedArgs): Promise<void> => (await import("./commands/lsp.ts")).lsp(argv),
  },
  {
    name: "playground",
    operands: {},
    summary: "Serve a web page for trying terms, on this machine only",
    flags: {
      port: text("Listen on this port; 0 takes any free one"),
      "out-dir": text("Write the page's files into this folder, and serve nothing"),
    },
    examples: [
      ["banana playground", "Prints the address to open"],
      ["banana playground --out-dir site/banana", "Static files, for a course's site"],
    ],
    execute: async (argv: ParsedArgs): Promise<void> => (await import("./commands/playground.ts")).playground(argv),
  },
  {
    name: "completion",
    operands: { shell: "bash or zsh; by default, your own" },
    summary: "Print a script that completes commands and options in bash or zsh",
    flags: {},
    examples: [["banana completion >> ~/.bashrc", "Complete in every new shell"]],
    execute: async ({ words }: ParsedArgs): Promise<void> =>
      (await import("./commands/completion.ts")).printScript(words[0]),
  },
];
