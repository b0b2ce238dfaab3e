import { ambiguityHint } from "../../grammar/hints/ambiguity-hints.ts";
import { formatSymbol, shownName } from "../../grammar/symbols.ts";
import { describeReadings } from "../../grammar/syntax/readings.ts";
import { bottomUp, childrenOf, type Tree, withChildren } from "../../grammar/syntax/tree.ts";
import { isSpelledAt, spells } from "../../regular/caseless.ts";
import type { Delimiters } from "../../regular/nesting.ts";
import { codePointAt, describeCharacter, foreignLetterIn, widthOf } from "../../text/characters.ts";
import { type Diagnostic, error, type Note, warning } from "../../text/diagnostic.ts";
import { describeLimit } from "../../text/limits.ts";
import type { Span } from "../../text/source.ts";
import { enumerate, quote, withArticle } from "../../text/words.ts";
import type { Ambiguity } from "../earley/ambiguity.ts";
import type { Earley } from "../earley/earley.ts";
import { NO_MATCH } from "../scan/position.ts";
import type { Watched } from "../tables/watched-keywords.ts";
import { gapText, type Input, OPEN } from "../tree/input.ts";
import { acceptableSymbols, expectedWords } from "./expected.ts";
import { fixHint } from "./fix-hints.ts";
import { gapAsOperand, gapHint, gapInsideToken, gapOfOtherType } from "./gap-errors.ts";
import { misplacedKeyword, notationMistakes, type RecentWord, undefinedNameNotes } from "./grammar-hints.ts";
import { withPreferenceHint } from "./preference-hint.ts";
import { findRepairs, type Repairs } from "./repairs.ts";

/** What is known about a syntax error, apart from the column at which the parser is stuck. */
export interface ErrorContext {
  /** The last few tokens before the error. */
  readonly recent?: readonly RecentWord[];
  readonly watched?: Watched;
  /**
   * For a keyword that could also be read as a name: notes on how far its production got, and the literal that this
   * production awaits at the error.
   */
  readonly attempt?: { readonly notes: readonly Note[]; readonly awaited?: string };
  /** Notes on a bracket that has closed its construct too early. They explain the error better than any repair. */
  readonly earlyCloser?: readonly Note[];
}

/** The error for a parser that is stuck at its current column. It runs trial parses on the chart. */
export function syntaxError(
  earley: Earley,
  { recent = [], watched, attempt, earlyCloser = [] }: ErrorContext = {},
): Diagnostic {
  earley.reopen([...earley.arrived]);
  const { unclosed } = earley.position;
  if (unclosed) return unclosedComment(earley, unclosed);
  const found = foundAt(earley);
  const repairs = findRepairs(earley, found.end);
  const swallowed = gapInsideToken(earley);
  if (swallowed) return swallowed;
  const isFixedByAppending = repairs.inserted.length > 0 && earley.position.start === earley.input.text.length;
  if (repairs.culprit && "gap" in repairs.culprit && !isFixedByAppending)
    return gapOfOtherType(earley, repairs.culprit);
  const operand = repairs.culprit || isFixedByAppending ? undefined : gapAsOperand(earley, found.end);
  if (operand) return gapOfOtherType(earley, operand);
  const expected = expectedWords(earley, [...new Set([...repairs.inserted, ...repairs.replacing])]);
  const { position, input } = earley;
  const atEnd = position.start === input.text.length;
  const span = atEnd ? input.locate(position.from, position.from) : input.locate(position.start, found.end);
  const message = expected.length > 0 ? `expected ${enumerate(expected, "or")}` : "nothing can follow here";
  const word = input.text.slice(position.start, found.end);
  const wasKeyword = acceptableSymbols(earley).some(({ meaning }) => "text" in meaning && spells(meaning, word));
  const words = [...recent, { text: word, wasKeyword }];
  const inGrammar = [
    ...undefinedNameNotes(earley, words),
    ...(input.gaps ? [] : [...misplacedKeyword(earley, words, watched), ...notationMistakes(earley, word)]),
  ];
  // If a keyword's own production was attempted, a literal that only helps to read the keyword as a name is not a
  // likely cause.
  const insertable = attempt ? expected.filter((words) => words === quote(attempt.awaited ?? "")) : expected;
  const culprit = attempt && repairs.culprit && "missing" in repairs.culprit ? undefined : repairs.culprit;
  const cause = earlyCloser.length > 0 ? earlyCloser : likelyCause(earley, { ...repairs, culprit }, insertable);
  const notes = [...inGrammar, ...cause, ...(attempt?.notes ?? [])];
  const advice = (): string | undefined =>
    position.gap ? gapHint(earley, position.gap, repairs.gapTypes) : fixHint(earley, found.end, expected, repairs);
  const help = culprit && "keyword" in culprit ? undefined : advice();
  return error(span, `${message}, but ${found.words}`, { notes, help });
}

