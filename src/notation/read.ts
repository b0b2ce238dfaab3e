import nearley from "nearley";
import { type Diagnostic, Failure } from "../text/diagnostic.ts";
import { reserveMemory } from "../text/memory.ts";
import type { Source, Span } from "../text/source.ts";
import { cutShort, laterVersion, notAsPrinted } from "./errors.ts";
import { grammarFor } from "./grammar.ts";
import { type Lexeme, lex } from "./lexer.ts";
import { type Awaited, notationError } from "./mistakes.ts";
import { readPlainLanguage } from "./plain-language.ts";
import { FORMAT_VERSION } from "./print.ts";
import { readPrintedTree } from "./printed-tree.ts";
import type { Term, TreeSyntax } from "./syntax.ts";

const MOST_ERRORS: number = 10;
/** A longer tree is left to the reader of printed trees alone, which takes far less memory. */
const LONGEST_FREE_TREE: number = 1_000_000;

export function readTerm(source: Source, range: Span = source.span(0, source.text.length)): Term {
  const version = /^\/\/ banana-cata (\d\S*)/.exec(source.text);
  if (version && !(Number(version[1]) <= FORMAT_VERSION)) {
    throw new Failure(laterVersion(source.span(0, version[0].length), version[1], FORMAT_VERSION));
  }
  try {
    const quick = parse(lex(range, readPlainLanguage), "term");
    return "result" in quick ? (quick.result as Term) : readAnyTerm(range);
  } catch (thrown) {
    if (thrown instanceof Failure && isCutShort(source))
      throw new Failure(cutShort(source.span(source.text.trimEnd().length)));
    throw thrown;
  }
}

/** By the grammar alone, from which all messages come. */
export function readAnyTerm(range: Span): Term {
  return read(range, "term") as Term;
}

/** `reduce` writes its header first, and its closing bracket last, alone at the start of a line. */
function isCutShort({ name, text }: Source): boolean {
  const header = "// banana-cata ";
  if (!text.startsWith(header)) return name.endsWith(".cata") && header.startsWith(text);
  // A template may have a brace there too.
  return !(/^.*\s+\(\|/.test(text) ? /^\|\)/m : /^(\|\)|\{?\})/m).test(text);
}

export function readTree(source: Source): TreeSyntax {
  const printed = readPrintedTree(source);
  if (!("stuckAt" in printed)) return printed;
  if (source.text.length <= LONGEST_FREE_TREE) return readAnyTree(source);
  throw new Failure(notAsPrinted(source.span(printed.stuckAt), printed.expected, LONGEST_FREE_TREE));
}

export function readAnyTree(source: Source): TreeSyntax {
  return read(source.span(0, source.text.length), "tree") as TreeSyntax;
}

/** After an error inside a declaration or a rule, reads again without it, to find the errors in the others too. */
function read(range: Span, start: "term" | "tree"): unknown {
  const errors: Diagnostic[] = [];
  for (let lexemes: Lexeme[] | undefined = lex(range); lexemes && errors.length < MOST_ERRORS; ) {
    const outcome = parse(lexemes, start);
    if ("result" in outcome) {
      if (errors.length === 0) return outcome.result;
      break;
    }
    const isFollowUp = errors.length > 0 && !outcome.awaited.some(({ inside }) => ITEMS.includes(inside));
    if (!isFollowUp) errors.push(notationError(range.source, lexemes, outcome.stuckAt, outcome.awaited));
    lexemes = isFollowUp ? undefined : withoutItem(lexemes, outcome.stuckAt);
  }
  throw new Failure(errors);
}

const ITEMS: readonly string[] = ["declaration", "declarations", "rule", "head", "fullHead", "symbol", "repeated"];

function withoutItem(lexemes: readonly Lexeme[], at: number): Lexeme[] | undefined {
  const opensLanguage = (lexeme: Lexeme, i: number): boolean =>
    lexeme.text === "{" && lexemes[i + 2]?.type !== "string";
  const before = lexemes.findLastIndex((lexeme, i) => i < at && (lexeme.text === ";" || opensLanguage(lexeme, i)));
  const end = lexemes.findIndex((lexeme, i) => i >= at && lexeme.text === ";");
  if (before < 0 || end < 0) return undefined;
  // The first rule has no ";" ahead of it, and a cut from an earlier one would take the languages along.
  const cut = lexemes.slice(before + 1, end);
  const closesLanguage = (lexeme: Lexeme, i: number): boolean => lexeme.text === "}" && cut[i - 1]?.type !== "string";
  const leavesItem = cut.some((lexeme, i) => ["(|", "|)", "->"].includes(lexeme.text) || closesLanguage(lexeme, i));
  return leavesItem ? undefined : lexemes.toSpliced(before + 1, end - before);
}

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

function parse(
  lexemes: readonly Lexeme[],
  start: "term" | "tree",
): { result: unknown } | { stuckAt: number; awaited: Awaited[] } {
  let next = 0;
  const take = (): Lexeme | undefined => {
    reserveMemory(BYTES_PER_LEXEME);
    return lexemes[next++];
  };
  const lexer = { reset: (): void => {}, next: take, save: (): object => ({}) };
  const parser = new nearley.Parser(grammarFor(start), { lexer: lexer as unknown as nearley.Lexer });
  const internals = parser as unknown as Internals;
  // Its own report takes long to make, and is written for the authors of grammars.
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
