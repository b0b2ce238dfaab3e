import type { Diagnostic } from "./diagnostic.ts";
import { place, type Span } from "./source.ts";

/** How much of a long line is shown on each side of the marker's start. */
const CONTEXT: number = 100;

export function render({ severity, message, span, notes = [], help }: Diagnostic): string {
  const lines = [`${span ? place(span) : "banana"}: ${severity}: ${message}`, ...excerpt(span)];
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
  const width = Array.from(text.slice(start, Math.min(span.end, to))).length;
  const number = String(line.number);
  return [
    `  ${number} | ${before}${after}`.trimEnd(),
    `  ${" ".repeat(number.length)} | ${before.replace(/[^\t]/gu, " ")}${"^".repeat(Math.max(1, width))}`,
  ];
}

/** A file's control characters must not steer the terminal. */
export function printable(line: string): string {
  return line.replace(/[^\P{Cc}\t]/gu, "\ufffd");
}
