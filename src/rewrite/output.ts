import type { Mark } from "../grammar/annotations.ts";
import { isChain } from "../grammar/chains.ts";
import type { Language, Production, Repetition } from "../grammar/language.ts";
import type { Listed, ParseTree } from "../parser/parse-tree.ts";
import { isBlank } from "../text/characters.ts";
import { Failure } from "../text/diagnostic.ts";
import { limits } from "../text/limits.ts";
import { commentsBetween } from "../unparser/comments.ts";
import { Copier } from "../unparser/copier.ts";
import { outputTooLong } from "../unparser/errors.ts";
import { lexiconOf } from "../unparser/lexicon.ts";
import type { Origins } from "../unparser/origins.ts";
import { elementMark, indented } from "../unparser/pieces.ts";
import { type Layout, Writer } from "../unparser/writer.ts";
import { bottomUp, cellsOf, isToken, KEPT, NO_ORIGIN, RESPACED, Term } from "./values.ts";

/** A term to write, or what to do between two of them. */
type Task = Term | (() => void);

/** A term with more nodes than this is measured before it is written, since sharing can make it astronomically long. */
const SURELY_SHORT: number = 100_000;

export interface OutputOptions {
  readonly layout: Layout;
  readonly input: ParseTree | undefined;
  readonly origins?: Origins;
}

/** The whole output for a term of a language. */
export function writeOutput(root: Term, options: OutputOptions): string {
  return new Output(root, options).whole();
}

/** The text of a term, or at least its first `most` characters. */
export function writePart(root: Term, input: ParseTree | undefined, most: number = Infinity): string {
  return new Output(root, { layout: "keep", input }).part(most);
}

/** Writes a term. What comes from the input unchanged is copied, and what a rule has built has its template's spacing. */
class Output {
  private readonly language: Language;
  private readonly writer: Writer;
  private readonly copier: Copier | undefined;
  private readonly copiesWhole: boolean;
  private readonly tasks: Task[] = [];
  /** Marks the parts of the input that are in the output, so that the comments in the others can be saved. */
  private readonly isWritten: Uint8Array;

  constructor(
    private readonly root: Term,
    private readonly options: OutputOptions,
  ) {
    const { input, layout, origins } = options;
    this.language = root.con.sort.signature?.language as Language;
    this.writer = new Writer(this.language, layout, /\r?\n/.exec(input?.input.text ?? "")?.[0], origins);
    const novel = input ? lexiconOf(this.language).beyond(lexiconOf(input.tables.grammar.language)) : new Set<number>();
    this.copier = input && new Copier(input, this.writer, novel, (name: string): string => name);
    this.copiesWhole =
      layout === "keep" && novel.size === 0 && !input?.tables.grammar.symbols.some(({ spacing }) => spacing !== "free");
    this.isWritten = new Uint8Array(input?.input.text.length ?? 0);
  }

  whole(): string {
    const { input } = this.options;
    const isOwn = input?.tables.grammar.language === this.language;
    if (!isOwn) {
      this.run([this.root, (): void => this.writer.space(this.writer.lineEnd)], Infinity);
      return this.writer.finish();
    }
    const { node } = input.root;
    this.copySpace(0, input.start(node));
    this.run(this.inPlaceOf(node, [this.root]), Infinity);
    this.copySpace(input.end(node), input.input.text.length);
    this.copier?.flush();
    return this.writer.finish();
  }

  part(most: number): string {
    this.run([this.root], most);
    this.copier?.flush();
    return this.writer.finish();
  }

  private run(first: Task[], most: number): void {
    const { tasks } = this;
    tasks.push(...first.reverse());
    for (let count = 0; tasks.length > 0 && this.writer.length < most && count < most * 100; count++) {
      const task = tasks.pop() as Task;
      if (count === SURELY_SHORT && most === Infinity) checkSize(this.root);
      if (task instanceof Term) this.visit(task);
      else task();
    }
  }

  private visit(term: Term): void {
    const { input } = this.options;
    const { con, origin, look } = term;
    if (input && look === KEPT && this.copiesWhole) {
      if (!input.isEmpty(origin)) this.copy(origin);
    } else if (isToken(term)) {
      const isCopy = (look === KEPT || look === RESPACED) && input?.text(origin) === term.args[0];
      if (isCopy) this.copyToken(origin);
      else this.token(term.args[0], origin, con.name);
    } else {
      const tasks = this.unfold(term, con.production as Production);
      for (let i = tasks.length - 1; i >= 0; i--) this.tasks.push(tasks[i]);
    }
  }

