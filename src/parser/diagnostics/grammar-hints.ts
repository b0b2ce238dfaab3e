// Notes for a syntax error that may be the fault of the grammar, because it does not say what its author meant.

import { reachableFrom } from "../../grammar/chains.ts";
import { piecesOf, splitLiteral } from "../../grammar/hints/literal-hints.ts";
import { placeOfUse, undefinedNameHint, undefinedNamesOf } from "../../grammar/hints/name-hints.ts";
import { type Language, literalOf, literalsOf, type Production, WHITESPACE } from "../../grammar/language.ts";
import { spellingsIn } from "../../grammar/lexical.ts";
import { formatSymbol } from "../../grammar/symbols.ts";
import { isSpelledAt, keyOfSpelling, spells } from "../../regular/caseless.ts";
import type { Details, Note } from "../../text/diagnostic.ts";
import { enumerate, quote, withArticle } from "../../text/words.ts";
import type { Earley } from "../earley/earley.ts";
import type { Watched } from "../tables/watched-keywords.ts";
import type { Input } from "../tree/input.ts";
import { acceptableSymbols } from "./expected.ts";

/** How many characters around an error are searched for a literal. */
const WINDOW: number = 300;
/** The trials are limited because each one parses the whole text again. */
const MAX_TRIALS: number = 3;
const MAX_NAMES: number = 4;

/** A token that the parser has read, or the word at which it is stuck. */
export interface RecentWord {
  readonly text: string;
  /** Whether the parser could take it as a literal. */
  readonly wasKeyword: boolean;
}

/**
 * Notes on the undefined names that the stuck parser awaits, or that the text has just used as if they were keywords.
 */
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
  // An extension that is run without its base language fails at the first word of a program.
  const needed = names.filter((name) => reachableFrom(language, startOf(earley)).has(name));
  if (notes.length > 0 || needed.length === 0 || earley.position.from > 0 || earley.input.gaps) return notes;
  const message = `nothing defines ${enumerate(needed.slice(0, MAX_NAMES), "or")}; if this language extends another, add that one with +`;
  return [{ span: placeOfUse(language, needed[0]), message }];
}

/**
 * A note for a recent word that begins a production which cannot stand there. That production is a macro, or one that
 * cannot be reached from the start.
 */
export function misplacedKeyword(earley: Earley, recent: readonly RecentWord[], watched: Watched | undefined): Note[] {
  const { language } = earley.tables.grammar;
  const start = startOf(earley);
  const reachable = reachableFrom(language, start);
  for (const { text, wasKeyword } of recent.toReversed()) {
    if (wasKeyword || !/\p{L}/u.test(text)) continue;
    const begun = [...language.productions.values()].filter(
      ({ symbols: [first] }) => first?.kind === "literal" && spells(first, text),
    );
    if (begun.length !== 1 || begun[0].isGroup) continue;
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

/**
 * Notes on mistakes of notation that still leave a valid grammar, such as a name or a pattern in quotes. Only those
 * that bear on what the stuck parser awaits or has found are reported.
 */
export function notationMistakes(earley: Earley, found: string): Note[] {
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
  if (isUnproductive(language, start)) {
    const message = `no text is ${withArticle(start)}; add a production that ends the recursion`;
    notes.push({ span: language.placeOf(start), message });
  }
  return notes;
}

/**
 * Finds a literal that the text writes with other spaces than the grammar does, such as `unless (` for `"unless("`. It
 * counts only if writing the literal exactly gets the parser past the error. `reach` gives the offset of a text's
 * error.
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
    const isCaseless = spellingsIn(language).has(keyOfSpelling({ text: literal, isCaseless: true }));
    const loosely = new RegExp(
      pieces.map((piece) => piece.replace(/[\\^$.*+?()[\]{}|]/, "\\$&")).join("\\s*"),
      isCaseless ? "gi" : "g",
    );
    const match = [...window.matchAll(loosely)].findLast(({ index }) => from + index <= error);
    if (!match || isSpelledAt({ text: literal, isCaseless }, window, match.index)) return [];
    return { literal, production, start: from + match.index, end: from + match.index + match[0].length };
  });
  const culprit = candidates
    .sort((a, b) => b.start - a.start || b.end - a.end)
    .slice(0, MAX_TRIALS)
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

/**
 * Whether a literal spells a name that no production uses, and is not just a keyword in that name's own productions.
 */
function isQuotedName(language: Language, literal: string): boolean {
  if (!language.names.has(literal) || language.used.has(literal)) return false;
  if (language.starts.has(literal) || language.firsts.has(literal)) return false;
  return !language.productionsOf(literal).some(({ symbols }) => symbols.some((each) => literalOf(each) === literal));
}

function startOf({ tables, acceptRule }: Earley): string {
  const { meaning } = tables.grammar.symbols[acceptRule.rhs[0]];
  return "name" in meaning ? meaning.name : "";
}

/** Whether `name` derives no text, because every derivation from it goes on for ever. */
function isUnproductive(language: Language, name: string): boolean {
  const endless = new Set(language.nonterminals.keys());
  const ends = ({ slots }: Production): boolean =>
    slots.every((slot) => !endless.has(slot.name) || (slot.kind === "list" && slot.repeat !== "+"));
  for (let before = Infinity; endless.size < before && endless.has(name); ) {
    before = endless.size;
    for (const each of endless) if (language.productionsOf(each).some(ends)) endless.delete(each);
  }
  return endless.has(name);
}
