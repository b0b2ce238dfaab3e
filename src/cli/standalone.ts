// The runtime of a file that `banana build` writes.
import { type Files, type Reduced, reduce } from "../algebra/evaluate.ts";
import { BananaError, guarded } from "../api/errors.ts";
import { runWith } from "../api/run.ts";
import type { RunOptions, RunResult } from "../api/types.ts";
import { Source } from "../text/source.ts";

export interface Built {
  readonly constant: string;
  readonly start?: string;
}

const NO_FILES: Files = { open: (): undefined => undefined, namesNear: (): string[] => [] };

export function exportsOf({ constant, start }: Built): object {
  let reduced: Reduced | undefined;
  const run = (input: string, options?: RunOptions): RunResult => {
    reduced ??= guarded({}, () => reduce(new Source("<term>", constant), NO_FILES));
    return runWith(reduced, input, { start, ...options });
  };
  return { run, BananaError };
}

export async function mainIfStarted(built: Built): Promise<void> {
  (await import("./standalone-command.ts")).mainIfStarted(built);
}
