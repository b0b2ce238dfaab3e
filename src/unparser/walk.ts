import type { Mark } from "../grammar/annotations.ts";
import type { ParserRule } from "../parser/tables/numbered-grammar.ts";
import { NODE_SIZE, type ParseTree, type Placed } from "../parser/tree/parse-tree.ts";
import { OBJECT_BYTES, reserveMemory } from "../text/memory.ts";
import { type Comments, commentsOf, commentsWithin, NO_COMMENTS, trailingComments } from "./comments.ts";
import { Copier } from "./copier.ts";
import type { Naming } from "./names.ts";
import { BoundNames } from "./names.ts";
import { elementMark, indented, type Piece } from "./pieces.ts";
import type { Changes, RuleTable, Template } from "./rule-table.ts";
import type { Origins } from "./source-maps/origins.ts";
import { lineEndOf, withLineEnds } from "./writer/line-ends.ts";
import { type Layout, Writer } from "./writer/writer.ts";

/** What all walks with one rule table and one layout share. */
export interface Plan {
  readonly ruleTable: RuleTable;
  readonly layout: Layout;
  readonly changes: Changes;
  /** What the target's lexicon has and the source's lacks. */
  readonly novel: ReadonlySet<number>;
  /** Whether an unchanged subtree can be copied without a look at its tokens. */
  readonly copiesWhole: boolean;
}

/**
 * Unfinished work. The walk has a stack of these, so that the call stack stays flat. A generator is the plainest form,
 * but too large for a million levels, so only lists have one.
 */
type Step = Rebuilding | Playing | Generator<Step, void, void>;

/** A node that keeps its production. */
interface Rebuilding {
  readonly kind: "rebuilding";
  readonly node: number;
  /** How many children have been begun, and where the last one that is not empty ends. */
  begun: number;
  lastEnd: number;
}

/** A template, or its part for one element of a list gap. */
interface Playing {
  readonly kind: "playing";
  readonly pieces: readonly Piece[];
  readonly expansion: Expansion;
  readonly indentation: string;
  /** The index of the next piece, and the writer's progress before the gap that is being written. */
  next: number;
  progress: number;
}

/** A node, below the first `depth` changed chain productions above it. */
interface Argument extends Placed {
  readonly depth?: number;
}

/** One use of a template. */
interface Expansion {
  /** The node that it replaces, whose children fill the gaps unless there is an `only` argument. */
  readonly node: number;
  readonly only: Argument | undefined;
  readonly comments: Comments;
  /** The offset of the construct that it replaces. */
  readonly origin: number;
  readonly names: BoundNames | undefined;
  /** Absent for an element of a list gap. */
  readonly template: Template | undefined;
}

/** One pass over a parse tree, which writes each node as it is or through its rule's template. */
export class Walk {
  private readonly writer: Writer;
  private readonly copier: Copier;
  private readonly ruleTable: RuleTable;
  private readonly keepsComments: boolean;

  constructor(
    private readonly plan: Plan,
    private readonly tree: ParseTree,
    private readonly changed: Uint8Array,
    private readonly naming: Naming,
    origins: Origins | undefined,
  ) {
    const { ruleTable, layout, novel } = plan;
    this.ruleTable = ruleTable;
    this.keepsComments = layout !== "canonical";
    this.writer = new Writer(ruleTable.target, layout, lineEndOf(tree.input.text), origins);
    this.copier = new Copier(tree, this.writer, novel, ruleTable.typeOf);
  }

  run(): string {
    const { tree } = this;
    const { root } = tree;
    this.space(0, tree.start(root.node));
    const stack = [this.visit(root)].filter((step) => step !== undefined);
    while (stack.length > 0) {
      reserveMemory(2 * OBJECT_BYTES);
      const first = this.resume(stack[stack.length - 1]);
      if (first) stack.push(first);
      else stack.pop();
    }
    this.space(tree.end(root.node), tree.input.text.length);
    this.copier.flush();
    return this.writer.finish();
  }

  /** Goes on with a step until it is finished, or until it returns one that must run first. */
  private resume(step: Step): Step | undefined {
    if (!("kind" in step)) return step.next().value ?? undefined;
    return step.kind === "playing" ? this.play(step) : this.rebuild(step);
  }

  /** Writes a node at once if it can, and otherwise returns the step that does. */
  private visit({ node, slot, depth = 0 }: Argument): Step | undefined {
    const { tree, ruleTable, keepsComments } = this;
    const chained = this.plan.changes.inChain(slot, tree.symbol(node))[depth];
    if (chained) {
      const template = ruleTable.templateFor(chained);
      const lost = keepsComments && template.used.size === 0 ? commentsWithin(tree, node) : [];
      return this.expand(template, node, lost.length > 0 ? { ...NO_COMMENTS, rest: lost } : NO_COMMENTS, {
        node,
        slot,
        depth: depth + 1,
      });
    }
    const rule = tree.rule(node);
    if (rule?.production && ruleTable.changes(rule.production)) {
      const template = ruleTable.templateFor(rule.production);
      return this.expand(
        template,
        node,
        keepsComments ? commentsOf(tree, node, rule.production, template.used) : NO_COMMENTS,
      );
    }
    if (rule && (this.changed[node / NODE_SIZE] || !this.plan.copiesWhole))
      return { kind: "rebuilding", node, begun: 0, lastEnd: tree.start(node) };
    const spelling = this.naming.renamed.get(node);
    if (spelling !== undefined || (!rule && this.plan.layout !== "keep")) this.copier.token(node, spelling);
    else if (!tree.isEmpty(node)) this.copier.copy(tree.start(node), tree.end(node));
    return undefined;
  }

