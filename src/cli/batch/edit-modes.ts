// What --in-place, --diff and --check refuse to do.
import { UsageError } from "../../system/usage.ts";
import { isStream } from "../../system/write.ts";
import { error, Failure } from "../../text/diagnostic.ts";
import type { Job } from "../shared/jobs.ts";
import { type CommandOptions, editFlagOf } from "../shared/options.ts";
import { realName } from "./input-files.ts";

/** Fails if an option contradicts the edit mode, if there is one. */
export function checkEditOptions(options: CommandOptions): void {
  const flag = editFlagOf(options);
  if (flag === undefined) return;
  const { inPlace, inputs, programs } = options;
  const others: Record<string, unknown> = {
    "-o": options.output !== undefined,
    "--out-dir": options.outDir !== undefined,
    "--ext": options.ext !== undefined,
    "--source-map": options.sourceMap,
    "--watch": options.watch,
    "--diff": inPlace && options.diff,
    "--check": inPlace && options.check,
  };
  const other = Object.keys(others).find((name) => others[name]);
  if (other !== undefined) throw new UsageError(`give either ${flag} or ${other}`);
  if (!inPlace) return;
  if ((inputs.length === 0 && !programs) || inputs.includes("-"))
    throw new UsageError("--in-place needs files or folders, not standard input");
  const stream = inputs.find(namesStream);
  if (stream !== undefined) throw new UsageError(`--in-place needs files or folders, and ${stream} is neither`);
}

function namesStream(input: string): boolean {
  try {
    return isStream(input);
  } catch {
    // The job reports a path that cannot be followed.
    return false;
  }
}

/** Fails if `--in-place` would overwrite one of the term's files, or the running program. */
export function checkInPlace(jobs: readonly Job[], termFiles: readonly string[]): void {
  const own = new Set([realName(__filename), ...termFiles]);
  const job = jobs.find(({ input = "-" }) => own.has(realName(input)));
  if (job) {
    throw new Failure(
      error(undefined, `${job.input} is a file of the term, and is not overwritten`, {
        help: "leave it out, or write its result elsewhere with -o",
      }),
    );
  }
}
