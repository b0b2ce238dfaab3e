import fs from "node:fs";
import path from "node:path";
import { isFolder } from "../../system/files.ts";
import { UsageError } from "../../system/usage.ts";
import { type ParsedArgs, TERM_FILE, withTerm } from "../arguments/command.ts";
import { editFlagOf } from "../shared/options.ts";
import { run } from "./run.ts";

export async function search(argv: ParsedArgs): Promise<void> {
  const given = beginsWithTerm(argv) ? withTerm(argv) : (await import("../shared/project.ts")).searchOfProject(argv);
  const {
    inputs: [pattern, ...inputs],
    ...options
  } = given;
  const { replace, json, output, outDir, verify } = options;
  if (!pattern?.trim()) throw new UsageError("give a pattern after the term, in single quotes: '$x.size() == 0'");
  if (replace !== undefined && json) throw new UsageError("give either --replace or --json");
  const writing = editFlagOf(options) ?? (output ? "-o" : outDir ? "--out-dir" : verify ? "--verify" : undefined);
  if (replace === undefined && writing) throw new UsageError(`${writing} needs --replace`);
  return run({ ...options, inputs, pattern });
}

/** A term may lie in a file of any name, and a pattern such as `$point.x` may end like the name of one. */
function beginsWithTerm({ e, words: [first], folders }: ParsedArgs): boolean {
  if (e !== undefined || first === undefined || (TERM_FILE.test(first) && !first.includes("$"))) return true;
  const candidates = [".", ...folders].map((folder) => path.resolve(folder, first));
  return candidates.some((file) => fs.existsSync(file) && !isFolder(file));
}
