import type { Command, Given } from "../arguments/command.ts";
import { parseOwnCommandLine } from "../arguments/parse-arguments.ts";
import { REWRITE, RUN } from "../registry.ts";
import type { Built } from "../shared/built.ts";
import { launch } from "../startup/launch.ts";

/** The command line of a built file called `name`: that of `run` or `rewrite`, without the term. */
export function main(name: string, { constant = "", ...defaults }: Built): void {
  const model = defaults.bundle ? REWRITE : RUN;
  const { e, I, ...flags } = model.flags;
  const { term, rules, ...operands } = model.operands;
  // A built program leaves nothing behind but its output, so it has no cache.
  const completed = (given: Given): Given => ({ ...defaults, ...given, e: constant, cache: false });
  const command: Command = {
    ...model,
    name,
    operands,
    flags: { ...flags, cache: { type: "boolean", hidden: true } },
    examples: [[`node ${name} src --out-dir out`, "Transform the files of a folder"]],
    perform: (given: Given): Promise<void> => model.perform(completed(given)),
    worksAfterWriting: (given: Given): boolean => Boolean(model.worksAfterWriting?.(completed(given))),
  };
  launch(name, [command], async (args) => parseOwnCommandLine(command, args));
}
