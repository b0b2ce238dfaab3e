import { STRING, WORD } from "../../../notation/lexer.ts";
import { decodePath } from "../../../notation/strings.ts";
import type { FunctionName, Operator, Word } from "../../../notation/syntax.ts";
import { Faults } from "../../../text/diagnostic.ts";
import type { Source } from "../../../text/source.ts";
import { FUNCTIONS } from "../vocabulary.ts";
import type { FileSketch, RenamingSketch, Sketch, TransformationSketch } from "./partial-ast.ts";
import { readLanguage } from "./read-language.ts";
import { NEXT_RULE, readRules } from "./read-rules.ts";
import { nonterminalOf, pattern, TolerantScanner } from "./scanner.ts";

const PLUS: RegExp = pattern`\+|\\|<<`;
const AFTER: RegExp = pattern`∘|o(?!\w| \.)`;
const ARROW: RegExp = pattern`->|→`;
const BINDER: RegExp = pattern`letx?(?!\w)(?= \w+ =|\s+(?!(?:in|o)(?!\w))\w+(?!\w| \.))`;
const IN: RegExp = pattern`in(?!\w)`;
const CALL: RegExp = pattern`\w+(?= \((?!\|))`;
const OPEN_STRING: RegExp = pattern`"[^\s"()|]*`;
const RENAMINGS: RegExp = pattern`\[(?: (?:\w+(?!\w)|[,.]))* (?:/(?![/*])|\|(?!\)))`;
const BAR: RegExp = pattern`\|(?!\))`;
const HOLE: Sketch = { kind: "hole" };

export interface Sketched {
  readonly term: Sketch;
  readonly files: readonly FileSketch[];
}

const known: WeakMap<Source, Sketched> = new WeakMap();

export function sketchOf(source: Source): Sketched {
  const sketched = known.get(source) ?? readSketch(source);
  known.set(source, sketched);
  return sketched;
}

/** Reads any text at all. `typedAt` lies within the word that is being typed. */
export function readSketch(source: Source, typedAt?: number): Sketched {
  return readPart(new TolerantScanner(source, typedAt), "file");
}

/** Reads a term from where the scanner stands. */
export function readPart(scanner: TolerantScanner, place: Place = "inside"): Sketched {
  const reader = new Reader(scanner);
  try {
    return { term: reader.term(place), files: reader.files };
  } catch (thrown) {
    if (thrown instanceof RangeError) return { term: HOLE, files: reader.files };
    throw thrown;
  }
}

/** What ends with a term. A file's term takes in all that follows, and a target leaves the typing alone. */
type Place = "file" | "target" | "inside";

class Reader {
  readonly files: FileSketch[] = [];
  private readonly variables: Set<string> = new Set();

  constructor(private readonly scanner: TolerantScanner) {}

  term(place: Place): Sketch {
    const { scanner } = this;
    let left = this.composition(place);
    for (;;) {
      const { start } = scanner;
      const operator = scanner.take(PLUS)?.text as Operator | undefined;
      if (!operator && (place !== "file" || scanner.isAtEnd)) return left;
      const right = this.composition(place);
      if (right !== HOLE) left = { kind: "binary", operator: operator ?? "+", left, right };
      if (scanner.start === start) scanner.skip();
    }
  }

  private composition(place: Place): Sketch {
    let left = this.renamed(place);
    while (this.scanner.take(AFTER)) left = { kind: "binary", operator: "o", left, right: this.renamed(place) };
    return left;
  }

  private renamed(place: Place): Sketch {
    const { scanner } = this;
    let term = this.atom(place);
    while ((place !== "target" || scanner.sees(RENAMINGS)) && scanner.take("[")) {
      const sides = [this.renamings()];
      if (scanner.take(BAR)) sides.push(this.renamings());
      scanner.take("]");
      term = { kind: "rename", term, sides };
    }
    return term;
  }

  private renamings(): RenamingSketch[] {
    const { scanner } = this;
    return this.commaSeparated((to) => {
      const from = scanner.take("/") && scanner.head();
      if (!from) return { to };
      const old = from.name ? { nonterminal: nonterminalOf(from.key), from: from.name.text } : { from: from.key };
      return { to, from, renaming: { ...old, to: to.text, span: scanner.since(to.span.start) } };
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
    return this.scanner.sees(NEXT_RULE) ? undefined : this.scanner.take(WORD);
  }

  private atom(place: Place): Sketch {
    const { scanner } = this;
    const { start } = scanner;
    if (scanner.take("(|")) return this.transformation(start);
    if (scanner.take("{")) return readLanguage(scanner);
    if (scanner.take("∅")) return { kind: "language", productions: [], tokens: [], alone: [], listed: [] };
    if (scanner.sees("(")) return this.parenthesised();
    if (scanner.sees('"')) return this.file();
    if (scanner.sees(BINDER)) return this.binding(place);
    if (Object.hasOwn(FUNCTIONS, scanner.peek(CALL) ?? "")) {
      return { kind: "call", name: scanner.take(WORD)?.text as FunctionName, argument: this.parenthesised() };
    }
    const name = scanner.sees(IN) && !this.variables.has("in") ? undefined : this.word();
    return name ? (name.text === "0" ? { kind: "zero" } : { kind: "variable", name }) : HOLE;
  }

  private parenthesised(): Sketch {
    this.scanner.take("(");
    const term = this.term("inside");
    this.scanner.take(")");
    return term;
  }

  private file(): Sketch {
    const closed = this.scanner.take(STRING);
    const word = closed ?? (this.scanner.take(OPEN_STRING) as Word);
    const quoted = closed ?? { ...word, text: `${word.text}"` };
    const name = new Faults().attempt(() => decodePath(quoted)) ?? "";
    const file: FileSketch = { kind: "file", name, span: word.span, isClosed: Boolean(closed) };
    this.files.push(file);
    return file;
  }

  private binding(place: Place): Sketch {
    const { scanner } = this;
    const binder = scanner.take(WORD) as Word;
    const name = scanner.take(WORD) as Word;
    const value = scanner.take("=") ? this.term("inside") : HOLE;
    const extent = scanner.since(binder.span.start);
    scanner.take(IN);
    this.variables.add(name.text);
    const sort = binder.text === "let" ? "language" : "transformation";
    return { kind: "let", sort, name, value, extent, body: this.term(place) };
  }

  private transformation(start: number): TransformationSketch {
    const { scanner } = this;
    const first = scanner.start;
    const source = this.term("inside");
    const target = scanner.take(ARROW) ? this.term("target") : HOLE;
    const signature = scanner.since(first);
    const typing = scanner.take("[")
      ? this.commaSeparated((from): [Word, Word?] => [from, scanner.take(ARROW) && this.word()])
      : [];
    scanner.take("]");
    const rules = readRules(scanner);
    const contentEnd = scanner.end;
    const closeAt = scanner.take("|)")?.span.start;
    const extent = scanner.since(start);
    return { kind: "transformation", source, target, signature, typing, rules, contentEnd, closeAt, extent };
  }
}
