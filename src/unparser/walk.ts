import type { Mark } from "../grammar/annotations.ts";
import { NODE_SIZE, type ParseTree, type Placed } from "../parser/parse-tree.ts";
import { type Comments, commentsOf, commentsWithin, NO_COMMENTS, trailingComments } from "./comments.ts";
import { Copier } from "./copier.ts";
import { BoundNames } from "./names.ts";
import type { Origins } from "./origins.ts";
import { elementMark, indented, type Piece } from "./pieces.ts";
import type { Changes, Naming, Rewriting, Template } from "./rewriting.ts";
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

/** One use of a template. */
interface Expansion {
  readonly args: readonly Argument[];
  readonly comments: Comments;
  /** The offset of the construct that it replaces. */
  readonly origin: number;
  readonly names: BoundNames;
  readonly trust?: Trust;
}

/** One pass over a parse tree, which writes each node as it is or through its rule's template. */
export class Walk {
  private readonly writer: Writer;
  private readonly copier: Copier;
  private readonly rewriting: Rewriting;
  private readonly keepsComments: boolean;

  constructor(
    private readonly plan: Plan,
    private readonly tree: ParseTree,
    private readonly changed: Uint8Array,
    private readonly naming: Naming,
    origins: Origins | undefined,
  ) {
    const { rewriting, layout, novel } = plan;
    this.rewriting = rewriting;
    this.keepsComments = layout !== "canonical";
    this.writer = new Writer(rewriting.target, layout, /\r?\n/.exec(tree.input.text)?.[0], origins);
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
    const { tree, rewriting, keepsComments } = this;
    const chained = this.plan.changes.inChain(slot, tree.symbol(node))[depth];
    if (chained) {
      const template = rewriting.templateFor(chained);
      const lost = keepsComments && template.used.size === 0 ? commentsWithin(tree, node) : [];
      return this.expand(template, node, [{ node, slot, depth: depth + 1 }], { ...NO_COMMENTS, rest: lost });
    }
    const rule = tree.rule(node);
    if (rule?.production && rewriting.changes(rule.production)) {
      const { symbols } = rule.production;
      const template = rewriting.templateFor(rule.production);
      const slots = tree.children(node).filter((_, i) => symbols[i].kind !== "literal");
      return this.expand(
        template,
        node,
        slots,
        keepsComments ? commentsOf(tree, node, slots, template.used) : NO_COMMENTS,
      );
    }
    if (rule && (this.changed[node / NODE_SIZE] || !this.plan.copiesWhole)) return this.rebuild(node);
    const spelling = this.naming.renamed.get(node);
    if (spelling !== undefined || (!rule && this.plan.layout !== "keep")) this.copier.token(node, spelling);
    else if (!tree.isEmpty(node)) this.copier.copy(tree.start(node), tree.end(node));
    return undefined;
  }

  private *rebuild(node: number): Step {
    const { tree, writer } = this;
    const own = tree.rule(node)?.production;
    const production = writer.pretty && own && this.rewriting.target.productions.get(own.key);
    let lastEnd = tree.start(node);
    for (const [i, child] of tree.children(node).entries()) {
      if (!tree.isEmpty(child.node)) {
        this.space(lastEnd, tree.start(child.node));
        lastEnd = tree.end(child.node);
      }
      const { spacing } = tree.tables.grammar.symbols[child.slot];
      const mark = production?.marks[i];
      if (spacing !== "free") writer.demand(spacing);
      if (mark) writer.pretty?.begin(mark);
      const step =
        mark && production.symbols[i].kind === "list" ? this.rebuildList(child, elementMark(mark)) : this.visit(child);
      if (step) yield step;
      if (mark) writer.pretty?.end();
      if (spacing !== "free") writer.release();
    }
    const last = production?.marks.at(-1);
    if (last && !tree.isEmpty(node)) writer.pretty?.markBehind(last);
  }

