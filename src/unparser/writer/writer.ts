import { ADJACENT, AFTER_LINE, allows, boundaryOf } from "../../grammar/guards.ts";
import type { Language, Spacing } from "../../grammar/language.ts";
import { joined, TextBuilder } from "../../text/builder.ts";
import { isBlank } from "../../text/characters.ts";
import { Failure } from "../../text/diagnostic.ts";
import { limits } from "../../text/limits.ts";
import { outputTooLong } from "../errors.ts";
import type { Directive } from "../pieces.ts";
import type { Macro, Origins } from "../source-maps/origins.ts";
import { type Lexicon, lexiconOf } from "./lexicon.ts";
import { beginsWithLineEnd, hasLineEnd, lastLineStart, tokenWithLineEnds, withCommentsEnded } from "./line-ends.ts";
import { mergeSpaces } from "./merge-spaces.ts";
import { Pretty } from "./pretty.ts";
import { TokenBoundaries, type Trust } from "./token-boundaries.ts";

export type Layout = "keep" | "canonical" | "pretty";

export type Provenance = Parameters<Writer["comesFrom"]>;

/** Where the next token will stand: the indentation of its line, and whether it is the first thing there. */
export interface Landing {
  readonly indentation: string;
  readonly beginsLine: boolean;
}

const ONE_TOKEN: readonly number[] = [0];

/** Joins tokens into text. Whitespace is only a wish until the next token shows what the language allows. */
export class Writer {
  /** Grows with each token, so that a caller can tell whether something wrote any. */
  progress: number = 0;
  length: number = 0;
  /** The offset in the input that the next tokens come from. */
  origin: number = 0;
  /** Present in the pretty layout. */
  readonly pretty: Pretty | undefined;
  /** The line end between tokens: that of the input, unless the language's whitespace admits only LF. */
  readonly lineEnd: string;
  /** Speaks for each boundary that is given no `Trust` of its own. */
  trust: Trust | undefined;
  private replacedEnd: number | undefined;
  private macro: Macro | undefined;
  private lineIndentation: string = "";
  private readonly lexicon: Lexicon;
  private readonly boundaries: TokenBoundaries;
  private readonly demands: Spacing[] = [];
  private wanted: string = "";
  /** The whitespace before something that turned out empty; it competes with the whitespace after. */
  private passed: string | undefined;
  private readonly output: TextBuilder = new TextBuilder();

  constructor(
    private readonly language: Language,
    private readonly layout: Layout,
    private readonly inputLineEnd: string = "\n",
    private readonly origins?: Origins,
    /** Called before the writer fails for the output's length, so that a caller may say more. */
    private readonly onTooLong?: () => void,
  ) {
    this.lexicon = lexiconOf(language);
    const { whitespace } = this.lexicon;
    this.lineEnd = inputLineEnd === "\n" || whitespace.admits(inputLineEnd) ? inputLineEnd : "\n";
    this.boundaries = new TokenBoundaries(this.lexicon, this.lineEnd);
    this.pretty = layout === "pretty" ? new Pretty(language, whitespace, this.lineEnd) : undefined;
  }

  /** That of the line on which the next token will stand. */
  get indentation(): string {
    return indentationAfter(this.pending(false), this.length === 0) ?? this.lineIndentation;
  }

  get landing(): Landing {
    return { indentation: this.indentation, beginsLine: endsInIndentation(this.pending(false), this.length === 0) };
  }

  /** The next tokens are a copy, unless they replace the input up to `replacedEnd`. */
  comesFrom(origin: number, replacedEnd?: number, macro?: Macro): void {
    this.origin = origin;
    this.replacedEnd = replacedEnd;
    this.macro = macro;
  }

  /** What `comesFrom` was last told. Undefined if origins are not tracked. */
  get provenance(): Provenance | undefined {
    return this.origins && [this.origin, this.replacedEnd, this.macro];
  }

  /** The text to write for a token of a template. A literal has no `name`, and only one text. */
  withInputLineEnds(text: string, name: string | undefined): string {
    return name === undefined ? text : tokenWithLineEnds(text, name, this.inputLineEnd, this.language);
  }

  token(text: string, name?: string, trust?: Trust): void {
    this.tokens(text, ONE_TOKEN, name, trust);
  }

  /** Writes text that begins and ends with a token. For `lastStarts` and `lastName`, see `TokenBoundaries.pass`. */
  tokens(text: string, lastStarts: readonly number[], lastName: string | undefined, own?: Trust): void {
    const trust = own ?? this.trust;
    const written = this.endingComments(this.takeWanted(this.length === 0 ? "" : " "));
    const wanted = this.pretty
      ? this.endingComments(this.pretty.spaceBefore(written, text, lastName === undefined))
      : written;
    const space =
      this.demands.length === 0
        ? this.boundaries.choose(wanted, text, false, trust)
        : this.demanded(wanted, text, trust);
    // Comments that cannot stand here move on to the next boundary.
    if (isBlank(space) && !isBlank(wanted)) this.wanted = wanted;
    if (space !== "") this.append(space);
    this.append(text, lastStarts, lastName);
    this.markProgress();
  }

