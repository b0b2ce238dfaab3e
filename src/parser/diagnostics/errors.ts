import { chainsFrom } from "../../grammar/chains.ts";
import { ambiguityHint } from "../../grammar/hints/ambiguity-hints.ts";
import { wrappers } from "../../grammar/hints/wrapper.ts";
import { literalOf } from "../../grammar/language.ts";
import { formatSymbol } from "../../grammar/symbols.ts";
import { describeReadings } from "../../grammar/syntax/readings.ts";
import { NOTHING, type Regex } from "../../regular/regex.ts";
import { codePointAt, describeCharacter, foreignLetterIn, widthOf } from "../../text/characters.ts";
import { type Diagnostic, error, type Note, warning } from "../../text/diagnostic.ts";
import { describeLimit } from "../../text/limits.ts";
import { enumerate, nearest, quote, withArticle } from "../../text/words.ts";
import type { Ambiguity } from "../earley/ambiguity.ts";
import { TOKEN_START } from "../earley/chart.ts";
import type { Earley } from "../earley/earley.ts";
import { NO_MATCH } from "../scan/position.ts";
import { gapText, type InputGap, OPEN } from "../tree/input.ts";
import { acceptableSymbols, describeName, expectedWords, firstSymbols } from "./expected.ts";
import { gapHint, gapInsideToken, gapOfOtherType } from "./gap-errors.ts";
import { misplacedKeyword, notationSlips, type RecentWord, undefinedNameNotes } from "./grammar-hints.ts";
import type { Watched } from "./keywords.ts";
import { type Culprit, findRepairs, type Repairs } from "./repairs.ts";

/** What is known of a syntax error beyond the column at which the parser is stuck. */
export interface ErrorContext {
  /** The last few tokens before the error. */
  readonly recent?: readonly RecentWord[];
  readonly watched?: Watched;
  /** How far a production got whose keyword could also be read as a name, and the literal that it awaits at the error. */
  readonly attempt?: { readonly notes: readonly Note[]; readonly awaited?: string };
}

/** The message for a parser that is stuck at its current column. */
export function syntaxError(earley: Earley, { recent = [], watched, attempt }: ErrorContext = {}): Diagnostic {
  earley.reopen([...earley.arrived]);
  const found = foundAt(earley);
  const repairs = findRepairs(earley, found.end);
  const swallowed = gapInsideToken(earley);
  if (swallowed) return swallowed;
  const mendsHere = repairs.inserted.length > 0 && earley.position.start === earley.input.text.length;
  if (repairs.culprit && "gap" in repairs.culprit && !mendsHere) return gapOfOtherType(earley, repairs.culprit);
  const operand = repairs.culprit || mendsHere ? undefined : gapAsOperand(earley, found.end);
  if (operand) return gapOfOtherType(earley, operand);
  const expected = expectedWords(earley, [...new Set([...repairs.inserted, ...repairs.replacing])]);
  const { position, input } = earley;
  const atEnd = position.start === input.text.length;
  const span = atEnd ? input.locate(position.from, position.from) : input.locate(position.start, found.end);
  const message = expected.length > 0 ? `expected ${enumerate(expected, "or")}` : "nothing can follow here";
  const word = input.text.slice(position.start, found.end);
  const wasKeyword = acceptableSymbols(earley).some(({ meaning }) => "text" in meaning && meaning.text === word);
  const words = [...recent, { text: word, wasKeyword }];
  const inGrammar = [
    ...undefinedNameNotes(earley, words),
    ...(input.gaps ? [] : [...misplacedKeyword(earley, words, watched), ...notationSlips(earley, word)]),
  ];
  // A literal that would only help the reading of a keyword as a name is no likely cause.
  const insertable = attempt ? expected.filter((words) => words === quote(attempt.awaited ?? "")) : expected;
  const culprit = attempt && repairs.culprit && "missing" in repairs.culprit ? undefined : repairs.culprit;
  const notes = [...inGrammar, ...likelyCause(earley, { ...repairs, culprit }, insertable), ...(attempt?.notes ?? [])];
  const advice = (): string | undefined =>
    position.gap ? gapHint(earley, position.gap, repairs.gapTypes) : fix(earley, found.end, expected, repairs);
  const help = culprit && "keyword" in culprit ? undefined : advice();
  return error(span, `${message}, but ${found.words}`, { notes, help });
}

