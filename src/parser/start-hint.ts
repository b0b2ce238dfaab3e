// A text that fails at its very beginning is often valid as another nonterminal than the start. This finds that
// nonterminal, and suggests `--start`.

import { chainsFrom } from "../grammar/chains.ts";
import { wrappers } from "../grammar/hints/wrapper.ts";
import type { Language } from "../grammar/language.ts";
import { shownName } from "../grammar/symbols.ts";
import { type Diagnostic, Failure } from "../text/diagnostic.ts";
import { withArticle } from "../text/words.ts";
import { failureBeforeAdditions } from "./later-additions.ts";
import { parserFor, SyntaxFailure } from "./parser.ts";
import type { Input } from "./tree/input.ts";

/** An error that lies further than this from the first token is not blamed on the start. */
const MAX_ERROR_DISTANCE: number = 200;
/** No more starts are tried once the trials have read this many characters in total. */
const MAX_TRIAL_CHARACTERS: number = 200_000;

/** Runs `parse`, which reads `input` as a `start`. If another start would do better, the syntax error says so. */
export function withStartHint<T>(language: Language, input: Input, start: string, parse: () => T): T {
  try {
    return parse();
  } catch (thrown) {
    if (!(thrown instanceof SyntaxFailure)) throw thrown;
    throw new Failure(addStartHint(thrown, language, input, start));
  }
}

function addStartHint(
  { diagnostics: [fault], offset }: SyntaxFailure,
  language: Language,
  input: Input,
  start: string,
): Diagnostic {
  const parser = parserFor(language);
  const { text } = input;
  const first = parser.tables.whitespace.skip(text, 0, text.length);
  // A text that only ends too early, or that fails late, says nothing about the start.
  if (offset === text.length || offset > first + MAX_ERROR_DISTANCE) return fault;
  // A later addition may read a few tokens by chance, as `f(` may begin a constructor at the top of a Java file. A hint
  // then goes with the error of the language without additions, which is at the first token.
  const older = failureBeforeAdditions(language, input, start);
  const hinted = older?.offset === first ? older.diagnostics[0] : fault;
  const hasCause = hinted.help !== undefined || (hinted.notes ?? []).length > 0;
  // If the start has read something, a known cause is more likely than a nonterminal that accepts the text by chance.
  if (offset > first && hinted === fault && (fault.notes ?? []).length > 0) return fault;
  let best = { name: start, reach: offset };
  let spent = 0;
  const reachOf = (candidate: Input, name: string): number => {
    const reach = spent > MAX_TRIAL_CHARACTERS ? -1 : parser.reach(candidate, name);
    spent += reach < 0 ? Infinity : Math.min(reach, text.length) - first;
    return reach;
  };
  for (const name of likelyStarts(language)) {
    const reach = name === start ? offset : reachOf(input, name);
    if (reach > best.reach) best = { name, reach };
    if (reach === Infinity || reach < 0) break;
    // The text may be a list, such as several statements, which becomes a `name` only inside brackets.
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
    const help = `the text is a list of ${block.inner}; put it in ${block.open}…${block.close}, and read it with --start ${shortestNameAbove(language, name)}`;
    return { ...hinted, help };
  }
  const { reach } = best;
  const name = shortestNameAbove(language, best.name);
  const option = `--start ${name}`;
  if (name === start) return fault;
  if (reach === Infinity) {
    // A single word is too little evidence to replace a hint such as the spelling of a keyword.
    if (hasCause && !/\S\s+\S|\P{L}\S|\S\P{L}/u.test(text.trim())) return fault;
    const help = `the text is ${withArticle(name)}, not ${withArticle(shownName(language, start))}; read it as that with ${option}`;
    return { ...hinted, help };
  }
  const tokensRead = text.slice(first, Math.min(reach, first + MAX_ERROR_DISTANCE)).match(/[\p{L}\p{N}_]+|\S/gu) ?? [];
  if (hasCause || offset > first || tokensRead.length < 3) return fault;
  const message = `the text begins like ${withArticle(name)}; with ${option} it is read up to here`;
  return { ...hinted, notes: [{ span: input.locate(reach, reach), message }] };
}

/** The starts to try, in order: the declared ones, and then the most used nonterminals, which users tend to know. */
function likelyStarts(language: Language): string[] {
  const uses = new Map<string, number>();
  for (const { slots } of language.productions.values())
    for (const name of new Set(slots.map((slot) => slot.name))) uses.set(name, (uses.get(name) ?? 0) + 1);
  // The weight grows with the number of names that chain productions lead to, so that a general nonterminal, such as a
  // statement, comes before a special one.
  const weight = (name: string): number =>
    language.starts.has(name) || language.firsts.has(name)
      ? Number.MAX_SAFE_INTEGER
      : (uses.get(name) ?? 0) * Math.sqrt(chainsFrom(language, name).size);
  // Labels show which nonterminals matter to users. If there are any, one with no label and a single use is left out.
  const labelled = [...language.labels.keys()].filter((name) => language.nonterminals.has(name));
  const known = new Set(labelled.flatMap((name) => [...chainsFrom(language, name).keys()]));
  const names = language.declaredNonterminals.filter(
    (name) => known.size === 0 || known.has(name) || uses.get(name) !== 1,
  );
  const weights = new Map(names.map((name) => [name, weight(name)]));
  return [...weights].sort((a, b) => b[1] - a[1]).map(([name]) => name);
}

/** Of the nonterminals that derive `name` by chain productions, the one with the shortest name. */
function shortestNameAbove(language: Language, name: string): string {
  const wider = language.declaredNonterminals.filter((each) => chainsFrom(language, each).has(name));
  return wider.reduce((best, each) => (each.length < best.length && !language.starts.has(best) ? each : best), name);
}
