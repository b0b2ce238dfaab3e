// A guard says what must hold where a symbol begins: which whitespace stands before its first token, and what it may not
// begin with.
import { quote } from "../text/words.ts";
import type { GrammarSymbol, Guard, Language, Production, Spacing } from "./language.ts";

/** What stands between two tokens: nothing, whitespace within one line, or whitespace with a line end. */
export const ADJACENT = 0;
export const AFTER_SPACE = 1;
export const AFTER_LINE = 2;
export const BOUNDARIES = 3;

/** One bit for each boundary that a spacing allows. */
const ALLOWED: Readonly<Record<Spacing, number>> = {
  free: 0b111,
  glued: 0b001,
  spaced: 0b110,
  sameLine: 0b011,
  spacedOnLine: 0b010,
  newLine: 0b100,
};

const MARKS: Readonly<Record<Spacing, string>> = {
  free: "",
  glued: "~ ",
  spaced: "_ ",
  sameLine: "@sameline ",
  spacedOnLine: "@sameline _ ",
  newLine: "@newline ",
};

export const NO_GUARD: Guard = { spacing: "free" };

export function allows(spacing: Spacing, boundary: number): boolean {
  return (ALLOWED[spacing] & (1 << boundary)) !== 0;
}

/** The spacing that asks for both. Undefined if they contradict each other. */
export function bothSpacings(a: Spacing, b: Spacing): Spacing | undefined {
  if (a === "free" || b === "free") return a === "free" ? b : a;
  return (Object.keys(ALLOWED) as Spacing[]).find((each) => ALLOWED[each] === (ALLOWED[a] & ALLOWED[b]));
}

export function bothGuards(a: Guard, b: Guard): Guard | undefined {
  if (isFree(a) || isFree(b)) return isFree(a) ? b : a;
  const spacing = bothSpacings(a.spacing, b.spacing);
  return spacing && { spacing, excluded: sortedExclusions([...(a.excluded ?? []), ...(b.excluded ?? [])]) };
}

export function sortedExclusions(all: readonly string[]): readonly string[] | undefined {
  return all.length > 0 ? [...new Set(all)].sort() : undefined;
}

export function isFree({ spacing, excluded }: Guard): boolean {
  return spacing === "free" && excluded === undefined;
}

/** Whether the spacing tells a line end from other whitespace. */
export function seesLines(spacing: Spacing): boolean {
  return allows(spacing, AFTER_SPACE) !== allows(spacing, AFTER_LINE);
}

/** The two separators of Unicode count here too, since a grammar that skips them means them to end a line. */
export function endsLine(code: number): boolean {
  return code === 10 || code === 13 || (code | 1) === 0x2029;
}

/** The boundary that the whitespace from `start` to `end` makes. */
export function boundaryOf(text: string, start: number = 0, end: number = text.length): number {
  for (let at = start; at < end; at++) if (endsLine(text.charCodeAt(at))) return AFTER_LINE;
  return start < end ? AFTER_SPACE : ADJACENT;
}

/** The marks before a symbol, each with a space after it. Equal guards give equal texts. */
export function formatGuard({ spacing, excluded, omission }: Guard & { readonly omission?: string }): string {
  return (excluded ? `@not(${excluded.join(", ")}) ` : "") + (omission ? `@${omission} ` : "") + MARKS[spacing];
}

/** Whether `@not` rules out a node of this production by the production alone. */
export function excludes(excluded: readonly string[], { key, nonterminal, symbols: [first] }: Production): boolean {
  const beginsWith = first?.kind === "literal" && excluded.includes(quote(first.text));
  return beginsWith || excluded.includes(key) || excluded.includes(nonterminal);
}

export function guardedSymbols({ productions }: Language): [Production, GrammarSymbol][] {
  return [...productions.values()].flatMap((production) =>
    production.symbols.flatMap((symbol): [Production, GrammarSymbol][] =>
      symbol.excluded || seesLines(symbol.spacing) || (symbol.kind === "literal" && symbol.omission)
        ? [[production, symbol]]
        : [],
    ),
  );
}
