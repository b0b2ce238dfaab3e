// Parses the command line with yargs, and checks what yargs lets through.
import yargs, { type Argv, type Options as Flag } from "yargs";
import { version } from "../../../package.json";
import { joinable } from "../../system/files.ts";
import { UsageError } from "../../system/usage.ts";
import { didYouMean, enumerate } from "../../text/words.ts";
import type { Command, Invocation, ParsedArgs } from "./command.ts";

/** Stands in for `-`, which yargs would drop from a list of files. No argument can hold this character. */
const DASH: string = "\0";

/** An empty `--ext` removes the extension, and an empty replacement the match. An empty term or `-o` gets its own message. */
const MAY_BE_EMPTY: readonly string[] = ["ext", "e", "output", "replace"];

function describe(parser: Argv, { operands, flags, examples }: Command): Argv {
  for (const [usage, describe] of Object.entries(operands))
    parser.positional(nameOf(usage), { type: "string", describe });
  // The examples of yargs stand in two columns, which would break a command across lines.
  const lines = examples.flatMap(([command, meaning]) => [`  # ${meaning}`, `  ${command}`]);
  return parser.options(flags).epilogue(["Examples:", ...lines].join("\n"));
}

function nameOf(usage: string): string {
  return usage.replace("..", "");
}

/** yargs takes `--no-X` for any option, and lets each be repeated or empty. */
function checkValues(name: string, value: unknown, { type, array }: Flag): void {
  const option = `${name.length > 1 ? "--" : "-"}${name}`;
  if (!array && Array.isArray(value)) throw new UsageError(`${option} is given twice`);
  if (type !== "string") return;
  const values = [value].flat();
  if (values.includes(false)) throw new UsageError(`there is no option --no-${name}; ${option} takes a value`);
  if (values.includes("") && !MAY_BE_EMPTY.includes(name)) throw new UsageError(`the value of ${option} is empty`);
}

function argumentsOf(
  { name, operands, flags, passesOn }: Command,
  parsed: Record<string, unknown> & { _: unknown[] },
): ParsedArgs {
  for (const [flag, description] of Object.entries(flags)) checkValues(flag, parsed[flag], description);
  const usages = Object.keys(operands);
  const negated = usages.map(nameOf).find((operand) => [parsed[operand]].flat().includes(false));
  if (negated) throw new UsageError(`there is no option --no-${negated}`);
  const texts = (words: readonly unknown[]): string[] => words.map((word) => (word === DASH ? "-" : String(word)));
  const rest = texts((parsed["--"] ?? []) as unknown[]);
  const words = [
    ...texts([...usages.map((usage) => parsed[nameOf(usage)] ?? []), parsed._.slice(1)].flat()),
    ...(passesOn ? [] : rest),
  ];
  // With -e, what yargs took for the term's file is the first input.
  const most = usages.some((usage) => usage.endsWith("..")) ? Infinity : usages.length - Number(parsed.e !== undefined);
  if (words.length > most) throw new UsageError(`${name} has no use for ${words[most]}`);
  return {
    ...parsed,
    words,
    rest: passesOn ? rest : [],
    output: typeof parsed.output === "string" && parsed.output !== DASH ? joinable(parsed.output) : undefined,
    outDir: typeof parsed.outDir === "string" ? joinable(parsed.outDir) : undefined,
    folders: ((parsed.I ?? []) as string[]).map(joinable),
  };
}

/** Writes `--flag a b` as `--flag a --flag b`, since yargs can make only all of a command's lists greedy, or none. */
function withFlagRepeated(args: readonly string[], flag: string | undefined): readonly string[] {
  if (flag === undefined) return args;
  const option = `--${flag}`;
  let isInList = false;
  return args.flatMap((arg, i) => {
    if (/^-./.test(arg)) isInList = arg.split("=")[0] === option && !args.slice(0, i).includes("--");
    else if (isInList && args[i - 1] !== option) return [option, arg];
    return arg;
  });
}

function parserFor(args: readonly string[], name: string): Argv {
  return yargs(args.map((arg) => (arg === "-" ? DASH : arg)))
    .scriptName(name)
    .parserConfiguration({
      "greedy-arrays": false,
      "dot-notation": false,
      "parse-positional-numbers": false,
      "populate--": true,
    })
    .locale("en")
    .updateStrings({ "Not enough arguments following: %s": "the option %s needs a value" })
    .version(version)
    .alias("help", "h")
    .wrap(Math.min(process.stdout.columns ?? 100, 100))
    .strict()
    .fail((message, thrown) => {
      // yargs names an unknown --a-b a second time, as aB.
      throw message ? new UsageError(message.replace(/(?<=^Unknown arguments:.*), [a-z]+[A-Z]\w*/g, "")) : thrown;
    });
}

/**
 * Thrown to leave yargs as soon as it has chosen a command. Otherwise yargs would format the help in case the command
 * asks for it, which takes time.
 */
class Chosen implements Invocation {
  constructor(
    readonly command: Command,
    readonly argv: ParsedArgs,
  ) {}
}

/** Returns undefined if yargs has handled the command line itself, as for `--help`. */
function choose(parser: Argv, commands: readonly Command[], spell: (command: Command) => string): Chosen | undefined {
  for (const command of commands) {
    parser.command(
      [spell(command), ...Object.keys(command.operands).map((usage) => `[${usage}]`)].join(" "),
      command.summary,
      (own) => describe(own, command),
      (parsed) => {
        throw new Chosen(command, argumentsOf(command, parsed));
      },
    );
  }
  try {
    parser.parseSync();
  } catch (thrown) {
    if (thrown instanceof Chosen) return thrown;
    throw thrown;
  }
  return undefined;
}

/** Parses the command line of a built program, which has no subcommands. */
export function parseOwnCommandLine(command: Command, args: readonly string[]): Invocation | undefined {
  return choose(parserFor(args, command.name), [command], () => "$0");
}

/** Undefined if the command line has been answered already, as for `--help`. */
export async function parseCommandLine(
  commands: readonly Command[],
  args: readonly string[],
): Promise<Invocation | undefined> {
  if (args[0] === "--complete") return void (await import("./complete.ts")).complete(commands, args.slice(1));
  const names = commands.map(({ name }) => name);
  if (/^[^-]/.test(args[0] ?? "") && ![...names, "help"].includes(args[0])) {
    const help = didYouMean(args[0], names) ?? `there are ${enumerate(names, "and")}`;
    throw new UsageError(`there is no command ${args[0]}; ${help}`);
  }
  const { greedyFlag } = commands.find(({ name }) => name === args[0]) ?? {};
  const parser = parserFor(withFlagRepeated(args, greedyFlag), "banana")
    .usage("Usage: banana <command> TERM [INPUT…]\n\nbanana <command> --help shows its options and examples.")
    .demandCommand(1, "give a command");
  return choose(parser, commands, ({ name }) => name);
}
