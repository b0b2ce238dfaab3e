import type { Slot } from "../../grammar/language.ts";
import type { Source, Span } from "../../text/source.ts";

/** The type of a gap in a pattern, which is the most general one that fits in its place. */
export const OPEN: string = "";

/** A `$n` in a template. The parser reads it like a token, as whatever its type allows. */
export interface InputGap {
  readonly start: number;
  readonly end: number;
  readonly index: number;
  /** Its type, in the names of the language that is parsed. */
  readonly slot: Slot;
}

/** A program, or a template with its escapes resolved. */
export interface Input {
  readonly text: string;
  /** In the order of the text; absent for a program. */
  readonly gaps?: readonly InputGap[];
  locate(start: number, end: number): Span;
}

export function programInput(source: Source): Input {
  return { text: source.text, locate: (start: number, end: number): Span => source.span(start, end) };
}

/** A gap as it is written. */
export function gapText({ text }: Input, { start, end }: InputGap): string {
  return text.slice(start, end);
}
