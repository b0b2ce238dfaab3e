// A text that fails at its very beginning is often sound, but of another nonterminal than the start.
import { chainsFrom } from "../grammar/chains.ts";
import { wrappers } from "../grammar/hints/wrapper.ts";
import type { Language } from "../grammar/language.ts";
import { type Diagnostic, Failure } from "../text/diagnostic.ts";
import { withArticle } from "../text/words.ts";
import { parserFor, SyntaxFailure } from "./parser.ts";
import type { Input } from "./tree/input.ts";

/** An error that lies further than this from the first token is not blamed on the start. */
const EARLY: number = 200;
/** The trials of other starts end once they have read this many characters in all. */
const BUDGET: number = 200_000;

/** Runs `parse`, which reads `input` as a `start`, and adds to its syntax error the start that would do better. */
export function withStartHint<T>(language: Language, input: Input, start: string, parse: () => T): T {
  try {
    return parse();
  } catch (thrown) {
    if (!(thrown instanceof SyntaxFailure)) throw thrown;
    throw new Failure(hinted(thrown, language, input, start));
  }
}

function hinted(
  { diagnostics: [fault], offset }: SyntaxFailure,
  language: Language,
  input: Input,
  start: string,
): Diagnostic {
  const parser = parserFor(language);
  const { text } = input;
  const first = parser.tables.whitespace.skip(text, 0, text.length);
  // Where the text merely ends too early, its beginning may be anything.
  if (offset === text.length || offset > first + EARLY) return fault;
  const hasCause = fault.help !== undefined || (fault.notes ?? []).length > 0;
  // Once the start has read something, a known cause is likelier than a nonterminal that takes the text by chance.
  if (offset > first && (fault.notes ?? []).length > 0) return fault;
  let best = { name: start, reach: offset };
  let spent = 0;
  const reachOf = (candidate: Input, name: string): number => {
    const reach = spent > BUDGET ? -1 : parser.reach(candidate, name);
    spent += reach < 0 ? Infinity : Math.min(reach, text.length) - first;
    return reach;
  };
  for (const name of likelyStarts(language)) {
    const reach = name === start ? offset : reachOf(input, name);
    if (reach > best.reach) best = { name, reach };
    if (reach === Infinity || reach < 0) break;
    // Several statements are a statement only in a block.
    const block =
      reach > offset &&
      wrappers(language, chainsFrom(language, name).keys()).find(
        ({ production, open, inner, close }) =>
          production.slots[0].kind === "list" &&
          open &&
          close &&
          reachOf({ ...input, text: `${open}${text}\n${close}` }, name) === Infinity &&
          reachOf(input, inner) < Infinity,
      );
    if (!block) continue;
    const help = `the text is a list of ${block.inner}; put it in ${block.open}…${block.close}, and read it with --start ${plainest(language, name)}`;
    return { ...fault, help };
  }
  const { reach } = best;
  const name = plainest(language, best.name);
  const option = `--start ${name}`;
  if (name === start) return fault;
  if (reach === Infinity) {
    // A single word is too little to overrule a hint such as a keyword's spelling.
    if (hasCause && !/\S\s+\S|\P{L}\S|\S\P{L}/u.test(text.trim())) return fault;
    const help = `the text is ${withArticle(name)}, not ${withArticle(start)}; read it as that with ${option}`;
    return { ...fault, help };
  }
  const tokensRead = text.slice(first, Math.min(reach, first + EARLY)).match(/[\p{L}\p{N}_]+|\S/gu) ?? [];
  if (hasCause || offset > first || tokensRead.length < 3) return fault;
  const message = `the text begins like ${withArticle(name)}; with ${option} it is read up to here`;
  return { ...fault, notes: [{ span: input.locate(reach, reach), message }] };
}

/** The declared starts, and then the nonterminals that the productions use most, which are those that users know. */
function likelyStarts(language: Language): string[] {
  const uses = new Map<string, number>();
  for (const { slots } of language.productions.values())
    for (const name of new Set(slots.map((slot) => slot.name))) uses.set(name, (uses.get(name) ?? 0) + 1);
  // A name counts the uses of those below it, so that a general one, such as a statement, comes before a special one.
  const weight = (name: string): number =>
    language.starts.has(name) || language.firsts.has(name)
      ? Number.MAX_SAFE_INTEGER
      : (uses.get(name) ?? 0) * Math.sqrt(chainsFrom(language, name).size);
  // Where labels say which nonterminals matter to users, one without a label and with a single use is a mere helper.
  const labelled = [...language.labels.keys()].filter((name) => language.nonterminals.has(name));
  const known = new Set(labelled.flatMap((name) => [...chainsFrom(language, name).keys()]));
  const names = [...language.nonterminals.keys()].filter(
    (name) => known.size === 0 || known.has(name) || uses.get(name) !== 1,
  );
  const weights = new Map(names.map((name) => [name, weight(name)]));
  return [...weights].sort((a, b) => b[1] - a[1]).map(([name]) => name);
}

/** Of the nonterminals that take every text of `name` through chain productions, the one with the shortest name. */
function plainest(language: Language, name: string): string {
  const wider = [...language.nonterminals.keys()].filter((each) => chainsFrom(language, each).has(name));
  return wider.reduce((best, each) => (each.length < best.length && !language.starts.has(best) ? each : best), name);
}
