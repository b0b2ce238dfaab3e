import { isChain } from "../../grammar/chains.ts";
import type { Language, Production, Spelling } from "../../grammar/language.ts";
import { spellingIn } from "../../grammar/lexical.ts";
import { type Edge, type Operators, operatorsOf, type Surroundings } from "../../grammar/precedence/operators.ts";
import { gap } from "../../grammar/syntax/tree.ts";
import type { ParseTree } from "../../parser/tree/parse-tree.ts";
import { Failure, placedAt, resultOrFailure } from "../../text/diagnostic.ts";
import { Source } from "../../text/source.ts";
import { inBrackets } from "../../unparser/brackets.ts";
import type { Indenter } from "../../unparser/indenter.ts";
import { type Directive, elementMark, flatten, type Piece } from "../../unparser/pieces.ts";
import type { Trust } from "../../unparser/writer/token-boundaries.ts";
import { KEPT, NO_ORIGIN, RESPACED, RewriteTerm } from "../model/terms.ts";
import { cellsOf, isToken } from "../model/values.ts";
import { CommentPlacer } from "./comment-placer.ts";
import { Draft, LostComments, type TextRange } from "./comments.ts";
import { continuedNode, isEditOf, liesIn, nodeOf, skipChains } from "./edits.ts";
import { outgrows } from "./line-breaks.ts";
import { ListPrinter, type Task } from "./lists.ts";
import { checkSize, NODES_BEFORE_SIZE_CHECK } from "./size.ts";
import { type SpacerHost, SymbolSpacer } from "./symbol-spacer.ts";
import { isTightBefore } from "./tightness.ts";
import { type OutputOptions, TokenEmitter } from "./token-emitter.ts";
import { verifyTerm } from "./verify.ts";

/** Prints a term of a language. A first pass finds the comments that would be lost, and a second one places them. */
export function writeOutput(root: RewriteTerm, options: OutputOptions): string {
  return withSafeJoins(root, (joinTrust) => {
    options.origins?.clear();
    return writeWhole(root, { ...options, joinTrust });
  });
}

/**
 * Whether two tokens that touch are read as a longer one depends on their place, which only a parse can tell. So a text in
 * which that might happen is read back, and is written again with spaces if it has become another term.
 */
function withSafeJoins(root: RewriteTerm, write: (joinTrust?: Trust) => string): string {
  let hasJoins = false;
  const text = write((): boolean => {
    hasJoins = true;
    return true;
  });
  if (!hasJoins) return text;
  const nowhere = new Source("", "").span(0);
  return resultOrFailure(() => verifyTerm(root, text, () => nowhere)) instanceof Failure ? write() : text;
}

function writeWhole(root: RewriteTerm, options: OutputOptions): string {
  const { input, layout, origins, joinTrust } = options;
  if (!input || layout === "canonical") return new TermPrinter(root, options).whole();
  const draft = new Draft(input);
  const text = new TermPrinter(root, { input, layout, joinTrust }, draft).whole();
  const lost = draft.hasRoom ? new LostComments(input, draft) : undefined;
  return origins || lost?.isEmpty === false ? new TermPrinter(root, options, undefined, lost).whole() : text;
}

/** Returns the text of a term. With a `maxLength` it is for a message, and may stop once it has so many characters. */
export function writePart(root: RewriteTerm, input: ParseTree | undefined, maxLength: number = Infinity): string {
  if (input && root.spacing === KEPT) return input.text(root.origin).slice(0, maxLength + 1);
  return withSafeJoins(root, (joinTrust) =>
    new TermPrinter(root, { layout: "keep", input, isVerbatim: true, joinTrust }).part(maxLength),
  );
}

/** Writes a term. Unchanged parts of the input are copied, and what a rule has built has its template's spacing. */
class TermPrinter implements SpacerHost {
  readonly input: ParseTree | undefined;
  readonly emitter: TokenEmitter;
  readonly placer: CommentPlacer | undefined;
  readonly language: Language;
  readonly brokenBlocks: Map<RewriteTerm, TextRange> = new Map();
  private readonly operators: Operators;
  /** A message must show a term even if its language has no brackets for it. */
  private isForMessage: boolean = false;
  private readonly tasks: Task[] = [];
  /** The input nodes whose spacing a built term has taken. Each can be taken only once. */
  private readonly edited: Set<number> = new Set();

