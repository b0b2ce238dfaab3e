// Patterns with only the operators that every lexer generator has: no difference, no counts, and no caseless string.
import { casesOf } from "../../regular/caseless.ts";
import { TOO_LARGE } from "../../regular/decide.ts";
import { TokenPattern } from "../../regular/pattern.ts";
import type { Span } from "../../text/source.ts";
import { countTooLarge, differenceTooLarge } from "../errors.ts";
import type { Job } from "../grammar/model.ts";
import { EMPTY_TEXT, oneOf, optional, repeated, sequence } from "./patterns.ts";
import { rangesOf } from "./ranges.ts";
import { viaAutomaton } from "./state-elimination.ts";

/** How often the body of a counted repetition is written out. */
const MAX_COPIES: number = 100;

export class PlainPatterns {
  /** The user's names for plain patterns. A token that names another holds that one's very pattern. */
  readonly names: Map<TokenPattern, string> = new Map();
  private readonly written: Map<TokenPattern, readonly [name: string, span: Span]> = new Map();
  private readonly known: Map<TokenPattern, TokenPattern | undefined> = new Map();

  constructor(private readonly job: Job) {
    for (const [name, { pattern, span }] of job.language.tokens)
      if (job.language.names.has(name) && !this.written.has(pattern)) this.written.set(pattern, [name, span]);
  }

  /** Undefined if the pattern matches no text. Where the result has to match more, a warning at `span` says so. */
  of(pattern: TokenPattern, span: Span): TokenPattern | undefined {
    if (this.known.has(pattern)) return this.known.get(pattern);
    const [name, place = span] = this.written.get(pattern) ?? [];
    const plain = this.convert(pattern, place);
    this.known.set(pattern, plain);
    if (name !== undefined && plain && !plain.regex.acceptsEmpty && !this.names.has(plain)) this.names.set(plain, name);
    return plain;
  }

  private convert(pattern: TokenPattern, span: Span): TokenPattern | undefined {
    const { shape } = pattern;
    switch (shape.kind) {
      case "text":
        return shape.isCaseless ? sequence(...Array.from(shape.text, (each) => oneOf(casesOf(each).ranges))) : pattern;
      case "set":
        return shape.set.propertyNames.length > 0 || rangesOf(shape.set).inside.length > 0 ? pattern : undefined;
      case "sequence":
      case "union": {
        const parts = shape.parts.flatMap((part) => this.of(part, span) ?? []);
        if (parts.length < (shape.kind === "union" ? 1 : shape.parts.length)) return undefined;
        return parts.length === 1 ? parts[0] : new TokenPattern({ kind: shape.kind, parts });
      }
      case "repeat": {
        const body = this.of(shape.body, span);
        if (!body) return shape.min === 0 ? EMPTY_TEXT : undefined;
        return this.counted(body, shape.min, shape.max, span);
      }
      case "difference": {
        const exact = viaAutomaton(pattern);
        if (exact !== TOO_LARGE) return exact;
        this.job.warnings.push(differenceTooLarge(span, this.job.tool));
        return this.of(shape.parts[0], span);
      }
    }
  }

  private counted(body: TokenPattern, min: number, max: number, span: Span): TokenPattern {
    if (max === Infinity && min <= 1) return this.loop(body, min === 1);
    if ((max === Infinity ? min : max) > MAX_COPIES) {
      this.job.warnings.push(countTooLarge(span, this.job.tool, MAX_COPIES));
      return this.loop(body, min > 0);
    }
    const parts =
      max === Infinity
        ? [...Array(min - 1).fill(body), this.loop(body, true)]
        : [...Array(min).fill(body), ...Array(max - min).fill(optional(body))];
    return parts.length > 1 ? new TokenPattern({ kind: "sequence", parts }) : (parts[0] ?? EMPTY_TEXT);
  }

  /** ANTLR refuses a loop whose body matches the empty text. */
  private loop(body: TokenPattern, isNonEmpty: boolean): TokenPattern {
    if (!body.regex.acceptsEmpty)
      return new TokenPattern({ kind: "repeat", body, min: Number(isNonEmpty), max: Infinity });
    return repeated(this.nonEmpty(body) ?? EMPTY_TEXT, 0);
  }

  /** A plain pattern without its empty text. */
  nonEmpty(pattern: TokenPattern): TokenPattern | undefined {
    const { shape } = pattern;
    if (!pattern.regex.acceptsEmpty) return pattern;
    if (shape.kind === "repeat") {
      const body = this.nonEmpty(shape.body);
      return body && shape.max === Infinity ? repeated(body, 1) : body;
    }
    if (!("parts" in shape)) return undefined;
    // A sequence has some first part that is not empty.
    const parts = shape.parts.flatMap((part, i) => {
      const first = this.nonEmpty(part);
      return !first ? [] : shape.kind === "union" ? first : sequence(first, ...shape.parts.slice(i + 1));
    });
    return parts.length > 1 ? new TokenPattern({ kind: "union", parts }) : parts[0];
  }
}
