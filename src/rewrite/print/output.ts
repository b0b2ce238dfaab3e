import type { Mark } from "../../grammar/annotations.ts";
import { isChain } from "../../grammar/chains.ts";
import type { Language, Production, Repetition } from "../../grammar/language.ts";
import type { ListParts, ParseTree, Placed } from "../../parser/tree/parse-tree.ts";
import { elementMark, indented } from "../../unparser/pieces.ts";
import { KEPT, NO_ORIGIN, RESPACED, RewriteTerm } from "../model/terms.ts";
import { cellsOf, elementsOf, isToken } from "../model/values.ts";
import { type Comment, interval, intervalFrom, LostComments } from "./comments.ts";
import { belowChains, isEditOf, liesIn, nodeOf, placesIn } from "./edits.ts";
import { surroundingsOf, type TextRange } from "./lists.ts";
import { checkSize, SURELY_SHORT } from "./size.ts";
import { isTightAhead } from "./tightness.ts";
import { type OutputOptions, TokenEmitter } from "./token-emitter.ts";

/** A term to write, or what to do between two of them. */
type Task = RewriteTerm | (() => void);

/** A list of the input, and what has become of it. */
interface Replaced {
  readonly original: ListParts;
  readonly places: readonly (number | undefined)[];
  /** Its text, with the comments of its first and its last element. */
  readonly range: TextRange;
}

/** The whole output for a term of a language. A draft shows which comments need a new place. */
export function writeOutput(root: RewriteTerm, options: OutputOptions): string {
  const { input, layout, origins } = options;
  if (!input || layout === "canonical") return new Output(root, options).whole();
  const isCopied = new Uint8Array(input.input.text.length);
  const draft = new Output(root, { input, layout }, isCopied);
  const text = draft.whole();
  const lost = draft.hasRoomForComments ? new LostComments(input, isCopied) : undefined;
  return origins || lost?.isEmpty === false ? new Output(root, options, undefined, lost).whole() : text;
}

/** The text of a term, or at least its first `most` characters. */
export function writePart(root: RewriteTerm, input: ParseTree | undefined, most: number = Infinity): string {
  if (input && root.look === KEPT) return input.text(root.origin).slice(0, most + 1);
  return new Output(root, { layout: "keep", input }).part(most);
}

/** Writes a term. What comes from the input unchanged is copied, and what a rule has built has its template's spacing. */
class Output {
  hasRoomForComments: boolean = false;
  private readonly language: Language;
  private readonly input: ParseTree | undefined;
  private readonly pen: TokenEmitter;
  private readonly tasks: Task[] = [];
  /** The nodes that have lent their spacing to a built term. */
  private readonly edited: Set<number> = new Set();

  constructor(
    private readonly root: RewriteTerm,
    options: OutputOptions,
    isCopied?: Uint8Array,
    private readonly lost?: LostComments,
  ) {
    this.language = root.con.sort.signature?.language as Language;
    this.input = options.input;
    this.pen = new TokenEmitter(this.language, options, isCopied);
  }

  whole(): string {
    const { input, pen } = this;
    if (input?.tables.grammar.language !== this.language) {
      this.run([this.root, (): void => pen.space("\n")], Infinity);
      return pen.finish();
    }
    const { node } = input.root;
    pen.copySpace(0, input.start(node));
    this.run(this.inPlaceOf(node, this.root), Infinity);
    pen.copySpace(input.end(node), input.input.text.length);
    return pen.finish();
  }

  part(most: number): string {
    this.run([this.root], most);
    return this.pen.finish();
  }

  private run(first: Task[], most: number): void {
    const { tasks } = this;
    tasks.push(...first.reverse());
    for (let count = 0; tasks.length > 0 && this.pen.writer.length < most && count < most * 100; count++) {
      const task = tasks.pop() as Task;
      if (count === SURELY_SHORT && most === Infinity) checkSize(this.root);
      if (task instanceof RewriteTerm) this.visit(task, NO_ORIGIN);
      else task();
    }
  }

  /** `place` is the node of the input that it replaces. */
  private visit(term: RewriteTerm, place: number): void {
    const { input, pen } = this;
    const { con, origin, look } = term;
    if (input && look === KEPT && pen.copiesWhole) {
      if (!input.isEmpty(origin)) pen.copy(origin);
    } else if (isToken(term)) {
      const isCopy =
        (look === KEPT || look === RESPACED) && origin !== NO_ORIGIN && input?.text(origin) === term.args[0];
      if (isCopy) pen.copyToken(origin);
      else pen.token(term.args[0], origin, con.name);
    } else {
      const tasks = this.unfold(term, con.production as Production, place);
      for (let i = tasks.length - 1; i >= 0; i--) this.tasks.push(tasks[i]);
    }
  }

