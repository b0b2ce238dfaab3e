import path from "node:path";
import { report } from "../../system/io.ts";
import type { CommandOptions } from "./options.ts";

/** For a command that always writes one language, whatever the output's name suggests. A name without an ending is fine. */
export function warnOfOtherLanguage(
  { output = "", quiet }: CommandOptions,
  command: string,
  language: string,
  endings: readonly string[],
): void {
  const ending = path.extname(output);
  if (quiet || !/^\.\p{L}/u.test(ending) || endings.includes(ending.toLowerCase())) return;
  const message = `${output} now holds ${language}, which is all that ${command} writes`;
  const help = `name it ${output.slice(0, -ending.length)}${endings[0]}; to transform a program, use banana run`;
  report([{ severity: "warning", message, help }]);
}
