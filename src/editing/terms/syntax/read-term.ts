// An error-tolerant recursive descent reader for terms. It puts a hole where a part is missing, and skips what it
// cannot read.
import { STRING, WORD } from "../../../notation/lexer.ts";
import { decodePath } from "../../../notation/strings.ts";
import type { FunctionName, Operator, Word } from "../../../notation/syntax.ts";
import { Faults } from "../../../text/diagnostic.ts";
import type { Source } from "../../../text/source.ts";
import { FUNCTIONS } from "../vocabulary.ts";
import type {
  PartialExtension,
  PartialInclude,
  PartialLanguage,
  PartialRenaming,
  PartialTerm,
  PartialTransformation,
  PartialTyping,
} from "./partial-ast.ts";
import { readLanguage } from "./read-language.ts";
import { NEXT_RULE, readRules } from "./read-rules.ts";
import { nonterminalOf, pattern, TolerantScanner } from "./scanner.ts";

const PLUS: RegExp = pattern`\+|\\|<<`;
const COMPOSE: RegExp = pattern`∘|o(?!\w| \.)`;
const ARROW: RegExp = pattern`->|→`;
const BINDER: RegExp = pattern`letx?(?!\w)(?= \w+ =|\s+(?!(?:in|o)(?!\w))\w+(?!\w| \.))`;
/** `extend` is a variable where an operator, an `in` or the first rule of a transformation follows it. */
const EXTEND: RegExp = pattern`extend(?!\w)(?= (?:"|\((?!\|)|(?!(?:in|o)(?!\w| \[))\w+(?!\w| \.)))`;
const IN: RegExp = pattern`in(?!\w)`;
const CALL: RegExp = pattern`\w+(?= \((?!\|))`;
const OPEN_STRING: RegExp = pattern`"[^\s"()|]*`;
const RENAMINGS: RegExp = pattern`\[(?: (?:\w+(?!\w)|[,.]))* (?:/(?![/*])|\|(?!\)))`;
const BAR: RegExp = pattern`\|(?!\))`;
const HOLE: PartialTerm = { kind: "hole" };
const NO_LANGUAGE: PartialLanguage = {
  kind: "language",
  productions: [],
  tokens: [],
  bareNames: [],
  directiveNames: [],
  rankings: [],
  brackets: [],
  preferences: [],
  editions: [],
  keywords: [],
};

export interface PartialAst {
  readonly term: PartialTerm;
  readonly files: readonly PartialInclude[];
}

const cache: WeakMap<Source, PartialAst> = new WeakMap();

export function partialAstOf(source: Source): PartialAst {
  const ast = cache.get(source) ?? readPartialAst(source);
  cache.set(source, ast);
  return ast;
}

/** Never fails, whatever the text. `typedAt` is an offset within the word that is being typed. */
export function readPartialAst(source: Source, typedAt?: number): PartialAst {
  return readTermAt(new TolerantScanner(source, typedAt), "file");
}

/** Reads a term at the scanner's position. */
export function readTermAt(scanner: TolerantScanner, context: TermContext = "inside"): PartialAst {
  const reader = new Reader(scanner);
  try {
    return { term: reader.term(context), files: reader.files };
  } catch (thrown) {
    if (thrown instanceof RangeError) return { term: HOLE, files: reader.files };
    throw thrown;
  }
}

/**
 * Where a term stands, which decides where it ends. A file's term takes all remaining text. A transformation's target
 * ends before a `[` that begins the typing. Any other term ends at the first text that cannot continue it.
 */
type TermContext = "file" | "target" | "inside";

class Reader {
  readonly files: PartialInclude[] = [];
  private readonly variables: Set<string> = new Set();

  constructor(private readonly scanner: TolerantScanner) {}

  term(context: TermContext): PartialTerm {
    const { scanner } = this;
    let left = this.composition(context);
    for (;;) {
      const { start } = scanner;
      const operator = scanner.take(PLUS)?.text as Operator | undefined;
      if (!operator && (context !== "file" || scanner.isAtEnd)) return left;
      const right = this.composition(context);
      if (right !== HOLE) left = { kind: "binary", operator: operator ?? "+", left, right };
      if (scanner.start === start) scanner.skip();
    }
  }

  private composition(context: TermContext): PartialTerm {
    let left = this.renamed(context);
    while (this.scanner.take(COMPOSE)) left = { kind: "binary", operator: "o", left, right: this.renamed(context) };
    return left;
  }

