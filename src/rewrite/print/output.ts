import type { Mark } from "../../grammar/annotations.ts";
import { isChain } from "../../grammar/chains.ts";
import type { Language, Production, Spelling } from "../../grammar/language.ts";
import { spellingIn } from "../../grammar/lexical.ts";
import { type Edge, type Operators, operatorsOf, type Surroundings } from "../../grammar/precedence/operators.ts";
import { gap } from "../../grammar/syntax/tree.ts";
import type { ListParts, ParseTree, Placed } from "../../parser/tree/parse-tree.ts";
import { placedAt } from "../../text/diagnostic.ts";
import { inBrackets } from "../../unparser/brackets.ts";
import {
  type Directive,
  elementMark,
  flatten,
  indented,
  type Piece,
  spaceBeforeSeparator,
} from "../../unparser/pieces.ts";
import { KEPT, NO_ORIGIN, RESPACED, RewriteTerm } from "../model/terms.ts";
import { cellsOf, elementsOf, isToken } from "../model/values.ts";
import { type Comment, LostComments, triviaBetween, triviaFrom } from "./comments.ts";
import { alignElements, isEditOf, liesIn, nodeOf, skipChains } from "./edits.ts";
import { elementSpacingOf, type TextRange } from "./lists.ts";
import { checkSize, NODES_BEFORE_SIZE_CHECK } from "./size.ts";
import { isTightBefore } from "./tightness.ts";
import { type OutputOptions, TokenEmitter } from "./token-emitter.ts";

/** A term to write, or an action to run between two terms. */
type Task = RewriteTerm | (() => void);

/** A list of the input, and how the list that replaces it lines up with it. */
interface ListAlignment {
  readonly original: ListParts;
  readonly indexes: readonly (number | undefined)[];
  /** The range of its text, which may include the comments of its first and its last element. */
  readonly range: TextRange;
}

/** Prints a term of a language. A first pass finds the comments that would be lost, and a second one places them. */
export function writeOutput(root: RewriteTerm, options: OutputOptions): string {
  const { input, layout, origins } = options;
  if (!input || layout === "canonical") return new TermPrinter(root, options).whole();
  const isCopied = new Uint8Array(input.input.text.length);
  const draft = new TermPrinter(root, { input, layout }, isCopied);
  const text = draft.whole();
  const lost = draft.hasRoomForComments ? new LostComments(input, isCopied) : undefined;
  return origins || lost?.isEmpty === false ? new TermPrinter(root, options, undefined, lost).whole() : text;
}

/** Returns the text of a term. With a `maxLength` it is for a message, and may stop once it has so many characters. */
export function writePart(root: RewriteTerm, input: ParseTree | undefined, maxLength: number = Infinity): string {
  if (input && root.spacing === KEPT) return input.text(root.origin).slice(0, maxLength + 1);
  return new TermPrinter(root, { layout: "keep", input }).part(maxLength);
}

/** Writes a term. Unchanged parts of the input are copied, and what a rule has built has its template's spacing. */
class TermPrinter {
  hasRoomForComments: boolean = false;
  private readonly language: Language;
  private readonly operators: Operators;
  /** A message must show a term even if its language has no brackets for it. */
  private isForMessage: boolean = false;
  private readonly input: ParseTree | undefined;
  private readonly emitter: TokenEmitter;
  private readonly tasks: Task[] = [];
  /** The input nodes whose spacing a built term has taken. Each can be taken only once. */
  private readonly edited: Set<number> = new Set();

  constructor(
    private readonly root: RewriteTerm,
    private readonly options: OutputOptions,
    isCopied?: Uint8Array,
    private readonly lost?: LostComments,
  ) {
    this.language = root.con.sort.signature?.language as Language;
    this.operators = operatorsOf(this.language);
    this.input = options.input;
    this.emitter = new TokenEmitter(this.language, options, isCopied);
  }

