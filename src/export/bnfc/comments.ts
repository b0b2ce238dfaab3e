// BNFC skips spaces, and comments that end at a line end or at a closer. This finds such comments in any whitespace pattern.
import { whitespaceOf } from "../../grammar/lexical.ts";
import { CharSet } from "../../regular/charset.ts";
import { exampleOutside, sampleOf, TOO_LARGE } from "../../regular/decide.ts";
import { difference, EVERYTHING, exactly, oneOf, type Regex, repeat, sequence, union } from "../../regular/regex.ts";
import { commentDoesNotNest, whitespaceDiffers, whitespaceNotCompared } from "../errors.ts";
import type { Job } from "../grammar/model.ts";
import { placeOfWhitespace } from "../tokens/lexicon.ts";

export interface Comment {
  readonly open: string;
  /** Absent for a line comment. */
  readonly close?: string;
}

/** How many texts of the whitespace are looked at, the shortest first. */
const MAX_SAMPLES: number = 8;
/** What some comment must be able to hold. */
const PROBE: string = " a 1 B ";

const SPACE: Regex = anyOf(" \t\n\r");

/** The comments, and what BNFC's whitespace then begins with. Reports a text that only one of the two skips. */
export function commentsOf(job: Job): { comments: Comment[]; beginning: Regex } {
  const { language, warnings } = job;
  const { piece, language: own } = whitespaceOf(language);
  const plain = commentsIn(piece);
  const theirs = repeat(union([SPACE, ...plain.map(regexOf)]), 0, Infinity);
  const span = placeOfWhitespace(job);
  // The back ends of BNFC disagree on these three characters, so texts with them are not compared.
  const comparable = (regex: Regex): Regex => difference(regex, containing(anyOf("\r\f\v")));
  // A line comment of the language may leave its line end to the next piece.
  const missed = exampleOutside(comparable(piece), union([theirs, ...plain.flatMap(unendedLine)]));
  const added = exampleOutside(comparable(theirs), own);
  for (const [text, isSkippedHere] of [
    [missed, true],
    [added, false],
  ] as const) {
    if (text === TOO_LARGE) warnings.push(whitespaceNotCompared(span));
    else if (text !== undefined) warnings.push(whitespaceDiffers(span, text, isSkippedHere));
  }
  const nested = [...language.nested.values()].flatMap(({ open, close, span }) => {
    const isKept = !/\s/.test(open.text + close.text);
    warnings.push(commentDoesNotNest(span, isKept, Boolean(open.isCaseless || close.isCaseless)));
    return isKept && !plain.some((each) => each.open === open.text) ? { open: open.text, close: close.text } : [];
  });
  const comments = [...plain, ...nested];
  return { comments, beginning: union([SPACE, ...comments.map(({ open }) => exactly(open))]) };
}

/** The shortest text of a comment is its delimiters alone. Where the two meet shows by what fits between them. */
function commentsIn(piece: Regex): Comment[] {
  const comments: Comment[] = [];
  const visible = repeat(anyOf(" \t\n\r\f\v", true), 1, Infinity);
  let rest = difference(piece, difference(piece, sequence(visible, repeat(exactly("\n"), 0, 1))));
  for (let i = 0; i < MAX_SAMPLES; i++) {
    const text = sampleOf(rest);
    if (text === undefined) break;
    const characters = [...text.replace(/\n$/, "")];
    const candidates = characters.map((_, at): Comment => {
      const [open, close] = [characters.slice(0, at + 1).join(""), characters.slice(at + 1).join("")];
      return close === "" ? { open } : { open, close };
    });
    const found = candidates.find(({ open, close }) =>
      close === undefined
        ? piece.accepts(open + PROBE) || piece.accepts(`${open + PROBE}\n`)
        : piece.accepts(open + PROBE + close),
    );
    if (found) comments.push(found);
    rest = difference(rest, found ? sequence(exactly(found.open), EVERYTHING) : exactly(text));
  }
  return comments;
}

function regexOf({ open, close }: Comment): Regex {
  const end = exactly(close ?? "\n");
  const upToEnd = difference(sequence(EVERYTHING, end), containing(sequence(end, anyOf("", true))));
  return sequence(exactly(open), upToEnd);
}

function unendedLine({ open, close }: Comment): Regex[] {
  return close === undefined ? [sequence(exactly(open), repeat(anyOf("\n", true), 0, Infinity))] : [];
}

function containing(part: Regex): Regex {
  return sequence(EVERYTHING, sequence(part, EVERYTHING));
}

function anyOf(characters: string, isNegated: boolean = false): Regex {
  const codes = Array.from(characters, (each) => each.charCodeAt(0));
  return oneOf(
    new CharSet(
      codes.map((code) => [code, code]),
      [],
      isNegated,
    ),
  );
}
