// A line ends with LF, CRLF or a lone CR. Templates are stored with LF, and an output follows its input.

import type { Language } from "../../grammar/language.ts";
import type { Whitespace } from "../../regular/whitespace.ts";

/** The line end of new lines in the output for `input`. A CR counts only where there is no LF, since it may be a stray. */
export function lineEndOf(input: string): string {
  const at = input.indexOf("\n");
  if (at < 0) return input.includes("\r") ? "\r" : "\n";
  return input[at - 1] === "\r" ? "\r\n" : "\n";
}

export function hasLineEnd(text: string): boolean {
  return text.includes("\n") || text.includes("\r");
}

export function lineEndCount(text: string): number {
  return text.match(/\r\n?|\n/g)?.length ?? 0;
}

/** Whether only whitespace comes before the first line end, and there is one. */
export function beginsWithLineEnd(text: string): boolean {
  return /^\s*[\n\r]/.test(text);
}

/** The offset after the last line end, or 0. */
export function lastLineStart(text: string): number {
  // Most texts are one token, for which `lastIndexOf` is slow to set out.
  let start = text.length;
  while (start > 0 && text[start - 1] !== "\n" && text[start - 1] !== "\r") start--;
  return start;
}

/** Blank `space`, in which the last line has this indentation if it begins there. */
export function withIndentation(space: string, indentation: string): string {
  return hasLineEnd(space) ? space.slice(0, lastLineStart(space)) + indentation : space;
}

export function withLineEnds(text: string, lineEnd: string): string {
  return hasLineEnd(text) ? text.replace(/\r\n?|\n/g, lineEnd) : text;
}

/** A template's `token` with `lineEnd` for each LF, unless the result is no such token or the template spells out a CR. */
export function tokenWithLineEnds(text: string, token: string, lineEnd: string, language: Language): string {
  if (lineEnd === "\n" || !text.includes("\n") || text.includes("\r")) return text;
  const converted = text.replaceAll("\n", lineEnd);
  return language.tokens.get(token)?.pattern.regex.accepts(converted) ? converted : text;
}

/** The pieces of some whitespace, where no cut lies within a CRLF. */
export function splitOutsideLineEnds(space: string, whitespace: Whitespace): string[] {
  const pieces = whitespace.split(space);
  for (let i = 1; i < pieces.length; i++) {
    if (!pieces[i - 1].endsWith("\r") || !pieces[i].startsWith("\n")) continue;
    pieces[i - 1] = pieces[i - 1].slice(0, -1);
    pieces[i] = `\r${pieces[i]}`;
  }
  return pieces;
}

/** `space` with LF for each lone CR after a line comment, if the language's line comments run on over a CR. */
export function withCommentsEnded(space: string, whitespace: Whitespace): string {
  const runsOn = (text: string): boolean => whitespace.admits(`${text}\rx`) && !whitespace.admits(`${text}\nx`);
  let ended = "";
  for (const [, line, end] of space.matchAll(/([^\n\r]*)(\r\n?|\n|$)/g)) {
    ended += line;
    ended += end === "\r" && line.trim() !== "" && runsOn(ended) ? "\n" : end;
  }
  return ended;
}
