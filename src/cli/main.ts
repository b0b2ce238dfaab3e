#!/usr/bin/env node
import yargs, { type Argv, type Options as Flag } from "yargs";
import { version } from "../../package.json";
import { Failure } from "../text/diagnostic.ts";
import { didYouMean, enumerate } from "../text/words.ts";
import { check } from "./check.ts";
import { type Options, parse, reduce, unparse } from "./commands.ts";
import { report } from "./io.ts";
import { run } from "./run.ts";
import { UsageError } from "./usage.ts";

interface Command {
  readonly name: string;
  /** What may follow the term, in the syntax of yargs. */
  readonly operand?: { readonly usage: string; readonly describe: string };
  readonly summary: string;
  readonly flags: Readonly<Record<string, Flag>>;
  readonly examples: readonly (readonly [command: string, meaning: string])[];
  perform(options: Options): void | Promise<void>;
}

function text(describe: string): Flag {
  return { type: "string", requiresArg: true, describe };
}

const COMMON: Readonly<Record<string, Flag>> = {
  e: text("The term itself, in place of its file"),
  I: { ...text("A folder to look for files in; may be repeated"), array: true },
  output: { ...text("Write to this file, not to standard output"), alias: "o" },
  quiet: { type: "boolean", alias: "q", describe: "Print no warnings" },
};
/** Stands in for `-`, which yargs would drop from a list of files. No argument can hold this character. */
const DASH: string = "\0";
const START: Flag = text("The nonterminal to begin with");

const COMMANDS: readonly Command[] = [
  {
    name: "run",
    operand: { usage: "[input..]", describe: "Files or folders; standard input if there is none" },
    summary: "Transform files, folders or standard input",
    flags: {
      start: START,
      layout: {
        ...text("keep the input's spacing (the default), put one blank between tokens, or follow the grammar's marks"),
        choices: ["keep", "canonical", "pretty"],
      },
      verify: { type: "boolean", describe: "Parse each output, and compare it with the tree that was built" },
      "source-map": { type: "boolean", describe: "Write FILE.map beside each output, for banana remap" },
      "out-dir": text("Write one file for each input below this folder"),
      include: {
        ...text("Take only a folder's files that match this glob; may be repeated"),
        array: true,
      },
      ext: text("Give the results this extension"),
    },
    examples: [
      ["banana run repeat2java.x Foo.java", "Expand repeat … until in one file"],
      ["banana run repeat2java.x src --out-dir out --include '*.java'", "The same for a folder"],
    ],
    perform: run,
  },
  {
    name: "reduce",
    summary: "Print a term as one constant that needs no other file",
    flags: {},
    examples: [["banana reduce repeat2java.x > out.cata", "Save the constant; run takes it as a term"]],
    perform: reduce,
  },
  {
    name: "check",
    summary: "Prove a term's grammars unambiguous, or show a text that is not",
    flags: {
      start: text("Check only what this nonterminal leads to"),
      timeout: text("Stop after this many seconds; 10 by default"),
      strict: { type: "boolean", describe: "Fail on an undecided grammar too" },
      json: { type: "boolean", describe: "Print the report as JSON" },
    },
    examples: [["banana check repeat2java.x", "Proves that Java with repeat … until is unambiguous"]],
    perform: check,
  },
  {
    name: "parse",
    operand: { usage: "[input]", describe: "The program; standard input if there is none" },
    summary: "Print a program's tree",
    flags: { start: START, json: { type: "boolean", describe: "Print JSON, not abstract syntax" } },
    examples: [["echo '(f x)' | banana parse lambda.l", 'Prints exp.app(exp.var("f"), exp.var("x"))']],
    perform: parse,
  },
  {
    name: "unparse",
    operand: { usage: "[input]", describe: "A tree in abstract syntax or JSON; standard input if there is none" },
    summary: "Print the program that a tree stands for",
    flags: { start: text("The nonterminal that the tree must be") },
    examples: [[`echo 'exp.var("x")' | banana unparse lambda.l`, "Prints x"]],
    perform: unparse,
  },
];

