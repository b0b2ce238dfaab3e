import { lexemeAt, type Mode, WORD } from "../../../notation/lexer.ts";
import type { Word } from "../../../notation/syntax.ts";
import type { Source, Span } from "../../../text/source.ts";
import type { PartialHead } from "./partial-ast.ts";

const LETTER: string = WORD.source.slice(0, -"+".length);
/** Unlike in a finished text, a comment may be left open. */
const SPACE: string = String.raw`\s|//[^\n\r]*(?![^\n\r])|/\*(?:[^*]|\*(?!/))*(?:\*/|$)`;

/**
 * Builds a sticky regular expression that may span several lexemes. In it, `\w` stands for a character of a name, and a
 * space stands for any whitespace and comments.
 */
export function pattern({ raw }: TemplateStringsArray): RegExp {
  return new RegExp(raw[0].replaceAll(" ", () => `(?:${SPACE})*`).replaceAll("\\w", LETTER), "uy");
}

export function either(...patterns: readonly RegExp[]): RegExp {
  return new RegExp(patterns.map(({ source }) => source).join("|"), "uy");
}

const SKIPPED: RegExp = pattern` `;

/**
 * Scans the notation on demand: the reader says which lexeme it expects. A `Lexer` will not do, since there one missing
 * `}` or `'` changes how all the remaining text is split.
 */
export class TolerantScanner {
  /** `end` is where the last lexeme taken ends, and `start` is where the next one begins. */
  end: number = 0;
  start: number = 0;

  constructor(
    readonly source: Source,
    /** An offset within the word that is being typed. */
    private readonly typedAt: number = -1,
  ) {
    this.advanceTo(0);
  }

  get isAtEnd(): boolean {
    return this.start >= this.source.text.length;
  }

  peek(wanted: RegExp | string): string | undefined {
    if (typeof wanted === "string") return this.source.text.startsWith(wanted, this.start) ? wanted : undefined;
    wanted.lastIndex = this.start;
    return wanted.exec(this.source.text)?.[0];
  }

  lookingAt(wanted: RegExp | string): boolean {
    return this.peek(wanted) !== undefined;
  }

  /** Whether `wanted` comes next, and is the word that is being typed. */
  lookingAtTyped(wanted: RegExp): boolean {
    return this.start <= this.typedAt && this.typedAt < this.start + (this.peek(wanted)?.length ?? 0);
  }

  take(wanted: RegExp | string): Word | undefined {
    const text = this.peek(wanted);
    if (text === undefined) return undefined;
    const span = this.source.span(this.start, this.start + text.length);
    this.advanceTo(span.end);
    return { text, span };
  }

  /** Skips one lexeme, whatever it is. */
  skip(mode: Mode = "language"): void {
    if (!this.isAtEnd) this.advanceTo(lexemeAt(this.source, this.start, mode).span.end);
  }

  /** Takes the name of a nonterminal or a production. `current` is the nonterminal that a bare `.p` belongs to. */
  head(current: string = ""): PartialHead | undefined {
    const { start } = this;
    const nonterminal = this.take(WORD);
    // A word that is being typed above a `.p` is not its nonterminal.
    const isApart = start <= this.typedAt && this.typedAt < this.end && this.start > this.end;
    const dot = isApart ? undefined : this.take(".");
    if (!nonterminal && !dot) return undefined;
    const name = dot && this.take(WORD);
    const owner = nonterminal?.text ?? current;
    return { nonterminal, name, key: name ? `${owner}.${name.text}` : owner, span: this.spanFrom(start) };
  }

  /** The span from `start` to the end of the last lexeme taken. */
  spanFrom(start: number): Span {
    return this.source.span(start, Math.max(start, this.end));
  }

  private advanceTo(offset: number): void {
    this.end = offset;
    this.start = offset;
    this.start += this.peek(SKIPPED)?.length ?? 0;
  }
}

export function nonterminalOf(key: string): string {
  return key.split(".")[0];
}
