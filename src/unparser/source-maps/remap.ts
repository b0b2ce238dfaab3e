// The text in this file has one character for each byte, so that whatever is not a place passes unchanged in any
// encoding. File names within it are taken to be UTF-8, and so is all that is put into it.
import type { Places } from "./place-map.ts";

/** The map for a file that a message names. A frame of a Java stack trace gives its package too, which may be empty. */
export type MapFinder = (file: string, framePackage: string | undefined) => Places | undefined;

/** `:line` or `:line:column` after a file's name, or Maven's `:[line,column]`. */
const NUMBERS: RegExp = /(?<=[^ \t\r\n:]):(?:(\d+)(?::(\d+))?|\[(\d+),(\d+)\])/g;
/** `at module/package.Class.method(File.java`, of which only the class, the method and the file must be there. */
const FRAME: RegExp =
  /(\bat +)?(?<![\w$.\x80-\xff])(?:([\w$.\x80-\xff]+)\.)?[\w$\x80-\xff]+\.[\w$<>\x80-\xff-]+\(([^(/\\]+)$/;
/** The last word of a text, with the numbers that may follow a file's name. */
const LAST_WORD: RegExp = /(?<![\w$./\\\x80-\xff-])([\w$./\\\x80-\xff-]+)(?::\[?[\d,]*)?$/;
const CARET: RegExp = /^[ \t]*\^[~^]*\s*$/;
const LONGEST_PATH: number = 1000;

interface Mention {
  readonly start: number;
  readonly end: number;
  readonly map: Places;
  readonly line: number;
  readonly column: number | undefined;
  readonly isBracketed: boolean;
}

/** Rewrites the places in a compiler's or a stack trace's text as it arrives. Each method returns the text to pass on. */
export class Remapper {
  /** A line that begins with a place may be followed by the generated line and a caret. */
  private held: string[] = [];
  /** The line whose end has not come yet. */
  private unfinished: string = "";
  /** How much of `unfinished` has been passed on. That part is kept only to recognise a place that began in it. */
  private passed: number = 0;

  constructor(private readonly find: MapFinder) {}

  write(text: string): string {
    const lines = text.split(/(?<=\n)/);
    const rest = text.endsWith("\n") ? "" : (lines.pop() as string);
    const settled = lines.map((line) => this.finish(line)).join("");
    this.unfinished += rest;
    return settled;
  }

  /** For a short pause in the input, such as after a prompt. It keeps only what looks like the beginning of a place. */
  pause(): string {
    if (this.held.length > 0 || (this.passed === 0 && this.beginsWithPlace(this.unfinished))) return "";
    const tail = this.unfinished.slice(-LONGEST_PATH);
    const [word = "", name = ""] = LAST_WORD.exec(tail) ?? [];
    const isLikePath = /[a-z]/i.test(name) && (/[/\\]|\w\.\w*$/.test(name) || FRAME.test(tail));
    return this.passUpTo(this.unfinished.length - (isLikePath ? word.length : 0));
  }

  /** For a long pause in the input. It keeps only a place whose number may not be complete. */
  flush(): string {
    return this.release() + this.passUpTo(this.unfinished.length);
  }

  end(): string {
    return this.finish("") + this.release();
  }

  private finish(rest: string): string {
    const [line, passed] = [this.unfinished + rest, this.passed];
    [this.unfinished, this.passed] = ["", 0];
    if (passed > 0) return this.rewritten(line, passed);
    if (this.held.length === 2 && CARET.test(line)) return this.excerpt(line);
    const isHeader = this.beginsWithPlace(line);
    const settled = this.held.length === 1 && !isHeader ? "" : this.release();
    if (!isHeader && this.held.length === 0) return settled + this.rewritten(line);
    this.held.push(line);
    return settled;
  }

  private release(): string {
    return this.held
      .splice(0)
      .map((line) => this.rewritten(line))
      .join("");
  }

  private passUpTo(limit: number): string {
    const { unfinished, passed } = this;
    const last = this.mentions(unfinished).at(-1);
    const isOpen = last && /^:?$/.test(unfinished.slice(last.end));
    const cut = Math.max(passed, Math.min(limit, isOpen ? last.start : limit));
    const dropped = Math.max(0, cut - LONGEST_PATH);
    [this.unfinished, this.passed] = [unfinished.slice(dropped), cut - dropped];
    return this.rewritten(unfinished.slice(0, cut), passed);
  }

  private beginsWithPlace(line: string): boolean {
    return this.mentions(line)[0]?.start === 0;
  }

  private excerpt(caret: string): string {
    const [header, generated] = this.held.splice(0);
    const [first, ...others] = this.mentions(header);
    const { line } = first;
    const map = first.map.quoting?.(line, fromBytes(generated).replace(/\r?\n$/, "")) ?? first.map;
    const original = map.originalOf(line, caret.indexOf("^"));
    const head = this.rewritten(header, 0, caret.indexOf("^"), [{ ...first, map }, ...others]);
    if (original?.text === undefined) return head + generated + caret;
    const endOf = (text: string): string => /\r?\n$/.exec(text)?.[0] ?? "";
    const marker = caret.trim().slice(0, Math.max(1, original.text.length - original.column));
    const spaces = original.text.slice(0, original.column).replace(/[^\t]/g, " ");
    const { macro } = original;
    const note = macro && `${macro.place}: note: the fault is in text that the macro ${macro.name} wrote:`;
    // What the macro wrote is in no file that the user could open, so its line is shown too.
    const written = note ? toBytes(note) + endOf(generated) + generated + caret : "";
    return (
      head + toBytes(original.text) + endOf(generated) + spaces + marker + (endOf(caret) || (written && "\n")) + written
    );
  }

  /**
   * The text from `passed` on. A place that began before there can no longer be replaced, so its original follows it.
   * `caret` is the column of the line's first place, if that has none of its own.
   */
  private rewritten(
    text: string,
    passed: number = 0,
    caret?: number,
    mentions: Mention[] = this.mentions(text),
  ): string {
    let result = "";
    let done = passed;
    let inMacro = "";
    for (const { start, end, map, line, column, isBracketed } of mentions) {
      const original = map.originalOf(line, column === undefined ? (start === 0 ? caret : undefined) : column - 1);
      if (!original || end <= passed) continue;
      const numbers = column === undefined ? [original.line] : [original.line, original.column + 1];
      const place = `${toBytes(original.file)}:${isBracketed ? `[${numbers}]` : numbers.join(":")}`;
      result += start < passed ? `${text.slice(done, end)} [${place}]` : text.slice(done, start) + place;
      done = end;
      if (original.macro && start > 0) inMacro = toBytes(` [in ${original.macro.name}, ${original.macro.place}]`);
    }
    return result + text.slice(done).replace(/(?=\r?\n$)/, () => inMacro);
  }

  private mentions(text: string): Mention[] {
    const found: Mention[] = [];
    for (const match of text.matchAll(NUMBERS)) {
      const from = Math.max(found.at(-1)?.end ?? 0, match.index - LONGEST_PATH);
      const named = this.fileEnding(text.slice(from, match.index));
      if (!named) continue;
      const [line, column] = [match[1] ?? match[3], match[2] ?? match[4]];
      found.push({
        start: from + named.start,
        end: match.index + match[0].length,
        map: named.map,
        line: Number(line),
        column: column === undefined ? undefined : Number(column),
        isBracketed: !match[1],
      });
    }
    return found;
  }

  /** The file with a map whose name is the end of `text`. */
  private fileEnding(text: string): { start: number; map: Places } | undefined {
    const [, at, framePackage, file] = FRAME.exec(text) ?? [];
    if (at || framePackage) {
      const map = this.find(fromBytes(file), fromBytes(framePackage ?? ""));
      return map && { start: text.length - file.length, map };
    }
    // A path may hold spaces, so it may begin at any word; the longest that has a map counts.
    for (const { index } of text.matchAll(/(?<=^|[ \t\r(['"])[^ \t\r]/g)) {
      const map = this.find(fromBytes(text.slice(index)), undefined);
      if (map) return { start: index, map };
    }
    return undefined;
  }
}

function toBytes(text: string): string {
  return Buffer.from(text).toString("latin1");
}

function fromBytes(bytes: string): string {
  return Buffer.from(bytes, "latin1").toString();
}
