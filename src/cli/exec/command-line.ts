// The command that `--with` or a project's "exec" gives. No shell ever sees it, so a file's name stays one argument.
import { badCommand } from "../../project/errors.ts";
import { Failure } from "../../text/diagnostic.ts";
import type { Span } from "../../text/source.ts";

const PIECE: RegExp = /\s+|'([^']*)'|"([^"]*)"|([^\s'"]+)|(['"])/g;
const SHELL_SIGNS: RegExp = /^(?:[|&;<>]+|\d>.*)$/;

/** The words of a command. Spaces separate them, except within quotes; a backslash is an ordinary character. */
export function wordsOf(command: string, at?: Span): string[] {
  const words: string[] = [];
  let isWithinWord = false;
  for (const [, single, double, bare, unclosed] of command.matchAll(PIECE)) {
    if (unclosed) throw new Failure(badCommand(at, `has a ${unclosed} that is never closed`));
    if (bare !== undefined && SHELL_SIGNS.test(bare))
      throw new Failure({
        ...badCommand(at, `has ${bare}, but no shell runs it`),
        help: "put such a command in a script",
      });
    const piece = single ?? double ?? bare;
    if (piece !== undefined) words.push((isWithinWord ? words.pop() : "") + piece);
    isWithinWord = piece !== undefined;
  }
  if (!words[0]) throw new Failure(badCommand(at, "is empty"));
  return words;
}

/** With `file` for each `{}`, or at the end if there is none, and with its folder for each `{dir}`. */
export function filledIn(words: readonly string[], file: string, folder: string): string[] {
  const all = words.some((word) => word.includes("{}")) ? words : [...words, "{}"];
  return all.map((word) => word.replace(/\{(dir)?\}/g, (_, isFolder) => (isFolder ? folder : file)));
}
