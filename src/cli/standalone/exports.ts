import { type Files, type Reduced, reduce } from "../../algebra/evaluate.ts";
import { BananaError, guarded } from "../../api/errors.ts";
import { rulesOf } from "../../api/rules.ts";
import { runWith } from "../../api/run.ts";
import type { RewriteOptions, Rules, RunResult } from "../../api/types.ts";
import { unbundled } from "../../rewrite/bundle.ts";
import { Source } from "../../text/source.ts";
import type { BuiltProgram } from "../shared/built.ts";

const NO_FILES: Files = { open: (): undefined => undefined, namesNear: (): string[] => [] };

/** What a built file offers to a program that imports it. */
export function exportsOf({ constant = "", bundle, start, main }: BuiltProgram): object {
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
