import type { Repetition, Spacing } from "../grammar/language.ts";
import type { Span } from "../text/source.ts";
import { CLASS, COUNTS, ESCAPE, SKIPPED, STRING } from "./lexer.ts";
import type {
  Declaration,
  Head,
  MarkSyntax,
  PatternSyntax,
  ScopingSyntax,
  SymbolSyntax,
  Term,
  Word,
} from "./syntax.ts";

const SPACE: RegExp = new RegExp(`(?:${SKIPPED.source})*`, "y");
const IN_LANGUAGE: RegExp = new RegExp(String.raw`${STRING.source}|@\w+|\$\d+|\w+|[^]`, "uy");
const IN_PATTERN: RegExp = new RegExp(`${CLASS.source}|${ESCAPE.source}|${COUNTS.source}|${IN_LANGUAGE.source}`, "uy");

// What a lexeme is shows at its start.
const A_NAME: RegExp = /^(?!_$)\w/;
const A_STRING: RegExp = /^"./s;
const A_GAP: RegExp = /^\$\d/;
const A_MARK: RegExp = /^@(tight|line|indent)$/;
const A_SUFFIX: RegExp = /^[*+?]/;
const COUNTING: RegExp = /^([*+?]|\{.)/;
const AN_ATOM: RegExp = /^(["[\\].|\(|(?!_$)\w)/s;

const DEEPEST_PATTERN: number = 50;

class NotPlain extends Error {}

/**
 * Reads the language at the start of `range`, several times as fast as nearley, if it has no fault and its names are in
 * ASCII. All else is left to the grammar in `grammar.ts`, which defines the result.
 */
export function readPlainLanguage(range: Span): Term | undefined {
  try {
    return new Reader(range).language();
  } catch (thrown) {
    if (thrown instanceof NotPlain) return undefined;
    throw thrown;
  }
}

class Reader {
  /** The next lexeme, and where it begins. */
  private next: string = "{";
  private at: number;
  private lexemes: RegExp = IN_LANGUAGE;

  constructor(private readonly range: Span) {
    this.at = range.start;
  }

  language(): Term {
    const { source, start } = this.range;
    const declarations: Declaration[] = [];
    for (this.advance(); this.next !== "}"; this.expect(";")) {
      declarations.push(this.next[0] === "@" ? this.directive() : this.definition());
      this.lexemes = IN_LANGUAGE;
    }
    return { kind: "language", declarations, span: source.span(start, this.at + 1) };
  }

  private directive(): Declaration {
    const kind = this.advance().slice(1);
    if (kind === "start" || kind === "first" || kind === "approximate") return { kind, names: this.words(A_NAME) };
    if (kind === "label") return { kind, name: this.word(A_NAME), label: this.word(A_STRING) };
    if (kind !== "tight") throw new NotPlain();
    const side = this.word(/^(before|after)$/).text;
    return { kind: side === "before" ? "tightBefore" : "tightAfter", literals: this.words(A_STRING) };
  }

  private definition(): Declaration {
    const start = this.at;
    const first = this.next === "." ? undefined : this.word(this.next === "$" ? /./ : A_NAME);
    if (first && (first.text === "$" || this.next !== ".")) {
      if (this.next !== "=") return { kind: "token", name: first };
      this.lexemes = IN_PATTERN;
      this.advance();
      return { kind: "token", name: first, pattern: this.pattern(0) };
    }
    this.advance();
    const { text, span } = this.word(A_NAME);
    const head: Head = { nonterminal: first?.text, name: text, span: span.source.span(start, span.end) };
    if (!this.skips(":")) return { kind: "production", head };
    const symbols: (SymbolSyntax | MarkSyntax)[] = [];
    const scoping: ScopingSyntax[] = [];
    while (this.next !== ";" && (this.next[0] !== "@" || A_MARK.test(this.next))) symbols.push(this.symbol());
    while (this.next !== ";") scoping.push(this.scoping());
    return { kind: "production", head, symbols, scoping };
  }

  private symbol(): SymbolSyntax | MarkSyntax {
    if (this.next[0] === "@") return { kind: "mark", word: this.word(A_MARK) };
    const spacing: Spacing = this.skips("~") ? "glued" : this.skips("_") ? "spaced" : "free";
    if (this.next[0] === '"') return { kind: "literal", string: this.word(A_STRING), spacing };
    const isSeparated = this.skips("{");
    const name = this.word(A_NAME).text;
    if (!isSeparated && !A_SUFFIX.test(this.next)) return { kind: "name", name, spacing };
    const separator = isSeparated ? this.word(A_STRING) : undefined;
    if (isSeparated) this.expect("}");
    const repeat = this.word(isSeparated ? /^[*+]/ : A_SUFFIX).text as Repetition["repeat"];
    return { kind: "list", name, repeat, separator, spacing };
  }

  private scoping(): ScopingSyntax {
    const directive = this.word(/^@(scope|fixed|refers|declares|binds)$/);
    if (directive.text === "@scope") return { directive };
    if (directive.text === "@fixed") return { directive, slot: this.word(A_GAP) };
    const space = this.word(A_NAME);
    const slot = this.word(A_GAP);
    const hasParts = directive.text === "@binds" || (directive.text === "@declares" && this.next === "in");
    if (hasParts) this.expect("in");
    return { directive, space, slot, parts: hasParts ? this.words(A_GAP) : [] };
  }

  private pattern(depth: number): PatternSyntax {
    if (depth > DEEPEST_PATTERN) throw new NotPlain();
    const sequence = (): PatternSyntax =>
      joined(
        "sequence",
        () => this.repeated(depth),
        () => AN_ATOM.test(this.next),
      );
    const union = (): PatternSyntax => joined("union", sequence, () => this.skips("|"));
    return joined("difference", union, () => this.skips("-"));
  }

  private repeated(depth: number): PatternSyntax {
    const word = this.word(AN_ATOM);
    const [first] = word.text;
    const kind = first === '"' ? "string" : first === "[" ? "class" : first === "\\" ? "escape" : "reference";
    let body: PatternSyntax = first === "(" ? this.pattern(depth + 1) : { kind, word };
    if (first === "(") this.expect(")");
    while (COUNTING.test(this.next)) body = { kind: "repeat", body, counts: this.word(COUNTING) };
    return body;
  }

  private words(form: RegExp): Word[] {
    const words = [this.word(form)];
    while (this.skips(",")) words.push(this.word(form));
    return words;
  }

  private word(form: RegExp): Word {
    if (!form.test(this.next)) throw new NotPlain();
    const span = this.range.source.span(this.at, this.at + this.next.length);
    return { text: this.advance(), span };
  }

  private expect(text: string): void {
    if (!this.skips(text)) throw new NotPlain();
  }

  private skips(text: string): boolean {
    if (this.next !== text) return false;
    this.advance();
    return true;
  }

  /** Returns the lexeme that it passes. */
  private advance(): string {
    const { next, lexemes } = this;
    const { text } = this.range.source;
    SPACE.lastIndex = this.at + next.length;
    SPACE.test(text);
    this.at = lexemes.lastIndex = SPACE.lastIndex;
    if (!lexemes.test(text) || lexemes.lastIndex > this.range.end) throw new NotPlain();
    this.next = text.slice(this.at, lexemes.lastIndex);
    return next;
  }
}

function joined(
  kind: "sequence" | "union" | "difference",
  part: () => PatternSyntax,
  goesOn: () => boolean,
): PatternSyntax {
  const parts = [part()];
  while (goesOn()) parts.push(part());
  return parts.length > 1 ? { kind, parts } : parts[0];
}
