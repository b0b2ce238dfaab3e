import type { Language } from "../../grammar/language.ts";
import type { ParseTree } from "../../parser/tree/parse-tree.ts";
import { Copier } from "../../unparser/copier.ts";
import type { DocComment } from "../../unparser/doc-comments.ts";
import { type Indenter, shiftOf } from "../../unparser/indenter.ts";
import { indented } from "../../unparser/pieces.ts";
import type { Origins } from "../../unparser/source-maps/origins.ts";
import type { Comment } from "../../unparser/trivia.ts";
import { lexiconOf } from "../../unparser/writer/lexicon.ts";
import { beginsWithLineEnd, lineEndOf, withLineEnds } from "../../unparser/writer/line-ends.ts";
import type { Trust } from "../../unparser/writer/token-boundaries.ts";
import { indentationAfter, type Landing, type Layout, Writer } from "../../unparser/writer/writer.ts";
import { NO_ORIGIN } from "../model/terms.ts";

export interface OutputOptions {
  readonly layout: Layout;
  readonly input: ParseTree | undefined;
  readonly origins?: Origins;
  /** Whether the input's lines keep their indentation wherever they land. */
  readonly isVerbatim?: boolean;
  /** Whether a `@tight` literal may touch a token with which it spells a longer one, as `>` does with `>`. */
  readonly joinTrust?: Trust;
}

/** Writes new tokens and whitespace, and pieces of the input, in any order. */
export class TokenEmitter {
  readonly writer: Writer;
  /** Whether a node of the input can be copied as one slice. */
  readonly copiesWhole: boolean;
  readonly indenter: Indenter | undefined;
  private readonly copier: Copier | undefined;
  /** Without an input, this stands in for the indenter's margin. */
  private ownMargin: string = "";
  /** After a moved line comment, the line break that must be written unless the next whitespace has one. */
  private lineBreak: string | undefined;
  /** Whether an input whose first line ends in CRLF has a lone LF too. */
  private isMixed: boolean | undefined;
  /** For such an input, caches whether the text of a token occurs in it. */
  private readonly occurs: Map<string, boolean> = new Map();

  /** `isCopied` has one byte for each character of the input, which is set to 1 when that character is written. */
  constructor(
    private readonly language: Language,
    private readonly options: OutputOptions,
    private readonly isCopied?: Uint8Array,
  ) {
    const { input, layout, origins } = options;
    this.writer = new Writer(language, layout, lineEndOf(input?.input.text ?? ""), origins);
    const novel = input ? lexiconOf(language).beyond(lexiconOf(input.tables.grammar.language)) : new Set<number>();
    this.copier =
      input &&
      new Copier(input, this.writer, novel, (name: string): string => name, layout === "keep" && !options.isVerbatim);
    this.indenter = this.copier?.indenter;
    this.copiesWhole = layout === "keep" && novel.size === 0 && !input?.tables.grammar.hasSpacing;
  }

  get landing(): Landing {
    this.copier?.flush();
    if (this.lineBreak === undefined) return this.writer.landing;
    return { indentation: this.lineBreak.slice(1), beginsLine: true };
  }

  /** The indentation that a template's lines count from. */
  get margin(): string {
    return this.indenter?.margin ?? this.ownMargin;
  }

  set margin(margin: string) {
    if (this.indenter) this.indenter.margin = margin;
    else this.ownMargin = margin;
  }

  /** Indents the lines of some neighbouring nodes to where they land, until the result is called. */
  enterMoved(nodes: readonly number[]): () => void {
    const copier = this.copier as Copier;
    const { indenter } = copier;
    const { shift, margin } = indenter;
    copier.shiftBy(indenter.shiftForAll(nodes, this.landing));
    return (): void => {
      copier.flush();
      indenter.shift = shift;
      indenter.margin = margin;
    };
  }

  withdraw(doc: DocComment): void {
    if (this.copier?.withdraw(doc)) this.isCopied?.fill(0, doc.start, doc.end);
  }

