import { chainsFrom } from "../../grammar/chains.ts";
import { wrappers } from "../../grammar/hints/wrapper.ts";
import { spells } from "../../regular/caseless.ts";
import { NOTHING, type Regex } from "../../regular/regex.ts";
import { codePointAt } from "../../text/characters.ts";
import { nearest, quote } from "../../text/words.ts";
import { TOKEN_START } from "../earley/chart.ts";
import type { Earley } from "../earley/earley.ts";
import { acceptableSymbols, describeName, firstSymbols } from "./expected.ts";
import { canContinue, type Repairs } from "./repairs.ts";

/**
 * The help line of a syntax error, for the first of these causes that applies: an unclosed comment, a literal that is
 * skipped as whitespace, missing brackets, a reserved word, a malformed token, or a misspelled keyword.
 */
export function fixHint(
  earley: Earley,
  foundEnd: number,
  expected: readonly string[],
  { replacing }: Repairs,
): string | undefined {
  const { position, input, tables, chart, arrived } = earley;
  const { text } = input;
  const lastStarts = arrived.map((edge) => chart.edges.data[edge + TOKEN_START]);
  if ([position.start, ...lastStarts].some((start) => isUnterminated(tables.whitespace.piece, text, start))) {
    return "a comment that begins here is never closed";
  }
  const word = text.slice(position.start, foundEnd);
  const acceptable = acceptableSymbols(earley).map(({ meaning }) => meaning);
  const keywords = acceptable.flatMap((meaning) => (meaning.kind === "literal" ? [meaning.text] : []));
  const swallowed = keywords.find((keyword) => tables.whitespace.admits(keyword));
  if (swallowed !== undefined) return `${quote(swallowed)} is skipped as whitespace; define $ so that it is not`;
  // A template that needs brackets as a whole gets its own advice elsewhere.
  const isWholeTemplate = input.gaps !== undefined && position.from === 0;
  const isKeyword = acceptable.some((meaning) => meaning.kind === "literal" && spells(meaning, word));
  const grouping = isWholeTemplate || isKeyword ? undefined : groupingHint(earley, word);
  if (grouping) return grouping;
  const helpful = replacing
    .map((id) => tables.grammar.symbols[id].meaning)
    .flatMap((each) => ("text" in each ? each.text : []));
  const guess = /^\p{L}{2}/u.test(word) && !isKeyword ? nearest(word, helpful) : undefined;
  for (const meaning of acceptable) {
    if (meaning.kind !== "token" || word === "" || meaning.pattern.match(text, position.start, text.length) >= 0)
      continue;
    const token = describeName(tables.grammar.language, meaning.name);
    if (meaning.pattern.extent.accepts(word)) {
      const onlyToken = acceptable.filter(({ kind }) => kind === "token" || kind === "literal").length === 1;
      if (onlyToken || expected.some((words) => words.startsWith(token)))
        return `${quote(word)} is reserved, so it cannot be ${token}`;
    } else if (guess === undefined && meaning.pattern.regex.after(codePointAt(word, 0)) !== NOTHING) {
      return `${token} may begin like this, but this one is unfinished or malformed`;
    }
  }
  return guess === undefined ? undefined : `did you mean ${quote(guess)}?`;
}

/**
 * Suggests brackets for a literal that begins a construct of lower precedence than the one awaited. Examples are
 * `2 * -3`, and `f car(p)` where `car` is reserved.
 */
function groupingHint(earley: Earley, word: string): string | undefined {
  const { grammar } = earley.tables;
  const { language } = grammar;
  const symbols = acceptableSymbols(earley);
  const acceptable = symbols.map(({ meaning }) => meaning);
  const isReserved = acceptable.some(
    (each) => each.kind === "token" && each.pattern.extent.accepts(word) && !each.pattern.regex.accepts(word),
  );
  const fits = (name: string, open: string, isBlock: boolean): boolean =>
    symbols.some(({ id, meaning }) =>
      // The brace of a block may as well be that of something else, such as a record.
      meaning.kind === "literal"
        ? isReserved && !isBlock && meaning.text === open.trim() && readsOnAfter(earley, id)
        : "name" in meaning && meaning.name === name,
    );
  const begins = (name: string): boolean =>
    firstSymbols(grammar, name).some(({ meaning }) => meaning.kind === "literal" && spells(meaning, word));
  for (const name of language.declaredNonterminals) {
    for (const { production, open, inner, close } of wrappers(language, [name])) {
      const isBlock = production.slots[0].kind === "list";
      if (open && close && fits(name, open, isBlock) && chainsFrom(language, inner).has(name) && begins(inner))
        return `what begins with ${quote(word)} can stand here only in ${open}…${close}`;
    }
  }
  return undefined;
}

/** Whether, with this terminal inserted, the parser reads the offending token and the one after it. */
function readsOnAfter(earley: Earley, terminal: number): boolean {
  const { chart, position, column } = earley;
  const [{ from }, arrived] = [position, [...earley.arrived]];
  const readsOn = canContinue(earley, chart.addEdge(terminal, from, from * 2, column), from, 2);
  earley.reopen(arrived);
  return readsOn;
}

/** Whether a match of `regex` begins at `start`, and is still unfinished when the text ends. */
export function isUnterminated(regex: Regex, text: string, start: number): boolean {
  let state = regex;
  for (const character of text.slice(start)) {
    state = state.after(codePointAt(character, 0));
    if (state === NOTHING || state.acceptsEmpty) return false;
  }
  return text.length > start + 1;
}
