// A syntax error in a program may be the fault of a grammar that does not say what its author meant.
import { reachableFrom } from "../../grammar/chains.ts";
import { piecesOf, splitLiteral } from "../../grammar/hints/literal-hints.ts";
import { placeOfUse, undefinedNameHint, undefinedNamesOf } from "../../grammar/hints/name-hints.ts";
import { type Language, literalOf, literalsOf, type Production, WHITESPACE } from "../../grammar/language.ts";
import { formatSymbol } from "../../grammar/symbols.ts";
import type { Details, Note } from "../../text/diagnostic.ts";
import { enumerate, quote, withArticle } from "../../text/words.ts";
import type { Earley } from "../earley/earley.ts";
import type { Input } from "../tree/input.ts";
import { acceptableSymbols } from "./expected.ts";
import type { Watched } from "./keywords.ts";

/** How many characters before an error a literal is looked for. */
const WINDOW: number = 300;
/** Each trial parses the text again. */
const MOST_TRIALS: number = 3;
const MOST_NAMES: number = 4;

/** A token that the parser has read, or the word at which it is stuck. */
export interface RecentWord {
  readonly text: string;
  /** Whether the parser could take it as a literal. */
  readonly wasKeyword: boolean;
}

/** The undefined names that the stuck parser awaits, or that the text has just spelled as if they were keywords. */
export function undefinedNameNotes(earley: Earley, recent: readonly RecentWord[]): Note[] {
  const { language } = earley.tables.grammar;
  const awaited = acceptableSymbols(earley).flatMap(({ meaning }) => ("name" in meaning ? [meaning.name] : []));
  const names = undefinedNamesOf(language);
  const notes = names.flatMap((name): Note | Note[] => {
    const span = placeOfUse(language, name);
    if (recent.some(({ text }) => text === name))
      return { span, message: `nothing defines ${name}; to match the word itself, write it in quotes: "${name}"` };
    const message = `${name} could stand there, but nothing defines it; ${undefinedNameHint(name, [language])}`;
    return awaited.includes(name) ? { span, message } : [];
  });
  // A fragment of a language, run by itself, fails at the first word of a whole program.
  const needed = names.filter((name) => reachableFrom(language, startOf(earley)).has(name));
  if (notes.length > 0 || needed.length === 0 || earley.position.from > 0 || earley.input.gaps) return notes;
  const message = `nothing defines ${enumerate(needed.slice(0, MOST_NAMES), "or")}; if this language extends another, add that one with +`;
  return [{ span: placeOfUse(language, needed[0]), message }];
}

/** A recent word begins a production that cannot stand at its place: a macro, or one that the start never leads to. */
export function misplacedKeyword(earley: Earley, recent: readonly RecentWord[], watched: Watched | undefined): Note[] {
  const { language } = earley.tables.grammar;
  const start = startOf(earley);
  const reachable = reachableFrom(language, start);
  for (const { text, wasKeyword } of recent.toReversed()) {
    if (wasKeyword || !/\p{L}/u.test(text)) continue;
    const begun = [...language.productions.values()].filter(
      ({ symbols: [first] }) => first?.kind === "literal" && first.text === text,
    );
    if (begun.length !== 1) continue;
    const [{ key, nonterminal, span }] = begun;
    const subject = `${quote(text)} begins ${key}`;
    if (!reachable.has(nonterminal))
      return [{ span, message: `${subject}, but no production leads from ${start} to ${nonterminal}` }];
    // If the keyword is the word at fault, the message itself tells what is expected in its place.
    if (watched?.(begun[0]) && text !== recent.at(-1)?.text)
      return [{ span, message: `${subject}, but ${withArticle(nonterminal)} cannot stand at that place` }];
  }
  return [];
}