  whole(): string {
    const { input, emitter } = this;
    if (input?.tables.grammar.language !== this.language) {
      this.run([this.root, (): void => emitter.space("\n")], Infinity);
      return emitter.finish();
    }
    const { node } = input.root;
    emitter.copySpace(0, input.start(node));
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
  private visit(term: RewriteTerm, place: number, around?: Surroundings): void {
    const { input, emitter, operators } = this;
    const { con, origin, spacing } = term;
    const edge = con.production && operators.clash(con.production, around);
    // In new surroundings, a node further down the edge of an unchanged operator may need brackets.
    const isExposed = around && con.production && operators.passesOn(con.production, around);
    if (edge) {
      this.tasks.push(...this.bracketed(term, place, edge).reverse());
    } else if (input && spacing === KEPT && emitter.copiesWhole && !isExposed) {
      if (!input.isEmpty(origin)) emitter.copy(origin);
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
    const spacingSource = [place, origin].find((node) => !edited.has(node) && isEditOf(input, term, node));
    if (spacingSource !== undefined) edited.add(spacingSource);
    return spacingSource;
  }

  private unfold(term: RewriteTerm, production: Production, place: number, around: Surroundings | undefined): Task[] {
    const { emitter } = this;
    const { writer } = emitter;
    const input = this.input as ParseTree;
    const { origin, spacing } = term;
    const marks = writer.pretty ? production.marks : [];
    if (isChain(production) && marks.length === 0) return [(): void => this.visit(term.args[0] as RewriteTerm, place)];
    const spacingSource = this.spacingSourceOf(term, place);
    const tasks: Task[] = [];
    const indentation = Array.isArray(spacing) ? emitter.indentation : "";
    let lastEnd = spacingSource === undefined ? 0 : input.start(spacingSource);
    let slot = 0;
    for (const [i, symbol] of production.symbols.entries()) {
      const child = spacingSource === undefined ? undefined : input.child(spacingSource, i);
      const original = child && !input.isEmpty(child.node) ? child.node : undefined;
      const arg = symbol.kind === "literal" ? undefined : (term.args[slot++] as RewriteTerm);
      let replaced: ListAlignment | undefined;
      if (original !== undefined) {
        if (symbol.kind === "list")
          replaced = this.replaced(child as Placed, arg as RewriteTerm, lastEnd, spacingSource as number);
        const [from, [to, end]] = [lastEnd, replaced?.range ?? [input.start(original), input.end(original)]];
        if (from < to) tasks.push(() => emitter.copySpace(from, to));
        lastEnd = end;
      } else if (i > 0 && !(arg && isEmptyTerm(arg, this.input))) {
        const space = Array.isArray(spacing) ? spacing[i - 1] : this.usualSpace(term, around, i, spacingSource);
        tasks.push(() => emitter.space(indented(space, indentation)));
      }
      const followsSpace = original !== undefined || (i > 0 && arg !== undefined && !isEmptyTerm(arg, this.input));
      const literal = this.literalAt(term, production, i);
      let content: Task[];
      if (symbol.kind === "literal") {
        const isCopy = original !== undefined && this.keepsSpelling(symbol);
        content = [
          (): void => (isCopy ? emitter.copyToken(original) : emitter.token((literal as Spelling).text, origin)),
        ];
      } else if (symbol.kind === "list") {
        content = this.list(arg as RewriteTerm, literal, marks[i], origin, indentation, replaced);
        if (followsSpace) content = this.mayBeEmpty(content);
      } else {
        const [part, inner] = [arg as RewriteTerm, this.operators.within(production, i, around)];
        content = original === undefined ? [this.taskFor(part, inner)] : this.inPlaceOf(original, part, inner);
        if (original === undefined && followsSpace && !hasOwnToken(part)) content = this.mayBeEmpty(content);
      }
      const mark = marks[i];
      if (symbol.spacing !== "free") tasks.push(() => writer.demand(symbol.spacing));
      if (mark) tasks.push(() => writer.pretty?.begin(mark));
      for (const task of content) tasks.push(task);
      if (mark) tasks.push(() => writer.pretty?.end());
      if (symbol.spacing !== "free") tasks.push(() => writer.release());
    }
    const last = marks.at(-1);
    if (last) tasks.push(() => writer.pretty?.markAfter(last));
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

  /** If the first or the last element has moved or gone, the list's range is widened to include its comments. */
  private replaced(child: Placed, list: RewriteTerm, lastEnd: number, parent: number): ListAlignment {
    const input = this.input as ParseTree;
    const original = input.list(child);
    const indexes = alignElements(original, elementsOf(list) as RewriteTerm[]);
    const [start, end] = [input.start(child.node), input.end(child.node)];
    const keepsEnd = indexes.at(-1) === original.elements.length - 1 || end === input.end(parent);
    const range: TextRange = [
      indexes[0] === 0 ? start : triviaBetween(input, lastEnd, start).leadStart,
      keepsEnd ? end : triviaFrom(input, end, true).trailEnd,
    ];
    return { original, indexes, range };
  }

  private list(
    list: RewriteTerm,
    separator: Spelling | undefined,
    mark: Mark | undefined,
    origin: number,
    indentation: string,
    replaced?: ListAlignment,
  ): Task[] {
    const { emitter } = this;
    const input = this.input as ParseTree;
    const cells = cellsOf(list);
    const { original, indexes, range } = replaced ?? {};
    const each = mark && elementMark(mark);
    const tasks: Task[] = [];
    const writeElement = (i: number): void => {
      const element = cells[i].args[0] as RewriteTerm;
      const place = original?.elements[indexes?.[i] ?? -1];
      if (each) tasks.push(() => emitter.writer.pretty?.begin(each));
      tasks.push(...(place ? this.inPlaceOf(place.node, element) : [element]));
      if (each) tasks.push(() => emitter.writer.pretty?.end());
    };

    const isAligned = original?.elements.length === cells.length && indexes?.every((place, i) => place === i);
    const keepsSeparators = !separator || this.keepsSpelling(separator);
    if (isAligned && keepsSeparators && original.elements.every(({ node }) => !input.isEmpty(node))) {
      for (const [i, { node }] of original.elements.entries()) {
        const between = i === 0 ? [] : [original.elements[i - 1].node, ...original.separators.slice(i - 1, i), node];
        for (let j = 1; j < between.length; j++) {
          tasks.push(() => emitter.copySpace(input.end(between[j - 1]), input.start(between[j])));
          if (j < between.length - 1) tasks.push(() => emitter.copyToken(between[j]));
        }
        writeElement(i);
      }
      return tasks;
    }

    const { each: spacings, usual } = elementSpacingOf(
      {
        cells,
        separator,
        original,
        indexes,
        start: range?.[0] ?? 0,
        indented: (space) => indented(space, indentation),
      },
      this.input,
    );
    for (const [i, { space, dropped, lead, close, separatorSpace, trail }] of spacings.entries()) {
      tasks.push(() => {
        if (i > 0) emitter.space(space);
        this.leadingComments(dropped, usual || " ");
        this.leadingComments(lead);
      });
      writeElement(i);
      tasks.push(() => {
        this.trailingComments(close);
        if (separator !== undefined && i < cells.length - 1) {
          emitter.space(spaceBeforeSeparator(separator, separatorSpace, spacings[i + 1].space));
          // A separator is spelled like the one that stood before the next element, or else like the input's first.
          const model = original?.separators[(indexes?.[i + 1] ?? 0) - 1] ?? original?.separators[0];
          emitter.token(keepsSeparators && model !== undefined ? input.text(model) : separator.text, origin);
        }
        this.trailingComments(trail);
      });
    }
    tasks.push(() => {
      for (const [i, comment] of this.lostIn(range).entries()) {
        if (i > 0 || cells.length > 0) emitter.space(usual || " ");
        emitter.comment(comment);
      }
    });
    return tasks;
  }

  /**
   * Writes `term` in place of an input node. The node's lost comments are written after the term, except that those
   * which stood before the part that the term comes from are written before it.
   */
  private inPlaceOf(node: number, term: RewriteTerm, around?: Surroundings): Task[] {
    const input = this.input as ParseTree;
    if (term.origin === node && term.spacing === KEPT) return [this.taskFor(term, around)];
    const write = (): void => this.visit(term, node, around);
    const inner = skipChains(term);
    const tasks: Task[] = hasOwnToken(inner) ? [write] : this.mayBeEmpty([write]);
    if (nodeOf(inner) === node) return tasks;
    if (inner.origin !== node && liesIn(input, inner.origin, node))
      tasks.unshift(() => this.leadingComments([input.start(node), input.start(inner.origin)]));
    return [...tasks, (): void => this.trailingComments([input.start(node), input.end(node)], " ")];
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

  /** Writes the lost comments in a range. Each is followed by `space`, or else by the whitespace that followed it. */
  private leadingComments(range: TextRange | undefined, space?: string): void {
    for (const comment of this.lostIn(range)) {
      this.emitter.comment(comment);
      this.emitter.space(space ?? comment.spaceAfter);
    }
  }

  private trailingComments(range: TextRange | undefined, space?: string): void {
    for (const comment of this.lostIn(range)) {
      this.emitter.space(space ?? comment.spaceBefore);
      this.emitter.comment(comment);
    }
  }

  private lostIn(range: TextRange | undefined): Comment[] {
    this.hasRoomForComments ||= range !== undefined;
    return (range && this.lost?.take(...range)) ?? [];
  }
}

function hasOwnToken({ con }: RewriteTerm): boolean {
  return !con.production || con.production.slots.length < con.production.symbols.length;
}

/** Whether it is plain to see that a term writes nothing. */
function isEmptyTerm({ con, args, spacing, origin }: RewriteTerm, input: ParseTree | undefined): boolean {
  return spacing === KEPT ? Boolean(input?.isEmpty(origin)) : args.length === 0 && !con.production?.symbols.length;
}
