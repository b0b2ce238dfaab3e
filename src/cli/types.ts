import { languageOf } from "../algebra/operations.ts";
import { printTypes } from "../trees/print.ts";
import { deliver, type Options } from "./commands.ts";
import { warnOfOtherLanguage } from "./output-name.ts";
import { load } from "./term.ts";

export function types(options: Options): void {
  const loaded = load(options);
  deliver(printTypes(languageOf(loaded)), options, loaded);
  warnOfOtherLanguage(options, "types", "TypeScript", [".ts", ".mts", ".cts", ".tsx"]);
}
