import type { Slot } from "../../grammar/language.ts";
import type { Source, Span } from "../../text/source.ts";

/** The type name of a gap in a pattern. Such a gap takes the most general type that fits in its place. */
export const OPEN: string = "";

/** A `$n` in a template. The parser reads it like a token, as any symbol that its type allows. */
export interface InputGap {
  readonly start: number;
  readonly end: number;
  readonly index: number;
  /** Its type, in the names of the language that is parsed. */
  readonly slot: Slot;
  /** If its type is open, the names that it may stand for. By default these are all. */
  readonly among?: ReadonlySet<string>;
}

/** A program, or a template with its escapes resolved. */
export interface Input {
  readonly text: string;
  /** The gaps in text order. Absent for a program. */
  readonly gaps?: readonly InputGap[];
  /** Whether it is the template of a production's rule, whose gaps are that production's parts. */
  readonly isRule?: boolean;
  /** The span in the user's file for a range of `text`. */
  locate(start: number, end: number): Span;
}

export function programInput(source: Source): Input {
  return { text: source.text, locate: (start: number, end: number): Span => source.span(start, end) };
}

/** The gap as it is written, such as `$1`. */
export function gapText({ text }: Input, { start, end }: InputGap): string {
  return text.slice(start, end);
}
