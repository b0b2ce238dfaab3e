// Makes up names for the rules, productions and tokens that the original grammar leaves unnamed.
import type { Item } from "./model.ts";

function table(entries: string): Map<string, string> {
  return new Map(entries.split(/\s+/).map((entry) => /^(\W+|_)(\w+)$/.exec(entry)?.slice(1) as [string, string]));
}

const PUNCTUATION_NAMES: ReadonlyMap<string, string> = table(
  `+plus -minus *star /slash %percent ^caret &ampersand |bar ~tilde !bang ?question :colon ;semicolon ,comma .dot
  =equals <less >greater (paren )closeParen [bracket ]closeBracket {brace }closeBrace @at #hash $dollar \\backslash
  'quote "doubleQuote \`backquote _underscore ==equal !=notEqual <>notEqual <=atMost >=atLeast &&and ||or ->arrow
  =>doubleArrow <-leftArrow :=assign ++increment --decrement <<shiftLeft >>shiftRight ..range ...ellipsis`,
)
  .set("\n", "newline")
  .set("\r", "return")
  .set("\t", "tab")
  .set(" ", "blank");

const BRACKETS: ReadonlyMap<string, string> = table("()parens []brackets {}braces <>angles");

/** Hands out names that are not yet taken. */
export class NameAllocator {
  private readonly taken: Set<string>;
  private readonly counts: Map<string, number> = new Map();

  constructor(taken: Iterable<string> = []) {
    this.taken = new Set(taken);
  }

  has(name: string): boolean {
    return this.taken.has(name);
  }

  fresh(wanted: string): string {
    let name = wanted;
    let count = this.counts.get(wanted) ?? 1;
    while (this.taken.has(name)) name = `${wanted}${/\d$/.test(wanted) ? "_" : ""}${++count}`;
    this.counts.set(wanted, count);
    this.taken.add(name);
    return name;
  }
}

/** A name for a literal, made of its own words or else of the names of its punctuation. */
export function wordFor(literal: string): string {
  const words = literal.match(/[\p{L}\p{N}][\p{L}\p{N}_]*/gu);
  const signs = (): string[] => Array.from(literal, (sign) => PUNCTUATION_NAMES.get(sign) ?? "sign");
  return PUNCTUATION_NAMES.get(literal) ?? joined((words ?? signs()).slice(0, 3));
}

export function joined(words: readonly string[]): string {
  if (words.some((word) => word.includes("_"))) return words.join("_");
  return words.map((word, i) => (i === 0 ? word : word.replace(/^./u, (first) => first.toUpperCase()))).join("");
}

/** Words that describe `items`, the most distinctive first: keywords, punctuation, and then names other than `own`. */
export function wordsFor(items: readonly Item[], own: string): string[] {
  const isKeyword = (item: Item): boolean =>
    item.kind === "literal"
      ? /\p{L}/u.test(item.text)
      : item === items[0] && item.kind === "name" && !/\p{Ll}/u.test(item.name);
  const [first, last] = [items[0], items.at(-1)];
  const pair = first?.kind === "literal" && last?.kind === "literal" && BRACKETS.get(first.text + last.text);
  const word = (item: Item): string => {
    if (item.kind === "literal") return wordFor(item.text);
    const name = item.name.startsWith(`${own}_`) ? item.name.slice(own.length + 1) || item.name : item.name;
    return /\p{Ll}/u.test(name) ? name : name.toLowerCase();
  };
  const others = (pair ? items.slice(1, -1) : items).filter((item) => !isKeyword(item));
  const isFiller = (item: Item): boolean =>
    item.kind === "literal" ? /^[;,)\]}]$/.test(item.text) : item.name === own;
  const distinctive = others.filter((item) => !isFiller(item));
  const words = [
    ...(pair ? [pair] : []),
    ...items.filter(isKeyword).map(word),
    ...distinctive.filter(({ kind }) => kind === "literal").map(word),
    ...distinctive.filter(({ kind }) => kind !== "literal").map(word),
    ...others.filter(isFiller).map(word),
  ];
  return words.length > 0 ? [...new Set(words.map((each) => (each === "_" ? "underscore" : each)))] : ["empty"];
}
