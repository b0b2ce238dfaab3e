import { languageOf } from "../../algebra/operations.ts";
import { printTypes } from "../../trees/print.ts";
import { deliver } from "../shared/deliver.ts";
import type { CommandOptions } from "../shared/options.ts";
import { warnOfOtherLanguage } from "../shared/output-name.ts";
import { load } from "../shared/term.ts";

export function types(options: CommandOptions): void {
  const loaded = load(options);
  deliver(printTypes(languageOf(loaded)), options, loaded);
  warnOfOtherLanguage(options, "types", "TypeScript", [".ts", ".mts", ".cts", ".tsx"]);
}