  private rebuild(step: Rebuilding): Step | undefined {
    const { tree, writer } = this;
    const { symbols } = tree.tables.grammar;
    const { rhs, production: own } = tree.rule(step.node) as ParserRule;
    const production = writer.pretty && own && this.ruleTable.target.productions.get(own.key);
    for (;;) {
      if (step.begun > 0) {
        if (production?.marks[step.begun - 1]) writer.pretty?.end();
        if (symbols[rhs[step.begun - 1]].spacing !== "free") writer.release();
      }
      if (step.begun === rhs.length) break;
      const i = step.begun++;
      const child = tree.child(step.node, i);
      if (!tree.isEmpty(child.node)) {
        this.space(step.lastEnd, tree.start(child.node));
        step.lastEnd = tree.end(child.node);
      }
      const { spacing } = symbols[child.slot];
      const mark = production?.marks[i];
      if (spacing !== "free") writer.demand(spacing);
      if (mark) writer.pretty?.begin(mark);
      const first =
        mark && production.symbols[i].kind === "list" ? this.rebuildList(child, elementMark(mark)) : this.visit(child);
      if (first) return first;
    }
    const last = production?.marks.at(-1);
    if (last && !tree.isEmpty(step.node)) writer.pretty?.markAfter(last);
    return undefined;
  }

  private *rebuildList(list: Placed, mark: Mark | undefined): Generator<Step, void, void> {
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

  private expand(template: Template, node: number, comments: Comments, only?: Argument): Playing {
    const { tree } = this;
    const names =
      template.bound.length > 0 ? new BoundNames(template.bound, this.naming.fresh, tree.span(node)) : undefined;
    this.copier.flush();
    const origin = tree.isEmpty(node) ? this.writer.origin : tree.start(node);
    return this.playing(template.pieces, { node, only, comments, origin, names, template });
  }

  private playing(pieces: readonly Piece[], expansion: Expansion): Playing {
    return { kind: "playing", pieces, expansion, indentation: this.writer.indentation, next: 0, progress: 0 };
  }

  private play(step: Playing): Step | undefined {
    const { tree, writer, copier } = this;
    const { pieces, expansion } = step;
    const { comments, names, template } = expansion;
    if (step.next > 0) this.leaveGap(step);
    let followsOwnToken = false;
    while (step.next < pieces.length) {
      const piece = pieces[step.next++];
      writer.comesFrom(expansion.origin, tree.end(expansion.node));
      switch (piece.kind) {
        case "token": {
          const text = piece.bound === undefined || !names ? piece.text : names.spell(piece.bound);
          const written = writer.withInputLineEnds(text, piece.name);
          const isUnchanged = written === piece.text;
          writer.token(written, piece.name, followsOwnToken && isUnchanged ? template?.isReadable : undefined);
          followsOwnToken = isUnchanged;
          continue;
        }
        case "separator": {
          const hasElements = (index: number): boolean =>
            tree.list(this.argument(expansion, index)).elements.length > 0;
          if (piece.conditions.every((gaps) => gaps.some(hasElements))) writer.token(piece.text);
          else writer.dropBlanks();
          break;
        }
        case "gap":
        case "splice": {
          for (const comment of comments.before[piece.index]?.splice(0) ?? []) copier.space(comment);
          names?.enterGap();
          step.progress = writer.progress;
          const first =
            piece.kind === "gap" ? this.visit(this.argument(expansion, piece.index)) : this.splice(piece, expansion);
          if (first) return first;
          this.leaveGap(step);
          break;
        }
        case "space":
          writer.space(withLineEnds(indented(piece.text, step.indentation), writer.lineEnd));
          continue;
        default:
          writer.applyDirective(piece);
          continue;
      }
      followsOwnToken = false;
    }
    if (template) names?.finish();
    for (const comment of comments.rest) {
      writer.space(" ");
      copier.space(comment);
    }
    return undefined;
  }

  private leaveGap({ pieces, next, progress, expansion }: Playing): void {
    const { index } = pieces[next - 1] as Piece & { kind: "gap" | "splice" };
    this.copier.flush();
    if (this.writer.progress === progress) this.writer.passEmpty();
    for (const comment of expansion.comments.after[index]?.splice(0) ?? []) this.copier.space(comment);
  }

  private argument({ node, only }: Expansion, index: number): Argument {
    return only ?? this.tree.slot(node, index);
  }

  /** The elements keep the whitespace that was between them, and get the target's separator. */
  private *splice(
    { index, body, separator }: Piece & { kind: "splice" },
    expansion: Expansion,
  ): Generator<Step, void, void> {
    const { tree, writer, copier } = this;
    const list = this.argument(expansion, index);
    const { elements, separators } = tree.list(list);
    const dropsElements = !body.some((piece) => piece.kind === "gap");
    let lastEnd = tree.start(list.node);
    for (const [i, element] of elements.entries()) {
      const ownSeparator: number | undefined = separators[i - 1];
      if (ownSeparator !== undefined) {
        for (const comment of trailingComments(tree, lastEnd, tree.start(ownSeparator))) copier.space(comment);
        lastEnd = tree.end(ownSeparator);
      }
      writer.comesFrom(expansion.origin, tree.end(expansion.node));
      if (i > 0 && separator !== undefined) writer.token(separator);
      if (!tree.isEmpty(element.node)) {
        this.space(lastEnd, tree.start(element.node));
        lastEnd = tree.end(element.node);
      }
      if (dropsElements) for (const comment of commentsWithin(tree, element.node)) copier.space(comment);
      yield this.playing(body, { ...expansion, only: element, comments: NO_COMMENTS, template: undefined });
    }
  }

  private space(start: number, end: number): void {
    if (this.keepsComments && start < end) this.copier.copySpace(start, end);
  }
}
