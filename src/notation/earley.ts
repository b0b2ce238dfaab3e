// Runs the notation's grammar with nearley. Its chart tells best what a text lacks, so the messages come from here.
import nearley from "nearley";
import { reserveMemory } from "../text/memory.ts";
import type { Lexeme } from "./lexer.ts";
import type { ParseOutcome } from "./lr.ts";

/** The parts of nearley's parser that its type declarations leave out. */
interface Internals {
  current: number;
  table: { states: { rule: nearley.Rule; dot: number; reference: number; isComplete: boolean }[] }[];
  reportError(): string;
  reportLexerError(thrown: unknown): string;
}

/** About what nearley keeps of its chart. */
const BYTES_PER_LEXEME: number = 2000;

class Stuck extends Error {}

export function parseWithNearley(rules: nearley.ParserRule[], start: string, lexemes: readonly Lexeme[]): ParseOutcome {
  let count = 0;
  const next = (): Lexeme | undefined => {
    reserveMemory(BYTES_PER_LEXEME);
    return lexemes[count++];
  };
  const lexer = { reset: (): void => {}, next, save: (): object => ({}) };
  const grammar = nearley.Grammar.fromCompiled({ ParserRules: rules, ParserStart: start });
  const parser = new nearley.Parser(grammar, { lexer: lexer as unknown as nearley.Lexer });
  const internals = parser as unknown as Internals;
  // Its own reports take long to make, and are written for the authors of grammars.
  internals.reportError = (): never => {
    throw new Stuck();
  };
  internals.reportLexerError = (thrown: unknown): never => {
    throw thrown;
  };
  try {
    parser.feed("");
    if (parser.results.length > 0) return { result: parser.results[0] };
  } catch (thrown) {
    if (!(thrown instanceof Stuck)) throw thrown;
  }
  const awaited = internals.table[internals.current].states
    .filter(({ dot, isComplete }) => dot > 0 && !isComplete)
    .sort((a, b) => a.reference - b.reference)
    .map(({ rule, dot }) => ({ symbol: rule.symbols[dot], inside: rule.name }));
  return {
    stuckAt: internals.current,
    awaited: internals.current === 0 ? [{ symbol: start, inside: start }] : awaited,
  };
}