/** A gap before an operator that takes only a tighter type. No single repair shows it if the next gap is loose too. */
function gapAsOperand(
  { input, position, tables }: Earley,
  foundEnd: number,
): Extract<Culprit, { gap: InputGap }> | undefined {
  const gap = input.gaps?.find(({ end, slot }) => end === position.from && slot.kind === "name" && slot.name !== OPEN);
  if (!gap) return undefined;
  const { language } = tables.grammar;
  const operator = input.text.slice(position.start, foundEnd);
  const types = [...chainsFrom(language, gap.slot.name).keys()]
    .flatMap((name) => language.productionsOf(name))
    .flatMap(({ symbols: [first, second] }) =>
      second && first.kind === "name" && literalOf(second) === operator ? first.name : [],
    )
    .filter((type) => type !== gap.slot.name);
  return types.length > 0 ? { start: gap.start, end: gap.end, gap, types } : undefined;
}

/** The place of the mistake, where that is not the place at which the parser noticed it. */
function likelyCause(earley: Earley, { culprit, inserted }: Repairs, expected: readonly string[]): Note[] {
  const { input, position, tables } = earley;
  if (culprit && "keyword" in culprit) {
    return [
      { span: input.locate(culprit.start, culprit.end), message: `did you mean ${quote(culprit.keyword)} here?` },
    ];
  }
  const isOnEarlierLine = position.from > 0 && /\n.*\S/s.test(input.text.slice(position.from, position.start + 1));
  const literals = inserted.map((id) => tables.grammar.symbols[id].meaning).filter((each) => each.kind === "literal");
  const missing = expected.find((words) =>
    literals.some(({ text }) => quote(text) === words && !tables.whitespace.admits(text)),
  );
  const perhaps = (words: string, at: number): Note[] => [
    { span: input.locate(at, at), message: `perhaps ${words} is missing here` },
  ];
  if (missing !== undefined) return isOnEarlierLine ? perhaps(missing, position.from) : [];
  return culprit && "missing" in culprit ? perhaps(quote(culprit.missing), culprit.start) : [];
}

function foundAt({ position, input, tables }: Earley): { words: string; end: number } {
  const { start, gap } = position;
  if (gap) {
    const type = formatSymbol({ ...gap.slot, spacing: "free" });
    const what = `is ${gap.slot.kind === "list" ? `the list ${type}` : withArticle(type)}`;
    const written = gapText(input, gap);
    return { words: gap.slot.name === OPEN ? `found ${written}` : `${written} ${what}`, end: gap.end };
  }
  if (start === input.text.length) return { words: `the ${input.gaps ? "template" : "text"} ends`, end: start };
  const codePoint = codePointAt(input.text, start);
  let end = start + (/^[\p{L}\p{N}_]+/u.exec(input.text.slice(start, start + 80))?.[0].length ?? widthOf(codePoint));
  for (const { id, meaning } of tables.grammar.symbols) {
    const arrival = meaning.kind === "literal" ? position.match(id, start) : NO_MATCH;
    end = Math.max(end, arrival >> 1);
  }
  if (end === start + widthOf(codePoint)) return { words: `found ${describeCharacter(codePoint)}`, end };
  const word = input.text.slice(start, end);
  const foreign = foreignLetterIn(word);
  return { words: `found ${quote(word)}${foreign ? `, which has ${describeCharacter(foreign)}` : ""}`, end };
}