  private unfold(term: Term, production: Production): Task[] {
    const { writer } = this;
    const { input } = this.options;
    const { origin, look } = term;
    const marks = writer.pretty ? production.marks : [];
    if (isChain(production) && marks.length === 0) return [term.args[0] as Term];
    const isOwn = (look === KEPT || look === RESPACED) && input?.rule(origin)?.production?.key === production.key;
    const tasks: Task[] = [];
    let indentation = "";
    if (Array.isArray(look) && look.some((space) => space.includes("\n"))) {
      this.copier?.flush();
      indentation = writer.indentation;
    }
    let lastEnd = isOwn ? input.start(origin) : 0;
    let slot = 0;
    for (const [i, symbol] of production.symbols.entries()) {
      const child = isOwn ? input.child(origin, i) : undefined;
      const original = input && child && !input.isEmpty(child.node) ? child.node : undefined;
      const arg = symbol.kind === "literal" ? undefined : (term.args[slot++] as Term);
      if (input && original !== undefined) {
        const [from, to] = [lastEnd, input.start(original)];
        if (from < to) tasks.push(() => this.copySpace(from, to));
        lastEnd = input.end(original);
      } else if (i > 0 && !(arg && isBlankTerm(arg, input))) {
        const space = Array.isArray(look) ? look[i - 1] : " ";
        tasks.push(() => this.space(indented(space, indentation)));
      }
      let content: Task[];
      if (symbol.kind === "literal") {
        content = [(): void => (original === undefined ? this.token(symbol.text, origin) : this.copyToken(original))];
      } else {
        const elements = input && child && symbol.kind === "list" ? input.list(child) : undefined;
        content =
          symbol.kind === "list"
            ? this.list(arg as Term, symbol, marks[i], origin, indentation, elements)
            : [arg as Term];
        content =
          original === undefined
            ? this.mayBeEmpty(content, i > 0 && !isBlankTerm(arg as Term, input))
            : this.inPlaceOf(original, content);
      }
      const mark = marks[i];
      if (symbol.spacing !== "free") tasks.push(() => writer.demand(symbol.spacing));
      if (mark) tasks.push(() => writer.pretty?.begin(mark));
      for (const task of content) tasks.push(task);
      if (mark) tasks.push(() => writer.pretty?.end());
      if (symbol.spacing !== "free") tasks.push(() => writer.release());
    }
    const last = marks.at(-1);
    if (last) tasks.push(() => writer.pretty?.markBehind(last));
    return tasks;
  }

  /** A list that is as long as the `original` one in its place keeps that one's separators and whitespace. */
  private list(
    list: Term,
    { separator }: Repetition,
    mark: Mark | undefined,
    origin: number,
    indentation: string,
    original?: Listed,
  ): Task[] {
    const { writer } = this;
    const { input } = this.options;
    const cells = cellsOf(list);
    const each = mark && elementMark(mark);
    const isAligned =
      input &&
      original?.elements.length === cells.length &&
      original.elements.every(({ node }) => !input.isEmpty(node));
    const tasks: Task[] = [];
    let usual = original && original.elements.length > 1 ? this.blanksAhead(original.elements[1].node) : " ";
    for (const [i, { args, look }] of cells.entries()) {
      const element = args[0] as Term;
      let content: Task[] = [element];
      if (isAligned) {
        const { node } = original.elements[i];
        const between = i === 0 ? [] : [original.elements[i - 1].node, ...original.separators.slice(i - 1, i), node];
        for (let j = 1; j < between.length; j++) {
          tasks.push(() => this.copySpace(input.end(between[j - 1]), input.start(between[j])));
          if (j < between.length - 1) tasks.push(() => this.copyToken(between[j]));
        }
        content = this.inPlaceOf(node, content);
      } else if (i > 0) {
        const joint: readonly string[] | undefined = Array.isArray(look) ? look : undefined;
        if (separator !== undefined)
          tasks.push(
            () => this.space(joint?.[0] ?? ""),
            () => this.token(separator, origin),
          );
        const ahead =
          joint || element.look === undefined || Array.isArray(element.look)
            ? undefined
            : this.spaceAhead(element.origin);
        const wanted = joint ? indented(joint[1], indentation) : usual;
        tasks.push(() => (ahead && !this.isWritten[ahead[0]] ? this.copySpace(...ahead) : this.space(wanted)));
        if (ahead) usual = this.blanksAhead(element.origin);
      }
      if (each) tasks.push(() => writer.pretty?.begin(each));
      tasks.push(...content);
      if (each) tasks.push(() => writer.pretty?.end());
    }
    return tasks;
  }

  /** Behind what replaces a node of the input come the comments of that node which it has dropped. */
  private inPlaceOf(node: number, content: Task[]): Task[] {
    const [only] = content;
    if (content.length === 1 && only instanceof Term && only.origin === node && only.look === KEPT) return content;
    const isRespaced = content.length === 1 && only instanceof Term && isRespacedAt(only, node);
    return isRespaced ? content : [...this.mayBeEmpty(content, true), (): void => this.saveComments(node)];
  }

