import { Check } from "../../ambiguity/check.ts";
import { ambiguityFound } from "../../ambiguity/report/report.ts";
import { joinedLiterals } from "../../ambiguity/report/warnings.ts";
import { printConstant } from "../../notation/print.ts";
import { report } from "../../system/io.ts";
import { isShipped } from "../../system/shipped-files.ts";
import { deliver } from "../shared/deliver.ts";
import type { CommandOptions } from "../shared/options.ts";
import { load } from "../shared/term.ts";

/**
 * Limits the quick search for ambiguities. It counts steps, not time, so that `reduce` prints the same on every
 * machine.
 */
const SEARCH_WHILE_REDUCING: number = 40_000;

export function reduce(options: CommandOptions): void {
  const loaded = load(options);
  const ambiguities = options.quiet ? [] : new Check(loaded).quickSearch(SEARCH_WHILE_REDUCING);
  report(
    ambiguities.slice(0, 5).map((each) => ({ ...ambiguityFound(each, loaded.sums, isShipped), severity: "warning" })),
  );
  if (!options.quiet) report(joinedLiterals(loaded));
  deliver(printConstant(loaded.constant), options, loaded);
}
