import type { Mark } from "../grammar/annotations.ts";
import type { Repetition } from "../grammar/language.ts";
import { isBlank } from "../text/characters.ts";
import type { Copier } from "./copier.ts";
import { indentationAfter, type Writer } from "./writer/writer.ts";

interface OpenList {
  readonly separator: string | undefined;
  /** The layout mark of each element. */
  readonly mark: Mark | undefined;
  readonly slot: Repetition | undefined;
  count: number;
  /** The whitespace around the separator that the next element would bring. */
  before: string;
  after: string;
}

/** The lists that are being written and whose length was not known. A separator is written once an element follows it. */
export class OpenLists {
  private readonly stack: OpenList[] = [];

  constructor(
    private readonly writer: Writer,
    private readonly copier: Copier,
  ) {}

  open(separator: string | undefined, mark: Mark | undefined, slot?: Repetition): void {
    this.stack.push({ separator, mark, slot, count: 0, before: "", after: "" });
  }

  /** Returns the list's slot if it has got a number of elements that it cannot take. */
  close(): Repetition | undefined {
    const list = this.stack.pop() as OpenList;
    this.dropJoint(list);
    const { slot, count } = list;
    return (slot?.repeat === "+" && count === 0) || (slot?.repeat === "?" && count > 1) ? slot : undefined;
  }

  /** Of two joints with no element between them, the one that ends a line wins, or else the later one. */
  joint(before: string, after: string): void {
    const list = this.innermost;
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

  get hasElements(): boolean {
    return this.innermost.count > 0;
  }

  beginElement(): void {
    const { writer, copier } = this;
    const list = this.innermost;
    copier.flush();
    if (list.count++ === 0) {
      this.dropJoint(list);
    } else {
      if (list.separator !== undefined || !isBlank(list.before)) copier.space(list.before);
      if (list.separator !== undefined) writer.token(list.separator);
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