function describe(parser: Argv, { operand, flags, examples }: Command): Argv {
  parser.positional("term", { type: "string", describe: "A .l, .x or .cata file, unless -e gives the term" });
  if (operand) parser.positional("input", { type: "string", describe: operand.describe });
  return parser.options({ ...COMMON, ...flags }).epilogue(listed(examples));
}

/** The examples of yargs stand in two columns, which would break a command across lines. */
function listed(examples: Command["examples"]): string {
  return ["Examples:", ...examples.flatMap(([command, meaning]) => [`  # ${meaning}`, `  ${command}`])].join("\n");
}

function withDash(arg: unknown): string {
  return arg === DASH ? "-" : String(arg);
}

function optionsOf(command: Command, given: Record<string, unknown> & { _: (string | number)[] }): Options {
  for (const [name, flag] of Object.entries({ ...COMMON, ...command.flags })) {
    if (!flag.array && Array.isArray(given[name]))
      throw new UsageError(`${name.length > 1 ? "--" : "-"}${name} is given twice`);
  }
  // With -e, what yargs took for the term's file is the first input.
  const inputs = [given.term ?? [], given.input ?? [], given._.slice(1)].flat().map(withDash);
  const file = given.e === undefined ? inputs.shift() : undefined;
  if (given.e === undefined && file === undefined) throw new UsageError("give a term: a file, or -e 'term'");
  const most = !command.operand ? 0 : command.operand.usage.includes("..") ? Infinity : 1;
  if (inputs.length > most) throw new UsageError(`${command.name} has no use for ${inputs[most]}`);
  const term = file === undefined ? { text: String(given.e) } : { file };
  const output = given.output === DASH ? undefined : (given.output as string | undefined);
  return { ...given, term, inputs, output, folders: (given.I ?? []) as string[], quiet: Boolean(given.quiet) };
}

async function main(args: readonly string[]): Promise<void> {
  const names = [...COMMANDS.map(({ name }) => name), "remap"];
  if (/^[^-]/.test(args[0] ?? "") && ![...names, "help"].includes(args[0])) {
    const help = didYouMean(args[0], names) ?? `there are ${enumerate(names, "and")}`;
    throw new UsageError(`there is no command ${args[0]}; ${help}`);
  }
  const parser = yargs(args.map((arg) => (arg === "-" ? DASH : arg)))
    .scriptName("banana")
    .usage("Usage: banana <command> TERM [INPUT…]\n\nbanana <command> --help shows its options and examples.")
    .parserConfiguration({ "greedy-arrays": false, "dot-notation": false, "parse-positional-numbers": false })
    .locale("en")
    .updateStrings({ "Not enough arguments following: %s": "the option %s needs a value" })
    .version(version)
    .alias("help", "h")
    .wrap(Math.min(process.stdout.columns ?? 100, 100))
    .demandCommand(1, "give a command")
    .strict()
    .fail((message, thrown) => {
      throw message ? new UsageError(message) : thrown;
    });
  for (const command of COMMANDS) {
    parser.command(
      `${command.name} [term] ${command.operand?.usage ?? ""}`.trim(),
      command.summary,
      (own) => describe(own, command),
      (given) => command.perform(optionsOf(command, given)),
    );
  }
  parser.command(
    "remap [map..]",
    "Rewrite the places in a compiler's messages or a stack trace to your own files",
    (own) =>
      own
        .positional("map", {
          type: "string",
          array: true,
          describe: "Maps, or folders of maps, beside FILE.map for each file named",
        })
        .epilogue(listed([["javac out/Foo.java 2>&1 | banana remap", "After run with -o out/Foo.java --source-map"]])),
    async ({ map = [] }) => (await import("./remap.ts")).remap(map),
  );
  await parser.parseAsync();
}

main(process.argv.slice(2)).catch((thrown: unknown) => {
  process.exitCode = thrown instanceof UsageError ? 2 : 1;
  if (thrown instanceof Failure) report(thrown.diagnostics);
  else if (thrown instanceof UsageError) process.stderr.write(`banana: ${thrown.message}\nSee banana --help.\n`);
  else process.stderr.write(`banana: internal error: ${thrown}\nThis is a fault in banana, not in your files.\n`);
});