  private *rebuildList(list: Placed, mark: Mark | undefined): Step {
    const { tree, writer } = this;
    const { elements, separators } = tree.list(list);
    let lastEnd = tree.start(list.node);
    const reach = (node: number): void => {
      if (tree.isEmpty(node)) return;
      this.space(lastEnd, tree.start(node));
      lastEnd = tree.end(node);
    };
    for (const [i, element] of elements.entries()) {
      reach(element.node);
      if (mark) writer.pretty?.begin(mark);
      const step = this.visit(element);
      if (step) yield step;
      if (mark) writer.pretty?.end();
      if (i >= separators.length) continue;
      reach(separators[i]);
      this.copier.token(separators[i]);
    }
  }

  private *expand(template: Template, node: number, args: readonly Argument[], comments: Comments): Step {
    const { tree, naming } = this;
    const names = new BoundNames(template.bound, naming.fresh, () => tree.span(node));
    this.copier.flush();
    const origin = tree.isEmpty(node) ? this.writer.origin : tree.start(node);
    yield this.play(template.pieces, { args, comments, origin, names, trust: template.isReadable });
    names.finish();
    for (const comment of comments.rest) {
      this.writer.space(" ");
      this.copier.space(comment);
    }
  }

  private *play(pieces: readonly Piece[], expansion: Expansion): Step {
    const { tree, writer, copier } = this;
    const { args, comments, names } = expansion;
    const { indentation } = writer;
    let followsOwnToken = false;
    for (const piece of pieces) {
      writer.comesFrom(expansion.origin, false);
      switch (piece.kind) {
        case "token": {
          const text = piece.bound === undefined ? piece.text : names.spell(piece.bound);
          writer.token(text, piece.name, followsOwnToken && text === piece.text ? expansion.trust : undefined);
          followsOwnToken = text === piece.text;
          continue;
        }
        case "separator": {
          const hasElements = (index: number): boolean => tree.list(args[index]).elements.length > 0;
          if (piece.conditions.every((gaps) => gaps.some(hasElements))) writer.token(piece.text);
          else writer.dropBlanks();
          break;
        }
        case "gap":
        case "splice": {
          for (const comment of comments.before[piece.index]?.splice(0) ?? []) copier.space(comment);
          names.enterGap();
          const { progress } = writer;
          const step = piece.kind === "gap" ? this.visit(args[piece.index]) : this.splice(piece, expansion);
          if (step) yield step;
          copier.flush();
          if (writer.progress === progress) writer.passEmpty();
          for (const comment of comments.behind[piece.index]?.splice(0) ?? []) copier.space(comment);
          break;
        }
        case "space":
          writer.space(indented(piece.text, indentation).replaceAll("\n", writer.lineEnd));
          continue;
        default:
          writer.obey(piece);
          continue;
      }
      followsOwnToken = false;
    }
  }

  /** The elements keep the whitespace that was between them, and get the target's separator. */
  private *splice({ index, body, separator }: Piece & { kind: "splice" }, expansion: Expansion): Step {
    const { tree, writer, copier } = this;
    const list = expansion.args[index];
    const { elements, separators } = tree.list(list);
    const dropsElements = !body.some((piece) => piece.kind === "gap");
    let lastEnd = tree.start(list.node);
    for (const [i, element] of elements.entries()) {
      const ownSeparator: number | undefined = separators[i - 1];
      if (ownSeparator !== undefined) {
        for (const comment of trailingComments(tree, lastEnd, tree.start(ownSeparator))) copier.space(comment);
        lastEnd = tree.end(ownSeparator);
      }
      writer.comesFrom(expansion.origin, false);
      if (i > 0 && separator !== undefined) writer.token(separator);
      if (!tree.isEmpty(element.node)) {
        this.space(lastEnd, tree.start(element.node));
        lastEnd = tree.end(element.node);
      }
      if (dropsElements) for (const comment of commentsWithin(tree, element.node)) copier.space(comment);
      const args: Argument[] = [];
      args[index] = element;
      yield this.play(body, { ...expansion, args, comments: NO_COMMENTS, trust: undefined });
    }
  }

  private space(start: number, end: number): void {
    if (this.keepsComments && start < end) this.copier.copySpace(start, end);
  }
}
