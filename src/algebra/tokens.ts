import { type Spelling, type Token, WHITESPACE } from "../grammar/language.ts";
import { decodeClass, decodeEscape, decodeString } from "../notation/strings.ts";
import type { PatternSyntax, StringSyntax, Word } from "../notation/syntax.ts";
import { hasCase } from "../regular/caseless.ts";
import { TokenPattern } from "../regular/pattern.ts";
import { Failure, mapAll } from "../text/diagnostic.ts";
import { backwardCounts, emptyToken, patternTooLarge, recursiveToken, unknownToken } from "./errors.ts";

const PATTERN_SIZE_LIMIT: number = 1_000_000;

export interface TokenSyntax {
  readonly name: Word;
  readonly pattern: PatternSyntax;
  /** Whether all its strings are, because its constant says so. */
  readonly isCaseless: boolean;
}

/** The tokens of one constant. Each stands alone afterwards, so it survives the removal of those that it names. */
export function buildTokens(definitions: ReadonlyMap<string, TokenSyntax>): Map<string, Token> {
  const built = new Map<string, TokenPattern>();
  const underway = new Set<string>();

  function named(reference: Word): TokenPattern {
    const definition = definitions.get(reference.text);
    if (!definition) throw new Failure(unknownToken(reference, definitions.keys()));
    if (underway.has(reference.text)) throw new Failure(recursiveToken(reference));
    underway.add(reference.text);
    try {
      const pattern = built.get(reference.text) ?? build(definition.pattern, definition.isCaseless);
      if (pattern.printed.length > PATTERN_SIZE_LIMIT)
        throw new Failure(patternTooLarge(definition.name, PATTERN_SIZE_LIMIT));
      built.set(reference.text, pattern);
      return pattern;
    } finally {
      underway.delete(reference.text);
    }
  }

  function build(syntax: PatternSyntax, isCaseless: boolean): TokenPattern {
    switch (syntax.kind) {
      case "reference":
        return named(syntax.word);
      case "string":
        return new TokenPattern({ kind: "text", ...spellingOf(syntax.word, isCaseless) });
      case "class":
        return new TokenPattern({ kind: "set", set: decodeClass(syntax.word) });
      case "escape": {
        const decoded = decodeEscape(syntax.word);
        return new TokenPattern(
          typeof decoded === "string" ? { kind: "text", text: decoded } : { kind: "set", set: decoded },
        );
      }
      case "repeat":
        return new TokenPattern({ kind: "repeat", body: build(syntax.body, isCaseless), ...countsOf(syntax.counts) });
      default:
        return new TokenPattern({ kind: syntax.kind, parts: syntax.parts.map((part) => build(part, isCaseless)) });
    }
  }

  return new Map(
    mapAll([...definitions.values()], ({ name }): [string, Token] => {
      const pattern = named(name);
      if (name.text !== WHITESPACE && pattern.regex.acceptsEmpty) throw new Failure(emptyToken(name));
      return [name.text, { pattern, span: name.span }];
    }),
  );
}

/** `isCaseless` marks the string even if it has no mark of its own. */
export function spellingOf(string: StringSyntax, isCaseless: boolean): Spelling {
  const text = decodeString(string);
  return (isCaseless || string.isCaseless) && hasCase(text) ? { text, isCaseless: true } : { text };
}

function countsOf({ text, span }: Word): { min: number; max: number } {
  if (text[0] !== "{") return { min: text === "+" ? 1 : 0, max: text === "?" ? 1 : Infinity };
  const numbers = text.slice(1, -1).split(",");
  const [min, max = min] = numbers.map((digits) => (digits.trim() ? Math.min(Number(digits), 2 ** 31) : Infinity));
  if (min > max) throw new Failure(backwardCounts(span));
  return { min, max };
}