function fix(
  earley: Earley,
  foundEnd: number,
  expected: readonly string[],
  { replacing }: Repairs,
): string | undefined {
  const { position, input, tables, chart, arrived } = earley;
  const { text } = input;
  const lastStarts = arrived.map((edge) => chart.edges.data[edge + TOKEN_START]);
  if ([position.start, ...lastStarts].some((start) => runsToTheEnd(tables.whitespace.piece, text, start))) {
    return "a comment that begins here is never closed";
  }
  const word = text.slice(position.start, foundEnd);
  const acceptable = acceptableSymbols(earley).map(({ meaning }) => meaning);
  const keywords = acceptable.flatMap((meaning) => (meaning.kind === "literal" ? [meaning.text] : []));
  const swallowed = keywords.find((keyword) => tables.whitespace.admits(keyword));
  if (swallowed !== undefined) return `${quote(swallowed)} is skipped as whitespace; define $ so that it is not`;
  // A template that is too loose as a whole gets its own advice.
  const isWholeTemplate = input.gaps !== undefined && position.from === 0;
  const grouping = isWholeTemplate || keywords.includes(word) ? undefined : groupingFor(earley, word);
  if (grouping) return grouping;
  const helpful = replacing
    .map((id) => tables.grammar.symbols[id].meaning)
    .flatMap((each) => ("text" in each ? each.text : []));
  const guess = /^\p{L}{2}/u.test(word) && !keywords.includes(word) ? nearest(word, helpful) : undefined;
  for (const meaning of acceptable) {
    if (meaning.kind !== "token" || word === "" || meaning.pattern.match(text, position.start, text.length) >= 0)
      continue;
    const token = describeName(tables.grammar.language, meaning.name);
    if (meaning.pattern.extent.accepts(word)) {
      const onlyToken = acceptable.filter(({ kind }) => kind === "token" || kind === "literal").length === 1;
      if (onlyToken || expected.some((words) => words.startsWith(token)))
        return `${quote(word)} is reserved, so it cannot be ${token}`;
    } else if (guess === undefined && meaning.pattern.regex.after(codePointAt(word, 0)) !== NOTHING) {
      return `${token} may begin like this, but this one is unfinished or malformed`;
    }
  }
  return guess === undefined ? undefined : `did you mean ${quote(guess)}?`;
}

/** Advice for a literal that begins a looser construct than the one awaited: `2 * -3`, or `f car(p)` where car is no name. */
function groupingFor(earley: Earley, word: string): string | undefined {
  const { grammar } = earley.tables;
  const { language } = grammar;
  const acceptable = acceptableSymbols(earley).map(({ meaning }) => meaning);
  const isReserved = acceptable.some(
    (each) => each.kind === "token" && each.pattern.extent.accepts(word) && !each.pattern.regex.accepts(word),
  );
  const fits = (name: string, open: string): boolean =>
    acceptable.some((each) =>
      each.kind === "literal" ? isReserved && each.text === open.trim() : "name" in each && each.name === name,
    );
  const begins = (name: string): boolean =>
    firstSymbols(grammar, name).some(({ meaning }) => meaning.kind === "literal" && meaning.text === word);
  for (const name of language.nonterminals.keys()) {
    for (const { open, inner, close } of wrappers(language, [name])) {
      if (open && close && fits(name, open) && chainsFrom(language, inner).has(name) && begins(inner))
        return `what begins with ${quote(word)} can stand here only in ${open}…${close}`;
    }
  }
  return undefined;
}

function runsToTheEnd(regex: Regex, text: string, start: number): boolean {
  let state = regex;
  for (const character of text.slice(start)) {
    state = state.after(codePointAt(character, 0));
    if (state === NOTHING || state.acceptsEmpty) return false;
  }
  return text.length > start + 1;
}

export function ambiguous({ input, tables }: Earley, { start, end, readings }: Ambiguity, gaveUp: boolean): Diagnostic {
  const subject = start === end ? "the empty text here" : `this ${input.gaps ? "part of the template" : "text"}`;
  const notes = describeReadings(readings);
  if (gaveUp) notes.push({ message: `the rest was not parsed: its ambiguities pass ${describeLimit("work")}` });
  return error(input.locate(start, end), `${subject} is ambiguous: the grammar reads it in two ways`, {
    notes,
    help: ambiguityHint(tables.grammar.language, readings),
  });
}

export function tooMuchWork({ input, position }: Earley): Diagnostic {
  return error(input.locate(position.from, position.from), `the parser passes ${describeLimit("work")} here`, {
    help: "split the text, or change the grammar so that fewer readings stay open at a time",
  });
}

/** `earley` is stuck on the reading in which the word from `start` to `end` is a keyword. */
export function keywordReadAsName(earley: Earley, start: number, end: number, production: string): Diagnostic {
  const { span, message, help } = syntaxError(earley);
  const word = quote(earley.input.text.slice(start, end));
  return warning(
    earley.input.locate(start, end),
    `${word} is read as a name here, not as the keyword of ${production}`,
    {
      notes: [{ span, message: `with the keyword: ${message}` }],
      help: help ?? "if you meant the keyword, supply what it lacks; --quiet turns warnings off",
    },
  );
}