  private renamed(context: TermContext): PartialTerm {
    const { scanner } = this;
    let term = this.atom(context);
    while ((context !== "target" || scanner.lookingAt(RENAMINGS)) && scanner.take("[")) {
      const sides = [this.renamings()];
      if (scanner.take(BAR)) sides.push(this.renamings());
      scanner.take("]");
      term = { kind: "rename", term, sides };
    }
    return term;
  }

  private renamings(): PartialRenaming[] {
    const { scanner } = this;
    return this.commaSeparated((to) => {
      const from = scanner.take("/") && scanner.head();
      if (!from) return { to };
      const old = from.name ? { nonterminal: nonterminalOf(from.key), from: from.name.text } : { from: from.key };
      return { to, from, renaming: { ...old, to: to.text, span: scanner.spanFrom(to.span.start) } };
    });
  }

  private commaSeparated<T>(rest: (first: Word) => T): T[] {
    const items: T[] = [];
    do {
      const first = this.word();
      if (first) items.push(rest(first));
    } while (this.scanner.take(","));
    return items;
  }

  /** A word, unless it begins a rule. */
  private word(): Word | undefined {
    return this.scanner.lookingAt(NEXT_RULE) ? undefined : this.scanner.take(WORD);
  }

  private atom(context: TermContext): PartialTerm {
    const { scanner } = this;
    const { start } = scanner;
    if (scanner.take("(|")) return this.transformation(start);
    if (scanner.take("{")) return readLanguage(scanner);
    if (scanner.take("∅")) return NO_LANGUAGE;
    if (scanner.lookingAt("(")) return this.parenthesised();
    if (scanner.lookingAt('"')) return this.file();
    if (scanner.lookingAt(BINDER)) return this.binding(context);
    if (scanner.take(EXTEND)) return this.extension(start);
    if (Object.hasOwn(FUNCTIONS, scanner.peek(CALL) ?? "")) {
      return { kind: "call", name: scanner.take(WORD)?.text as FunctionName, argument: this.parenthesised() };
    }
    const name = scanner.lookingAt(IN) && !this.variables.has("in") ? undefined : this.word();
    return name ? (name.text === "0" ? { kind: "zero" } : { kind: "variable", name }) : HOLE;
  }

  private parenthesised(): PartialTerm {
    this.scanner.take("(");
    const term = this.term("inside");
    this.scanner.take(")");
    return term;
  }

  private file(): PartialTerm {
    const closed = this.scanner.take(STRING);
    const word = closed ?? (this.scanner.take(OPEN_STRING) as Word);
    const quoted = closed ?? { ...word, text: `${word.text}"` };
    const name = new Faults().attempt(() => decodePath(quoted)) ?? "";
    const file: PartialInclude = { kind: "file", name, span: word.span, isClosed: Boolean(closed) };
    this.files.push(file);
    return file;
  }

  private binding(context: TermContext): PartialTerm {
    const { scanner } = this;
    const binder = scanner.take(WORD) as Word;
    const name = scanner.take(WORD) as Word;
    const value = scanner.take("=") ? this.term("inside") : HOLE;
    const extent = scanner.spanFrom(binder.span.start);
    scanner.take(IN);
    this.variables.add(name.text);
    const sort = binder.text === "let" ? "language" : "transformation";
    return { kind: "let", sort, name, value, extent, body: this.term(context) };
  }

  private transformation(start: number): PartialTransformation {
    const { scanner } = this;
    const first = scanner.start;
    const source = this.term("inside");
    const target = scanner.take(ARROW) ? this.term("target") : HOLE;
    const signature = scanner.spanFrom(first);
    const typing = this.typing();
    const rules = readRules(scanner);
    const contentEnd = scanner.end;
    const closeAt = scanner.take("|)")?.span.start;
    const extent = scanner.spanFrom(start);
    return { kind: "transformation", source, target, signature, typing, rules, contentEnd, closeAt, extent };
  }

  private extension(start: number): PartialExtension {
    const { scanner } = this;
    const base = this.renamed("target");
    const signature = scanner.spanFrom(start);
    const typing = this.typing();
    const language = scanner.take("{") ? readLanguage(scanner) : NO_LANGUAGE;
    return { kind: "extend", base, signature, typing, language, extent: scanner.spanFrom(start) };
  }

  private typing(): PartialTyping {
    const { scanner } = this;
    const typing = scanner.take("[")
      ? this.commaSeparated((from): [Word, Word?] => [from, scanner.take(ARROW) && this.word()])
      : [];
    scanner.take("]");
    return typing;
  }
}