/** In a template, a comment must end before the next gap. */
function unclosedComment(earley: Earley, { open, close }: Delimiters): Diagnostic {
  const { input, position } = earley;
  const { start } = position;
  const [hidden] = acceptableSymbols(earley).flatMap(({ meaning }) =>
    meaning.kind === "literal" && meaning.text.length >= open.text.length && isSpelledAt(meaning, input.text, start)
      ? meaning.text
      : [],
  );
  const gap = input.gaps?.find((each) => each.start > start);
  const fault = gap ? `is not closed before ${gapText(input, gap)}` : "is never closed";
  return error(input.locate(start, start + open.text.length), `the comment that begins here ${fault}`, {
    help: hidden
      ? `${quote(hidden)} begins like a comment, so it is never read as a token`
      : `comments nest, so each ${quote(open.text)} needs a ${quote(close.text)} of its own`,
  });
}

/** A note at the mistake, if that is before the place at which the parser noticed it. */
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

/** Describes what stands at the error, and says where it ends. */
function foundAt({ position, input, tables }: Earley): { words: string; end: number } {
  const { start, gap } = position;
  if (gap) {
    const { language } = tables.grammar;
    const { slot } = gap;
    const group = language.isGroup(slot.name) ? language.productionsOf(slot.name)[0] : undefined;
    const what =
      slot.kind === "list"
        ? `is the list ${formatSymbol({ group, ...slot, spacing: "free" })}`
        : `is ${withArticle(shownName(language, slot.name))}`;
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

export function ambiguous({ input, tables }: Earley, { start, end, readings }: Ambiguity, gaveUp: boolean): Diagnostic {
  const subject = start === end ? "the empty text here" : `this ${input.gaps ? "part of the template" : "text"}`;
  const notes = describeReadings([withGapsPlaced(readings[0], input), withGapsPlaced(readings[1], input)]);
  if (gaveUp) notes.push({ message: `the rest was not parsed: its ambiguities pass ${describeLimit("work")}` });
  return error(input.locate(start, end), `${subject} is ambiguous: the grammar reads it in two ways`, {
    notes,
    help: withPreferenceHint(ambiguityHint(tables.grammar.language, readings), tables, readings),
  });
}

export function keywordInDisguise(at: Span, keyword: string): Diagnostic {
  return error(at, `this is another spelling of the keyword ${quote(keyword)}, which is read only in its plain one`, {
    help: `write ${keyword}, without escapes or invisible characters`,
  });
}

/** A gap's index is no name that the user knows, so a reading shows the gap as it is written. */
function withGapsPlaced(root: Tree, input: Input): Tree {
  if (!input.gaps) return root;
  const spans = new Map(input.gaps.map(({ index, start, end }) => [index, input.locate(start, end)]));
  return bottomUp(root, childrenOf, (tree, below: Tree[]) =>
    tree.kind === "gap" ? { ...tree, span: spans.get(tree.index) } : withChildren(tree, below),
  );
}

export function tooMuchWork({ input, position }: Earley): Diagnostic {
  return error(input.locate(position.from, position.from), `the parser passes ${describeLimit("work")} here`, {
    help: "split the text, or change the grammar so that fewer readings stay open at a time",
  });
}

/**
 * The warning for a keyword that was read as a name. `earley` must be stuck on the parse in which the word from `start`
 * to `end` is a keyword.
 */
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