  /** The node of the input whose spacing a term has, if there is one. */
  private modelOf(term: RewriteTerm, place: number): number | undefined {
    const { input, edited } = this;
    const { con, origin, look } = term;
    if (look === KEPT || look === RESPACED)
      return origin !== NO_ORIGIN && input?.rule(origin)?.production?.key === con.name ? origin : undefined;
    if (input?.tables.grammar.language !== this.language) return undefined;
    const model = [place, origin].find((node) => !edited.has(node) && isEditOf(input, term, node));
    if (model !== undefined) edited.add(model);
    return model;
  }

  private unfold(term: RewriteTerm, production: Production, place: number): Task[] {
    const { pen } = this;
    const { writer } = pen;
    const input = this.input as ParseTree;
    const { origin, look } = term;
    const marks = writer.pretty ? production.marks : [];
    if (isChain(production) && marks.length === 0) return [(): void => this.visit(term.args[0] as RewriteTerm, place)];
    const model = this.modelOf(term, place);
    const tasks: Task[] = [];
    const indentation = Array.isArray(look) ? pen.indentation : "";
    let lastEnd = model === undefined ? 0 : input.start(model);
    let slot = 0;
    for (const [i, symbol] of production.symbols.entries()) {
      const child = model === undefined ? undefined : input.child(model, i);
      const original = child && !input.isEmpty(child.node) ? child.node : undefined;
      const arg = symbol.kind === "literal" ? undefined : (term.args[slot++] as RewriteTerm);
      let replaced: Replaced | undefined;
      if (original !== undefined) {
        if (symbol.kind === "list")
          replaced = this.replaced(child as Placed, arg as RewriteTerm, lastEnd, model as number);
        const [from, [to, end]] = [lastEnd, replaced?.range ?? [input.start(original), input.end(original)]];
        if (from < to) tasks.push(() => pen.copySpace(from, to));
        lastEnd = end;
      } else if (i > 0 && !(arg && isBlankTerm(arg, this.input))) {
        const space = Array.isArray(look) ? look[i - 1] : this.usualSpace(term, production, i, model);
        tasks.push(() => pen.space(indented(space, indentation)));
      }
      const followsSpace = original !== undefined || (i > 0 && arg !== undefined && !isBlankTerm(arg, this.input));
      let content: Task[];
      if (symbol.kind === "literal") {
        content = [(): void => (original === undefined ? pen.token(symbol.text, origin) : pen.copyToken(original))];
      } else if (symbol.kind === "list") {
        content = this.list(arg as RewriteTerm, symbol, marks[i], origin, indentation, replaced);
        if (followsSpace) content = this.mayBeEmpty(content);
      } else if (original !== undefined) {
        content = this.inPlaceOf(original, arg as RewriteTerm);
      } else {
        content =
          followsSpace && !hasOwnToken(arg as RewriteTerm)
            ? this.mayBeEmpty([arg as RewriteTerm])
            : [arg as RewriteTerm];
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

  /** Before a symbol that neither a template nor the input has spaced. */
  private usualSpace(term: RewriteTerm, { symbols }: Production, i: number, model: number | undefined): string {
    const { input, language } = this;
    const isEnclosed =
      input && model !== undefined && symbols[i - 1].kind === "literal" && symbols[i + 1]?.kind === "literal";
    const wasTight =
      isEnclosed && input.end(input.child(model, i - 1).node) === input.start(input.child(model, i + 1).node);
    return wasTight || isTightAhead(term, i, language) ? "" : " ";
  }

  /** If the first or the last element has not stayed where it was, the list takes along that one's comments. */
  private replaced(child: Placed, list: RewriteTerm, lastEnd: number, parent: number): Replaced {
    const input = this.input as ParseTree;
    const original = input.list(child);
    const places = placesIn(original, elementsOf(list) as RewriteTerm[]);
    const [start, end] = [input.start(child.node), input.end(child.node)];
    const keepsEnd = places.at(-1) === original.elements.length - 1 || end === input.end(parent);
    const range: TextRange = [
      places[0] === 0 ? start : interval(input, lastEnd, start).leadStart,
      keepsEnd ? end : intervalFrom(input, end, true).trailEnd,
    ];
    return { original, places, range };
  }

  private list(
    list: RewriteTerm,
    { separator }: Repetition,
    mark: Mark | undefined,
    origin: number,
    indentation: string,
    replaced?: Replaced,
  ): Task[] {
    const { pen } = this;
    const input = this.input as ParseTree;
    const cells = cellsOf(list);
    const { original, places, range } = replaced ?? {};
    const each = mark && elementMark(mark);
    const tasks: Task[] = [];
    const writeElement = (i: number): void => {
      const element = cells[i].args[0] as RewriteTerm;
      const place = original?.elements[places?.[i] ?? -1];
      if (each) tasks.push(() => pen.writer.pretty?.begin(each));
      tasks.push(...(place ? this.inPlaceOf(place.node, element) : [element]));
      if (each) tasks.push(() => pen.writer.pretty?.end());
    };

    const isAligned = original?.elements.length === cells.length && places?.every((place, i) => place === i);
    if (isAligned && original.elements.every(({ node }) => !input.isEmpty(node))) {
      for (const [i, { node }] of original.elements.entries()) {
        const between = i === 0 ? [] : [original.elements[i - 1].node, ...original.separators.slice(i - 1, i), node];
        for (let j = 1; j < between.length; j++) {
          tasks.push(() => pen.copySpace(input.end(between[j - 1]), input.start(between[j])));
          if (j < between.length - 1) tasks.push(() => pen.copyToken(between[j]));
        }
        writeElement(i);
      }
      return tasks;
    }

    const { each: surroundings, usual } = surroundingsOf(
      { cells, separator, original, places, start: range?.[0] ?? 0, indented: (space) => indented(space, indentation) },
      this.input,
    );
    for (const [i, { blanks, dropped, lead, close, closingBlanks, trail }] of surroundings.entries()) {
      tasks.push(() => {
        if (i > 0) pen.space(blanks);
        this.commentsAhead(dropped, usual || " ");
        this.commentsAhead(lead);
      });
      writeElement(i);
      tasks.push(() => {
        this.commentsBehind(close);
        if (separator !== undefined && i < cells.length - 1) {
          pen.space(closingBlanks);
          pen.token(separator, origin);
        }
        this.commentsBehind(trail);
      });
    }
    tasks.push(() => {
      for (const [i, comment] of this.lostIn(range).entries()) {
        if (i > 0 || cells.length > 0) pen.space(usual || " ");
        pen.comment(comment);
      }
    });
    return tasks;
  }

  /** The comments of a node that are lost come behind what replaces it, unless they stood before the part that does. */
  private inPlaceOf(node: number, term: RewriteTerm): Task[] {
    const input = this.input as ParseTree;
    if (term.origin === node && term.look === KEPT) return [term];
    const write = (): void => this.visit(term, node);
    const inner = belowChains(term);
    const tasks: Task[] = hasOwnToken(inner) ? [write] : this.mayBeEmpty([write]);
    if (nodeOf(inner) === node) return tasks;
    if (inner.origin !== node && liesIn(input, inner.origin, node))
      tasks.unshift(() => this.commentsAhead([input.start(node), input.start(inner.origin)]));
    return [...tasks, (): void => this.commentsBehind([input.start(node), input.end(node)], " ")];
  }

  private mayBeEmpty(content: Task[]): Task[] {
    const { pen } = this;
    let progress = 0;
    const begin = (): void => {
      progress = pen.writer.progress;
    };
    const finish = (): void => {
      if (pen.writer.progress === progress) pen.passEmpty();
    };
    return [begin, ...content, finish];
  }

  /** Each with the blanks that it had behind it, unless others are given. */
  private commentsAhead(range: TextRange | undefined, blanks?: string): void {
    for (const comment of this.lostIn(range)) {
      this.pen.comment(comment);
      this.pen.space(blanks ?? comment.behind);
    }
  }

  private commentsBehind(range: TextRange | undefined, blanks?: string): void {
    for (const comment of this.lostIn(range)) {
      this.pen.space(blanks ?? comment.ahead);
      this.pen.comment(comment);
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
function isBlankTerm({ con, args, look, origin }: RewriteTerm, input: ParseTree | undefined): boolean {
  return look === KEPT ? Boolean(input?.isEmpty(origin)) : args.length === 0 && !con.production?.symbols.length;
}
