import moo from "moo";
import type { Span } from "../text/source.ts";
import type { Word } from "./syntax.ts";

export interface Lexeme extends Word {
  readonly type: string;
}

const everywhere: moo.Rules = {
  skip: { match: /\s+|\/\/[^\n\r]*|\/\*[\s\S]*?\*\//u, lineBreaks: true },
  openComment: /\/\*/u,
  string: /"[^"\\\n\r]*(?:\\[^\n\r][^"\\\n\r]*)*"/u,
  directive: /@\w+/u,
  gap: /\$\d+/u,
  word: { match: /[\p{L}\p{M}\p{N}_]+/u, type: moo.keywords({ zero: "0", mark: "_" }) },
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

const SYNONYMS: ReadonlyMap<string, string> = new Map([["→", "->"]]);

export function lex({ source, start, end }: Span): Lexeme[] {
  const lexemes: Lexeme[] = [];
  for (const { type = "", text, offset } of lexer.reset(source.text.slice(start, end))) {
    if (type !== "skip")
      lexemes.push({
        type,
        text: SYNONYMS.get(text) ?? text,
        span: source.span(start + offset, start + offset + text.length),
      });
  }
  return lexemes;
}
