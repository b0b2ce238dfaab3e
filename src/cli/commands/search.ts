import { UsageError } from "../../system/usage.ts";
import { type CommandOptions, editFlagOf } from "../shared/options.ts";
import { run } from "./run.ts";

/** The first of the options' `inputs` is the pattern. */
export function search({ inputs: [pattern, ...inputs], ...options }: CommandOptions): Promise<void> {
  const { replace, json, output, outDir, verify } = options;
  if (!pattern?.trim()) throw new UsageError("give a pattern after the term, in single quotes: '$x.size() == 0'");
  if (replace !== undefined && json) throw new UsageError("give either --replace or --json");
  if (replace?.trim() === "")
    throw new UsageError("the replacement is empty; to remove elements of a list, use a rule and banana rewrite");
  const writing = editFlagOf(options) ?? (output ? "-o" : outDir ? "--out-dir" : verify ? "--verify" : undefined);
  if (replace === undefined && writing) throw new UsageError(`${writing} needs --replace`);
  return run({ ...options, inputs, pattern });
}
