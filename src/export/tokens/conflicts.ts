// Finds where a lexer that runs before the parser cuts a text differently from a scanner that asks the parser.
import { whitespaceOf } from "../../grammar/lexical.ts";
import { alphabetOf, exampleInBoth, TOO_LARGE } from "../../regular/decide.ts";
import { overlaps } from "../../regular/overlaps.ts";
import { difference, EMPTY, EVERYTHING, NOTHING, type Regex, sequence, union } from "../../regular/regex.ts";
import { codePointAt } from "../../text/characters.ts";
import type { Diagnostic } from "../../text/diagnostic.ts";
import {
  beginsWithSkipped,
  keywordEndsInWord,
  keywordsReserved,
  longerTokenWins,
  notCompared,
  tokenHidden,
  wordWins,
} from "../errors.ts";
import { derives, type Item, type Job, nullableRules, outerKeys, type Rules } from "../grammar/model.ts";
import type { Lexicon, Terminal } from "./lexicon.ts";

/** The states that are tried for one pair of terminals. */
const MAX_STATES: number = 5000;
/** How many of the earlier tokens that take texts from one token are named. */
const HIDERS_SHOWN: number = 3;
const WORD_CHARACTER: RegExp = /[\p{L}\p{N}_]$/u;

/**
 * `skipped` is what a piece of whitespace may begin with, be it the language's own or the exported one. `word` is a token
 * that some lexers of the tool have of their own accord.
 */
export function reportTokenConflicts(job: Job, rules: Rules, lexicon: Lexicon, skipped: Regex, word?: Regex): void {
  const { tool, warnings } = job;
  const { terminals } = lexicon;
  const rivals = overlaps(terminals.map(({ pattern }) => pattern.regex));
  for (const [i, terminal] of terminals.entries()) {
    if (terminal.kind === "reserved") continue;
    const { written, span } = terminal;
    const start = exampleInBoth(written.regex, sequence(difference(skipped, EMPTY), EVERYTHING));
    if (start === TOO_LARGE) warnings.push(notCompared(span, terminal));
    else if (start !== undefined) warnings.push(beginsWithSkipped(terminal, start, tool));

    const keywords: Terminal[] = [];
    const hiders: Diagnostic[] = [];
    // A text that is reserved this early is also one of the token that follows it, and is reported with that.
    for (const earlier of terminals.filter(({ kind }, j) => j < i && rivals[i].has(j) && kind !== "reserved")) {
      const shared = exampleInBoth(earlier.pattern.regex, written.regex);
      if (shared === undefined) continue;
      if (shared === TOO_LARGE) warnings.push(notCompared(span, terminal));
      else if (earlier.kind === "literal") keywords.push(earlier);
      else hiders.push(tokenHidden(terminal, earlier, shared, tool));
    }
    warnings.push(...hiders.slice(0, HIDERS_SHOWN));
    if (keywords.length > 0) warnings.push(keywordsReserved(terminal, keywords, tool));
  }
  reportOtherCuts(job, rules, lexicon, word);
}

/** Reports where one of the two ends a token, and the other goes on into what may follow it. */
function reportOtherCuts(
  { language, tool, warnings }: Job,
  rules: Rules,
  lexicon: Lexicon,
  word: Regex = NOTHING,
): void {
  const { terminals, byKey } = lexicon;
  const whitespace = difference(whitespaceOf(language).beginning, EMPTY);
  const used = [...language.tokens].filter(([name]) => language.used.has(name));
  const names = union(used.map(([, { pattern }]) => pattern.extent));
  const regexes = terminals.flatMap(({ written, pattern }) => [written.regex, pattern.regex]);
  const alphabet = alphabetOf([whitespace, names, word, ...regexes]);
  const anyTerminal = union(terminals.map(({ pattern }) => pattern.regex));
  const beginnings = new Map(
    alphabet.map((codePoint) => [
      codePoint,
      terminals.filter(({ pattern }) => pattern.regex.after(codePoint) !== NOTHING),
    ]),
  );
  const leftOut = used.filter(([name]) => !byKey.has(name));
  const reported = new Set<Regex | string>();
  for (const [short, followers] of followersOf(rules, lexicon)) {
    const following = union([whitespace, ...Array.from(followers, ({ written }) => written.regex)]);
    const rest = sequence(following, EVERYTHING);
    const firsts = alphabet.filter((codePoint) => short.written.regex.after(codePoint) !== NOTHING);
    for (const long of new Set(firsts.flatMap((codePoint) => beginnings.get(codePoint) ?? []))) {
      if (long.key === short.key || reported.has(long.key)) continue;
      const found = overrun(short, long.pattern.regex, rest, names, alphabet);
      if (found === undefined) continue;
      reported.add(long.key);
      warnings.push(found === TOO_LARGE ? notCompared(long.span, long) : longerTokenWins(long, short, found, tool));
    }

    const asWord = reported.has(word)
      ? undefined
      : overrun(short, difference(word, anyTerminal), rest, names, alphabet);
    if (typeof asWord === "string") {
      reported.add(word);
      warnings.push(wordWins(short, asWord));
    }

    // A token keeps a keyword from ending within a word, even if the start does not lead to that token.
    const keyword =
      leftOut.length > 0 && WORD_CHARACTER.test(short.spelling?.text ?? "") ? short.spelling?.text : undefined;
    const words = alphabet.flatMap((codePoint) =>
      keyword === undefined || rest.after(codePoint) === NOTHING ? [] : keyword + String.fromCodePoint(codePoint),
    );
    for (const [name, { pattern, span }] of leftOut) {
      const text = words.find(
        (each) => WORD_CHARACTER.test(each) && pattern.extent.accepts(each) && !anyTerminal.accepts(each),
      );
      if (text === undefined || reported.has(name)) continue;
      reported.add(name);
      warnings.push(keywordEndsInWord(span, name, short, text, tool));
    }
  }
}

