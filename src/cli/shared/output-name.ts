import path from "node:path";
import { report } from "../../system/io.ts";
import type { CommandOptions } from "./options.ts";

/**
 * Warns if the extension of `-o` suggests another language than the one that `command` always writes. A name without an
 * extension is fine.
 */
export function warnOfOtherLanguage(
  { output = "", quiet }: CommandOptions,
  command: string,
  language: string,
  extensions: readonly string[],
): void {
  const extension = path.extname(output);
  if (quiet || !/^\.\p{L}/u.test(extension) || extensions.includes(extension.toLowerCase())) return;
  const message = `${output} now holds ${language}, which is all that ${command} writes`;
  const help = `name it ${output.slice(0, -extension.length)}${extensions[0]}; to transform a program, use banana run`;
  report([{ severity: "warning", message, help }]);
}