  constructor(
    private readonly root: RewriteTerm,
    private readonly options: OutputOptions,
    draft?: Draft,
    lost?: LostComments,
  ) {
    this.language = root.con.sort.signature?.language as Language;
    this.operators = operatorsOf(this.language);
    this.input = options.input;
    this.emitter = new TokenEmitter(this.language, options, draft?.isCopied);
    this.placer = this.input && new CommentPlacer(this.input, this.emitter, draft, lost);
  }

  whole(): string {
    const { input, emitter } = this;
    if (input?.tables.grammar.language !== this.language) {
      this.run([this.root, (): void => emitter.space("\n")], Infinity);
      return emitter.finish();
    }
    const { node } = input.root;
    emitter.copySpace(0, input.start(node));
    // Something may be put before the first declaration, or take its place.
    const doc =
      this.root.spacing === KEPT && this.root.origin === node ? undefined : this.placer?.docs.before(input.start(node));
    if (doc && doc.declaration !== node) this.placer?.withdraw(doc);
    this.run(this.inPlaceOf(node, this.root), Infinity);
    emitter.copySpace(input.end(node), input.input.text.length);
    return emitter.finish();
  }

  part(maxLength: number): string {
    this.isForMessage = maxLength < Infinity;
    this.run([this.root], maxLength);
    return this.emitter.finish();
  }

  private run(first: Task[], maxLength: number): void {
    const { tasks } = this;
    tasks.push(...first.reverse());
    for (
      let count = 0;
      tasks.length > 0 && this.emitter.writer.length < maxLength && count < maxLength * 100;
      count++
    ) {
      const task = tasks.pop() as Task;
      if (count === NODES_BEFORE_SIZE_CHECK && maxLength === Infinity) checkSize(this.root);
      if (task instanceof RewriteTerm) this.visit(task, NO_ORIGIN);
      else task();
    }
  }

  /** Writes a token or schedules the parts of a node. `place` is the input node that the term replaces. */
  visit(term: RewriteTerm, place: number, around?: Surroundings): void {
    const { input, emitter, operators } = this;
    const { con, origin, spacing } = term;
    const edge = con.production && operators.clash(con.production, around);
    // In new surroundings, a node further down the edge of an unchanged operator may need brackets.
    const isExposed = around && con.production && operators.passesOn(con.production, around);
    if (edge) {
      this.tasks.push(...this.bracketed(term, place, edge).reverse());
    } else if (input && spacing === KEPT && emitter.copiesWhole && !isExposed) {
      if (input.isEmpty(origin)) return void emitter.copy(origin);
      this.placer?.enter(origin, true);
      const leave = this.enterIfMoved(origin, place, false);
      emitter.copy(origin);
      leave?.();
    } else if (isToken(term)) {
      const isCopy =
        (spacing === KEPT || spacing === RESPACED) && origin !== NO_ORIGIN && input?.text(origin) === term.args[0];
      if (isCopy) emitter.copyToken(origin);
      else emitter.token(term.args[0], origin, con.name);
    } else {
      const tasks = this.unfold(term, con.production as Production, place, around);
      for (let i = tasks.length - 1; i >= 0; i--) this.tasks.push(tasks[i]);
    }
  }

  /** A node on one line needs no shift, unless it `mayGrow` by a template within it. */
  private enterIfMoved(node: number, place: number, mayGrow: boolean): (() => void) | undefined {
    const { isActive, lines } = this.emitter.indenter as Indenter;
    return node !== place && isActive && (mayGrow || lines.spansLines(node))
      ? this.emitter.enterMoved([node])
      : undefined;
  }

