// Parses a .cf file, and expands its `coercions` and `rules` macros.

import type { Word } from "../../notation/syntax.ts";
import { LAST_CODE_POINT } from "../../regular/charset.ts";
import { type Diagnostic, Failure } from "../../text/diagnostic.ts";
import type { Source, Span } from "../../text/source.ts";
import {
  badEscape,
  defineLeftOut,
  emptyLiteral,
  internalLeftOut,
  layoutLeftOut,
  profileLeftOut,
  tooLarge,
  unclosed,
} from "../errors.ts";
import { Cursor } from "../model/cursor.ts";
import type { LexerRule } from "../model/lexicon.ts";
import type { Alternative, ImportedLiteral } from "../model/model.ts";
import {
  ANY,
  anyOf,
  asCharacters,
  type Characters,
  characters,
  complement,
  EMPTY_TEXT,
  type LexerPattern,
  minus,
  repeated,
  sequence,
  text,
  union,
  unite,
  upTo,
  without,
} from "../model/patterns.ts";

const NAME: RegExp = /\p{L}[\p{L}\p{N}_']*/uy;
const STRING: RegExp = /"(?:[^"\\]|\\.)*"/y;
const CHARACTER: RegExp = /'(?:[^'\\]|\\(?:\d+|.))'/uy;
const CONTROLS: Readonly<Record<string, string>> = { n: "\n", r: "\r", t: "\t", f: "\f", v: "\v" };
const MAX_LEVELS: number = 1000;
const LIST_LABELS: readonly (readonly [RegExp, string])[] = [
  [/\[\s*\]/y, "nil"],
  [/\(\s*:\s*\)/y, "cons"],
  [/\(\s*:\s*\[\s*\]\s*\)/y, "one"],
];

// BNFC's letters are those of Latin-1.
const UPPER: Characters = characters([
  [0x41, 0x5a],
  [0xc0, 0xd6],
  [0xd8, 0xde],
]);
const LOWER: Characters = characters([
  [0x61, 0x7a],
  [0xdf, 0xf6],
  [0xf8, 0xff],
]);
const CLASSES: Readonly<Record<string, LexerPattern>> = {
  upper: UPPER,
  lower: LOWER,
  letter: unite([UPPER, LOWER]),
  digit: characters([[0x30, 0x39]]),
  char: ANY,
  eps: EMPTY_TEXT,
};

/** A nonterminal or token, or a list of one. `depth` counts the list brackets, so it is 2 for `[[Exp]]`. */
export interface Category {
  readonly kind: "category";
  readonly name: string;
  readonly depth: number;
  readonly span: Span;
}

export interface BnfcRule extends Alternative<Category | ImportedLiteral> {
  readonly category: Category;
  readonly heading?: readonly string[];
}

/** A `separator` or a `terminator`. */
export interface ListMacro {
  readonly element: Category;
  readonly isSeparator: boolean;
  readonly isNonEmpty: boolean;
  readonly mark: readonly ImportedLiteral[];
  readonly span: Span;
}

export interface BnfcFile {
  readonly comments: readonly string[];
  readonly rules: BnfcRule[];
  readonly lists: ListMacro[];
  readonly tokens: LexerRule[];
  readonly commentPatterns: { readonly name: string; readonly pattern: LexerPattern; readonly span: Span }[];
  readonly entryPoints: Category[];
  /** The categories of internal rules. They count as defined even if they have no other rules. */
  readonly internal: Category[];
}

export function readBnfc(source: Source, warnings: Diagnostic[]): BnfcFile {
  return new Reader(new Cursor(source, { line: "--", open: "{-", close: "-}" }), warnings).read();
}

class Reader {
  private readonly file: BnfcFile;

  constructor(
    private readonly cursor: Cursor,
    private readonly warnings: Diagnostic[],
  ) {
    const comments = cursor.takeComments();
    this.file = { comments, rules: [], lists: [], tokens: [], commentPatterns: [], entryPoints: [], internal: [] };
  }

