// The runtime of a file that `banana build` writes.
import { type Files, type Reduced, reduce } from "../algebra/evaluate.ts";
import { BananaError, guarded } from "../api/errors.ts";
import { rulesOf } from "../api/rules.ts";
import { runWith } from "../api/run.ts";
import type { RewriteOptions, Rules, RunResult } from "../api/types.ts";
import { type Bundle, unbundled } from "../rewrite/bundle.ts";
import { Source } from "../text/source.ts";

/** A reduced term or the files of a rule set, with the defaults that `build` was given. */
export interface Built {
  readonly constant?: string;
  readonly bundle?: Bundle;
  readonly start?: string;
  readonly main?: string;
}

const NO_FILES: Files = { open: (): undefined => undefined, namesNear: (): string[] => [] };

export function exportsOf({ constant = "", bundle, start, main }: Built): object {
  let reduced: Reduced | undefined;
  let rules: Rules | undefined;
  const run = (input: string, options?: RewriteOptions): RunResult => {
    if (bundle) {
      const { source, files } = unbundled(bundle);
      rules ??= rulesOf(source, files, {});
      return rules.run(input, { start, main, ...options });
    }
    reduced ??= guarded({}, () => reduce(new Source("<term>", constant), NO_FILES));
    return runWith(reduced, input, { start, ...options });
  };
  return { run, BananaError };
}

export async function mainIfStarted(built: Built): Promise<void> {
  (await import("./standalone-command.ts")).mainIfStarted(built);
}