  /** Writes a term that cannot lie on `edge` as it is. Without brackets that is a fault where the term comes from. */
  private bracketed(term: RewriteTerm, place: number, edge: Edge): Task[] {
    const { input, emitter, operators } = this;
    const { con, origin } = term;
    const production = con.production as Production;
    const inside = (): void => this.visit(term, place);
    if (this.isForMessage && !operators.bracketsFor(production.nonterminal))
      return [(): void => emitter.token("⟦", origin), inside, (): void => emitter.token("⟧", origin)];
    const marked = emitter.writer.pretty && this.language;
    const layOut = (): Piece[] => flatten(inBrackets(gap(0), production, edge, operators), "", { marked });
    const pieces = input && origin !== NO_ORIGIN ? placedAt(input.span(origin), layOut) : layOut();
    return pieces.map((piece) => (): void => {
      if (piece.kind === "hole") inside();
      else if (piece.kind === "token") emitter.token(piece.text, origin);
      else if (piece.kind === "space") emitter.space(piece.text);
      else emitter.writer.applyDirective(piece as Directive);
    });
  }

  /** Returns the input node whose spacing the term takes, if there is one. */
  private spacingSourceOf(term: RewriteTerm, place: number): number | undefined {
    const { input, edited } = this;
    const { con, origin, spacing } = term;
    if (spacing === KEPT || spacing === RESPACED)
      return origin !== NO_ORIGIN && input?.rule(origin)?.production?.key === con.name ? origin : undefined;
    if (input?.tables.grammar.language !== this.language) return undefined;
    const spacingSource =
      [place, origin].find((node) => !edited.has(node) && isEditOf(input, term, node)) ??
      [continuedNode(input, term, origin)].find((node) => node !== undefined && !edited.has(node));
    if (spacingSource === undefined) return undefined;
    edited.add(spacingSource);
    return outgrows(input, term, spacingSource) ? undefined : spacingSource;
  }

  private unfold(term: RewriteTerm, production: Production, place: number, around: Surroundings | undefined): Task[] {
    const { emitter } = this;
    const { writer } = emitter;
    const input = this.input as ParseTree;
    const { origin } = term;
    const marks = writer.pretty ? production.marks : [];
    if (isChain(production) && marks.length === 0)
      return [(): void => this.visit(term.args[0] as RewriteTerm, place, this.operators.within(production, 0, around))];
    const spacingSource = this.spacingSourceOf(term, place);
    const tasks: Task[] = [];
    const source = spacingSource !== undefined && !input.isEmpty(spacingSource) ? spacingSource : undefined;
    if (source !== undefined && (source !== place || nodeOf(term) === source)) this.placer?.enter(source, false);
    const leave = source === undefined ? undefined : this.enterIfMoved(source, place, true);
    if (spacingSource === undefined && place !== NO_ORIGIN)
      emitter.margin = (emitter.indenter as Indenter).marginFor(place, emitter.landing);
    const spacer = new SymbolSpacer(
      term,
      source,
      (i: number): string => this.usualSpace(term, around, i, source),
      this,
    );
    let slot = 0;
    for (const [i, symbol] of production.symbols.entries()) {
      const arg = symbol.kind === "literal" ? undefined : (term.args[slot++] as RewriteTerm);
      const isEmpty = arg !== undefined && isEmptyTerm(arg, this.input);
      const placement = spacer.place(i, arg, isEmpty);
      const { original, replaced, isBroken = false } = placement;
      if (placement.before) tasks.push(placement.before);
      const followsSpace = original !== undefined || (i > 0 && arg !== undefined && !isEmpty);
      const literal = this.literalAt(term, production, i);
      const inner = this.operators.within(production, i, around);
      let content: Task[];
      if (placement.content) {
        content = placement.content;
      } else if (symbol.kind === "literal") {
        const isCopy = original !== undefined && this.keepsSpelling(symbol);
        const write = (): void =>
          isCopy ? emitter.copyToken(original) : emitter.token((literal as Spelling).text, origin);
        content = [production.marks[i] === "tight" ? (): void => emitter.tightly(write) : write];
      } else if (symbol.kind === "list" && symbol.repeat === "?" && !isEmpty && inner?.first) {
        content = [this.taskFor((arg as RewriteTerm).args[0] as RewriteTerm, inner)];
      } else if (symbol.kind === "list") {
        const list = {
          cells: cellsOf(arg as RewriteTerm),
          separator: literal,
          keepsSeparators: !literal || this.keepsSpelling(literal),
          mark: marks[i] && elementMark(marks[i]),
          origin,
          replaced,
          isBroken,
        };
        content = isEmpty && !replaced ? [] : new ListPrinter(list, this).tasks();
        if (followsSpace) content = this.mayBeEmpty(content);
      } else {
        const part = arg as RewriteTerm;
        content =
          original === undefined || placement.isNewBlock
            ? [this.taskFor(part, inner)]
            : this.inPlaceOf(original, part, inner);
        if (original === undefined && followsSpace && !hasOwnToken(part)) content = this.mayBeEmpty(content);
      }
      const mark = marks[i];
      if (symbol.spacing !== "free") tasks.push(() => writer.demand(symbol.spacing));
      if (mark) tasks.push(() => writer.pretty?.begin(mark));
      for (const task of content) tasks.push(task);
      if (mark) tasks.push(() => writer.pretty?.end());
      if (symbol.spacing !== "free") tasks.push(() => writer.release());
      if (placement.after) tasks.push(placement.after);
    }
    const last = marks.at(-1);
    if (last) tasks.push(() => writer.pretty?.markAfter(last));
    if (leave) tasks.push(leave);
    return tasks;
  }

