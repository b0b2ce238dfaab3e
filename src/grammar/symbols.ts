import { quote } from "../text/words.ts";
import { formatScoping } from "./annotations.ts";
import type { GrammarSymbol, Production, Spacing } from "./language.ts";

const MARKS: Readonly<Record<Spacing, string>> = { free: "", glued: "~ ", spaced: "_ " };

export function formatSymbol(symbol: GrammarSymbol): string {
  const mark = MARKS[symbol.spacing];
  if (symbol.kind === "literal") return mark + quote(symbol.text);
  const { name } = symbol;
  if (symbol.kind === "name") return mark + name;
  return mark + (symbol.separator === undefined ? name : `{${name} ${quote(symbol.separator)}}`) + symbol.repeat;
}

export function formatProduction({ key, symbols }: Production): string {
  return [key, ":", ...symbols.map(formatSymbol), ";"].join(" ");
}

export function formatAnnotatedProduction({ key, symbols, marks, scoping }: Production): string {
  const words = [...symbols.map(formatSymbol), ...scoping.map(formatScoping), ";"];
  return [key, ":", ...words.map((word, i) => (marks[i] ? `@${marks[i]} ${word}` : word))].join(" ");
}

export function sameProduction(a: Production, b: Production): boolean {
  return a === b || (a.key === b.key && formatProduction(a) === formatProduction(b));
}
