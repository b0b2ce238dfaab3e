import type { Command, ParsedArgs } from "../arguments/command.ts";
import { parseOwnCommandLine } from "../arguments/parse-arguments.ts";
import { REWRITE, RUN } from "../registry.ts";
import type { BuiltProgram } from "../shared/built.ts";
import { launch } from "../startup/launch.ts";

/** Runs a built file called `name` as a command. It takes the arguments of `run` or `rewrite`, without the term. */
export function main(name: string, { constant = "", ...defaults }: BuiltProgram): void {
  const model = defaults.bundle ? REWRITE : RUN;
  const { e, I, ...flags } = model.flags;
  const { term, rules, ...operands } = model.operands;
  // A built program leaves nothing behind but its output, so it has no cache.
  const completed = (argv: ParsedArgs): ParsedArgs => ({ ...defaults, ...argv, e: constant, cache: false });
  const command: Command = {
    ...model,
    name,
    operands,
    flags: { ...flags, cache: { type: "boolean", hidden: true } },
    examples: [[`node ${name} src --out-dir out`, "Transform the files of a folder"]],
    execute: (argv: ParsedArgs): Promise<void> => model.execute(completed(argv)),
    worksAfterWriting: (argv: ParsedArgs): boolean => Boolean(model.worksAfterWriting?.(completed(argv))),
  };
  launch(name, [command], async (args) => parseOwnCommandLine(command, args));
}
