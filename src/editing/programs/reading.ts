// Reads a program that may be half typed, and splits it into its tokens and comments.
import type { Language } from "../../grammar/language.ts";
import { parserFor } from "../../parser/parser.ts";
import type { Lexeme } from "../../parser/recovery/lexer.ts";
import type { Damage } from "../../parser/recovery/recovery.ts";
import { programInput } from "../../parser/tree/input.ts";
import { KIND, NODE_SIZE, type ParseTree } from "../../parser/tree/parse-tree.ts";
import type { Source } from "../../text/source.ts";

export interface Reading {
  /** The tree of the text, or of a repaired text if it has errors. Absent if parsing was too much work. */
  readonly tree: ParseTree | undefined;
  /** The tokens of the text in order, with the comments, which have no terminal. */
  readonly lexemes: readonly Lexeme[];
}

/** Where the tree does not say which tokens were read, the longest match is taken. */
export function readTolerantly(source: Source, language: Language, start: string): Reading {
  const { text } = source;
  const parser = parserFor(language);
  const input = programInput(source);
  const valid = parser.parseQuickly(input, start);
  const recovery = valid ? undefined : parser.recovery(input, start).run();
  const tree = valid ?? recovery?.tree();
  const damages: readonly Damage[] = recovery?.damages ?? [];
  const unclosed = recovery?.unclosed;
  const limit = unclosed?.start ?? text.length;
  const lexer = parser.lexer(input);
  const lexemes: Lexeme[] = [];

  /** Adds the comments of a range, and any tokens in it that the tree lacks. */
  const scan = (from: number, to: number): void => {
    for (let at = from; !isSpace(text, at, to); ) {
      const end = Math.min(lexer.skipSpace(at), to);
      for (const piece of parser.tables.whitespace.split(text.slice(at, end))) {
        const first = piece.search(/\S/);
        if (first >= 0) lexemes.push({ start: at + first, end: at + piece.trimEnd().length, terminal: undefined });
        at += piece.length;
      }
      const token = end < to ? lexer.next(end, to) : undefined;
      if (token?.terminal !== undefined) lexemes.push(token);
      at = token?.end ?? to;
    }
  };

  const leaves = tree ? leavesByStart(tree) : [];
  let done = 0;
  for (let at = 0; tree && at < limit; at++) {
    const node = leaves[at];
    if (node === 0 || at < done) continue;
    const token = { start: at, end: tree.end(node), terminal: ~tree.nodes[node + KIND] };
    if (token.end > limit || (damages.length > 0 && isWithin(damages, at) && !lexer.has(token))) continue;
    scan(done, at);
    lexemes.push(token);
    done = token.end;
  }
  scan(done, limit);
  if (unclosed) lexemes.push(unclosed);
  return { tree, lexemes };
}

/** For each offset, the leaf that starts there and is not empty, or 0. */
function leavesByStart(tree: ParseTree): Int32Array {
  const { nodes } = tree;
  const leaves = new Int32Array(tree.input.text.length + 1);
  for (let node = 0; node < nodes.length; node += NODE_SIZE)
    if (nodes[node + KIND] < 0 && !tree.isEmpty(node)) leaves[tree.start(node)] = node;
  return leaves;
}

function isWithin(damages: readonly Damage[], offset: number): boolean {
  return damages.some(({ start, end }) => start <= offset && offset < end);
}

/** Whether a range has only spaces, tabs and line ends, as most of those between two tokens do. */
function isSpace(text: string, from: number, to: number): boolean {
  for (let at = from; at < to; at++) if (text.charCodeAt(at) > 32) return false;
  return true;
}
