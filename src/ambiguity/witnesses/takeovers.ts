import type { Sum } from "../../algebra/evaluate.ts";
import {
  byKey,
  type GrammarSymbol,
  Language,
  literalsOf,
  type Production,
  withGroups,
} from "../../grammar/language.ts";
import { isLiteralOf, spellingIn, spellingsIn } from "../../grammar/lexical.ts";
import { type Parser, parserFor } from "../../parser/parser.ts";
import { foldCase, keyOfSpelling, regexOfSpelling, type Spelling, spells } from "../../regular/caseless.ts";
import { exampleInBoth } from "../../regular/decide.ts";
import type { Regex } from "../../regular/regex.ts";
import { Lockstep, type Meeting } from "../provers/lockstep.ts";
import type { Steps } from "../provers/prover.ts";
import type { Subject } from "../subjects.ts";
import { Alphabet } from "./alphabet.ts";
import { TokenModel } from "./token-model.ts";
import { candidates } from "./witness.ts";

/** A text that was valid with a word as a name, and that an added production now reads with that word as its keyword. */
export interface Takeover {
  readonly keyword: string;
  readonly production: Production;
  readonly nonterminal: string;
  readonly text: string;
}

const WORK: number = 90_000;

/**
 * Searches briefly for takeovers. It runs `Lockstep` with each added keyword as a partner of the names that match it,
 * so the two parsers meet on texts that are valid both ways. The real parser then checks each text.
 */
export function* findTakeovers(subject: Subject, sums: readonly Sum[], report: (found: Takeover) => void): Steps<void> {
  const { language, starts } = subject;
  const open = addedKeywords(language, sums);
  if (open.size === 0) return;
  const model = new TokenModel(language, starts, new Alphabet(language, new Set(open.keys())));
  const bases = new Map<string, Parser>();
  // One text is reported for each production and nonterminal, such as one as a declaration and one as a call.
  const shown = new Set<string>();

  const examine = (meeting: Meeting): void => {
    const tokens = meeting.tokens();
    const [keyword] = tokens.flatMap((terminals) => model.alphabet.keywordOf(terminals) ?? []);
    const production = open.get(keyword);
    if (!production) return;
    const base = bases.get(keyword) ?? parserFor(without(language, keyword));
    bases.set(keyword, base);
    for (const { start, input } of candidates(model, meeting.place[0].lhs, tokens)) {
      if (shown.has(`${production.key} ${start}`)) return;
      if (!base.tables.grammar.language.names.has(start) || base.reach(input, start) < Infinity) continue;
      const isTwice = input.text.split(/\s+/).filter((word) => foldCase(word) === foldCase(keyword)).length > 1;
      if (isTwice || parserFor(language).reach(input, start) < Infinity) continue;
      report({ keyword, production, nonterminal: start, text: input.text });
      shown.add(`${production.key} ${start}`);
      return;
    }
  };

  const roots = model.nonterminals.filter((symbol) => model.grammar.rulesOf[symbol].length > 0);
  const forks = model.numbered.symbols.flatMap(({ id, meaning }) =>
    "text" in meaning && open.has(meaning.text) ? id : [],
  );
  const lockstep = new Lockstep(model.grammar, roots, { depth: 3, keepsShared: true, givesUp: true }, examine, forks);
  for (let done = 0; done < WORK && lockstep.advance(); done = lockstep.work) yield lockstep.work - done;
}

/** The literals that a sum added to a language in which they were names, each with a production that has it. */
function addedKeywords(language: Language, sums: readonly Sum[]): Map<string, Production> {
  const added = new Set<string>();
  const spans = new Set(Array.from(language.productions.values(), ({ span }) => span));
  for (const { left, right } of sums) {
    for (const [base, extension] of [
      [left, right],
      [right, left],
    ]) {
      const names = [...base.tokens].filter(([name]) => base.used.has(name)).map(([, { pattern }]) => pattern.regex);
      for (const { key, span, symbols } of extension.productions.values()) {
        // A sum in a lower layer may bring the same word to another language.
        if (!language.productions.has(key) && !spans.has(span)) continue;
        for (const literal of symbols.flatMap((symbol) => spellingIn(symbol) ?? [])) {
          const isNew = literal.isCaseless
            ? !spellingsIn(base).has(keyOfSpelling(literal))
            : !isLiteralOf(base, literal.text);
          if (isNew && names.some((name) => readsAsName(name, literal))) added.add(literal.text);
        }
      }
    }
  }
  return new Map([...literalsOf(language)].filter(([word]) => added.has(word)));
}

/** A token that also takes spaces, such as the characters of a string, is free text and no name. */
function readsAsName(token: Regex, literal: Spelling): boolean {
  const word = literal.isCaseless ? exampleInBoth(regexOfSpelling(literal), token) : literal.text;
  return typeof word === "string" && token.accepts(word) && !token.accepts(`${word} ${word}`);
}

function without(language: Language, keyword: string): Language {
  const isKeyword = (symbol: GrammarSymbol): boolean => spells(spellingIn(symbol) ?? { text: "" }, keyword);
  const kept = language.declared.filter(
    (production) => !withGroups(production).some(({ symbols }) => symbols.some(isKeyword)),
  );
  return new Language({ ...language, productions: byKey(kept) });
}
