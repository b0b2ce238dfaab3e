import type { Language } from "../../grammar/language.ts";
import { parserFor } from "../../parser/parser.ts";
import { identityOf, TableCache } from "../../parser/tables/table-cache.ts";
import { CacheEntry } from "../../system/cache.ts";
import type { CommandOptions } from "./options.ts";

/** With fewer new entries than this, building them again is faster than writing the tables. */
const MIN_ENTRIES_TO_SAVE: number = 150;

/** Gives the parser of `language` the tables of earlier runs. The function returned saves them, if they have grown. */
export function useCachedTables(
  language: Language,
  { cache, limits }: Pick<CommandOptions, "cache" | "limits">,
): () => void {
  // With saved tables, a limit on states would count those of earlier runs.
  if (cache === false || limits.states !== undefined) return (): void => {};
  const parser = parserFor(language);
  const entry = new CacheEntry(identityOf(parser.tables.grammar));
  const memory = new TableCache(entry.read());
  parser.useCache(memory);
  return (): void => {
    if (memory.addedEntries < MIN_ENTRIES_TO_SAVE) return;
    entry.write(memory.contents);
    memory.addedEntries = 0;
  };
}
