import type { Mark, Shorthand } from "../grammar/annotations.ts";
import type { Production, Spelling } from "../grammar/language.ts";
import { canonicalSpelling, isCaseless, spellingIn } from "../grammar/lexical.ts";
import { type Edge, type Operators, operatorsOf, type Surroundings } from "../grammar/precedence/operators.ts";
import { asMap, type Mapped } from "../grammar/syntax/folds.ts";
import { type Call, gap, type Text } from "../grammar/syntax/tree.ts";
import type { ParserRule } from "../parser/tables/bnf.ts";
import { type ListParts, NODE_SIZE, type ParseTree, type Placed } from "../parser/tree/parse-tree.ts";
import { isBlank } from "../text/characters.ts";
import { Failure } from "../text/diagnostic.ts";
import { OBJECT_BYTES, reserveMemory } from "../text/memory.ts";
import { inBrackets } from "./brackets.ts";
import { type Comments, commentsOf, commentsWithin, NO_COMMENTS, trailingComments } from "./comments.ts";
import { Copier } from "./copier.ts";
import { type DocComment, type DocComments, docCommentsOf } from "./doc-comments.ts";
import { docPositionIn, withDocAt } from "./doc-position.ts";
import { madeTokenDoesNotFit, wrongElementCount } from "./errors.ts";
import {
  type Argument,
  Evaluator,
  type Expansion,
  type Instance,
  roundOf,
  type Scope,
  type Value,
} from "./evaluator.ts";
import { type Indenter, type Shift, shiftOf } from "./indenter.ts";
import { BoundNames, type Naming } from "./names.ts";
import { OpenLists } from "./open-lists.ts";
import { type Directive, elementMark, flatten, indented, type Piece } from "./pieces.ts";
import type { Changes, RuleTable, Template } from "./rule-table.ts";
import { longFormOf, renamedWithin, shorthandsOf } from "./shorthands.ts";
import { checkOutputSize } from "./size.ts";
import type { Origins } from "./source-maps/origins.ts";
import { lineEndOf, withLineEnds } from "./writer/line-ends.ts";
import { endsInIndentation, indentationAfter, type Landing, type Layout, Writer } from "./writer/writer.ts";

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

/** Chooses the uses of rules that a walk expands. The others are written as the input has them. */
export interface UseFilter {
  /**
   * Called where the output of a use begins, with the node that it replaces. If the use gives elements of a list, that
   * list's separator may still be to come. Returns whether to expand it.
   */
  enter(template: Template, node: number, followsSeparator: boolean): boolean;
  /** Called where that output ends. */
  leave(): void;
  /** Called for a use that is expanded in any case, since a fold of the use around it goes over its results. */
  force(template: Template): void;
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
  readonly around: Surroundings | undefined;
  /** How many children have been begun, and where the last one that is not empty ends. */
  begun: number;
  lastEnd: number;
}

/** The pieces of a template, or of a part of one, that are being written. */
interface Playing {
  readonly kind: "playing";
  readonly pieces: readonly Piece[];
  readonly scope: Scope<Use>;
  readonly indentation: string;
  /** Whether these are the whole template's. If they are a fold's step, these are the names of that round. */
  readonly isWhole: boolean;
  readonly names: BoundNames | undefined;
  /** Whether brackets may have been put among its tokens. */
  readonly isOperand: boolean;
  /** The index of the next piece. While a hole is written, the writer's progress before it, and its node or -1. */
  next: number;
  progress: number;
  part: number;
  /** Whether that hole gives elements of an open list. */
  isInList: boolean;
  /** The indenter's state outside that hole. */
  readonly shift: Shift;
  margin: string;
  /** The writer's progress before the first piece. */
  readonly startProgress: number;
  /** Whether the pieces give elements of an open list. */
  readonly isListed: boolean;
}

/** One use of a template, with what the walk must know beside its arguments. */
interface Use extends Expansion {
  readonly comments: Comments;
  /** The offset of the construct that it replaces. */
  readonly origin: number;
}

/** An output that has taken this much more work than its input is long may be far too large, so its size is worked out. */
const SUSPECT_STEPS: number = 100_000;
const SUSPECT_STEPS_PER_CHARACTER: number = 2;

