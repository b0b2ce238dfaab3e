import type { ParseTree } from "../../parser/tree/parse-tree.ts";
import { type DocComment, type DocComments, docCommentsOf } from "../../unparser/doc-comments.ts";
import { type Indenter, shiftOf } from "../../unparser/indenter.ts";
import type { Comment } from "../../unparser/trivia.ts";
import { hasLineEnd, withIndentation } from "../../unparser/writer/line-ends.ts";
import type { Draft, LostComments, TextRange } from "./comments.ts";
import type { TokenEmitter } from "./token-emitter.ts";

/** Writes the comments that a draft has lost. While the draft is written, it only notes where they could go. */
export class CommentPlacer {
  readonly docs: DocComments;
  private readonly indenter: Indenter;

  constructor(
    private readonly input: ParseTree,
    private readonly emitter: TokenEmitter,
    private readonly draft?: Draft,
    private readonly lost?: LostComments,
  ) {
    this.docs = docCommentsOf(input);
    this.indenter = emitter.indenter as Indenter;
  }

  /** Writes the comments before an element of a list. */
  lead(range: TextRange): void {
    for (const comment of this.claimed(range)) {
      this.emitter.comment(comment);
      this.emitter.space(this.indenter.shifted(comment.spaceAfter));
    }
  }

  /** Writes the comments after an element of a list. */
  trail(range: TextRange): void {
    for (const comment of this.claimed(range)) {
      this.emitter.space(this.indenter.shifted(comment.spaceBefore));
      this.emitter.comment(comment);
    }
  }

  /**
   * The comments in a range that nothing takes along. Where they were in or beside a `declaration`, none may become the
   * doc comment of the next one.
   */
  orphans(range: TextRange, declaration?: number): Comment[] {
    if (this.draft) this.draft.hasRoom = true;
    const { docs } = this;
    const found = this.lost?.orphans.take(...range) ?? [];
    return found.filter(
      (each) => declaration === undefined || !docs.looksLikeDoc(each) || !docs.isDeclaration(declaration),
    );
  }

  orphansBefore(range: TextRange, declaration?: number): void {
    for (const comment of this.orphans(range, declaration)) {
      const { indentation } = this.emitter.landing;
      this.emitter.comment(comment);
      this.emitter.space(withIndentation(comment.spaceAfter, indentation));
    }
  }

  /** Writes what is left of the comments in a range. With an `indentation`, those that began a line still do. */
  orphansAfter(range: TextRange, declaration?: number, indentation?: string): void {
    const { emitter } = this;
    for (const comment of this.orphans(range, declaration)) {
      emitter.space(indentation !== undefined && hasLineEnd(comment.spaceBefore) ? `\n${indentation}` : " ");
      emitter.comment(comment);
    }
  }

  /** Comes before a node of the input is written, either `whole` or part by part. */
  enter(node: number, isWhole: boolean): void {
    const { draft, lost, input } = this;
    const start = input.start(node);
    draft?.written.add(node);
    if (draft && isWhole) draft.wholes.set(start, Math.min(node, draft.wholes.get(start) ?? node));
    const doc = lost?.docs.has(start) && this.docs.before(start);
    if (doc && (doc.declaration === node || (isWhole && doc.declaration > node))) this.writeDoc(doc);
  }

  /**
   * Comes before something else is written in place of a node. That inherits the node's doc comment, unless it is an
   * `other` declaration of the input, or the node is written elsewhere.
   */
  replace(node: number, other: number | undefined): void {
    const doc = this.docs.of(node);
    if (!doc) return;
    if (this.lost?.displaced.has(node) || (other !== undefined && this.docs.isDeclaration(other))) {
      this.withdraw(doc);
    } else {
      this.draft?.replaced.add(node);
      this.writeDoc(doc);
    }
  }

  /** Takes back a doc comment that has just been copied, so that it is written with its declaration instead. */
  withdraw(doc: DocComment): void {
    if (this.draft) this.draft.hasRoom = true;
    this.emitter.withdraw(doc);
  }

  private writeDoc({ start, end }: DocComment): void {
    const { emitter, indenter, lost } = this;
    if (this.draft) this.draft.hasRoom = true;
    const comments = lost?.docs.get(end);
    if (!comments) return;
    lost?.docs.delete(end);
    const { lines } = indenter;
    const { indentation, beginsLine } = emitter.landing;
    if (!beginsLine && lines.beginsLine(start) && lines.beginsLine(end)) emitter.space(`\n${indentation}`);
    const shift = shiftOf(lines.indentationAt(lines.beginsLine(start) ? start : end), indentation);
    for (const comment of comments) {
      emitter.comment(comment);
      emitter.space(indenter.shifted(comment.spaceAfter, shift));
    }
  }

  private claimed(range: TextRange): Comment[] {
    if (this.draft && range[0] < range[1]) {
      this.draft.hasRoom = true;
      this.draft.claims.push(range);
    }
    return this.lost?.claimed.take(...range) ?? [];
  }
}
