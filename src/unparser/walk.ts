import { NODE_SIZE, type ParseTree, type Placed } from "../parser/parse-tree.ts";
import { type Comments, commentsOf, commentsWithin, NO_COMMENTS, trailingComments } from "./comments.ts";
import { Copier } from "./copier.ts";
import { lexiconOf } from "./lexicon.ts";
import type { Piece } from "./pieces.ts";
import type { Changes, Rewriting, Template } from "./rewriting.ts";
import type { Trust } from "./seams.ts";
import { type Layout, Writer } from "./writer.ts";

/** What all walks with one rewriting and one layout share. */
export interface Plan {
  readonly rewriting: Rewriting;
  readonly layout: Layout;
  readonly changes: Changes;
  /** What the target's lexicon has and the source's lacks. */
  readonly novel: ReadonlySet<number>;
  /** Whether an unchanged subtree can be copied without a look at its tokens. */
  readonly copiesWhole: boolean;
}

/** A step yields the steps that must run before it goes on, so that the call stack stays flat. */
type Step = Generator<Step, void, void>;

/** A node, below the first `depth` changed chain productions above it. */
interface Argument extends Placed {
  readonly depth?: number;
}

/** One pass over a parse tree, which writes each node as it is or through its rule's template. */
export class Walk {
  private readonly writer: Writer;
  private readonly copier: Copier;
  private readonly rewriting: Rewriting;
  private readonly keeps: boolean;

  constructor(
    private readonly plan: Plan,
    private readonly tree: ParseTree,
    private readonly marks: Uint8Array,
  ) {
    const { rewriting, layout, novel } = plan;
    this.rewriting = rewriting;
    this.keeps = layout === "keep";
    this.writer = new Writer(lexiconOf(rewriting.target), layout, /\r?\n/.exec(tree.input.text)?.[0]);
    this.copier = new Copier(tree, this.writer, novel, rewriting.typeOf);
  }

  run(): string {
    const { tree } = this;
    const { root } = tree;
    this.space(0, tree.start(root.node));
    const stack = [this.visit(root)].filter((step) => step !== undefined);
    while (stack.length > 0) {
      const next = stack[stack.length - 1].next();
      if (next.done) stack.pop();
      else stack.push(next.value);
    }
    this.space(tree.end(root.node), tree.input.text.length);
    this.copier.flush();
    return this.writer.finish();
  }

  /** Writes a node at once if it can, and otherwise returns the step that does. */
  private visit({ node, slot, depth = 0 }: Argument): Step | undefined {
    const { tree, rewriting } = this;
    const chained = this.plan.changes.inChain(slot, tree.symbol(node))[depth];
    if (chained) {
      const template = rewriting.templateFor(chained);
      const lost = this.keeps && template.used.size === 0 ? commentsWithin(tree, node) : [];
      return this.expand(template, [{ node, slot, depth: depth + 1 }], { ...NO_COMMENTS, rest: lost });
    }
    const rule = tree.rule(node);
    if (rule?.production && rewriting.changes(rule.production)) {
      const { symbols } = rule.production;
      const template = rewriting.templateFor(rule.production);
      const slots = tree.children(node).filter((_, i) => symbols[i].kind !== "literal");
      return this.expand(template, slots, this.keeps ? commentsOf(tree, node, slots, template.used) : NO_COMMENTS);
    }
    if (rule && (this.marks[node / NODE_SIZE] || !this.plan.copiesWhole)) return this.rebuild(node);
    if (tree.isEmpty(node)) return undefined;
    if (this.keeps) {
      this.copier.copy(tree.start(node), tree.end(node));
    } else {
      const meaning = tree.meaning(tree.symbol(node));
      this.writer.token(tree.text(node), meaning.kind === "token" ? rewriting.typeOf(meaning.name) : undefined);
    }
    return undefined;
  }

  private *rebuild(node: number): Step {
    const { tree, writer } = this;
    let lastEnd = tree.start(node);
    for (const child of tree.children(node)) {
      if (!tree.isEmpty(child.node)) {
        this.space(lastEnd, tree.start(child.node));
        lastEnd = tree.end(child.node);
      }
      const { spacing } = tree.tables.grammar.symbols[child.slot];
      if (spacing !== "free") writer.demand(spacing);
      const step = this.visit(child);
      if (step) yield step;
      if (spacing !== "free") writer.release();
    }
  }

  private *expand(template: Template, args: readonly Argument[], comments: Comments): Step {
    this.copier.flush();
    yield this.play(template.pieces, args, comments, template.isReadable);
    for (const comment of comments.rest) {
      this.writer.space(" ");
      this.copier.space(comment);
    }
  }

  private *play(pieces: readonly Piece[], args: readonly Argument[], comments: Comments, trust?: Trust): Step {
    const { tree, writer, copier } = this;
    let followsOwnToken = false;
    for (const piece of pieces) {
      switch (piece.kind) {
        case "space":
          writer.space(piece.text.replaceAll("\n", writer.lineEnd));
          continue;
        case "demand":
          writer.demand(piece.spacing);
          continue;
        case "release":
          writer.release();
          continue;
        case "token":
          writer.token(piece.text, piece.name, followsOwnToken ? trust : undefined);
          break;
        case "separator": {
          const hasElements = (index: number): boolean => tree.list(args[index]).elements.length > 0;
          if (piece.conditions.every((gaps) => gaps.some(hasElements))) writer.token(piece.text);
          else writer.dropBlanks();
          break;
        }
        default: {
          for (const comment of comments.before[piece.index]?.splice(0) ?? []) copier.space(comment);
          const { progress } = writer;
          const step = piece.kind === "gap" ? this.visit(args[piece.index]) : this.splice(piece, args[piece.index]);
          if (step) yield step;
          copier.flush();
          if (writer.progress === progress) writer.passEmpty();
          for (const comment of comments.behind[piece.index]?.splice(0) ?? []) copier.space(comment);
        }
      }
      followsOwnToken = piece.kind === "token";
    }
  }

  /** The elements keep the whitespace that was between them, and get the target's separator. */
  private *splice({ index, body, separator }: Piece & { kind: "splice" }, list: Placed): Step {
    const { tree, writer, copier } = this;
    const { elements, separators } = tree.list(list);
    const dropsElements = !body.some((piece) => piece.kind === "gap");
    let lastEnd = tree.start(list.node);
    for (const [i, element] of elements.entries()) {
      const ownSeparator: number | undefined = separators[i - 1];
      if (ownSeparator !== undefined) {
        for (const comment of trailingComments(tree, lastEnd, tree.start(ownSeparator))) copier.space(comment);
        lastEnd = tree.end(ownSeparator);
      }
      if (i > 0 && separator !== undefined) writer.token(separator);
      if (!tree.isEmpty(element.node)) {
        this.space(lastEnd, tree.start(element.node));
        lastEnd = tree.end(element.node);
      }
      if (dropsElements) for (const comment of commentsWithin(tree, element.node)) copier.space(comment);
      const args: Argument[] = [];
      args[index] = element;
      yield this.play(body, args, NO_COMMENTS);
    }
  }

  private space(start: number, end: number): void {
    if (this.keeps && start < end) this.copier.copySpace(start, end);
  }
}
