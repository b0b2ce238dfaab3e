// Prints the diffs of several files as one patch.
import path from "node:path";
import { type Colour, coloured } from "../../system/colours.ts";
import { print, report, terminalAt } from "../../system/io.ts";
import { isWithin } from "../../system/programs.ts";
import { printable } from "../../text/render.ts";
import { realName } from "../batch/input-files.ts";
import type { Job } from "../shared/jobs.ts";

/** A patch holds the bytes of its files, whatever their encodings. Only a terminal gets their text. */
export type Hunks = Uint8Array | string;

const LINE_COLOURS: Readonly<Record<string, Colour | undefined>> = { "@": "cyan", "-": "red", "+": "green" };

/**
 * `git apply` and `patch` refuse a name that has `..` or leads through a symbolic link. So a file is named by its real
 * path below the current folder or, if a changed file lies outside that, below the nearest folder that holds them all.
 */
export class PatchPrinter {
  private readonly current: string = realName(".");
  /** Whether the folder that the names start from is known only at the end. */
  private readonly waits: boolean;
  private readonly waiting: [file: string, hunks: Hunks][] = [];

  constructor(
    jobs: readonly Job[],
    private readonly isQuiet: boolean,
  ) {
    this.waits = jobs.some((job) => !isWithin(this.fileOf(job), this.current));
  }

  add(job: Job, hunks: Hunks): void {
    if (this.waits) this.waiting.push([this.fileOf(job), hunks]);
    else printDiff(path.relative(this.current, this.fileOf(job)), hunks);
  }

  finish(): void {
    let base = this.current;
    for (const [file] of this.waiting)
      while (!isWithin(file, base) && base !== path.dirname(base)) base = path.dirname(base);
    for (const [file, hunks] of this.waiting) printDiff(path.relative(base, file), hunks);
    if (base === this.current || this.isQuiet) return;
    const message = `a changed file lies outside the current folder, so the diff's names start from ${base}`;
    report([{ severity: "warning", message, help: "apply it in that folder" }]);
  }

  private fileOf({ input = "-" }: Job): string {
    return path.resolve(this.current, input === "-" ? "<stdin>" : realName(input));
  }
}

/** There is no `diff --git` line, since git would then read the names from the root of the repository. */
function printDiff(file: string, hunks: Hunks): void {
  const name = file.replaceAll(path.sep, "/");
  const header = [`--- ${headerName(`a/${name}`)}`, `+++ ${headerName(`b/${name}`)}`];
  if (typeof hunks !== "string") return void print(Buffer.concat([Buffer.from(`${header.join("\n")}\n`), hunks]));
  const lines = hunks.split(/\r?\n/).map((line) => coloured(printable(line), LINE_COLOURS[line[0]]));
  terminalAt(1)?.write([...header.map((line) => coloured(printable(line), "bold")), ...lines].join("\n"));
}

/** A tab ends a name that has a space. A name that would still be misread is quoted as in C. */
function headerName(name: string): string {
  const escaped = name.replace(/["\\]/g, "\\$&").replace(/[^ -~\x80-\uffff]/g, octalEscape);
  if (escaped !== name || name.endsWith(" ")) return `"${escaped}"`;
  return name.includes(" ") ? `${name}\t` : name;
}

function octalEscape(character: string): string {
  return `\\${character.charCodeAt(0).toString(8).padStart(3, "0")}`;
}
