import { keyOfSpelling } from "../regular/caseless.ts";
import { quote } from "../text/words.ts";
import { formatScoping } from "./annotations.ts";
import { formatGuard } from "./guards.ts";
import {
  declaredKey,
  type Escapes,
  type GrammarSymbol,
  greedOf,
  groupOf,
  type Language,
  type NestedComment,
  type Production,
  type Spelling,
} from "./language.ts";
import { spellingIn } from "./lexical.ts";

/** How much of a production is shown: what makes two productions differ, its annotations too, or even its parts' names. */
type Detail = "symbols" | "annotations" | "names";

export function formatSymbol(symbol: GrammarSymbol): string {
  return formatGuard(symbol) + formatBare(symbol, "symbols");
}

/** A symbol for someone who writes a program, to whom a list of exclusions would only be noise. */
export function formatAsTyped(symbol: GrammarSymbol): string {
  return formatGuard({ spacing: symbol.spacing }) + formatBare(symbol, "symbols");
}

export function formatProduction(production: Production, detail: Detail = "symbols"): string {
  const words = wordsOf(production, detail);
  return (production.isGroup ? [`(${words.join(" ")})`] : [production.key, ":", ...words, ";"]).join(" ");
}

/** A group for a message, in which its hidden name would mean nothing: `group ("else" Stm) of Stm.if`. */
export function describeGroup(group: Production): string {
  return `group ${formatProduction(group)} of ${declaredKey(group.key)}`;
}

/** What a message calls a name of the language. */
export function shownName(language: Language, name: string): string {
  return language.isGroup(name) ? describeGroup(language.productionsOf(name)[0]) : name;
}

export function formatAnnotatedProduction(production: Production): string {
  return formatProduction(production, "annotations");
}

function wordsOf({ symbols, marks, scoping, partNames, since }: Production, detail: Detail): string[] {
  const markAt = (i: number): string[] => (detail !== "symbols" && marks[i] ? [`@${marks[i]}`] : []);
  let slot = 0;
  const words = symbols.flatMap((symbol, i) => {
    const name = symbol.kind === "literal" ? undefined : partNames[slot++];
    const prefix = formatGuard(symbol) + (name && detail === "names" ? `${name}:` : "");
    const greed = detail !== "symbols" && greedOf(symbol) ? [`@${greedOf(symbol)}`] : [];
    return [...markAt(i), ...greed, prefix + formatBare(symbol, detail)];
  });
  if (detail === "symbols") return words;
  const mark = since === undefined ? [] : [`@since ${quote(since)}`];
  return [...words, ...markAt(symbols.length), ...scoping.map(formatScoping), ...mark];
}

export function formatSpelling({ text, isCaseless }: Spelling): string {
  return isCaseless ? `@caseless ${quote(text)}` : quote(text);
}

function formatBare(symbol: GrammarSymbol, detail: Detail): string {
  if (symbol.kind === "literal") return formatSpelling(symbol);
  if (symbol.kind === "name") return symbol.name;
  const { name, group, separator, isCaseless, repeat } = symbol;
  // One literal is a group without parentheses.
  const element = group ? formatProduction(group, detail).replace(/^\(("(?:[^"\\]|\\.)*")\)$/, "$1") : name;
  return (
    (separator === undefined ? element : `{${element} ${formatSpelling({ text: separator, isCaseless })}}`) + repeat
  );
}

export function sameProduction(a: Production, b: Production): boolean {
  return a === b || (a.key === b.key && sameSymbols(a, b));
}

/** The case in which a caseless string is written makes no difference. */
function sameSymbols({ symbols: left }: Production, { symbols: right }: Production): boolean {
  return left.length === right.length && left.every((symbol, i) => sameSymbol(symbol, right[i]));
}

function sameSymbol(a: GrammarSymbol, b: GrammarSymbol): boolean {
  if (a.kind !== b.kind || formatGuard(a) !== formatGuard(b) || !sameSpelling(spellingIn(a), spellingIn(b)))
    return false;
  if (a.kind === "literal" || b.kind === "literal") return true;
  if (a.kind === "list" && b.kind === "list" && a.repeat !== b.repeat) return false;
  const [first, second] = [groupOf(a), groupOf(b)];
  return first && second ? sameSymbols(first, second) : a.name === b.name;
}

export function sameSpelling(a: Spelling | undefined, b: Spelling | undefined): boolean {
  return a && b ? keyOfSpelling(a) === keyOfSpelling(b) : a === b;
}

export function formatEscapes({ table }: Escapes): string {
  return [...table.keys()]
    .sort()
    .map((character) => `${quote(character)} -> ${quote(table.get(character) as string)}`)
    .join(", ");
}

export function formatNested({ open, close }: NestedComment): string {
  return `${formatSpelling(open)}, ${formatSpelling(close)}`;
}

/** Whether a production is literals around one part, as brackets are. */
export function encloses({ symbols, slots }: Production): boolean {
  return slots.length === 1 && !groupOf(slots[0]) && slots[0] !== symbols[0] && slots[0] !== symbols.at(-1);
}

/** Equal for two languages that have the same trees, and choose alike among them. */
export function choicesOf({ declared, preferences, precedence }: Language): string {
  return [...declared.map(formatAnnotatedProduction), ...preferences.keys(), "", ...precedence.keys()].join("\n");
}
