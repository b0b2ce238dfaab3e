import { codePointAt, widthOf } from "../text/characters.ts";
import { quote } from "../text/words.ts";
import { Automaton, DEAD, START } from "./automaton.ts";
import { regexOfSpelling } from "./caseless.ts";
import type { CharSet } from "./charset.ts";
import { difference, EMPTY, oneOf, type Regex, repeat, sequence, union } from "./regex.ts";

/** The operators of patterns, over parts of type `Part`. */
export type PatternOver<Part> =
  | { readonly kind: "text"; readonly text: string; readonly isCaseless?: boolean }
  | { readonly kind: "set"; readonly set: CharSet }
  | { readonly kind: "sequence" | "union" | "difference"; readonly parts: readonly Part[] }
  | { readonly kind: "repeat"; readonly body: Part; readonly min: number; readonly max: number };

/** A token's pattern as its author wrote it, with the patterns of the tokens that it names filled in. */
export class TokenPattern {
  /** The texts that the pattern matches. */
  readonly regex: Regex;
  /**
   * The regex whose longest match decides where a token ends: the leftmost operand of a difference, or else `regex`. So
   * `[a-z]+ - "if"` does not match at all in `if`, rather than matching its `i`.
   */
  readonly extent: Regex;
  readonly printed: string;
  private automaton: Automaton | undefined;

  constructor(readonly shape: PatternOver<TokenPattern>) {
    this.regex = compile(shape);
    this.extent = shape.kind === "difference" ? shape.parts[0].extent : this.regex;
    this.printed = print(shape);
  }

  get hasCaseless(): boolean {
    const { shape } = this;
    if (shape.kind === "text" || shape.kind === "set") return shape.kind === "text" && Boolean(shape.isCaseless);
    return (shape.kind === "repeat" ? [shape.body] : shape.parts).some((part) => part.hasCaseless);
  }

  /** The end of the token that begins at `start` and ends by `limit`, or -1 if there is none. */
  match(text: string, start: number, limit: number): number {
    this.automaton ??= new Automaton([this.extent, this.regex]);
    let end = -1;
    for (let at = start, state = START; at < limit && state !== DEAD; ) {
      const codePoint = codePointAt(text, at);
      state = this.automaton.next(state, codePoint);
      at += widthOf(codePoint);
      const { accepted } = this.automaton.states[state];
      if (accepted[0] === 0) end = accepted.length > 1 ? at : -1;
    }
    return end;
  }
}

function compile(shape: PatternOver<TokenPattern>): Regex {
  switch (shape.kind) {
    case "text":
      return regexOfSpelling(shape);
    case "set":
      return oneOf(shape.set);
    case "sequence":
      return shape.parts.reduceRight((rest, part) => sequence(part.regex, rest), EMPTY);
    case "union":
      return union(shape.parts.map((part) => part.regex));
    case "difference":
      return difference(shape.parts[0].regex, union(shape.parts.slice(1).map((part) => part.regex)));
    case "repeat":
      return repeat(shape.body.regex, shape.min, shape.max);
  }
}

const LOOSEST_FIRST: readonly string[] = ["difference", "union", "sequence", "repeat", "text", "set"];

function print(shape: PatternOver<TokenPattern>): string {
  const operand = (part: TokenPattern): string =>
    LOOSEST_FIRST.indexOf(part.shape.kind) > LOOSEST_FIRST.indexOf(shape.kind) ? part.printed : `(${part.printed})`;
  switch (shape.kind) {
    case "text":
      return (shape.isCaseless ? "@caseless " : "") + quote(shape.text);
    case "set":
      return shape.set.printed;
    case "sequence":
      return shape.parts.map(operand).join(" ");
    case "union":
      return shape.parts.map(operand).join(" | ");
    case "difference":
      return shape.parts.map(operand).join(" - ");
    case "repeat":
      return operand(shape.body) + printCounts(shape.min, shape.max);
  }
}

function printCounts(min: number, max: number): string {
  if (max === Infinity) return ["*", "+"][min] ?? `{${min},}`;
  if (min === 0 && max === 1) return "?";
  return min === max ? `{${min}}` : `{${min},${max}}`;
}
