// Runs the programs of the `--- prints` sections, and judges them.
import path from "node:path";
import type { Example, Expectation, Section } from "../../examples/file.ts";
import { clipped, type ExampleOutcome } from "../../examples/report.ts";
import { aborted, blocked, type Program, printed, type Result } from "../../examples/run.ts";
import type { Language } from "../../grammar/language.ts";
import { Failure, resultOrFailure } from "../../text/diagnostic.ts";
import { Source } from "../../text/source.ts";
import { count } from "../../text/words.ts";
import { type Captured, type CaptureLimits, capture } from "../exec/capture.ts";
import type { Launcher } from "../exec/launcher.ts";
import { launcherFor } from "../exec/launchers.ts";
import type { Unit } from "../exec/program.ts";
import { allEnded, Limiter } from "./limiter.ts";
import type { Settings } from "./options.ts";
import type { Suite, SuiteEntry } from "./suites.ts";

/** What a program may print on each stream, unless the expected text asks for more. */
const MOST_BYTES: number = 1_000_000;
/** How much is kept of what a failing program has printed. */
const LONGEST_DETAILS: number = 4000;

/** One serves all the files of a run, so that `--jobs` holds for them together. */
export class ProgramRunner {
  private readonly limiter: Limiter;
  private readonly launchers: Map<Language, Map<string | undefined, Launcher | Failure>> = new Map();
  /** The numbers of programs that have been asked for, and that have ended. */
  readonly progress: { all: number; done: number } = { all: 0, done: 0 };

  constructor(private readonly settings: Settings) {
    this.limiter = new Limiter(settings.jobs);
  }

  /**
   * The outcomes with each program's result in place of the program. It fails only if the machine lacks something that
   * a program needs, which is no fault of any example.
   */
  complete({ entries }: Suite, outcomes: readonly ExampleOutcome[]): Promise<ExampleOutcome[]> {
    return allEnded(
      outcomes.map(async (outcome) => {
        const command = this.settings.command ?? projectCommand(entries, outcome.example, outcome.tested?.file);
        return { ...outcome, results: await allEnded(outcome.results.map((result) => this.run(result, command))) };
      }),
    );
  }

  private async run(result: Result, command: readonly string[] | undefined): Promise<Result> {
    const { program, expectation } = result;
    if (!program) return result;
    const launcher = this.launcherOf(program.language, command);
    if (launcher instanceof Failure) return blocked(expectation, launcher.diagnostics);
    const limits = { seconds: this.settings.seconds, bytes: Math.max(MOST_BYTES, 4 * expectation.text.length) };
    this.progress.all++;
    const captured = await this.limiter.run(() =>
      capture(unitOf(program, expectation.input as Section), launcher, limits),
    );
    this.progress.done++;
    return judged(expectation, captured, limits);
  }

  private launcherOf(language: Language, command: readonly string[] | undefined): Launcher | Failure {
    const known = this.launchers.get(language) ?? new Map<string | undefined, Launcher | Failure>();
    const key = command?.join("\0");
    const launcher = known.get(key) ?? resultOrFailure(() => launcherFor(language, command));
    this.launchers.set(language, known.set(key, launcher));
    return launcher;
  }
}

/** The "exec" of the entry whose term the example tests or names. If there is none, it is the one that all agree on. */
function projectCommand(entries: readonly SuiteEntry[], { term }: Example, tested?: string): SuiteEntry["command"] {
  const named =
    tested === undefined ? Array.from(term?.text.matchAll(/"([^"\n]*)"/g) ?? [], ([, name]) => name) : [tested];
  const own = named.flatMap((name) => entries.filter(({ file }) => path.basename(file) === path.basename(name)));
  const areAlike = new Set(entries.map(({ command }) => command?.join("\0"))).size === 1;
  return (own[0] ?? (areAlike ? entries[0] : undefined))?.command;
}

/** Empty lines are put before the input, so that a compiler's messages name the lines of the example file. */
function unitOf({ text, origins }: Program, { text: input, header }: Section): Unit {
  const linesBefore = header.source.lineAt(header.start).number;
  for (const offsets of origins ? [origins.sources, origins.sourceEnds] : []) {
    for (let i = 0; i < offsets.length; i++) offsets[i] += linesBefore;
  }
  return {
    input: new Source(header.source.name, "\n".repeat(linesBefore) + input),
    output: text,
    origins,
    name: "Main",
  };
}

function judged(expectation: Expectation, captured: Captured, limits: CaptureLimits): Result {
  const { stdout, stderr, end, hasStarted } = captured;
  if (end === 0 && hasStarted) return printed(expectation, stdout);
  const streams = [stderr.trimEnd(), stdout && `it had printed:\n${stdout}`].filter((text) => text !== "");
  const details = streams.map((text) => clipped(text, LONGEST_DETAILS)).join("\n");
  return aborted(expectation, reasonFor(captured, limits), details);
}

function reasonFor({ end, hasStarted, fault }: Captured, { seconds, bytes }: CaptureLimits): string {
  if (fault !== undefined) return `the program cannot start: ${fault}`;
  if (!hasStarted) return end === "time" ? "the compiler did not end" : "the program does not compile";
  if (end === "time") return `the program did not end within ${count(seconds, "second")}`;
  if (end === "output") return `the program printed more than ${count(bytes, "byte")}`;
  return typeof end === "number" ? `the program failed with status ${end}` : `the program was ended by ${end}`;
}
