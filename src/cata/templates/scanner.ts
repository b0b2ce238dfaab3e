// The first step in reading a template: finds its gaps, repetitions and `${…}`, and leaves the target's text alone.
import { Failure } from "../../text/diagnostic.ts";
import { lastAtMost, type Span } from "../../text/source.ts";
import {
  badInsertion,
  outsideRepetition,
  rustRepetition,
  unclosedInsertion,
  unclosedRepetition,
} from "../macro-errors.ts";

export type Segment = Characters | GapSegment | Insertion | RepetitionSegment;

/** One character of the target's text. Its span is longer where it was escaped. */
export interface Characters {
  readonly kind: "text";
  readonly text: string;
  readonly span: Span;
}

/** `$1`, `$test` or `$x.2`. A lone `$` has the empty name. */
export interface GapSegment {
  readonly kind: "gap";
  readonly name: string;
  /** The index of a group's part, if the name is that of a fold's element. */
  readonly part?: number;
  readonly span: Span;
}

/** `${capital(name)}`. The functions come outermost first, and `file()` and `line()` have no argument. */
export interface Insertion {
  readonly kind: "insertion";
  readonly functions: readonly string[];
  readonly argument: GapSegment | undefined;
  readonly span: Span;
}

/** `$( body $| other $)`. Its span is that of the `$(`. */
export interface RepetitionSegment {
  readonly kind: "repetition";
  readonly body: Segment[];
  other?: Segment[];
  readonly span: Span;
}

const NAME: string = String.raw`\d+|[\p{L}_][\p{L}\p{M}\p{N}_]*`;
const PIECE: RegExp = new RegExp(String.raw`''|\$\$|\r\n?|\$[(|)]|\$\{[^{}\n\r]*\}?|\$(?:${NAME})?|[^]`, "uy");
const INSERTION: RegExp = new RegExp(
  String.raw`^\$\{\s*((?:\w+\s*\(\s*)*)(?:\$?(${NAME})(?:\.(\d+))?)?\s*((?:\)\s*)*)\}$`,
  "u",
);

/** `isGroupElement` tells the names after which `.2` means a part. */
export function scanTemplate({ source, start, end }: Span, isGroupElement: (name: string) => boolean): Segment[] {
  const text = source.text.slice(0, end);
  const top: Segment[] = [];
  const open: RepetitionSegment[] = [];
  for (let at = start; at < end; ) {
    PIECE.lastIndex = at;
    let [written] = PIECE.exec(text) as RegExpExecArray;
    const innermost = open.at(-1);
    const segments = innermost ? (innermost.other ?? innermost.body) : top;
    const name = written.slice(1);
    const part = written[0] === "$" && isGroupElement(name) ? /^\.(\d+)/.exec(text.slice(at + written.length)) : null;
    written += part?.[0] ?? "";
    const span = source.span(at, at + written.length);
    at = span.end;
    if (written === "''" || written === "$$") segments.push({ kind: "text", text: written[0], span });
    // A file's own kind of line end must not matter.
    else if (written[0] !== "$") segments.push({ kind: "text", text: written[0] === "\r" ? "\n" : written, span });
    else if (written[1] === "{") segments.push(insertionAt(span, written));
    else if (written === "$(") segments.push(open[open.push({ kind: "repetition", body: [], span }) - 1]);
    else if (written !== "$)" && written !== "$|") segments.push({ kind: "gap", name, part: indexIn(part?.[1]), span });
    else if (!innermost || (written === "$|" && innermost.other)) throw new Failure(outsideRepetition(span));
    else if (written === "$|") innermost.other = [];
    else open.pop();
  }
  const unclosed = open.at(-1)?.span;
  if (!unclosed) return top;
  throw new Failure(
    /\)[,;]?[*+?]/.test(text.slice(unclosed.end)) ? rustRepetition(unclosed) : unclosedRepetition(unclosed),
  );
}

function insertionAt(span: Span, written: string): Insertion {
  if (!written.endsWith("}")) throw new Failure(unclosedInsertion({ ...span, end: span.start + "${".length }));
  const [, opening, name, part, closing] = INSERTION.exec(written) ?? [];
  const functions = opening?.match(/\w+/g) ?? [];
  if (opening === undefined || functions.length !== closing.split(")").length - 1)
    throw new Failure(badInsertion(span));
  const argument: GapSegment | undefined =
    name === undefined ? undefined : { kind: "gap", name, part: indexIn(part), span };
  return { kind: "insertion", functions, argument, span };
}

function indexIn(number: string | undefined): number | undefined {
  return number === undefined ? undefined : Number(number) - 1;
}

/** The text of a template of a `.rw` file, and the places of its gaps, which are still to be given their types. */
export interface Unquoted {
  readonly text: string;
  readonly places: readonly { readonly start: number; readonly end: number }[];
  locate(start: number, end: number): Span;
}

/** Resolves `''` and `$$`, finds what `gap` matches, and makes line ends `\n` so that a file's own do not matter. */
export function unquote({ source, start, end }: Span, gap: RegExp, isQuoted: boolean = true): Unquoted {
  const places: { start: number; end: number }[] = [];
  // The offsets in the text after each character that was dropped.
  const dropped: number[] = [];
  const special = new RegExp(`${isQuoted ? "''|" : ""}\\$\\$|\\r\\n|(${gap.source})`, "gu");
  const text = source.text
    .slice(start, end)
    .replace(/\r(?!\n)/g, "\n")
    .replace(special, (written: string, isGap: string, offset: number): string => {
      const position = offset - dropped.length;
      if (isGap) places.push({ start: position, end: position + written.length });
      else dropped.push(position + 1);
      return isGap ? written : written[1];
    });
  const original = (offset: number): number => start + offset + lastAtMost(dropped, offset) + 1;
  return { text, places, locate: (from: number, to: number): Span => source.span(original(from), original(to)) };
}
