import { bracketed, outline } from "../grammar/sketch.ts";
import { formatSymbol } from "../grammar/symbols.ts";
import { NOTHING, type Regex } from "../regular/regex.ts";
import { codePointAt, describeCharacter, widthOf } from "../text/characters.ts";
import { type Diagnostic, error, type Note, warning } from "../text/diagnostic.ts";
import { enumerate, nearest, quote, shorten } from "../text/words.ts";
import type { Ambiguity } from "./ambiguity.ts";
import { TOKEN_START } from "./chart.ts";
import { type Earley, ITEM_LIMIT } from "./earley.ts";
import { acceptableSymbols, describeName, expectedWords, withArticle } from "./expected.ts";
import type { Input } from "./input.ts";
import { NO_MATCH } from "./position.ts";

/** The message for a parser that is stuck at its current column. */
export function syntaxError(earley: Earley): Diagnostic {
  earley.refillUnfiltered();
  const { position, input } = earley;
  const expected = expectedWords(earley);
  const found = foundAt(earley);
  const atEnd = position.start === input.text.length;
  const span = atEnd ? input.locate(position.from, position.from) : input.locate(position.start, found.end);
  const notes = undefinedNames(earley);
  const lineEnded = position.from > 0 && !atEnd && input.text.slice(position.from, position.start).includes("\n");
  if (lineEnded && expected[0]?.startsWith('"') && !expected.some((words) => /^an? /.test(words))) {
    notes.push({ span: input.locate(position.from, position.from), message: `perhaps ${expected[0]} is missing here` });
  }
  const message = expected.length > 0 ? `expected ${enumerate(expected, "or")}` : "nothing can follow here";
  return error(span, `${message}, but ${found.words}`, { notes, help: mend(earley, found.end) });
}

function foundAt({ position, input, tables }: Earley): { words: string; end: number } {
  const { start, gap } = position;
  if (gap) {
    const type = formatSymbol({ ...gap.slot, spacing: "free" });
    return {
      words: `$${gap.index + 1} is ${gap.slot.kind === "list" ? `the list ${type}` : withArticle(type)}`,
      end: gap.end,
    };
  }
  if (start === input.text.length) return { words: `the ${input.gaps ? "template" : "text"} ends`, end: start };
  const codePoint = codePointAt(input.text, start);
  let end = start + (/^[\p{L}\p{N}_]+/u.exec(input.text.slice(start, start + 80))?.[0].length ?? widthOf(codePoint));
  for (const { id, meaning } of tables.grammar.symbols) {
    const arrival = meaning.kind === "literal" ? position.match(id, start) : NO_MATCH;
    end = Math.max(end, arrival >> 1);
  }
  const isSingle = end === start + widthOf(codePoint);
  return { words: `found ${isSingle ? describeCharacter(codePoint) : quote(input.text.slice(start, end))}`, end };
}

function undefinedNames(earley: Earley): Note[] {
  const { language } = earley.tables.grammar;
  const names = acceptableSymbols(earley).flatMap(({ meaning }) => ("name" in meaning ? [meaning.name] : []));
  return [...new Set(names)]
    .filter((name) => !language.defines(name))
    .map((name) => ({ span: language.placeOf(name), message: `${name} could stand there, but nothing defines it` }));
}

function mend(earley: Earley, foundEnd: number): string | undefined {
  const { position, input, tables, chart, arrived } = earley;
  const { text } = input;
  if (position.gap) return "a gap stands only where the target's grammar has its type, and never inside a token";
  const lastStarts = arrived.map((edge) => chart.edges.data[edge + TOKEN_START]);
  if ([position.start, ...lastStarts].some((start) => runsToTheEnd(tables.whitespace.piece, text, start))) {
    return "a comment that begins here is never closed";
  }
  const word = text.slice(position.start, foundEnd);
  const acceptable = acceptableSymbols(earley).map(({ meaning }) => meaning);
  const keywords = acceptable.flatMap((meaning) => (meaning.kind === "literal" ? [meaning.text] : []));
  const guess = /^\p{L}{2}/u.test(word) && !keywords.includes(word) ? nearest(word, keywords) : undefined;
  for (const meaning of acceptable) {
    if (meaning.kind !== "token" || word === "" || meaning.pattern.match(text, position.start, text.length) >= 0)
      continue;
    const token = describeName(tables.grammar.language, meaning.name);
    if (meaning.pattern.extent.accepts(word)) return `${quote(word)} is reserved, so it cannot be ${token}`;
    if (guess === undefined && meaning.pattern.regex.after(codePointAt(word, 0)) !== NOTHING) {
      return `${token} may begin like this, but this one is unfinished or malformed`;
    }
  }
  return guess === undefined ? undefined : `did you mean ${quote(guess)}?`;
}

function runsToTheEnd(regex: Regex, text: string, start: number): boolean {
  let state = regex;
  for (const character of text.slice(start)) {
    state = state.after(codePointAt(character, 0));
    if (state === NOTHING || state.acceptsEmpty) return false;
  }
  return text.length > start + 1;
}

export function ambiguous(input: Input, { start, end, readings }: Ambiguity, gaveUp: boolean): Diagnostic {
  const subject = start === end ? "the empty text here" : `this ${input.gaps ? "part of the template" : "text"}`;
  const notes: Note[] = readings.flatMap((reading, i) => [
    { message: `${i === 0 ? "one reading:" : "another:    "} ${shorten(bracketed(reading), 100)}` },
    { message: `             ${shorten(outline(reading), 140)}` },
  ]);
  if (gaveUp) notes.push({ message: "there are so many more ambiguities that the rest was not parsed" });
  return error(input.locate(start, end), `${subject} is ambiguous: the grammar reads it in two ways`, {
    notes,
    help: "change the grammar so that only one reading is left, for example with one nonterminal for each precedence level",
  });
}

export function tooMuchWork({ input, position }: Earley): Diagnostic {
  return error(input.locate(position.from, position.from), "the text is too long for this grammar", {
    notes: [
      { message: `the parser gave up here: it keeps at most ${ITEM_LIMIT} items, and weighs only so many readings` },
    ],
    help: "split the text, or change the grammar so that fewer readings stay open at a time",
  });
}

/** `earley` is stuck on the reading in which the word from `start` to `end` is a keyword. */
export function keywordReadAsName(earley: Earley, start: number, end: number, production: string): Diagnostic {
  const { span, message } = syntaxError(earley);
  const word = quote(earley.input.text.slice(start, end));
  return warning(
    earley.input.locate(start, end),
    `${word} is read as a name here, not as the keyword of ${production}`,
    {
      notes: [{ span, message: `with the keyword: ${message}` }],
      help: "if you meant the keyword, supply what it lacks; --quiet turns warnings off",
    },
  );
}
