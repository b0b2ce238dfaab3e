import moo from "moo";
import { Failure } from "../text/diagnostic.ts";
import type { Span } from "../text/source.ts";
import { tooManyWords } from "./errors.ts";
import type { Word } from "./syntax.ts";

export interface Lexeme extends Word {
  readonly type: string;
}

export const STRING: RegExp = /"[^"\\\n\r]*(?:\\[^\n\r][^"\\\n\r]*)*"/u;
export const WORD: RegExp = /[\p{L}\p{M}\p{N}_]+/u;

const everywhere: moo.Rules = {
  skip: { match: /\s+|\/\/[^\n\r]*|\/\*[\s\S]*?\*\//u, lineBreaks: true },
  openComment: /\/\*/u,
  string: STRING,
  directive: /@\w+/u,
  gap: /\$\d+/u,
  word: { match: WORD, type: moo.keywords({ zero: "0", mark: "_" }) },
};
const otherwise: moo.Rules = { mark: { match: /[\s\S]/u, lineBreaks: true } };

// A bracket begins a renaming in a term and a class in a pattern, so each has a state of its own.
const lexer: moo.Lexer = moo.states({
  term: {
    ...everywhere,
    template: { match: /'[^']*(?:''[^']*)*'/u, lineBreaks: true },
    pair: /\(\||\|\)|->|<</u,
    open: { match: /\{/u, push: "language" },
    ...otherwise,
  },
  language: {
    ...everywhere,
    open: { match: /\{/u, push: "language" },
    close: { match: /\}/u, pop: 1 },
    equals: { match: /=/u, push: "pattern" },
    ...otherwise,
  },
  pattern: {
    ...everywhere,
    class: /\[(?:[^\]\\\n\r]|\\[^\n\r])*\]/u,
    escape: /\\(?:[up]\{[^}\n\r]*\}|[^\n\r])/u,
    counts: /\{ *\d+ *(?:, *\d* *)?\}/u,
    end: { match: /;/u, pop: 1 },
    ...otherwise,
  },
});

/** nearley takes a kilobyte or more for each. */
const MOST_LEXEMES: number = 2_000_000;

const SYNONYMS: ReadonlyMap<string, string> = new Map([["→", "->"]]);

export function lex({ source, start, end }: Span): Lexeme[] {
  const lexemes: Lexeme[] = [];
  for (const { type = "", text, offset } of lexer.reset(source.text.slice(start, end))) {
    if (type === "skip") continue;
    const span = source.span(start + offset, start + offset + text.length);
    if (lexemes.length === MOST_LEXEMES) throw new Failure(tooManyWords(span, MOST_LEXEMES));
    lexemes.push({ type, text: SYNONYMS.get(text) ?? text, span });
  }
  return lexemes;
}
