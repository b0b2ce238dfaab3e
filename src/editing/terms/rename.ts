// Renames a nonterminal, a token or a production in all the terms of a project.
import { WORD } from "../../notation/lexer.ts";
import { type Span, textAt } from "../../text/source.ts";
import { baseName } from "../errors.ts";
import type { EditorCursor, RenameResult } from "../file-kind.ts";
import { type Entry, entriesWith, type ProjectIndexes } from "./navigation.ts";
import { occurrenceAt, type SymbolIndex } from "./symbol-index.ts";
import type { Mention } from "./vocabulary.ts";

const NAME: RegExp = new RegExp(`^(?!_$)${WORD.source}$`, "u");
const LAST_WORD: RegExp = new RegExp(`${WORD.source}$`, "u");

export function rename(
  { offset, project }: EditorCursor,
  newName: string,
  symbolIndex: SymbolIndex,
  projectIndexes: ProjectIndexes,
): RenameResult {
  const occurrence = occurrenceAt(symbolIndex, offset);
  const oldName = occurrence?.kind === "name" ? textAt(wordOf(occurrence)) : "";
  if (occurrence?.kind !== "name" || oldName === "")
    return { refusal: "Only a nonterminal, a token or a production can be renamed." };
  if (!NAME.test(newName)) return { refusal: `${newName} is not a name; a name has letters, digits and underscores.` };
  if (newName === oldName) return { spans: [] };
  const { mentions, entries } = connected(occurrence, oldName, [symbolIndex, ...projectIndexes()]);
  const shipped = mentions.find(({ span }) => project.isShipped(span.source));
  if (shipped) return { refusal: `${oldName} is also named in the library's ${baseName(shipped.span.source)}.` };
  for (const { vocabulary, key } of entries) {
    const newKey = key.slice(0, key.indexOf(".") + 1) + newName;
    const [rival] = vocabulary.mentions.get(newKey) ?? [];
    if (rival) return { refusal: `${newKey} is already a name in ${baseName(rival.span.source)}.` };
  }
  return { spans: mentions.map(wordOf) };
}

/** The name alone, without the dot of `.p`. It is empty for the token `$`. */
function wordOf({ span }: Mention): Span {
  return span.source.span(span.end - (LAST_WORD.exec(textAt(span))?.[0].length ?? 0), span.end);
}

/**
 * The mentions that must keep one spelling with `first`, and the languages that have them. A renaming such as `[b/a]`
 * joins mentions of two spellings, and only those that are spelled `name` count.
 */
function connected(
  first: Mention,
  name: string,
  indexes: readonly SymbolIndex[],
): { mentions: Mention[]; entries: Entry[] } {
  // A name that a typing leaves out is mapped to the target's name of the same spelling, so the two change together.
  const implied = indexes
    .flatMap(({ constants }) => constants)
    .filter(({ syntax }) => !syntax.typing.some(([from]) => from.text === name))
    .map(({ source, target }) => [source, target].map(({ mentions }) => [...(mentions.get(name) ?? [])]))
    .filter(([inSource]) => inSource.length > 0)
    .map((sides) => sides.flat());
  const found = new Set([first]);
  for (;;) {
    const { size } = found;
    const entries = entriesWith([...found], indexes);
    const groups = [
      ...entries.map(({ mentions }) => [...mentions]),
      ...implied.filter((group) => group.some((mention) => found.has(mention))),
    ];
    for (const mention of new Set(groups.flat())) if (textAt(wordOf(mention)) === name) found.add(mention);
    if (found.size === size) return { mentions: [...found], entries };
  }
}
