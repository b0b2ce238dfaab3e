// Classifies the tokens and comments of a program, from its grammar alone.
import { type Language, perLanguage } from "../../grammar/language.ts";
import { isLiteralOf } from "../../grammar/lexical.ts";
import { parserFor } from "../../parser/parser.ts";
import type { Lexeme } from "../../parser/recovery/lexer.ts";
import type { SymbolMeaning } from "../../parser/tables/bnf.ts";
import { sampleOf } from "../../regular/decide.ts";
import type { TokenPattern } from "../../regular/pattern.ts";
import { Source } from "../../text/source.ts";
import { readTolerantly } from "./reading.ts";

/** `macro` is for a keyword that the target of a transformation does not have. */
export type Colour = "keyword" | "macro" | "name" | "string" | "number" | "comment" | "operator";

/** A range of a text, in UTF-16 units. It may span several lines. */
export interface Coloured {
  readonly start: number;
  readonly end: number;
  readonly colour: Colour;
}

export interface ColourOptions {
  /** The nonterminal that the text is read as. */
  readonly start: string;
  /** The language that the text is transformed to, if it is. */
  readonly target?: Language;
}

/**
 * The tokens and comments of `text`, in order and without overlaps. The text may have syntax errors. Spaces, and
 * characters that begin no token, are left out.
 */
export function colours(language: Language, text: string, { start, target }: ColourOptions): Coloured[] {
  return coloursOf(readTolerantly(new Source("", text), language, start).lexemes, language, target);
}

export function coloursOf(lexemes: readonly Lexeme[], language: Language, target?: Language): Coloured[] {
  const { symbols } = parserFor(language).tables.grammar;
  const known: Colour[] = [];
  return lexemes.map(({ start, end, terminal }) => {
    if (terminal === undefined) return { start, end, colour: "comment" };
    known[terminal] ??= colourOf(symbols[terminal].meaning, language, target);
    return { start, end, colour: known[terminal] };
  });
}

function colourOf(meaning: SymbolMeaning, language: Language, target: Language | undefined): Colour {
  if (meaning.kind === "token") return tokenColours(language).get(meaning.name) as Colour;
  if (meaning.kind !== "literal") return "operator";
  if (!isKeyword(meaning.text)) return /\d/.test(meaning.text) ? "number" : "operator";
  return target && !isLiteralOf(target, meaning.text) ? "macro" : "keyword";
}

/** Whether a literal is a word, perhaps with signs as in `@interface`, and not digits or signs alone. */
export function isKeyword(literal: string): boolean {
  return /\p{L}/u.test(literal);
}

const tokenColours: (language: Language) => ReadonlyMap<string, Colour> = perLanguage((language) => {
  const { tokens, used, escapes, nameRules } = language;
  const names = new Set(Array.from(nameRules.values(), ({ token }) => token));
  const colour = (name: string, pattern: TokenPattern): Colour =>
    names.has(name) ? "name" : escapes.has(name) ? "string" : colourOfPattern(pattern);
  return new Map([...tokens].flatMap(([name, { pattern }]) => (used.has(name) ? [[name, colour(name, pattern)]] : [])));
});

/** Judges a token by its shortest text, and by a few others that it may match. */
function colourOfPattern(pattern: TokenPattern): Colour {
  const { extent } = pattern;
  const sample = sampleOf(pattern.regex) ?? "";
  // Free text, such as that between the tags of a markup language, is a string without quotes.
  if (/^\p{L}{0,2}["'`]|["`]$/u.test(sample) && sample.length > 1) return "string";
  if (extent.accepts("a b")) return "string";
  // So is free text between two equal signs, such as the slashes of a regular expression.
  if (/^\p{P}/u.test(sample) && extent.accepts(`${sample[0]}a b${sample[0]}`)) return "string";
  if (/^[-+.#]?\d/.test(sample) && !extent.accepts("x") && !extent.accepts("X")) return "number";
  if (isEnumeration(pattern)) return isKeyword(sample) ? "keyword" : "operator";
  if (/[\p{L}\p{N}]/u.test(sample) || [`${sample}a`, `${sample}A`, "a", "A"].some((each) => extent.accepts(each)))
    return "name";
  const isDelimited = sample.length > 1 && extent.accepts(`${sample[0]}a${sample.slice(1)}`);
  return isDelimited ? "string" : "operator";
}

/** Whether the pattern only lists its texts, as `"true" | "false"` does. */
function isEnumeration({ shape }: TokenPattern): boolean {
  return shape.kind === "text" || (shape.kind === "union" && shape.parts.every(isEnumeration));
}
