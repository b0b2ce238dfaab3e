import { languageOf } from "../../algebra/operations.ts";
import { printTypes } from "../../trees/print.ts";
import { warnOfOtherLanguage } from "../shared/output-name.ts";
import { load } from "../shared/term.ts";
import { type CommandOptions, deliver } from "./commands.ts";

export function types(options: CommandOptions): void {
  const loaded = load(options);
  deliver(printTypes(languageOf(loaded)), options, loaded);
  warnOfOtherLanguage(options, "types", "TypeScript", [".ts", ".mts", ".cts", ".tsx"]);
}