  token(text: string, origin: number, name?: string): void {
    const { input } = this.options;
    this.leaveComment();
    this.copier?.flush();
    const isKnown = input && origin !== NO_ORIGIN && !input.isEmpty(origin);
    this.writer.comesFrom(isKnown ? input.start(origin) : this.writer.origin, isKnown ? input.end(origin) : 0);
    const written = this.writer.withInputLineEnds(text, name);
    this.writer.token(written === text || this.isInputText(text) ? text : written, name);
  }

  /** Runs `write`, which writes a literal that the grammar marks `@tight`. */
  tightly(write: () => void): void {
    this.writer.trust = this.options.joinTrust;
    write();
    this.writer.trust = undefined;
  }

  /** The whitespace of a template on a line with this `margin`, in tabs or in spaces as the input is indented. */
  templateSpace(space: string, margin: string): string {
    const step = space.includes("\n") && this.indenter?.isActive ? this.indenter.lines.step : undefined;
    return indented(step === undefined ? space : withStep(space, step), margin);
  }

  space(text: string): void {
    if (text === "") return;
    const { lineBreak } = this;
    const wanted = lineBreak === undefined || beginsWithLineEnd(text) ? text : lineBreak + text.trimStart();
    this.lineBreak = undefined;
    this.copier?.flush();
    if (this.indenter) this.indenter.passOwnSpace(wanted);
    else this.ownMargin = indentationAfter(wanted, false) ?? this.ownMargin;
    this.writer.ownSpace(withLineEnds(wanted, this.writer.lineEnd));
  }

  /** Merges the whitespace on the two sides of a part that has written nothing. */
  passEmpty(): void {
    this.copier?.flush();
    if (this.lineBreak === undefined) this.writer.passEmpty();
  }

  comment({ start, end }: Comment): void {
    const text = this.input.input.text.slice(start, end);
    this.leaveComment();
    const { indentation } = this.landing;
    const indenter = this.indenter as Indenter;
    this.copier?.space(indenter.shifted(text, shiftOf(indenter.lines.indentationAt(start), indentation)));
    if (lexiconOf(this.language).whitespace.admits(`${text}x`)) this.lineBreak = `\n${indentation}`;
  }

  copy(node: number): void {
    const { input } = this;
    this.leaveComment();
    this.isCopied?.fill(1, input.start(node), input.end(node));
    this.copier?.copy(node);
  }

  copyToken(node: number): void {
    this.leaveComment();
    if (this.options.layout === "keep") this.copy(node);
    else this.copier?.token(node);
  }

  copySpace(start: number, end: number): void {
    if (this.options.layout === "canonical" || start >= end) return;
    this.isCopied?.fill(1, start, end);
    if (this.lineBreak === undefined) this.copier?.copySpace(start, end);
    else this.space((this.copier as Copier).spaceBetween(start, end));
  }

  finish(): string {
    this.copier?.finish();
    return this.writer.finish();
  }

  private get input(): ParseTree {
    return this.options.input as ParseTree;
  }

  /** A rule may make a token of text from an input with mixed line ends, and that text must not change. */
  private isInputText(token: string): boolean {
    const { text } = this.input.input;
    this.isMixed ??= /(?<!\r)\n/.test(text);
    if (this.isMixed && !this.occurs.has(token)) this.occurs.set(token, text.includes(token));
    return this.occurs.get(token) === true;
  }

  private leaveComment(): void {
    if (this.lineBreak !== undefined) this.space(this.lineBreak);
  }
}

const SPACES_PER_TAB: number = 4;

function withStep(space: string, step: string): string {
  return space.replace(/(?<=\n)[ \t]+/g, (own: string): string => {
    if (step !== "\t") return own.replaceAll("\t", step);
    return own.replace(/ +/g, ({ length }: string): string => step.repeat(Math.ceil(length / SPACES_PER_TAB)));
  });
}
