import { type Change, changesBetween } from "./changes.ts";

const CONTEXT_LINES: number = 3;

/** The hunks of a unified diff. As for git, only a line feed ends a line, so a carriage return is part of its line. */
export function hunksBetween(oldText: string, newText: string): string {
  const [before, after] = [oldText, newText].map((text) => text.match(/[^\n]*\n|[^\n]+/g) ?? []);
  const groups: Change[][] = [];
  for (const change of changesBetween(before, after)) {
    const group = groups.at(-1);
    if (group && change.oldStart - group[group.length - 1].oldEnd <= 2 * CONTEXT_LINES) group.push(change);
    else groups.push([change]);
  }
  return groups.map((group) => hunkOf(group, before, after)).join("");
}

/** Latin-1 gives each byte a character of its own, so the hunks hold exactly the bytes of the files. */
export function hunksBetweenBytes(before: Buffer, after: Buffer): Uint8Array {
  return Buffer.from(hunksBetween(before.toString("latin1"), after.toString("latin1")), "latin1");
}

function hunkOf(changes: readonly Change[], before: readonly string[], after: readonly string[]): string {
  const [first, last] = [changes[0], changes[changes.length - 1]];
  const leading = Math.min(CONTEXT_LINES, first.oldStart);
  const trailing = Math.min(CONTEXT_LINES, before.length - last.oldEnd);
  const oldRange = rangeOf(first.oldStart - leading, last.oldEnd + trailing);
  let text = `@@ -${oldRange} +${rangeOf(first.newStart - leading, last.newEnd + trailing)} @@\n`;
  let shown = first.oldStart - leading;
  for (const { oldStart, oldEnd, newStart, newEnd } of changes) {
    text += marked(" ", before.slice(shown, oldStart));
    text += marked("-", before.slice(oldStart, oldEnd)) + marked("+", after.slice(newStart, newEnd));
    shown = oldEnd;
  }
  return text + marked(" ", before.slice(shown, shown + trailing));
}

/** An empty range is named by the line before it. */
function rangeOf(start: number, end: number): string {
  return end - start === 1 ? `${end}` : `${end === start ? start : start + 1},${end - start}`;
}

function marked(sign: string, lines: readonly string[]): string {
  return lines.map((line) => `${sign}${line}${line.endsWith("\n") ? "" : "\n\\ No newline at end of file\n"}`).join("");
}