  read(): BnfcFile {
    const { cursor, file } = this;
    while (!cursor.isAtEnd) {
      if (cursor.take(";")) continue;
      const first = file.rules.length;
      this.definition();
      if (!cursor.isAtEnd) cursor.expect(";");
      if (file.rules.length === first) continue;
      const heading = cursor.takeComments(file.rules[first].span.start);
      file.rules[first] = { ...file.rules[first], heading, comments: cursor.takeCommentsOfLine() };
    }
    return file;
  }

  private definition(): void {
    const { cursor, file, warnings } = this;
    const start = cursor.at;
    const keyword = cursor.take(
      /(?:comment|internal|position|token|entrypoints|separator|terminator|coercions|rules|layout|define)(?![\p{L}\p{N}_']|\s*\.)/uy,
    );
    switch (keyword?.text) {
      case undefined:
        file.rules.push(this.rule());
        break;
      case "internal":
        file.internal.push(this.rule().category);
        warnings.push(internalLeftOut(cursor.spanFrom(start)));
        break;
      case "comment":
        this.comment(start);
        break;
      case "position":
        cursor.expect("token");
        this.token();
        break;
      case "token":
        this.token();
        break;
      case "entrypoints":
        for (const category of cursor.separated(",", () => this.category())) file.entryPoints.push(category);
        break;
      case "coercions":
        this.coercions(start);
        break;
      case "rules":
        this.rules();
        break;
      case "layout":
        if (!cursor.take("toplevel")) {
          cursor.take("stop");
          cursor.separated(",", () => this.string());
        }
        warnings.push(layoutLeftOut(cursor.spanFrom(start)));
        break;
      case "define": {
        const name = this.name().text;
        while (cursor.take(STRING) ?? cursor.take(CHARACTER) ?? cursor.take(NAME) ?? cursor.take(/[^;]/y));
        warnings.push(defineLeftOut(cursor.spanFrom(start), name));
        break;
      }
      default: {
        const isNonEmpty = Boolean(cursor.take("nonempty"));
        const element = this.category();
        const mark = terminals(this.string());
        file.lists.push({
          element,
          isSeparator: keyword?.text === "separator",
          isNonEmpty,
          mark,
          span: cursor.spanFrom(start),
        });
      }
    }
  }

  private name(): Word {
    const word = this.cursor.expect(NAME, "a name");
    return { ...word, text: word.text.replaceAll("'", "_prime") };
  }

  private string(): string {
    const { cursor } = this;
    if (cursor.peek('"') && !cursor.peek(STRING))
      throw new Failure(unclosed(cursor.source.span(cursor.at, cursor.at + 1), "string"));
    return decode(cursor.expect(STRING, "a string"));
  }

  private category(): Category {
    const { cursor } = this;
    const start = cursor.at;
    if (!cursor.take("[")) {
      const { text, span } = this.name();
      return { kind: "category", name: text, depth: 0, span };
    }
    const inner = cursor.nested(() => this.category());
    cursor.expect("]");
    return { ...inner, depth: inner.depth + 1, span: cursor.spanFrom(start) };
  }

  private items(): (Category | ImportedLiteral)[] {
    const items: (Category | ImportedLiteral)[] = [];
    while (this.cursor.peek(/["[\p{L}]/uy))
      items.push(...(this.cursor.peek('"') ? terminals(this.string()) : [this.category()]));
    return items;
  }

  private rule(): BnfcRule {
    const { cursor } = this;
    const start = cursor.at;
    const listLabel = LIST_LABELS.find(([pattern]) => cursor.take(pattern))?.[1];
    if (!listLabel && !cursor.peek(/[_\p{L}]/uy)) cursor.fail("a rule");
    const label = listLabel ?? (cursor.take("_") ? undefined : this.name().text);
    const profile = cursor.take(/(?:\p{L}+\s*)?\(\s*\[[\s\d,()[\]]*/uy);
    if (profile) this.warnings.push(profileLeftOut(profile.span));
    cursor.expect(".");
    const category = this.category();
    cursor.expect("::=");
    const parts = this.items();
    const isCoercion = label === undefined && parts.length === 1;
    return { label: isCoercion ? "next" : label, category, parts, span: cursor.spanFrom(start) };
  }

  private rules(): void {
    const { cursor } = this;
    const category = this.category();
    cursor.expect("::=");
    let count = 0;
    cursor.separated("|", () => {
      const start = cursor.at;
      const parts = this.items();
      const [only] = parts;
      const word =
        parts.length !== 1 ? "" : only.kind === "literal" ? only.text : "List".repeat(only.depth) + only.name;
      const isNamed = /^[\p{L}\p{N}_]+$/u.test(word);
      const label = category.name + (isNamed ? (only.kind === "literal" ? `_${word}` : word) : ++count);
      this.file.rules.push({ label, category, parts, span: cursor.spanFrom(start) });
    });
  }

  private coercions(start: number): void {
    const { text: name, span: at } = this.name();
    const levels = Number(this.cursor.expect(/\d+/y, "a number").text);
    const span = this.cursor.spanFrom(start);
    if (levels > MAX_LEVELS) throw new Failure(tooLarge(span, name));
    const level = (index: number): Category => ({ kind: "category", name: name + (index || ""), depth: 0, span: at });
    for (let i = 0; i < levels; i++)
      this.file.rules.push({ category: level(i), label: "next", parts: [level(i + 1)], span });
    const parts = [...terminals("("), level(0), ...terminals(")")];
    this.file.rules.push({ category: level(levels), label: "parens", parts, span });
  }

  private comment(start: number): void {
    const open = this.string();
    const close = this.cursor.peek('"') && this.string();
    const rest = close ? upTo(text(close)) : repeated(complement(anyOf("\n")), "*");
    const name = close ? "BlockComment" : "LineComment";
    const span = this.cursor.spanFrom(start);
    if (open === "") throw new Failure(emptyLiteral(span));
    this.file.commentPatterns.push({ name, pattern: sequence(text(open), rest), span });
  }

  private token(): void {
    const comments = this.cursor.takeComments();
    const { text: name, span } = this.name();
    this.file.tokens.push({ name, span, pattern: this.pattern(), role: "token", comments });
  }

  /** Reads a regular expression. `|` has the lowest precedence, and `-` the next. */
  private pattern(): LexerPattern {
    const { cursor } = this;
    const subtract = (left: LexerPattern, right: LexerPattern): LexerPattern => {
      const [a, b] = [asCharacters(left), asCharacters(right)];
      return a && b ? without(a, b) : minus(left, right);
    };
    return cursor.nested(() =>
      union(cursor.separated("|", () => cursor.separated("-", () => this.sequence()).reduce(subtract))),
    );
  }

  private sequence(): LexerPattern {
    const { cursor } = this;
    let whole = EMPTY_TEXT;
    do {
      let part = this.atom();
      for (let mark = cursor.take(/[?*+]/y); mark; mark = cursor.take(/[?*+]/y))
        part = repeated(part, mark.text as "?" | "*" | "+");
      whole = sequence(whole, part);
    } while (cursor.peek(/['[{(a-z]/y));
    return whole;
  }

  private atom(): LexerPattern {
    const { cursor } = this;
    const closedBy = (close: string, pattern: LexerPattern): LexerPattern => cursor.expect(close) && pattern;
    if (cursor.take("(")) return closedBy(")", this.pattern());
    if (cursor.take("[")) return closedBy("]", anyOf(this.string()));
    if (cursor.take("{")) return closedBy("}", text(this.string()));
    const name = Object.keys(CLASSES).find((each) => cursor.take(each));
    return name ? CLASSES[name] : text(decode(cursor.expect(CHARACTER, "a regular expression")));
  }
}

/** BNFC splits a terminal at its spaces. */
function terminals(string: string): ImportedLiteral[] {
  return (string.match(/\S+/g) ?? []).map((text) => ({ kind: "literal", text }));
}

function decode({ text, span }: Word): string {
  return text.slice(1, -1).replace(/\\(\d+|.)/gu, (written, what: string) => {
    if (Number(what) <= LAST_CODE_POINT && /^\d/.test(what)) return String.fromCodePoint(Number(what));
    if (!/^[\p{L}\p{N}]/u.test(what)) return what;
    if (what in CONTROLS) return CONTROLS[what];
    throw new Failure(badEscape(span, written));
  });
}
