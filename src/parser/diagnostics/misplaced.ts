// Finds a construct that is well formed, but stands in the wrong kind of body: a statement among members, for instance.
import { chainsFrom } from "../../grammar/chains.ts";
import { type Language, perLanguage } from "../../grammar/language.ts";
import type { Diagnostic } from "../../text/diagnostic.ts";
import type { Earley } from "../earley/earley.ts";
import type { Input } from "../tree/input.ts";
import { edgesBefore } from "./repairs.ts";

/** How many tokens before an error the misplaced item may begin, and how many characters it may have. */
const LOOK_BACK: number = 16;
const MAX_LENGTH: number = 5000;

/** An offset at which an item of the nonterminal `awaited` could begin. */
export interface ItemStart {
  readonly start: number;
  readonly awaited: string;
}

/**
 * The *items*: labelled nonterminals of which a list without separators ends a production, but for a closing literal.
 * One that leads to another by chain productions comes after it.
 */
const itemsOf: (language: Language) => readonly string[] = perLanguage((language) => {
  const items = language.declared.flatMap(({ symbols }) => {
    const body = symbols.at(symbols.at(-1)?.kind === "literal" ? -2 : -1);
    const isBody = body?.kind === "list" && body.repeat !== "?" && body.separator === undefined;
    return isBody && language.labels.has(body.name) && language.nonterminals.has(body.name) ? body.name : [];
  });
  return [...new Set(items)].sort((a, b) => chainsFrom(language, a).size - chainsFrom(language, b).size);
});

/** The last place up to the error at which an item could begin. The parser was stuck after the edges `arrived`. */
export function nearestItemStart(
  earley: Earley,
  arrived: readonly number[],
  lastEdge: number,
  root: string,
): ItemStart | undefined {
  const { grammar } = earley.tables;
  const items = itemsOf(grammar.language);
  if (items.length < 2) return undefined;
  for (let last = arrived, steps = 0; steps < LOOK_BACK; steps++) {
    earley.reopen(last);
    const { start, from } = earley.position;
    const awaited = items.findLast((name) => earley.accepts(grammar.find("name", name) as number));
    // If the whole text is another item than the start, the start is what is wrong.
    if (awaited) return from === 0 && chainsFrom(grammar.language, root).has(awaited) ? undefined : { start, awaited };
    if (last.length === 0) break;
    last = edgesBefore(earley, last[0], lastEdge);
  }
  return undefined;
}

/** A note if another kind of item begins at the place and reaches past the error. `reach` is as in `Parser`. */
export function misplacedItem(
  language: Language,
  input: Input,
  { start, awaited }: ItemStart,
  error: number,
  reach: (text: string, name: string) => number,
): Pick<Diagnostic, "notes"> | undefined {
  const expected = language.labels.get(awaited);
  const rest = input.text.slice(start, start + MAX_LENGTH);
  for (const name of itemsOf(language)) {
    const label = language.labels.get(name);
    if (label === expected) continue;
    const text = rest.slice(0, Math.max(0, reach(rest, name))).trimEnd();
    // A lone word may be a field of that name, but is hardly meant as one.
    if (/^\p{L}+$/u.test(text) || start + text.length <= error || reach(text, name) < Infinity) continue;
    const message = `this is ${label}, which cannot stand where ${expected} is expected`;
    return { notes: [{ span: input.locate(start, start + text.length), message }] };
  }
  return undefined;
}
