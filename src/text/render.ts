import { eastAsianWidth } from "get-east-asian-width";
import { codePointAt } from "./characters.ts";
import type { Diagnostic } from "./diagnostic.ts";
import { place, type Span } from "./source.ts";

/** How much of a long line is shown on each side of the marker's start. */
const CONTEXT: number = 100;

export function render({ severity, message, span, notes = [], help }: Diagnostic): string {
  const [first, ...more] = message.replace(/[\r\n]+$/, "").split(/\r?\n/);
  const shown = excerpt(span);
  // The further lines of a message are indented, so that none can pass for a message of its own.
  const lines = [
    `${span ? place(span) : "banana"}: ${severity}: ${first}`,
    ...more.map((line) => line && `  ${line}`),
    ...shown,
  ];
  if (span?.source.doubt && /[^\0-\x7f\u2026]/.test(shown[0])) lines.push(`  ${span.source.doubt}`);
  for (const note of notes) {
    lines.push(note.span ? `${place(note.span)}: note: ${note.message}` : `  ${note.message}`, ...excerpt(note.span));
  }
  if (help) lines.push(`  help: ${help}`);
  return lines.map((line) => `${printable(line)}\n`).join("");
}

function excerpt(span: Span | undefined): string[] {
  if (!span) return [];
  const { text } = span.source;
  const line = span.source.lineAt(span.start);
  const start = Math.min(span.start, line.end);
  const from = Math.max(line.start, start - CONTEXT);
  const to = Math.min(line.end, start + CONTEXT);
  const before = (from > line.start ? "…" : "") + text.slice(from, start);
  const after = text.slice(start, to) + (to < line.end ? "…" : "");
  const width = blanksUnder(text.slice(start, Math.min(span.end, to))).length;
  const number = String(line.number);
  return [
    `  ${number} | ${before}${after}`.replace(/[ \t]+$/, ""),
    `  ${" ".repeat(number.length)} | ${blanksUnder(before)}${"^".repeat(Math.max(1, width))}`,
  ];
}

/** The number of columns that a text without tabs takes on a terminal. */
export function widthOf(text: string): number {
  return blanksUnder(text).length;
}

/** Whitespace that is as wide on a terminal as `text`. */
function blanksUnder(text: string): string {
  if (/^[ -~]*$/.test(text)) return " ".repeat(text.length);
  const under = ({ segment }: Intl.SegmentData): string => {
    if (segment === "\t") return segment;
    if (/^\p{Default_Ignorable_Code_Point}+$/u.test(segment) && segment !== "\u00ad") return "";
    const isWide =
      /\p{Emoji_Presentation}|\p{Emoji}\ufe0f/u.test(segment) || eastAsianWidth(codePointAt(segment, 0)) === 2;
    return isWide ? "  " : " ";
  };
  return Array.from(new Intl.Segmenter("en").segment(printable(text)), under).join("");
}

/** A file's control characters must not steer the terminal, nor turn the direction of its text. */
export function printable(line: string): string {
  return line.replace(/[^\P{Cc}\t]|[\p{Bidi_Control}\p{Zl}\p{Zp}\p{Cs}]/gu, "\ufffd");
}
