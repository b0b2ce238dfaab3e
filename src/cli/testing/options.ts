// The options of `banana test`.
import os from "node:os";
import { isFile } from "../../system/files.ts";
import { UsageError } from "../../system/usage.ts";
import { Failure, resultOrFailure } from "../../text/diagnostic.ts";
import type { ParsedArgs } from "../arguments/command.ts";
import { commandIn } from "./suites.ts";

export interface TestFlags extends ParsedArgs {
  readonly update?: boolean;
  readonly json?: boolean;
  readonly csv?: boolean;
  readonly exec?: boolean;
  readonly with?: string;
  readonly timeout?: string;
  readonly each?: readonly string[];
  readonly grader?: boolean;
}

/** How examples are run. It is plain data, so that it can go to another process. */
export interface Settings {
  /** The `-I` folders. */
  readonly folders: readonly string[];
  readonly exec: boolean;
  /** The words of `--with`. */
  readonly command?: readonly string[];
  readonly seconds: number;
  readonly jobs: number;
}

const DEFAULT_SECONDS: number = 10;

export function settingsOf(flags: TestFlags): Settings {
  checkCombination(flags);
  const { folders, exec = false, timeout, jobs } = flags;
  const seconds = Number(timeout ?? DEFAULT_SECONDS);
  if (!(seconds > 0)) throw new UsageError(`--timeout takes a number of seconds above 0, not ${timeout}`);
  if (jobs !== undefined && !/^[1-9]\d*$/.test(jobs))
    throw new UsageError(`--jobs takes a whole number above 0, not ${jobs}`);
  const command = resultOrFailure(() => (flags.with === undefined ? undefined : commandIn(flags.with, ".")));
  if (command instanceof Failure) throw new UsageError(`--with: ${command.message}; ${command.diagnostics[0].help}`);
  return { folders, exec, command, seconds, jobs: Number(jobs ?? os.availableParallelism()) };
}

function checkCombination({ each, csv, json, update, exec, timeout, with: command }: TestFlags): void {
  if (csv && !each) throw new UsageError("--csv prints the grades of folders, so it needs --each");
  if (csv && json) throw new UsageError("give --csv or --json, not both");
  if (update && each)
    throw new UsageError("--update would write one folder's results into the examples; leave out --each");
  if (command !== undefined && !exec) throw new UsageError("--with says how to run the programs, so it needs --exec");
  if (timeout !== undefined && !exec && !each) throw new UsageError("--timeout needs --exec or --each");
  const misplaced = each?.find((folder) => folder.endsWith(".test") && isFile(folder));
  if (misplaced) throw new UsageError(`all words after --each are folders; put ${misplaced} before it`);
}
