import { AFTER_LINE, boundaryOf } from "../../grammar/guards.ts";
import { codePointAt, widthOf } from "../../text/characters.ts";
import { isUnterminated } from "../diagnostics/fix-hints.ts";
import { NO_MATCH, ScanPosition } from "../scan/position.ts";
import type { Scanner } from "../scan/scanner.ts";
import { compareTokens, type ScannedToken } from "../scan/token.ts";
import type { Tables } from "../tables/tables.ts";
import type { Input } from "../tree/input.ts";

/** A token, or else a comment or a character that begins no token. */
export interface Lexeme {
  readonly start: number;
  readonly end: number;
  readonly terminal?: number;
}

/** Finds tokens without a parser, for the parts of a text in which no parser can say which tokens to expect. */
export class Lexer {
  private readonly position: ScanPosition;

  constructor(
    private readonly tables: Tables,
    private readonly scanner: Scanner,
    private readonly input: Input,
  ) {
    this.position = new ScanPosition(tables, input);
  }

  /** The end of the whitespace that begins at `from`. */
  skipSpace(from: number): number {
    this.position.moveTo(from * 2);
    return this.position.start;
  }

  /** All the tokens that match after the whitespace at `from`. The end of the text is one too. */
  tokensAfter(from: number): ScannedToken[] {
    const { position, scanner, tables } = this;
    position.moveTo(from * 2);
    const found = scanner.scanAll(position)?.terminals;
    if (found)
      return found.flatMap((id) =>
        tables.isOmitted[id] ? [] : { terminal: id, start: scanner.starts[id], arrival: scanner.arrivals[id] },
      );
    return tables.grammar.symbols.flatMap(({ id, spacing }) => {
      const start = tables.isTerminal[id] && !tables.isOmitted[id] ? position.startFor(spacing) : NO_MATCH;
      const arrival = start === NO_MATCH ? NO_MATCH : position.match(id, start);
      return arrival === NO_MATCH ? [] : { terminal: id, start, arrival };
    });
  }

  /**
   * The longest token after `from` that ends by `limit`, or else one character. Undefined if only whitespace is left.
   * A literal wins over a token of several lines, since a `}` would else begin the rest of a template string.
   */
  next(from: number, limit: number = this.input.text.length): Lexeme | undefined {
    const tokens = this.tokensAfter(from);
    const { start } = this.position;
    if (start >= limit) return undefined;
    const isOutdone = (token: ScannedToken): boolean =>
      !this.isLiteral(token) &&
      boundaryOf(this.input.text, start, token.arrival >> 1) === AFTER_LINE &&
      tokens.some((each) => this.isLiteral(each));
    let best: ScannedToken | undefined;
    for (const token of tokens) {
      const fits = token.start === start && token.arrival >> 1 <= limit && !isOutdone(token);
      if (fits && (!best || compareTokens(this.tables.grammar, token, best) > 0)) best = token;
    }
    const end = best ? best.arrival >> 1 : start + widthOf(codePointAt(this.input.text, start));
    return { start, end, terminal: best?.terminal };
  }

  /** Whether the text really has this token, which a repair may have made up. */
  has({ start, end, terminal }: Required<Lexeme>): boolean {
    this.position.moveTo(start * 2);
    return this.tables.isTerminal[terminal] === 1 && this.position.match(terminal, start) >> 1 === end;
  }

  /** The comment or the token that begins at `start` and is still open when the text ends, unless a literal stands there. */
  unclosedAt(start: number): Lexeme | undefined {
    const { text } = this.input;
    const { whitespace, grammar } = this.tables;
    const rest = { start, end: text.length };
    if (whitespace.openedAt(text, start, text.length) || isUnterminated(whitespace.piece, text, start)) return rest;
    const token = grammar.scanned.find(
      ({ meaning }) => meaning.kind === "token" && isUnterminated(meaning.pattern.regex, text, start),
    );
    if (!token || this.tokensAfter(start).some((each) => this.isLiteral(each))) return undefined;
    return { ...rest, terminal: token.id };
  }

  private isLiteral({ terminal }: ScannedToken): boolean {
    return this.tables.grammar.symbols[terminal].meaning.kind === "literal";
  }
}