/** One pass over a parse tree, which writes each node as it is or through its rule's template. */
export class Walk {
  private readonly writer: Writer;
  private readonly copier: Copier;
  private readonly indenter: Indenter;
  private readonly docs: DocComments;
  private readonly lists: OpenLists;
  private readonly evaluator: Evaluator<Use>;
  private readonly ruleTable: RuleTable;
  private readonly operators: Operators;
  private readonly keepsComments: boolean;
  private stepsUntilSizeCheck: number;
  /** While the token of a `@shorthand` production is written, that production's key. */
  private shorthand: string | undefined;

  constructor(
    private readonly plan: Plan,
    private readonly tree: ParseTree,
    private readonly changed: Uint8Array,
    private readonly naming: Naming,
    origins: Origins | undefined,
    private readonly filter?: UseFilter,
  ) {
    const { ruleTable, layout, novel, changes } = plan;
    this.ruleTable = ruleTable;
    this.operators = operatorsOf(ruleTable.target);
    this.keepsComments = layout !== "canonical";
    this.writer = new Writer(ruleTable.target, layout, lineEndOf(tree.input.text), origins, () => this.checkSize());
    this.copier = new Copier(tree, this.writer, novel, ruleTable.typeOf, layout === "keep");
    this.indenter = this.copier.indenter;
    this.docs = docCommentsOf(tree);
    this.lists = new OpenLists(this.writer, this.copier);
    this.stepsUntilSizeCheck = SUSPECT_STEPS + SUSPECT_STEPS_PER_CHARACTER * tree.input.text.length;
    this.evaluator = new Evaluator(tree, ruleTable, changes, {
      // A fold takes this expansion's trees one by one, so no place is left for the comments that it drops.
      expand: (template, node, only): Use => {
        filter?.force(template);
        return this.withCommentsWritten(this.use(template, node, only));
      },
      spell: (token, scope): string => this.spellWithin(token, scope),
      tick: (): void => this.tick(),
    });
  }

  run(): string {
    const { tree } = this;
    const { root } = tree;
    this.space(0, tree.start(root.node));
    const { name } = tree.meaning(root.slot) as { name: string };
    const stack = [this.visit(root, this.operators.atTop(this.ruleTable.typeOf(name)))].filter(
      (step) => step !== undefined,
    );
    while (stack.length > 0) {
      reserveMemory(2 * OBJECT_BYTES);
      const first = this.resume(stack[stack.length - 1]);
      if (first) stack.push(first);
      else stack.pop();
    }
    this.space(tree.end(root.node), tree.input.text.length);
    this.copier.finish();
    return this.writer.finish();
  }

  private tick(steps: number = 1): void {
    this.stepsUntilSizeCheck -= steps;
    if (this.stepsUntilSizeCheck < 0) this.checkSize();
  }

  private checkSize(): void {
    if (this.stepsUntilSizeCheck === Infinity) return;
    this.stepsUntilSizeCheck = Infinity;
    checkOutputSize(this.tree, this.ruleTable, this.plan.changes);
  }

  /** Goes on with a step until it is finished, or until it returns one that must run first. */
  private resume(step: Step): Step | undefined {
    if (!("kind" in step)) return step.next().value ?? undefined;
    return step.kind === "playing" ? this.play(step) : this.rebuild(step);
  }

  /** Writes a node at once if it can, and otherwise returns the step that does. */
  private visit(argument: Argument, around?: Surroundings): Step | undefined {
    const { tree } = this;
    const { node } = argument;
    const replaced = this.evaluator.ruleAt(argument);
    if (replaced) return this.expand(this.ruleTable.templateFor(replaced[0]), node, replaced[1], false, around);
    const rule = tree.rule(node);
    const edge = rule?.production && this.operators.clash(rule.production, around);
    if (edge) return this.bracketed(argument, rule.production, edge);
    // In new surroundings, a node further down an operator's edge may need brackets.
    const isExposed = around && rule?.production && this.operators.passesOn(rule.production, around);
    if (rule && (this.changed[node / NODE_SIZE] || !this.plan.copiesWhole || isExposed))
      return { kind: "rebuilding", node, around, begun: 0, lastEnd: tree.start(node) };
    const spelling = this.naming.renamed.get(node);
    if (spelling !== undefined) this.writeRenamed(argument, spelling);
    else if (rule || this.plan.layout === "keep") this.copier.copy(node);
    else this.copier.token(node, tree.omittedAtEnd(node));
    return undefined;
  }