/** The slips of notation that leave a valid grammar, as far as they bear on what the stuck parser awaits or has found. */
export function notationSlips(earley: Earley, found: string): Note[] {
  const { language } = earley.tables.grammar;
  const acceptable = acceptableSymbols(earley).map(({ meaning }) => meaning);
  const notes = acceptable.flatMap((meaning): Note | Note[] => {
    if (meaning.kind === "literal" && isQuotedName(language, meaning.text)) {
      const message = `in quotes, ${quote(meaning.text)} is that very word; for the name ${meaning.text}, leave them out`;
      return { span: literalsOf(language).get(meaning.text)?.span, message };
    }
    const shape = meaning.kind === "token" ? meaning.pattern.shape : undefined;
    if (meaning.kind === "token" && shape?.kind === "text" && /\[.+\]/.test(shape.text)) {
      const message = `${meaning.name} matches only the text ${quote(shape.text)}; a pattern stands without quotes`;
      return { span: language.placeOf(meaning.name), message };
    }
    return [];
  });
  const awaits = (name: string): boolean => acceptable.some((each) => "name" in each && each.name === name);
  for (const { symbols, span } of literalsOf(language).has(found) ? [] : language.productions.values()) {
    const list = symbols.find(
      (each, i) =>
        each.kind === "list" && formatSymbol(each) === each.name + found && awaits(each.name) && symbols[i + 1],
    );
    if (list)
      notes.push({ span, message: `${formatSymbol(list)} is a list; to match the sign, write ${quote(found)}` });
  }
  const whitespace = language.tokens.get(WHITESPACE);
  if (
    whitespace &&
    /^[ \t\r\n]$/.test(found) &&
    !earley.tables.whitespace.admits(found) &&
    !literalsOf(language).has(found)
  )
    notes.push({ span: whitespace.span, message: `the whitespace $ does not match ${quote(found)}` });
  const start = startOf(earley);
  if (isEndless(language, start)) {
    const message = `no text is ${withArticle(start)}; add a production that ends the recursion`;
    notes.push({ span: language.placeOf(start), message });
  }
  return notes;
}

/**
 * The text has a literal with other spaces than the grammar's, as `unless (` for `"unless("`. That counts only if
 * `reach`, the offset at which a text stops being valid, passes the error once the literal is written as one.
 */
export function literalWithSpaces(
  language: Language,
  input: Input,
  error: number,
  reach: (input: Input) => number,
): Details | undefined {
  const from = Math.max(0, error - WINDOW);
  const window = input.text.slice(from, error + WINDOW);
  const candidates = [...literalsOf(language)].flatMap(([literal, production]) => {
    const pieces = piecesOf(literal);
    if (pieces.length === 0 || pieces[0] === literal) return [];
    const loosely = new RegExp(pieces.map((piece) => piece.replace(/[\\^$.*+?()[\]{}|]/, "\\$&")).join("\\s*"), "g");
    const match = [...window.matchAll(loosely)].findLast(({ index }) => from + index <= error);
    if (!match || window.startsWith(literal, match.index)) return [];
    return { literal, production, start: from + match.index, end: from + match.index + match[0].length };
  });
  const culprit = candidates
    .sort((a, b) => b.start - a.start || b.end - a.end)
    .slice(0, MOST_TRIALS)
    .find(({ literal, start, end }) => {
      const text = input.text.slice(0, start) + literal + input.text.slice(end);
      return reach({ ...input, text }) > Math.max(error + text.length - input.text.length, start + literal.length - 1);
    });
  if (!culprit) return undefined;
  const { literal, production, start, end } = culprit;
  const split = splitLiteral(literal);
  const message = `${quote(literal)} is one token, so the text must have exactly these characters`;
  return {
    notes: [{ span: input.locate(start, end), message }],
    help: split && `to leave the spaces open, write ${split} in ${production.key}`,
  };
}

/** Whether a literal spells a name that no production uses, and is not just the keyword of its namesake. */
function isQuotedName(language: Language, literal: string): boolean {
  if (!language.names.has(literal) || language.used.has(literal)) return false;
  if (language.starts.has(literal) || language.firsts.has(literal)) return false;
  return !language.productionsOf(literal).some(({ symbols }) => symbols.some((each) => literalOf(each) === literal));
}

function startOf({ tables, acceptRule }: Earley): string {
  const { meaning } = tables.grammar.symbols[acceptRule.rhs[0]];
  return "name" in meaning ? meaning.name : "";
}

/** Whether every derivation from `name` goes on for ever. */
function isEndless(language: Language, name: string): boolean {
  const endless = new Set(language.nonterminals.keys());
  const ends = ({ slots }: Production): boolean =>
    slots.every((slot) => !endless.has(slot.name) || (slot.kind === "list" && slot.repeat !== "+"));
  for (let before = Infinity; endless.size < before && endless.has(name); ) {
    before = endless.size;
    for (const each of endless) if (language.productionsOf(each).some(ends)) endless.delete(each);
  }
  return endless.has(name);
}
