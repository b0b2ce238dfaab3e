// Splits a program into its tokens and comments.
import type { Language } from "../../grammar/language.ts";
import { parserFor } from "../../parser/parser.ts";
import { NO_MATCH, ScanPosition } from "../../parser/scan/position.ts";
import { compareTokens, type ScannedToken } from "../../parser/scan/token.ts";
import type { Tables } from "../../parser/tables/tables.ts";
import { programInput } from "../../parser/tree/input.ts";
import { KIND, NODE_SIZE, type ParseTree } from "../../parser/tree/parse-tree.ts";
import { codePointAt, widthOf } from "../../text/characters.ts";
import { Faults } from "../../text/diagnostic.ts";
import type { Source } from "../../text/source.ts";

/** A token, or a comment if it has no terminal. */
export interface Lexeme {
  readonly start: number;
  readonly end: number;
  readonly terminal?: number;
}

/** In the order of the text. Where there is no tree to say which tokens were read, the longest match is taken. */
export function lexemesOf(source: Source, language: Language, start: string): Lexeme[] {
  const parser = parserFor(language);
  const input = programInput(source);
  const tree = new Faults().attempt(() => parser.parse(input, start).tree);
  const position = new ScanPosition(parser.tables, input);
  const lexemes: Lexeme[] = [];
  let from = 0;
  for (const token of tree ? tokensOf(tree) : []) {
    scanBetween(parser.tables, position, from, token.start, lexemes);
    lexemes.push(token);
    from = token.end;
  }
  scanBetween(parser.tables, position, from, source.text.length, lexemes);
  return lexemes;
}

function tokensOf(tree: ParseTree): Lexeme[] {
  const { nodes } = tree;
  const tokens: Lexeme[] = [];
  for (let node = 0; node < nodes.length; node += NODE_SIZE) {
    if (nodes[node + KIND] < 0 && !tree.isEmpty(node) && tree.end(node) <= tree.input.text.length)
      tokens.push({ start: tree.start(node), end: tree.end(node), terminal: ~nodes[node + KIND] });
  }
  return tokens.sort((a, b) => a.start - b.start);
}

/** Adds the comments and the tokens of a range that the parser did not read. */
function scanBetween(tables: Tables, position: ScanPosition, from: number, to: number, lexemes: Lexeme[]): void {
  const { text } = position.input;
  for (let at = from; at < to; ) {
    position.moveTo(at * 2);
    const start = Math.min(position.start, to);
    const space = text.slice(at, start);
    for (const piece of /\S/.test(space) ? tables.whitespace.split(space) : []) {
      if (/\S/.test(piece))
        lexemes.push({ start: at + piece.search(/\S/), end: at + piece.trimEnd().length, terminal: undefined });
      at += piece.length;
    }
    if (start === to) return;
    let best: ScannedToken | undefined;
    for (const { id: terminal } of tables.grammar.scanned) {
      const token = { terminal, start, arrival: position.match(terminal, start) };
      if (token.arrival === NO_MATCH || token.arrival >> 1 > to) continue;
      if (!best || compareTokens(tables.grammar, token, best) > 0) best = token;
    }
    at = best ? best.arrival >> 1 : start + widthOf(codePointAt(text, start));
    if (best) lexemes.push({ start, end: at, terminal: best.terminal });
  }
}