  /** If the content writes nothing, the whitespace on its two sides becomes one. */
  private mayBeEmpty(content: Task[], followsSpace: boolean): Task[] {
    const [only] = content;
    if (!followsSpace || (only instanceof Term && hasOwnToken(only))) return content;
    let progress = 0;
    const finish = (): void => {
      if (this.writer.progress !== progress) return;
      this.copier?.flush();
      this.writer.passEmpty();
    };
    const begin = (): void => {
      progress = this.writer.progress;
    };
    return [begin, ...content, finish];
  }

  private saveComments(node: number): void {
    const { input, layout } = this.options;
    if (!input || layout === "canonical") return;
    const { isWritten } = this;
    const end = input.end(node);
    for (let at = isWritten.indexOf(0, input.start(node)); at >= 0 && at < end; at = isWritten.indexOf(0, at)) {
      const from = Math.max(at, input.end(input.tokenAt(at) as number));
      let to = from;
      while (to < end && !input.isTokenStart(to)) to++;
      const comments = isWritten[from] ? [] : commentsBetween(input, from, to);
      isWritten.fill(1, at, to);
      for (const comment of comments) {
        this.space(" ");
        this.copier?.space(comment.trimEnd());
      }
    }
  }

  /** The whitespace ahead of a node of the input, if there is any. */
  private spaceAhead(node: number): [number, number] | undefined {
    const { input } = this.options;
    if (!input || node === NO_ORIGIN || input.isEmpty(node)) return undefined;
    const before = input.tokenAt(input.start(node) - 1);
    return before !== undefined && input.end(before) < input.start(node)
      ? [input.end(before), input.start(node)]
      : undefined;
  }

  private blanksAhead(node: number): string {
    const ahead = this.spaceAhead(node);
    const text = ahead ? (this.options.input?.input.text.slice(...ahead) ?? "") : "";
    return /\n[ \t]*$/.exec(text)?.[0] ?? (isBlank(text) ? text : " ");
  }

  private token(text: string, origin: number, name?: string): void {
    const { input } = this.options;
    this.copier?.flush();
    const isKnown = input && origin !== NO_ORIGIN && !input.isEmpty(origin);
    this.writer.comesFrom(isKnown ? input.start(origin) : this.writer.origin, isKnown ? input.end(origin) : 0);
    this.writer.token(text, name);
  }

  private space(text: string): void {
    this.copier?.flush();
    this.writer.space(text.replaceAll("\n", this.writer.lineEnd));
  }

  private copy(node: number): void {
    const input = this.options.input as ParseTree;
    this.isWritten.fill(1, input.start(node), input.end(node));
    this.copier?.copy(input.start(node), input.end(node));
  }

  private copyToken(node: number): void {
    if (this.options.layout === "keep") this.copy(node);
    else this.copier?.token(node);
  }

  private copySpace(start: number, end: number): void {
    if (this.options.layout === "canonical" || start === end) return;
    this.isWritten.fill(1, start, end);
    this.copier?.copySpace(start, end);
  }
}

/** Whether a term has the node's production and spacing, below chain productions that have too. */
function isRespacedAt(root: Term, node: number): boolean {
  let term = root;
  while (term.look === RESPACED && term.con.production && isChain(term.con.production)) term = term.args[0] as Term;
  return term.origin === node && (term.look === RESPACED || term.look === KEPT);
}

function hasOwnToken({ con }: Term): boolean {
  return !con.production || con.production.slots.length < con.production.symbols.length;
}

/** Whether it is plain to see that a term writes nothing. */
function isBlankTerm({ con, args, look, origin }: Term, input: ParseTree | undefined): boolean {
  return look === KEPT ? Boolean(input?.isEmpty(origin)) : args.length === 0 && !con.production?.symbols.length;
}

function checkSize(root: Term): void {
  // Each term counts a little, since empty ones can be doubled beyond all patience too.
  const sizes = new Map<Term, number>();
  const isSized = (term: Term): boolean => term.look === KEPT || sizes.has(term);
  bottomUp(root, isSized, (term) => {
    const own = term.con.production?.symbols.reduce(
      (sum, symbol) => sum + (symbol.kind === "literal" ? symbol.text.length : 0),
      0,
    );
    const below = term.args.map((arg) => (arg instanceof Term ? (sizes.get(arg) ?? 0) : String(arg).length));
    sizes.set(
      term,
      below.reduce((sum, size) => sum + size, own || 0.01),
    );
  });
  if ((sizes.get(root) ?? 0) > limits().output) throw new Failure(outputTooLong(undefined));
}
