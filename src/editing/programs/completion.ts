// Offers the keywords of macros where the parser could read them next, each with the rest of its production.
import type { Transformation } from "../../cata/transformation.ts";
import type { GrammarSymbol, Language, Production } from "../../grammar/language.ts";
import { isTightLiteral } from "../../grammar/lexical.ts";
import { dotsAfter } from "../../parser/diagnostics/keywords.ts";
import { parserFor } from "../../parser/parser.ts";
import { programInput } from "../../parser/tree/input.ts";
import { Source } from "../../text/source.ts";
import type { Completion, SnippetPart } from "../file-kind.ts";
import { isKeyword } from "./colours.ts";
import { isMacro, type ProgramTerm } from "./term.ts";

const WORD_CHARACTER: RegExp = /[\p{L}\p{N}_]/u;
/** No keyword is longer than this. */
const LONGEST_WORD: number = 200;

export function completions(source: Source, offset: number, { transformation, start }: ProgramTerm): Completion[] {
  const { source: language } = transformation;
  const parser = parserFor(language);
  const { grammar } = parser.tables;
  const keywords = grammar.scanned.flatMap(({ id, spacing, meaning }) =>
    meaning.kind === "literal" && isKeyword(meaning.text) ? { id, spacing, text: meaning.text } : [],
  );
  const from = wordStart(source.text, offset, keywords);
  const recovery = parser
    .recovery(programInput(new Source(source.name, source.text.slice(0, from))), start, true)
    .run();
  // After a stray quote, the cursor is probably in a string.
  const damage = recovery.damages.at(-1);
  if (!recovery.reachedEnd || (damage?.isLarge && damage.error >= source.lineAt(offset).start)) return [];
  const { earley } = recovery;
  const span = source.span(from, offset + (/^[\p{L}\p{N}_]*/u.exec(source.text.slice(offset))?.[0].length ?? 0));
  const isOffered = offeredIn(transformation);
  const found = new Map<string, Completion>();
  recovery.visitEnds(() => {
    for (const { id, spacing, text } of keywords) {
      if (!earley.accepts(id) || earley.position.startFor(spacing) !== from) continue;
      for (const dot of dotsAfter(earley, id, earley.column).sort((a, b) => a - b)) {
        const { production, firstDot } = grammar.rules[grammar.ruleAt[dot]];
        if (!production || !isOffered(production)) continue;
        const snippet = snippetOf(language, production, dot - firstDot - 1);
        // Twin productions, such as those for an open and a closed statement, differ only in the types of their parts.
        const shape = JSON.stringify(snippet.map((part) => (typeof part === "string" ? part : 0)));
        const detail = snippet.map((part) => (typeof part === "string" ? part : part.placeholder)).join("");
        if (!found.has(shape)) found.set(shape, { label: text, detail, category: "keyword", span, snippet });
      }
    }
  });
  return [...found.values()].sort((a, b) => a.label.localeCompare(b.label, "en"));
}

/** A term without macros is a language of the user's own, so all its keywords are of interest. */
function offeredIn(transformation: Transformation): (production: Production) => boolean {
  const hasMacros = [...transformation.rules.values()].some(({ isIdentity }) => !isIdentity);
  return (production: Production): boolean => !hasMacros || isMacro(transformation, production);
}

/** The start of the word that is being typed. It takes in the signs that a keyword such as `@memo` has. */
function wordStart(text: string, offset: number, keywords: readonly { readonly text: string }[]): number {
  const before = text.slice(Math.max(0, offset - LONGEST_WORD), offset);
  const word = /[\p{L}\p{N}_]*$/u.exec(before)?.[0] ?? "";
  for (let i = 0; i < before.length - word.length; i++) {
    const typed = before.slice(i);
    const isInWord = i > 0 && WORD_CHARACTER.test(before[i - 1]) && WORD_CHARACTER.test(before[i]);
    if (!isInWord && keywords.some((keyword) => keyword.text.startsWith(typed))) return offset - typed.length;
  }
  return offset - word.length;
}

/** A literal or a placeholder, and whether it follows the one before without a space. */
interface Word {
  readonly part: SnippetPart;
  readonly isTight: boolean;
}

/** The symbols of a production from the index `from` on. */
function snippetOf(language: Language, production: Production, from: number): SnippetPart[] {
  const words = wordsOf(language, production, from);
  const parts: SnippetPart[] = [];
  for (const [i, { part, isTight }] of words.entries()) {
    const pieces = i === 0 || isTight ? [part] : [" ", part];
    for (const piece of pieces) {
      const last = parts.at(-1);
      if (typeof piece === "string" && typeof last === "string") parts[parts.length - 1] = last + piece;
      else parts.push(piece);
    }
  }
  return parts;
}

/** `inner` names the one part of a production that stands for a part of another. */
function wordsOf(language: Language, production: Production, from: number = 0, inner?: string): Word[] {
  const words: Word[] = [];
  let slot = 0;
  for (const [i, symbol] of production.symbols.entries()) {
    const name = symbol.kind === "literal" ? undefined : (inner ?? production.partNames[slot++]);
    const [first, ...rest] = i < from ? [] : wordsOfSymbol(language, symbol, name, inner === undefined);
    if (!first) continue;
    const isTight =
      symbol.spacing === "glued" ||
      (symbol.spacing === "free" &&
        (production.marks[i] === "tight" || isTightPair(language, words.at(-1)?.part, first.part)));
    words.push({ part: first.part, isTight }, ...rest);
  }
  return words;
}

function wordsOfSymbol(language: Language, symbol: GrammarSymbol, name: string | undefined, opens: boolean): Word[] {
  if (symbol.kind === "literal") return [{ part: symbol.text, isTight: false }];
  // An optional group is left out. Its keyword is offered in its turn.
  if (symbol.kind === "list" && symbol.group) {
    const isLeftOut = symbol.repeat === "?" || (symbol.repeat === "*" && symbol.group.symbols[0].kind === "literal");
    return isLeftOut ? [] : wordsOf(language, symbol.group);
  }
  // A part that can only be something in brackets, such as a block, comes with its brackets.
  const [only, ...others] = symbol.kind === "name" && opens ? language.productionsOf(symbol.name) : [];
  const isBracketed = only && others.length === 0 && only.symbols.length === 3 && only.slots.length === 1;
  if (isBracketed && only.slots[0] === only.symbols[1] && !(only.slots[0].kind === "list" && only.slots[0].group))
    return wordsOf(language, only, 0, name ?? only.partNames[0] ?? only.slots[0].name);
  return [{ part: { placeholder: name ?? symbol.name }, isTight: false }];
}

/** A grammar that says nothing of its layout gets the usual one for brackets and separators. */
function isTightPair(language: Language, before: SnippetPart | undefined, after: SnippetPart): boolean {
  const [left, right] = [before, after].map((part) => (typeof part === "string" ? part : ""));
  if (language.tightBefore.size + language.tightAfter.size === 0) return /^[([]$/.test(left) || /^[)\],;]$/.test(right);
  return isTightLiteral(language, "tightAfter", left) || isTightLiteral(language, "tightBefore", right);
}
