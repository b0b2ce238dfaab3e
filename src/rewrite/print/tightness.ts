// Decides where a language's `@tight` marks leave out the space in a term that has no spacing of its own.
import type { Language } from "../../grammar/language.ts";
import { type Operators, operatorsOf, type Surroundings } from "../../grammar/precedence/operators.ts";
import type { RewriteTerm } from "../model/terms.ts";
import { isToken, NIL } from "../model/values.ts";

const TIGHT: unique symbol = Symbol("tight");

/** A term in its place among operators, which decides whether it is written in brackets. */
interface Operand {
  readonly term: RewriteTerm;
  readonly around?: Surroundings;
}

/** A string is a literal. */
type Part = Operand | string | typeof TIGHT;

/** Whether no space goes before a symbol. The deciding mark or literal may lie deep inside it or an earlier symbol. */
export function isTightBefore(operand: Operand, symbol: number, language: Language): boolean {
  const operators = operatorsOf(language);
  const parts = partsOf(operand, operators);
  const before = outermost(parts.slice(0, symbol).flat(), "last", operators);
  const own = outermost(parts[symbol], "first", operators);
  // If nothing comes before the symbol in this term, the enclosing term provides the space.
  return before === undefined || isTight(before, language.tightAfter) || isTight(own, language.tightBefore);
}

function isTight(part: Part | undefined, literals: ReadonlySet<string>): boolean {
  return part === TIGHT || (typeof part === "string" && literals.has(part));
}

/** Returns the parts of each symbol, and as a last entry the mark at the production's end. */
function partsOf({ term, around }: Operand, operators: Operators): Part[][] {
  const args = term.args as RewriteTerm[];
  if (!term.con.production) return [args.map((each) => ({ term: each }))];
  const brackets = operators.clash(term.con.production, around) && operators.bracketsFor(term.con.sort.name);
  const production = brackets?.production ?? term.con.production;
  const marked = (i: number): Part[] => (production.marks[i] === "tight" ? [TIGHT] : []);
  let slot = 0;
  const written = production.symbols.map((symbol, i): Part[] => {
    if (symbol.kind === "literal") return [...marked(i), symbol.text];
    const part = brackets ? { term } : { term: args[slot++], around: operators.within(production, i, around) };
    return part.term === NIL ? [] : [...marked(i), part];
  });
  return [...written, marked(written.length)];
}

/** Returns the first or last mark, literal or token, or undefined if the parts write nothing. */
function outermost(parts: readonly Part[], end: "first" | "last", operators: Operators): Part | undefined {
  const stacked = (each: readonly Part[]): Part[] => (end === "first" ? each.toReversed() : [...each]);
  const seen = new Set<RewriteTerm>();
  for (const stack = stacked(parts); stack.length > 0; ) {
    const part = stack.pop();
    if (typeof part !== "object" || isToken(part.term)) return part;
    if (!seen.has(part.term)) stack.push(...stacked(partsOf(part, operators).flat()));
    seen.add(part.term);
  }
  return undefined;
}
