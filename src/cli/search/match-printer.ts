import { coloured } from "../../system/colours.ts";
import { print, terminalAt } from "../../system/io.ts";
import { printable } from "../../text/render.ts";

/** A match as `search --json` prints it. The `end` is the place after its last character. */
export interface PrintableMatch {
  readonly file: string;
  readonly range: Record<"start" | "end", { readonly line: number; readonly column: number }>;
  readonly text: string;
  readonly gaps: Record<string, string | string[]>;
}

/** Prints the matches of a search as they come: one line for each, or one JSON array for all. */
export class MatchPrinter {
  count: number = 0;

  constructor(private readonly isJson: boolean) {}

  add(matches: readonly PrintableMatch[]): void {
    if (matches.length === 0) return;
    const terminal = terminalAt(1);
    if (this.isJson)
      print((this.count === 0 ? "[\n" : ",\n") + matches.map((each) => JSON.stringify(each)).join(",\n"));
    else if (terminal) terminal.write(matches.map(colouredLine).join(""));
    else print(matches.map((each) => `${each.file}:${placeOf(each)}: ${oneLine(each)}\n`).join(""));
    this.count += matches.length;
  }

  finish(): void {
    if (this.isJson) print(this.count === 0 ? "[]\n" : "\n]\n");
  }
}

function colouredLine(match: PrintableMatch): string {
  const file = coloured(printable(match.file), "magenta");
  return `${file}:${coloured(placeOf(match), "green")}: ${coloured(printable(oneLine(match)), "red")}\n`;
}

function placeOf({ range: { start } }: PrintableMatch): string {
  return `${start.line}:${start.column}`;
}

function oneLine({ text }: PrintableMatch): string {
  return text
    .split(/[\r\n]+/)
    .map((line) => line.trim())
    .filter(Boolean)
    .join(" ");
}
