// Grades each folder in a process of its own (see grader.ts), and outlasts those that hang or crash.
import { type ChildProcess, fork } from "node:child_process";
import { once } from "node:events";
import type { Example } from "../../examples/file.ts";
import type { GradedOutcomes } from "../../examples/grades.ts";
import { clipped, type ExampleOutcome } from "../../examples/report.ts";
import { aborted, blocked, termKey } from "../../examples/run.ts";
import { DiskFiles, isFile, isFolder, joinable } from "../../system/files.ts";
import { divertSignals, exitBySignal } from "../../system/signals.ts";
import { error, Failure } from "../../text/diagnostic.ts";
import { limits } from "../../text/limits.ts";
import { count } from "../../text/words.ts";
import { Scratch } from "../exec/program.ts";
import { Progress } from "../shared/progress.ts";
import type { Assignment, GraderMessage } from "./grader.ts";
import { allEnded, Limiter } from "./limiter.ts";
import type { Settings } from "./options.ts";
import type { Suite } from "./suites.ts";

/** A short `--timeout` is meant for the programs, and must not fail a large grammar on a busy machine. */
const LEAST_TRANSFORM_SECONDS: number = 5;
const LONGEST_STDERR: number = 4000;

/** How a grader's process has ended. */
interface Attempt {
  readonly last: GraderMessage | undefined;
  /** What has become of its last step, if that was not the end of its work. */
  readonly fate: string;
  readonly stderr: string;
}

/** Thrown in place of a grade once the grading has been called off. */
class Stopped extends Error {}

/** The grades are in the order of the folders. It fails, with no grades, if the machine cannot run the programs. */
export async function gradeFolders(
  folders: readonly string[],
  suites: readonly Suite[],
  settings: Settings,
): Promise<GradedOutcomes[]> {
  // This throws if an -I folder is missing, which no student should lose points for.
  new DiskFiles(settings.folders);
  // The cores that are left over in a small class go to the programs of each folder.
  const grading = new Grading(suites, { ...settings, jobs: Math.max(1, Math.floor(settings.jobs / folders.length)) });
  const limiter = new Limiter(settings.jobs);
  let done = 0;
  let signal: NodeJS.Signals | undefined;
  // The graders must stop their programs before this process ends, unless a second signal insists.
  divertSignals((received) => {
    if (signal) exitBySignal(received);
    signal = received;
    grading.stop(new Stopped());
  });
  const grade = async (folder: string): Promise<GradedOutcomes> => {
    const outcomes = await limiter.run(() => grading.grade(folder));
    done++;
    return { folder, outcomes };
  };
  try {
    return await new Progress().during(
      allEnded(folders.map(grade)),
      () => `graded ${done} of ${count(folders.length, "folder")}`,
    );
  } finally {
    divertSignals(undefined);
    if (signal) exitBySignal(signal);
  }
}

class Grading {
  private readonly examples: readonly Example[];
  private readonly graders: Set<ChildProcess> = new Set();
  private fault: Error | undefined;

  constructor(
    private readonly suites: readonly Suite[],
    private readonly settings: Settings,
  ) {
    this.examples = suites.flatMap(({ examples }) => examples);
  }

  /** Ends all graders, and makes every `grade` throw `fault`. */
  stop(fault: Error): void {
    this.fault ??= fault;
    for (const grader of this.graders) grader.kill("SIGTERM");
  }

  /** If a grader dies of an example, that one fails, and another grader takes the rest. */
  async grade(folder: string): Promise<ExampleOutcome[]> {
    const { examples } = this;
    if (!isFolder(folder)) {
      const fault = error(undefined, isFile(folder) ? `${folder} is not a folder` : `there is no folder ${folder}`);
      return examples.map((example) => ({
        example,
        results: example.expectations.map((each) => blocked(each, [fault])),
      }));
    }
    const outcomes = new Map<Example, ExampleOutcome>();
    while (outcomes.size < examples.length) {
      const skipped = examples.flatMap((example, i) => (outcomes.has(example) ? i : []));
      const attempt = await this.attempt(joinable(folder), skipped);
      if (attempt.last?.kind === "fault") this.stop(new Failure(attempt.last.diagnostics));
      if (this.fault) throw this.fault;
      for (const outcome of this.outcomesOf(attempt)) {
        if (!outcomes.has(outcome.example)) outcomes.set(outcome.example, outcome);
      }
    }
    return examples.map((example) => outcomes.get(example) as ExampleOutcome);
  }

  private outcomesOf({ last, fate, stderr }: Attempt): ExampleOutcome[] {
    const { examples } = this;
    const lose = (lost: readonly Example[], step: string): ExampleOutcome[] =>
      lost.map((example) => ({
        example,
        results: example.expectations.map((each) => aborted(each, `${step} ${fate}`, stderr)),
      }));
    switch (last?.kind) {
      case "done":
        return last.outcomes.map(({ example: number, results, ...rest }) => {
          const example = examples[number];
          return {
            ...rest,
            example,
            results: results.map((each, i) => ({ ...each, expectation: example.expectations[i] })),
          };
        });
      case "reducing": {
        const current = examples[last.example];
        const sharesTerm = (other: Example): boolean =>
          other.span.source === current.span.source && termKey(other) === termKey(current);
        return lose(examples.filter(sharesTerm), "reducing the term");
      }
      case "transforming":
        return lose([examples[last.example]], "transforming the input");
      default:
        return lose(examples, "grading the folder");
    }
  }

  private async attempt(folder: string, skipped: readonly number[]): Promise<Attempt> {
    if (this.fault) throw this.fault;
    const { settings, suites } = this;
    const seconds = Math.max(settings.seconds, LEAST_TRANSFORM_SECONDS);
    // The temporary files of the grader and its programs go here, so that they are removed even if it is killed.
    const scratch = settings.exec ? new Scratch() : undefined;
    const env = scratch && { ...process.env, TMPDIR: scratch.folder, TEMP: scratch.folder, TMP: scratch.folder };
    const grader = fork(__filename, ["test", "--grader"], { env, stdio: ["ignore", "ignore", "pipe", "ipc"] });
    this.graders.add(grader);
    let last: GraderMessage | undefined;
    let timer: NodeJS.Timeout | undefined;
    let isLate = false;
    let stderr = "";
    const killLate = (): void => {
      isLate = true;
      grader.kill("SIGKILL");
    };
    grader.on("message", (message: GraderMessage) => {
      if (isLate) return;
      last = message;
      clearTimeout(timer);
      if ("example" in message) timer = setTimeout(killLate, Math.min(1000 * seconds, 2 ** 31 - 1));
    });
    grader.stderr?.setEncoding("utf8").on("data", (text: string) => (stderr = clipped(stderr + text, LONGEST_STDERR)));
    const files = suites.map(({ source: { name, text }, entries, subfolder }) => ({ name, text, entries, subfolder }));
    const assignment: Assignment = { folder, settings, limits: limits(), files, skipped };
    // If the grader has died already, its end says more than the failure to send.
    grader.send(assignment, () => {});
    try {
      const [status, signal] = await once(grader, "close");
      const fate = isLate
        ? `did not end within ${count(seconds, "second")}`
        : /out of memory|memory is used up/.test(stderr)
          ? "ran out of memory"
          : `crashed with ${signal ?? `status ${status}`}`;
      return { last, fate, stderr };
    } finally {
      clearTimeout(timer);
      this.graders.delete(grader);
      scratch?.remove();
    }
  }
}
