import { languageOf } from "../../algebra/operations.ts";
import { printTypes } from "../../trees/print.ts";
import { warnOfOtherLanguage } from "../shared/output-name.ts";
import { load } from "../shared/term.ts";
import { deliver, type Options } from "./commands.ts";

export function types(options: Options): void {
  const loaded = load(options);
  deliver(printTypes(languageOf(loaded)), options, loaded);
  warnOfOtherLanguage(options, "types", "TypeScript", [".ts", ".mts", ".cts", ".tsx"]);
}