/**
 * A text of `long` that the language may read as a `short` and the beginning of `rest`. It does not where the short one
 * would go on itself, nor where a keyword would stop in the middle of one of the `names`.
 */
function overrun(
  short: Terminal,
  long: Regex,
  rest: Regex,
  names: Regex,
  alphabet: readonly number[],
): string | undefined | typeof TOO_LARGE {
  // What remains of each regex after the text. `after` is absent while the short token is still being read.
  type State = { text: string; own: Regex; extent: Regex; longer: Regex; after?: Regex };
  const step = ({ text, own, extent, longer, after }: State, codePoint: number): State => ({
    text: text + String.fromCodePoint(codePoint),
    own: after ? NOTHING : own.after(codePoint),
    extent: extent.after(codePoint),
    longer: longer.after(codePoint),
    after: after?.after(codePoint),
  });
  const { spelling, written } = short;
  let first: State = { text: "", own: written.regex, extent: written.extent, longer: long };
  if (spelling && !spelling.isCaseless) {
    for (const character of spelling.text) first = step(first, codePointAt(character, 0));
    if (first.longer === NOTHING) return undefined;
  }
  const states = new Map([["", first]]);
  const add = (state: State): void => {
    const key = `${state.own.id} ${state.extent.id} ${state.longer.id} ${state.after?.id}`;
    if (!states.has(key)) states.set(key, state);
  };
  for (const state of states.values()) {
    if (state.after && state.longer.acceptsEmpty) return state.text;
    if (states.size > MAX_STATES) return TOO_LARGE;
    for (const codePoint of alphabet) {
      if (state.longer.after(codePoint) === NOTHING) continue;
      const next = step(state, codePoint);
      if (next.after ? next.after !== NOTHING && !next.extent.acceptsEmpty : next.own !== NOTHING) add(next);
      if (state.after || !state.own.acceptsEmpty || next.extent.acceptsEmpty) continue;
      const isInWord = WORD_CHARACTER.test(state.text) && WORD_CHARACTER.test(next.text);
      if (spelling && isInWord && names.accepts(next.text)) continue;
      if (rest.after(codePoint) !== NOTHING) add({ ...next, own: NOTHING, after: rest.after(codePoint) });
    }
  }
  return undefined;
}

/** For each terminal that the rules have, those that they allow directly after it. */
function followersOf(rules: Rules, { terminals, byKey }: Lexicon): Map<Terminal, Terminal[]> {
  const nullable = nullableRules(rules);
  // A set of terminals has one bit for each.
  const bits = new Map(terminals.map((each, i) => [each, 1n << BigInt(i)]));
  const members = (set: bigint): Terminal[] => terminals.filter((each) => set & (bits.get(each) as bigint));
  const [firstOf, lastOf] = (["first", "last"] as const).map((end) => {
    const sets = new Map(Array.from(byKey, ([key, terminal]) => [key, bits.get(terminal) as bigint]));
    const setOf = (items: readonly Item[]): bigint =>
      outerKeys(items, nullable, end).reduce((set, key) => set | (sets.get(key) ?? 0n), 0n);
    for (let isChanged = true; isChanged; ) {
      isChanged = false;
      for (const [key, { alternatives }] of [...rules].reverse()) {
        const set = alternatives.reduce((all, { items }) => all | setOf(items), 0n);
        isChanged ||= set !== sets.get(key);
        sets.set(key, set);
      }
    }
    return setOf;
  });
  const after = new Map<bigint, bigint>();
  const visit = (items: readonly Item[]): void => {
    for (const [i, item] of items.entries()) {
      const last = lastOf([item]);
      after.set(last, (after.get(last) ?? 0n) | firstOf(items.slice(i + 1)));
      if (item.kind === "choice") item.options.forEach(visit);
      if (item.kind !== "list") continue;
      const { body, separator, repeat } = item;
      const between = separator ? [separator] : [];
      const isEmpty = derives(body, (key) => nullable.has(key));
      visit(repeat === "?" ? body : [...body, ...between, ...body, ...(isEmpty ? between : [])]);
    }
  };
  for (const { alternatives } of rules.values()) for (const { items } of alternatives) visit(items);
  const followers = new Map(Array.from(byKey.values(), (each) => [each, 0n]));
  for (const [last, next] of after)
    for (const each of members(last)) followers.set(each, (followers.get(each) ?? 0n) | next);
  return new Map(Array.from(followers, ([each, next]) => [each, members(next)]));
}