  private writeRenamed(token: Placed, spelling: string): void {
    const { tree, copier, ruleTable } = this;
    // A chain production that a rule changes is gone, and that rule's pieces say where the token stands.
    const kept = tree.chain(token).at(-1);
    const key = kept && !ruleTable.changes(kept) ? kept.key : this.shorthand;
    this.writeName(key, tree.text(token.node), spelling, (text) => copier.token(token.node, text));
  }

  /** Writes the new spelling of a name in the production with this key. A shorthand keeps the old one beside it. */
  private writeName(key: string | undefined, old: string, spelling: string, write: (text: string) => void): void {
    const { writer } = this;
    const { target } = this.ruleTable;
    const shorthand: Shorthand | undefined = key === undefined ? undefined : shorthandsOf(target).get(key);
    if (!shorthand) return void write(spelling);
    // This fails if the text below is not one of the target's.
    longFormOf(key as string, target);
    const { side, joint } = shorthand;
    const writeAfter = (isSpaced: boolean, action: () => void): void => {
      if (isSpaced) writer.space(" ");
      else writer.pretty?.begin("tight");
      action();
      if (!isSpaced) writer.pretty?.end();
    };
    write(side === "after" ? old : spelling);
    writeAfter(joint.startsWith(" "), () => writer.token(joint.trim()));
    writeAfter(joint.endsWith(" "), () => write(side === "after" ? spelling : old));
  }

  private *bracketed(argument: Argument, production: Production, edge: Edge): Generator<Step, void, void> {
    const { tree, writer, copier } = this;
    const marked = writer.pretty && this.ruleTable.target;
    for (const piece of flatten(inBrackets(gap(0), production, edge, this.operators), "", { marked })) {
      copier.flush();
      writer.comesFrom(tree.start(argument.node), tree.end(argument.node));
      const inside = piece.kind === "hole" && this.visit(argument);
      if (inside) yield inside;
      else if (piece.kind === "token") writer.token(piece.text);
      else if (piece.kind === "space") writer.space(piece.text);
      else if (piece.kind !== "hole") writer.applyDirective(piece as Directive);
    }
  }

  /** Writes what a node becomes, as any number of elements of the innermost open list. */
  private visitListed(argument: Argument, around: Surroundings | undefined): Step {
    const replaced = this.evaluator.ruleAt(argument);
    const template = replaced && this.ruleTable.templateFor(replaced[0]);
    if (template?.givesSeveral) return this.expand(template, argument.node, replaced?.[1], true, around);
    const isEmptyChain = !replaced && this.tree.rule(argument.node)?.isChain;
    return isEmptyChain
      ? this.visitListed(this.tree.child(argument.node, 0), around)
      : this.asElement(argument, around);
  }

  private *asElement(argument: Argument, around: Surroundings | undefined): Generator<Step, void, void> {
    this.lists.beginElement();
    const step = this.visit(argument, around);
    if (step) yield step;
    this.lists.endElement();
  }

