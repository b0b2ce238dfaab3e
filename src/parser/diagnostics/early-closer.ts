// A closing bracket too many ends its construct early. If the text after it fits outside that construct too, the parser
// notices only at the bracket that was meant to close it. The indentation shows where the two part ways.
import type { Note } from "../../text/diagnostic.ts";
import { quote } from "../../text/words.ts";
import { EDGE_SIZE, SYMBOL, TOKEN_START } from "../earley/chart.ts";
import type { Earley } from "../earley/earley.ts";

/**
 * For a parser that is stuck at a bracket which closes nothing: a note at the last outermost bracket before it whose
 * line is indented more than that of its partner. The chart must not have the edges of any trial yet.
 */
export function earlyCloserNotes({ chart, input, position, tables }: Earley): Note[] {
  const { text } = input;
  const { language, symbols } = tables.grammar;
  const pairs = language.declared.flatMap(({ symbols: own }) => {
    const [first, last] = [own[0], own.at(-1)].map((each) => (each?.kind === "literal" ? each.text : undefined));
    const isPair = own.length > 2 && first && last && first !== last && !/[\p{L}\p{N}]/u.test(first + last);
    return isPair && text.startsWith(last, position.start) ? { opener: first, closer: last } : [];
  });
  if (pairs.length === 0) return [];
  const { closer } = pairs[0];
  const open: { start: number; literal: string }[] = [];
  let notes: Note[] = [];
  for (let edge = EDGE_SIZE, done = 0; edge < chart.edges.length; edge += EDGE_SIZE) {
    const { meaning } = symbols[chart.edges.data[edge + SYMBOL]];
    const start = chart.edges.data[edge + TOKEN_START];
    if (meaning.kind !== "literal" || start < done) continue;
    const literal = meaning.text;
    if (literal !== closer && !pairs.some(({ opener }) => opener === literal)) continue;
    done = chart.tokenEnd(edge);
    if (literal !== closer) {
      open.push({ start, literal });
      continue;
    }
    const partner = open.pop();
    // Then this literal also stands without a partner, and counting tells nothing.
    if (!partner) return [];
    // The test of the line end keeps a text that is one long line from being searched again for each pair.
    if (open.length > 0 || !/[\n\r]/.test(text.slice(partner.start, start))) continue;
    if (indentationAt(text, start) <= indentationAt(text, partner.start)) continue;
    const message = `perhaps this ${quote(closer)} is one too many, or lacks its own ${quote(partner.literal)}`;
    notes = [
      { span: input.locate(start, done), message },
      {
        span: input.locate(partner.start, partner.start + partner.literal.length),
        message: "as it is, it closes this",
      },
    ];
  }
  return open.length === 0 ? notes : [];
}

/** The number of spaces and tabs at the start of the line that holds `offset`. */
function indentationAt(text: string, offset: number): number {
  let start = offset;
  while (start > 0 && text[start - 1] !== "\n" && text[start - 1] !== "\r") start--;
  let end = start;
  while (text[end] === " " || text[end] === "\t") end++;
  return end - start;
}