  /** Writes text with no regard for the boundary before it. */
  append(text: string, lastStarts?: readonly number[], lastName?: string): void {
    this.boundaries.pass(text, lastStarts, lastName);
    if (lastStarts) this.origins?.add(this.length, text.length, this.origin, this.replacedEnd, this.macro);
    this.lineIndentation = indentationAfter(text, this.length === 0) ?? this.lineIndentation;
    this.length += text.length;
    if (this.length > limits().output) {
      this.onTooLong?.();
      throw new Failure(outputTooLong(undefined));
    }
    this.output.append(text);
  }

  markProgress(): void {
    this.progress++;
    if (this.demands.length > 0) this.demands.length = 0;
  }

  /** Asks for whitespace; what the language does not admit becomes the nearest that it does. */
  space(text: string): void {
    if (this.layout === "canonical" || text === "") return;
    const { whitespace } = this.lexicon;
    if (this.wanted === "" && whitespace.admits(text)) {
      this.wanted = text;
      return;
    }
    const substitutes = hasLineEnd(text) ? [this.lineEnd, " "] : [" "];
    const admitted = [text, ...substitutes].find((each) => whitespace.admits(each)) ?? "";
    // A comment that ends its line has brought the next line's indentation along.
    if (/\S\s*[\n\r]\s*$/.test(this.wanted) && /^ +$/.test(admitted)) return;
    // Where a CR does not end a comment, `endingComments` replaces it, so no second line end is needed.
    const isEnded = isBlank(this.wanted) || (this.lineEnd === "\r" && /\r[ \t]*$/.test(this.wanted));
    const entersLineComment = !isBlank(admitted) && !isEnded && whitespace.admits(`${this.wanted}x`);
    this.wanted += entersLineComment && !beginsWithLineEnd(admitted) ? this.lineEnd + admitted : admitted;
  }

  /** Asks for a template's whitespace. If that begins a line, it does not leave one of spaces behind. */
  ownSpace(text: string): void {
    if (this.wanted !== "" && beginsWithLineEnd(text)) {
      const kept = this.wanted.replace(/[ \t]+$/, "");
      this.wanted = isBlank(kept) ? kept : kept.replace(/(?:\r\n?|\n)$/, "");
    }
    this.space(text);
  }

  /** Takes back the end of the whitespace that was asked for, if it is `text`. */
  withdraw(text: string): boolean {
    const isWanted = this.wanted.endsWith(text);
    if (isWanted) this.wanted = this.wanted.slice(0, -text.length);
    return isWanted;
  }

  get wantsSpace(): boolean {
    return this.wanted !== "";
  }

  passEmpty(): void {
    this.passed = this.takeWanted("");
  }

  dropBlanks(): void {
    if (isBlank(this.wanted)) this.wanted = "";
  }

  applyDirective(directive: Directive): void {
    if (directive.kind === "demand") this.demand(directive.spacing);
    else if (directive.kind === "release") this.release();
    else if (directive.kind === "end") this.pretty?.end();
    else if (directive.kind === "begin") this.pretty?.begin(directive.mark);
    else this.pretty?.markAfter(directive.mark);
  }

  demand(spacing: Spacing): void {
    this.demands.push(spacing);
  }

  /** If a token came since the matching demand, there is nothing left to release. */
  release(): void {
    this.demands.pop();
  }

  finish(): string {
    const written = this.takeWanted("\n", true);
    const wanted = this.pretty?.spaceAtEnd(written) ?? written;
    const space = this.boundaries.choose(wanted, "", false);
    if (this.layout === "keep" || space === wanted) this.append(space);
    return joined(this.output.finish());
  }

  /** The whitespace before `next` that is nearest to `wanted`, and that every open demand allows. */
  private demanded(wanted: string, next: string, trust: Trust | undefined): string {
    const mayBe = (boundary: number): boolean => this.demands.every((spacing) => allows(spacing, boundary));
    if (this.demands.includes("glued")) return "";
    const choose = (space: string, known?: Trust): string =>
      this.boundaries.choose(space, next, !mayBe(ADJACENT), known);
    const space = choose(wanted, trust);
    if (mayBe(boundaryOf(space))) return space;
    return choose(mayBe(AFTER_LINE) ? space.trimEnd() + this.lineEnd + this.lineIndentation : " ");
  }

  private endingComments(space: string): string {
    return this.lineEnd === "\r" && !isBlank(space) ? withCommentsEnded(space, this.lexicon.whitespace) : space;
  }

  private takeWanted(canonical: string, isAtEnd: boolean = false): string {
    const pending = this.pending(isAtEnd);
    this.passed = undefined;
    this.wanted = "";
    return this.layout === "canonical" ? canonical : pending;
  }

  private pending(isAtEnd: boolean): string {
    const { passed, wanted } = this;
    if (passed === undefined) return wanted;
    return mergeSpaces(passed, wanted, { above: this.lineIndentation, isAtStart: this.length === 0, isAtEnd });
  }
}

/** Whether what follows `space` is the first thing on its line. */
export function endsInIndentation(space: string, beginsLine: boolean): boolean {
  const start = lastLineStart(space);
  return (start > 0 || beginsLine) && isBlank(space.slice(start));
}

/** The indentation of the last line that begins in `text`, if one does. */
export function indentationAfter(text: string, beginsLine: boolean): string | undefined {
  const start = lastLineStart(text);
  if (start === 0 && !beginsLine) return undefined;
  let end = start;
  while (text[end] === " " || text[end] === "\t") end++;
  return text.slice(start, end);
}