  private rebuild(step: Rebuilding): Step | undefined {
    const { tree, writer, ruleTable } = this;
    const { symbols } = tree.tables.grammar;
    const { rhs, production: own } = tree.rule(step.node) as ParserRule;
    const production = writer.pretty && own && ruleTable.target.productions.get(own.key);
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
      const symbol = own?.symbols[i];
      const respelled =
        own && this.plan.layout === "canonical" && isCaseless(own.symbols[i])
          ? canonicalSpelling(ruleTable.target, own, i)
          : undefined;
      if (respelled && symbol?.kind === "literal") {
        this.copier.token(child.node, respelled.text);
        continue;
      }
      // A list is taken apart only if its elements need marks, or may need separators that it does not have.
      const isTakenApart =
        symbol?.kind === "list" &&
        (mark || respelled || (symbol.separator !== undefined && ruleTable.isPlural(symbol.name)));
      // The nodes of a list hand the list's surroundings on to its elements.
      const around = own ? this.operators.within(own, i, step.around) : step.around;
      const isRenamed = own && this.naming.renamed.size > 0 && this.naming.renamed.has(child.node);
      if (isRenamed && own.slots[shorthandsOf(ruleTable.target).get(own.key)?.slot ?? -1] === symbol)
        this.shorthand = own.key;
      const first = isTakenApart
        ? this.rebuildList(child, respelled ?? spellingIn(symbol), mark && elementMark(mark), around)
        : this.visit(child, around);
      if (isRenamed) this.shorthand = undefined;
      if (first) return first;
    }
    const last = production?.marks.at(-1);
    if (last && !tree.isEmpty(step.node)) writer.pretty?.markAfter(last);
    return undefined;
  }

  private *rebuildList(
    list: Placed,
    separator: Spelling | undefined,
    mark: Mark | undefined,
    around: Surroundings | undefined,
  ): Generator<Step, void, void> {
    const { tree, writer, lists } = this;
    const parts = tree.list(list);
    const { progress } = writer;
    lists.open(separator, mark);
    for (const [i, element] of parts.elements.entries()) {
      this.copier.flush();
      if (i > 0 && separator) writer.comesFrom(tree.start(parts.separators[i - 1]));
      if (i > 0) lists.joint(...this.spacesBefore(parts, i), this.separatorBefore(parts, i));
      this.copier.flush();
      yield this.visitListed(element, around);
    }
    lists.close();
    if (writer.progress === progress && !tree.isEmpty(list.node)) writer.passEmpty();
  }

  /** The input's spelling of the separator that precedes an element, unless the layout ignores that. */
  private separatorBefore({ separators }: ListParts, index: number): string | undefined {
    return this.plan.layout !== "canonical" && separators.length > 0
      ? this.tree.text(separators[index - 1])
      : undefined;
  }

  /** The input's whitespace before and after the separator that precedes an element. */
  private spacesBefore({ elements, separators }: ListParts, index: number): [string, string] {
    const { tree } = this;
    const between = (left: number, right: number): string =>
      !this.keepsComments || tree.isEmpty(left) || tree.isEmpty(right)
        ? ""
        : this.copier.spaceBetween(tree.end(left), tree.start(right));
    const [previous, { node }] = [elements[index - 1].node, elements[index]];
    const separator: number | undefined = separators[index - 1];
    if (separator !== undefined) return [between(previous, separator), between(separator, node)];
    let last = index - 1;
    while (last > 0 && tree.isEmpty(elements[last].node) && !tree.isEmpty(node)) last--;
    return ["", between(elements[last].node, node)];
  }

  private use(template: Template, node: number, only: Argument | undefined, doc?: DocComment): Use {
    const { tree } = this;
    const names =
      template.bound.length > 0 ? new BoundNames(template.bound, this.naming.fresh, tree.span(node)) : undefined;
    names?.begin();
    const comments = this.keepsComments ? commentsOf(tree, node, template, only !== undefined, doc) : NO_COMMENTS;
    const origin = tree.isEmpty(node) ? this.writer.origin : tree.start(node);
    return { template, node, only, names, lists: undefined, comments, origin };
  }

  private expand(
    template: Template,
    node: number,
    only: Argument | undefined,
    isListed: boolean,
    around?: Surroundings,
  ): Step {
    this.copier.flush();
    return this.filter
      ? this.filtered(this.filter, template, node, only, isListed, around)
      : this.playTemplate(template, node, only, isListed, around);
  }

  private playTemplate(
    template: Template,
    node: number,
    only: Argument | undefined,
    isListed: boolean,
    around?: Surroundings,
  ): Playing {
    const { tree, indenter } = this;
    let pieces =
      isListed || around ? template.piecesOf(template.tree, template.type, isListed, around) : template.pieces;
    // The doc comment before the node has been asked for already. It is taken back if it belongs further on.
    const doc = this.keepsComments && !tree.isEmpty(node) ? this.docs.before(tree.start(node)) : undefined;
    const position = doc?.declaration === node && template.givesSeveral ? docPositionIn(template) : 0;
    const isOfPart = doc !== undefined && doc.declaration > node;
    const moves = doc !== undefined && (isOfPart || position > 0) && this.withdraw(doc, isListed);
    if (moves && !isOfPart) {
      const atMargin = shiftOf(indenter.lines.indentationAt(doc.end), "");
      const text = indenter.shifted(tree.input.text.slice(doc.start, doc.end), atMargin);
      pieces = withDocAt(pieces, position, withLineEnds(text, "\n"));
    }
    const expansion = this.use(template, node, only, moves && isOfPart ? doc : undefined);
    return this.playing(pieces, { expansion }, isListed, around, true);
  }

  private withdraw(doc: DocComment, isListed: boolean): boolean {
    return isListed ? this.lists.withdraw(doc) : this.copier.withdraw(doc);
  }

  private *filtered(
    filter: UseFilter,
    template: Template,
    node: number,
    only: Argument | undefined,
    isListed: boolean,
    around?: Surroundings,
  ): Generator<Step, void, void> {
    if (filter.enter(template, node, isListed && this.lists.owesSeparator)) {
      yield this.playTemplate(template, node, only, isListed, around);
    } else {
      if (isListed) this.lists.beginElement();
      this.copier.verbatim(node, renamedWithin(this.tree, node, this.naming.renamed));
      if (isListed) this.lists.endElement();
    }
    this.copier.flush();
    filter.leave();
  }

  /** A part of a template, which may be the step of a fold or an element that such a step has built. */
  private playInstance({ tree, type, scope }: Instance<Use>, isListed: boolean, around?: Surroundings): Playing {
    const { round, expansion } = scope;
    const { template } = expansion;
    let names: BoundNames | undefined;
    if (round && template.bound.some(({ home }) => home === round.fold)) {
      round.names ??= new BoundNames(template.bound, this.naming.fresh, this.tree.span(expansion.node), round.fold);
      names = round.names.begin() ? round.names : undefined;
    }
    return this.playing(template.piecesOf(tree, type, isListed, around), scope, isListed, around, false, names);
  }

  private playing(
    pieces: readonly Piece[],
    scope: Scope<Use>,
    isListed: boolean,
    around: Surroundings | undefined,
    isWhole: boolean,
    names?: BoundNames,
  ): Playing {
    const { indenter } = this;
    const place = isListed ? this.lists : this.writer;
    let { indentation } = place;
    const { node } = scope.expansion;
    if (isWhole && indenter.isActive && indenter.lines.spansLines(node))
      indentation = indenter.marginFor(node, place.landing);
    indenter.margin = indentation;
    this.tick();
    return {
      kind: "playing",
      pieces,
      scope,
      indentation,
      isWhole,
      names,
      isOperand: around !== undefined,
      next: 0,
      progress: 0,
      part: -1,
      isInList: false,
      shift: indenter.shift,
      margin: indentation,
      startProgress: this.writer.progress,
      isListed,
    };
  }

  private play(step: Playing): Step | undefined {
    const { tree, writer, lists } = this;
    const { pieces, scope } = step;
    const { expansion } = scope;
    const end = tree.end(expansion.node);
    if (step.next > 0) this.leaveHole(step);
    let followsOwnToken = false;
    while (step.next < pieces.length) {
      const piece = pieces[step.next++];
      writer.comesFrom(expansion.origin, end, expansion.template);
      switch (piece.kind) {
        case "token": {
          const own = piece.bound === undefined ? piece.text : this.namesFor(piece.bound, scope).spell(piece.bound);
          if (this.shorthand !== undefined && own !== piece.text) {
            this.writeName(this.shorthand, piece.text, own, (each) => writer.token(each, piece.name));
            break;
          }
          const text = writer.withInputLineEnds(own, piece.name);
          writer.token(
            text,
            piece.name,
            followsOwnToken && text === piece.text ? expansion.template.isReadable : undefined,
          );
          followsOwnToken = text === piece.text && !step.isOperand;
          continue;
        }
        case "space":
          writer.ownSpace(this.shifted(piece.text, step));
          continue;
        case "made":
          writer.token(this.made(piece.call, piece.name, scope), piece.name);
          break;
        case "hole":
        case "fold": {
          const first = this.enterHole(piece, step);
          if (first) return first;
          this.leaveHole(step);
          break;
        }
        case "shorthand":
          this.shorthand = piece.key;
          continue;
        case "open":
          lists.open(piece.separator, piece.mark, piece.slot);
          continue;
        case "close": {
          const misfit = lists.close();
          // A use that is left as it is counts as one element, however many it will give.
          if (misfit && !this.filter) throw new Failure(wrongElementCount(tree.span(expansion.node), misfit));
          continue;
        }
        case "joint":
          lists.joint(this.shifted(piece.before, step), this.shifted(piece.after, step));
          break;
        case "element":
          lists.beginElement();
          continue;
        case "endElement":
          lists.endElement();
          continue;
        default:
          writer.applyDirective(piece);
          continue;
      }
      followsOwnToken = false;
    }
    (step.isWhole ? expansion.names : step.names)?.finish();
    if (!step.isWhole) return undefined;
    const isRemoved = writer.progress === step.startProgress && !tree.isEmpty(expansion.node);
    const doc = isRemoved && this.keepsComments && this.docs.of(expansion.node);
    if (doc) this.withdraw(doc, step.isListed);
    this.withCommentsWritten(expansion);
    if (isRemoved && !step.isListed) writer.passEmpty();
    return undefined;
  }

  private shifted(space: string, { indentation }: Playing): string {
    if (space === " ") return space;
    const shifted = withLineEnds(indented(space, indentation), this.writer.lineEnd);
    this.indenter.passOwnSpace(shifted);
    return shifted;
  }

  private enterHole(piece: Piece & { kind: "hole" | "fold" }, step: Playing): Step | undefined {
    const { evaluator } = this;
    const { scope } = step;
    const { type, isListed, around } = piece;
    for (let each: Scope<Use> | undefined = scope; each; each = each.round?.outer)
      (each.round ? each.round.names : each.expansion.names)?.enterGap();
    step.progress = this.writer.progress;
    step.part = -1;
    step.isInList = isListed;
    step.margin = this.indenter.margin;
    let value: Value<Use>;
    if (piece.kind === "hole") {
      value = evaluator.resolve(piece.hole, type, scope);
    } else {
      const map = isListed ? asMap(piece.fold) : undefined;
      const list = map && evaluator.sourceListOf(piece.fold, scope);
      if (map && list) {
        this.enterPart(list.node, step, true, list);
        return this.map(piece, map, list, scope);
      }
      value = evaluator.unfold(piece.fold, type, scope);
    }
    if ("tree" in value) return this.playInstance(value, isListed, around);
    this.enterPart(value.node, step, isListed);
    return isListed ? this.visitListed(value, around) : this.visit(value, around);
  }

  private enterPart(node: number, step: Playing, isListed: boolean, list?: ListParts): void {
    const { tree, indenter } = this;
    const place = isListed ? this.lists : this.writer;
    step.part = node;
    const comments = step.scope.expansion.comments.takeBefore(node);
    if (comments.length > 0) this.writeBefore(node, comments, isListed);
    if (!indenter.isActive || !indenter.lines.spansLines(node)) return;
    const nodes = list?.elements.map((element) => element.node).filter((each) => !tree.isEmpty(each)) ?? [];
    this.copier.shiftBy(indenter.shiftForAll(nodes.length > 0 ? nodes : [node], place.landing));
  }

  /** A comment ends in the indentation that the input has after it. If it begins a line, it takes that line's instead. */
  private landed(comment: string, { indentation, beginsLine }: Landing): string {
    const from = beginsLine && endsInIndentation(comment, false) ? indentationAfter(comment, false) : undefined;
    return this.indenter.shifted(comment, from === undefined ? undefined : shiftOf(from, indentation));
  }

  /** Writes the comments that lead a part. A doc comment that had lines of its own still has. */
  private writeBefore(node: number, comments: readonly string[], isListed: boolean): void {
    const { indenter } = this;
    const place = isListed ? this.lists : this.writer;
    const doc = this.docs.before(this.tree.start(node));
    if (
      doc &&
      indenter.lines.beginsLine(doc.start) &&
      indenter.lines.beginsLine(doc.end) &&
      !place.landing.beginsLine
    ) {
      const lineBreak = this.writer.lineEnd + indenter.shiftedAt(doc.end);
      if (isListed && this.lists.owesSeparator) this.lists.addComment(lineBreak);
      else this.writer.ownSpace(lineBreak);
    }
    for (const comment of comments) {
      const text = this.landed(comment, place.landing);
      if (isListed) this.lists.addComment(text);
      else this.copier.space(text);
    }
  }

  private leaveHole({ progress, part, scope, isInList, shift, margin }: Playing): void {
    const { indenter } = this;
    this.copier.flush();
    indenter.shift = shift;
    indenter.margin = margin;
    // An empty hole takes the whitespace on one side along. Where lists nest, the open list has held that back already.
    const { repeats, givesSeveral } = scope.expansion.template;
    const isHeldBack = (repeats || givesSeveral) && isInList && this.lists.hasElements && !this.writer.wantsSpace;
    if (this.writer.progress === progress && !isHeldBack) this.writer.passEmpty();
    for (const comment of scope.expansion.comments.takeAfter(part)) this.copier.space(indenter.shifted(comment));
  }

  /** The rounds of a fold that gives elements, one after the other, so that a long list needs no deep stack. */
  private *map(
    { fold, type, around }: Piece & { kind: "fold" },
    map: Mapped,
    list: ListParts,
    scope: Scope<Use>,
  ): Generator<Step, void, void> {
    const { tree, lists, copier } = this;
    const { template, origin, node } = scope.expansion;
    const { repeats } = template;
    const { elements } = list;
    const isOfGroups = elements.length > 0 && tree.rule(elements[0].node)?.production?.isGroup;
    const own = { indentation: lists.indentation } as Playing;
    const dropsElements = !repeats && this.keepsComments && !map.parts.hasGaps;
    for (let i = 0; i < elements.length; i++) {
      this.writer.comesFrom(origin, tree.end(node), template);
      if (i > 0 && (map.joint || isOfGroups)) {
        lists.joint(this.shifted(map.joint?.[0] ?? "", own), this.shifted(map.joint?.[1] ?? " ", own));
      } else if (i > 0) {
        // The elements keep the whitespace that was between them. Where a template repeats, comments go with its parts.
        const [before, whole] = this.spacesBefore(list, i);
        const doc = dropsElements && this.docs.of(elements[i].node);
        const after = doc ? whole.slice(0, -copier.spaceBetween(doc.start, doc.end).length) : whole;
        if (repeats) lists.joint("", isBlank(after) ? after || " " : " ");
        else
          lists.joint(
            isBlank(before) ? "" : trailingComments(tree, before).join(""),
            after,
            this.separatorBefore(list, i),
          );
      }
      if (dropsElements) for (const comment of commentsWithin(tree, elements[i].node)) lists.addComment(comment);
      const round = this.evaluator.roundAt(fold, type, elements, i, scope);
      yield this.playInstance({ tree: map.parts, type, scope: round.scope }, true, around);
    }
    copier.flush();
  }

  /** Writes the comments of a construct that have found no other place. */
  private withCommentsWritten(use: Use): Use {
    for (const comment of use.comments.takeRest()) {
      this.copier.flush();
      if (!this.writer.landing.beginsLine) this.writer.space(" ");
      this.copier.space(this.landed(comment, this.writer.landing));
    }
    return use;
  }

  private namesFor(bound: number, scope: Scope<Use>): BoundNames {
    const { template, names, node } = scope.expansion;
    const { home } = template.bound[bound];
    if (!home) return names as BoundNames;
    const round = roundOf(home.loop, scope);
    round.names ??= new BoundNames(template.bound, this.naming.fresh, this.tree.span(node), home);
    return round.names;
  }

  private spellWithin({ text, bound }: Text, scope: Scope<Use>): string {
    return bound === undefined ? text : this.namesFor(bound, scope).spell(bound);
  }

  private made(call: Call, type: string, scope: Scope<Use>): string {
    const { template, node } = scope.expansion;
    const text = this.evaluator.textOf(call, scope);
    if (this.ruleTable.target.tokens.get(type)?.pattern.regex.accepts(text) === false)
      throw new Failure(madeTokenDoesNotFit(this.tree.span(node), text, type, call.span ?? template.span));
    this.naming.made.add(text);
    if (call.hasTokens) this.naming.fresh.invented.add(text);
    this.tick(text.length >> 4);
    return text;
  }

  private space(start: number, end: number): void {
    if (this.keepsComments && start < end) this.copier.copySpace(start, end);
  }
}
