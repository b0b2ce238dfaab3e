// The lexer of the notation. The parsers read a whole text through `Lexer`. The editor, whose texts are half typed, asks
// for one lexeme at a time, with the same patterns.
import type { Source, Span } from "../text/source.ts";
import type { Word } from "./syntax.ts";

export interface Lexeme extends Word {
  readonly type: string;
}

/** A `[` begins a renaming in a term but a class in a pattern, so how a text is cut depends on where it stands. */
export type Mode = "term" | "language" | "pattern" | "rule";

export const SPACE: RegExp = /(?:\s+|\/\/[^\n\r]*|\/\*[\s\S]*?\*\/)*/y;
export const WORD: RegExp = /[\p{L}\p{M}\p{N}_]+/uy;
export const STRING: RegExp = /"[^"\\\n\r]*(?:\\[^\n\r][^"\\\n\r]*)*"/y;
export const TEMPLATE: RegExp = /'[^']*(?:''[^']*)*'/y;
export const DIRECTIVE: RegExp = /@\w+/y;
export const GAP: RegExp = /\$(?:\d+|[\p{L}_][\p{L}\p{M}\p{N}_]*)/uy;

type LexemeRule = readonly [type: string, pattern: RegExp];

// The first rule that matches wins. `WORD` takes long to compile, so texts in ASCII are served before it is tried.
const FIRST_RULES: readonly LexemeRule[] = [
  ["word", /\w+(?![\w\x80-\uffff])/y],
  ["string", STRING],
];
const LAST_RULES: readonly LexemeRule[] = [
  ["directive", DIRECTIVE],
  ["gap", GAP],
  ["openComment", /\/\*/y],
  ["mark", /[^\w\x80-\uffff]/y],
  ["word", WORD],
  ["mark", /[\s\S]/uy],
];
const TERM_RULES: readonly LexemeRule[] = [
  ...FIRST_RULES,
  ["template", TEMPLATE],
  ["pair", /\(\||\|\)|->|<</y],
  ...LAST_RULES,
];
const RULES: Readonly<Record<Mode, readonly LexemeRule[]>> = {
  term: TERM_RULES,
  // This follows the `=>` of a production, up to its `;`.
  rule: TERM_RULES,
  language: [...FIRST_RULES, ["pair", /=>|->/y], ...LAST_RULES],
  pattern: [
    ...FIRST_RULES,
    ["class", /\[(?:[^\]\\\n\r]|\\[^\n\r])*\]/y],
    ["escape", /\\(?:[up]\{[^}\n\r]*\}|[^\n\r])/uy],
    ["counts", /\{ *\d+ *(?:, *\d* *)?\}/y],
    ...LAST_RULES,
  ],
};

/** The two words that are no ordinary names. */
const SPECIAL_WORDS: ReadonlyMap<string, string> = new Map([
  ["0", "zero"],
  ["_", "mark"],
]);

/** The lexeme that begins at `start`, which must lie within `text`. That is the text of `source`, or a prefix of it. */
export function lexemeAt(source: Source, start: number, mode: Mode, text: string = source.text): Lexeme {
  const rules = RULES[mode];
  for (let i = 0; ; i++) {
    const pattern = rules[i][1];
    pattern.lastIndex = start;
    if (!pattern.test(text)) continue;
    const written = text.slice(start, pattern.lastIndex);
    const type = SPECIAL_WORDS.get(written) ?? rules[i][0];
    return { type, text: written === "→" ? "->" : written, span: source.span(start, pattern.lastIndex) };
  }
}

/** Cuts a range of a source into lexemes, and follows its brackets to know the mode. */
export class Lexer {
  private readonly text: string;
  private readonly modes: Mode[] = ["term"];
  private offset: number;

  constructor(private readonly range: Span) {
    this.text = range.source.text.slice(0, range.end);
    this.offset = range.start;
  }

  /** Undefined at the end. */
  next(): Lexeme | undefined {
    const { text, modes } = this;
    SPACE.lastIndex = this.offset;
    SPACE.test(text);
    if (SPACE.lastIndex >= text.length) return undefined;
    const mode = modes[modes.length - 1];
    const lexeme = lexemeAt(this.range.source, SPACE.lastIndex, mode, text);
    this.offset = lexeme.span.end;
    const endsAtSemicolon = mode === "pattern" || mode === "rule";
    if (lexeme.text === "{" && !endsAtSemicolon) modes.push("language");
    else if (lexeme.text === "=" && mode === "language") modes.push("pattern");
    else if (lexeme.text === "=>") modes.push("rule");
    else if (lexeme.text === (endsAtSemicolon ? ";" : "}") && mode !== "term") modes.pop();
    return lexeme;
  }
}

/** The lexemes of a range, or only those with an index from `first` up to `end`. */
export function lex(range: Span, first: number = 0, end: number = Infinity): Lexeme[] {
  const lexer = new Lexer(range);
  const lexemes: Lexeme[] = [];
  for (let i = 0, lexeme = lexer.next(); lexeme && i < end; i++, lexeme = lexer.next())
    if (i >= first) lexemes.push(lexeme);
  return lexemes;
}
