import type { Mark } from "../grammar/annotations.ts";
import type { Repetition } from "../grammar/language.ts";
import { type Spelling, spells } from "../regular/caseless.ts";
import { isBlank } from "../text/characters.ts";
import type { Copier } from "./copier.ts";
import type { DocComment } from "./doc-comments.ts";
import { spaceBeforeSeparator } from "./pieces.ts";
import { endsInIndentation, indentationAfter, type Landing, type Provenance, type Writer } from "./writer/writer.ts";

interface OpenList {
  readonly separator: Spelling | undefined;
  /** The layout mark of each element. */
  readonly mark: Mark | undefined;
  readonly slot: Repetition | undefined;
  count: number;
  /** The whitespace around the separator that the next element would bring. */
  before: string;
  after: string;
  /** The separator that the input had at that place, if any. */
  written: string | undefined;
  /** Where that separator comes from, which is not where the element after it does. */
  from?: Provenance;
}

/** The lists that are being written and whose length was not known. A separator is written once an element follows it. */
export class OpenLists {
  private readonly stack: OpenList[] = [];

  constructor(
    private readonly writer: Writer,
    private readonly copier: Copier,
  ) {}

  open(separator: Spelling | undefined, mark: Mark | undefined, slot?: Repetition): void {
    this.stack.push({ separator, mark, slot, count: 0, before: "", after: "", written: undefined });
  }

  /** Returns the list's slot if it has got a number of elements that it cannot take. */
  close(): Repetition | undefined {
    const list = this.stack.pop() as OpenList;
    this.dropJoint(list);
    const { slot, count } = list;
    return (slot?.repeat === "+" && count === 0) || (slot?.repeat === "?" && count > 1) ? slot : undefined;
  }

  /**
   * Of two joints with no element between them, the one that ends a line wins, or else the later one. A caseless
   * separator keeps the case in which it was `written` in the input.
   */
  joint(before: string, after: string, written?: string): void {
    const list = this.innermost;
    list.written = written ?? list.written;
    list.from = this.writer.provenance;
    if (list.after.includes("\n") && isBlank(list.before + list.after + before + after) && !after.includes("\n"))
      return;
    this.dropJoint(list);
    list.before = before;
    list.after = after;
  }

  /** A comment that goes before the next element, and so after its separator. */
  addComment(comment: string): void {
    const list = this.innermost;
    if (list.count > 0) list.after += comment;
    else this.copier.space(comment);
  }

  /** That of the line on which the next element will begin. */
  get indentation(): string {
    const { count, after } = this.innermost;
    return (count > 0 ? indentationAfter(after, false) : undefined) ?? this.writer.indentation;
  }

  /** Where the next element will begin. */
  get landing(): Landing {
    const { count, after, separator } = this.innermost;
    if (count === 0 || (after === "" && !separator)) return this.writer.landing;
    return { indentation: this.indentation, beginsLine: endsInIndentation(after, false) };
  }

  /** Takes back a doc comment if it is the last thing before the next element. */
  withdraw(doc: DocComment): boolean {
    const list = this.innermost;
    const text = this.copier.spaceBetween(doc.start, doc.end);
    if (!list.after.endsWith(text)) return this.copier.withdraw(doc);
    list.after = list.after.slice(0, -text.length);
    return true;
  }

  get hasElements(): boolean {
    return this.innermost.count > 0;
  }

  /** Whether the next element will bring a separator along. */
  get owesSeparator(): boolean {
    return this.hasElements && this.innermost.separator !== undefined;
  }

  beginElement(): void {
    const { writer, copier } = this;
    const list = this.innermost;
    copier.flush();
    if (list.count++ === 0) {
      this.dropJoint(list);
    } else {
      const { separator, slot, written = "" } = list;
      // Only a template's list has a slot. A list of the input is spaced as it was.
      if (slot && separator) list.before = spaceBeforeSeparator(separator, list.before, list.after);
      if (separator || !isBlank(list.before)) copier.space(list.before);
      const own = writer.provenance;
      if (list.from) writer.comesFrom(...list.from);
      if (separator) writer.token(spells(separator, written) ? written : separator.text);
      if (own) writer.comesFrom(...own);
      list.written = list.from = undefined;
      copier.space(list.after);
      list.before = list.after = "";
    }
    if (list.mark) writer.pretty?.begin(list.mark);
  }

  endElement(): void {
    if (this.innermost.mark) this.writer.pretty?.end();
  }

  private get innermost(): OpenList {
    return this.stack[this.stack.length - 1];
  }

  /** Its comments stay. */
  private dropJoint(list: OpenList): void {
    if (!isBlank(list.before)) this.copier.space(list.before);
    if (!isBlank(list.after)) this.copier.space(list.after);
    list.before = list.after = "";
  }
}
