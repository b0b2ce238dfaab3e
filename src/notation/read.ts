import { type Diagnostic, Failure } from "../text/diagnostic.ts";
import type { Source, Span } from "../text/source.ts";
import { parseWithNearley } from "./earley.ts";
import { cutShort, laterVersion, tooManyWords } from "./errors.ts";
import { RULES } from "./grammar.ts";
import { type Lexeme, Lexer, lex } from "./lexer.ts";
import { LrParser } from "./lr.ts";
import { notationError } from "./mistakes.ts";
import { FORMAT_VERSION } from "./print.ts";
import type { TermSyntax, TreeSyntax } from "./syntax.ts";

type Start = "term" | "tree";

const MOST_ERRORS: number = 10;
const MOST_LEXEMES_IN_TERM: number = 2_000_000;
/** nearley takes kilobytes for each lexeme, so a longer text gets its one message from the LR parser. */
const LONGEST_FOR_NEARLEY: number = 1_000_000;
/** Such a message sees this many lexemes before the fault. */
const LEXEMES_OF_CONTEXT: number = 50;

const parsers: Partial<Record<Start, LrParser>> = {};

export function readTerm(source: Source, range: Span = source.span(0, source.text.length)): TermSyntax {
  const version = /^\/\/ banana-cata (\d\S*)/.exec(source.text);
  if (version && !(Number.isInteger(Number(version[1])) && Number(version[1]) <= FORMAT_VERSION)) {
    throw new Failure(laterVersion(source.span(0, version[0].length), version[1], FORMAT_VERSION));
  }
  try {
    return read(range, "term") as TermSyntax;
  } catch (thrown) {
    if (thrown instanceof Failure && isCutShort(source))
      throw new Failure(cutShort(source.span(source.text.trimEnd().length)));
    throw thrown;
  }
}

/** `reduce` writes its header first, and its closing bracket last, alone at the start of a line. */
function isCutShort({ name, text }: Source): boolean {
  const header = "// banana-cata ";
  if (!text.startsWith(header)) return name.endsWith(".cata") && header.startsWith(text);
  // A template may have a brace there too.
  return !(/^.*\s+\(\|/.test(text) ? /^\|\)/m : /^(\|\)|\{?\})/m).test(text);
}

export function readTree(source: Source): TreeSyntax {
  return read(source.span(0, source.text.length), "tree") as TreeSyntax;
}

function read(range: Span, start: Start): unknown {
  const lexer = new Lexer(range);
  let count = 0;
  const next = (): Lexeme | undefined => {
    const lexeme = lexer.next();
    if (lexeme && ++count > MOST_LEXEMES_IN_TERM && start === "term")
      throw new Failure(tooManyWords(lexeme.span, MOST_LEXEMES_IN_TERM));
    return lexeme;
  };
  parsers[start] ??= new LrParser(RULES, start);
  const outcome = parsers[start].parse(next);
  if ("result" in outcome) return outcome.result;
  if (range.end - range.start <= LONGEST_FOR_NEARLEY) throw new Failure(allErrors(range, start));
  const skipped = Math.max(0, outcome.stuckAt - LEXEMES_OF_CONTEXT);
  const lexemes = lex(range, skipped, outcome.stuckAt + 2);
  throw new Failure(notationError(range.source, lexemes, outcome.stuckAt - skipped, outcome.awaited));
}

/** After an error inside a declaration or a rule, reads again without it, to find the errors in the others too. */
function allErrors(range: Span, start: Start): Diagnostic[] {
  const errors: Diagnostic[] = [];
  for (let lexemes: Lexeme[] | undefined = lex(range); lexemes && errors.length < MOST_ERRORS; ) {
    const outcome = parseWithNearley(RULES, start, lexemes);
    if ("result" in outcome) break;
    const isFollowUp = errors.length > 0 && !outcome.awaited.some(({ inside }) => ITEMS.includes(inside));
    if (!isFollowUp) errors.push(notationError(range.source, lexemes, outcome.stuckAt, outcome.awaited));
    lexemes = isFollowUp ? undefined : withoutItem(lexemes, outcome.stuckAt);
  }
  return errors;
}

const ITEMS: readonly string[] = [
  "declaration",
  "declarations",
  "rule",
  "head",
  "fullHead",
  "symbol",
  "namedSymbol",
  "element",
  "repeated",
];

function withoutItem(lexemes: readonly Lexeme[], at: number): Lexeme[] | undefined {
  // The brace of a list is followed by a name and the separator, or by a group.
  const opensLanguage = (lexeme: Lexeme, i: number): boolean =>
    lexeme.text === "{" && lexemes[i + 2]?.type !== "string" && lexemes[i + 1]?.text !== "(";
  const before = lexemes.findLastIndex((lexeme, i) => i < at && (lexeme.text === ";" || opensLanguage(lexeme, i)));
  const end = lexemes.findIndex((lexeme, i) => i >= at && lexeme.text === ";");
  if (before < 0 || end < 0) return undefined;
  // The first rule has no ";" before it, and a cut from an earlier one would take the languages along.
  const cut = lexemes.slice(before + 1, end);
  const closesLanguage = (lexeme: Lexeme, i: number): boolean => lexeme.text === "}" && cut[i - 1]?.type !== "string";
  const leavesItem = cut.some(
    (lexeme, i) =>
      ["(|", "|)"].includes(lexeme.text) ||
      (lexeme.text === "->" && cut[i - 1]?.text === "}") ||
      closesLanguage(lexeme, i),
  );
  return leavesItem ? undefined : lexemes.toSpliced(before + 1, end - before);
}
