import type { Mark } from "../../grammar/annotations.ts";
import type { Language } from "../../grammar/language.ts";
import { isTightLiteral } from "../../grammar/lexical.ts";
import type { Whitespace } from "../../regular/whitespace.ts";
import { isBlank } from "../../text/characters.ts";
import { hasLineEnd, lastLineStart } from "./line-ends.ts";

const INDENT: string = "    ";
/** A line that would grow longer is broken at its next space. */
const WIDTH: number = 120;

/** Chooses the whitespace of the pretty layout. A mark takes effect at its symbol's first token, if there is one. */
export class Pretty {
  private readonly open: { mark: Mark; isActive: boolean }[] = [];
  private level: number = 0;
  /** What the marks after the last token ask for. */
  private markAfterLast: Mark | undefined;
  private hasDedented: boolean = false;
  /** Whether an indented part, even an empty one, has just ended. */
  private isAfterPart: boolean = false;
  private column: number = 0;
  private lastLiteral: string | undefined;
  private isFirst: boolean = true;

  constructor(
    private readonly language: Language,
    private readonly whitespace: Whitespace,
    private readonly lineEnd: string,
  ) {}

  begin(mark: Mark): void {
    this.open.push({ mark, isActive: false });
  }

  end(): void {
    const last = this.open.pop();
    this.isAfterPart ||= last?.mark === "indent";
    if (!last?.isActive || last.mark !== "indent") return;
    this.level--;
    this.hasDedented = true;
  }

  markAfter(mark: Mark): void {
    this.markAfterLast = mark;
  }

  /** The whitespace before a token. Of `written`, which stood there, the comments and one empty line are kept. */
  spaceBefore(written: string, token: string, isLiteral: boolean): string {
    const marks = [this.markAfterLast];
    for (let i = this.open.length - 1; i >= 0 && !this.open[i].isActive; i--) {
      this.open[i].isActive = true;
      marks.push(this.open[i].mark);
      if (this.open[i].mark === "indent") this.level++;
    }
    const { language, lastLiteral } = this;
    const beginsLine = marks.includes("line") || marks.includes("indent");
    const isTight =
      marks.includes("tight") ||
      (isLiteral && isTightLiteral(language, "tightBefore", token)) ||
      (lastLiteral !== undefined && isTightLiteral(language, "tightAfter", lastLiteral));
    const breaks = beginsLine || (this.hasDedented && !isTight);
    // A comment that does not head a line belongs to what came before it, which may be an indented part.
    const [comments, rest] = this.comments(written, this.level + Number(!beginsLine && !this.isFirst));
    const mayBeEmpty = comments !== "" || (beginsLine && !marks.includes("indent"));
    let space = isTight && comments === "" ? "" : " ";
    const isFull = space === " " && comments === "" && this.column + token.length >= WIDTH;
    if (breaks) space = this.newLine(this.level, mayBeEmpty ? rest : "");
    else if (isFull || (comments !== "" && hasLineEnd(rest)))
      space = this.newLine(this.continuation, this.isFirst ? rest : "");
    const whole = this.isFirst && comments === "" ? "" : comments + space;
    const lineStart = lastLineStart(whole + token);
    this.column = (lineStart > 0 ? -lineStart : this.column) + whole.length + token.length;
    this.lastLiteral = isLiteral ? token : undefined;
    this.markAfterLast = undefined;
    this.hasDedented = this.isAfterPart = this.isFirst = false;
    return whole;
  }

  /** The level of a line that no mark asks for. */
  private get continuation(): number {
    return this.level + Number(!this.isAfterPart && !this.isFirst);
  }

  spaceAtEnd(written: string): string {
    return this.comments(written, 0)[0] + this.lineEnd;
  }

  /** The comments with the whitespace before each, and the spaces that are left after the last. */
  private comments(written: string, level: number): [string, string] {
    if (isBlank(written)) return ["", written];
    let comments = "";
    let spaces = "";
    for (const piece of this.whitespace.split(written)) {
      if (isBlank(piece)) {
        spaces += piece;
        continue;
      }
      const before = hasLineEnd(spaces) ? this.newLine(level, spaces) : " ";
      const text = piece.trimEnd().replace(/([\n\r])[ \t]*(?=\*)/g, `$1${INDENT.repeat(level)} `);
      comments += (this.isFirst && comments === "" ? "" : before) + text;
      spaces = piece.slice(piece.trimEnd().length);
    }
    return [comments, spaces];
  }

  private newLine(level: number, spaces: string): string {
    return this.lineEnd.repeat(/(?:\n|\r(?!\n))\s*[\n\r]/.test(spaces) ? 2 : 1) + INDENT.repeat(level);
  }
}
