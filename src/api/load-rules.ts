import { guarded } from "./errors.ts";
import { GivenFiles } from "./files.ts";
import { checked, LOAD_RULES, sourceOf } from "./options.ts";
import { rulesOf } from "./rules.ts";
import type { Rules, RulesOptions } from "./types.ts";

/** Reads and checks the text of a `.rw` file, such as `'use "lambda.rw" ;'`. */
export function loadRules<Host = never>(rules: string, options?: RulesOptions<Host>): Rules<Host> {
  const given = checked(LOAD_RULES, options);
  const source = guarded(given.limits, () => sourceOf(given.name ?? "<rules>", rules));
  return rulesOf(source, new GivenFiles(given.files), given) as Rules<Host>;
}