  /** Returns the literal or the separator of symbol `i`, in the letter case of the template that built the term. */
  private literalAt({ spacing }: RewriteTerm, { symbols }: Production, i: number): Spelling | undefined {
    const own = spellingIn(symbols[i]);
    const text = Array.isArray(spacing) ? spacing[symbols.length - 1 + i] : undefined;
    return own && text && this.keepsSpelling(own) ? { ...own, text } : own;
  }

  /** The canonical layout spells a caseless literal as the grammar does. */
  private keepsSpelling({ isCaseless }: Spelling): boolean {
    return !isCaseless || this.options.layout !== "canonical";
  }

  private taskFor(term: RewriteTerm, around: Surroundings | undefined): Task {
    return around ? (): void => this.visit(term, NO_ORIGIN, around) : term;
  }

  /** Returns the whitespace before symbol `i` where neither a template nor the input provides any. */
  private usualSpace(
    term: RewriteTerm,
    around: Surroundings | undefined,
    i: number,
    spacingSource: number | undefined,
  ): string {
    const { input, language } = this;
    const { symbols } = term.con.production as Production;
    const isEnclosed =
      input && spacingSource !== undefined && symbols[i - 1].kind === "literal" && symbols[i + 1]?.kind === "literal";
    const wasTight =
      isEnclosed &&
      input.end(input.child(spacingSource, i - 1).node) === input.start(input.child(spacingSource, i + 1).node);
    return wasTight || isTightBefore({ term, around }, i, language) ? "" : " ";
  }

  /**
   * Writes `term` in place of an input node. The node's lost comments are written after the term, except that those
   * which stood before the part that the term comes from are written before it.
   */
  private inPlaceOf(node: number, term: RewriteTerm, around?: Surroundings): Task[] {
    const input = this.input as ParseTree;
    const placer = this.placer as CommentPlacer;
    const write = (): void => this.visit(term, node, around);
    if (term.origin === node && term.spacing === KEPT) return [write];
    const inner = skipChains(term);
    const tasks: Task[] = hasOwnToken(inner) ? [write] : this.mayBeEmpty([write]);
    if (nodeOf(inner) === node) return tasks;
    const begin = (): void => {
      placer.replace(node, nodeOf(inner));
      if (inner.origin !== node && liesIn(input, inner.origin, node))
        placer.orphansBefore([input.start(node), input.start(inner.origin)], node);
    };
    return [begin, ...tasks, (): void => placer.orphansAfter([input.start(node), input.end(node)], node)];
  }

  private mayBeEmpty(content: Task[]): Task[] {
    const { emitter } = this;
    let progress = 0;
    const begin = (): void => {
      progress = emitter.writer.progress;
    };
    const finish = (): void => {
      if (emitter.writer.progress === progress) emitter.passEmpty();
    };
    return [begin, ...content, finish];
  }
}

function hasOwnToken({ con }: RewriteTerm): boolean {
  return !con.production || con.production.slots.length < con.production.symbols.length;
}

/** Whether it is plain to see that a term writes nothing. */
function isEmptyTerm({ con, args, spacing, origin }: RewriteTerm, input: ParseTree | undefined): boolean {
  return spacing === KEPT
    ? Boolean(input?.isEmpty(origin) && input.omittedAtEnd(origin) === undefined)
    : args.length === 0 && !con.production?.symbols.length;
}
