// What --in-place, --diff and --check refuse to do.
import { extensionOf } from "../../grammar/language.ts";
import { UsageError } from "../../system/usage.ts";
import { isStream } from "../../system/write.ts";
import { error, Failure } from "../../text/diagnostic.ts";
import type { Job } from "../shared/jobs.ts";
import { type CommandOptions, editFlagOf } from "../shared/options.ts";
import { realName } from "./input-files.ts";
import type { JobRunner } from "./job-runner.ts";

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

/** Fails if `--in-place` would overwrite a file that the run needs, or would replace a file by one of another language. */
export function checkInPlace(jobs: readonly Job[], { files, target, inputExtensions }: JobRunner): void {
  const own = new Set([realName(__filename), ...files]);
  const translates = !inputExtensions.some((each) => target?.extensions.has(each));
  for (const { input = "-" } of jobs) {
    if (own.has(realName(input)))
      throw new Failure(
        error(undefined, `${input} is part of what is run, and is not overwritten`, { help: "leave it out" }),
      );
    const extension = target && extensionOf(target, input);
    if (translates && extension !== undefined && !input.endsWith(extension)) {
      throw new Failure(
        error(undefined, `the term makes a ${extension} file of ${input}, which is therefore not overwritten`, {
          help: `write the results elsewhere, with --out-dir DIR --ext ${extension}`,
        }),
      );
    }
  }
}
