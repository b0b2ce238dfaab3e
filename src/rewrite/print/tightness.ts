// Decides where a language's `@tight` marks leave out the space in a term that has no spacing of its own.

import type { Language } from "../../grammar/language.ts";
import { isTightLiteral } from "../../grammar/lexical.ts";
import { RewriteTerm } from "../model/terms.ts";
import { isToken, NIL } from "../model/values.ts";

const TIGHT: unique symbol = Symbol("tight");

/** A string is a literal. */
type Part = RewriteTerm | string | typeof TIGHT;

/** Whether no space goes before a symbol. The deciding mark or literal may lie deep inside it or an earlier symbol. */
export function isTightBefore(term: RewriteTerm, symbol: number, language: Language): boolean {
  const parts = partsOf(term);
  const before = outermost(parts.slice(0, symbol).flat(), "last");
  const own = outermost(parts[symbol], "first");
  // If nothing comes before the symbol in this term, the enclosing term provides the space.
  return before === undefined || isTight(before, "tightAfter", language) || isTight(own, "tightBefore", language);
}

function isTight(part: Part | undefined, side: "tightBefore" | "tightAfter", language: Language): boolean {
  return part === TIGHT || (typeof part === "string" && isTightLiteral(language, side, part));
}

/** Returns the parts of each symbol, and as a last entry the mark at the production's end. */
function partsOf({ con: { production }, args }: RewriteTerm): Part[][] {
  if (!production) return [args as RewriteTerm[]];
  let slot = 0;
  const written = production.symbols.map((symbol) =>
    symbol.kind === "literal" ? symbol.text : (args[slot++] as RewriteTerm),
  );
  const marked = (i: number): Part[] => (production.marks[i] === "tight" ? [TIGHT] : []);
  return [...written.map((part, i) => (part === NIL ? [] : [...marked(i), part])), marked(written.length)];
}

/** Returns the first or last mark, literal or token, or undefined if the parts write nothing. */
function outermost(parts: readonly Part[], end: "first" | "last"): Part | undefined {
  const stacked = (each: readonly Part[]): Part[] => (end === "first" ? each.toReversed() : [...each]);
  const seen = new Set<RewriteTerm>();
  for (const stack = stacked(parts); stack.length > 0; ) {
    const part = stack.pop();
    if (!(part instanceof RewriteTerm) || isToken(part)) return part;
    if (!seen.has(part)) stack.push(...stacked(partsOf(part).flat()));
    seen.add(part);
  }
  return undefined;
}
