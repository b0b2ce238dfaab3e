import moo from "moo";
import { Failure } from "../text/diagnostic.ts";
import type { Span } from "../text/source.ts";
import { tooManyWords } from "./errors.ts";
import type { Term, Word } from "./syntax.ts";

export interface Lexeme extends Word {
  readonly type: string;
  /** Of the type "language": a whole constant, which has been read already. */
  readonly term?: Term;
}

export const STRING: RegExp = /"[^"\\\n\r]*(?:\\[^\n\r][^"\\\n\r]*)*"/u;
export const WORD: RegExp = /[\p{L}\p{M}\p{N}_]+/u;
export const SKIPPED: RegExp = /\s+|\/\/[^\n\r]*|\/\*[\s\S]*?\*\//u;
export const CLASS: RegExp = /\[(?:[^\]\\\n\r]|\\[^\n\r])*\]/u;
export const ESCAPE: RegExp = /\\(?:[up]\{[^}\n\r]*\}|[^\n\r])/u;
export const COUNTS: RegExp = /\{ *\d+ *(?:, *\d* *)?\}/u;

const everywhere: moo.Rules = {
  skip: { match: SKIPPED, lineBreaks: true },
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
    class: CLASS,
    escape: ESCAPE,
    counts: COUNTS,
    end: { match: /;/u, pop: 1 },
    ...otherwise,
  },
});

/** nearley takes a kilobyte or more for each. */
const MOST_LEXEMES: number = 2_000_000;

const SYNONYMS: ReadonlyMap<string, string> = new Map([["→", "->"]]);

/** `readLanguage` is offered the text from each `{` on, until it first declines. */
export function lex({ source, start, end }: Span, readLanguage?: (rest: Span) => Term | undefined): Lexeme[] {
  const lexemes: Lexeme[] = [];
  let from = start;
  // What it reads is not counted, so it gets no text that could pass the limit.
  let offers = end - start <= MOST_LEXEMES;
  lexer.reset(source.text.slice(from, end));
  for (let token = lexer.next(); token; token = lexer.next()) {
    const { type = "", text, offset } = token;
    if (type === "skip") continue;
    const span = source.span(from + offset, from + offset + text.length);
    if (lexemes.length === MOST_LEXEMES) throw new Failure(tooManyWords(span, MOST_LEXEMES));
    const term = offers && type === "open" ? readLanguage?.(source.span(span.start, end)) : undefined;
    if (term) {
      lexemes.push({ type: "language", text: "{…}", span: term.span, term });
      from = term.span.end;
      lexer.reset(source.text.slice(from, end));
    } else {
      lexemes.push({ type, text: SYNONYMS.get(text) ?? text, span });
      offers &&= type !== "open";
    }
  }
  return lexemes;
}
